"""Follows paths through the data, for many start nodes at once."""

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


class PathFollower:
    """Follows the paths of declared rules through the data and the class hierarchy.

    An inverse step never starts at a literal: two records that share a text are not linked.
    """

    def __init__(self, data: Data) -> None:
        self._data = data
        self.columns = cache(self._columns)
        self._passing = cache(self._passing_of)
        self._onward = cache(self._onward_by)

    def _columns(self, hop: Hop) -> list[tuple[Graph, Term]]:
        """Return each graph and predicate under which the hop's statements are stored."""
        graphs = (self._data.graph, self._data.hierarchy)
        if hop.predicate == RULE.incomingLink:
            return [(graph, predicate) for graph in graphs for predicate in graph.predicates()]
        predicates = [hop.predicate]
        for above in predicates if hop.with_subproperties else ():
            below = {p for graph in graphs for p in graph.subjects_with(RDFS.subPropertyOf, above)}
            predicates += sorted(below.difference(predicates))
        return [(graph, p) for graph in graphs for p in predicates if graph.subjects_of(p)]

    def can_follow(self, path: ResolvedPath) -> bool:
        """Return whether each of the path's properties occurs in the data at all."""
        return all(map(self.columns, hops_of(path.route)))

    def column(self, hop: Hop) -> tuple[list[Term], list[Term]]:
        """Return the hop's subjects and values as parallel lists, even for an inverse hop."""
        subjects, values = [], []
        for graph, predicate in self.columns(hop):
            own = graph.column(predicate)
            subjects += own[0]
            values += own[1]
        return subjects, values

    def pairs(self, hop: Hop) -> Iterator[Pair]:
        """Return the start and end of each link that the hop can take."""
        stated = chain.from_iterable(graph.pairs(p) for graph, p in self.columns(hop))
        return ((o, s) for s, o in stated if o[0] != '"') if hop.inverse else stated

    def pairs_from(self, hop: Hop, starts: set[Term], *, from_literals: bool = False) -> list[Pair]:
        """Return the start and end of each link that the hop can take from these nodes.

        ``from_literals`` lets an inverse hop start at a literal.
        """
        columns = self.columns(hop) if starts else []
        if not hop.inverse:
            return [pair for graph, p in columns for pair in graph.pairs_from(p, starts)]
        if columns and hop.predicate != RULE.incomingLink and not from_literals:
            onward = self._onward(frozenset([hop._replace(shown_as=None)]))
            return [(start, end) for start in starts for end in onward.get(start, ())]
        found = (pair for graph, p in columns for pair in graph.pairs_to(p, starts))
        return [(o, s) for s, o in found if from_literals or not is_literal(o)]

    def links(self, paths: Sequence[ResolvedPath]) -> list[Pair]:
        """Return the first and last node of each trail along these paths, from any node."""
        found: list[Pair] = []
        for path in filter(self.can_follow, paths):
            first = path.route[0]
            if len(path.route) == 1 and isinstance(first, Hop):
                found += self.pairs(first)
            else:
                trails = self.trails(self.starts(tuple(hops_of(path.route)[:1])), path.route)
                found += [(trail[0], trail[-1]) for trail in trails]
        return found

    def ends(self, starts: set[Term], paths: Sequence[ResolvedPath]) -> dict[Term, set[Term]]:
        """Return, for each start from which the paths lead anywhere, the nodes that they reach."""
        found = defaultdict(set)
        for path in filter(self.can_follow, paths):
            for trail in self.trails(starts, path.route):
                found[trail[0]].add(trail[-1])
        return found

    def trails(self, starts: Collection[Term], route: Route) -> list[tuple[Term, ...]]:
        """Return each trail along the route from these starts: the start, then each hop's node."""
        trails: list[tuple[Term, ...]] = (
            list(zip(starts)) if self.can_follow(ResolvedPath(route)) else []
        )
        for step in route:
            reached = {trail[-1] for trail in trails}
            if not isinstance(step, Hop):
                passing = self._filter_nodes(step, reached)
                trails = [trail for trail in trails if trail[-1] in passing]
                continue
            onward = defaultdict(set)
            for node, end in self.pairs_from(step, reached):
                onward[node].add(end)
            trails = [(*trail, end) for trail in trails for end in onward.get(trail[-1], ())]
        return trails

    def meeting_points(
        self, pairs: Sequence[Pair], own: Sequence[ResolvedPath], other: Sequence[ResolvedPath]
    ) -> Iterator[tuple[Pair, Term]]:
        """Yield each pair with each node that both of its nodes lead to.

        ``own`` are the paths from the first node and ``other`` those from the second. With no
        ``other``, the second node itself is what must be reached.
        """
        first, second = ([pair[n] for pair in pairs] for n in (0, 1))
        reached = self._reached(second, other) if other else list(zip(second))
        having = list(compress(range(len(pairs)), reached))
        for n, ends in zip(having, self._reached([first[n] for n in having], own), strict=True):
            for end in ends:
                if end in reached[n]:
                    yield pairs[n], end

    def _reached(self, starts: list[Term], paths: Sequence[ResolvedPath]) -> list[tuple[Term, ...]]:
        """Return the nodes that the paths reach from each start, in a list parallel to the starts.

        This is quicker than ``ends`` for very many starts.
        """
        found: list[tuple[Term, ...]] = [()] * len(starts)
        for _, steps in branches(paths):
            reached: list[tuple[Term, ...]] = list(zip(starts))
            for number, step in enumerate(steps):
                if not isinstance(step, frozenset):
                    passing = self._filter_nodes(step, set(chain.from_iterable(reached)))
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
        """Return, for each node, the nodes to which any one of these hops leads."""
        onward = defaultdict(list)
        for hop in hops:
            for start, end in self.pairs(hop):
                onward[start].append(end)
        return dict(zip(onward, map(tuple, onward.values()), strict=True))

    def starts(self, route: Route) -> set[Term]:
        """Return the nodes from which the route can be followed to its end."""
        step, rest = route[0], route[1:]
        if not isinstance(step, Hop):
            return self._filter_nodes(step, self.starts(rest))
        if not rest:
            return {start for start, _ in self.pairs(step)}
        if hops_of(rest):
            ends = self.starts(rest)
        else:
            tests = [self._passing(test) for test in rest if isinstance(test, NodeTest)]
            ends = tests[0] if tests else {end for _, end in self.pairs(step)}
            for test in rest:
                assert not isinstance(test, Hop)
                ends = self._filter_nodes(test, ends)
        back = self.pairs_from(step._replace(inverse=not step.inverse), ends, from_literals=True)
        return {start for _, start in back if start[0] != '"'}

    def _filter_nodes(self, test: NodeTest | Lacks, nodes: set[Term]) -> set[Term]:
        """Return those of the nodes that pass the test."""
        if isinstance(test, NodeTest):
            return nodes & self._passing(test) if nodes else nodes
        return nodes - {node for hop in test.hops for node, _ in self.pairs_from(hop, nodes)}

    def target_nodes(self, targets: Mapping[Term, Collection[Term]]) -> set[Term]:
        """Return the nodes that these SHACL targets select."""
        graph = self._data.graph
        return set(targets[SH.targetNode]).union(
            *map(graph.subjects_of, targets[SH.targetSubjectsOf]),
            *map(graph.objects_of, targets[SH.targetObjectsOf]),
            *(self._passing(NodeTest(RDF.type, term)) for term in targets[SH.targetClass]),
        )

    def _passing_of(self, test: NodeTest) -> set[Term]:
        """Return all the nodes in the data that pass the test."""
        if test.property is None:
            return {test.term}
        terms = self._data.subclasses([test.term]) if test.property == RDF.type else {test.term}
        return set[Term]().union(*(_holders(*at, terms) for at in self.columns(Hop(test.property))))


def _holders(graph: Graph, predicate: Term, values: set[Term]) -> set[Term]:
    """Return the subjects that have one of these values for the predicate."""
    return {subject for subject, _ in graph.pairs_to(predicate, values)}
