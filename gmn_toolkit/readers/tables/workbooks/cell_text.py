"""What a workbook's cell shows, spelt in a way that is the same in every country."""

import datetime
import re
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from typing import NamedTuple

from gmn_toolkit.history.dates import ABOUT, OPEN
from gmn_toolkit.history.spelled_dates import date_readings
from gmn_toolkit.readers.tables.sheets import Number, Unreadable

DAY_ZERO = datetime.date(1899, 12, 30)
TIME = Unreadable("It holds a time, or a date before 1900, which Excel cannot store as a date.")
HIDDEN = Unreadable("Its format hides what it holds.")
NO_YEAR = Unreadable("It is formatted as a date, and shows no year.")
UNCLEAR = Unreadable("What it shows cannot be told from its format.")

_EXACT_DIGITS = 15
_COMPUTED_DIGITS = 12
_LIKELY_YEARS = range(500, 2000)
_FIRST_GREGORIAN_DAY = datetime.date(1582, 10, 15)
_DECORATION = re.compile(r"[\s€$£¥()+−-]*")
# Characters that Unicode keeps for a program's own use: they carry a cell's kind through calamine.
_TAGS: dict[type[str], str] = {Number: "\ufdd0", Unreadable: "\ufdd1"}
_KINDS = {tag: kind for kind, tag in _TAGS.items()}

Day = tuple[int, int, int]


class Words(NamedTuple):
    """What a format puts around the figures."""

    before: str = ""
    after: str = ""


def packed(cell: str) -> str:
    """Return the cell's text, with a tag in front if it is a ``Number`` or ``Unreadable``."""
    return _TAGS.get(type(cell), "") + cell


def unpacked(text: str) -> str | None:
    """Return the ``Number`` or ``Unreadable`` that ``packed`` tagged; None for ordinary text."""
    return _KINDS[text[0]](text[1:]) if text[0] in _KINDS else None


def exact(value: float) -> Decimal:
    """Return the value to the 15 significant digits that a spreadsheet keeps."""
    return Decimal(f"{value:.{_EXACT_DIGITS}g}")


def plain_number(value: float) -> str:
    """Return an unformatted number as text, or ``Unreadable`` if it has lost digits."""
    if not abs(value) < 10**_EXACT_DIGITS:
        return Unreadable("It holds a number so long that its last digits were rounded away.")
    return Number(f"{exact(value):f}")


def rounded(value: float, decimals: int) -> Decimal:
    """Return the absolute value, rounded half up as a spreadsheet does."""
    return exact(abs(value)).quantize(Decimal(1).scaleb(-min(decimals, 12)), ROUND_HALF_UP)


def number(value: float, figures: str, words: Words, *, is_formula: bool) -> str:
    """Return a formatted number as text, or ``Unreadable`` if its format hides typed digits.

    ``figures`` have the zeros and decimals that are shown, and no sign or grouping.
    """
    held = exact(abs(value))
    was_typed = not is_formula and len(held.as_tuple().digits) < _COMPUTED_DIGITS
    if Decimal(figures) != held and was_typed:
        return Unreadable(f"It shows {figures}, but holds {held:f}.")
    signed = f"-{figures}" if value < 0 else figures
    before, after = ("" if _DECORATION.fullmatch(each) else each for each in words)
    return f"{before}{signed}{after}".strip() if before or after else Number(signed)


def mistaken_year(date: datetime.date, serial: int | None = None) -> Unreadable | None:
    """Return ``Unreadable`` if the date is probably a year typed into a date cell; else None.

    A spreadsheet takes 1450 for the 1450th day of its calendar, which is in 1903.
    """
    typed = (date - DAY_ZERO).days if serial is None else serial
    if typed not in _LIKELY_YEARS:
        return None
    return Unreadable(
        f"It holds the date {date}, which is what the year {typed} turns into in a cell that is "
        "formatted as a date."
    )


def as_libreoffice_shows(date: datetime.date) -> Day:
    """Return the year, month and day that LibreOffice shows for a stored date.

    It counts days in the Gregorian calendar, but shows those before its start as Julian.
    """
    if date >= _FIRST_GREGORIAN_DAY:
        return date.year, date.month, date.day
    # Counted from a 1 March, so that the leap day is a year's last.
    years, rest = divmod(4 * (date.toordinal() + 307) + 3, 1461)
    months, days = divmod(5 * (rest // 4) + 2, 153)
    return years + (months > 9), (months + 2) % 12 + 1, days // 5 + 1


def date(day: Day, parts: int, time: str, words: Words) -> str:
    """Return a date as ISO text, with the format's words if they make it uncertain.

    ``parts`` is 1 for a year, 2 with its month, 3 with its day.
    """
    text = "-".join([f"{day[0]:04}", f"{day[1]:02}", f"{day[2]:02}"][:parts])
    if parts == len(day) and time.strip("0:"):
        text += f"T{time}"
    return f"{words.before}{text}{words.after}".strip() if qualifies(words) else text


@cache
def qualifies(words: Words) -> bool:
    """Return whether the words make a date uncertain, as "c. " does and a weekday does not."""
    readings = date_readings(f"{words.before}1450{words.after}".strip(), None)
    return any(ABOUT in reading or OPEN in reading for reading in readings)
