"""Amounts of money, terms, ages and sizes: a number with its currency or unit."""

import re
from decimal import Decimal

from gmn_toolkit.rdf.namespaces import CRM
from gmn_toolkit.rdf.terms import Term, is_literal, text_of
from gmn_toolkit.writers.linked_art.shared_patterns import Describer
from gmn_toolkit.writers.linked_art.tracked_graph import Node
from gmn_toolkit.writers.linked_art.vocabulary import Json, display_title

_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)")
_UNITS = {
    "MonetaryAmount": (CRM.P180_has_currency, "currency", {"Currency"}),
    "Dimension": (CRM.P91_has_unit, "unit", {"MeasurementUnit"}),
}


def number(value: Term) -> int | float | None:
    """Return a literal as a JSON number, or None unless JSON readers would get exactly that one."""
    if not is_literal(value) or not _NUMBER.fullmatch(text := text_of(value)):
        return None
    nearest = float(text)
    if Decimal(repr(nearest)) != Decimal(text):
        return None
    return int(Decimal(text)) if nearest.is_integer() else nearest


def measure(describer: Describer, node: Node, kind: str, depth: int) -> Json | None:
    """Return the node as a ``MonetaryAmount`` or a ``Dimension``, as ``kind`` says.

    Without both an exact number and one unit, return None and leave the node as it was.
    """
    catalogue = describer.catalogue
    predicate, key, types = _UNITS[kind]
    values, units = (node.rest.get(word, ()) for word in (CRM.P90_has_value, predicate))
    if len(values) != 1 or len(units) != 1 or (value := number(values[0])) is None:
        return None
    if not catalogue.can_refer_to(units[0], types):
        return None
    unit = catalogue.reference(node.take(predicate)[0])
    entered = text_of(node.take(CRM.P90_has_value)[0])
    titles = [display_title(f"{entered} {unit.get('_label', '')}".strip())]
    described = {"type": kind, "value": value, key: unit, "identified_by": titles}
    describer.identify(node, described, depth)
    return described
