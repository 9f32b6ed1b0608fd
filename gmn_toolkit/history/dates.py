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
_DAYS_IN_MONTH = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
_LAST_YEAR = 9999


class Day(NamedTuple):
    year: int
    month: int
    day: int

    def __str__(self) -> str:
        return f"{'-' if self.year < 0 else ''}{abs(self.year):04}-{self.month:02}-{self.day:02}"

    def shifted(self, years: int) -> "Day":
        """The same day so many years later; a leap day gives way outwards."""
        year = self.year + (self.year < 0) + years
        year = max(-_LAST_YEAR, min(_LAST_YEAR, year - (year <= 0)))
        if self.day <= _length(year, self.month):
            return Day(year, self.month, self.day)
        return Day(year, 2, 28) if years < 0 else Day(year, 3, 1)


class Span(NamedTuple):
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
        return self.first_is_approximate or self.last_is_approximate

    def widened(self, years: int) -> "Span":
        """With its approximate ends moved outwards."""
        first, last = self.first, self.last
        return self._replace(
            first=first.shifted(-years) if first and self.first_is_approximate else first,
            last=last.shifted(years) if last and self.last_is_approximate else last,
        )


@lru_cache(maxsize=1 << 17)
def parse_span(text: str) -> Span | None:
    """None if the text is not canonical, or is an impossible date."""
    start, slash, end = text.partition("/")
    if not slash:
        return _qualified(text)
    opening, closing = _qualified(start), _qualified(end)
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
    """A canonical date without the signs that only EDTF's readers know."""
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


def _qualified(text: str) -> Span | None:
    if not text.endswith(ABOUT):
        return _point(text)
    span = _point(text[:-1])
    return span and span._replace(first_is_approximate=True, last_is_approximate=True)


def _point(text: str) -> Span | None:
    match = _POINT.fullmatch(text)
    if not match:
        return _period(text) if _PERIOD.fullmatch(text) else None
    if not (year := int(match[1])):
        return None
    if not match[2]:
        return Span(Day(year, 1, 1), Day(year, 12, 31), "year")
    month = int(match[2])
    if not 1 <= month <= 12:
        return None
    if not match[3]:
        return Span(Day(year, month, 1), Day(year, month, _length(year, month)), "month")
    day = Day(year, month, int(match[3]))
    if 1 <= day.day <= _length(year, month):
        return Span(day, day, "time" if match[4] else "day")
    if (month, day.day, year % 100) == (2, 29, 0):
        return Span(Day(year, 2, 28), Day(year, 3, 1), "julian")
    return None


def _period(text: str) -> Span | None:
    first, last = (int(text.replace("X", digit)) for digit in "09")
    precision = "century" if text.endswith("XX") else "decade"
    return Span(Day(first, 1, 1), Day(last, 12, 31), precision) if first else None


def _length(year: int, month: int) -> int:
    return _DAYS_IN_MONTH[month - 1] + (month == 2 and calendar.isleap(year))
