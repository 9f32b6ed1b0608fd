"""Reads a project's own tables, with their own headings and several records a row.

A mapping's ``[[table]]`` entries and a sheet come in, and statements go out. Start with
``mapped_file.py``. ``plans.py`` parses the entries, ``binding.py`` ties them to a sheet's columns,
and ``mapped_table.py`` reads the rows.
"""
