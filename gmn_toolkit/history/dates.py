"""A date in its canonical spelling, EDTF, and the days that it covers.

Dates are never converted between calendars. There is no year 0: -0044 is 44 BCE.
"""

import calendar
import re
from functools import lru_cache
from typing import NamedTuple

OPEN = ".."
ABOUT = "~"

_POINT = re.compile(
    r"(-?[0-9]{4})(?:-([0-9]{2})(?:-([0-9]{2})(T[0-9]{2}(?::[0-9]{2}){0,2}(?:\.[0-9]+)?)?)?)?"
    r"(?:Z|[+-][0-9]{2}:[0-9]{2})?"
)
_PERIOD = re.compile(r"[0-9]{2}[0-9X]X")
_DATE_IN_FIGURES = re.compile(r"(-?)([0-9]{4})(?:-([0-9]{2})(?:-([0-9]{2}))?)?(?![0-9T-])")
_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July", "August", "September"),
    *("October", "November", "December"),
)
_DAYS_IN_MONTH = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
_LAST_YEAR = 9999


class Day(NamedTuple):
    """A calendar day. Days compare in the order of time, and years BCE are negative."""

    year: int
    month: int
    day: int

    def __str__(self) -> str:
        return f"{'-' if self.year < 0 else ''}{abs(self.year):04}-{self.month:02}-{self.day:02}"

    def shifted(self, years: int) -> "Day":
        """Return the same day so many years later, or earlier if ``years`` is negative.

        A leap day that the new year lacks becomes 1 March going forward, and 28 February going
        back.
        """
        year = self.year + (self.year < 0) + years
        year = max(-_LAST_YEAR, min(_LAST_YEAR, year - (year <= 0)))
        if self.day <= _days_in_month(year, self.month):
            return Day(year, self.month, self.day)
        return Day(year, 2, 28) if years < 0 else Day(year, 3, 1)


class Span(NamedTuple):
    """The first and last day that a date covers, with its precision."""

    first: Day | None
    """None where the date is open towards the past."""
    last: Day | None
    precision: str
    """``day``, ``month``, ``year``, ``decade``, ``century``, ``interval``, ``open``, ``time``, or
    ``julian`` for 29 February 1500."""
    first_is_approximate: bool = False
    last_is_approximate: bool = False

    @property
    def approximate(self) -> bool:
        """Return whether either end is approximate."""
        return self.first_is_approximate or self.last_is_approximate

    def widened(self, years: int) -> "Span":
        """Return the span with each approximate end moved outwards by so many years."""
        first, last = self.first, self.last
        return self._replace(
            first=first.shifted(-years) if first and self.first_is_approximate else first,
            last=last.shifted(years) if last and self.last_is_approximate else last,
        )


@lru_cache(maxsize=1 << 17)
def parse_span(text: str) -> Span | None:
    """Return the days that a canonical date covers, or None if it is not one or is impossible.

    Canonical dates look like ``1450-03``, ``1450~``, ``145X``, ``1450/1455`` and ``../1450``.
    """
    start, slash, end = text.partition("/")
    if not slash:
        return _parse_maybe_approximate(text)
    opening, closing = _parse_maybe_approximate(start), _parse_maybe_approximate(end)
    if start == OPEN and closing:
        return Span(None, closing.last, "open", False, closing.approximate)
    if end == OPEN and opening:
        return Span(opening.first, None, "open", opening.approximate)
    if opening and closing and opening.first and closing.last and opening.first <= closing.last:
        return Span(
            opening.first, closing.last, "interval", opening.approximate, closing.approximate
        )
    return None


def in_words(text: str) -> str:
    """Return a canonical date in words for readers: ``about 1450`` for ``1450~``."""
    start, slash, end = text.partition("/")
    if start == OPEN:
        return f"{in_words(end)} or earlier"
    if end == OPEN:
        return f"{in_words(start)} or later"
    if slash:
        return f"{in_words(start)}/{in_words(end)}"
    if text.endswith(ABOUT):
        return f"about {in_words(text[:-1])}"
    return f"{text.replace('X', '0')}–{text.replace('X', '9')}" if "X" in text else text


def in_prose(text: str) -> str:
    """Return a canonical date for a sentence: ``18 September 1441``, ``about 1410 or later``."""
    start, slash, end = text.partition("/")
    if slash and OPEN not in (start, end):
        return f"between {in_prose(start)} and {in_prose(end)}"
    return _DATE_IN_FIGURES.sub(_with_month_name, in_words(text))


def _with_month_name(date: re.Match[str]) -> str:
    """Return a matched ISO day, month or year in words."""
    sign, year, month, day = date.groups()
    parts = (day and str(int(day)), month and _MONTHS[int(month) - 1], str(int(year)))
    return " ".join(filter(None, parts)) + (" BCE" if sign else "")


def _parse_maybe_approximate(text: str) -> Span | None:
    """Return the span of a single date that may end in ``~``, or None if it is invalid."""
    if not text.endswith(ABOUT):
        return _parse_single_date(text)
    span = _parse_single_date(text[:-1])
    return span and span._replace(first_is_approximate=True, last_is_approximate=True)


def _parse_single_date(text: str) -> Span | None:
    """Return the span of one ISO day, month or year, or a decade or century; None if invalid."""
    match = _POINT.fullmatch(text)
    if not match:
        return _parse_decade_or_century(text) if _PERIOD.fullmatch(text) else None
    if not (year := int(match[1])):
        return None
    if not match[2]:
        return Span(Day(year, 1, 1), Day(year, 12, 31), "year")
    month = int(match[2])
    if not 1 <= month <= 12:
        return None
    if not match[3]:
        return Span(Day(year, month, 1), Day(year, month, _days_in_month(year, month)), "month")
    day = Day(year, month, int(match[3]))
    if 1 <= day.day <= _days_in_month(year, month):
        return Span(day, day, "time" if match[4] else "day")
    if (month, day.day, year % 100) == (2, 29, 0):
        return Span(Day(year, 2, 28), Day(year, 3, 1), "julian")
    return None


def _parse_decade_or_century(text: str) -> Span | None:
    """Return the span of ``145X`` or ``14XX``, or None if it would begin in the year 0."""
    first, last = (int(text.replace("X", digit)) for digit in "09")
    precision = "century" if text.endswith("XX") else "decade"
    return Span(Day(first, 1, 1), Day(last, 12, 31), precision) if first else None


def _days_in_month(year: int, month: int) -> int:
    return _DAYS_IN_MONTH[month - 1] + (month == 2 and calendar.isleap(year))
