"""Makes Excel files in which text stays text, and whose bytes depend only on their content."""

import io
import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any, TypeAlias

from gmn_toolkit.system.file_stamps import Mark

Cell: TypeAlias = str | Decimal

MOST_ROWS, MOST_COLUMNS = 1_048_575, 16_384
"""Excel's limits. The row of headings is not counted."""
_LONGEST_CELL, _MOST_DIGITS = 32_767, 15
_LINE_HEIGHT, _HIGHEST_ROW = 15, 409
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?")


def as_number(text: str) -> Cell:
    """Return a number's text as a number, unless a spreadsheet would lose some of its digits."""
    return Decimal(text) if len(text) <= _MOST_DIGITS and _PLAIN_NUMBER.fullmatch(text) else text


def fits_a_cell(text: str) -> bool:
    """Return whether a cell holds all of the text. Excel counts in units of UTF-16."""
    return len(text.encode("utf-16-le", "replace")) <= 2 * _LONGEST_CELL


class Workbook:
    """An Excel file that is built in memory, sheet by sheet."""

    def __init__(self) -> None:
        import xlsxwriter

        self._stream = io.BytesIO()
        self._book = book = xlsxwriter.Workbook(self._stream, {"in_memory": True})
        # Without a date, the clock's is written.
        book.set_properties({"created": datetime(2000, 1, 1)})
        self._bold = book.add_format({"bold": True})
        self._as_text = book.add_format({"num_format": "@"})
        self._with_decimals = [
            book.add_format({"num_format": f"{0:.{n}f}"}) for n in range(_MOST_DIGITS)
        ]

    def add_sheet(self, name: str, headings: Sequence[str], rows: Iterable[Iterable[Cell]]) -> None:
        """Add a sheet with a row of headings that stays in view."""
        sheet = self._book.add_worksheet(name)
        for column, heading in enumerate(headings):
            _write_text(sheet, 0, column, heading, self._bold)
        for number, row in enumerate(rows, 1):
            for column, cell in enumerate(row):
                if isinstance(cell, Decimal):
                    decimals = -int(cell.as_tuple().exponent)
                    sheet.write_number(number, column, cell, self._with_decimals[decimals])
                elif cell:
                    _write_text(sheet, number, column, cell, self._as_text)
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, max(len(headings) - 1, 0), 28, self._as_text)

    def add_form(
        self,
        name: str,
        widths: Mapping[str, int],
        rows: Sequence[Sequence[str]],
        choices: Mapping[tuple[int, int], list[str]],
    ) -> None:
        """Add a sheet of wrapped text, with drop-down lists in the cells that are to be filled in.

        ``widths`` has each heading with its column's width, and ``choices`` goes by row and column.
        """
        sheet = self._book.add_worksheet(name)
        style = {"num_format": "@", "text_wrap": True, "valign": "top", "bottom": 4}
        wrapped = self._book.add_format(style)
        to_fill = self._book.add_format(style | {"bg_color": "#FFF6D5"})
        for column, (heading, width) in enumerate(widths.items()):
            _write_text(sheet, 0, column, heading, self._bold)
            sheet.set_column(column, column, width)
        for number, row in enumerate(rows, 1):
            # Not every program fits a row to its text by itself.
            lines = max(map(_count_lines, row, widths.values()))
            sheet.set_row(number, min(_LINE_HEIGHT * lines + 4, _HIGHEST_ROW))
            for column, text in enumerate(row):
                if options := choices.get((number, column)):
                    sheet.write_blank(number, column, None, to_fill)
                    # Sorting leaves a list where it was, so other words must not be refused.
                    rule = {"validate": "list", "source": options, "show_error": False}
                    sheet.data_validation(number, column, number, column, rule)
                else:
                    _write_text(sheet, number, column, text, wrapped)
        sheet.freeze_panes(1, 0)

    def finish(self, mark: Mark) -> bytes:
        """Return the file's bytes, with the toolkit's stamp as the comment of its archive."""
        self._book.close()
        with zipfile.ZipFile(self._stream, "a") as archive:
            archive.comment = mark.as_heading().encode()
        return self._stream.getvalue()


def _count_lines(text: str, width: int) -> int:
    """Return about how many lines the text takes in a column of this width."""
    return sum(1 + len(line) // width for line in text.split("\n"))


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    """Write a cell as text, whatever it looks like."""
    if text.startswith("<r>") and text.endswith("</r>"):
        # As one string, the library would write this unescaped, taking it for rich text.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)
