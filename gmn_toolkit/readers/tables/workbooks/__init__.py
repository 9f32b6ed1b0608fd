"""Reads XLSX and ODS workbooks, with each cell as the text that it shows.

A file comes in, and sheets of rows go out. Start with ``reader.py``. The library calamine reads
values and not their formats, so ``workbook_zip.py`` first rewrites the cells that it would misread,
with ``xlsx_repairs.py`` or ``ods_repairs.py``.
"""
