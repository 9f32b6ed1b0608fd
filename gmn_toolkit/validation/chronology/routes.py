"""Follows a route through the data, in Python and in SPARQL."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain
from typing import TypeAlias

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDF, RDFS, RULE, SH, prefixed
from gmn_toolkit.rdf.terms import Term, is_literal
from gmn_toolkit.validation.chronology.words import Hop, Lacks, Route, Test, Way
from gmn_toolkit.validation.data import Data

Pair: TypeAlias = tuple[Term, Term]
Step: TypeAlias = Test | Lacks | frozenset[Hop]
"""In a query, a step is a choice of hops."""


class Walker:
    """An inverse step never starts at a literal: two records that share a text are not linked."""

    def __init__(self, data: Data) -> None:
        self._data = data
        self.columns = cache(self._columns)
        self._passing = cache(self._passing_of)

    def _columns(self, hop: Hop) -> list[tuple[Graph, Term]]:
        """Where the step's statements are."""
        graphs = (self._data.graph, self._data.hierarchy)
        if hop.predicate == RULE.incomingLink:
            return [(graph, predicate) for graph in graphs for predicate in graph.predicates()]
        predicates = [hop.predicate]
        for above in predicates if hop.with_subproperties else ():
            below = {p for graph in graphs for p in graph.subjects_with(RDFS.subPropertyOf, above)}
            predicates += sorted(below.difference(predicates))
        return [(graph, p) for graph in graphs for p in predicates if graph.subjects_of(p)]

    def pairs(self, hop: Hop) -> Iterator[Pair]:
        stated = chain.from_iterable(graph.pairs(p) for graph, p in self.columns(hop))
        return ((o, s) for s, o in stated if o[0] != '"') if hop.inverse else stated

    def pairs_from(self, hop: Hop, starts: set[Term], *, from_literals: bool = False) -> list[Pair]:
        columns = self.columns(hop) if starts else []
        if not hop.inverse:
            return [pair for graph, p in columns for pair in graph.pairs_from(p, starts)]
        found = (pair for graph, p in columns for pair in graph.pairs_to(p, starts))
        return [(o, s) for s, o in found if from_literals or not is_literal(o)]

    def links(self, ways: Sequence[Way]) -> list[Pair]:
        """The start and the end of each trail along these ways."""
        found: list[Pair] = []
        for way in ways:
            first = way.route[0]
            if len(way.route) == 1 and isinstance(first, Hop):
                found += self.pairs(first)
            else:
                trails = self.trails(self.starts(tuple(hops_of(way.route)[:1])), way.route)
                found += [(trail[0], trail[-1]) for trail in trails]
        return found

    def ends(self, starts: set[Term], ways: Sequence[Way]) -> dict[Term, set[Term]]:
        """Where the ways lead, for each of the starts from which they lead anywhere."""
        found = defaultdict(set)
        for way in ways:
            for trail in self.trails(starts, way.route):
                found[trail[0]].add(trail[-1])
        return found

    def trails(self, starts: Collection[Term], route: Route) -> list[tuple[Term, ...]]:
        """For each way along the route, the start and the node that each hop reaches."""
        trails: list[tuple[Term, ...]] = [(start,) for start in starts]
        for step in route:
            reached = {trail[-1] for trail in trails}
            if not isinstance(step, Hop):
                passing = self._let_through(step, reached)
                trails = [trail for trail in trails if trail[-1] in passing]
                continue
            onward = defaultdict(set)
            for node, end in self.pairs_from(step, reached):
                onward[node].add(end)
            trails = [(*trail, end) for trail in trails for end in onward.get(trail[-1], ())]
        return trails

    def starts(self, route: Route) -> set[Term]:
        """The nodes from which the route can be followed to its end."""
        step, rest = route[0], route[1:]
        if not isinstance(step, Hop):
            return self._let_through(step, self.starts(rest))
        if not rest:
            return {start for start, _ in self.pairs(step)}
        if hops_of(rest):
            ends = self.starts(rest)
        else:
            tests = [self._passing(test) for test in rest if isinstance(test, Test)]
            ends = tests[0] if tests else {end for _, end in self.pairs(step)}
            for test in rest:
                assert not isinstance(test, Hop)
                ends = self._let_through(test, ends)
        back = self.pairs_from(step._replace(inverse=not step.inverse), ends, from_literals=True)
        return {start for _, start in back if start[0] != '"'}

    def _let_through(self, test: Test | Lacks, nodes: set[Term]) -> set[Term]:
        if isinstance(test, Test):
            return nodes & self._passing(test) if nodes else nodes
        return nodes - {node for hop in test.hops for node, _ in self.pairs_from(hop, nodes)}

    def selected(self, targets: Mapping[Term, Collection[Term]]) -> set[Term]:
        """The nodes that SHACL targets select."""
        graph = self._data.graph
        return set(targets[SH.targetNode]).union(
            *map(graph.subjects_of, targets[SH.targetSubjectsOf]),
            *map(graph.objects_of, targets[SH.targetObjectsOf]),
            *(self._passing(Test(RDF.type, term)) for term in targets[SH.targetClass]),
        )

    def _passing_of(self, test: Test) -> set[Term]:
        if test.property is None:
            return {test.term}
        terms = self._data.subclasses([test.term]) if test.property == RDF.type else {test.term}
        return set[Term]().union(*(_holders(*at, terms) for at in self.columns(Hop(test.property))))


def _holders(graph: Graph, predicate: Term, values: set[Term]) -> set[Term]:
    return {subject for subject, _ in graph.pairs_to(predicate, values)}


def branches(
    ways: Sequence[Way], apart: Callable[[Way], object] = bool, *, to_dates: bool = False
) -> list[tuple[Way, list[Step]]]:
    """Ways that differ in one step share a branch, since engines parse a query for every node.

    Those with different ``apart`` stay apart, and so do dates that are alternatives.
    """
    found: list[tuple[Way, list[Step]]] = [
        (way, [frozenset([s]) if isinstance(s, Hop) else s for s in way.route]) for way in ways
    ]
    for at in range(max(len(way.route) for way in ways)):
        shared: dict[object, tuple[Way, list[Step]]] = {}
        for way, steps in found:
            is_alternative = to_dates and at == len(steps) - 1 and not way.each
            step = way.route[at] if at < len(steps) else None
            can_share = isinstance(step, Hop) and step.is_plain and not is_alternative
            key = (
                way[1:],
                apart(way),
                *(None if can_share and n == at else s for n, s in enumerate(steps)),
            )
            held = shared.setdefault(key, (way, steps))[1]
            if held is not steps and can_share:
                held[at] = frozenset((*held[at], *steps[at]))  # type: ignore[arg-type]
        found = list(shared.values())
    return found


def sparql_for_route(route: Sequence[Step | Hop], nodes: Sequence[str]) -> list[str]:
    """Patterns that lead through ``nodes``, of which there is one more than there are hops."""
    patterns, filters, at = [], [], 0
    for step in route:
        node = nodes[at]
        if isinstance(step, Lacks):
            filters.append(f"FILTER NOT EXISTS {{ {node} {sparql_for_choice(step.hops)} [] }}")
            continue
        if isinstance(step, Test):
            if step.property:
                path = prefixed(step.property) + "/rdfs:subClassOf*" * (step.property == RDF.type)
                filters.append(f"FILTER EXISTS {{ {node} {path} {prefixed(step.term)} }}")
            else:
                filters.append(f"FILTER sameTerm({node}, {prefixed(step.term)})")
            continue
        hops = [step] if isinstance(step, Hop) else sorted(step, key=repr)
        at += 1
        hop, end = hops[0], nodes[at]
        if any(each.inverse for each in hops):
            filters.append(f"FILTER (!isLiteral({node}))")
        if len(hops) > 1:
            patterns.append(f"{node} {sparql_for_choice(hops)} {end} .")
            continue
        subject, value = (end, node) if hop.inverse else (node, end)
        predicate = prefixed(hop.predicate) if hop.is_plain else f"{end}By"
        patterns.append(f"{subject} {predicate} {value} .")
        if hop.with_subproperties:
            patterns.append(f"{predicate} rdfs:subPropertyOf* {prefixed(hop.predicate)} .")
    return patterns + filters


def sparql_for_ways(
    ways: Sequence[Way], start: str = "$this", end: str = "?end"
) -> list[list[str]]:
    """The patterns of each branch."""
    found = []
    for way, steps in branches(ways):
        between = (f"?from{start[1:].title()}{n}" for n in range(1, len(hops_of(way.route))))
        found.append(sparql_for_route(steps, [start, *between, end]))
    return found


def sparql_for_choice(hops: Sequence[Hop]) -> str:
    return "|".join(f"{'^' * hop.inverse}{prefixed(hop.predicate)}" for hop in hops)


def hops_of(route: Route) -> list[Hop]:
    return [step for step in route if isinstance(step, Hop)]


def targets_of(ways: Sequence[Way]) -> set[Pair] | None:
    """The SHACL targets that select every node from which one of the ways starts."""
    firsts = [hop for way in ways for hop in hops_of(way.route)[:1]]
    if len(firsts) < len(ways) or not all(hop.is_plain for hop in firsts):
        return None
    return {
        (SH.targetObjectsOf if hop.inverse else SH.targetSubjectsOf, hop.predicate)
        for hop in firsts
    }
