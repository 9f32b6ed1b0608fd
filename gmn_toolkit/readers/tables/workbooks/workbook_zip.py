"""Looks into a workbook's zip archive before calamine loads it.

Calamine sets aside memory for every cell of a sheet's rectangle, and ends the process if there is
too little. It knows nothing of what a cell shows, and reads errors as empty cells.
"""

import io
import zipfile
from typing import NamedTuple
from xml.parsers import expat

from gmn_toolkit.readers.tables.sheets import Appearance
from gmn_toolkit.readers.tables.workbooks.ods_repairs import CONTENT, OdsParts
from gmn_toolkit.readers.tables.workbooks.xlsx_repairs import WORKBOOK, XlsxParts
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.size_limits import check_unpacked_size
from gmn_toolkit.system.zip_files import DAMAGE


class Archive(NamedTuple):
    """A workbook that is ready for calamine, with what calamine cannot tell about its sheets."""

    content: bytes
    """The workbook, with the cells that calamine would misread turned into text."""
    appearances: dict[str, Appearance]
    """By the name of the sheet."""


def checked_archive(content: bytes, name: str) -> Archive:
    """Return the workbook with its cells repaired for calamine.

    Raise GmnError if it is no workbook, is damaged or too large, or has a password.
    """
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as packed:
            members, paths = packed.infolist(), packed.namelist()
            check_unpacked_size(name, len(content), sum(each.file_size for each in members))
            if CONTENT not in paths and WORKBOOK not in paths:
                raise GmnError(f"{name} is not an XLSX or ODS workbook. Save it as one of those.")
            if "META-INF/manifest.xml" in paths and _is_encrypted(packed):
                raise GmnError(f"{name} has a password. Save a copy without one.")
            parts = OdsParts(name) if CONTENT in paths else XlsxParts(packed, name)
            changed = {}
            for member in members:
                part = packed.read(member)
                if (mended := parts.mended(member.filename, part)) != part:
                    changed[member.filename] = mended
            return Archive(_repacked(packed, changed) if changed else content, parts.appearances)
    except (*DAMAGE, expat.ExpatError, SyntaxError) as error:
        raise damaged(name) from error


def damaged(name: str) -> GmnError:
    """Return the error for a workbook that cannot be opened."""
    return GmnError(
        f"{name} is damaged, or is not a workbook. Open it in a spreadsheet program, and save it "
        "again as XLSX or ODS."
    )


def _is_encrypted(packed: zipfile.ZipFile) -> bool:
    """Return whether an ODS archive has a password."""
    return b":encryption-data" in packed.read("META-INF/manifest.xml")


def _repacked(packed: zipfile.ZipFile, changed: dict[str, bytes]) -> bytes:
    """Return a copy of the zip archive in which the changed files replace their originals."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as repacked:
        for path in dict.fromkeys(packed.namelist()):
            repacked.writestr(path, changed.get(path) or packed.read(path))
    return buffer.getvalue()
