"""What GEDCOM adds to the dates that all readers know: calendars, phrases and early years."""

import re
from functools import lru_cache

from gmn_toolkit.history.dates import Span, parse_span
from gmn_toolkit.history.spelled_dates import date_readings
from gmn_toolkit.readers.gedcom.lines import words_of

_SAME_YEARS = re.compile(r"@#D(?:JULIAN|GREGORIAN)@ ?|\b(?:JULIAN|GREGORIAN) ")
_OTHER_CALENDAR = re.compile(r"@#D|\b(?:HEBREW|FRENCH_R)\b|(?<!\S)_\w")
_INTERPRETED = re.compile(r"INT ([^()]*?) ?(?:\(.*\))?")
# "DEC 25" and "12 MAR 85" are legal for the years 25 and 85, but seldom mean them.
_SHORT_YEAR = re.compile(r"(?:^|(?<=[A-Z] ))[0-9]{1,2}(?=$| AND | TO )")
_PADDED_YEAR = re.compile(r"\b0[0-9]{2}\b")
_TWO_YEARS = re.compile(r"([0-9]{3,4})/([0-9]{1,2})\b")
_HEBREW_ERA = 3760  # The years by which the Hebrew calendar is ahead.
# What programs and authors write where a date would stand.
_STILLBORN = re.compile(r"still ?(?:born|birth)|nat[oa] mort[oa]|mort née?|totgeb(?:oren|urt)")
_DEAD = re.compile(
    r"(?:died )?(?:(?:as|in) (?:an? )?)?(?:infant|infancy|child|childhood|young)|infans|puer|puella"
    r"|in infantia|dead|deceased|dec d|died|mort[oa]|verstorben|décédée?|unk(?:nown)?|y|yes"
)
_LIVING = ("living", "alive", "still living", "private")
_UNKNOWN = ("unknown", "unk", "not known", "date unknown", "y", "yes", "")


def means_dead(value: str, event: str) -> bool:
    """Return whether a word such as STILLBORN, as the date of such an event, means a death."""
    words = words_of(value)
    return bool(_STILLBORN.fullmatch(words) or (event == "DEAT" and _DEAD.fullmatch(words)))


def means_living(value: str) -> bool:
    """Return whether this is a word that programs put in the place of a living person's date."""
    return words_of(value) in _LIVING


def is_dateless(value: str) -> bool:
    """Return whether the value is a word that is known to give no date, such as UNKNOWN."""
    return words_of(value) in _UNKNOWN or means_living(value)


def span_of(value: str) -> Span | None:
    """Return the days that a DATE line allows, if it can be read."""
    return next(map(parse_span, date_readings(date_text(value) or "", None)), None)


def is_open_ended(value: str) -> bool:
    """Return whether the date has no last day, as ``AFT 1900`` has none."""
    return (span := span_of(value)) is not None and span.last is None


@lru_cache(maxsize=1 << 16)
def latest_year(value: str) -> int | None:
    """Return roughly the last year that a DATE line names, in any calendar or phrase."""
    if span := span_of(value):
        return span.last.year if span.last else span.first and span.first.year + 1
    years = [int(year) for year in re.findall(r"(?<![0-9])[0-9]{4}(?![0-9])", value)]
    return max(years) - (_HEBREW_ERA if max(years) > _HEBREW_ERA else 0) if years else None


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
    """Return a dual year such as 1401/02 as 1401/1402, since elsewhere 02 may be a month."""
    following = str(int(years[1]) + 1)
    return f"{years[1]}/{following}" if following.endswith(years[2]) else years[0]
