"""owlrl, given only the rules and the part of the CRM that can matter."""

from collections.abc import Iterable, Iterator
from typing import Any

import rdflib
from owlrl.OWLRL import OWLRL_Semantics

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, OWL, RDF, RDFS, RECIPE
from gmn_toolkit.rdf.rdflib_bridge import from_node, to_rdflib
from gmn_toolkit.rdf.terms import Term, Triple, is_literal

_LINKS = (RDFS.subPropertyOf, OWL.equivalentProperty, OWL.inverseOf)
_SCHEMA = (RDFS.subClassOf, RDFS.subPropertyOf, RDFS.domain, RDFS.range)
_DECLARATIONS = (
    *(RDFS.Class, RDFS.Datatype, RDF.Property, RECIPE.Step, OWL.Ontology, OWL.Class),
    *(OWL.ObjectProperty, OWL.DatatypeProperty, OWL.AnnotationProperty, OWL.NamedIndividual),
)


class _Reasoner(OWLRL_Semantics):  # type: ignore[misc]
    """Applies the rules about individuals, and not those that only derive more axioms."""

    def __init__(self, graph: rdflib.Graph, axioms: Iterable[Triple]) -> None:
        super().__init__(graph, False, False)
        self._axioms = set(to_rdflib(axioms))

    def one_time_rules(self) -> None:
        """These are about datatypes, and no literal is given."""

    def rules(self, triple: Any, cycle_num: int) -> None:
        if triple in self._axioms:
            self._properties(triple, cycle_num)
            self._classes(triple, cycle_num)
            self._class_axioms(triple, cycle_num)


def entailed(ontology: Graph, facts: Iterable[Triple]) -> tuple[Graph, list[str]]:
    """The class of each individual, and the contradictions in owlrl's words."""
    relevant = list(_relevant(ontology))
    graph = to_rdflib([*relevant, *facts])
    axioms = [(s, p, o) for s, p, o in relevant if p in _SCHEMA or p in OWL or o in OWL]
    reasoner = _Reasoner(graph, axioms)
    reasoner.closure()
    pairs = graph.subject_objects(rdflib.RDF.type)
    classes = Graph((from_node(node), RDF.type, from_node(kind)) for node, kind in pairs)
    return classes, sorted(reasoner.error_messages)


def _relevant(ontology: Graph) -> Iterator[Triple]:
    """Leaves out annotations, recipes, and the CRM properties that nothing leads to."""
    reached = {predicate for predicate in ontology.predicates() if predicate in CRM}
    for word in _LINKS:
        for pair in ontology.pairs(word):
            reached.update(pair if any(term not in CRM for term in pair) else ())
    waiting = list(reached)
    for term in waiting:
        above = {other for word in _LINKS for other in ontology.objects(term, word)} - reached
        reached |= above
        waiting += above
    cells = _cells_of_axioms(ontology)
    for subject, predicate, value in ontology:
        if predicate in (RDF.first, RDF.rest):
            wanted = subject in cells
        elif predicate in (*_LINKS, RDFS.domain, RDFS.range):
            wanted = subject not in CRM or subject in reached
        elif predicate == RDF.type:
            wanted = value not in _DECLARATIONS
        else:
            wanted = predicate in OWL or predicate in CRM or predicate == RDFS.subClassOf
        if wanted and not is_literal(value):
            yield subject, predicate, value


def _cells_of_axioms(ontology: Graph) -> set[Term]:
    cells = [o for p in ontology.predicates() if p in OWL for o in ontology.objects_of(p)]
    for cell in cells:
        cells += [rest for rest in ontology.objects(cell, RDF.rest) if rest not in cells]
    return set(cells)
