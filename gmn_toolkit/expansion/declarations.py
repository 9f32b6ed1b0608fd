"""Completes the output with the classes and concepts that it uses."""

from collections.abc import Mapping
from itertools import chain, repeat

from gmn_toolkit.expansion.record_classes import Classes
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, GMN, OWL, RDF, RDFS
from gmn_toolkit.rdf.terms import Term


def declare_classes(
    output: Graph,
    given: Graph,
    classes: Classes,
    assumed: Mapping[Term, set[Term]],
    minted: Mapping[Term, set[Term]],
    ontology: Ontology,
) -> None:
    """Add a class for each node that had none, and a CRM class beside each class from elsewhere.

    ``assumed`` and ``minted`` map a class to the linked values and the new nodes that have it.
    """
    output.add_pairs(RDF.type, classes.implied.items())
    for term, nodes in assumed.items():
        output.add_pairs(RDF.type, zip(nodes, repeat(term)))
    _narrow_assumed_classes(output, given, set[Term]().union(*assumed.values()), ontology)
    nearest = {
        term: ontology.most_specific({above for above in ontology.ancestors(term) if above in CRM})
        for term in ontology.classes
        if term not in CRM
    }
    # Searching the output's types would be slower: there are many more, nearly all CRM already.
    members = chain(
        given.pairs_to(RDF.type, nearest.keys() - {GMN.Annotation}),
        classes.implied.items(),
        ((node, term) for term, nodes in (*assumed.items(), *minted.items()) for node in nodes),
    )
    additions = [(node, crm_class) for node, term in members for crm_class in nearest.get(term, ())]
    output.add_pairs(RDF.type, additions)


def _narrow_assumed_classes(
    output: Graph, given: Graph, nodes: set[Term], ontology: Ontology
) -> None:
    """Add to these nodes the narrower classes that the input's own CRM statements imply.

    A node that one shortcut makes an Actor may be a Person by the input's own CRM statement.
    """
    for predicate in ontology.crm_properties.intersection(given.predicates()):
        ends = (
            (nodes & given.subjects_of(predicate), ontology.domain(predicate)),
            (nodes & given.objects_of(predicate), ontology.range(predicate)),
        )
        for reached, wanted in ends:
            for node in reached:
                held = output.objects(node, RDF.type)
                if not ontology.is_a(held, wanted) and ontology.is_a(wanted, held):
                    output.add(node, RDF.type, wanted[0])


def declare_constants(output: Graph, constants: set[Term], ontology: Ontology) -> None:
    """Copy from the ontology the class and label of each fixed term, such as a unit, in use."""
    for constant in constants:
        for word in (RDF.type, RDFS.label):
            said = ontology.graph.objects(constant, word)
            output.add_pairs(word, ((constant, value) for value in said if value not in OWL))


def declare_concepts(output: Graph, concepts: set[Term], ontology: Ontology) -> None:
    """Declare each concept an ``E55_Type``, with its label and broader terms from the ontology."""
    waiting = list(concepts)
    for concept in waiting:
        output.add(concept, RDF.type, CRM.E55_Type)
        for word in (RDFS.label, CRM.P127_has_broader_term):
            output.add_pairs(word, zip(repeat(concept), ontology.graph.objects(concept, word)))
        broader = ontology.graph.objects(concept, CRM.P127_has_broader_term)
        waiting += [term for term in broader if term not in waiting]
