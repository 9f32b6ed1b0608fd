"""Reads RDF literals as dates, and gives them the right datatype."""

import re
from functools import lru_cache

from gmn_toolkit.history.dates import Span, parse_span
from gmn_toolkit.rdf.namespaces import XSD
from gmn_toolkit.rdf.terms import Term, datatype_of, is_literal, literal, text_of

_SHORT_YEAR = re.compile(r"[1-9][0-9]{0,2}")
_DATATYPES = {"day": XSD.date, "month": XSD.gYearMonth, "year": XSD.gYear}


@lru_cache(maxsize=1 << 17)
def span_of(value: Term) -> Span | None:
    """Return the days that a date literal covers, or None if it is unreadable or impossible."""
    if not is_literal(value):
        return None
    text = text_of(value)
    if _SHORT_YEAR.fullmatch(text) and datatype_of(value) == XSD.integer:
        text = text.zfill(4)
    return parse_span(text)


def well_typed(value: Term) -> Term:
    """Return the same text under the date datatype that fits it, or as plain text if none does."""
    span = span_of(value)
    datatype = _DATATYPES.get(span.precision) if span and not span.approximate else None
    return literal(text_of(value), datatype)


@lru_cache(maxsize=1 << 17)
def as_entered(value: Term) -> Term:
    """Return the literal unchanged, but correct a date datatype that its text does not fit."""
    return well_typed(value) if datatype_of(value) in _DATATYPES.values() else value
