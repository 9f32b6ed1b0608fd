"""Reads CSV, TSV, XLSX and ODS: one record a row, one property a column."""
