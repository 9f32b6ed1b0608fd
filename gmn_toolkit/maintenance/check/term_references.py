"""Checks that each IRI in a statement or a query exists, is current, and is ours to define."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import rdflib.namespace

from gmn_toolkit.maintenance.check.parsed_queries import parsed
from gmn_toolkit.maintenance.check.queries import line_in_query
from gmn_toolkit.maintenance.check.source_files import Document, Sources, name_of
from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.ontology import TRUE, Ontology, nearest
from gmn_toolkit.pipeline.vocabulary.merging import data_terms
from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, GMN, OWL, RDF, RDFS, RECIPE, RULE, SH, STEP
from gmn_toolkit.rdf.terms import Term, iri, is_iri, local_name, text_of
from gmn_toolkit.validation.sparql_queries import query_text

_STANDARDS = ("DCTERMS", "OWL", "RDF", "RDFS", "SH", "SKOS", "XSD")
_TOOLKIT = tuple(namespace.address for namespace in (GMN, RECIPE, RULE, STEP))
_WELL_KNOWN = re.compile(
    r"<https?://(www\.)?(cidoc-crm\.org|w3\.org|purl\.org/dc|schema\.org|xmlns\.com"
    r"|vocab\.getty\.edu|wikidata\.org)/"
)
_GETTY = re.compile(r"<https?://vocab\.getty\.edu/(?:page/)?(aat|tgn|ulan)/(\d+)/?>")
_PROPERTY_KINDS = (RDF.Property, OWL.ObjectProperty, OWL.DatatypeProperty)
_KINDS = (RDFS.Class, OWL.Class, *_PROPERTY_KINDS)
_DEFINING = (
    *(RDFS.subClassOf, RDFS.subPropertyOf, RDFS.domain, RDFS.range),
    *(RECIPE.path, RECIPE.cases),
)
_TAKE_A_CLASS = (RDF.type, SH.targetClass, SH["class"], OWL.disjointWith, OWL.equivalentClass)
_TAKE_A_PROPERTY = (SH.path, SH.inversePath, SH.targetSubjectsOf, SH.targetObjectsOf, OWL.inverseOf)
_ONLY_POINTING = (RDFS.seeAlso, DCTERMS.isReplacedBy, DCTERMS.replaces, DCTERMS.source)


class Mention(NamedTuple):
    """One use of an IRI in a statement or a query, with its file and line."""

    term: Term
    node: Term
    """The subject of the statement that has it."""
    path: Term
    source: Source


class Mentions:
    """All the uses of IRIs in the files under check."""

    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._graph = sources.ontology
        self._skeleton = {t for d in sources.documents if d.is_skeleton for t in d.lines}
        self._standard = set(_standard_terms())

    def hits(self) -> Iterator[Hit]:
        """Report undefined, deprecated, misplaced and foreign terms, and Getty page URLs."""
        yield from self._foreign_definitions()
        yield from self._misplaced()
        deprecated = set(self._graph.subjects_with(OWL.deprecated, TRUE))
        for mention in self._mentions:
            term = mention.term
            if term in self.undefined:
                yield self._hit("term-undefined", mention, self.undefined[term])
            elif mention.path in _ONLY_POINTING or (term in deprecated and term in RULE):
                continue  # The former hints are ignored, and do no harm.
            elif term in deprecated and self._sources.owner(mention.node) not in deprecated:
                successor = self._graph.value(term, DCTERMS.isReplacedBy)
                yield self._hit("deprecated-in-use", mention, successor)
            elif getty := _GETTY.fullmatch(term):
                concept = iri(f"http://vocab.getty.edu/{getty[1]}/{getty[2]}")
                if concept != term:
                    yield self._hit("getty-page-url", mention, concept)

    @cached_property
    def undefined(self) -> dict[Term, Term | None]:
        """Return the terms that their namespace lacks, each with the one likely meant."""
        graph = self._graph
        defined = self._standard | {*graph.subjects_of(RDF.type)}
        defined.update(graph.subjects_of(RECIPE.property))
        if self._sources.is_vocabulary:
            defined -= data_terms(self._sources.toolkit) - self._sources.own.subjects_of(RDF.type)
        for shapes in self._sources.groups.values():
            defined.update(s for s in shapes.subjects() if s not in GMN and s not in CRM)
        closed = {CRM.address, *_TOOLKIT, *map(_namespace, self._standard)}
        closed.update([name.replace("http:", "https:") for name in closed])
        closed.update(
            _namespace(term)
            for term, kind in graph.pairs(RDF.type)
            if is_iri(term) and kind in _KINDS and not _WELL_KNOWN.match(term)
        )
        current = defined - set(graph.subjects_with(OWL.deprecated, TRUE))
        unknown = {
            term
            for term in {mention.term for mention in self._mentions} - defined
            if _namespace(term) in closed and not term.endswith(("#>", "/>"))
        }
        # A term of the toolkit's is spelt right, and only lacks its declaration.
        return {
            t: None if graph.value(t, RDF.type) else _intended_term(t, current) for t in unknown
        }

    def _hit(self, rule: str, mention: Mention, meant: Term | None) -> Hit:
        """Return a hit on the mention, which suggests ``meant`` if that is given."""
        term, node, path, source = mention
        texts = {"suggestion": name_of(meant)} if meant else {}
        shown = None if term in (node, path) else path
        return self._sources.hit(rule, node, shown, term, at=source, **texts)

    @cached_property
    def _mentions(self) -> list[Mention]:
        """Return each use of an IRI in the files' statements and SPARQL queries."""
        mentions = []
        for document, triple in self._sources.written():
            node, path, value = triple
            source = Source(document.name, document.lines[triple])
            mentions += [Mention(term, node, path, source) for term in triple if is_iri(term)]
            if path == SH.select and document.group:
                query = parsed(query_text(self._sources.groups[document.group], node))
                for term in query.terms if query else ():
                    before = text_of(value).partition(local_name(term) or " ")[0]
                    line = line_in_query(source, value, before.count("\n") + 1)
                    mentions.append(Mention(term, node, path, line))
        return mentions

    def _misplaced(self) -> Iterator[Hit]:
        """Report a class that stands where a property belongs, and the reverse.

        Shapes cannot see these: the statement is not about the term, or is in another graph.
        """
        ontology = Ontology(self._graph)
        properties = {term for term, kind in self._graph.pairs(RDF.type) if kind in _PROPERTY_KINDS}
        for _, (node, path, value) in self._sources.written():
            if (
                path in ontology.classes
                or (path in _TAKE_A_CLASS and value in properties)
                or (path in _TAKE_A_PROPERTY and value in ontology.classes)
                or (
                    path == DCTERMS.isReplacedBy
                    and node in properties
                    and value in ontology.classes
                )
            ):
                yield self._sources.hit("term-kind", node, path, value)

    def _foreign_definitions(self) -> Iterator[Hit]:
        """Report terms that the files define in someone else's namespace.

        Declaring a term that exists, or annotating one, defines nothing.
        """
        known = self._standard | {subject for subject, _, _ in self._skeleton}
        reported = set()
        for document, triple in self._sources.written():
            term, path, value = triple
            declares = path == RDF.type and term not in known and (value in _KINDS or term in CRM)
            if (
                (declares or path in _DEFINING)
                and is_iri(term)
                and not document.group
                and triple not in self._skeleton
                and term not in reported
                and term not in self.undefined
                and self._is_foreign(term, document)
            ):
                reported.add(term)
                yield self._sources.hit("foreign-term", *triple, namespace=_namespace(term))

    def _is_foreign(self, term: Term, document: Document) -> bool:
        """Return whether the term is in a namespace that this file has no right to add to."""
        if not document.is_extension:
            return not text_of(term).startswith(_TOOLKIT)
        # A file with no header of its own may be a draft of additions to the vocabulary itself.
        headers = [s for s, p, o in document.lines if (p, o) == (RDF.type, OWL.Ontology)]
        if term in GMN:
            return not self._sources.is_vocabulary and any(
                not GMN.address.startswith(text_of(header)) for header in headers
            )
        is_its_own = text_of(term).startswith(tuple(map(text_of, headers)))
        return not is_its_own and _WELL_KNOWN.match(term) is not None


def _standard_terms() -> Iterator[Term]:
    """Yield each term of RDF, RDFS, OWL, SHACL, SKOS, XSD and Dublin Core."""
    for name in _STANDARDS:
        vocabulary = getattr(rdflib.namespace, name)
        # dir() leaves out the names that are Python keywords, such as sh:or.
        yield from map(iri, [*dir(vocabulary), *(vocabulary[word] for word in vocabulary._extras)])


def _namespace(term: Term) -> str:
    """Return the IRI up to and including its ``#``, or else its last ``/``."""
    address = text_of(term)
    return address[: address.find("#") + 1 or address.rfind("/") + 1] or address


def _intended_term(term: Term, candidates: set[Term]) -> Term | None:
    """Return the candidate that an undefined term most likely stands for, if any.

    That is the same name under another prefix, or else a similar name under its own, or else a
    similar name of the CRM or GMN.
    """
    if term in (CRM.E59_Primitive_Value, CRM.E60_Number, CRM.E61_Time_Primitive, CRM.E62_String):
        return RDFS.Literal  # As the CRM's own RDFS has it.
    name, namespace = local_name(term), _namespace(term)
    named = [other for other in candidates if is_iri(other)]
    return (
        min((other for other in named if local_name(other) == name), default=None)
        or nearest(term, [other for other in named if _namespace(other) == namespace])
        or nearest(term, [other for other in named if other in CRM or other in GMN])
    )
