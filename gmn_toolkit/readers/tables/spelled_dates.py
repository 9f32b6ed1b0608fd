"""Dates as people spell them, turned into ISO text. The day and month are never guessed."""

import re
import unicodedata
from functools import lru_cache

from gmn_toolkit.model.dates import span_of
from gmn_toolkit.model.options import DateOrder
from gmn_toolkit.rdf.terms import literal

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
_TIME = re.compile(r"(.+?)[ T]([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}))?")
_YEAR_AS_NUMBER = re.compile(r"([12][., ']?[0-9]{3}|[1-9][0-9]{2})(?:[.,]00?)?")
_INTERVAL = re.compile(r"(.*[0-9]{4}.*?) ?(?:[–—]| - | / ) ?(.*[0-9]{4}.*)|([0-9]{4})-([0-9]{4})")
_OPEN_ENDS = ("-", "/", "..")
_LONGEST_DATE = 80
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


def _months_by_beginning() -> dict[str, int]:
    """Every abbreviation of three letters or more that fits only one month."""
    months: dict[str, set[int]] = {}
    for month, names in enumerate(_MONTH_NAMES, 1):
        for name in names.replace("j", "i").split():
            for length in range(3, len(name) + 1):
                months.setdefault(name[:length], set()).add(month)
    return {start: found.pop() for start, found in months.items() if len(found) == 1}


_MONTHS = _months_by_beginning()


@lru_cache(maxsize=1 << 16)
def date_readings(text: str, order: DateOrder | None) -> tuple[str, ...]:
    """One ISO date; none if the text is no date; two, day first, if it can be read both ways."""
    if len(text) > _LONGEST_DATE:
        return ()
    if span_of(literal(text)):
        return (text,)
    if year := _YEAR_AS_NUMBER.fullmatch(text):
        return (re.sub(r"\D", "", year[1]).zfill(4),)
    if timed := _TIME.fullmatch(text):
        time = f"T{timed[2].zfill(2)}:{timed[3]}:{timed[4] or '00'}".removesuffix("T00:00:00")
        return _existing([day + time for day in date_readings(timed[1], order)])
    if interval := _INTERVAL.fullmatch(text):
        starts, ends = (date_readings(part, order) for part in interval.groups() if part)
        both_ways = [f"{starts[way]}/{ends[way]}" for way in (0, -1) if starts and ends]
        return tuple(dict.fromkeys(both_ways))
    return _existing(_candidates(text, order))


def _existing(dates: list[str]) -> tuple[str, ...]:
    return tuple(date for date in dict.fromkeys(dates) if span_of(literal(date)))


def _candidates(text: str, order: DateOrder | None) -> list[str]:
    letters = unicodedata.normalize("NFKD", text.casefold())
    plain = _ORDINAL.sub(r"\1", "".join(c for c in letters if not unicodedata.combining(c)))
    words = [word for word in _WORD.findall(plain) if word not in _FILLERS]
    if plain.startswith(_OPEN_ENDS) or plain.endswith(_OPEN_ENDS):
        return []
    shape = "".join(map(_kind, words))
    layouts = [order] if order and shape == "nnY" else _LAYOUTS.get(shape, "").split()
    return [_iso(dict(zip(layout, map(_value, words), strict=True))) for layout in layouts]


def _iso(parts: dict[str, int]) -> str:
    return f"{parts['y']:04}-{parts['m']:02}" + (f"-{parts['d']:02}" if "d" in parts else "")


def _kind(word: str) -> str:
    """``Y`` a year, ``n`` a day or month in figures, ``M`` a month's name, ``R`` its numeral."""
    if word.isascii() and word.isdigit():
        return {1: "n", 2: "n", 4: "Y"}.get(len(word), "?")
    if word in _ROMAN_MONTHS:
        return "R"
    return "M" if word.replace("j", "i") in _MONTHS else "?"


def _value(word: str) -> int:
    if word in _ROMAN_MONTHS:
        return _ROMAN_MONTHS.index(word) + 1
    return int(word) if _kind(word) in "nY" else _MONTHS.get(word.replace("j", "i"), 0)
