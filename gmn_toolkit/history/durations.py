"""Lengths of time: the term of a contract, and the age that a document gives someone."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from gmn_toolkit.history.quantities import Unit, Units, format_decimal, read_number

_ISO = re.compile(r"P(?:[0-9]{1,9}(?:\.[0-9]{1,9})?[A-Z]){1,4}(?:T(?:0+[HMS])+)?")
_ABOUT = re.compile(
    r"^(?:(?:circa|ca|c|about|abt|around|approx|environ)\b\.?|ca?(?=[0-9])|~) ?"
    r"| ?(?:[~?]|\b(?:(?:vel|o) )?circa|or so)$",
    re.IGNORECASE,
)

Duration = list[tuple[Fraction, Unit]]


@dataclass(frozen=True)
class TimeUnits:
    """The units of time, by their words and by their ISO codes."""

    words: Units
    codes: Mapping[str, Unit]
    """By their letters in ISO 8601."""

    @property
    def year(self) -> Unit | None:
        """Return the unit for years, if there is one."""
        return self.codes.get("Y")


def read_duration(text: str, units: TimeUnits) -> Duration:
    """Parse a text such as ``2 years 6 months`` or ``P2Y`` into pairs of number and unit.

    Units that convert exactly are summed in the smallest: that example is 30 months. A bare number
    is in years. The list is empty if the text is no duration.
    """
    parts = _parts(_ABOUT.sub("", " ".join(text.split())), units)
    known = [(n, unit) for n, unit in parts if n is not None and n >= 0 and unit]
    if len({unit for _, unit in known}) < len(parts):
        return []
    known = [(number, unit) for number, unit in known if number] or known[:1]
    if len({unit.largest for _, unit in known}) != 1:
        return known
    smallest = min((unit for _, unit in known), key=lambda unit: unit.worth)
    return [(sum((n * unit.worth for n, unit in known), Fraction()) / smallest.worth, smallest)]


def read_age(text: str, units: TimeUnits) -> str | None:
    """Return an age such as ``c. 18 months`` as a decimal number of years, or None."""
    match read_duration(text, units):
        case [(number, unit)] if unit.largest == units.year:
            return format_decimal(number * unit.worth)
    return None


def in_words(duration: Duration) -> str:
    """Return a duration as text, such as ``30 months``."""
    return " ".join(f"{format_decimal(number)} {unit.name}" for number, unit in duration)


def _parts(text: str, units: TimeUnits) -> list[tuple[Fraction | None, Unit | None]]:
    """Split a duration into pairs of number and unit, with None for what cannot be read."""
    if _ISO.fullmatch(text):
        coded = re.findall(r"([0-9.]+)([A-Z])", text.partition("T")[0])
        return [(Fraction(number), units.codes.get(code)) for number, code in coded]
    tokens = units.words.tokens(text)
    order = "".join("u" if token.unit else "n" for token in tokens)
    if order != "n" and not re.fullmatch("(nu)+|(un)+", order):
        return []
    numbers = [_number(token.text) for token in tokens if not token.unit]
    named: list[Unit | None] = [token.unit for token in tokens if token.unit]
    return list(zip(numbers, named or [units.year], strict=True))


def _number(text: str) -> Fraction | None:
    """Parse the number of a duration. No term runs to thousands, so 1.125 is a decimal."""
    return Fraction(text) if re.fullmatch(r"[0-9]+\.[0-9]+", text) else read_number(text)
