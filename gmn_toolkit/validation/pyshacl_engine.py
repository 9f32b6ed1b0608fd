"""pySHACL, which defines what is right, and runs whatever the fast engines cannot."""

import json
import sys
import threading
import warnings
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from itertools import chain
from typing import Any
from unittest import mock

import pyshacl
import rdflib
from pyshacl.constraints.sparql.sparql_based_constraints import SPARQLBasedConstraint
from rdflib.plugins.sparql import algebra, parser, processor

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDFS, SH
from gmn_toolkit.rdf.rdflib_bridge import from_node, to_rdflib
from gmn_toolkit.rdf.terms import Term, is_iri, literal, text_of
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.shapes import CONSTRAINT, TARGETS, Breach, Shapes
from gmn_toolkit.validation.sparql_queries import query_text

_in_use = threading.Lock()


def run_pyshacl(
    shapes: Shapes, targets: Mapping[Term, Collection[Term] | None], data: Data
) -> list[Breach]:
    """Runs each root shape on the nodes given for it, or else on its own targets."""
    part = Graph(shapes.closure([*targets, *shapes.graph.subjects_of(SH.parameter)]))
    part.add_pairs(RDFS.subClassOf, shapes.graph.pairs(RDFS.subClassOf))
    for root, nodes in targets.items():
        if nodes is not None:
            for word, value in shapes.about(root):
                if word in TARGETS:
                    part.discard(root, word, value)
            part.add_pairs(SH.targetNode, ((root, node) for node in nodes))
    for constraint in part.objects_of(SH.sparql):
        part.add(constraint, SH.message, literal("bindings"))
        # Both engines read the very same text.
        if select := part.value(constraint, SH.select):
            part.discard(constraint, SH.select, select)
            part.add(constraint, SH.select, literal(query_text(shapes.graph, constraint)))
    try:
        with (
            _in_use,
            _bindings_as_messages(),
            _each_query_parsed_once(),
            warnings.catch_warnings(action="ignore"),
        ):
            _, report, _ = pyshacl.validate(
                to_rdflib(chain(*data.graphs)),
                shacl_graph=to_rdflib(part),
                advanced=bool(part.subjects_of(SH.target)),
                inplace=True,
            )
    except Exception as error:  # pySHACL and rdflib raise many kinds for a faulty shape.
        raise GmnError(f"The shapes cannot be run: {error}") from error
    if not isinstance(report, rdflib.Graph):
        raise GmnError(f"The shapes cannot be run: {report}")
    results = Graph((from_node(s), from_node(p), from_node(o)) for s, p, o in report)
    return [_breach(results, node) for node in results.objects_of(SH.result)]


@contextmanager
def _bindings_as_messages() -> Iterator[None]:
    """Makes each SPARQL result's message carry its variables.

    pySHACL has no other way to give them, and its own templating fails on a backslash in a value.
    """

    def encode(_constraint: object, _message: str, bound: Any) -> str:
        variables: Mapping[str, Any] = bound if isinstance(bound, dict) else (*bound, {})[3]
        return json.dumps({name: from_node(node) for name, node in variables.items()})

    # rdflib follows a line of ancestors by recursion.
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, 10_000))
    try:
        with mock.patch.object(
            SPARQLBasedConstraint, "_format_sparql_based_result_message", encode
        ):
            yield
    finally:
        sys.setrecursionlimit(limit)


@contextmanager
def _each_query_parsed_once() -> Iterator[None]:
    """pySHACL has rdflib parse a query anew for each node, which is nearly all of its time."""

    def prepared(text: str, base: str | None, prefixes: Mapping[str, str]) -> object:
        undeclared = (p for p in prefixes if f"{p}:" in text and f"PREFIX {p}:" not in text)
        return _prepared(text, base, tuple((prefix, prefixes[prefix]) for prefix in undeclared))

    with mock.patch.multiple(processor, parseQuery=str, translateQuery=prepared):
        yield


@lru_cache(maxsize=512)
def _prepared(text: str, base: str | None, prefixes: tuple[tuple[str, str], ...]) -> object:
    return algebra.translateQuery(parser.parseQuery(text), base, dict(prefixes))


def _breach(report: Graph, node: Term) -> Breach:
    def one(word: Term) -> Term:
        return report.objects(node, word)[0]

    bindings: dict[str, Term] = {}
    if one(SH.sourceConstraintComponent) == SH.SPARQLConstraintComponent:
        messages = map(text_of, report.objects(node, SH.resultMessage))
        encoded = next((text for text in messages if text.startswith('{"')), "{}")
        bindings = json.loads(encoded) | {CONSTRAINT: one(SH.sourceConstraint)}
    path = report.value(node, SH.resultPath)
    return Breach(
        shape=one(SH.sourceShape),
        focus=one(SH.focusNode),
        path=path if path and is_iri(path) else None,
        value=report.value(node, SH.value),
        component=one(SH.sourceConstraintComponent),
        bindings=tuple(sorted(bindings.items())),
    )
