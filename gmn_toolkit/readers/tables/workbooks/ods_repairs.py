"""Turns the cells of an ODS workbook that calamine would misread into the text that they show."""

import html
import re
from xml.parsers import expat

from gmn_toolkit.readers.tables.sheets import Appearance
from gmn_toolkit.readers.tables.workbooks import cell_text
from gmn_toolkit.readers.tables.workbooks.ods_cells import shown_date, shown_number
from gmn_toolkit.system.size_limits import check_extent

CONTENT = "content.xml"
# A cell whose value is given apart from its text. Plain text, the common case, has none.
_VALUED_CELL = re.compile(
    rb'<table:table-cell(\s[^<>]*?\boffice:(date-|string-|time-|)value="([^"]*)"[^<>]*+)(?<!/)>'
    rb'(?!(?<="float">)<text:p>\3</text:p>)(.*?)</table:table-cell>',
    re.DOTALL,
)
_ERROR = re.compile(rb'<table:table-cell\s[^<>]*calcext:value-type="error"[^<>]*>')
_VALUE = re.compile(rb'\s(?:office|calcext):(?:(?:string-|date-|time-)?value|value-type)="[^"]*"')
_COMMENT = re.compile(rb"<office:annotation\b.*?</office:annotation>", re.DOTALL)
_TAG = re.compile(rb"<[^<>]*>")


class OdsParts:
    """The repairer of the files inside an ODS archive."""

    def __init__(self, name: str) -> None:
        self._name = name
        self.appearances: dict[str, Appearance] = {}

    def mended(self, path: str, part: bytes) -> bytes:
        """Return one file of the archive with its cells as shown; note hidden and merged ones."""
        if path != CONTENT:
            return part
        self.appearances = _LayoutScanner(self._name).appearances_in(part)
        if b"<office:annotation" in part:
            part = _COMMENT.sub(b"", part)
        if b'"error"' in part:
            part = _ERROR.sub(lambda cell: _opening(cell[0][17:-1]), part)
        return _VALUED_CELL.sub(_as_shown, part)


def _as_shown(cell: re.Match[bytes]) -> bytes:
    """Return the XML of a matched cell, rewritten as the text that it shows if need be."""
    attributes, kind, held, content = cell.groups()
    plain = _TAG.sub(b"", content.replace(b"<text:s", b" <"))
    if not content or b'"boolean"' in attributes or (plain == held and not kind):
        return cell[0]
    text = html.unescape(plain.decode())
    if kind == b"string-":
        if text.strip() or not held.strip():
            return b"%s%s</table:table-cell>" % (_opening(attributes), content)
        text = cell_text.HIDDEN
    elif kind == b"time-":
        text = cell_text.TIME
    elif kind == b"date-":
        text = shown_date(held.decode(), text)
    else:
        text = shown_number(held.decode(), text, b"table:formula=" in attributes)
    value = html.escape(cell_text.packed(text), quote=False).encode()
    return b"%s<text:p>%s</text:p></table:table-cell>" % (_opening(attributes), value)


def _opening(attributes: bytes) -> bytes:
    """Return the opening tag of a text cell, with these attributes less the stored value."""
    return b'<table:table-cell office:value-type="string"%s>' % _VALUE.sub(b"", attributes)


class _LayoutScanner:
    """A scan of ODS content for its size, and its hidden and merged cells.

    It follows the repeat counts by which a few bytes can stand for any number of cells.
    """

    def __init__(self, name: str) -> None:
        self._name = name
        self._appearances: dict[str, Appearance] = {}
        self._appearance = Appearance()
        self._row = self._next_row = self._column = self._width = self._cells_before = 0
        self._height = 0

    def appearances_in(self, content: bytes) -> dict[str, Appearance]:
        """Return each sheet's hidden and merged cells. Raise GmnError if it is too large."""
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._enter
        parser.Parse(content, True)
        return self._appearances

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        """Handle an opening XML tag: advance the position, and note hidden rows and columns."""
        if tag == "text:p":
            return
        if tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)
        elif tag == "table:table-row":
            self._row, self._column = self._next_row, 0
            self._next_row += abs(int(attributes.get("table:number-rows-repeated", 1)))
            if attributes.get("table:visibility", "visible") != "visible":
                self._appearance.hidden_rows.append(range(self._row, self._next_row))
        elif tag == "table:table-column":
            first = self._column
            self._column += abs(int(attributes.get("table:number-columns-repeated", 1)))
            if attributes.get("table:visibility", "visible") != "visible":
                self._appearance.hidden_columns.append(range(first, self._column))
        elif tag == "table:table":
            self._appearance = self._appearances.setdefault(
                attributes.get("table:name", ""), Appearance()
            )
            self._cells_before += self._height * self._width  # All sheets are loaded at once.
            self._next_row = self._column = self._height = self._width = 0

    def _cell(self, attributes: dict[str, str]) -> None:
        """Advance past a cell, check the sheet's size, and note the cell if it is merged."""
        column = self._column
        self._column += abs(int(attributes.get("table:number-columns-repeated", 1)))
        is_filled = "office:value-type" in attributes or any(
            key.startswith(("office:", "table:formula")) for key in attributes
        )
        if is_filled and (self._height != self._next_row or self._column > self._width):
            self._height, self._width = self._next_row, max(self._width, self._column)
            check_extent(self._name, self._height, self._width, self._cells_before)
        if (
            "table:number-rows-spanned" in attributes
            or "table:number-columns-spanned" in attributes
        ):
            down, across = (
                int(attributes.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns")
            )
            last = self._row + down - 1, column + across - 1
            self._appearance.merges.append(((self._row, column), last))
