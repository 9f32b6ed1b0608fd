"""Drafts a mapping from a table's headings and public rows, and asks where they leave a doubt.

A table file comes in, and the text of a ``[[table]]`` goes out. No cell is copied but headings and
known words: placeholders, genders and kinds of relation. Start with ``table_drafts.py``. It samples
the columns (``column_samples``), and guesses what each holds (``column_guesses``) and what the rows
are (``class_guesses``, ``relation_guesses``). It groups the columns into records
(``record_guesses``), makes their lines (``mapping_lines``, ``name_cells``, ``linked_records``) and
writes the TOML (``table_toml``). The words that it knows are in ``heading_words.toml``.
"""
