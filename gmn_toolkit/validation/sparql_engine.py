"""Runs each ``sh:sparql`` constraint once, on pyoxigraph, and keeps the rows of its targets."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

import pyoxigraph

from gmn_toolkit.errors import GmnError
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDFS, RULE, SH, XSD, prefixed
from gmn_toolkit.rdf.terms import Term, datatype_of, is_iri, is_text
from gmn_toolkit.validation.data import Data
from gmn_toolkit.validation.screening import Screen, surroundings
from gmn_toolkit.validation.shapes import CONSTRAINT, Result, Shapes
from gmn_toolkit.validation.sparql_queries import Query

# A store rewrites literals that it understands (450.00 becomes 450); under this suffix it does not.
_KEEP = "-as-entered>"
_PLAIN_DATE = re.compile(r'"[0-9]{4}(-[0-9]{2}){0,2}"')
_DATE_TYPES = (XSD.date, XSD.gYearMonth, XSD.gYear)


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


def rewritten_literals(graph: Graph, predicates: Iterable[Term]) -> set[Term]:
    """The values of these predicates that a store would not give back as they are."""
    typed = {
        value
        for predicate in predicates
        for value in graph.objects_of(predicate)
        if value[0] == '"'
        and not is_text(value)
        and not (_PLAIN_DATE.match(value) and datatype_of(value) in _DATE_TYPES)
    }
    store = pyoxigraph.Store()
    store.load("".join(f"<a:> <a:> {value} .\n" for value in typed), pyoxigraph.RdfFormat.N_TRIPLES)
    return typed - {str(quad.object) for quad in store}


def run_on_all(shapes: Shapes, constraints: Sequence[Constraint], data: Data) -> list[Result]:
    store = _load(data, _read_by(constraints))
    return [row for each in constraints for row in _run(shapes, each, data, store)]


def run_on_suspects(shapes: Shapes, constraints: Sequence[Constraint], data: Data) -> list[Result]:
    """For queries with a hint. They share one store of all their suspects' surroundings."""
    screen = Screen(shapes.graph, data)
    suspects = {each: nodes for each in constraints if (nodes := screen.suspects(each.root))}
    near = surroundings(data.graph, set[Term]().union(*suspects.values()), _read_by(suspects))
    shared = _load(Data(near, data.hierarchy), _read_by(suspects))
    results = []
    for each, nodes in suspects.items():
        # Following every line of ancestors is quadratic, so such a query sees its cycles alone.
        is_alone = shapes.graph.value(each.root, RULE.onlyOnCyclesOf)
        store = _load_about(data, nodes, each.predicates) if is_alone else shared
        results += [row for row in _run(shapes, each, data, store) if row.focus in nodes]
    return results


def _read_by(constraints: Iterable[Constraint]) -> set[Term]:
    return set[Term]().union(*(constraint.predicates for constraint in constraints))


def _load_about(data: Data, nodes: set[Term], predicates: Collection[Term]) -> pyoxigraph.Store:
    part = Graph()
    for predicate in predicates:
        part.add_pairs(predicate, data.graph.pairs_from(predicate, nodes))
    return _load(Data(part, data.hierarchy), predicates)


def _load(data: Data, predicates: Collection[Term]) -> pyoxigraph.Store:
    fragile = rewritten_literals(data.graph, predicates)
    store = pyoxigraph.Store()
    for text in data.ntriples(predicates):
        if fragile:
            lines = (line.split(" ", 2) for line in text.split(" .\n")[:-1])
            text = "".join(
                f"{s} {p} {o[:-1] + _KEEP if o in fragile else o} .\n" for s, p, o in lines
            )
        if "_:" in text:  # Loading text renames blank nodes; adding parsed statements does not.
            store.extend(pyoxigraph.parse(text, pyoxigraph.RdfFormat.N_TRIPLES, lenient=True))
        else:
            store.load(text, pyoxigraph.RdfFormat.N_TRIPLES, lenient=True)
    return store


def _run(
    shapes: Shapes, constraint: Constraint, data: Data, store: pyoxigraph.Store
) -> list[Result]:
    root = constraint.root
    try:
        solutions = store.query(constraint.query.text)
    except SyntaxError as error:
        raise GmnError(f"The query of {prefixed(root)} cannot be read: {error}") from error
    assert isinstance(solutions, pyoxigraph.QuerySolutions)
    names = [variable.value for variable in solutions.variables]
    rows = {
        tuple(
            (name, _term(value))
            for name, value in zip(names, row, strict=True)
            if value is not None
        )
        for row in solutions
    }
    results = [_result(constraint, dict(row)) for row in rows]
    targets = data.among_targets(shapes, root, {result.focus for result in results})
    return [result for result in results if result.focus in targets]


def _term(value: object) -> Term:
    term = str(value)
    return f"{term.removesuffix(_KEEP)}>" if term.endswith(_KEEP) else term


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
