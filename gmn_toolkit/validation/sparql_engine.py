"""Runs each ``sh:sparql`` constraint once, on pyoxigraph, and keeps the rows of its targets."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any

import pyoxigraph

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDF, RDFS, RULE, SH, prefixed
from gmn_toolkit.rdf.terms import Term, is_iri
from gmn_toolkit.system.background import in_background
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.validation.data import Data
from gmn_toolkit.validation.screening import Screen, surroundings
from gmn_toolkit.validation.shapes import CONSTRAINT, Result, Shapes
from gmn_toolkit.validation.sparql_queries import Query
from gmn_toolkit.validation.sparql_store import load_later, term_as_entered

_FEW_SUSPECTS = 1_000
_ANSWERS = pyoxigraph.QueryResultsFormat.JSON


@dataclass(frozen=True)
class Constraint:
    root: Term
    node: Term
    query: Query
    predicates: frozenset[Term]
    """Those of the data that the query reads."""


def predicates_read(query: Query, data: Data, *, shipped: bool) -> frozenset[Term]:
    """A shipped query picks its variable predicates by their range or their superproperty."""
    present = frozenset(data.graph.predicates())
    if not query.has_variable_predicate:
        return present & query.terms
    if not shipped:
        return present
    words = query.terms & {RDFS.subPropertyOf, RDFS.range}
    picked = {
        predicate
        for word in words
        for predicate, value in data.hierarchy.pairs(word)
        if value in query.terms
    }
    return present & (query.terms | picked)


def start_queries(
    shapes: Shapes,
    constraints: Sequence[Constraint],
    data: Data,
    after: Collection["Future[Any]"] = (),
) -> Callable[[], list[Result]]:
    """Sets the queries going on the other core, and returns the function that waits for them."""
    if not constraints:
        return list
    suspects = _suspects(shapes, constraints, data)
    loads = [
        (load_later(part, _read_by(group)), group)
        for part, group in _parts(shapes, constraints, suspects, data)
        if group
    ]

    def ask() -> dict[Constraint, bytes]:
        answers: dict[Constraint, bytes] = {}
        while loads:
            load, group = loads.pop()
            store = load()
            answers.update((each, _answer(each, store)) for each in group)
        return answers

    asking = in_background(ask, after)
    return lambda: [
        result
        for each, answer in asking.result().items()
        for result in _results(shapes, each, answer, data)
        if each not in suspects or result.focus in suspects[each]
    ]


def _suspects(
    shapes: Shapes, constraints: Iterable[Constraint], data: Data
) -> dict[Constraint, set[Term]]:
    """For each query with a hint, the only nodes for which it can give a result."""
    screen = Screen(shapes.graph, data)
    return {each: screen.suspects(each.root) for each in constraints if screen.has_hint(each.root)}


def _parts(
    shapes: Shapes,
    constraints: Iterable[Constraint],
    suspects: Mapping[Constraint, set[Term]],
    data: Data,
) -> Iterator[tuple[Data, list[Constraint]]]:
    """The parts of the data to load, each with the queries that need see no more."""
    most = max(_FEW_SUSPECTS, len(data.graph.subjects_of(RDF.type)) // 10)
    on_all, on_few = [], []
    for each in constraints:
        nodes = suspects.get(each)
        if nodes is not None and shapes.graph.value(each.root, RULE.onlyOnCyclesOf):
            # Following every line of ancestors is quadratic, so such a query sees its cycles alone.
            yield _about(data, nodes, each.predicates), [each] if nodes else []
        elif nodes is None or len(nodes) > most:
            # Many suspects' surroundings are all the data, and would slow the others' queries.
            on_all.append(each)
        elif nodes:
            on_few.append(each)
    few = set[Term]().union(*(suspects[each] for each in on_few))
    yield Data(surroundings(data.graph, few, _read_by(on_few)), data.hierarchy), on_few
    yield data, on_all


def _read_by(constraints: Iterable[Constraint]) -> set[Term]:
    return set[Term]().union(*(constraint.predicates for constraint in constraints))


def _about(data: Data, nodes: set[Term], predicates: Collection[Term]) -> Data:
    part = Graph()
    for predicate in predicates:
        part.add_pairs(predicate, data.graph.pairs_from(predicate, nodes))
    return Data(part, data.hierarchy)


def _answer(constraint: Constraint, store: pyoxigraph.Store) -> bytes:
    """In one piece: taken row by row, each would wait its turn for the interpreter's lock."""
    try:
        solutions = store.query(constraint.query.text)
    except SyntaxError as error:
        name = prefixed(constraint.root)
        raise GmnError(f"The query of {name} cannot be read: {error}") from error
    assert isinstance(solutions, pyoxigraph.QuerySolutions)
    return solutions.serialize(format=_ANSWERS) or b""


def _results(shapes: Shapes, constraint: Constraint, answer: bytes, data: Data) -> list[Result]:
    solutions = pyoxigraph.parse_query_results(answer, _ANSWERS)
    assert isinstance(solutions, pyoxigraph.QuerySolutions)
    names = [variable.value for variable in solutions.variables]
    rows = {
        tuple(
            (name, term_as_entered(value))
            for name, value in zip(names, row, strict=True)
            if value is not None
        )
        for row in solutions
    }
    results = [_result(constraint, dict(row)) for row in rows]
    targets = data.among_targets(shapes, constraint.root, {result.focus for result in results})
    return [result for result in results if result.focus in targets]


def _result(constraint: Constraint, row: dict[str, Term]) -> Result:
    focus, path, value = row.pop("this"), row.pop("path", None), row.pop("value", None)
    return Result(
        shape=constraint.root,
        focus=focus,
        path=path if path and is_iri(path) else None,
        value=value or focus,
        component=SH.SPARQLConstraintComponent,
        bindings=tuple(sorted((row | {CONSTRAINT: constraint.node}).items())),
    )
