"""The data as the engines see it: the statements, and the ontology's hierarchy beside them."""

from collections.abc import Collection, Iterator
from functools import cached_property

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, RDF, RDFS, SH
from gmn_toolkit.rdf.terms import Term, Triple, is_iri
from gmn_toolkit.validation.shapes import Shapes


def background(ontology: Ontology) -> Graph:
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

    def triples(self, predicates: Collection[Term] | None = None) -> Iterator[Triple]:
        yield from self.hierarchy
        for predicate in self.graph.predicates() if predicates is None else predicates:
            for subject, value in self.graph.pairs(predicate):
                yield subject, predicate, value

    def ntriples(self, predicates: Collection[Term] | None = None) -> Iterator[str]:
        yield from self.hierarchy.ntriples()
        yield from self.graph.ntriples(predicates)

    def has_targets(self, shapes: Shapes, root: Term) -> bool:
        """Whether the shape has anything to check."""
        said = shapes.graph
        predicates = (
            *said.objects(root, SH.targetSubjectsOf),
            *said.objects(root, SH.targetObjectsOf),
        )
        return bool(
            any(self.graph.subjects_of(predicate) for predicate in predicates)
            or not self.classes_in_use.isdisjoint(self.subclasses(shapes.target_classes(root)))
            or said.value(root, SH.targetNode)
            or said.value(root, SH.target)
        )

    def among_targets(self, shapes: Shapes, root: Term, nodes: set[Term]) -> set[Term]:
        said, graph = shapes.graph, self.graph
        found = nodes.intersection(said.objects(root, SH.targetNode))
        for predicate in said.objects(root, SH.targetSubjectsOf):
            subjects = graph.subjects_of(predicate)
            found.update(node for node in nodes if node in subjects)
        for predicate in said.objects(root, SH.targetObjectsOf):
            found |= nodes & graph.objects_of(predicate)
        if classes := self.subclasses(shapes.target_classes(root)):
            found.update(n for n in nodes if not classes.isdisjoint(graph.objects(n, RDF.type)))
        return found

    def subclasses(self, classes: Collection[Term]) -> set[Term]:
        found, waiting = set(classes), list(classes)
        for term in waiting:
            children = set(self._children.get(term, ())) - found
            found |= children
            waiting += children
        return found

    @cached_property
    def _children(self) -> dict[Term, list[Term]]:
        both = self.hierarchy.copy([RDFS.subClassOf])
        both.add_pairs(RDFS.subClassOf, self.graph.pairs(RDFS.subClassOf))
        return both.inverse(RDFS.subClassOf)

    @cached_property
    def classes_in_use(self) -> set[Term]:
        return self.graph.objects_of(RDF.type)
