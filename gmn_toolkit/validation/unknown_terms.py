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
_LATER = {CRM.P199_represents_instance_of_type, CRM.P199i_has_instance_represented_by}
# XSD, RDF and RDFS, also where the namespace has a slip: https, another case, a slash for the hash.
_IN_STANDARD_NAMESPACE = re.compile(
    r"<https?://(www\.)?w3\.org/(2001/XMLSchema|1999/02/22-rdf-syntax-ns|2000/01/rdf-schema)",
    re.IGNORECASE,
)


def unknown_terms(rule: str, data: Data, ontology: Ontology) -> list[Hit]:
    """A hit never holds the statement's value, which may be a note under a misspelt name."""
    graph = data.graph
    abstract = set(ontology.graph.subjects_with(GMN.isAbstract, TRUE))
    properties = ontology.properties - abstract
    hits = []
    for predicate in _strangers(graph.predicates(), properties | _LATER):
        details = _details(predicate, properties - ontology.successors.keys())
        hits += [
            Hit(rule, record, predicate, None, details) for record in graph.subjects_of(predicate)
        ]
    classes = {
        term: _details(term, ontology.classes - abstract)
        for term in _strangers(data.classes_in_use, ontology.classes)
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
            details = _naming(datatype, nearest(datatype, DATATYPES))
            pairs = graph.pairs_to(predicate, {v for v in typed if datatype_of(v) == datatype})
            records = sorted({record for record, _ in set(pairs) - reported})
            hits += [Hit("unknown-datatype", each, predicate, None, details) for each in records]
    return hits


def _strangers(terms: Collection[Term], known: Collection[Term]) -> list[Term]:
    return [term for term in terms if is_in_vocabulary(term) and term not in known]


def _details(term: Term, known: Collection[Term]) -> dict[str, Term]:
    former = former_terms()
    successors = former.subjects_with(DCTERMS.replaces, term)
    is_retired = successors or former.describes(term)
    meant = (
        next((new for new in successors if new in known), None)
        if is_retired
        else nearest(term, known)
    )
    return _naming(term, meant)


def _naming(term: Term, meant: Term | None) -> dict[str, Term]:
    suggestion = {"suggestion": literal(prefixed(meant))} if meant else {}
    return {"term": literal(prefixed(term)), **suggestion}
