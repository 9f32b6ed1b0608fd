"""Applies an XLSX number format, as far as it bears on what a cell means."""

import datetime
import re
from typing import NamedTuple

from gmn_toolkit.readers.tables.workbooks import cell_text
from gmn_toolkit.readers.tables.workbooks.cell_text import Words

BUILT_IN = {
    **dict.fromkeys((1, 3, 5, 6, 37, 38), "0"),
    **dict.fromkeys((2, 4, 7, 8, 39, 40), "0.00"),
    **dict.fromkeys((41, 42), '0;-0;"-"'),
    **dict.fromkeys((43, 44), '0.00;-0.00;"-"'),
    **dict.fromkeys((14, 15, *range(27, 32), 36, 50, 51, 54, 57, 58), "yyyy-mm-dd"),
    **dict.fromkeys((*range(18, 22), *range(32, 36), 45, 46, 47), "h:mm"),
    9: "0%",
    10: "0.00%",
    16: "d-mmm",
    17: "mmm-yy",
    22: "yyyy-mm-dd h:mm",
}
_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<currency>[^\]-]*)[^\]]*\]|(?P<space>_.)|\*.'
    r"|(?P<code>general|am/pm|a/p|e[+-]|\[[hms]+\]|y+|m+|d+|h+|s+|[0#?.,%@;/])"
    r"|(?P<condition>\[[<>=][^\]]*\])|\[[^\]]*\]|(?P<other>.)",
    re.IGNORECASE | re.DOTALL,
)
_OTHER_CALENDAR = re.compile(
    r"\[~(?!gregorian)|\[\$-[0-9A-F]{0,2}(?!0[012])[0-9A-F]{6}\]|^B2", re.I
)
_DIGITS = ("0", "#", "?")
_LAST_SERIAL = 2_958_465
_SECONDS_A_DAY = 86_400


class Epoch(NamedTuple):
    """How a workbook counts days: from 1900 or 1904, and as Excel or LibreOffice does."""

    from_1904: bool
    by_libreoffice: bool


class _Section(NamedTuple):
    """One part of a format between semicolons: for positive, negative, zero or text."""

    codes: list[str]
    words: Words
    inner: str
    """The text that stands among the codes, like the hyphen of 000-00."""
    layout: list[tuple[bool, str]]


class NumberFormat:
    """A parsed XLSX number format, such as ``0.00`` or ``yyyy-mm-dd``."""

    def __init__(self, code: str, epoch: Epoch) -> None:
        self._epoch = epoch
        self._has_condition = False
        self._is_foreign = _OTHER_CALENDAR.search(code) is not None
        layouts: list[list[tuple[bool, str]]] = [[]]
        for token in _TOKEN.finditer(code):
            kind = token.lastgroup
            if token["code"] == ";":
                layouts.append([])
            elif kind == "condition":
                self._has_condition = True
            elif kind == "code":
                layouts[-1].append((True, token[0].lower()))
            elif kind:
                layouts[-1].append((False, " " if kind == "space" else token[kind]))
        sections = list(map(_section, layouts))
        self._for_text = sections.pop() if sections[3:] or "@" in sections[-1].codes else None
        self._sections = sections

    def instead_of_text(self) -> str | None:
        """Return ``Unreadable`` if the format hides or adds to a text cell, or else None."""
        if self._for_text is None:
            return None
        if "@" not in self._for_text.codes:
            return cell_text.HIDDEN
        return cell_text.UNCLEAR if "".join(self._for_text.words).strip() else None

    def apply(self, value: float, *, is_formula: bool, is_iso: bool = False) -> str:
        """Return what a number means in this format: figures, an ISO date, or ``Unreadable``.

        ``is_iso`` is for a date that was stored as text: it has no epoch.
        """
        if not self._sections or not abs(value) < 1e15:
            return cell_text.plain_number(value)
        if self._has_condition and len({_meaning(each) for each in self._sections}) > 1:
            return cell_text.UNCLEAR
        position = 0 if value > 0 or self._has_condition else 1 if value < 0 else 2
        section = self._sections[position if position < len(self._sections) else 0]
        if any(code[0] in "ymdhs[" for code in section.codes):
            return self._date(value, section, is_iso)
        if "general" in section.codes or {"e+", "e-", "/"} & {*section.codes}:
            figures = cell_text.plain_number(abs(value))
            return cell_text.number(value, figures, section.words, is_formula=is_formula)
        if any(code in _DIGITS for code in section.codes):
            return _number(value, section, is_formula)
        words = "".join(text for _, text in section.layout).strip(" -–")
        return words or (cell_text.HIDDEN if value else "")

    def _date(self, serial: float, section: _Section, is_iso: bool) -> str:
        """Return a serial day number as an ISO date, as precise as shown, or ``Unreadable``."""
        letters = "".join(code[0] for code in section.codes if code[0] in "ymdhs[")
        has_time = bool(re.search(r"[hs\[]", letters))
        letters = re.sub(r"[h\[]m?s?|m?s", "", letters)  # There, m is the minute.
        if not letters:
            return cell_text.TIME
        if "y" not in letters:
            return cell_text.NO_YEAR
        days, seconds = divmod(round(serial * _SECONDS_A_DAY), _SECONDS_A_DAY)
        day = cell_text.DAY_ZERO + datetime.timedelta(days) if is_iso else self._day(days)
        if day is None:
            return cell_text.TIME
        if self._is_foreign:
            return cell_text.UNCLEAR
        if doubt := cell_text.mistaken_year(day, days):
            return doubt
        has_day = any(code in ("d", "dd") for code in section.codes)
        parts = 1 if "m" not in letters else 3 if has_day else 2
        time = f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}" if has_time else ""
        figures = day.timetuple()[:3] if is_iso else cell_text.as_libreoffice_shows(day)
        return cell_text.date(figures, parts, time, section.words)

    def _day(self, days: int) -> datetime.date | None:
        """Return the date for a serial day number, or None if the program cannot show one.

        Excel has no day before 1900, and believes in a 29 February 1900.
        """
        if self._epoch.from_1904:
            if days < 0 and not self._epoch.by_libreoffice:
                return None
            days += 1462
        elif not self._epoch.by_libreoffice:
            if days <= 0 or days == 60:
                return None
            days += days < 60
        if not days or not -cell_text.DAY_ZERO.toordinal() < days <= _LAST_SERIAL:
            return None
        return cell_text.DAY_ZERO + datetime.timedelta(days)


def _section(layout: list[tuple[bool, str]]) -> _Section:
    """Build a section from a format's tokens, each paired with whether it is a code or text."""
    places = [n for n, (is_code, text) in enumerate(layout) if is_code and text != "%"]
    first, last = (places[0], places[-1] + 1) if places else (len(layout), len(layout))
    before, after = ("".join(text for _, text in part) for part in (layout[:first], layout[last:]))
    inner = "".join(text for is_code, text in layout[first:last] if not is_code)
    codes = [text for is_code, text in layout if is_code]
    return _Section(codes, Words(before, after), inner.strip(), layout[first:last])


def _meaning(section: _Section) -> tuple[object, ...]:
    """Return a key that is equal for sections that differ only in signs, colour or grouping."""
    return tuple(filter(str.isalnum, "".join(section.words))), "".join(section.codes).strip("#,")


def _number(value: float, section: _Section, is_formula: bool) -> str:
    """Return a number as a section with digit codes shows it, or ``Unreadable``."""
    codes = "".join(section.codes)
    if codes.rstrip("%").endswith(","):  # In thousands.
        return cell_text.UNCLEAR
    value *= 100 ** codes.count("%")
    if not abs(value) < 1e15:
        return cell_text.plain_number(value)
    whole, _, fraction = re.sub("[,%]", "", codes).partition(".")
    figures, _, decimals = f"{cell_text.rounded(value, len(fraction)):f}".partition(".")
    decimals = decimals.rstrip("0").ljust(fraction.count("0"), "0")
    figures = figures.zfill(whole.count("0")) + (f".{decimals}" if decimals else "")
    text = cell_text.number(value, figures, section.words, is_formula=is_formula)
    if section.inner and not fraction and figures in text and value > 0:
        return text.replace(figures, _interleaved(figures, section.layout))
    return text


def _interleaved(figures: str, layout: list[tuple[bool, str]]) -> str:
    """Return the figures with the format's text among them, as in ``001-23`` for ``000-00``.

    The places are filled from the right, and the first takes all that is left.
    """
    rest, text = list(figures), ""
    for is_code, piece in reversed(layout):
        if not is_code:
            text = piece + text
        elif piece in _DIGITS and rest:
            text = rest.pop() + text
    return "".join(rest) + text
