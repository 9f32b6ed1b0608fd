"""Runs each ``sh:sparql`` constraint once, on pyoxigraph, and keeps the rows of its targets."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import pyoxigraph

from gmn_toolkit.rdf.namespaces import SH, XSD
from gmn_toolkit.rdf.sparql_store import as_entered, load_store, protected_forms
from gmn_toolkit.rdf.terms import Term, is_iri
from gmn_toolkit.system.threads import in_background
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.engine_equivalence.proofs import Proof
from gmn_toolkit.validation.shapes import CONSTRAINT, Breach, Shapes

_ANSWERS = pyoxigraph.QueryResultsFormat.JSON
# A store keeps these as they are, and there are too many to try each.
_PLAIN_DATE = re.compile(
    rf'"[0-9]{{4}}(-[0-9]{{2}}){{0,2}}"\^\^({XSD.date}|{XSD.gYearMonth}|{XSD.gYear})'
)


class Constraint(NamedTuple):
    """An ``sh:sparql`` node of a root shape, with its query and that query's proof."""

    root: Term
    node: Term
    query: str
    proof: Proof


def start_queries(
    shapes: Shapes, constraints: Sequence[Constraint], data: Data
) -> Callable[[], list[Breach]]:
    """Start the queries on the other core, and return a function that waits for their results."""
    if not constraints:
        return list
    # Python's share of loading is done at once, since two threads of Python would only take turns.
    texts = _protected_ntriples(_data_read_by([each.proof for each in constraints], data))

    def ask() -> list[bytes]:
        store = load_store(texts.pop() for _ in range(len(texts)))  # Frees each piece once loaded.
        return [_answer(each, store) for each in constraints]

    asking = in_background(ask)
    return lambda: [
        breach
        for each, answer in zip(constraints, asking.result(), strict=True)
        for breach in _breaches(shapes, each, answer, data)
    ]


def _data_read_by(proofs: Sequence[Proof], data: Data) -> Data:
    """Return the part of the data that the queries with these proofs read.

    Loading is most of the cost, so nodes that can give no row are left out where possible.
    """
    links = (read.link for proof in proofs if not proof.required_properties for read in proof.reads)
    part = data.graph.copy(data.predicates(links))
    for proof in proofs:
        nodes = set[Term]().union(*map(data.with_all, proof.required_properties))
        for predicate in data.predicates(read.link for read in proof.reads if nodes):
            part.add_pairs(predicate, data.graph.pairs_from(predicate, nodes))
    return Data(part, data.hierarchy)


def _protected_ntriples(data: Data) -> list[str]:
    """Return the data as pieces of N-Triples, with the literals protected from rewriting."""
    texts, graph = list(data.ntriples()), data.graph
    values = (value for predicate in graph.predicates() for value in graph.objects_of(predicate))
    if protected := protected_forms(v for v in values if v[0] == '"' and not _PLAIN_DATE.match(v)):
        for position, text in enumerate(texts):
            lines = (line.split(" ", 2) for line in text.split(" .\n")[:-1])
            texts[position] = "".join(f"{s} {p} {protected.get(o, o)} .\n" for s, p, o in lines)
    return texts


def _answer(constraint: Constraint, store: pyoxigraph.Store) -> bytes:
    """Run the constraint's query, and return all its rows as SPARQL JSON.

    Taken one by one, each row would wait its turn for the interpreter's lock.
    """
    solutions = store.query(constraint.query)
    assert isinstance(solutions, pyoxigraph.QuerySolutions)
    return solutions.serialize(format=_ANSWERS) or b""


def _breaches(shapes: Shapes, constraint: Constraint, answer: bytes, data: Data) -> list[Breach]:
    """Return a result for each distinct row whose ``$this`` is a target of the shape."""
    solutions = pyoxigraph.parse_query_results(answer, _ANSWERS)
    assert isinstance(solutions, pyoxigraph.QuerySolutions)
    names = [variable.value for variable in solutions.variables]
    rows = {
        tuple(
            (name, as_entered(value))
            for name, value in zip(names, row, strict=True)
            if value is not None
        )
        for row in solutions
    }
    breaches = [_breach(constraint, dict(row)) for row in rows]
    targets = data.among_targets(shapes, constraint.root, {each.focus for each in breaches})
    return [each for each in breaches if each.focus in targets]


def _breach(constraint: Constraint, row: dict[str, Term]) -> Breach:
    """Return the SHACL result that one row of the constraint's query stands for."""
    focus, path, value = row.pop("this"), row.pop("path", None), row.pop("value", None)
    return Breach(
        shape=constraint.root,
        focus=focus,
        path=path if path and is_iri(path) else None,
        value=value or focus,
        component=SH.SPARQLConstraintComponent,
        bindings=tuple(sorted((row | {CONSTRAINT: constraint.node}).items())),
    )
