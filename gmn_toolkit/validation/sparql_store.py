"""Puts data into a pyoxigraph store so that every term comes back as it was entered."""

import re
from collections.abc import Callable

import pyoxigraph

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import XSD
from gmn_toolkit.rdf.terms import Term, datatype_of, is_text
from gmn_toolkit.validation.data_graph import Data

# A store rewrites literals that it understands (450.00 becomes 450); under this suffix it does not.
_KEEP = "-as-entered>"
_PLAIN_DATE = re.compile(r'"[0-9]{4}(-[0-9]{2}){0,2}"')
_DATE_TYPES = (XSD.date, XSD.gYearMonth, XSD.gYear)


def _rewritten_literals(graph: Graph) -> set[Term]:
    """The values that a store would not give back as they are."""
    typed = {
        value
        for predicate in graph.predicates()
        for value in graph.objects_of(predicate)
        if value[0] == '"'
        and not is_text(value)
        and not (_PLAIN_DATE.match(value) and datatype_of(value) in _DATE_TYPES)
    }
    store = pyoxigraph.Store()
    store.load("".join(f"<a:> <a:> {value} .\n" for value in typed), pyoxigraph.RdfFormat.N_TRIPLES)
    return typed - {str(quad.object) for quad in store}


def load_later(data: Data) -> Callable[[], pyoxigraph.Store]:
    """Does Python's share of loading at once: two threads of Python would only take turns."""
    texts = list(data.ntriples())
    if fragile := _rewritten_literals(data.graph):
        for position, text in enumerate(texts):
            lines = (line.split(" ", 2) for line in text.split(" .\n")[:-1])
            texts[position] = "".join(
                f"{s} {p} {o[:-1] + _KEEP if o in fragile else o} .\n" for s, p, o in lines
            )

    def load() -> pyoxigraph.Store:
        store = pyoxigraph.Store()
        while texts:
            text = texts.pop()
            if "_:" in text:  # Loading text renames blank nodes; adding parsed statements does not.
                store.extend(pyoxigraph.parse(text, pyoxigraph.RdfFormat.N_TRIPLES, lenient=True))
            else:
                store.load(text, pyoxigraph.RdfFormat.N_TRIPLES, lenient=True)
        return store

    return load


def term_as_entered(value: object) -> Term:
    term = str(value)
    return f"{term.removesuffix(_KEEP)}>" if term.endswith(_KEEP) else term
