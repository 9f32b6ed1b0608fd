"""Follows a route through the data."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, compress, repeat
from operator import add

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDF, RDFS, RULE, SH
from gmn_toolkit.rdf.terms import Term, is_literal
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.declared_rules.paths import (
    Hop,
    Lacks,
    NodeTest,
    Pair,
    ResolvedPath,
    Route,
    branches,
    hops_of,
)


class Walker:
    """An inverse step never starts at a literal: two records that share a text are not linked."""

    def __init__(self, data: Data) -> None:
        self._data = data
        self.columns = cache(self._columns)
        self._passing = cache(self._passing_of)
        self._onward = cache(self._onward_by)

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

    def can_follow(self, way: ResolvedPath) -> bool:
        """Whether the data has each of the way's properties at all."""
        return all(map(self.columns, hops_of(way.route)))

    def column(self, hop: Hop) -> tuple[list[Term], list[Term]]:
        """The subjects and the values of the hop's statements, in step."""
        subjects, values = [], []
        for graph, predicate in self.columns(hop):
            own = graph.column(predicate)
            subjects += own[0]
            values += own[1]
        return subjects, values

    def pairs(self, hop: Hop) -> Iterator[Pair]:
        stated = chain.from_iterable(graph.pairs(p) for graph, p in self.columns(hop))
        return ((o, s) for s, o in stated if o[0] != '"') if hop.inverse else stated

    def pairs_from(self, hop: Hop, starts: set[Term], *, from_literals: bool = False) -> list[Pair]:
        columns = self.columns(hop) if starts else []
        if not hop.inverse:
            return [pair for graph, p in columns for pair in graph.pairs_from(p, starts)]
        if columns and hop.predicate != RULE.incomingLink and not from_literals:
            onward = self._onward(frozenset([hop._replace(shown_as=None)]))
            return [(start, end) for start in starts for end in onward.get(start, ())]
        found = (pair for graph, p in columns for pair in graph.pairs_to(p, starts))
        return [(o, s) for s, o in found if from_literals or not is_literal(o)]

    def links(self, ways: Sequence[ResolvedPath]) -> list[Pair]:
        """The start and the end of each trail along these ways."""
        found: list[Pair] = []
        for way in filter(self.can_follow, ways):
            first = way.route[0]
            if len(way.route) == 1 and isinstance(first, Hop):
                found += self.pairs(first)
            else:
                trails = self.trails(self.starts(tuple(hops_of(way.route)[:1])), way.route)
                found += [(trail[0], trail[-1]) for trail in trails]
        return found

    def ends(self, starts: set[Term], ways: Sequence[ResolvedPath]) -> dict[Term, set[Term]]:
        """Where the ways lead, for each of the starts from which they lead anywhere."""
        found = defaultdict(set)
        for way in filter(self.can_follow, ways):
            for trail in self.trails(starts, way.route):
                found[trail[0]].add(trail[-1])
        return found

    def trails(self, starts: Collection[Term], route: Route) -> list[tuple[Term, ...]]:
        """For each way along the route, the start and the node that each hop reaches."""
        trails: list[tuple[Term, ...]] = (
            list(zip(starts)) if self.can_follow(ResolvedPath(route)) else []
        )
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

    def meeting(
        self, pairs: Sequence[Pair], own: Sequence[ResolvedPath], other: Sequence[ResolvedPath]
    ) -> Iterator[tuple[Pair, Term]]:
        """Each pair with what its first node's ways and its second's both lead to."""
        first, second = ([pair[n] for pair in pairs] for n in (0, 1))
        reached = self._reached(second, other) if other else list(zip(second))
        having = list(compress(range(len(pairs)), reached))
        for n, ends in zip(having, self._reached([first[n] for n in having], own), strict=True):
            for end in ends:
                if end in reached[n]:
                    yield pairs[n], end

    def _reached(self, starts: list[Term], ways: Sequence[ResolvedPath]) -> list[tuple[Term, ...]]:
        """Like ``ends``, in step with the starts, and quick for very many."""
        found: list[tuple[Term, ...]] = [()] * len(starts)
        for _, steps in branches(ways):
            reached: list[tuple[Term, ...]] = list(zip(starts))
            for number, step in enumerate(steps):
                if not isinstance(step, frozenset):
                    passing = self._let_through(step, set(chain.from_iterable(reached)))
                    reached = [tuple(passing.intersection(nodes)) for nodes in reached]
                    continue
                onward = self._onward(step).get
                if number:
                    reached = [
                        nodes and tuple([end for node in nodes for end in onward(node, ())])
                        for nodes in reached
                    ]
                else:
                    reached = list(map(onward, starts, repeat(())))
            found = list(map(add, found, reached))
        return found

    def _onward_by(self, hops: frozenset[Hop]) -> dict[Term, tuple[Term, ...]]:
        onward = defaultdict(list)
        for hop in hops:
            for start, end in self.pairs(hop):
                onward[start].append(end)
        return dict(zip(onward, map(tuple, onward.values()), strict=True))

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
            tests = [self._passing(test) for test in rest if isinstance(test, NodeTest)]
            ends = tests[0] if tests else {end for _, end in self.pairs(step)}
            for test in rest:
                assert not isinstance(test, Hop)
                ends = self._let_through(test, ends)
        back = self.pairs_from(step._replace(inverse=not step.inverse), ends, from_literals=True)
        return {start for _, start in back if start[0] != '"'}

    def _let_through(self, test: NodeTest | Lacks, nodes: set[Term]) -> set[Term]:
        if isinstance(test, NodeTest):
            return nodes & self._passing(test) if nodes else nodes
        return nodes - {node for hop in test.hops for node, _ in self.pairs_from(hop, nodes)}

    def selected(self, targets: Mapping[Term, Collection[Term]]) -> set[Term]:
        """The nodes that SHACL targets select."""
        graph = self._data.graph
        return set(targets[SH.targetNode]).union(
            *map(graph.subjects_of, targets[SH.targetSubjectsOf]),
            *map(graph.objects_of, targets[SH.targetObjectsOf]),
            *(self._passing(NodeTest(RDF.type, term)) for term in targets[SH.targetClass]),
        )

    def _passing_of(self, test: NodeTest) -> set[Term]:
        if test.property is None:
            return {test.term}
        terms = self._data.subclasses([test.term]) if test.property == RDF.type else {test.term}
        return set[Term]().union(*(_holders(*at, terms) for at in self.columns(Hop(test.property))))


def _holders(graph: Graph, predicate: Term, values: set[Term]) -> set[Term]:
    return {subject for subject, _ in graph.pairs_to(predicate, values)}
