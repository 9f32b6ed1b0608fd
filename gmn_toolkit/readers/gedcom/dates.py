"""What GEDCOM adds to the dates that all readers know: calendars, phrases and early years."""

import re
from functools import lru_cache

from gmn_toolkit.history.spelled_dates import date_readings

_SAME_YEARS = re.compile(r"@#D(?:JULIAN|GREGORIAN)@ ?|\b(?:JULIAN|GREGORIAN) ")
_OTHER_CALENDAR = re.compile(r"@#D|\b(?:HEBREW|FRENCH_R)\b|(?<!\S)_\w")
_INTERPRETED = re.compile(r"INT ([^()]*?) ?(?:\(.*\))?")
# "DEC 25" and "12 MAR 85" are legal for the years 25 and 85, but seldom mean them.
_SHORT_YEAR = re.compile(r"(?:^|(?<=[A-Z] ))[0-9]{1,2}(?=$| AND | TO )")
_PADDED_YEAR = re.compile(r"\b0[0-9]{2}\b")
_TWO_YEARS = re.compile(r"([0-9]{3,4})/([0-9]{1,2})\b")


@lru_cache(maxsize=1 << 16)
def date_text(value: str) -> str | None:
    """Return the date for the common grammar to read, or None if it must be left out.

    That is a phrase, another calendar's date, or a year of one or two digits with no era. A Julian
    date stays as it is written, like every other date in the toolkit.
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
    for attempt in (text, _PADDED_YEAR.sub(r"0\g<0>", _TWO_YEARS.sub(_both_in_full, text))):
        if date_readings(attempt, None):
            return attempt
    return None if _SHORT_YEAR.search(text) else value


def _both_in_full(years: re.Match[str]) -> str:
    """Elsewhere 1401/02 may be a month."""
    following = str(int(years[1]) + 1)
    return f"{years[1]}/{following}" if following.endswith(years[2]) else years[0]
