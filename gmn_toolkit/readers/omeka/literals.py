"""Text, numbers and dates, in the forms that Omeka and its data type modules write."""

import re
from typing import Any

from gmn_toolkit.rdf.namespaces import XSD
from gmn_toolkit.rdf.terms import Term, literal
from gmn_toolkit.system.json_text import Decimal

_WITH_SECONDS = re.compile(r"T[0-9]{2}:[0-9]{2}:[0-9]{2}")


def typed_literal(value: Any, datatype: Term | None) -> Term | None:
    """None for what is neither text, a number nor a truth value."""
    if isinstance(value, Decimal):
        return literal(value, datatype or (XSD.double if "e" in value.lower() else XSD.decimal))
    if isinstance(value, bool):
        return literal(str(value).lower(), datatype or XSD.boolean)
    if isinstance(value, int):
        return literal(str(value), datatype or XSD.integer)
    if not isinstance(value, str):
        return None
    if datatype == XSD.dateTime and not _WITH_SECONDS.search(value):
        # NumericDataTypes calls 10:30+01:00 a dateTime. Adding seconds would invent precision.
        return literal(value)
    return literal(value, datatype)
