"""Drafts a ``[[table]]`` for each sheet of a file that needs a mapping."""

from collections.abc import Iterator, Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from gmn_toolkit.drafting.tables.class_guesses import guess_class
from gmn_toolkit.drafting.tables.column_guesses import guess_columns
from gmn_toolkit.drafting.tables.column_samples import Sample, is_heading, sample_table
from gmn_toolkit.drafting.tables.draft_parts import Records, TableQuestion, lines_in
from gmn_toolkit.drafting.tables.heading_words import Lexicon, words_of
from gmn_toolkit.drafting.tables.linked_records import RecordLinker
from gmn_toolkit.drafting.tables.record_guesses import guess_records
from gmn_toolkit.drafting.tables.relation_guesses import guess_relations
from gmn_toolkit.drafting.tables.table_toml import TableEntry
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.tables.answer_sheets import AnswerSheet, other_sheets
from gmn_toolkit.readers.tables.columns import Headings
from gmn_toolkit.readers.tables.plain_sheet import (
    has_own_headings,
    header_position,
    is_hidden_or_instructions,
)
from gmn_toolkit.readers.tables.reader import known_prefixes, sheets_of
from gmn_toolkit.readers.tables.sheets import Row, Sheet
from gmn_toolkit.readers.tables.vocabulary import Vocabulary
from gmn_toolkit.system.input_file import InputFile


class TableDraft(NamedTuple):
    """The drafted mapping of one sheet, and how many of its columns found a place."""

    where: str
    text: str
    """Empty for a plain table, which needs no mapping."""
    placed: int = 0
    unplaced: int = 0
    has_headings: bool = True


class Drafter:
    """The maker of draft mappings for table files."""

    def __init__(self, options: ReadOptions) -> None:
        vocabulary = Vocabulary(options.ontology)
        self._headings = Headings(vocabulary, known_prefixes(options))
        self._lexicon = Lexicon(vocabulary)
        self._numbered: dict[str, str] = {}

    def drafts(self, file: InputFile, format_name: str, pattern: str) -> Iterator[TableDraft]:
        """Yield a draft for each visible sheet with rows, naming the file as ``pattern``."""
        answered: list[AnswerSheet] = []
        sheets = sheets_of(file, format_name, self._separator_score)
        for sheet in other_sheets(sheets, answered):
            rows = list(sheet.rows)
            if not rows or is_hidden_or_instructions(sheet) or (sheet.name or "").startswith("#"):
                continue
            where = f"{file.name}, sheet {sheet.name}" if sheet.name else file.name
            if self._is_plain(sheet, rows):
                yield TableDraft(where, "")
                continue
            table = sample_table(file.name, sheet.name, rows, self._headings, self._lexicon)
            public = [sample for sample in table.columns if not sample.private]
            name = f"{PurePosixPath(file.name).stem} {sheet.name or ''}"
            entry = TableEntry(table, *self._guess(public, name), self._lexicon)
            text = entry.text(pattern, sheet.name)
            yield TableDraft(where, text, entry.placed, len(entry.unplaced), table.header > 0)
        if answered:  # Like a plain table, it needs no mapping.
            yield TableDraft(file.name, "")

    def _guess(self, samples: Sequence[Sample], name: str) -> tuple[Records, TableQuestion | None]:
        """Return the records that a table's rows surely hold, and any question about the rows."""
        lexicon, words = self._lexicon, words_of(name)
        clues = guess_columns(samples, lexicon)
        sure, candidates = guess_class(samples, clues, words, lexicon)
        if relations := guess_relations(samples, clues, words, sure, lexicon):
            return relations
        drafts = {}
        for term in [sure] if sure else candidates:
            if guesses := guess_records(samples, clues, term, lexicon):
                linker = RecordLinker(samples, "-".join(words), lexicon, self._numbered)
                records = linker.records(guesses)
                if any(line.key not in ("id", "class") for line in lines_in(records)):
                    drafts[lexicon.ontology.plain_label(term)] = records
        if sure or not drafts:
            return next(iter(drafts.values()), {}), None
        return {}, TableQuestion("What is each row about?", drafts)

    def _is_plain(self, sheet: Sheet, rows: Sequence[Row]) -> bool:
        """Return whether the sheet can be read as it is, with no mapping."""
        start = header_position(sheet, rows[:20], self._headings)
        if start is None or has_own_headings(sheet.name, rows[start:], self._headings):
            return False
        columns = self._headings.columns(rows[start].cells)
        has_key = any(column.role in ("id", "omeka id", "class") for column in columns)
        is_unknown = any(c.role == "unknown" and c.name and not c.private for c in columns)
        return has_key and not is_unknown

    def _separator_score(self, cells: Sequence[str]) -> int:
        """Score a CSV separator by the cells that it gives, or 0 if they still hold ``;`` or tabs.

        Headings count for most, or a long list of witnesses would decide. With none to go by, the
        right separator is one that leaves no other behind.
        """
        if any(";" in cell or "\t" in cell for cell in cells):
            return 0
        return len(cells) + 100 * sum(is_heading(cell, self._lexicon) for cell in cells)
