"""Opens a sheet beside the ``[[table]]`` that reads it, and checks and saves an edit of that."""

import hashlib
import tempfile
import threading
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

from gmn_toolkit.drafting.editing.table_edits import TableEditor
from gmn_toolkit.readers.all_inputs import read
from gmn_toolkit.readers.formats import format_of
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.tables.columns import Headings
from gmn_toolkit.readers.tables.mapped.column_lookup import Layout
from gmn_toolkit.readers.tables.mapped.plans import TablePlan
from gmn_toolkit.readers.tables.privacy_marks import TableMarks
from gmn_toolkit.readers.tables.reader import sheets_of
from gmn_toolkit.readers.tables.sheets import Row
from gmn_toolkit.system.atomic_files import write_text
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile

_ROWS_SHOWN = 5
_SAVING = threading.Lock()
CHANGED_ELSEWHERE = (
    "The mapping or the sheet's headings were changed elsewhere, so nothing was saved. "
    "Look at them as they are now, and make your change again."
)


class MappedSheet:
    """The first rows of a sheet, and an editor of the ``[[table]]`` that reads it."""

    def __init__(
        self,
        file: InputFile,
        sheet: str | None,
        plan: TablePlan,
        headings: Headings,
        options: ReadOptions,
    ) -> None:
        self._file, self._sheet, self._plan, self._options = file, sheet, plan, options
        first = list(islice(self._all_rows(), plan.header + _ROWS_SHOWN))
        self._width = max((len(row.cells) for row in first), default=0)
        header = next((r for r in first if r.number == plan.header), Row(plan.header, None, []))
        top = [*(row for row in first if row.number < plan.header), self._padded(header)]
        self.rows = [self._padded(row) for row in first if row.number > plan.header][:_ROWS_SHOWN]
        self.layout = Layout(file.name, top[-1].cells)
        columns = [headings.column(heading) for heading in self.layout.headings]
        self.marks = TableMarks(file.name, sheet, top, columns, options.ontology)
        self.mapping = plan.entry.file_text
        self.number = int(plan.entry.path[1])
        self.editor = TableEditor(self.mapping, self.number, self.layout, headings)
        self.version = version_of(self.mapping, *self.layout.headings)

    def marked_columns(self) -> set[int]:
        """Return the columns that are switches, or have a mark of privacy in any row."""
        rows = (self._padded(row) for row in self._all_rows() if row.number > self._plan.header)
        found = {mark.column for row in rows for mark in self.marks.of_row(row)}
        return {column for column in found if column is not None} | set(self.marks.switches)

    def check(self, path: Path, mapping: str) -> None:
        """Raise GmnError if the sheet could not be read with this text in the mapping at path."""
        with tempfile.TemporaryDirectory() as folder:
            trial = Path(folder, path.name)
            trial.write_bytes(mapping.encode())
            paths = (trial if each == path else each for each in self._options.mapping)
            try:
                read([self._file.path], replace(self._options, mapping=(*paths,), most_rows=1))
            except GmnError as error:
                cause = str(error).replace(InputFile(trial).name, path.name)
                raise GmnError(f"That would make the mapping invalid. {cause}") from error

    def _all_rows(self) -> Iterator[Row]:
        """Yield the rows of the sheet from its first."""

        def count_headings(cells: Sequence[str]) -> int:
            """Return how many of the mapping's columns the row has."""
            layout = Layout("", cells)
            return sum(bool(layout.lookup(name)) for name in self._plan.cells)

        for sheet in sheets_of(self._file, format_of(self._file, None), count_headings):
            if sheet.name == self._sheet:
                yield from sheet.rows
                return

    def _padded(self, row: Row) -> Row:
        """Return the row with at least a cell for each column."""
        return row._replace(cells=row.cells + [""] * (self._width - len(row.cells)))


def version_of(*texts: str) -> str:
    """Return a fingerprint by which an edit tells whether it is about what the user last saw."""
    return hashlib.sha256(repr(texts).encode()).hexdigest()


def save_mapping(path: Path, before: str, after: str) -> None:
    """Write the mapping's new text, or raise GmnError if the file no longer holds the old one."""
    with _SAVING:
        if InputFile(path).text() != before:
            raise GmnError(CHANGED_ELSEWHERE)
        if after != before:
            write_text(path, after)
