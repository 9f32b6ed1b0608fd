"""CSV and TSV, with whichever separator the spreadsheet program's country prefers."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence

from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.readers.tables.sheets import Row, Sheet, trimmed
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.size_limits import MAX_CELL_LENGTH, MAX_ROWS_ABOVE_HEADER

_SEPARATORS = ",;\t|"
_EXCEL_HINT = re.compile(r'"?sep=([^\w\n"])"?[,;\t ]*\n', re.IGNORECASE)
_SAMPLE_LENGTH = 1 << 16


def read_delimited(
    file: InputFile,
    usual_separator: str,
    count_headings: Callable[[Sequence[str]], int],
    reading: Reading | None = None,
) -> Sheet:
    """Return a CSV or TSV file as a sheet, finding its separator.

    ``count_headings`` scores a row, and the separator with the best score is chosen. Rows that a
    stray quotation mark has run together are left out, and reported to ``reading``.
    """
    text = file.text()
    if hint := _EXCEL_HINT.match(text):  # Excel does not show this line as a row.
        separator, text, skipped = hint[1], text[hint.end() :], 1
    else:
        separator, skipped = _separator(text, usual_separator, count_headings), 0
    if '"' in text:
        text = _with_regular_quotes(text, separator, file.name, skipped)

    def refuse(row: Row, last_line: int) -> None:
        """Report a row that has swallowed the rows below it."""
        reason = (
            f"A quotation mark opens in it and closes only in line {last_line}, which makes one "
            "cell of what look like several rows. None of them was read."
        )
        if reading:
            reading.flag("row-not-read", Source(file.name, row.line, row=row.number), reason=reason)

    return Sheet(None, _rows(text.encode(), separator, file.name, skipped, refuse))


def _separator(text: str, usual: str, count_headings: Callable[[Sequence[str]], int]) -> str:
    """Return the separator that yields the most known headings.

    Counting the signs themselves would be misled by decimal commas.
    """
    lines = [line for line in text[:_SAMPLE_LENGTH].split("\n") if line.strip(_SEPARATORS + " ")]
    del lines[MAX_ROWS_ABOVE_HEADER + 1 :]

    def headings(separator: str) -> int:
        rows = ([cell.strip('" ') for cell in line.split(separator)] for line in lines)
        return max(map(count_headings, rows), default=0)

    others = [sign for sign in _SEPARATORS if sign != usual and any(sign in line for line in lines)]
    return max([usual, *others], key=headings) if others else usual


def _with_regular_quotes(text: str, separator: str, name: str, skipped: int) -> str:
    """Return the text with quoting that the csv module reads correctly.

    It would misread ``a, "b" ,c`` and ``"Il Moro" Doria``. Raise GmnError for an unclosed quote.
    """
    sign = re.escape(separator)
    cell_with_quote = re.compile(
        rf'(?<![^{sign}\n])[ \xa0]*+(?:("(?:[^"]++|"")*+")[ \xa0]*+(?![^{sign}\n])|("[^{sign}\n]*))'
    )

    def regular(cell: re.Match[str]) -> str:
        """Return one matched cell, properly quoted."""
        if cell[1]:
            return cell[1]
        if cell[2].count('"') % 2:
            line = text.count("\n", 0, cell.start()) + 1 + skipped
            raise GmnError(
                f"{name}, line {line}: a cell opens with a quotation mark and does not end with "
                'one. Close it, and write each quotation mark inside it twice ("").'
            )
        return '"' + cell[2].replace('"', '""') + '"'

    return cell_with_quote.sub(regular, text)


def _rows(
    content: bytes, separator: str, name: str, skipped: int, refuse: Callable[[Row, int], None]
) -> Iterator[Row]:
    """Yield the filled rows of CSV content. Those that swallowed others go to ``refuse``."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_CELL_LENGTH))
    # A StringIO would take four bytes for each character.
    lines = io.TextIOWrapper(io.BytesIO(content), encoding="utf-8", newline="\n")
    reader = csv.reader(lines, delimiter=separator)
    line, widest = 1 + skipped, [""]
    try:
        for number, raw in enumerate(reader, 1):
            cells = list(map(trimmed, raw))
            last_line = reader.line_num + skipped
            if len(raw) > len(widest):
                widest = raw
            if last_line > line and _has_swallowed_rows(raw, widest, separator):
                refuse(Row(number, line, cells), last_line)
            elif any(cells):
                yield Row(number, line, cells)
            line = last_line + 1
    except csv.Error as error:
        raise GmnError(
            f"{name}, line {line}: a cell is longer than the limit of {MAX_CELL_LENGTH:,} "
            "characters. Look for a stray quotation mark there."
        ) from error


def _has_swallowed_rows(cells: list[str], header: list[str], separator: str) -> bool:
    """Return whether a quoted cell seems to hold several rows of the table.

    Two stray quotation marks make valid CSV, with rows that may be private inside one cell. Such a
    cell has about a row's separators for each line break. In prose they have a space after.
    """
    sign, per_row = re.escape(separator), len(header) - 1
    is_spaced = all(cell.startswith(" ") for cell in header[1:])
    between_cells = re.compile(sign if is_spaced else rf"{sign}(?! |(?<=[0-9],)[0-9]{{3}}\b)")
    two_filled = re.compile(rf"\n[^\w\n]*\w[^\n{sign}]*{sign}[^\w\n]*\w")
    return any(
        len(between_cells.findall(cell)) >= max(2, len(re.findall(r"\n+", cell)) * per_row / 2)
        for cell in cells
        if two_filled.search(cell)
    )
