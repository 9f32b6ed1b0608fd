"""Turns what was read into one dataset with one spelling for each thing, and nothing private.

A ``Reading`` comes in and a ``Dataset`` goes out. On the way IRIs get their official form, text
becomes dates and numbers, and private records and values are removed before any check or report can
see them.

Start with ``normaliser.py``, which calls the steps in order. They edit the table of
``statement_table.py`` in place.
"""
