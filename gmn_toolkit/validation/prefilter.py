"""Clears, a whole column at a time, the nodes that plainly meet a Core shape.

It decides no finding. It works from the shape itself, and whatever it cannot clear, for a fault or
for a word that it does not know, goes on to an engine. Most data is in order, so the engines are
spared the reading of millions of statements.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Set
from functools import cache
from itertools import compress, filterfalse
from operator import not_

from gmn_toolkit.rdf.namespaces import RDFS, SH
from gmn_toolkit.rdf.terms import Term, datatype_of, is_blank, local_name, text_of, texts_of
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.engine_equivalence.core_shapes import routes_of
from gmn_toolkit.validation.engine_equivalence.proofs import Route
from gmn_toolkit.validation.engine_equivalence.risky_values import odd_values
from gmn_toolkit.validation.shapes import TARGETS, Shapes

Nodes = Collection[Term]

_OPENINGS = {"IRI": "<", "BlankNode": "_", "Literal": '"'}
_NOT_ON_VALUES = {
    *TARGETS,
    *(SH[word] for word in ("path", "minCount", "maxCount", "hasValue", "sparql", "flags")),
    *(SH[word] for word in ("ignoredProperties", "severity", "message", "name", "description")),
}
_ON_PAIRS = (SH.equals, SH.disjoint)
# Python's expressions can take very long over a long text, above all with a repeated group.
_LONGEST_TEXT, _LONGEST_FOR_GROUPS = 300, 60


class Suspects:
    """For shapes that ``core_reads`` accepts.

    With ``surely``, a method gives nodes that do fail; without, all that may. ``sh:not`` turns one
    question into the other.
    """

    def __init__(self, shapes: Shapes, data: Data) -> None:
        self._shapes = shapes
        self._said = shapes.graph
        self._data = data
        self._values_of = cache(data.graph.objects_of)
        self._pattern = cache(PatternTest)

    def of(self, root: Term) -> set[Term]:
        groups = self._data.targets(self._shapes, root)
        return set[Term]().union(*(self._failing(root, group, surely=False) for group in groups))

    def _failing(self, shape: Term, nodes: Nodes, surely: bool) -> set[Term]:
        if not nodes:
            return set()
        path = self._said.value(shape, SH.path)
        routes = routes_of(self._shapes, path) if path else frozenset({()})
        failing = self._miscounted(shape, routes, nodes)
        for wanted in self._said.objects(shape, SH.hasValue):
            failing |= _without(nodes, self._holders(routes, {wanted}, nodes))
        words = [
            (w, v) for w, v in self._shapes.about(shape) if w in SH and w not in _NOT_ON_VALUES
        ]
        values = self._values(routes, nodes) if words else ()
        for word, value in words:
            if word in _ON_PAIRS:
                own, other = self._pairs(routes, nodes), self._data.along(value, set(nodes))
                wrong = own.symmetric_difference if word == SH.equals else own.intersection
                failing.update(node for node, _ in wrong(other))
            elif bad := self._breaking(shape, word, value, values, surely):
                failing |= self._holders(routes, bad, nodes)
        return failing

    def _breaking(
        self, shape: Term, word: Term, value: Term, nodes: Nodes, surely: bool
    ) -> set[Term]:
        """The value nodes that break one constraint."""
        if word in (SH.node, SH.property):
            return self._failing(value, nodes, surely)
        if word == SH["not"]:
            if [said for said, _ in self._shapes.about(value)] == [SH["class"]]:
                classes = self._said.objects(value, SH["class"])
                return _among(nodes, self._data.instances(classes))
            return _without(nodes, self._failing(value, nodes, not surely))
        if word == SH["or"]:
            for member in self._said.items(value):
                nodes = self._failing(member, nodes, surely)
            return set(nodes)
        if word == SH["class"]:
            return set(compress(nodes, map(not_, self._data.are_instances(nodes, [value]))))
        if word == SH.nodeKind:
            openings = "".join(_OPENINGS[kind] for kind in local_name(value).split("Or"))
            return {node for node in nodes if node[0] not in openings}
        if word == SH["in"]:
            return _without(nodes, set(self._said.items(value)))
        failing, unknown = self._partly_known(shape, word, value, nodes)
        return failing if surely else failing.union(unknown)

    def _partly_known(
        self, shape: Term, word: Term, value: Term, nodes: Nodes
    ) -> tuple[set[Term], Nodes]:
        """Those that break it, and those of which that is not known."""
        if word == SH.pattern:
            return self._pattern(*pattern_of(self._shapes, shape)).unmatched(nodes)
        if word in (SH.minLength, SH.maxLength):
            limit, sign = int(text_of(value)), -1 if word == SH.minLength else 1
            blank = set(filter(is_blank, nodes))
            return {n for n in nodes if (len(text_of(n)) - limit) * sign > 0} - blank, blank
        if word == SH.datatype:
            return {n for n in nodes if datatype_of(n) != value}, odd_values(value, nodes)
        if word == SH.closed and RDFS.Resource not in self._data.classes_in_use:
            return self._not_closed(shape, nodes) if text_of(value) == "true" else set(), ()
        return set(), nodes

    def _not_closed(self, shape: Term, nodes: Nodes) -> set[Term]:
        said = self._said
        allowed = {said.value(inner, SH.path) for inner in said.objects(shape, SH.property)}
        allowed.update(said.items(said.value(shape, SH.ignoredProperties)))
        columns = [
            graph.subjects_of(predicate)
            for graph in self._data.graphs
            for predicate in graph.predicates()
            if predicate not in allowed
        ]
        closed = nodes
        for column in sorted(columns, key=len, reverse=True):
            closed = _without(closed, column)
        return _without(nodes, closed)

    def _miscounted(self, shape: Term, routes: frozenset[Route], nodes: Nodes) -> set[Term]:
        fewest, most = (
            None if count is None else int(text_of(count))
            for count in (self._said.value(shape, word) for word in (SH.minCount, SH.maxCount))
        )
        if not fewest and most is None:
            return set()
        predicate, graph = self._column(routes), self._data.graph
        if predicate and (fewest, most) == (1, None):
            return _without(nodes, graph.subjects_of(predicate))
        if predicate and (fewest, most) == (None, 0):
            return set(filter(graph.subjects_of(predicate).__contains__, nodes))
        if predicate and not fewest and len(nodes) > len(graph.subjects_of(predicate)) // 8:
            holders = graph.column(predicate)[0]
            if len(holders) == len(graph.subjects_of(predicate)):
                return set()
            return {
                n for n, count in Counter(holders).items() if count > (most or 0) and n in nodes
            }
        counts = Counter(node for node, _ in self._pairs(routes, nodes))
        too_few = {node for node in nodes if counts[node] < (fewest or 0)}
        return too_few.union(n for n, count in counts.items() if most is not None and count > most)

    def _values(self, routes: frozenset[Route], nodes: Nodes) -> Nodes:
        """The nodes' values; where that is quicker, with those of all other nodes."""
        if routes == {()}:
            return nodes
        predicate = self._column(routes)
        if predicate and len(nodes) > len(self._data.graph.subjects_of(predicate)) // 8:
            return self._values_of(predicate)
        return {value for _, value in self._pairs(routes, nodes)}

    def _holders(self, routes: frozenset[Route], values: set[Term], nodes: Nodes) -> set[Term]:
        found = set[Term]().union(*(self._data.leading_to(values, route or ()) for route in routes))
        return set(filter(nodes.__contains__, found))

    def _pairs(self, routes: frozenset[Route], nodes: Nodes) -> set[tuple[Term, Term]]:
        return {pair for route in routes for pair in self._data.follow(route or (), nodes)}

    def _column(self, routes: frozenset[Route]) -> Term | None:
        """The predicate, if the path is just that and the data alone has it."""
        route, *others = routes
        if others or not route or len(route) > 1 or route[0].backwards:
            return None
        return None if self._data.hierarchy.subjects_of(route[0].term or "") else route[0].term


def _without(nodes: Iterable[Term], others: Nodes) -> set[Term]:
    return set(filterfalse(others.__contains__, nodes))


def pattern_of(shapes: Shapes, shape: Term) -> tuple[str, bool]:
    """Return the shape's ``sh:pattern``, and whether it ignores case."""
    [pattern] = shapes.graph.objects(shape, SH.pattern)
    return text_of(pattern), bool(shapes.graph.value(shape, SH.flags))


class PatternTest:
    """Remembers its answers: the same dates and names come up under many shapes."""

    def __init__(self, pattern: str, any_case: bool) -> None:
        self.search = re.compile(pattern, re.IGNORECASE if any_case else 0).search
        repeats_group = re.search(r"\)[*+{]", pattern)
        self.longest_text = _LONGEST_FOR_GROUPS if repeats_group else _LONGEST_TEXT
        self._tried: set[Term] = set()
        self._failing: set[Term] = set()
        self._unknown: set[Term] = set()

    def unmatched(self, nodes: Nodes) -> tuple[set[Term], Nodes]:
        new = list(filterfalse(self._tried.__contains__, nodes))
        self._tried.update(new)
        texts = texts_of(new)
        if max(map(len, texts), default=0) > self.longest_text:
            self._unknown.update(compress(new, map(self.longest_text.__lt__, map(len, texts))))
            new = list(filterfalse(self._unknown.__contains__, new))
            texts = texts_of(new)
        self._failing.update(compress(new, map(not_, map(self.search, texts))))
        self._failing.update(node for node in new if node[0] == "_")
        return _among(nodes, self._failing), _among(nodes, self._unknown)


def _among(nodes: Nodes, others: set[Term]) -> set[Term]:
    """Goes through the smaller of the two."""
    if isinstance(nodes, Set) and len(others) < len(nodes):
        return set(filter(nodes.__contains__, others))
    return others.intersection(nodes)
