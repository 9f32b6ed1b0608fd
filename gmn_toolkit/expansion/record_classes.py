"""What each record is, as far as the input says or its shortcuts imply."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cache
from itertools import filterfalse

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, GMN, RDF
from gmn_toolkit.rdf.terms import Term

_UNKNOWN: frozenset[Term] = frozenset()
_NEVER_IMPLIED = (CRM.E1_CRM_Entity, GMN.Annotation, GMN.Document_with_an_Act)


class Classes:
    """The classes of each record, with all their superclasses."""

    def __init__(self, graph: Graph, ontology: Ontology) -> None:
        self._ontology = ontology
        self._with_ancestors = cache(self._with_superclasses)
        self.known: dict[Term, frozenset[Term]] = {}
        for node in graph.subjects_of(RDF.type):
            if classes := self._with_ancestors(graph.objects(node, RDF.type)):
                self.known[node] = classes
        self.implied = self._implied_classes(graph)
        """The class that its shortcuts imply for each subject that has none."""
        for node, implied in self.implied.items():
            self.known[node] = self._with_ancestors((implied,))

    def of(self, node: Term) -> frozenset[Term]:
        """Return the node's classes and their superclasses, or none if it has no CRM class."""
        return self.known.get(node, _UNKNOWN)

    def assume(self, nodes: Iterable[Term], term: Term) -> None:
        """Treat the nodes as of a class from now on, without stating it in the output."""
        self.known.update(dict.fromkeys(nodes, self._with_ancestors((term,))))

    def instances(self, classes: Collection[Term]) -> list[Term]:
        """Return the nodes that belong to any of the classes."""
        return [node for node, known in self.known.items() if not known.isdisjoint(classes)]

    def _with_superclasses(self, declared: tuple[Term, ...]) -> frozenset[Term]:
        """Return the declared classes that are under ``E1_CRM_Entity``, with their superclasses."""
        lines = (self._ontology.ancestors(term) for term in declared)
        return _UNKNOWN.union(*(line for line in lines if CRM.E1_CRM_Entity in line))

    def _implied_classes(self, graph: Graph) -> dict[Term, Term]:
        """Return a class for each subject that has none, if the shortcuts on it agree on one."""
        domains = defaultdict(set)
        for term, shortcut in self._ontology.shortcuts.items():
            if (assumed := shortcut.assumed_subject) and assumed not in _NEVER_IMPLIED:
                for subject in filterfalse(self.known.__contains__, graph.subjects_of(term)):
                    domains[subject].add(assumed)
        narrowest = {node: self._ontology.most_specific(found) for node, found in domains.items()}
        return {node: found[0] for node, found in narrowest.items() if len(found) == 1}
