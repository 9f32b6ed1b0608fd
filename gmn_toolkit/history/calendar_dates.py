"""Parses a single day, month or year. The order of day and month is never guessed."""

import re
from typing import Literal, TypeAlias

from gmn_toolkit.history.dates import parse_span

DateOrder: TypeAlias = Literal["dmy", "mdy"]

# English, Italian, Latin (nominative, genitive, ablative), French, Spanish, Portuguese, German.
_MONTH_NAMES = (
    "january gennaio ianuarius ianuarii ianuario janvier enero janeiro januar",
    "february febbraio februarius februarii februario fevrier febrero fevereiro",
    "march marzo martius martii martio marcius marcii mars marco marz maerz",
    "april aprile aprilis aprili avril abril",
    "may maggio maius maii maio madius madii mai mayo",
    "june giugno iunius iunii iunio juin junho juni",
    "july luglio iulius iulii iulio iullii juillet julho juli",
    "august agosto augustus augusti augusto aout",
    "september settembre septembris septembre septiembre setembro 7bre 7bris",
    "october ottobre octobris octubris octobre octubre outubro oktober 8bre 8bris",
    "november novembre novembris noviembre novembro 9bre 9bris",
    "december dicembre decembris decembre diciembre dezembro dezember xbre xbris 10bre 10bris",
)
_ROMAN_MONTHS = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_FILLERS = frozenset(
    ("of", "the", "de", "del", "di", "il", "le", "die", "mensis", "mense", "anno")
) | {f"{day}day" for day in ("mon", "tues", "wednes", "thurs", "fri", "satur", "sun")}

_ORDINAL = re.compile(r"\b([0-9]{1,2})(?:st|nd|rd|th|er|o|°)(?![a-z])")
_WORD = re.compile(r"(?:[789]|10)br[a-z]+|[a-z]+|[0-9]+|[^\s.,/-]")
_TIME = re.compile(r"(.+?)[ t]([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}))?")
_YEAR_AS_NUMBER = re.compile(r"(?:anno )?([12][., ']?[0-9]{3}|[1-9][0-9]{2})(?:[.,]00?)?")
_ERA_BEFORE = r"(?:a\. ?d\.|ad|anno domini) "
_ERA_AFTER = r" ?(?:a\.? ?d|c\.? ?e|d\. ?c)\.?"
_COMMON_ERA = re.compile(rf"^{_ERA_BEFORE}|(?<![a-z]){_ERA_AFTER}$")
# Only an era shows that 79 is a whole year, and not a day or short for 1479.
_EARLY_YEAR = re.compile(
    rf"([^0-9]*(?:[0-9]{{1,2}}[^0-9]+)?)(?:{_ERA_BEFORE}([0-9]{{1,2}})|([0-9]{{1,2}}){_ERA_AFTER})"
)
_YEAR_BCE = re.compile(r"(|.* )([0-9]{1,4}) ?b\.? ?c\.?(?: ?e\.?)?")
_DECADE = re.compile(r"\b[0-9]{3}x\b")  # The x of "145x-03" is not October.
_OPEN_ENDS = ("-", "/", "..")
# What the words can stand for, by their kinds. "1402/03" is absent: it may mean two years.
_LAYOUTS = {
    "nnY": "dmy mdy",
    "nMY": "dmy",
    "nRY": "dmy",
    "MnY": "mdy",
    "Ynn": "ymd",
    "YMn": "ymd",
    "YRn": "ymd",
    "YnM": "ydm",
    "nY": "my",
    "MY": "my",
    "RY": "my",
    "YM": "ym",
}
# By the kinds of a range's start and end: how many of the end's last words hold for both.
_SHARED_WORDS = {
    ("n", "nMY"): 2,
    ("nM", "nMY"): 1,
    ("nM", "MY"): 1,
    ("M", "nMY"): 1,
    ("M", "MY"): 1,
    ("Mn", "MnY"): 1,
}


def _month_abbreviations() -> dict[str, int]:
    """Return the month's number for each unambiguous abbreviation of three letters or more."""
    months: dict[str, set[int]] = {}
    for month, names in enumerate(_MONTH_NAMES, 1):
        for name in names.replace("j", "i").split():
            for length in range(3, len(name) + 1):
                months.setdefault(name[:length], set()).add(month)
    return {start: found.pop() for start, found in months.items() if len(found) == 1}


_MONTHS = _month_abbreviations()


def calendar_dates(text: str, order: DateOrder | None) -> list[str]:
    """Return each ISO day, month or year that the text can mean, the day-first reading first.

    The text must be in lower case and without accents. ``03/04/1450`` has two readings unless
    ``order`` says which comes first.
    """
    if early := _EARLY_YEAR.fullmatch(text):
        return _dates_in_early_year(early[1], early[2] or early[3], order)
    if early := _YEAR_BCE.fullmatch(text):
        return [f"-{date}" for date in _dates_in_early_year(early[1], early[2], order)]
    text = _COMMON_ERA.sub("", text)
    if year := _YEAR_AS_NUMBER.fullmatch(text):
        return [re.sub(r"\D", "", year[1]).zfill(4)]
    if timed := _TIME.fullmatch(text):
        time = f"T{timed[2].zfill(2)}:{timed[3]}:{timed[4] or '00'}".removesuffix("T00:00:00")
        candidates = [day + time for day in calendar_dates(timed[1], order)]
    else:
        candidates = _candidates(text, order)
    return [date for date in dict.fromkeys(candidates) if parse_span(date)]


def completed_start(start: str, end: str) -> str:
    """Return the start of a range with the month or year that only its end names.

    For ``3`` and ``5 march 1450`` that is ``3 march 1450``. Any other start is returned as it is.
    """
    first, last = _words(start), _words(end)
    shared = _SHARED_WORDS.get((_shape(first), _shape(last)))
    return " ".join(first + last[-shared:]) if shared else start


def _dates_in_early_year(day_and_month: str, year: str, order: DateOrder | None) -> list[str]:
    """Return the ISO readings of an optional day and month in a year that was given with an era."""
    # A number alone before the year may be the start of a range, as in "5-6 AD".
    shape = _shape(_words(day_and_month))
    if shape not in ("M", "nM", "Mn", "nR") and day_and_month:
        return []
    year = year.zfill(4)
    return list(filter(parse_span, _candidates(day_and_month + year, order) if shape else [year]))


def _words(text: str) -> list[str]:
    """Split a date into words and numbers, dropping ordinal endings and fillers such as "of"."""
    return [word for word in _WORD.findall(_ORDINAL.sub(r"\1", text)) if word not in _FILLERS]


def _shape(words: list[str]) -> str:
    """Return one letter for the kind of each word: ``nMY`` for ``3 march 1450``."""
    return "".join(map(_kind, words))


def _candidates(text: str, order: DateOrder | None) -> list[str]:
    """Return the ISO dates that the text's layout allows, without checking that they exist."""
    if text.startswith(_OPEN_ENDS) or text.endswith(_OPEN_ENDS) or _DECADE.search(text):
        return []
    words = _words(text)
    shape = _shape(words)
    layouts = [order] if order and shape == "nnY" else _LAYOUTS.get(shape, "").split()
    return [_iso(dict(zip(layout, map(_number_of, words), strict=True))) for layout in layouts]


def _iso(parts: dict[str, int]) -> str:
    """Format the numbers under ``y``, ``m`` and the optional ``d`` as an ISO date."""
    return f"{parts['y']:04}-{parts['m']:02}" + (f"-{parts['d']:02}" if "d" in parts else "")


def _kind(word: str) -> str:
    """Return the letter for a word's kind.

    ``Y`` is a year, ``n`` a day or month in figures, ``M`` a month's name, ``R`` a month's Roman
    numeral, and ``?`` anything else.
    """
    if word.isascii() and word.isdigit():
        is_year = len(word) == 4 or (len(word) == 3 and word[0] != "0")
        return "Y" if is_year else "n" if len(word) < 3 else "?"
    if word in _ROMAN_MONTHS:
        return "R"
    return "M" if word.replace("j", "i") in _MONTHS else "?"


def _number_of(word: str) -> int:
    """Return the number that figures, a month's name or its Roman numeral stand for, or 0."""
    if word in _ROMAN_MONTHS:
        return _ROMAN_MONTHS.index(word) + 1
    return int(word) if _kind(word) in "nY" else _MONTHS.get(word.replace("j", "i"), 0)


def words_in_calendar_dates() -> set[str]:
    """Return the words that a single date may contain: months, fillers, ordinal endings, eras."""
    months = {*_month_abbreviations(), *" ".join(_MONTH_NAMES).split()}
    months |= {f"j{name[1:]}" for name in months if name[0] == "i"}
    return {*months, *_FILLERS, "st", "nd", "rd", "th", "ad", "ce", "bc", "bce"}
