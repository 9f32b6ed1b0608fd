"""Loads the small Turtle documents that steer the toolkit: ontologies and shapes."""

import itertools
from collections.abc import Iterable
from pathlib import Path

import pyoxigraph

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import PLACEHOLDER_BASE
from gmn_toolkit.rdf.terms import Term, Triple, is_blank
from gmn_toolkit.system.errors import GmnError

_documents = itertools.count()


def parse_turtle(text: str | bytes, name: str) -> list[Triple]:
    """Return the statements of a Turtle text. A syntax error raises GmnError with ``name``.

    Blank nodes are numbered in order of appearance, and never clash with another document's.
    """
    document = next(_documents)
    labels: dict[Term, Term] = {}

    def numbered(term: Term) -> Term:
        if is_blank(term):
            return labels.setdefault(term, f"_:d{document:06}n{len(labels):06}")
        return term

    try:
        return [
            (numbered(str(quad.subject)), str(quad.predicate), numbered(str(quad.object)))
            for quad in pyoxigraph.parse(
                text, pyoxigraph.RdfFormat.TURTLE, base_iri=PLACEHOLDER_BASE
            )
        ]
    except SyntaxError as error:
        raise GmnError(f"{name}, line {error.lineno}: {error.msg}") from error


def load_turtle(paths: Iterable[Path]) -> Graph:
    """Return one graph with the statements of all these Turtle files."""
    graph = Graph()
    for path in paths:
        try:
            content = path.read_bytes()
        except OSError as error:
            raise GmnError(f"Cannot read {path}: {error.strerror}.") from error
        graph.update(parse_turtle(content.removeprefix(b"\xef\xbb\xbf"), str(path)))
    return graph
