"""Recognises a second row of headings, or of the columns' descriptions, among a table's records."""

import re
from collections.abc import Sequence

_DIGIT = re.compile("[0-9]")
# Words by which a cell speaks of its column, where a record's cell would name someone.
_ABOUT_A_COLUMN = re.compile(
    r"\b(?:(?:sur)?names?|dates?|year|age|gender|sex|price|amount|value|title|type|number|id"
    r"|identifi\w+|reference|description|notes?|occupation|origin|place|location|status"
    r"|the (?:\w+ )?person|person who|seller|buyer|owner|father|mother|spouse|notary"
    r"|(?:cog)?nome|data|anno|età|sesso|prezzo|luogo|venditore|compratore|notaio)\b",
    re.IGNORECASE,
)
_NOT_KNOWN = re.compile(r"\b(?:no|not|un(?:known|named)|senza|ignot[oa]|sconosciut[oa])\b", re.I)
_FEWEST_DESCRIPTIONS = 3


def is_row_of_headings(cells: Sequence[str], headings: Sequence[str]) -> bool:
    """Return whether two thirds of a row's filled cells repeat or describe their columns.

    In doubt it is a record: so is any row that has a figure of its own.
    """
    filled, repeats, others = 0, 0, []
    for cell, heading in zip(cells, headings, strict=False):
        if not cell:
            continue
        filled += 1
        if cell.casefold() == heading.casefold():
            repeats += 1
        elif _DIGIT.search(cell):
            return False
        else:
            others.append(cell)
    if not others:
        return repeats > 1
    descriptions = {c for c in others if _ABOUT_A_COLUMN.search(c) and not _NOT_KNOWN.search(c)}
    # Cells such as "Notary" and "Seller" may be values, so one must be more than a single word.
    is_telling = repeats or any(" " in cell for cell in descriptions)
    count = repeats + len(descriptions)
    return bool(is_telling) and count >= _FEWEST_DESCRIPTIONS and count * 3 >= filled * 2
