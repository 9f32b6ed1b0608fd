"""Finds the nodes that may break a Core shape, by clearing the others a whole column at a time.

It decides no finding. Whatever it cannot clear, because of a fault or of a constraint that it does
not know, goes on to pySHACL. Most data is in order, so pySHACL is spared millions of statements.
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
from gmn_toolkit.validation.engine_equivalence.risky_values import risky_values
from gmn_toolkit.validation.shapes import TARGETS, Shapes

Nodes = Collection[Term]

_FIRST_CHARACTERS = {"IRI": "<", "BlankNode": "_", "Literal": '"'}
_NOT_ON_VALUES = {
    *TARGETS,
    *(
        SH[parameter]
        for parameter in ("path", "minCount", "maxCount", "hasValue", "sparql", "flags")
    ),
    *(
        SH[parameter]
        for parameter in ("ignoredProperties", "severity", "message", "name", "description")
    ),
}
_ON_PAIRS = (SH.equals, SH.disjoint)
# Python's expressions can take very long over a long text, above all with a repeated group.
_LONGEST_TEXT, _LONGEST_FOR_GROUPS = 300, 60


class Prefilter:
    """Finds the focus nodes that may break a shape, which ``core_reads`` must have accepted.

    With ``surely``, a method returns only nodes that do fail; without, all that may. ``sh:not``
    turns one question into the other.
    """

    def __init__(self, shapes: Shapes, data: Data) -> None:
        self._shapes = shapes
        self._shape_graph = shapes.graph
        self._data = data
        self._values_of = cache(data.graph.objects_of)
        self._pattern = cache(PatternTest)

    def suspects(self, root: Term) -> set[Term]:
        """Return the focus nodes that may break the Core part of a root shape."""
        groups = self._data.targets(self._shapes, root)
        return set[Term]().union(*(self._failing(root, group, surely=False) for group in groups))

    def _failing(self, shape: Term, nodes: Nodes, surely: bool) -> set[Term]:
        """Return the nodes that may fail the shape, or with ``surely`` only those that do."""
        if not nodes:
            return set()
        path = self._shape_graph.value(shape, SH.path)
        routes = routes_of(self._shapes, path) if path else frozenset({()})
        failing = self._miscounted(shape, routes, nodes)
        for wanted in self._shape_graph.objects(shape, SH.hasValue):
            failing |= _without(nodes, self._nodes_reaching(routes, {wanted}, nodes))
        constraints = [
            (w, v) for w, v in self._shapes.about(shape) if w in SH and w not in _NOT_ON_VALUES
        ]
        values = self._values(routes, nodes) if constraints else ()
        for parameter, value in constraints:
            if parameter in _ON_PAIRS:
                own, other = self._pairs(routes, nodes), self._data.along(value, set(nodes))
                wrong = own.symmetric_difference if parameter == SH.equals else own.intersection
                failing.update(node for node, _ in wrong(other))
            elif bad := self._breaking(shape, parameter, value, values, surely):
                failing |= self._nodes_reaching(routes, bad, nodes)
        return failing

    def _breaking(
        self, shape: Term, parameter: Term, value: Term, nodes: Nodes, surely: bool
    ) -> set[Term]:
        """Return the value nodes that may break one constraint, or with ``surely`` those that do.

        The constraint is the shape's ``parameter`` with its ``value``, such as ``sh:class
        :Person``.
        """
        if parameter in (SH.node, SH.property):
            return self._failing(value, nodes, surely)
        if parameter == SH["not"]:
            if [each for each, _ in self._shapes.about(value)] == [SH["class"]]:
                classes = self._shape_graph.objects(value, SH["class"])
                return _among(nodes, self._data.instances(classes))
            return _without(nodes, self._failing(value, nodes, not surely))
        if parameter == SH["or"]:
            for member in self._shape_graph.items(value):
                nodes = self._failing(member, nodes, surely)
            return set(nodes)
        if parameter == SH["class"]:
            return set(compress(nodes, map(not_, self._data.are_instances(nodes, [value]))))
        if parameter == SH.nodeKind:
            openings = "".join(_FIRST_CHARACTERS[kind] for kind in local_name(value).split("Or"))
            return {node for node in nodes if node[0] not in openings}
        if parameter == SH["in"]:
            return _without(nodes, set(self._shape_graph.items(value)))
        failing, unknown = self._partly_known(shape, parameter, value, nodes)
        return failing if surely else failing.union(unknown)

    def _partly_known(
        self, shape: Term, parameter: Term, value: Term, nodes: Nodes
    ) -> tuple[set[Term], Nodes]:
        """Return the nodes that break a constraint, and those that cannot be judged here."""
        if parameter == SH.pattern:
            any_case = bool(self._shape_graph.value(shape, SH.flags))
            return self._pattern(text_of(value), any_case).unmatched(nodes)
        if parameter in (SH.minLength, SH.maxLength):
            limit, sign = int(text_of(value)), -1 if parameter == SH.minLength else 1
            blank = set(filter(is_blank, nodes))
            return {n for n in nodes if (len(text_of(n)) - limit) * sign > 0} - blank, blank
        if parameter == SH.datatype:
            return {n for n in nodes if datatype_of(n) != value}, risky_values(value, nodes)
        if parameter == SH.closed and RDFS.Resource not in self._data.classes_in_use:
            return self._not_closed(shape, nodes) if text_of(value) == "true" else set(), ()
        return set(), nodes

    def _not_closed(self, shape: Term, nodes: Nodes) -> set[Term]:
        """Return the nodes that have a property which the closed shape does not allow."""
        shape_graph = self._shape_graph
        allowed = {
            shape_graph.value(inner, SH.path) for inner in shape_graph.objects(shape, SH.property)
        }
        allowed.update(shape_graph.items(shape_graph.value(shape, SH.ignoredProperties)))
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
        """Return the nodes whose number of values breaks ``sh:minCount`` or ``sh:maxCount``."""
        fewest, most = (
            None if count is None else int(text_of(count))
            for count in (
                self._shape_graph.value(shape, parameter)
                for parameter in (SH.minCount, SH.maxCount)
            )
        )
        if not fewest and most is None:
            return set()
        predicate, graph = self._single_predicate(routes), self._data.graph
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
        """Return the nodes' values along the routes, or all nodes' values if that is quicker."""
        if routes == {()}:
            return nodes
        predicate = self._single_predicate(routes)
        if predicate and len(nodes) > len(self._data.graph.subjects_of(predicate)) // 8:
            return self._values_of(predicate)
        return {value for _, value in self._pairs(routes, nodes)}

    def _nodes_reaching(
        self, routes: frozenset[Route], values: set[Term], nodes: Nodes
    ) -> set[Term]:
        """Return the nodes from which one of the routes leads to one of the values."""
        found = set[Term]().union(*(self._data.leading_to(values, route or ()) for route in routes))
        return set(filter(nodes.__contains__, found))

    def _pairs(self, routes: frozenset[Route], nodes: Nodes) -> set[tuple[Term, Term]]:
        """Return each node paired with each value that the routes lead to from it."""
        return {pair for route in routes for pair in self._data.follow(route or (), nodes)}

    def _single_predicate(self, routes: frozenset[Route]) -> Term | None:
        """Return the predicate if the routes are one forward step that only the data has."""
        route, *others = routes
        if others or not route or len(route) > 1 or route[0].backwards:
            return None
        return None if self._data.hierarchy.subjects_of(route[0].term or "") else route[0].term


def _without(nodes: Iterable[Term], others: Nodes) -> set[Term]:
    """Return the nodes that are not among the others."""
    return set(filterfalse(others.__contains__, nodes))


class PatternTest:
    """An ``sh:pattern`` that remembers its answers, since the same dates and names recur."""

    def __init__(self, pattern: str, any_case: bool) -> None:
        self.search = re.compile(pattern, re.IGNORECASE if any_case else 0).search
        repeats_group = re.search(r"\)[*+{]", pattern)
        self.longest_text = _LONGEST_FOR_GROUPS if repeats_group else _LONGEST_TEXT
        self._tried: set[Term] = set()
        self._failing: set[Term] = set()
        self._unknown: set[Term] = set()

    def unmatched(self, nodes: Nodes) -> tuple[set[Term], Nodes]:
        """Return the nodes that do not match, and those whose text is too long to try."""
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
    """Return the nodes that are among the others, going through the smaller collection."""
    if isinstance(nodes, Set) and len(others) < len(nodes):
        return set(filter(nodes.__contains__, others))
    return others.intersection(nodes)
