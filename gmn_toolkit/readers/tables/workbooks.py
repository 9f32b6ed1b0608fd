"""The sheets of an XLSX or ODS workbook, with each cell as the text that it stands for."""

import datetime
import io
from collections.abc import Iterator
from decimal import Decimal

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from gmn_toolkit.readers.tables.archives import UNCALCULATED, Merge, checked_archive, damaged
from gmn_toolkit.readers.tables.sheets import Number, Row, Sheet, Unreadable, trimmed
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile

_DAY_ZERO = datetime.date(1899, 12, 30)
_LIKELY_YEARS = range(1000, 2000)
_EXACT_DIGITS = 15


def read_workbook(file: InputFile) -> Iterator[Sheet]:
    archive = checked_archive(file.content(), file.name)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(archive.content))
        for about in workbook.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                sheet = workbook.get_sheet_by_name(about.name)
                merges = sheet.merged_cell_ranges or archive.merges.get(about.name, [])
                hidden = about.visible != SheetVisibleEnum.Visible
                yield Sheet(about.name, _rows(sheet, merges), hidden)
    except PasswordError as error:
        raise GmnError(f"{file.name} has a password. Save a copy without one.") from error
    except CalamineError as error:
        raise damaged(file.name) from error


def _rows(sheet: CalamineSheet, merges: list[Merge]) -> Iterator[Row]:
    if sheet.start is None:
        return
    margin = [""] * sheet.start[1]  # Calamine yields the empty rows above, but not these.
    starting: dict[int, list[tuple[int, int]]] = {}
    for (top, column), (bottom, _) in merges:
        starting.setdefault(top, []).append((column, bottom))
    carried: dict[int, tuple[str, int]] = {}
    for index, values in enumerate(sheet.iter_rows()):
        cells = margin + list(map(_text, values))
        if any(cells):
            # A cell that is merged down over several rows speaks for each of them.
            for column, (text, bottom) in carried.items():
                if index <= bottom:
                    cells[column] = text
            for column, bottom in starting.get(index, ()):
                if column < len(cells):
                    carried[column] = cells[column], bottom
            yield Row(index + 1, None, cells)


def _text(value: object) -> str:
    if isinstance(value, str):
        if value == UNCALCULATED:
            return Unreadable("It holds a formula whose result was never saved.")
        return trimmed(value.replace("\r\n", "\n")) if value else value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return _number(value)
    if isinstance(value, datetime.date):
        return _date(value)
    # Calamine gives a bare time for the negative day counts of dates before 1900.
    return Unreadable("It holds a time, or a date before 1900, which Excel cannot store as a date.")


def _number(value: float) -> str:
    if abs(value) >= 10**_EXACT_DIGITS:
        return Unreadable("It holds a number so long that its last digits were rounded away.")
    return Number(f"{Decimal(f'{value:.{_EXACT_DIGITS}g}'):f}")


def _date(value: datetime.date) -> str:
    typed = value.toordinal() - _DAY_ZERO.toordinal()
    if typed in _LIKELY_YEARS:
        return Unreadable(
            f"It holds the date {value:%Y-%m-%d}, which is what the year {typed} turns into in a "
            "cell that is formatted as a date."
        )
    return value.isoformat().removesuffix("T00:00:00")
