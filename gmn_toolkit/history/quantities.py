"""Numbers with units, as in ``12 l. 10 s.`` and ``2 years 6 months``. The units are given."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from gmn_toolkit.history.spelled_numbers import number_readings

_LONGEST_TEXT = 100
_PLACES = 4
_FRACTIONS = {"½": "1/2", "¼": "1/4", "¾": "3/4", "⅓": "1/3", "⅔": "2/3"}
_WITH_FRACTION = re.compile(rf"(?:([0-9]+) ?)??([{''.join(_FRACTIONS)}]|(?<![0-9])[1-3]/[2-4])")
# A space parts two numbers, unless exactly three digits follow it.
_NUMBER = rf"{_WITH_FRACTION.pattern}|[+-]?[0-9]+(?:[.,'’][0-9]+| [0-9]{{3}}(?![0-9]))*"


@dataclass(frozen=True)
class Unit:
    """A unit of money or time. A subunit names its ``whole``: 20 soldi make a lira."""

    name: str
    whole: "Unit | None" = None
    per_whole: int = 1

    @property
    def largest(self) -> "Unit":
        """Return the largest unit that this one is a part of: the lira for a denaro."""
        return self.whole.largest if self.whole else self

    @property
    def worth(self) -> Fraction:
        """Return the unit's value as a fraction of the largest unit: 1/240 for a denaro."""
        return self.whole.worth / self.per_whole if self.whole else Fraction(1)


class Token(NamedTuple):
    """A number or a unit's word, with its position in the text."""

    text: str
    unit: Unit | None
    """None for a number."""
    start: int


class Units:
    """Some units, by all the words that are written for them."""

    def __init__(self, by_word: Mapping[str, Unit]) -> None:
        self._by_word = {_folded(word): unit for word, unit in by_word.items()}
        words = "|".join(map(re.escape, sorted(self._by_word, key=len, reverse=True))) or "(?!)"
        word = rf"(?P<unit>{words})(?![^\W\d])"
        self._token = re.compile(rf"(?:(?P<number>{_NUMBER})|{word})\.?,? ?(?:(?:and|et?) )?", re.I)

    def __iter__(self) -> Iterator[Unit]:
        return iter(dict.fromkeys(self._by_word.values()))

    def named(self, word: str) -> Unit | None:
        """Return the unit that a word or abbreviation stands for, or None."""
        return self._by_word.get(_folded(word))

    def tokens(self, text: str) -> list[Token]:
        """Split the text into numbers and units. Return nothing if it holds anything else."""
        found, position = [], 0
        while position < len(text) <= _LONGEST_TEXT:
            match = self._token.match(text, position)
            unit = self.named(match["unit"]) if match and match["unit"] else None
            if not match or not (unit or match["number"]):
                return []
            found.append(Token(match["unit"] or match["number"], unit, position))
            position = match.end()
        return found


def read_number(text: str) -> Fraction | None:
    """Parse a number such as ``12,5`` or ``2½``; None if it is none or ambiguous, like 1.250."""
    if len(text) > _LONGEST_TEXT:
        return None
    if match := _WITH_FRACTION.fullmatch(text):
        return int(match[1] or 0) + Fraction(_FRACTIONS.get(match[2], match[2]))
    readings = number_readings(text)
    return Fraction(readings[0]) if len(readings) == 1 else None


def format_decimal(number: Fraction) -> str:
    """Return the number as a decimal, rounded to four places if it has no exact one."""
    exact = Decimal(number.numerator) / number.denominator
    text = f"{exact:f}" if Fraction(exact) == number else f"{exact:.{_PLACES}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def _folded(word: str) -> str:
    """Return the word in lower case, without dots and spaces around it."""
    return word.lower().strip(". ")
