"""Reads CSV, TSV, XLSX and ODS files into statements, each with the cell that it came from.

Start with ``reader.py``. ``delimited.py`` and ``workbooks/`` turn a file into rows of text. A plain
table, headed with the vocabulary's terms, then goes through ``plain_table.py``, and one with its
own headings through ``mapped/``. Both describe their records as ``record_specs.py`` defines, and
``row_reader.py`` turns each row into statements.
"""
