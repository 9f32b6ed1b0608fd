"""Reads plain text as the date, number or choice that its shortcut expects."""

import re
from functools import cache

from gmn_toolkit.model.dates import span_of, well_typed
from gmn_toolkit.model.ontology import Ontology, Shortcut
from gmn_toolkit.normalisation.statements import Statements
from gmn_toolkit.rdf.namespaces import RDF, XSD
from gmn_toolkit.rdf.terms import Term, is_text, literal, text_of

_NUMBERS = {
    "decimal": (re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)"), XSD.decimal),
    "count": (re.compile(r"[0-9]+"), XSD.integer),
}


def read_values(statements: Statements, ontology: Ontology) -> None:
    shortcuts = {
        term: shortcut
        for term, shortcut in ontology.shortcuts.items()
        if shortcut.choices or shortcut.kind not in ("link", "text")
    }

    @cache
    def read(predicate: Term, value: Term) -> Term:
        return _read(shortcuts[predicate], value) if is_text(value) else value

    predicates, objects = statements.predicates, statements.objects
    for position in statements.positions(predicates, shortcuts):
        objects[position] = read(predicates[position], objects[position])
    for rows in statements.reifications().values():
        _, predicate, value = statements.reified(rows)
        if predicate in shortcuts:
            objects[rows[RDF.object]] = read(predicate, value)


def _read(shortcut: Shortcut, value: Term) -> Term:
    """Text that cannot be read is left as it is, for the shapes to report."""
    text = text_of(value).strip()
    if shortcut.choices:
        words = {word.lower(): choice for word, choice in shortcut.choices.items()}
        return words.get(text.lower(), value)
    if shortcut.kind == "date":
        return well_typed(literal(text)) if span_of(literal(text)) else value
    form, datatype = _NUMBERS[shortcut.kind]
    return literal(text, datatype) if form.fullmatch(text) else value
