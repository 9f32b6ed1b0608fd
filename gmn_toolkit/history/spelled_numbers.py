"""Amounts with decimal commas and thousands separators, turned into plain figures."""

import re

_PLAIN = re.compile(r"([+-]?[0-9]+)(?:[.,]([0-9]+))?")
_GROUPED = re.compile(
    r"([+-]?[1-9][0-9]{0,2}([., '’])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?"
)


def number_readings(text: str) -> tuple[str, ...]:
    """Return the plain decimals that a number with separators can mean, keeping its digits.

    ``1.234,50`` has one reading and a word has none. ``1.234`` has two, the whole number first.
    """
    readings = []
    if grouped := _GROUPED.fullmatch(text):
        readings.append(_joined(grouped[1].replace(grouped[2], ""), grouped[3]))
    if plain := _PLAIN.fullmatch(text):
        readings.append(_joined(plain[1], plain[2]))
    return tuple(readings)


def _joined(whole: str, fraction: str | None) -> str:
    """Join the whole part and the optional decimals with a point."""
    return f"{whole}.{fraction}" if fraction else whole
