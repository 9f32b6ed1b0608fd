"""Reads amounts, terms and ages as numbers. What cannot be read stays, for the shapes to report."""

from functools import cache
from typing import NamedTuple

from gmn_toolkit.history import durations
from gmn_toolkit.history.money import read_amount
from gmn_toolkit.history.quantities import Unit, format_decimal, read_number
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.ontology import Measure, Ontology
from gmn_toolkit.model.units import KnownUnits
from gmn_toolkit.normalisation.currencies import assign_currencies
from gmn_toolkit.normalisation.statement_table import Statements
from gmn_toolkit.rdf.namespaces import GMN, RDF, XSD
from gmn_toolkit.rdf.terms import Term, datatype_of, is_literal, language_of, literal, text_of

_NUMBERS = (XSD.decimal, XSD.integer)


class _Quantity(NamedTuple):
    """A parsed value, the words to publish beside it, and the currency that they name."""

    value: Term
    words: str | None = None
    currency: Unit | None = None


def read_quantities(statements: Statements, dataset: Dataset, ontology: Ontology) -> None:
    """Rewrite amounts, durations and ages as numbers, and give each amount its currency.

    This must run after withholding, so that a private amount leaves no currency behind.
    """
    measures = {term: each.measure for term, each in ontology.shortcuts.items() if each.measure}
    predicates, objects = statements.predicates, statements.objects
    positions = statements.positions(predicates, measures)
    if not positions:
        return
    read = cache(lambda measure, value: _parse_quantity(measure, value, ontology.units))
    currencies: dict[int, Unit | None] = {}
    for position in positions:
        measure, value = measures[predicates[position]], objects[position]
        objects[position], words, currency = read(measure, value)
        if words:
            statements.entered[position] = literal(words, None, language_of(value))
        if measure == "money":
            currencies[position] = currency
    for rows in statements.reifications().values():
        _, predicate, value = statements.reified(rows)
        if predicate in measures:
            objects[rows[RDF.object]] = read(measures[predicate], value).value
    assign_currencies(statements, currencies, dataset, ontology)


def _parse_quantity(measure: Measure, value: Term, units: KnownUnits) -> _Quantity:
    """Return a value parsed as money, an age or a duration, or unchanged if it cannot be read."""
    if not is_literal(value) or datatype_of(value) in _NUMBERS:
        return _Quantity(value)
    text = text_of(value).strip()
    if measure == "money":
        if amount := read_amount(text, units.currencies):
            return _Quantity(_decimal(amount.number), amount.words, amount.currency)
        # A decimal comma or a thousands sign is the table reader's to judge, with its column.
        number = read_number(text) if set(text).isdisjoint(".,'’") else None
        is_fraction = number is not None and number.denominator > 1
        return (
            _Quantity(_decimal(format_decimal(number)), text)
            if number and is_fraction
            else _Quantity(value)
        )
    if measure == "age":
        years = durations.read_age(text, units.time)
        return (
            _Quantity(_decimal(years), text if text != years else None)
            if years
            else _Quantity(value)
        )
    match durations.read_duration(text, units.time):
        case []:
            return _Quantity(literal(text) if datatype_of(value) == GMN.Duration else value)
        case [(number, unit)] if unit == units.time.year:
            return _Quantity(
                _decimal(format_decimal(number)), text if text != format_decimal(number) else None
            )
        case duration:
            return _Quantity(literal(durations.in_words(duration), GMN.Duration), text)


def _decimal(number: str) -> Term:
    """Return the figures as an ``xsd:decimal`` literal."""
    return literal(number, XSD.decimal)
