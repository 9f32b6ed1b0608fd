"""Writes the dataset as a workbook of plain tables, which builds to the same statements.

``record_rows.py`` decides what each record's row holds, and counts what no cell can hold.
``sheet_layout.py`` puts the rows on a sheet for each class. Start with the latter.
"""
