"""Any date as people spell it, uncertain ones too, turned into its canonical spelling."""

import math
import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from types import SimpleNamespace

from gmn_toolkit.history.calendar_dates import (
    DateOrder,
    calendar_dates,
    completed_start,
    words_in_calendar_dates,
)
from gmn_toolkit.history.dates import ABOUT, OPEN, parse_span
from gmn_toolkit.history.extended_dates import extended_date

# English and GEDCOM, Italian, Latin, French, Spanish, Portuguese, German; without accents.
_BEFORE = (
    "before|bef|by|until|till|to|not after|no later than|prima|avanti|entro|fino al|non oltre|"
    "ante|a|pre|usque ad|avant|av|jusqu'a|jusqu'en|antes|hasta|ate|vor|bis"
)
_AFTER = (
    "after|aft|since|from|not before|no earlier than|dopo|dal|non prima|post|p|apres|depuis|"
    "despues|desde|depois|apos|nach|seit"
)
_ABOUT = (
    "circa|circ|cca|ca|c|about|abt|around|approximately|approx|estimated|est|calculated|cal|"
    "verso|intorno al|attorno al|circiter|vers|environ|env|hacia|alrededor|cerca|por volta|"
    "um|etwa|gegen|ungefahr"
)
_BETWEEN = "between|betw|bet|btw|tra|fra|inter|entre|zwischen"
_AND = "and|&|ed|e|et|y|und"
_FROM = "from|dal|da|ab|a|de|du|desde|von"
_TO = "to|until|till|al|a|usque ad|ad|au|hasta|ate|bis"
_ARTICLE = r"(?:(?:the|il|del|di|de|do|el|le|dem|annum|anno|year) |(?:del)?l' ?)*"
_CENTURY = "century|cent|secolo|sec|saeculum|saeculo|saec|s|siecle|siglo|seculo|jahrhundert|jh"
_DASH = r"[–—‒]|--+"
_UNKNOWN = r"\?+|\.{3,}"
# In a catalogue "141?" and "141-" are the 1410s; by the other forms they would be the year 141.
_LAST_DIGIT_UNKNOWN = re.compile(r"1[0-9]{2}(?:-\??|\?)")
_LONGEST_DATE = 80
_NUMERALS = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx xxi".split()  # noqa: SIM905

_Ends = tuple[str, str]


@cache
def _forms() -> SimpleNamespace:
    """Return the regular expressions for the forms of a date, by name.

    They are compiled on first use, since most runs have only canonical dates.
    """

    def word(words: str) -> str:
        # The hyphen in "post-1450" is no minus sign.
        return rf"(?:{words})(?![a-z])\.?[ -]?{_ARTICLE}"

    number = r"([0-9]{1,2}|[ivx]+?)(?:st|nd|rd|th|eme|e|o|°|\.)?"
    patterns = {
        "before": rf"(?:{word(_BEFORE)}|(?:{_UNKNOWN}) ?-(?!-) ?"
        rf"|\?? ?(?:{_DASH}|- |\.\.\.?/?|/|<=?|≤) ?)(.+)",
        "after": rf"(?:{word(_AFTER)}|(?:>=?|≥) ?)(.+)|(.+?) ?(?:{_DASH}|-|/?\.\.\.?|/)"
        r" ?(?:\?|\?{4}|\.{3,})?",
        "about": rf"(?:{word(_ABOUT)}|~ ?|\?(?! ?-) ?)(.+)|(.+?) ?(?:[~?%]|\(\?\)| circa| ca?\.?)",
        "bounded": rf"{word(_AFTER)}(.+?)(?:[,;] ?| ?(?:{_DASH}) ?| (?:(?:{_AND}|-|but) )?)"
        rf"{word(_BEFORE)}(.+)",
        "between": rf"{word(_BETWEEN)}(.+?)(?: {word(_AND)}| ?(?:{_DASH}) ?)(.+)",
        "between_word": word(_BETWEEN),
        "from_to": rf"(?:{word(_FROM)})?(.+?) {word(_TO)}(.+)",
        # A bare hyphen or slash before a day or a month is part of one date, perhaps a wrong one.
        "joint": rf" ?(?:{_DASH}|\.\.) ?| [/-] |[/-](?![0-9]{{1,2}}\b)",
        "short_end": rf"([1-9][0-9])([0-9]{{2}}) ?(?:{_DASH}) ?([0-9]{{2}})",
        "two_years": r"(.*?)([0-9]{3,4})/([0-9]{1,4})",
        "decade": r"(?:the )?([0-9]{3})0(?:'?s|er)|(?:anni|annees|anos) ([0-9]{3})0",
        "century": rf"(?:the )?{number}[ -]?(?:{_CENTURY}|c)\.?|(?:{_CENTURY})[. ] ?{number}",
    }
    return SimpleNamespace(**{name: re.compile(text) for name, text in patterns.items()})


@lru_cache(maxsize=1 << 16)
def date_readings(text: str, order: DateOrder | None) -> tuple[str, ...]:
    """Return the canonical dates that a text such as ``c. 1450`` or ``before 1402`` can mean.

    There is usually one. There is none if the text is no date, and two, day first, if the order of
    day and month is open.

    An interval that ends before it begins is given as it is, for the rules to name that.
    """
    if len(text) > _LONGEST_DATE:
        return ()
    if parse_span(text):
        return (text,)
    letters = unicodedata.normalize("NFKD", text.casefold()).replace("’", "'").replace("−", "-")
    plain = " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())
    if is_bracketed := plain[:1] + plain[-1:] == "[]":
        plain = plain[1:-1].strip()
    if _LAST_DIGIT_UNKNOWN.fullmatch(plain):
        return ()
    readings = _readings(plain, order) or (_one_of(plain) if is_bracketed else [])
    return tuple(dict.fromkeys(a if a == b else f"{a}/{b}" for a, b in readings))


def words_in_dates() -> set[str]:
    """Return each word that a date may contain, in lower case and without accents."""
    lists = (_BEFORE, _AFTER, _ABOUT, _BETWEEN, _AND, _FROM, _TO, _ARTICLE, _CENTURY)
    return {*re.findall("[a-z]+", " ".join(lists)), *words_in_calendar_dates()}


def _readings(text: str, order: DateOrder | None) -> list[_Ends]:
    """Return the start and end of each reading, by the first form of date that fits the text."""
    return next(filter(None, _attempts(text, order)), [])


def _one_of(text: str) -> list[_Ends]:
    """Return the outermost dates of EDTF's list of alternatives, such as ``1450,1452..1455``."""
    members = [set(_readings(member.strip(), None)) for member in text.split(",")]
    if any(len(readings) != 1 for readings in members):
        return []
    spans = {}
    for ((first, last),) in members:
        if not (span := parse_span(f"{first}/{last}")):
            return []
        spans[first, last] = span
    earliest = min(spans, key=lambda ends: spans[ends].first or (-math.inf,))
    latest = max(spans, key=lambda ends: spans[ends].last or (math.inf,))
    return [] if earliest[0] == latest[1] == OPEN else [(earliest[0], latest[1])]


def _attempts(text: str, order: DateOrder | None) -> Iterator[list[_Ends]]:
    """Yield the text's readings as each form of date in turn: single, interval, open-ended.

    A form that does not fit yields an empty list or is skipped.
    """
    forms = _forms()
    yield _single_date(text, order)
    for form in (forms.bounded, forms.between, forms.from_to):
        if match := form.fullmatch(text):
            yield _interval(match[1], match[2], order)
    if match := forms.before.fullmatch(text):
        yield [(OPEN, last) for _, last in _single_date(match[1], order)]
    if match := forms.after.fullmatch(text):
        yield [(first, OPEN) for first, _ in _single_date(match[1] or match[2], order)]
    # "1409–10" may be October, mistyped.
    if (match := forms.short_end.fullmatch(text)) and match[3] > max("12", match[2]):
        yield [(match[1] + match[2], match[1] + match[3])]
    if match := forms.between_word.match(text):
        text = text[match.end() :]
    for joint in forms.joint.finditer(text):
        start, end = text[: joint.start()], text[joint.end() :]
        # In "c. 1400–1405" the doubt may well cover both years.
        doubt = ABOUT if (match := forms.about.fullmatch(start)) and match[1] else ""
        yield _interval(start, doubt + end, order)


def _interval(start: str, end: str, order: DateOrder | None) -> list[_Ends]:
    """Return the first and last date of the interval between two texts, for each reading."""
    starts, ends = _single_date(completed_start(start, end), order), _single_date(end, order)
    return [(starts[way][0], ends[way][1]) for way in (0, -1) if starts and ends]


def _single_date(text: str, order: DateOrder | None) -> list[_Ends]:
    """Return the earliest and latest canonical form of each reading of a date that is no range."""
    forms = _forms()
    if "/" not in text and parse_span(text.upper()):
        return [(text.upper(), text.upper())]
    if days := calendar_dates(text, order) or _decade_or_century(text):
        return [(day, day) for day in days]
    if ends := extended_date(text):
        return [ends]
    if (match := forms.two_years.fullmatch(text)) and (
        both := _two_years(match[1], match[2], match[3], order)
    ):
        return both
    if match := forms.about.fullmatch(text):
        return [
            (first.rstrip(ABOUT) + ABOUT, last.rstrip(ABOUT) + ABOUT)
            for first, last in _single_date(match[1] or match[2], order)
        ]
    return []


def _decade_or_century(text: str) -> list[str]:
    """Return ``["141X"]`` for "1410s" and ``["14XX"]`` for "15th century"; else nothing."""
    forms, found = _forms(), ""
    if match := forms.decade.fullmatch(text):
        # "The 1400s" may be a decade or a century; the century covers both.
        found = re.sub("0X$", "XX", f"{match[1] or match[2]}X")
    elif match := forms.century.fullmatch(text):
        number = match[1] or match[2]
        count = _NUMERALS.index(number) + 1 if number in _NUMERALS else number
        found = (
            f"{int(count) - 1:02}XX"
            if str(count).isdigit() and int(count) <= len(_NUMERALS)
            else ""
        )
    return [found] if parse_span(found) else []


def _two_years(day: str, year: str, other: str, order: DateOrder | None) -> list[_Ends]:
    """Return both dates of a dual date such as ``12 Feb 1430/31``, or nothing if it is none.

    Scribes began the year on different days, so editors give both years.
    """
    following = str(int(year) + 1)
    may_be_a_month = not day and len(other) < 3 and 1 <= int(other) <= 12
    if not following.endswith(other) or may_be_a_month:
        return []
    first, last = (calendar_dates(day + each, order) for each in (year, following))
    # Only one of the two years can have a leap day.
    return list(zip(first or last, last or first, strict=False))
