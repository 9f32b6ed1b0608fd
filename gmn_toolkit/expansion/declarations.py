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
    """Gives classes to the nodes that had none, and a CRM class beside each GMN class."""
    output.add_pairs(RDF.type, classes.implied.items())
    for term, nodes in assumed.items():
        output.add_pairs(RDF.type, zip(nodes, repeat(term)))
    _add_what_crm_statements_imply(output, given, set[Term]().union(*assumed.values()), ontology)
    nearest = {
        term: ontology.most_specific({above for above in ontology.ancestors(term) if above in CRM})
        for term in ontology.classes
        if term not in CRM
    }
    # The output's own column is several times as long, and nearly all of it is CRM already.
    members = chain(
        given.pairs_to(RDF.type, nearest.keys() - {GMN.Annotation}),
        classes.implied.items(),
        ((node, term) for term, nodes in (*assumed.items(), *minted.items()) for node in nodes),
    )
    additions = [(node, crm_class) for node, term in members for crm_class in nearest.get(term, ())]
    output.add_pairs(RDF.type, additions)


def _add_what_crm_statements_imply(
    output: Graph, given: Graph, nodes: set[Term], ontology: Ontology
) -> None:
    """A node that one shortcut makes an Actor may be a Person by the input's own CRM statement."""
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
    """What recipes lead to, such as a unit, brings its class and label from the ontology."""
    for constant in constants:
        for word in (RDF.type, RDFS.label):
            said = ontology.graph.objects(constant, word)
            output.add_pairs(word, ((constant, value) for value in said if value not in OWL))


def declare_concepts(output: Graph, concepts: set[Term], ontology: Ontology) -> None:
    """Each type is an E55 Type; the ontology's own also bring their labels and broader terms."""
    waiting = list(concepts)
    for concept in waiting:
        output.add(concept, RDF.type, CRM.E55_Type)
        for word in (RDFS.label, CRM.P127_has_broader_term):
            output.add_pairs(word, zip(repeat(concept), ontology.graph.objects(concept, word)))
        broader = ontology.graph.objects(concept, CRM.P127_has_broader_term)
        waiting += [term for term in broader if term not in waiting]
