"""Turns the cells of an XLSX sheet that calamine would misread into the text that they show."""

import datetime
import posixpath
import re
import zipfile
from functools import cache, reduce
from html import escape
from xml.etree import ElementTree

from gmn_toolkit.readers.tables.sheets import Appearance, Unreadable
from gmn_toolkit.readers.tables.workbooks import cell_text
from gmn_toolkit.readers.tables.workbooks.xlsx_number_formats import BUILT_IN, Epoch, NumberFormat
from gmn_toolkit.system.size_limits import check_extent

WORKBOOK = "xl/workbook.xml"
_UNCALCULATED = Unreadable("It holds a formula whose result was never saved.")
# Empty cells do not count: formatting alone can reach a sheet's last row.
_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)??r=["']([A-Za-z]{1,9})([0-9]{1,19})[^<>]*+(?<!/)>(?!</)"""
)
_ERROR = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(?=["'])""")
_NO_RESULT = re.compile(
    rb'<c\b(?![^<>]*t="str")([^<>]*)><f\b[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_STYLED_CELL = rb"""<(\w+:|)c(\s(?:[^<>]*?\s)??s=["'](%s)["'][^<>]*+)(?<!/)>(.*?)</\1c>"""
_KIND = re.compile(rb"""\st=["'](\w*)["']""")
_VALUE = re.compile(rb"[<:]v>([^<]+)<")
_FORMULA = re.compile(rb"[<:]f[\s/>]")
_HIDDEN = re.compile(rb"""<(?:\w+:)?(row|col)(\s[^<>]*?\bhidden=["'](?:1|true)[^<>]*)""")
_POSITION = re.compile(rb"""\s(?:r|min|max)=["']([0-9]{1,9})""")


class XlsxParts:
    """The repairer of the files inside an XLSX archive."""

    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self._name = name
        self.appearances: dict[str, Appearance] = {}
        book = _tree(archive, WORKBOOK)
        targets = {
            link.get("Id"): posixpath.join("/xl", link.get("Target", "")).lstrip("/")
            for link in _tree(archive, "xl/_rels/workbook.xml.rels")
        }
        self._sheet_names = {
            targets.get(link): sheet.get("name", "")
            for sheet in book.iterfind(".//{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id")
        }
        epoch = Epoch(
            any(each.get("date1904") in ("1", "true") for each in book),
            any(each.get("appName") == "Calc" for each in book),
        )
        self._formats = _formats(_tree(archive, "xl/styles.xml"), epoch)
        self._styled_cell = re.compile(_STYLED_CELL % b"|".join(self._formats), re.DOTALL)
        self._shown = cache(self._show)

    def mended(self, path: str, part: bytes) -> bytes:
        """Return one file of the archive with its cells as shown, and note what is hidden.

        Raise GmnError if it is a sheet that is too large.
        """
        if b"sheetData" not in part:
            return part
        check_extent(self._name, *_extent(part))
        self.appearances[self._sheet_names.get(path, "")] = _appearance(part)
        if self._formats:
            part = self._styled_cell.sub(self._as_shown, part)
        if b'"e"' in part or b"'e'" in part:
            part = _ERROR.sub(rb"\1str", part)
        if b"<f>" in part or b"<f " in part:
            part = _NO_RESULT.sub(lambda cell: _text_cell(b"", cell[1], _UNCALCULATED), part)
        return part

    def _as_shown(self, cell: re.Match[bytes]) -> bytes:
        """Return the XML of a matched cell, rewritten as the text that it shows if need be."""
        prefix, attributes, style, content = cell.groups()
        kind = found[1] if (found := _KIND.search(attributes)) else b"n"
        text = None
        if kind in (b"s", b"str", b"inlineStr"):
            text = self._formats[style].instead_of_text()
        elif kind in (b"n", b"d") and (value := _VALUE.search(content)):
            text = self._shown(style, value[1], kind, _FORMULA.search(content) is not None)
        return cell[0] if text is None else _text_cell(prefix, attributes, text)

    def _show(self, style: bytes, value: bytes, kind: bytes, is_formula: bool) -> str:
        """Return the text that a stored number or date shows in the given cell style."""
        try:
            number = float(value) if kind == b"n" else _serial(value.decode())
        except ValueError:
            return cell_text.UNCLEAR
        return self._formats[style].apply(number, is_formula=is_formula, is_iso=kind == b"d")


def _serial(iso_date: str) -> float:
    """Return an ISO date as a spreadsheet's serial number: the days since 30 December 1899."""
    moment = datetime.datetime.fromisoformat(iso_date).replace(tzinfo=None)
    zero = datetime.datetime.combine(cell_text.DAY_ZERO, datetime.time())
    return (moment - zero) / datetime.timedelta(1)


def _tree(archive: zipfile.ZipFile, path: str) -> ElementTree.Element:
    """Parse one XML file of the archive. A missing file gives an empty element."""
    content = archive.read(path) if path in archive.namelist() else b"<none/>"
    if b"<!ENTITY" in content:
        raise ValueError("No spreadsheet program declares entities.")
    return ElementTree.fromstring(content)


def _formats(styles: ElementTree.Element, epoch: Epoch) -> dict[bytes, NumberFormat]:
    """Return the number format of each cell style that changes what is shown, by its number."""
    codes = {str(number): code for number, code in BUILT_IN.items()}
    for each in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[each.get("numFmtId", "")] = each.get("formatCode", "")
    return {
        b"%d" % number: NumberFormat(code, epoch)
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if (code := codes.get(style.get("numFmtId", ""), "")).lower() not in ("", "general", "@")
    }


def _text_cell(prefix: bytes, attributes: bytes, text: str) -> bytes:
    """Return the XML of a cell that holds the text, keeping its other attributes."""
    value = b"<%sv>%s</%sv>" % (prefix, escape(cell_text.packed(text)).encode(), prefix)
    return b'<%sc%s t="str">%s</%sc>' % (prefix, _KIND.sub(b"", attributes), value, prefix)


def _appearance(part: bytes) -> Appearance:
    """Return the hidden rows and columns in a sheet's XML."""
    appearance = Appearance()
    for hidden in _HIDDEN.finditer(part) if b'hidden="1' in part or b'hidden="t' in part else ():
        if numbers := list(map(int, _POSITION.findall(hidden[2]))):
            lines = appearance.hidden_rows if hidden[1] == b"row" else appearance.hidden_columns
            lines.append(range(min(numbers) - 1, max(numbers)))
    return appearance


def _extent(part: bytes) -> tuple[int, int]:
    """Return the numbers of the last filled row and column in a sheet's XML.

    It goes by the cells' own addresses: the size that a sheet declares is often wrong.
    """
    last_rows: dict[bytes, int] = {}
    for cell in _FILLED_CELL.finditer(part):
        letters, row = cell[1], int(cell[2])
        if row > last_rows.get(letters, 0):
            last_rows[letters] = row
    return max(last_rows.values(), default=0), max(map(_column_number, last_rows), default=0)


def _column_number(letters: bytes) -> int:
    """Return the number for a column's letters: 1 for ``A``, 27 for ``AA``."""
    return reduce(lambda number, letter: number * 26 + letter - ord("A") + 1, letters.upper(), 0)
