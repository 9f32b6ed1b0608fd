"""Numbers as programs write them: ``2.0`` for two, and ``1.25050E+03`` for 1250.50."""

import re
from decimal import Decimal

from gmn_toolkit.rdf.namespaces import XSD
from gmn_toolkit.rdf.terms import Term, is_literal, is_text, literal, text_of

_WITH_EXPONENT = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)[eE][+-]?0?[0-9]{1,2}")
_WHOLE = re.compile(r"([0-9]+)\.0*")


def plain_number(value: Term, *, is_count: bool) -> Term:
    """Return a number without its exponent, and a count without ``.0``; all else is unchanged."""
    if not is_literal(value):
        return value
    text = text_of(value).strip()
    if _WITH_EXPONENT.fullmatch(text):
        text = f"{Decimal(text):f}"
        value = literal(text, XSD.integer if is_count and text.isdecimal() else XSD.decimal)
    # In text, 2.000 may be two thousand.
    if (
        is_count
        and (whole := _WHOLE.fullmatch(text))
        and not (is_text(value) and text[-4:] == ".000")
    ):
        return literal(whole[1], XSD.integer)
    return value
