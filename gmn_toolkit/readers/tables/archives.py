"""Looks into a workbook's zip archive before calamine loads it.

Calamine sets aside memory for every cell of a sheet's rectangle, and ends the process if there is
too little. It also reads error cells and uncalculated formulas as empty ones.
"""

import io
import re
import zipfile
import zlib
from dataclasses import dataclass, field
from functools import reduce
from xml.parsers import expat

from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.limits import check_extent, check_unpacked_size

UNCALCULATED = "#UNCALCULATED!"
Merge = tuple[tuple[int, int], tuple[int, int]]
"""The row and column of a merged cell's first and last corner, from 0."""

_ODS_CONTENT = "content.xml"
# Empty cells do not count: formatting alone can reach a sheet's last row.
_XLSX_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)??r=["']([A-Za-z]{1,9})([0-9]{1,19})[^<>]*+(?<!/)>(?!</)"""
)
_XLSX_ERROR = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(?=["'])""")
_XLSX_UNCALCULATED = re.compile(
    rb'<c\b(?![^<>]*t="str")([^<>]*)><f\b[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_ODS_ERROR = re.compile(rb'<table:table-cell\s[^<>]*calcext:value-type="error"[^<>]*>')
_ODS_VALUE = re.compile(rb'\s(?:office|calcext):(?:string-value|value|value-type)="[^"]*"')
# Besides its own error, zipfile raises these for broken offsets and unknown packing methods.
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, expat.ExpatError),
    *(EOFError, OSError, OverflowError, RuntimeError, ValueError),
)


@dataclass
class Archive:
    content: bytes
    """The workbook, with the cells that calamine would drop turned into text."""
    merges: dict[str, list[Merge]] = field(default_factory=dict)
    """By sheet, for ODS; calamine knows those of XLSX."""


def checked_archive(content: bytes, name: str) -> Archive:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as packed:
            members = packed.infolist()
            check_unpacked_size(name, len(content), sum(each.file_size for each in members))
            if not {_ODS_CONTENT, "xl/workbook.xml"} & set(packed.namelist()):
                raise GmnError(f"{name} is not an XLSX or ODS workbook. Save it as one of those.")
            archive = Archive(content)
            changed = {}
            for member in members:
                part = packed.read(member)
                if (mended := _checked_part(member.filename, part, archive, name)) != part:
                    changed[member.filename] = mended
            if changed:
                archive.content = _repacked(packed, changed)
            return archive
    except _DAMAGE as error:
        raise damaged(name) from error


def damaged(name: str) -> GmnError:
    return GmnError(
        f"{name} is damaged, or is not a workbook. Open it in a spreadsheet program, and save it "
        "again as XLSX or ODS."
    )


def _checked_part(path: str, part: bytes, archive: Archive, name: str) -> bytes:
    if path == _ODS_CONTENT:
        archive.merges = _OdsSurvey(name).merges_in(part)
        return _ODS_ERROR.sub(_as_ods_text, part) if b'"error"' in part else part
    if b"sheetData" not in part:
        return part
    check_extent(name, *_xlsx_extent(part))
    if b'"e"' in part or b"'e'" in part:
        part = _XLSX_ERROR.sub(rb"\1str", part)
    if b"<f>" in part or b"<f " in part:
        part = _XLSX_UNCALCULATED.sub(_as_xlsx_text, part)
    return part


def _as_xlsx_text(cell: re.Match[bytes]) -> bytes:
    attributes = re.sub(rb'\st="\w*"', b"", cell[1])
    return b'<c%s t="str"><v>%s</v></c>' % (attributes, UNCALCULATED.encode())


def _as_ods_text(cell: re.Match[bytes]) -> bytes:
    return _ODS_VALUE.sub(b"", cell[0]).replace(b"-cell", b'-cell office:value-type="string"', 1)


def _xlsx_extent(part: bytes) -> tuple[int, int]:
    """By the cells' own addresses: the size that a sheet declares is often wrong."""
    last_rows: dict[bytes, int] = {}
    for cell in _XLSX_FILLED_CELL.finditer(part):
        letters, row = cell[1], int(cell[2])
        if row > last_rows.get(letters, 0):
            last_rows[letters] = row
    return max(last_rows.values(), default=0), max(map(_column_number, last_rows), default=0)


def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: number * 26 + letter - ord("A") + 1, letters.upper(), 0)


class _OdsSurvey:
    """Follows the repeat counts by which a few bytes of ODS can stand for any number of cells."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._merges: dict[str, list[Merge]] = {}
        self._sheet = ""
        self._row = self._next_row = self._column = self._width = self._cells_before = 0
        self._height = 0

    def merges_in(self, content: bytes) -> dict[str, list[Merge]]:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._enter
        parser.Parse(content, True)
        return self._merges

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)
        elif tag == "table:table-row":
            self._row, self._column = self._next_row, 0
            self._next_row += abs(int(attributes.get("table:number-rows-repeated", 1)))
        elif tag == "table:table":
            self._sheet = attributes.get("table:name", "")
            self._cells_before += self._height * self._width  # All sheets are loaded at once.
            self._next_row = self._height = self._width = 0

    def _cell(self, attributes: dict[str, str]) -> None:
        column = self._column
        self._column += abs(int(attributes.get("table:number-columns-repeated", 1)))
        if any(key.startswith(("office:", "table:formula")) for key in attributes):
            self._height, self._width = self._next_row, max(self._width, self._column)
            check_extent(self._name, self._height, self._width, self._cells_before)
            if (span := int(attributes.get("table:number-rows-spanned", 1))) > 1:
                merge = (self._row, column), (self._row + span - 1, column)
                self._merges.setdefault(self._sheet, []).append(merge)


def _repacked(packed: zipfile.ZipFile, changed: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as repacked:
        for path in dict.fromkeys(packed.namelist()):
            repacked.writestr(path, changed.get(path) or packed.read(path))
    return buffer.getvalue()
