"""What GEDCOM adds to the dates that all readers know: calendars, phrases and early years."""

import re
from functools import lru_cache

from gmn_toolkit.history.spelled_dates import date_readings

_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_SAME_YEARS = re.compile(r"@#D(?:JULIAN|GREGORIAN)@ ?|\b(?:JULIAN|GREGORIAN) ")
_OTHER_CALENDAR = re.compile(r"@#D|\b(?:HEBREW|FRENCH_R)\b|(?<!\S)_\w")
_INTERPRETED = re.compile(r"INT ([^()]*?) ?(?:\(.*\))?")
_POINT = re.compile(
    rf"(?:^|(?<=[A-Z] ))(?:(?:([0-9]{{1,2}}) )?({'|'.join(_MONTHS)}) )?"
    r"([0-9]{1,4})( ?B\.?C\.?(?:E\.?)?)?(?=$| AND | TO )"
)
_TWO_YEARS = re.compile(r"([0-9]{3,4})/([0-9]{1,2})\b")


@lru_cache(maxsize=1 << 16)
def date_text(value: str) -> str | None:
    """The date for the common grammar to read; None for a phrase or another calendar's date.

    A Julian date stays as it is written, like every other date in the toolkit.
    """
    if date_readings(value, None):
        return value
    text = _SAME_YEARS.sub("", value.upper())
    if _OTHER_CALENDAR.search(text):
        return None
    if text.startswith("(") and text.endswith(")"):
        return value[1:-1] if date_readings(value[1:-1], None) else None
    if interpreted := _INTERPRETED.fullmatch(text):
        text = interpreted[1]
    attempts = (text, _POINT.sub(_in_figures, _TWO_YEARS.sub(_both_in_full, text)))
    return next((each for each in attempts if date_readings(each, None)), value)


def _in_figures(point: re.Match[str]) -> str:
    """Elsewhere 79 may be short for 1479. In GEDCOM a year is always written in full."""
    day, month, year, is_bce = point.groups()
    rest = [_MONTHS.index(month) + 1 if month else None, day and int(day)]
    return f"{'-' if is_bce else ''}{int(year):04}" + "".join(f"-{n:02}" for n in rest if n)


def _both_in_full(years: re.Match[str]) -> str:
    """Elsewhere 1401/02 may be a month."""
    following = str(int(years[1]) + 1)
    return f"{years[1]}/{following}" if following.endswith(years[2]) else years[0]
