"""Reads plain text as the date, number or choice that its shortcut expects."""

import re
from decimal import Decimal
from functools import cache

from gmn_toolkit.history.calendar_dates import DateOrder
from gmn_toolkit.history.spelled_dates import date_readings
from gmn_toolkit.model.dates import span_of, well_typed
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import Ontology, Shortcut
from gmn_toolkit.normalisation.statement_table import Statements
from gmn_toolkit.rdf.namespaces import RDF, XSD
from gmn_toolkit.rdf.terms import (
    Term,
    datatype_of,
    is_literal,
    is_text,
    language_of,
    literal,
    text_of,
)

_NUMBERS = {
    "decimal": (re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)"), XSD.decimal),
    "count": (re.compile(r"[0-9]+"), XSD.integer),
}
# Numbers as programs write them: 1.25050E+03 for 1250.50, and 2.0 for two.
_WITH_EXPONENT = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)[eE][+-]?0?[0-9]{1,2}")
_WHOLE = re.compile(r"([0-9]+)\.0*")
_FIGURES = re.compile(r"[0-9 .,/:'-]+")
_ONE_DATE = re.compile(r"[0-9T:-]+")
# Omeka's two EDTF modules write these.
_EDTF_TYPES = ("<http://id.loc.gov/datatypes/edtf", "<xsd:string>")


def read_values(statements: Statements, ontology: Ontology, order: DateOrder | None) -> list[Hit]:
    """Rewrite values as the dates, numbers or choices that their shortcuts expect.

    Return a hit for each ambiguous date. Text that cannot be read is left for the shapes to report.
    """
    shortcuts = {
        term: shortcut
        for term, shortcut in ontology.shortcuts.items()
        if shortcut.choices or shortcut.kind == "date" or shortcut.kind in _NUMBERS
    }

    @cache
    def read(predicate: Term, value: Term) -> tuple[Term, Term | None, tuple[str, ...]]:
        """Return the typed value, the words to publish, and an ambiguous date's two readings."""
        if shortcuts[predicate].kind == "date":
            return _read_date(value, order)
        value = _plain_number(value, is_count=shortcuts[predicate].kind == "count")
        return (
            _read_choice_or_number(shortcuts[predicate], value) if is_text(value) else value,
            None,
            (),
        )

    predicates, objects, hits = statements.predicates, statements.objects, []
    for position in statements.positions(predicates, shortcuts):
        value = objects[position]
        objects[position], entered, both_ways = read(predicates[position], value)
        if entered:
            statements.entered[position] = entered
        if both_ways:
            details = dict(zip(("dmy", "mdy"), map(literal, both_ways), strict=True))
            record, path, _ = statements[position]
            source = statements.origins.source(position)
            hits.append(Hit("date-ambiguous", record, path, value, details, source))
    for rows in statements.reifications().values():
        _, predicate, value = statements.reified(rows)
        if predicate in shortcuts:
            objects[rows[RDF.object]] = read(predicate, value)[0]
    return hits


def _read_date(value: Term, order: DateOrder | None) -> tuple[Term, Term | None, tuple[str, ...]]:
    """Return the typed date, the words to publish beside it, and its two readings if ambiguous."""
    if not is_literal(value):
        return value, None, ()
    is_untyped = is_text(value) or (datatype_of(value) or "").startswith(_EDTF_TYPES)
    if not is_untyped and span_of(value):
        return value, None, ()
    text = text_of(value).strip()
    readings = date_readings(text, order)
    if not readings:
        return value, None, ()
    if len(readings) == 2:
        # Keep the years, which hold in both readings, so that no rule reports a missing date.
        years = re.sub(r"(?<=[0-9]{4})-[0-9T:-]+", "", readings[0])
        return well_typed(literal(years)), None, readings
    # The order of a date's figures is often a spreadsheet's doing, and no editor's wording.
    is_same = text == readings[0] or (_FIGURES.fullmatch(text) and _ONE_DATE.fullmatch(readings[0]))
    words = None if is_same else literal(text, None, language_of(value))
    return well_typed(literal(readings[0])), words, ()


def _read_choice_or_number(shortcut: Shortcut, value: Term) -> Term:
    """Return the choice or the typed number that a text stands for, or else the text unchanged."""
    text = text_of(value).strip()
    if shortcut.choices:
        words = {word.lower(): choice for word, choice in shortcut.choices.items()}
        return words.get(text.lower(), value)
    form, datatype = _NUMBERS[shortcut.kind]
    return literal(text, datatype) if form.fullmatch(text) else value


def _plain_number(value: Term, *, is_count: bool) -> Term:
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
