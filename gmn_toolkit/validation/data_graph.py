"""The data as the engines see it: the statements, and the ontology's hierarchy beside them."""

import sys
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import groupby, product
from operator import itemgetter

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, RDF, RDFS, SH
from gmn_toolkit.rdf.terms import Term, is_iri
from gmn_toolkit.validation.engine_equivalence.proofs import Link, Read
from gmn_toolkit.validation.shapes import Shapes

_Pair = tuple[Term, Term]


def hierarchy_graph(ontology: Ontology) -> Graph:
    """What shapes need of the ontology: ``sh:class`` sees only subclasses in the data graph."""
    words = (RDFS.subClassOf, RDFS.subPropertyOf, RDFS.range)
    return Graph(
        (term, word, value)
        for word in words
        for term, value in ontology.graph.pairs(word)
        if is_iri(term) and is_iri(value) and (word == RDFS.subClassOf or term not in CRM)
    )


class Data:
    def __init__(self, graph: Graph, hierarchy: Graph) -> None:
        self.graph = graph
        self.hierarchy = hierarchy
        self.graphs = (graph, hierarchy)
        self._instances: dict[frozenset[str | None], set[Term]] = {}

    def ntriples(self) -> Iterator[str]:
        yield from self.hierarchy.ntriples()
        yield from self.graph.ntriples()

    def has_targets(self, shapes: Shapes, root: Term) -> bool:
        """Whether the shape has anything to check."""
        said = shapes.graph
        words = (SH.targetSubjectsOf, SH.targetObjectsOf)
        predicates = (predicate for word in words for predicate in said.objects(root, word))
        classes = self.subclasses(said.objects(root, SH.targetClass))
        return bool(
            any(map(self.graph.subjects_of, predicates))
            or not self.classes_in_use.isdisjoint(classes)
            or said.value(root, SH.targetNode)
            or said.value(root, SH.target)
        )

    def targets(self, shapes: Shapes, root: Term) -> list[Collection[Term]]:
        """The shape's focus nodes, in groups that may overlap."""
        said = shapes.graph
        groups: list[Collection[Term]] = [said.objects(root, SH.targetNode)]
        for graph in self.graphs:
            groups += map(graph.subjects_of, said.objects(root, SH.targetSubjectsOf))
            groups += map(graph.objects_of, said.objects(root, SH.targetObjectsOf))
        if classes := said.objects(root, SH.targetClass):
            groups.append(self.instances(classes))
        return groups

    def instances(self, classes: tuple[Term, ...]) -> set[Term]:
        fitting = frozenset(self._fitting(classes))
        if fitting not in self._instances:
            self._instances[fitting] = set[Term]().union(*map(self._members.__getitem__, fitting))
        return self._instances[fitting]

    def among_targets(self, shapes: Shapes, root: Term, nodes: set[Term]) -> set[Term]:
        groups = self.targets(shapes, root) if nodes else ()
        return {node for group in groups for node in filter(group.__contains__, nodes)}

    def with_all(self, predicates: Collection[Term]) -> set[Term]:
        """The nodes that have a value for each of them."""
        holders = (
            self.graph.subjects_of(each) | self.hierarchy.subjects_of(each) for each in predicates
        )
        return set.intersection(*holders)

    def are_instances(self, nodes: Iterable[Term], classes: Collection[Term]) -> Iterator[bool]:
        return map(self._fitting(classes).__contains__, map(self._kinds.get, nodes))

    def subclasses(self, classes: Collection[Term]) -> set[Term]:
        found, waiting = set(classes), list(classes)
        for term in waiting:
            children = set(self._children.get(term, ())) - found
            found |= children
            waiting += children
        return found

    def predicates(self, links: Iterable[Link]) -> set[Term]:
        found = set()
        for link, graph in product(links, self.graphs):
            if link.term is None:
                found.update(graph.predicates())
            elif link.picked_by:
                found.update(graph.subjects_with(link.picked_by, link.term))
            else:
                found.add(link.term)
        return found

    def along(self, predicate: Term, nodes: set[Term], backwards: bool = False) -> list[_Pair]:
        """Each of the nodes with each of its values, or with each node that has it as a value."""
        if backwards:
            return [(o, s) for graph in self.graphs for s, o in graph.pairs_to(predicate, nodes)]
        return [pair for graph in self.graphs for pair in graph.pairs_from(predicate, nodes)]

    def follow(self, route: tuple[Link, ...], nodes: Collection[Term]) -> Collection[_Pair]:
        """Each of the nodes with each value that the route leads to."""
        pairs: Collection[_Pair] = [(node, node) for node in nodes]
        for link in route:
            onward = defaultdict(list)
            for node, value in self._step(link, {end for _, end in pairs}):
                onward[node].append(value)
            pairs = {(start, value) for start, end in pairs for value in onward.get(end, ())}
        return pairs

    def leading_to(self, values: set[Term], route: tuple[Link, ...]) -> set[Term]:
        for link in reversed(route):
            back = link._replace(backwards=not link.backwards)
            values = {node for _, node in self._step(back, values)}
        return values

    def copy_read(self, reads: Iterable[Read], nodes: set[Term], part: Graph) -> None:
        """Adds to ``part`` the statements that are read for these focus nodes."""
        for route, link in reads:
            ends = None if route is None else {end for _, end in self.follow(route, nodes)}
            select = self.graph.pairs_to if link.backwards else self.graph.pairs_from
            for term in self.predicates([link]):
                part.add_pairs(term, self.graph.pairs(term) if ends is None else select(term, ends))

    def _step(self, link: Link, nodes: set[Term]) -> Iterator[_Pair]:
        for predicate in self.predicates([link]) if nodes else ():
            yield from self.along(predicate, nodes, link.backwards)

    def _fitting(self, classes: Collection[Term]) -> set[str | None]:
        wanted = self.subclasses(classes)
        return {kind for kind, own in self._classes_by_kind.items() if not wanted.isdisjoint(own)}

    @cached_property
    def _kinds(self) -> dict[Term, str]:
        """Each node's classes as one string, which is quick to look up in a set."""
        nodes, classes = self.graph.rows(RDF.type)
        joined = (c if type(c) is str else sys.intern("\n".join(c)) for c in classes)
        return dict(zip(nodes, joined, strict=True))

    @cached_property
    def _members(self) -> Mapping[str | None, list[Term]]:
        members: dict[str | None, list[Term]] = defaultdict(list)
        # Nodes of one kind were mostly added together.
        for kind, run in groupby(self._kinds.items(), itemgetter(1)):
            members[kind] += map(itemgetter(0), run)
        return members

    @cached_property
    def _classes_by_kind(self) -> dict[str, list[Term]]:
        return {kind: kind.split("\n") for kind in self._members if kind}

    @cached_property
    def _children(self) -> dict[Term, list[Term]]:
        both = self.hierarchy.copy([RDFS.subClassOf])
        both.add_pairs(RDFS.subClassOf, self.graph.pairs(RDFS.subClassOf))
        return both.inverse(RDFS.subClassOf)

    @cached_property
    def classes_in_use(self) -> set[Term]:
        return set[Term]().union(*self._classes_by_kind.values())
