"""Converts to and from rdflib, which is slow to import: import this module only where needed."""

import logging
import warnings
from collections.abc import Iterable

import rdflib
from rdflib.term import Node

from gmn_toolkit.rdf.namespaces import PREFIXES
from gmn_toolkit.rdf.terms import (
    Term,
    Triple,
    datatype_of,
    iri,
    is_blank,
    is_iri,
    is_text,
    language_of,
    literal,
    text_of,
)

# rdflib logs a traceback for each ill-formed literal; reporting those is the shapes' job.
logging.getLogger("rdflib.term").setLevel(logging.ERROR)


def to_node(term: Term) -> Node:
    """Return the rdflib node for a term, keeping a literal's text as it is."""
    if is_iri(term):
        return rdflib.URIRef(term[1:-1])
    if is_blank(term):
        return rdflib.BNode(term[2:])
    if is_text(term):
        return rdflib.Literal(text_of(term), lang=language_of(term))
    return rdflib.Literal(text_of(term), datatype=text_of(datatype_of(term) or ""), normalize=False)


def from_node(node: Node) -> Term:
    """Return the term for an rdflib node."""
    if isinstance(node, rdflib.Literal):
        return literal(str(node), iri(node.datatype) if node.datatype else None, node.language)
    return f"_:{node}" if isinstance(node, rdflib.BNode) else iri(str(node))


def to_rdflib(triples: Iterable[Triple], kind: type[rdflib.Graph] = rdflib.Graph) -> rdflib.Graph:
    """Return the statements in an rdflib graph of class ``kind``, with the usual prefixes bound."""
    graph = kind()
    for prefix, address in PREFIXES.items():
        graph.bind(prefix, address)
    with warnings.catch_warnings(action="ignore"):
        for subject, predicate, value in triples:
            graph.add((to_node(subject), to_node(predicate), to_node(value)))
    return graph
