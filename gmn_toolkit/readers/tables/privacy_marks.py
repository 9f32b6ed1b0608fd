"""Reads a table's marks of privacy from its own cells, before any mapping sees them."""

from collections.abc import Collection, Sequence
from pathlib import PurePosixPath
from typing import Literal, NamedTuple

from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.readers.tables.columns import Column
from gmn_toolkit.readers.tables.file_context import FileContext
from gmn_toolkit.readers.tables.privacy_words import (
    cell_mark,
    has_standard_mark,
    is_tick,
    may_be_a_value,
    may_hold_cell_mark,
    says_private,
    says_public,
    split_mark,
    title_has_mark,
)
from gmn_toolkit.readers.tables.sheets import Row, column_letter


class RowMark(NamedTuple):
    """One reason why a row is private."""

    kind: Literal["table", "switch", "word", "tag"]
    """A mark on the whole table, a cell under a heading such as ``is public``, a cell that is just
    a word such as "private", or a cell with ``[private]`` beside other text."""
    column: int | None = None


class _Guess(NamedTuple):
    """Something that only looks like a mark. It is obeyed, and the user is told."""

    columns: Collection[int] | None
    """It matters only if one of these is in use."""
    mark: str
    withheld: str
    place: Source


class TableMarks:
    """The marks of privacy in one table, plain or mapped."""

    def __init__(
        self,
        file: str,
        sheet: str | None,
        top: Sequence[Row],
        columns: Sequence[Column],
        ontology: Ontology,
    ) -> None:
        """Find the marks in the file's and the sheet's name, the titles and the headings.

        ``top`` holds the title rows, and last the row of headings.
        """
        self._file, self._sheet = file, sheet
        self.private_columns = {index for index, column in enumerate(columns) if column.private}
        self.surely_private_columns: set[int] = set()
        """Those with a mark from the manual, which no mapping can explain away."""
        self.switches = {
            index: _is_not_public if column.role == "public" else says_private
            for index, column in enumerate(columns)
            if column.role in ("public", "private")
        }
        """The columns that say whether a row is public, each with the test that it is not."""
        self.guesses: list[_Guess] = []
        self.marked_cells: dict[int, list[Source]] = {}
        """For each column, the cells with a mark of their own that was obeyed."""
        self.is_all_private = False
        self._properties = {n for n, column in enumerate(columns) if column.role == "property"}
        self._keys = [n for n, c in enumerate(columns) if c.role in ("id", "omeka id", "class")]
        for index, column in enumerate(columns):
            self._read_heading(top[-1], index, column)
        stem = PurePosixPath(file).name.partition(".")[0]
        if any(sign in stem for sign in "[(§") and title_has_mark(stem):
            self._hide_all(stem, "the file", Source(file))
        if sheet and split_mark(sheet).private:
            self._hide_all(sheet, "the sheet", Source(file, sheet=sheet))
        for row in top[:-1]:
            self._read_titles(row, len(columns))
        self.unpublished_columns = self.private_columns | {
            index
            for index, column in enumerate(columns)
            if column.role == "ignored" or (column.term and ontology.is_internal(column.term))
        }
        """Those that their headings keep back. A mark in such a cell is about that cell alone."""

    def of_row(self, row: Row) -> list[RowMark]:
        """Return all that makes the row private; nothing for a public row."""
        cells = row.cells
        marks = [RowMark("table")] if self.is_all_private else []
        for index, withholds in self.switches.items():
            if withholds(cells[index]):
                marks.append(RowMark("switch", index))
        for index, cell in enumerate(cells) if may_hold_cell_mark(cells) else ():
            is_settled = index in self.unpublished_columns or RowMark("switch", index) in marks
            is_value = index in self._properties and may_be_a_value(cell)
            if not (is_settled or is_value) and (kind := cell_mark(cell)):
                marks.append(RowMark(kind, index))
        return marks

    def note_marked_cell(self, marks: Sequence[RowMark], row: Row) -> None:
        """Remember the cell for which a row is withheld, unless a surer mark withholds it too."""
        if marks and marks[0].kind in ("word", "tag"):
            index = marks[0].column or 0
            cells, place = self.marked_cells.setdefault(index, []), self._place(row, index)
            if place not in cells[-1:]:
                cells.append(place)

    def _read_heading(self, header: Row, index: int, column: Column) -> None:
        """Note whether a heading's mark of privacy is certain or a guess, and what it withholds."""
        heading, place = header.cells[index], self._place(header, index)
        if column.role == "private":
            self._note_guess([index], heading, "each row that has something under it", place)
        elif column.role == "public" and column.is_doubtful_switch:
            self._note_guess([index], heading, "each row that does not say yes under it", place)
        elif column.private and has_standard_mark(heading):
            self.surely_private_columns.add(index)
        elif column.private:
            self._note_guess([index], heading, "the column", place)
            if column.role == "unknown":
                # Under "Private deed", a yes marks the row. Under "Private notes", text does not.
                self.switches[index] = is_tick

    def _read_titles(self, row: Row, width: int) -> None:
        """Withhold what a title row marks private: the table, or the columns under one title."""
        filled = [index for index, cell in enumerate(row.cells) if cell]
        for start, end in zip(filled, [*filled[1:], width], strict=True):
            title, place = row.cells[start], self._place(row, start)
            is_short = len(title.split()) < 3
            if not (title_has_mark(title) or (is_short and split_mark(title).private)):
                continue
            # The rest of a title may itself be what is private.
            mark = "[private]" if has_standard_mark(title) else "The title"
            is_over_a_key = any(start <= index < end for index in self._keys)
            if filled == [0] or start >= width or is_over_a_key:
                self._hide_all(mark, "the table", place)
            else:
                below = range(start, min(end, width))
                self.private_columns.update(below)
                self.surely_private_columns.update(below if has_standard_mark(title) else ())
                self._note_guess(below, mark, "the columns below it", place)

    def _hide_all(self, mark: str, withheld: str, place: Source) -> None:
        """Make every row private, and note the mark as a guess unless it is a standard one."""
        self.is_all_private = True
        self._note_guess(None, mark, withheld, place)

    def _note_guess(
        self, columns: Collection[int] | None, mark: str, withheld: str, place: Source
    ) -> None:
        """Remember to tell the user what a mark withheld, unless it is a standard one."""
        if not has_standard_mark(mark):
            quoted = mark if mark == "The title" else f"“{mark}”"
            self.guesses.append(_Guess(columns, quoted, withheld, place))

    def _place(self, row: Row, index: int) -> Source:
        """Return the location of a cell."""
        return Source(self._file, row.line, self._sheet, row.number, column_letter(index))


def report_marks(marks: TableMarks, used: Collection[int], context: FileContext) -> None:
    """Warn of what was taken for a mark and may have been none. Call it after the last row."""
    if context.options.include_internal:
        return
    flag = context.reading.flag
    for guess in marks.guesses:
        if guess.columns is None or any(index in used for index in guess.columns):
            flag("taken-as-private", guess.place, mark=guess.mark, what=guess.withheld)
    for first, *others in marks.marked_cells.values():
        rows = f"its row, like {len(others):,} more with such a cell in this column,"
        mark = "A word such as “private” in this cell"
        flag("taken-as-private", first, mark=mark, what=rows if others else "its row")


def _is_not_public(cell: str) -> bool:
    """Return whether a cell under ``is public`` withholds its row."""
    return not says_public(cell)
