"""Runs the owlrl reasoner, with only the rules and the part of the CRM that can matter."""

from collections.abc import Iterable, Iterator
from functools import cache, partial
from itertools import count

import rdflib
from owlrl.OWLRL import OWLRL_Semantics

from gmn_toolkit.model.implications import with_ancestors
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, OWL, RDF, RDFS, RECIPE
from gmn_toolkit.rdf.rdflib_bridge import from_node, to_node, to_rdflib
from gmn_toolkit.rdf.terms import Term, Triple, is_iri, is_literal

_LINKS = (RDFS.subPropertyOf, OWL.equivalentProperty, OWL.inverseOf)
_SCHEMA = (RDFS.subClassOf, RDFS.subPropertyOf, RDFS.domain, RDFS.range)
_DECLARATIONS = (
    *(RDFS.Class, RDFS.Datatype, RDF.Property, RECIPE.Step, OWL.Ontology, OWL.Class),
    *(OWL.ObjectProperty, OWL.DatatypeProperty, OWL.AnnotationProperty, OWL.NamedIndividual),
)


class _Reasoner(OWLRL_Semantics):  # type: ignore[misc]
    """An owlrl reasoner with the rules about individuals, and none that only derive axioms."""

    def __init__(self, graph: rdflib.Graph, axioms: Iterable[Triple]) -> None:
        super().__init__(graph, False, False)
        self._axioms = [tuple(map(to_node, axiom)) for axiom in axioms]

    def closure(self) -> None:
        """Apply the rules until nothing new follows.

        The library's own loop would visit every statement in each round, not just the axioms.
        """
        for cycle in count(1):
            self.empty_stored_triples()
            for axiom in self._axioms:
                self._properties(axiom, cycle)
                self._classes(axiom, cycle)
                self._class_axioms(axiom, cycle)
            if not self.added_triples:
                return
            self.flush_stored_triples()


def entailed(ontology: Graph, facts: Iterable[Triple]) -> tuple[Graph, list[str]]:
    """Return the classes that follow for each individual, and the contradictions in owlrl's words.

    owlrl climbs the class hierarchy one level a round, which would take most of the check's time.
    So that is done here, and owlrl is told only of the classes that some other axiom names.
    """
    rows = [*_relevant(ontology), *facts]
    types = {(s, o) for s, p, o in rows if p == RDF.type and o not in OWL}
    others = [
        (s, p, o)
        for s, p, o in rows
        if (p != RDF.type or o in OWL) and not (p == RDFS.subClassOf and is_iri(s) and is_iri(o))
    ]
    named = {term for s, p, o in others if p not in (RDFS.domain, RDFS.range) for term in (s, o)}
    axioms = [(s, p, o) for s, p, o in others if p in _SCHEMA or p in OWL or o in OWL]
    graph, ancestors = to_rdflib(others), cache(partial(with_ancestors, ontology))
    told: set[tuple[Term, Term]] = set()
    errors: set[str] = set()
    while True:
        types = {(node, each) for node, kind in types for each in ancestors(kind)}
        news = {pair for pair in types - told if pair[1] in named}
        if told and not news:
            return Graph((node, RDF.type, kind) for node, kind in types), sorted(errors)
        for node, kind in news:
            graph.add((to_node(node), rdflib.RDF.type, to_node(kind)))
        reasoner = _Reasoner(graph, axioms)
        reasoner.closure()
        errors.update(reasoner.error_messages)
        pairs = graph.subject_objects(rdflib.RDF.type)
        told = {(from_node(node), from_node(kind)) for node, kind in pairs}
        types |= told
        if not told:
            return Graph(), sorted(errors)


def _relevant(ontology: Graph) -> Iterator[Triple]:
    """Yield the ontology's statements without annotations, recipes and unused CRM properties."""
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
    """Return the values of OWL statements, with every cell of the lists among them."""
    cells = [o for p in ontology.predicates() if p in OWL for o in ontology.objects_of(p)]
    for cell in cells:
        cells += [rest for rest in ontology.objects(cell, RDF.rest) if rest not in cells]
    return set(cells)
