"""``attributed_by``: Linked Art's place for a record's links that have no key of their own."""

from gmn_toolkit.rdf.namespaces import CRM, OWL
from gmn_toolkit.rdf.terms import Term, is_iri, is_literal
from gmn_toolkit.writers.linked_art.events import add_circumstances, embedded_event
from gmn_toolkit.writers.linked_art.measures import measure, number
from gmn_toolkit.writers.linked_art.shared_patterns import Describer
from gmn_toolkit.writers.linked_art.tracked_graph import Node
from gmn_toolkit.writers.linked_art.vocabulary import ACTORS, EVENTS, Json, add, word_for


def assignment(
    describer: Describer, predicate: Term, value: Json, kind: Term | None = None
) -> Json:
    """Return an ``AttributeAssignment`` that gives a record this value for a property.

    ``kind`` is a concept that says more exactly how, such as "mother" for a parent.
    """
    described = {
        "type": "AttributeAssignment",
        "identified_by": describer.catalogue.heading(kind or predicate),
        "assigned_property": word_for(predicate),
        "assigned": [value],
    }
    return described | {"classified_as": [describer.catalogue.concept(kind)]} if kind else described


def add_assignments(describer: Describer, node: Node, record: Json) -> None:
    """Move the node's own assignments, and all its remaining links, to ``attributed_by``."""
    facts = describer.facts
    if terms := node.take(CRM.P140i_was_attributed_by, facts.described.__contains__):
        recorded = [_existing_assignment(describer, facts.open(term)) for term in terms]
        # A marriage entered on both spouses may give the same number twice.
        add(record, "attributed_by", list({repr(each): each for each in recorded}.values()))
    for predicate in sorted(node.rest):
        values = node.take(predicate, lambda value: _is_linkable(describer, value))
        links = [
            assignment(describer, predicate, _assigned_value(describer, predicate, v))
            for v in values
        ]
        add(record, "attributed_by", links)


def _is_linkable(describer: Describer, value: Term) -> bool:
    """Return whether a value can be ``assigned``: a literal, a name or a time-span cannot.

    Linked Art gives names and time-spans no id, and can describe nothing that has no class.
    """
    facts = describer.facts
    if value in facts.types:
        return True
    if is_literal(value) or facts.is_a(value, CRM.E41_Appellation, CRM["E52_Time-Span"]):
        return False
    return value not in facts.described or facts.is_a(value, CRM.E1_CRM_Entity)


def _existing_assignment(describer: Describer, node: Node) -> Json:
    """Return the JSON for an ``E13_Attribute_Assignment`` that the graph already has."""
    described: Json = {"type": "AttributeAssignment"}
    for predicate in node.take(CRM.P177_assigned_property_of_type, is_iri, one=True):
        describer.facts.mention(predicate)
        described["assigned_property"] = word_for(predicate)
    values = node.take(CRM.P141_assigned, lambda value: _is_linkable(describer, value))
    add(
        described,
        "assigned",
        [_assigned_value(describer, CRM.P141_assigned, value) for value in values],
    )
    return embedded_event(describer, node, described, 1)


def _assigned_value(describer: Describer, predicate: Term, term: Term) -> Json:
    """Return the JSON for an assigned value: a reference, described in full if it has no record."""
    facts, catalogue = describer.facts, describer.catalogue
    value = catalogue.reference(term)
    if predicate == OWL.sameAs and len(facts.same_event_ids(term)) > 1:
        return value | {"id": catalogue.address(term)}
    if not describer.needs_describing(term, 1):
        return value
    node = facts.open(term)
    is_measure = facts.is_a(term, CRM.E54_Dimension)
    if facts.type_of(term) in EVENTS or (is_measure and CRM.P90_has_value in node.rest):
        del value["id"]
    if is_measure:
        kind = "MonetaryAmount" if facts.is_a(term, CRM.E97_Monetary_Amount) else "Dimension"
        value |= measure(describer, node, kind, 2) or {}
    describer.begin(node, value, 2)
    if facts.type_of(term) in EVENTS:
        add_circumstances(describer, node, value, 2)
        describer.link(node, value, CRM.P11_had_participant, "participant", ACTORS)
    for amount in node.take(CRM.P90_has_value, lambda each: number(each) is not None, one=True):
        value["value"] = number(amount)
    return describer.finish(node, value, 2)
