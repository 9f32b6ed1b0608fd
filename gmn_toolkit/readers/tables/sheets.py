"""A table as rows of text, whatever kind of file it came from."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple


class Number(str):
    """A cell that a workbook holds as a number, so that its point is a decimal point."""

    __slots__ = ()


class Unreadable(str):
    """Stands in for a cell whose value is lost or in doubt. The text says why."""

    __slots__ = ()


class Row(NamedTuple):
    """One row of a sheet, with its number and, in a text file, its line."""

    number: int
    """As a spreadsheet program shows it."""
    line: int | None
    cells: list[str]


@dataclass(frozen=True)
class Sheet:
    """One sheet of a workbook, or a whole CSV or TSV file."""

    name: str | None
    """None for a text file."""
    rows: Iterator[Row]
    """Only rows that hold something, with no spaces around their cells."""
    hidden: bool = False


Merge = tuple[tuple[int, int], tuple[int, int]]
"""The row and column of a merged cell's first and last corner, from 0."""


@dataclass
class Appearance:
    """What a workbook says of a sheet besides its cells. Rows and columns count from 0."""

    merges: list[Merge] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)


_PADDING = "".join(filter(str.isspace, map(chr, range(0x3001)))) + "\0\u200b\u2060\ufeff"


def trimmed(text: str) -> str:
    """Return the text without the spaces around it, the invisible ones included."""
    return text.strip(_PADDING)


def tidied(text: str) -> str:
    """Return the text with one plain space between words, and with accents composed (NFC)."""
    if text.isascii() and "  " not in text and "\t" not in text:
        return text
    return unicodedata.normalize("NFC", re.sub(r"[^\S\n]+", " ", text))


@cache
def column_letter(index: int) -> str:
    """Return a column's letters as a spreadsheet shows them: ``A`` for 0, ``AA`` for 26."""
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)
