"""The forms of EDTF (ISO 8601-2) that the canonical spelling lacks, as their outermost dates."""

import re
from collections.abc import Iterable
from itertools import product
from string import digits

from gmn_toolkit.history.dates import ABOUT, parse_span

_QUALIFIER = re.compile(r"[?~%]")
_DATE = re.compile(r"[?~%]?[0-9][0-9x]{3}[?~%]?(?:-[?~%]?[0-9x]{2}[?~%]?){0,2}")
# The first month, the last, and the years between them. A year has winter at both its ends.
_SEASONS = {"21": (3, 5, 0), "22": (6, 8, 0), "23": (9, 11, 0), "24": (1, 2, 1)}


def extended_date(text: str) -> tuple[str, str] | None:
    """Return the first and last date that a season, or a date with unknown digits, can be.

    The text is in lower case. ``1450-21`` gives 1450-03 and 1450-05, and ``1450-xx`` gives 1450
    twice. Doubt about any part, as in ``1450-?03``, makes the whole date approximate.
    """
    if not _DATE.fullmatch(text):
        return None
    date = re.sub(r"(-xx)+$", "", _QUALIFIER.sub("", text))
    year, _, rest = date.partition("-")
    if parse_span(date.upper()):
        ends: tuple[str, str] | None = date.upper(), date.upper()
    else:
        ends = _season(year, rest) if rest in _SEASONS else _outermost(date)
    doubt = ABOUT if _QUALIFIER.search(text) else ""
    return (ends[0] + doubt, ends[1] + doubt) if ends and all(map(parse_span, ends)) else None


def _season(year: str, code: str) -> tuple[str, str] | None:
    """Return the first and last month of an EDTF season (21 to 24), or None if it is in doubt."""
    if "x" in year or year[2:] < code:  # 1420-21 more often means 1420 to 1421.
        return None
    first, last, years = _SEASONS[code]
    return f"{year}-{first:02}", f"{int(year) + years:04}-{last:02}"


def _outermost(date: str) -> tuple[str, str] | None:
    """Return the first and last real date that has the known digits, each x being any digit."""
    if "x" not in date:
        return None
    choices = [
        _numbers_matching(*each) for each in zip(date.split("-"), (9999, 12, 31), strict=False)
    ]
    first, last = _first_real(choices), _first_real([each[::-1] for each in choices])
    return (first, last) if first and last else None


def _numbers_matching(part: str, highest: int) -> list[str]:
    """Return the numbers from 1 to ``highest`` that fit a pattern such as ``1x``, in order."""
    numbers = map("".join, product(*(digits if sign == "x" else sign for sign in part)))
    return [number for number in numbers if 1 <= int(number) <= highest]


def _first_real(choices: Iterable[list[str]]) -> str | None:
    """Return the first existing date that combines a year, month and day of the choices."""
    return next(filter(parse_span, map("-".join, product(*choices))), None)
