"""Gives the output's records and concepts an ``rdfs:label``, by which RDF tools show them."""

from collections.abc import Iterator
from functools import cache

from gmn_toolkit.expansion.record_classes import Classes
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.record_view import RecordViews
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, RDF, RDFS, SKOS
from gmn_toolkit.rdf.terms import Term, literal


def add_labels(
    output: Graph,
    dataset: Dataset,
    classes: Classes,
    ontology: Ontology,
) -> list[tuple[Term, Term]]:
    """Label each concept and record that has no label, and return them with their new labels."""
    labelled = output.subjects_of(RDFS.label)
    added = list(_concept_labels(output, ontology))
    concepts = {concept for concept, _ in added}
    added += [
        (node, label)
        for node, label in _record_labels(dataset, classes, ontology)
        if node not in labelled and node not in concepts
    ]
    output.add_pairs(RDFS.label, added)
    return added


def _concept_labels(output: Graph, ontology: Ontology) -> Iterator[tuple[Term, Term]]:
    """Yield the ontology's words for each term that the output uses as a type, with no label."""
    used = output.objects_of(CRM.P2_has_type) | output.objects_of(
        CRM.P177_assigned_property_of_type
    )
    for concept in used - output.subjects_of(RDFS.label):
        words = ontology.graph.objects(concept, RDFS.label)
        for label in words or ontology.graph.objects(concept, SKOS.altLabel):
            yield concept, label


def _record_labels(
    dataset: Dataset, classes: Classes, ontology: Ontology
) -> Iterator[tuple[Term, Term]]:
    """Yield each record of the input with its label.

    The input may be CRM already. Its names, births, time-spans and the like are parts of records
    and get no label, so that expanding the output again changes nothing.
    """
    given, views = dataset.graph, RecordViews.for_publishing(dataset, ontology)
    shortcuts = ontology.shortcuts.keys() & given.predicates()
    with_shortcuts = set[Term]().union(
        *map(given.subjects_of, shortcuts), *map(given.objects_of, shortcuts)
    )

    @cache
    def linked() -> set[Term]:
        """Return all that a statement leads to."""
        return set[Term]().union(*map(given.objects_of, set(given.predicates()) - {RDF.type}))

    def stands_alone(node: Term) -> bool:
        """Return whether a node is a person, place or other thing that nothing links to."""
        known = classes.of(node)
        return bool(known) and CRM.E2_Temporal_Entity not in known and node not in linked()

    for node in views.records - given.subjects_of(CRM.P190_has_symbolic_content):
        if CRM.E41_Appellation in classes.of(node):
            continue
        if name := views.labels.own_name(node):
            yield node, literal(name)
        elif node in with_shortcuts or stands_alone(node):
            yield node, literal(views.description(node), language="en")
