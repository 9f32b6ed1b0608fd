"""A date as the interval of days that it covers. Dates are never converted between calendars."""

import calendar
import re
from functools import lru_cache
from typing import NamedTuple

from gmn_toolkit.rdf.namespaces import XSD
from gmn_toolkit.rdf.terms import Term, datatype_of, is_literal, literal, text_of

_POINT = re.compile(
    r"(-?[0-9]{4})(?:-([0-9]{2})(?:-([0-9]{2})(T[0-9]{2}(?::[0-9]{2}){0,2}(?:\.[0-9]+)?)?)?)?"
    r"(?:Z|[+-][0-9]{2}:[0-9]{2})?"
)
_SHORT_YEAR = re.compile(r"[1-9][0-9]{0,2}")
_DAYS_IN_MONTH = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
_DATE_TYPES = (XSD.date, XSD.gYearMonth, XSD.gYear)


class Day(NamedTuple):
    year: int
    month: int
    day: int

    def __str__(self) -> str:
        return f"{'-' if self.year < 0 else ''}{abs(self.year):04}-{self.month:02}-{self.day:02}"


class Span(NamedTuple):
    first: Day
    last: Day
    precision: str
    """``day``, ``month``, ``year``, ``interval``, ``time``, or ``julian`` for 29 February 1500."""


_DATATYPES = {"day": XSD.date, "month": XSD.gYearMonth, "year": XSD.gYear}


@lru_cache(maxsize=1 << 17)
def span_of(value: Term) -> Span | None:
    """The days that a literal covers, or None if it is unreadable or impossible."""
    if not is_literal(value):
        return None
    text = text_of(value)
    if datatype_of(value) == XSD.integer and _SHORT_YEAR.fullmatch(text):
        text = text.zfill(4)
    start, slash, end = text.partition("/")
    if not slash:
        return _point(text)
    opening, closing = _point(start), _point(end)
    if opening and closing and opening.first <= closing.last:
        return Span(opening.first, closing.last, "interval")
    return None


def well_typed(value: Term) -> Term:
    """The same text under the date datatype that fits it, or as plain text if none does."""
    span = span_of(value)
    return literal(text_of(value), _DATATYPES.get(span.precision) if span else None)


@lru_cache(maxsize=1 << 17)
def as_entered(value: Term) -> Term:
    """The literal itself, unless it claims a date datatype that its text does not have."""
    return well_typed(value) if datatype_of(value) in _DATE_TYPES else value


def _point(text: str) -> Span | None:
    match = _POINT.fullmatch(text)
    if not match or not int(match[1]):
        return None
    year = int(match[1])
    if not match[2]:
        return Span(Day(year, 1, 1), Day(year, 12, 31), "year")
    month = int(match[2])
    if not 1 <= month <= 12:
        return None
    length = _DAYS_IN_MONTH[month - 1] + (month == 2 and calendar.isleap(year))
    if not match[3]:
        return Span(Day(year, month, 1), Day(year, month, length), "month")
    day = Day(year, month, int(match[3]))
    if 1 <= day.day <= length:
        return Span(day, day, "time" if match[4] else "day")
    if (month, day.day, year % 100) == (2, 29, 0):
        return Span(Day(year, 2, 28), Day(year, 3, 1), "julian")
    return None
