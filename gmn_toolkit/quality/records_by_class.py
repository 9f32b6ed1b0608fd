"""The records of a graph, sorted by class."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, GMN, RDF
from gmn_toolkit.rdf.terms import Term


class Records:
    """A graph's typed records, grouped by their classes. Annotations are left out."""

    def __init__(self, graph: Graph, ontology: Ontology) -> None:
        self.graph = graph
        self.ontology = ontology
        self.by_classes: dict[tuple[Term, ...], list[Term]] = defaultdict(list)
        for record in graph.subjects_of(RDF.type):
            self.by_classes[graph.objects(record, RDF.type)].append(record)
        self.by_classes.pop((GMN.Annotation,), None)

    def of_class(self, wanted: Term) -> set[Term]:
        """Return the records of this class or of a subclass."""
        groups = self.by_classes.items()
        return set[Term]().union(
            *(records for classes, records in groups if self.ontology.is_a(classes, [wanted]))
        )

    @cached_property
    def persons(self) -> set[Term]:
        """Return the records that are persons."""
        return self.of_class(CRM.E21_Person)

    @cached_property
    def use_shortcuts(self) -> bool:
        """Return whether the data uses any shortcut property."""
        return not self.ontology.shortcuts.keys().isdisjoint(self.graph.predicates())

    def pairs(self, aspect: str) -> Iterator[tuple[Term, Term]]:
        """Yield (record, value) for all properties with this aspect, such as ``father``."""
        for term in self.ontology.with_aspect(aspect):
            yield from self.graph.pairs(term)
