"""The sheets of an XLSX or ODS workbook, with each cell as the text that it shows."""

import datetime
import io
from collections.abc import Iterator, Sequence

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.readers.tables.sheets import Appearance, Merge, Row, Sheet, column_letter, trimmed
from gmn_toolkit.readers.tables.workbooks import cell_text
from gmn_toolkit.readers.tables.workbooks.workbook_zip import checked_archive, damaged
from gmn_toolkit.system.input_file import InputFile

_NAMED_IN_A_MESSAGE = 5


def read_workbook(file: InputFile, reading: Reading | None = None) -> Iterator[Sheet]:
    """Yield the worksheets of an XLSX or ODS file. Raise GmnError if it is damaged.

    Hidden rows and columns are read, and reported to ``reading``.
    """
    archive = checked_archive(file.content(), file.name)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(archive.content))
        for about in workbook.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                sheet = workbook.get_sheet_by_name(about.name)
                appearance = archive.appearances.get(about.name, Appearance())
                rows = _rows(sheet, sheet.merged_cell_ranges or appearance.merges)
                hidden = about.visible != SheetVisibleEnum.Visible
                if reading and not hidden and (appearance.hidden_rows or appearance.hidden_columns):
                    rows = _noting_hidden(
                        rows, appearance, Source(file.name, sheet=about.name), reading
                    )
                yield Sheet(about.name, rows, hidden)
    except CalamineError as error:
        raise damaged(file.name) from error


def _rows(sheet: CalamineSheet, merges: Sequence[Merge]) -> Iterator[Row]:
    """Yield a sheet's filled rows as text, repeating a merged cell in each row that it spans."""
    if sheet.start is None:
        return
    margin = [""] * sheet.start[1]  # Calamine yields the empty rows above, but not these.
    starting: dict[int, list[Merge]] = {}
    for merge in merges:
        starting.setdefault(merge[0][0], []).append(merge)
    open_merges: dict[int, tuple[str, int, int]] = {}
    for index, values in enumerate(sheet.iter_rows()):
        cells = margin + list(map(_text, values))
        for (_, left), (bottom, right) in starting.get(index, ()):
            if left < len(cells):
                open_merges[left] = cells[left], bottom, min(right, len(cells) - 1)
        if any(cells):
            # A merged cell speaks for each of its rows. What it covers is not shown.
            for left, (text, bottom, right) in open_merges.items():
                if index <= bottom:
                    cells[left : max(left, right) + 1] = [text] + [""] * (right - left)
            if not open_merges or any(cells):
                yield Row(index + 1, None, cells)


def _noting_hidden(
    rows: Iterator[Row], appearance: Appearance, place: Source, reading: Reading
) -> Iterator[Row]:
    """Yield the rows unchanged, then report the hidden rows and columns among them.

    A filter hides rows too, so hiding is no mark of privacy. But it may be meant as one.
    """
    spans = sorted(appearance.hidden_rows, key=lambda span: -span.start)
    hidden_rows: list[str] = []
    columns: list[int] | None = None
    headings: dict[int, str] = {}
    for row in rows:
        while spans and spans[-1].stop < row.number:
            spans.pop()
        if spans and row.number - 1 in spans[-1]:
            hidden_rows.append(str(row.number))
        if columns is None:
            width = len(row.cells)
            columns = sorted(
                {n for span in appearance.hidden_columns for n in span[:width] if n < width}
            )
        headings = {n: row.cells[n] for n in columns if row.cells[n]} | headings
        yield row
    letters = [column_letter(n) for n in sorted(headings) if not headings[n].startswith("#")]
    lists = [_listed("row", hidden_rows), _listed("column", letters)]
    if cells := " and ".join(filter(None, lists)):
        reading.flag("hidden-cells-read", place, cells=cells)


def _listed(noun: str, names: list[str]) -> str:
    """Return a phrase such as "rows 3, 4, 5, 6, 7 and 2 more", or empty text for no names."""
    more = len(names[_NAMED_IN_A_MESSAGE:])
    text = ", ".join(names[:_NAMED_IN_A_MESSAGE]) + (f" and {more:,} more" if more else "")
    return text and f"{noun}{'s' * (len(names) > 1)} {text}"


def _text(value: object) -> str:
    """Return the text for a cell's value as calamine gives it."""
    if isinstance(value, str):
        return value and (cell_text.unpacked(value) or trimmed(value.replace("\r\n", "\n")))
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return cell_text.plain_number(value)
    if isinstance(value, datetime.date):  # From a program that gives no text or format with it.
        day = datetime.date(value.year, value.month, value.day)
        return cell_text.mistaken_year(day) or value.isoformat().removesuffix("T00:00:00")
    return cell_text.TIME
