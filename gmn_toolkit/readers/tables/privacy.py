"""Which columns and rows of one table are private."""

from collections.abc import Collection, Sequence
from pathlib import PurePosixPath

from gmn_toolkit.model.findings import Source
from gmn_toolkit.readers.tables.columns import Column
from gmn_toolkit.readers.tables.context import Context
from gmn_toolkit.readers.tables.marks import (
    is_standard,
    is_tick,
    marks_prose,
    says_private,
    says_public,
    split_mark,
)
from gmn_toolkit.readers.tables.sheets import Row


class Privacy:
    def __init__(
        self, context: Context, sheet: str | None, top: Sequence[Row], columns: Sequence[Column]
    ) -> None:
        """``top`` holds the rows down to that of the headings."""
        self._context = context
        self._roles = {n: c.role for n, c in enumerate(columns) if c.role in ("public", "private")}
        self.columns = {index for index, column in enumerate(columns) if column.private}
        self._sheet = sheet
        is_internal = context.options.ontology.is_internal
        self._never_shown = {
            n
            for n, c in enumerate(columns)
            if c.role == "ignored" or (c.term and is_internal(c.term))
        }
        self._keys = [n for n, c in enumerate(columns) if c.role in ("id", "omeka id", "class")]
        self._all = False
        self._ticks: list[int] = []
        """Under "Private deed", a yes marks the row. Under "Private notes", text marks nothing."""
        self._doubts: list[tuple[Collection[int] | None, str, str, Source]] = []
        for index in sorted(self.columns):
            place = context.place(sheet, top[-1], index)
            heading = top[-1].cells[index]
            if columns[index].role == "unknown" and not is_standard(heading):
                self._ticks.append(index)
            if columns[index].role == "private":
                self._doubt([index], heading, "each row that has something under it", place)
            else:
                self._doubt([index], heading, "the column", place)
        stem = PurePosixPath(context.file).name.partition(".")[0]
        if any(sign in stem for sign in "[(§") and marks_prose(stem):
            self._hide_all(stem, "the file", Source(context.file))
        if sheet and split_mark(sheet).private:
            self._hide_all(sheet, "the sheet", Source(context.file, sheet=sheet))
        for row in top[:-1]:
            self._read_titles(row, sheet, len(columns))

    @property
    def switches(self) -> set[int]:
        """The columns that may say whether a row is public."""
        return {*self._roles, *self._ticks}

    def leave_to_mapping(self, columns: Collection[int]) -> None:
        self._roles = {n: role for n, role in self._roles.items() if n not in columns}
        self._ticks = [index for index in self._ticks if index not in columns]
        self._never_shown.update(columns)

    def hides(self, row: Row) -> bool:
        cells = row.cells
        for index, role in self._roles.items():
            if says_private(cells[index]) if role == "private" else not says_public(cells[index]):
                return True
        if self._all or any(is_tick(cells[index]) for index in self._ticks):
            return True
        return "private" in "".join(cells).lower() and self._has_marked_cell(row)

    def _has_marked_cell(self, row: Row) -> bool:
        """After a name, the mark may be meant for the name or for the person."""
        for index, cell in enumerate(row.cells):
            if is_standard(cell) and index not in self.columns | self._never_shown:
                place = self._context.place(self._sheet, row, index)
                self._flag("“[private]” in a cell", "its row", place)
                return True
        return False

    def report(self, used: Collection[int]) -> None:
        """What only looks like a mark is obeyed, and named, since it may have been none."""
        for columns, mark, what, place in self._doubts:
            if columns is None or any(index in used for index in columns):
                self._flag(mark, what, place)

    def _flag(self, mark: str, what: str, place: Source) -> None:
        if not self._context.options.include_internal:
            self._context.reading.flag("taken-as-private", place, mark=mark, what=what)

    def _read_titles(self, row: Row, sheet: str | None, width: int) -> None:
        """A title speaks for the table; one of several, for the columns as far as the next."""
        filled = [index for index, cell in enumerate(row.cells) if cell]
        for start, end in zip(filled, [*filled[1:], width], strict=True):
            title, place = row.cells[start], self._context.place(sheet, row, start)
            is_short = len(title.split()) < 3
            if not (marks_prose(title) or (is_short and split_mark(title).private)):
                continue
            # The rest of a title may itself be what is private.
            mark = "[private]" if is_standard(title) else "The title"
            is_over_a_key = any(start <= index < end for index in self._keys)
            if filled == [0] or start >= width or is_over_a_key:
                self._hide_all(mark, "the table", place)
            else:
                self.columns.update(range(start, min(end, width)))
                self._doubt(range(start, end), mark, "the columns below it", place)

    def _hide_all(self, mark: str, what: str, place: Source) -> None:
        self._all = True
        self._doubt(None, mark, what, place)

    def _doubt(self, columns: Collection[int] | None, mark: str, what: str, place: Source) -> None:
        if not is_standard(mark):
            quoted = mark if mark == "The title" else f"“{mark}”"
            self._doubts.append((columns, quoted, what, place))
