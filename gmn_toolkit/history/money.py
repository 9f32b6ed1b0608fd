"""Sums of money: ``133 l. 6 s. 8 d.``, ``L. 12.10.6``, ``50 dc.``. No currency is converted."""

import re
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from gmn_toolkit.history.quantities import Token, Unit, Units, format_decimal, read_number

_DOTTED = re.compile(r"([0-9]+)\.([0-9]{1,2})\.([0-9]{1,2})")
# After a sign, as in accounts, this is as likely 12 lire 10 soldi as 12.1 lire.
_TWO_WAYS = re.compile(r"[0-9]+\.[01]?[0-9]")

_Part = tuple[Fraction | None, Unit | None]


class Amount(NamedTuple):
    """A sum of money, as a decimal number in the largest unit of its currency."""

    number: str
    currency: Unit
    words: str
    """As entered, without a currency that is only repeated at the end."""


def read_amount(text: str, currencies: Units) -> Amount | None:
    """Parse a sum of money such as ``12 l. 10 s.``.

    Return None for a bare number, for what is no sum of money, and for what could be two sums.
    """
    words = " ".join(text.split())
    tokens = currencies.tokens(words)
    repeated = None
    # A column's currency is put after each cell, and some cells name their own.
    last = tokens[-1].unit if len(tokens) > 2 else None
    if last and not last.whole and (tokens[-2].unit or tokens[0].unit):
        *tokens, (_, repeated, start) = tokens
        words = words[:start].rstrip()
    parts = _parts(tokens, currencies)
    known = [(number, unit) for number, unit in parts if number is not None and unit]
    if not known or len(known) < len(parts) or not _is_one_sum(known):
        return None
    currency = known[0][1].largest
    if repeated not in (None, currency):
        return None
    total = sum((number * unit.worth for number, unit in known), Fraction())
    return Amount(format_decimal(total), currency, words)


def named_currency(name: str, currencies: Units) -> Unit | None:
    """Return the currency in a name such as ``Genoese lira``, if it names exactly one."""
    found = {currencies.named(word) for word in (name, *re.findall(r"[^\W\d]{3,}", name))} - {None}
    return found.pop() if len(found) == 1 else None


def _parts(tokens: list[Token], currencies: Units) -> list[_Part]:
    """Pair each number of a sum with its unit. Return nothing if the pairing is in doubt."""
    numbers = [token.text for token in tokens if not token.unit]
    units = [token.unit for token in tokens if token.unit]
    if len(numbers) == 1 and len(units) <= 1:
        if dotted := _DOTTED.fullmatch(numbers[0]):
            return _dotted(list(map(int, dotted.groups())), units, currencies)
        is_divided = any(each.whole in units for each in currencies)
        if tokens[0].unit and is_divided and _TWO_WAYS.fullmatch(numbers[0]):
            return []
    order = "".join("u" if token.unit else "n" for token in tokens)
    if re.fullmatch("n(nu)+", order):  # 78 15 s.
        return list(zip(map(read_number, numbers), [units[0].whole, *units], strict=True))
    if re.fullmatch("(un)?(nu)+|(un)+", order):
        return list(zip(map(read_number, numbers), units, strict=True))
    return []


def _dotted(numbers: list[int], named: list[Unit], currencies: Units) -> list[_Part]:
    """Pair the three numbers of ``12.10.6`` with units such as lire, soldi and denari.

    Return nothing unless exactly one currency with three units fits, and the numbers are in range.
    """
    lines = [
        (unit.whole.whole, unit.whole, unit)
        for unit in currencies
        if unit.whole and unit.whole.whole and named in ([], [unit.whole.whole])
    ]
    if len(lines) != 1:
        return []
    parts = list(zip(numbers, lines[0], strict=True))
    fits = all(number < unit.per_whole for number, unit in parts[1:])
    return [(Fraction(number), unit) for number, unit in parts] if fits else []


def _is_one_sum(parts: list[tuple[Fraction, Unit]]) -> bool:
    """Return whether the parts make one plausible sum: one currency, its larger units first."""
    (number, unit), *smaller = parts
    if not smaller:
        # Nobody counts so many denari by themselves: "50 d." are more likely ducats.
        return not (unit.whole and unit.whole.whole and number >= unit.per_whole)
    return all(number >= 0 for number, _ in parts) and all(
        first.largest == second.largest and first.worth > second.worth
        for (_, first), (_, second) in pairwise(parts)
    )
