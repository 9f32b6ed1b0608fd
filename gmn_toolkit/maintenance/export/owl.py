"""The whole vocabulary as one file in OWL 2 DL, for reasoners and ontology editors."""

import io
from collections.abc import Iterator
from urllib.parse import quote

from gmn_toolkit.model.names import NAME
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import (
    CRM,
    DCTERMS,
    GMN,
    OWL,
    PREFIXES,
    RDF,
    RDFS,
    RECIPE,
    RULE,
    XSD,
    Namespace,
)
from gmn_toolkit.rdf.terms import Term, Triple, iri, is_blank, is_iri, literal, text_of
from gmn_toolkit.rdf.writing import write_turtle
from gmn_toolkit.system.file_stamps import Mark

OWL_FILE = "ontology.ttl"

_VANN = Namespace("http://purl.org/vocab/vann/")
_HEADER = iri(GMN.address.rstrip("#"))
_CRM_CREDIT = (
    "The CIDOC CRM 7.1.3 is the work of the CIDOC CRM Special Interest Group, and its RDFS "
    "encoding that of FORTH-ICS (CC BY 4.0). Its declarations are restated here in OWL."
)
_TOOLKIT_ONLY = (RECIPE, RULE, NAME)
_BUILT_IN = (OWL, RDF, RDFS, XSD)
_BETWEEN_PROPERTIES = (RDFS.subPropertyOf, OWL.equivalentProperty, OWL.inverseOf)
# OWL 2 has no datatype for a day, a month, a year or a duration, and reasoners refuse them.
_NOT_IN_OWL = (XSD.date, XSD.gYearMonth, XSD.gYear, XSD.time, XSD.duration, RDF.langString)
_DATED = (
    CRM.P81_ongoing_throughout,
    CRM.P81a_end_of_the_begin,
    CRM.P81b_begin_of_the_end,
    CRM.P82_at_some_time_within,
    CRM.P82a_begin_of_the_begin,
    CRM.P82b_end_of_the_end,
)
"""Published data gives these such values. As annotations, they do not stop a reasoner."""


def owl_file(ontology: Ontology) -> bytes:
    """Return Turtle with every term and the CRM's skeleton, and with no recipes or rules."""
    kinds = _kinds(ontology)
    graph = Graph(_header(ontology))
    for term, kind in kinds.items():
        graph.add(term, RDF.type, kind)
        graph.update(_statements(term, kinds, ontology.graph))
        if term in GMN:
            graph.add(term, RDFS.isDefinedBy, _HEADER)
        if kind == RDFS.Datatype:
            # OWL 2 DL wants a definition. The forms that gmn:Date allows are left to the shapes.
            graph.add(term, OWL.equivalentClass, RDFS.Literal)
    graph.update([*_missing_declarations(graph, kinds)])
    stream = io.BytesIO()
    write_turtle(graph, stream, PREFIXES | {"vann": _VANN.address})
    return Mark("generated").in_turtle(stream.getvalue().decode()).encode()


def _header(ontology: Ontology) -> Iterator[Triple]:
    """Yield the statements about the ontology itself: its title, version, prefix and credits."""
    for predicate, value in ontology.graph.about(_HEADER):
        if predicate not in (OWL.imports, OWL.versionIRI) and not is_blank(value):
            yield _HEADER, predicate, value
    yield _HEADER, RDF.type, OWL.Ontology
    yield _HEADER, DCTERMS.source, literal(_CRM_CREDIT, language="en")
    yield _HEADER, _VANN.preferredNamespacePrefix, literal("gmn")
    yield _HEADER, _VANN.preferredNamespaceUri, literal(GMN.address)
    if version := ontology.text(_HEADER, OWL.versionInfo):
        yield _HEADER, OWL.versionIRI, iri(f"{text_of(_HEADER)}/{quote(version)}")


def _kinds(ontology: Ontology) -> dict[Term, Term]:
    """Return the one OWL kind, such as ``owl:Class``, of each term that belongs in the file."""
    graph = ontology.graph
    classes = set(filter(_is_wanted, ontology.classes))
    kinds = {term: OWL.NamedIndividual for term, _ in graph.pairs_to(RDF.type, classes)}
    kinds |= graph.pairs_to(RDF.type, {OWL.AnnotationProperty, RDFS.Datatype})
    kinds |= dict.fromkeys(classes, OWL.Class)
    kinds |= {term: _property_kind(term, ontology) for term in ontology.properties}
    return {term: kind for term, kind in kinds.items() if _is_wanted(term)}


def _is_wanted(term: Term) -> bool:
    """Return whether a term is an IRI that is neither OWL's own nor only for the toolkit."""
    return is_iri(term) and not any(term in each for each in (*_BUILT_IN, *_TOOLKIT_ONLY))


def _property_kind(term: Term, ontology: Ontology) -> Term:
    """Return a property's OWL kind. One that takes a record or text is an object property."""
    if term in _DATED:
        return OWL.AnnotationProperty
    graph = ontology.graph
    takes_text = (term, RDF.type, OWL.DatatypeProperty) in graph or any(
        each in XSD
        or each in (RDFS.Literal, RDF.langString)
        or (each, RDF.type, RDFS.Datatype) in graph
        for each in ontology.range(term)
    )
    return OWL.DatatypeProperty if takes_text else OWL.ObjectProperty


def _statements(node: Term, kinds: dict[Term, Term], source: Graph) -> Iterator[Triple]:
    """Yield what OWL 2 DL allows of a node's statements, with the unions and lists under it."""
    waiting, seen = [node], {node}
    while waiting:
        subject = waiting.pop()
        for predicate, value in source.about(subject):
            if _is_allowed(subject, predicate, value, kinds):
                yield subject, predicate, RDFS.Literal if value in _NOT_IN_OWL else value
                if is_blank(value) and value not in seen:
                    seen.add(value)
                    waiting.append(value)


def _is_allowed(subject: Term, predicate: Term, value: Term, kinds: dict[Term, Term]) -> bool:
    """Return whether a statement is no part of a recipe, and agrees with its subject's kind."""
    if any(predicate in each or value in each for each in _TOOLKIT_ONLY):
        return False
    if predicate == RDF.type and is_iri(subject):
        # The kind is declared already, and only once.
        is_characteristic = value in OWL and value.endswith("Property>")
        declarations = (OWL.ObjectProperty, OWL.DatatypeProperty, OWL.AnnotationProperty)
        return value in kinds or (is_characteristic and value not in declarations)
    if predicate in _BETWEEN_PROPERTIES and is_iri(subject):
        return _is_wanted(value) and kinds.get(value, kinds[subject]) == kinds[subject]
    return not is_blank(value) or any(predicate in each for each in _BUILT_IN)


def _missing_declarations(graph: Graph, kinds: dict[Term, Term]) -> Iterator[Triple]:
    """Yield a declaration for each outside term that the file uses, such as ``skos:example``."""
    used = dict.fromkeys(graph.predicates(), OWL.AnnotationProperty)
    for predicate in (RDFS.subClassOf, RDFS.domain, RDFS.range, OWL.equivalentClass, RDF.first):
        used |= dict.fromkeys(graph.objects_of(predicate), OWL.Class)
    for predicate in _BETWEEN_PROPERTIES:
        used |= {value: kinds[term] for term, value in graph.pairs(predicate) if term in kinds}
    for term, kind in used.items():
        if _is_wanted(term) and term not in kinds:
            yield term, RDF.type, kind
