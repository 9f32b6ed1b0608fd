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
    """Return the ontology's subclasses, and the subproperties and ranges of its own properties.

    Shapes need them beside the data: ``sh:class`` sees only the subclasses in the data graph.
    """
    words = (RDFS.subClassOf, RDFS.subPropertyOf, RDFS.range)
    return Graph(
        (term, word, value)
        for word in words
        for term, value in ontology.graph.pairs(word)
        if is_iri(term) and is_iri(value) and (word == RDFS.subClassOf or term not in CRM)
    )


class Data:
    """The data graph and the ontology's hierarchy, with the look-ups that validation needs."""

    def __init__(self, graph: Graph, hierarchy: Graph) -> None:
        self.graph = graph
        self.hierarchy = hierarchy
        self.graphs = (graph, hierarchy)
        self._instances: dict[frozenset[str | None], set[Term]] = {}

    def ntriples(self) -> Iterator[str]:
        """Yield the hierarchy and the data as pieces of N-Triples."""
        yield from self.hierarchy.ntriples()
        yield from self.graph.ntriples()

    def has_targets(self, shapes: Shapes, root: Term) -> bool:
        """Return whether the shape may have a node to check. A named or custom target counts."""
        shape_graph = shapes.graph
        words = (SH.targetSubjectsOf, SH.targetObjectsOf)
        predicates = (predicate for word in words for predicate in shape_graph.objects(root, word))
        classes = self.subclasses(shape_graph.objects(root, SH.targetClass))
        return bool(
            any(map(self.graph.subjects_of, predicates))
            or not self.classes_in_use.isdisjoint(classes)
            or shape_graph.value(root, SH.targetNode)
            or shape_graph.value(root, SH.target)
        )

    def targets(self, shapes: Shapes, root: Term) -> list[Collection[Term]]:
        """Return the shape's focus nodes, in groups that may overlap."""
        shape_graph = shapes.graph
        groups: list[Collection[Term]] = [shape_graph.objects(root, SH.targetNode)]
        for graph in self.graphs:
            groups += map(graph.subjects_of, shape_graph.objects(root, SH.targetSubjectsOf))
            groups += map(graph.objects_of, shape_graph.objects(root, SH.targetObjectsOf))
        if classes := shape_graph.objects(root, SH.targetClass):
            groups.append(self.instances(classes))
        return groups

    def instances(self, classes: tuple[Term, ...]) -> set[Term]:
        """Return the instances of these classes and of their subclasses."""
        fitting = frozenset(self._type_keys_under(classes))
        if fitting not in self._instances:
            self._instances[fitting] = set[Term]().union(
                *map(self._nodes_by_key.__getitem__, fitting)
            )
        return self._instances[fitting]

    def among_targets(self, shapes: Shapes, root: Term, nodes: set[Term]) -> set[Term]:
        """Return those of the nodes that the shape targets."""
        groups = self.targets(shapes, root) if nodes else ()
        return {node for group in groups for node in filter(group.__contains__, nodes)}

    def with_all(self, predicates: Collection[Term]) -> set[Term]:
        """Return the nodes that have a value for each of the predicates."""
        holders = (
            self.graph.subjects_of(each) | self.hierarchy.subjects_of(each) for each in predicates
        )
        return set.intersection(*holders)

    def are_instances(self, nodes: Iterable[Term], classes: Collection[Term]) -> Iterator[bool]:
        """Yield, for each node, whether it belongs to one of the classes or to a subclass."""
        return map(self._type_keys_under(classes).__contains__, map(self._type_keys.get, nodes))

    def subclasses(self, classes: Collection[Term]) -> set[Term]:
        """Return the classes with all their subclasses, at any depth."""
        found, waiting = set(classes), list(classes)
        for term in waiting:
            children = set(self._children.get(term, ())) - found
            found |= children
            waiting += children
        return found

    def predicates(self, links: Iterable[Link]) -> set[Term]:
        """Return the predicates that the links can follow."""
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
        """Return (node, value) pairs of a predicate, or ``backwards`` (node, subject) pairs."""
        if backwards:
            return [(o, s) for graph in self.graphs for s, o in graph.pairs_to(predicate, nodes)]
        return [pair for graph in self.graphs for pair in graph.pairs_from(predicate, nodes)]

    def follow(self, route: tuple[Link, ...], nodes: Collection[Term]) -> Collection[_Pair]:
        """Return each node paired with each value that the route leads to from it."""
        pairs: Collection[_Pair] = [(node, node) for node in nodes]
        for link in route:
            onward = defaultdict(list)
            for node, value in self._step(link, {end for _, end in pairs}):
                onward[node].append(value)
            pairs = {(start, value) for start, end in pairs for value in onward.get(end, ())}
        return pairs

    def leading_to(self, values: set[Term], route: tuple[Link, ...]) -> set[Term]:
        """Return the nodes from which the route leads to one of the values."""
        for link in reversed(route):
            back = link._replace(backwards=not link.backwards)
            values = {node for _, node in self._step(back, values)}
        return values

    def copy_read(self, reads: Iterable[Read], nodes: set[Term], part: Graph) -> None:
        """Add to ``part`` the statements that a shape reads for these focus nodes."""
        for route, link in reads:
            ends = None if route is None else {end for _, end in self.follow(route, nodes)}
            select = self.graph.pairs_to if link.backwards else self.graph.pairs_from
            for term in self.predicates([link]):
                part.add_pairs(term, self.graph.pairs(term) if ends is None else select(term, ends))

    def _step(self, link: Link, nodes: set[Term]) -> Iterator[_Pair]:
        """Yield each node paired with each node that the link leads to from it."""
        for predicate in self.predicates([link]) if nodes else ():
            yield from self.along(predicate, nodes, link.backwards)

    def _type_keys_under(self, classes: Collection[Term]) -> set[str | None]:
        """Return the values of ``_type_keys`` that include one of the classes or a subclass."""
        wanted = self.subclasses(classes)
        return {key for key, own in self._classes_by_key.items() if not wanted.isdisjoint(own)}

    @cached_property
    def _type_keys(self) -> dict[Term, str]:
        """Return each node's type key: its classes joined in one string, for quick look-up."""
        nodes, classes = self.graph.rows(RDF.type)
        joined = (c if type(c) is str else sys.intern("\n".join(c)) for c in classes)
        return dict(zip(nodes, joined, strict=True))

    @cached_property
    def _nodes_by_key(self) -> Mapping[str | None, list[Term]]:
        """Return the nodes that have each type key."""
        members: dict[str | None, list[Term]] = defaultdict(list)
        # Nodes with the same classes were mostly added together.
        for key, run in groupby(self._type_keys.items(), itemgetter(1)):
            members[key] += map(itemgetter(0), run)
        return members

    @cached_property
    def _classes_by_key(self) -> dict[str, list[Term]]:
        """Return the classes that make up each type key in the data."""
        return {key: key.split("\n") for key in self._nodes_by_key if key}

    @cached_property
    def _children(self) -> dict[Term, list[Term]]:
        """Return each class's direct subclasses, from the hierarchy and the data."""
        both = self.hierarchy.copy([RDFS.subClassOf])
        both.add_pairs(RDFS.subClassOf, self.graph.pairs(RDFS.subClassOf))
        return both.inverse(RDFS.subClassOf)

    @cached_property
    def classes_in_use(self) -> set[Term]:
        """Return the classes that are the ``rdf:type`` of some node."""
        return set[Term]().union(*self._classes_by_key.values())
