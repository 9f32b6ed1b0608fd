"""The headings of a table, and what its public rows look like."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from gmn_toolkit.drafting.tables.heading_words import Lexicon
from gmn_toolkit.history.durations import read_duration
from gmn_toolkit.history.spelled_dates import date_readings
from gmn_toolkit.readers.tables.cells import why_unreadable
from gmn_toolkit.readers.tables.columns import Column, Headings
from gmn_toolkit.readers.tables.footers import with_footers
from gmn_toolkit.readers.tables.inner_headings import is_row_of_headings
from gmn_toolkit.readers.tables.mapped.cell_cleaning import PLACEHOLDERS
from gmn_toolkit.readers.tables.mapped.column_lookup import one_line
from gmn_toolkit.readers.tables.privacy_marks import TableMarks
from gmn_toolkit.readers.tables.privacy_words import cell_mark, says_private, says_public
from gmn_toolkit.readers.tables.sheets import Row, column_letter

_UUID = re.compile(r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)
_VALUES_TESTED = 3000
_ROWS_TRIED_AS_HEADER = 20
_LONGEST_HEADING = 60
_MOST = 0.66


@dataclass
class Sample:
    """One column of a table: its heading, and its cells in the public rows."""

    index: int
    heading: str
    name: str
    """How a mapping names it: by its heading, or by its letter."""
    title: str
    """The group title above it."""
    column: Column
    private: bool
    marks_rows: bool
    """Whether it is a switch, or has a mark of privacy in any of its cells."""
    cells: list[str]
    """One for each public row, with placeholders emptied."""

    @cached_property
    def values(self) -> list[str]:
        """Return the sampled cells that are not empty."""
        return [cell for cell in self.cells if cell]

    @property
    def cell(self) -> str:
        """Return how a mapping refers to the column's cell, such as ``{Seller}``."""
        return f"{{{self.name}}}"

    @property
    def has_uuids(self) -> bool:
        """Return whether most of the values are UUIDs."""
        return self.mostly(_UUID.fullmatch)

    @property
    def is_distinct(self) -> bool:
        """Return whether the column has values, and few of them come twice."""
        return len(set(self.values)) > 0.9 * len(self.values)

    def share(self, test: Callable[[str], object]) -> float:
        """Return the share of the first values that pass the test; 0 if there are none."""
        values = self.values[:_VALUES_TESTED]
        return sum(map(bool, map(test, values))) / (len(values) or 1)

    def mostly(self, test: Callable[[str], object]) -> bool:
        """Return whether the column has values, and two thirds of them pass the test."""
        return self.share(test) >= _MOST

    def names_persons(self, lexicon: Lexicon) -> bool:
        """Return whether at least half of the values begin with a known given name."""
        return self.share(lexicon.has_given_name) >= 0.5

    def holds(self, kind: str, lexicon: Lexicon) -> bool:
        """Return whether most values look like the kind, such as "date". An empty column does."""
        units = lexicon.ontology.units

        def is_words(value: str) -> bool:
            """Return whether the value has a word, and is neither an id nor a yes or a no."""
            is_other = _UUID.fullmatch(value) or value.lower() in lexicon.lists["answers"]
            return bool(re.search(r"[^\W\d]{2}", value)) and not is_other

        def is_name(value: str) -> bool:
            """Return whether the value is words with a capital and no figure."""
            return is_words(value) and not value.islower() and not re.search("[0-9]", value)

        tests: dict[str, Callable[[str], object]] = {
            "text": bool,
            "id": lambda v: " " not in v and (v[-1].isdigit() or not v.istitle()),
            "words": is_words,
            "name": lambda v: is_name(v) or lexicon.unnamed_opening(v) or v in PLACEHOLDERS,
            "place": is_name,
            "title": lambda v: is_words(v) or (" " in v and re.search(r"[^\W\d]", v)),
            "gender": lambda v: v.lower().rstrip(".") in lexicon.genders,
            "number": str.isdigit,
            "month": lambda v: date_readings(f"{v}/1450" if v.isdigit() else f"{v} 1450", None),
            "age": re.compile(r"\D{0,7}[0-9]{1,2}(?![0-9]).{0,20}").fullmatch,
            "amount": lambda v: re.fullmatch("[0-9][^-]{0,20}", v) or units.currencies.tokens(v),
            "term": lambda v: read_duration(v, units.time),
            "date": lambda v: not re.fullmatch("[0-9]{1,2}", v) and date_readings(v, None),
        }
        return not self.values or self.mostly(tests[kind])

    def description(self, lexicon: Lexicon) -> str:
        """Return a few words on what the column holds, such as "dates" or "empty".

        They never quote a value, since any column may hold something private.
        """
        if self.private:
            return "marked as private"
        if not self.values:
            return "empty"
        if self.has_uuids:
            return "UUIDs"
        if self.mostly(re.compile(r"[0-9]+(?:[.,][0-9]+)?").fullmatch):
            return "numbers"
        if self.mostly(re.compile(r"[A-Za-z]+[0-9]+").fullmatch):
            return "codes"
        if self.holds("date", lexicon):
            return "dates"
        return "a few different words" if len(set(self.values)) * 5 < len(self.values) else "text"


@dataclass
class SampledTable:
    """A table's samples, the number of its header row (0 for none), and its placeholders."""

    header: int
    columns: list[Sample]
    placeholders: list[str]


def sample_table(
    file: str, sheet: str | None, rows: Sequence[Row], headings: Headings, lexicon: Lexicon
) -> SampledTable:
    """Find the table's header, and return a sample of each column.

    Marks of privacy are sought in all rows, and private cells are never sampled.
    """
    width = max(max(n for n, cell in enumerate(row.cells) if cell) for row in rows) + 1
    rows = [row._replace(cells=(row.cells + [""] * width)[:width]) for row in rows]
    position = _header_position(rows, lexicon)
    header = rows[position] if position is not None else Row(0, None, [""] * width)
    names = [one_line(cell) for cell in header.cells]
    known = [headings.column(name) for name in names]
    marks = TableMarks(file, sheet, [*rows[: position or 0], header], known, lexicon.ontology)
    marking, public = set[int | None](marks.switches), []
    for row in rows:
        if row.number > header.number and row.cells != header.cells:
            row_marks = marks.of_row(row)
            marking.update(mark.column for mark in row_marks)
            public += [] if row_marks else [row]
    body = [
        ["" if index in marks.private_columns else cell for index, cell in enumerate(row.cells)]
        for row, is_footer in with_footers(iter(public), header, lambda _: False)
        if not is_footer and not is_row_of_headings(row.cells, names)
    ]
    above = rows[position - 1] if position else None
    titles = _group_titles(above.cells) if above else [""] * width
    placeholders = {c for cells in body for c in cells if c in PLACEHOLDERS or c == "#N/A"}
    columns = []
    for index, heading in enumerate(names):
        is_usable = heading and names.count(heading) == 1 and not re.search(r"[{}*]|^\$", heading)
        cells = [row[index] for row in body]
        columns.append(
            Sample(
                index,
                heading,
                heading if is_usable else f"${column_letter(index)}",
                titles[index],
                known[index],
                index in marks.private_columns,
                index in marking,
                ["" if not c or c in placeholders or why_unreadable(c) else c for c in cells],
            )
        )
    return SampledTable(header.number, columns, sorted(placeholders))


def _header_position(rows: Sequence[Row], lexicon: Lexicon) -> int | None:
    """Return the index of the row that most looks like headings, or None if none does.

    Among the rows above the first with figures, it is the one with the most known words.
    """
    scores: list[tuple[bool, int, int]] = []
    for position, row in enumerate(rows[:_ROWS_TRIED_AS_HEADER]):
        filled = [cell for cell in row.cells if cell]
        if len(filled) * 2 < len(row.cells) and len(rows) > position + 1:
            continue
        figures = sum(bool(_UUID.fullmatch(c)) or not any(map(str.isalpha, c)) for c in filled)
        if figures * 4 > len(filled):
            break
        known = sum(is_heading(cell, lexicon) for cell in filled)
        if figures and not known:
            break
        # A first record must not be taken for headings, which the draft copies.
        if not known or (_may_be_a_private_record(filled) and known * 2 < len(filled)):
            scores.append((False, 0, -position))
            continue
        # A row of group titles has gaps, and a row of records has values that come again.
        is_repeated = any(
            cell and cell == other.cells[n]
            for other in rows[position + 1 : position + _ROWS_TRIED_AS_HEADER]
            if other.cells != row.cells
            for n, cell in enumerate(row.cells)
        )
        scores.append((not is_repeated, known if len(scores) < 2 else 0, -position))
        if len(filled) == len(row.cells) and len(set(filled)) * 2 > len(filled) and known > 1:
            break
    return -max(scores)[2] if scores and max(scores)[:2] != (False, 0) else None


def is_heading(cell: str, lexicon: Lexicon) -> bool:
    """Return whether a cell is short and has a word that headings use."""
    if len(cell) > _LONGEST_HEADING:
        return False
    is_end = cell.lower() in lexicon.lists["source"] | lexicon.lists["target"]
    return is_end or any(lexicon.field(w) or lexicon.role_word(w) for w in lexicon.words(cell))


def _may_be_a_private_record(cells: Sequence[str]) -> bool:
    """Return whether a cell has a mark, or says yes or no as the cell of a switch would."""
    return any(cell_mark(cell) or says_public(cell) or not says_private(cell) for cell in cells)


def _group_titles(cells: Sequence[str]) -> list[str]:
    """Return the group title over each column, given the row above the header.

    A title stands over the columns as far as the next. One alone in column A is the table's own.
    """
    if sum(map(bool, cells)) < 2 and cells[0]:
        return [""] * len(cells)
    titles = [""]
    for cell in cells:
        titles.append(cell or titles[-1])
    return titles[1:]
