"""Drafts a mapping from a table's headings and first rows.

A table file comes in, and the text of a ``[[table]]`` goes out. No cell is copied but headings,
placeholders and abbreviations of gender. Start with ``table_drafts.py``. It samples the columns
(``column_samples``), guesses what each holds (``column_guesses``), groups them into records
(``record_guesses``) and writes the TOML (``mapping_lines``, ``table_toml``).
"""
