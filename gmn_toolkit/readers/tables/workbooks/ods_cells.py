"""An ODS cell has both a value and the text that it shows. Each helps to read the other."""

import datetime
import re
from decimal import Decimal
from functools import lru_cache

from gmn_toolkit.readers.tables.workbooks import cell_text
from gmn_toolkit.readers.tables.workbooks.cell_text import Day, Words

_FIGURES = re.compile(r"(.*?)([.,]?[0-9](?:[0-9.,'’\s]*[0-9])?)(\D*)", re.DOTALL)
_EXPONENT_OR_FRACTION = re.compile(r"[0-9]E[+-]?[0-9]|[0-9] */ *[0-9]", re.IGNORECASE)
_TIME = re.compile(r"[ T]?[0-9]{1,2}(?::[0-9]{2}){1,2}(?:[.,][0-9]+)?(?: ?[AP]M)?Z?")
_QUALIFIED = re.compile(r"((?:[a-z]+\.? |[~<>] ?)*)(.*?)( ?(?:[?~]|\(\?\)| circa| ca\.?))?", re.I)
_WORD = re.compile(r"[^\W\d]{3}")


@lru_cache(maxsize=1 << 16)
def shown_number(held: str, text: str, is_formula: bool) -> str:
    """Return the number that a cell shows, in plain figures, or ``Unreadable``.

    ``held`` is the stored value, and ``text`` is what is shown, in any country's spelling.
    """
    value = float(held)
    if not abs(value) < 1e13 or text.startswith("#"):
        return cell_text.plain_number(value)
    if not (parts := _FIGURES.fullmatch(text)):
        return text.strip(" -–€$£¥\xa0") or (cell_text.HIDDEN if value else "")
    if _EXPONENT_OR_FRACTION.search(text) and re.sub(r"\D", "", text).lstrip("0") != held:
        return cell_text.plain_number(value)
    before, figures, after = parts.groups()
    if re.search("[0-9]", before):  # As in 001-23.
        return text
    if figures[0] in ".," and before[-1:].isalpha():  # As in c.1450.
        before, figures = before + figures[0], figures[1:]
    value *= 100 if "%" in text else 1
    whole, decimals = re.sub(r"\D", "", figures), re.split(r"\D", figures)[-1]
    # The last sign may mark decimals or thousands, depending on the country. The value tells.
    with_point = f"{whole[: -len(decimals)] or 0}.{decimals}"
    for reading, places in ((whole, 0), (with_point, len(decimals))):
        if Decimal(reading) == cell_text.rounded(value, places):
            return cell_text.number(value, reading, Words(before, after), is_formula=is_formula)
    return cell_text.UNCLEAR


@lru_cache(maxsize=1 << 16)
def shown_date(held: str, text: str) -> str:
    """Return the date that a cell shows as ISO text, as precise as shown, or ``Unreadable``.

    ``held`` is the stored ISO date, and ``text`` is what is shown.
    """
    try:
        moment = datetime.datetime.fromisoformat(held)
    except ValueError:  # Before the year 1.
        return cell_text.UNCLEAR
    if moment.date() == cell_text.DAY_ZERO:
        return cell_text.TIME
    if not text.strip():
        return cell_text.HIDDEN
    time = f"{moment:%H:%M:%S}" if _TIME.search(text) else ""
    text = _TIME.sub("", text)
    numbers = list(map(int, re.findall("[0-9]+", text)))
    words, core = _qualifiers(text)
    has_month_name = _WORD.search(core) is not None
    for day in (cell_text.as_libreoffice_shows(moment.date()), moment.timetuple()[:3]):
        if parts := _parts_shown(day, numbers, has_month_name):
            return cell_text.mistaken_year(moment.date()) or cell_text.date(day, parts, time, words)
    has_year = any(number in (moment.year, moment.year % 100) for number in numbers)
    return cell_text.UNCLEAR if has_year or len(numbers) > 2 else cell_text.NO_YEAR


def _qualifiers(text: str) -> tuple[Words, str]:
    """Return the words such as "circa" around a date, and the date without them."""
    before, core, after = _QUALIFIED.fullmatch(" ".join(text.split())).groups("")  # type: ignore[union-attr]
    if not cell_text.qualifies(Words(before)):  # A month, or a weekday.
        before, core = "", before + core
    return Words(before, after), core


def _parts_shown(day: Day, numbers: list[int], has_month_name: bool) -> int | None:
    """Return 3 if the numbers show this day, 2 if its month, 1 if its year; or else None."""
    year, month, date = day
    for written in (year, year % 100):
        if written not in numbers:
            continue
        rest = sorted(numbers)
        rest.remove(written)
        if rest == sorted([month, date]) or (has_month_name and rest == [date]):
            return 3
        if rest == [month] or (has_month_name and not rest):
            # "25 March" of the year 1925 is no month of that year.
            return None if written == date != year else 2
        if not rest:
            return 1
    return None
