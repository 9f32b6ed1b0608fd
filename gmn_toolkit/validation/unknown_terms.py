"""Finds GMN and CRM terms, and datatypes, that do not exist, and suggests the nearest that do."""

import re
from collections.abc import Collection, Iterable

from gmn_toolkit.model.crm_variants import former_terms
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import TRUE, Ontology, nearest
from gmn_toolkit.rdf.datatypes import DATATYPES
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, GMN, RDF, prefixed
from gmn_toolkit.rdf.terms import Term, datatype_of, literal
from gmn_toolkit.validation.coverage import is_in_vocabulary
from gmn_toolkit.validation.data_graph import Data

# Linked Art uses these from CRM versions later than 7.1.3.
_FROM_LATER_CRM = {CRM.P199_represents_instance_of_type, CRM.P199i_has_instance_represented_by}
# XSD, RDF and RDFS, also where the namespace has a slip: https, another case, a slash for the hash.
_IN_STANDARD_NAMESPACE = re.compile(
    r"<https?://(www\.)?w3\.org/(2001/XMLSchema|1999/02/22-rdf-syntax-ns|2000/01/rdf-schema)",
    re.IGNORECASE,
)


def unknown_terms(rule: str, data: Data, ontology: Ontology) -> list[Hit]:
    """Return a hit of ``rule`` for each use of a GMN or CRM term that does not exist.

    A hit never holds the statement's value, which may be a private note under a misspelt name.
    """
    graph = data.graph
    abstract = set(ontology.graph.subjects_with(GMN.isAbstract, TRUE))
    properties = ontology.properties - abstract
    hits = []
    for predicate in _undefined(graph.predicates(), properties | _FROM_LATER_CRM):
        details = _details_with_suggestion(predicate, properties - ontology.successors.keys())
        hits += [
            Hit(rule, record, predicate, None, details) for record in graph.subjects_of(predicate)
        ]
    classes = {
        term: _details_with_suggestion(term, ontology.classes - abstract)
        for term in _undefined(data.classes_in_use, ontology.classes)
    }
    if classes:
        hits += [
            Hit(rule, record, RDF.type, term, classes[term])
            for record, term in graph.pairs(RDF.type)
            if term in classes
        ]
    return hits


def unknown_datatypes(graph: Graph, found: Iterable[Hit]) -> list[Hit]:
    """Return a hit for each property of a record whose value has a datatype that XSD or RDF lacks.

    A value that is among those ``found`` already gets no second hit.
    """
    reported = {(hit.focus, hit.value) for hit in found}
    hits = []
    for predicate in graph.predicates():
        typed = [value for value in graph.objects_of(predicate) if '"^^<' in value]
        for datatype in sorted({datatype_of(value) or "" for value in typed} - DATATYPES):
            if not _IN_STANDARD_NAMESPACE.match(datatype):
                continue
            details = _message_details(datatype, nearest(datatype, DATATYPES))
            pairs = graph.pairs_to(predicate, {v for v in typed if datatype_of(v) == datatype})
            records = sorted({record for record, _ in set(pairs) - reported})
            hits += [Hit("unknown-datatype", each, predicate, None, details) for each in records]
    return hits


def _undefined(terms: Collection[Term], known: Collection[Term]) -> list[Term]:
    """Return the terms that are in the GMN or CRM namespace, but not among the known ones."""
    return [term for term in terms if is_in_vocabulary(term) and term not in known]


def _details_with_suggestion(term: Term, known: Collection[Term]) -> dict[str, Term]:
    """Return a message's details for an unknown term, suggesting its successor or nearest match."""
    former = former_terms()
    successors = former.subjects_with(DCTERMS.replaces, term)
    is_retired = successors or former.describes(term)
    meant = (
        next((new for new in successors if new in known), None)
        if is_retired
        else nearest(term, known)
    )
    return _message_details(term, meant)


def _message_details(term: Term, meant: Term | None) -> dict[str, Term]:
    """Return a message's details: the term, and the term that was probably meant, if any."""
    suggestion = {"suggestion": literal(prefixed(meant))} if meant else {}
    return {"term": literal(prefixed(term)), **suggestion}
