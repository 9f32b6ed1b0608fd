"""Turns the first and last day of a date into numbers, in Python and in SPARQL.

SPARQL cannot compare a year with a day, but it can compare these numbers.
A number is the year times 1200, plus month and day as four digits: it rises with the date, and a
fraction of a year is so many months. A month ends on its 31st, and 1 BCE is the year 0.
"""

from functools import lru_cache
from typing import Literal, TypeAlias

from gmn_toolkit.history.dates import OPEN, parse_span
from gmn_toolkit.model.dates import span_of
from gmn_toolkit.rdf.terms import Term, is_literal, text_of

YEAR = 1200
ENDLESS = 10**12

Side: TypeAlias = Literal["later", "earlier"]
"""Of the later date the first day counts, and of the earlier date the last."""


Ends: TypeAlias = tuple[int, int, bool, bool]
"""The first and the last day, and whether each is approximate."""


def ends_of(date: Term, circa: int) -> Ends | None:
    """Return the day numbers of a date's first and last day, or None if it is no date.

    Two flags follow, which say whether each end is approximate. Such an end is moved outwards by
    ``circa`` years.
    """
    span = span_of(date)
    if span and span.precision == "day" and span.first and not span.first_is_approximate:
        year, month, day = span.first
        number = (year + (year < 0)) * YEAR + month * 100 + day
        return number, number, False, False
    return _ends_by_points(date, circa)


@lru_cache(maxsize=1 << 16)
def _ends_by_points(date: Term, circa: int) -> Ends | None:
    """Return ``ends_of`` a date by reading each end of its text alone, as the SPARQL does.

    An interval may therefore come out reversed.
    """
    points = text_of(date).split("/") if is_literal(date) else []
    if not 1 <= len(points) <= 2 or set(points) == {OPEN}:
        return None
    first, last = _end(points[0], -1, circa), _end(points[-1], 1, circa)
    return (first[0], last[0], first[1], last[1]) if first and last else None


def _end(point: str, outwards: int, circa: int) -> tuple[int, bool] | None:
    """Return a date's first (``outwards`` -1) or last (1) day number, and if it is approximate."""
    if point == OPEN:
        return outwards * ENDLESS, False
    span = parse_span(point)
    day = span and (span.first if outwards < 0 else span.last)
    if not span or not day:
        return None
    rest = day.month * 100 + (31 if outwards > 0 and span.precision == "month" else day.day)
    year = day.year + (day.year < 0) + outwards * circa * span.approximate
    return year * YEAR + (229 if span.precision == "julian" else rest), span.approximate


def year_of(day: float) -> str:
    """Return the year of a day number, as text for a message: "1450" or "44 BCE"."""
    year = int((day - 101) // YEAR)
    return str(year) if year > 0 else f"{1 - year} BCE"


def sparql_for_end(side: Side, circa: int) -> list[str]:
    """Return SPARQL that computes the day number of one side's date from its text.

    For "later" it reads ``?laterText``, and binds ``?laterDay`` and ``?laterAbout``, which is 1 for
    an approximate date and otherwise 0.
    """
    other_end, digit, sign, filled = {
        "later": ("/.*", "0", "-", 'CONCAT({}, "0101")'),
        "earlier": (".*/", "9", "+", 'REPLACE(CONCAT({}, "31"), "^31$", "1231")'),
    }[side]
    point = f"?{side}Point"
    rest = filled.format(f'REPLACE({point}, "^-?....|[+-]..:..|[TZ~].*|-", "")')
    year = f'REPLACE(REPLACE({point}, "^(-?....).*", "$1"), "X", "{digit}")'
    return [
        f'BIND (REPLACE(?{side}Text, "{other_end}", "") AS {point})',
        f'BIND (IF(CONTAINS({point}, "~"), 1, 0) AS ?{side}About)',
        f"BIND (xsd:integer({year}) AS ?{side}Year)",
        f"BIND (xsd:integer(SUBSTR({rest}, 1, 4)) AS ?{side}Rest)",
        f'BIND (IF({point} = "{OPEN}", {sign.strip("+")}{ENDLESS}, ?{side}Rest + {YEAR} * '
        f"(?{side}Year + IF(?{side}Year < 0, 1, 0) {sign} {circa} * ?{side}About)) AS ?{side}Day)",
    ]
