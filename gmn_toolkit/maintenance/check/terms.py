"""The checks on terms that SHACL cannot express, or would take quadratic time over."""

import difflib
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations

from gmn_toolkit.maintenance.check.recipes import steps_of
from gmn_toolkit.maintenance.check.source_files import Sources, name_of
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.implications import with_ancestors
from gmn_toolkit.model.ontology import TRUE, Ontology
from gmn_toolkit.model.recipes import ACT
from gmn_toolkit.model.ties import PLACES
from gmn_toolkit.rdf.namespaces import DCTERMS, GMN, OWL, RDF, RDFS, RECIPE
from gmn_toolkit.rdf.terms import Term, is_iri, is_text, language_of, literal, local_name, text_of

_NUMBER = re.compile(r"[EP][0-9]+[abi]?(?:[._][0-9]+)*(?=[ _])")


def term_hits(sources: Sources, ontology: Ontology) -> Iterator[Hit]:
    """Report mistaken values, shared concepts or labels, cycles and missing successors."""
    yield from _mistaken_value_hits(sources, ontology)
    yield from _concept_hits(sources, ontology)
    yield from _label_hits(sources)
    graph = sources.ontology
    for word in (RDFS.subClassOf, RDFS.subPropertyOf):
        for term, parent in graph.pairs(word):
            if term in (line := with_ancestors(graph, parent, word)):
                cycle = (other for other in line if term in with_ancestors(graph, other, word))
                if term == min(cycle, key=text_of):
                    yield sources.hit("hierarchy-cycle", term, word, parent)
    deprecated = set(graph.subjects_with(OWL.deprecated, TRUE))
    # Data never uses an annotation property, so one may be retired with nothing in its place.
    for term in deprecated.difference(graph.subjects_with(RDF.type, OWL.AnnotationProperty)):
        if not any(map(is_iri, with_ancestors(graph, term, DCTERMS.isReplacedBy) - deprecated)):
            yield sources.hit("successor-missing", term)


def _label_hits(sources: Sources) -> Iterator[Hit]:
    """Report terms with two labels in one language, or with another term's label."""
    pairs = sorted(sources.ontology.pairs(RDFS.label))
    languages = Counter((term, language_of(label)) for term, label in pairs)
    for term in {term for (term, language), n in languages.items() if language and n > 1}:
        yield sources.hit("several-labels", term, RDFS.label)
    bearers = defaultdict(list)
    for term, label in pairs:
        if is_iri(term):
            namespace = text_of(term).removesuffix(local_name(term))
            bearers[namespace, text_of(label).lower()].append((term, label))
    for alike in bearers.values():
        # The label belongs to the term whose name is like it.
        alike.sort(key=lambda pair: (not _letters(pair[0]).endswith(_letters(pair[1])), pair[0]))
        for position, (term, label) in enumerate(alike):
            others = (
                other
                for other, theirs in alike[:position]
                if other != term and len({language_of(label), language_of(theirs)} - {None}) < 2
            )
            if other := next(others, None):
                yield sources.hit("label-taken", term, RDFS.label, label, other=name_of(other))


def _mistaken_value_hits(sources: Sources, ontology: Ontology) -> Iterator[Hit]:
    """Report unknown aspects and ties, unfinished IRI patterns, and labels with a wrong number."""
    # A copy of an earlier gmn.ttl has aspects, but no list of them.
    listing = ontology if ontology.graph.subjects_of(GMN.knownAspect) else Ontology.load()
    aspects = listing.graph.objects(GMN.aspect, GMN.knownAspect)
    words = {GMN.aspect: list(map(text_of, aspects)), GMN.tie: list(PLACES)}
    for document, (term, word, value) in sources.written():
        if (known := words.get(word)) and (not is_text(value) or text_of(value) not in known):
            near = difflib.get_close_matches(text_of(value), known, n=1)
            cause = "The toolkit knows no such word" if near else f"Use one of: {', '.join(known)}"
            meant = {"suggestion": literal(near[0])} if near else {}
            yield sources.placed(
                Hit("word-mistaken", term, word, value, meant, message=f"{cause}.")
            )
        if word == RECIPE.mint and text_of(value).endswith(("/", "_", "-")):
            yield sources.hit("pattern-unfinished", term, word, value)
        # A term that was copied from another easily keeps that one's number.
        if word == RDFS.label and is_iri(term) and not document.group:
            named, shown = (_NUMBER.match(text) for text in (local_name(term), text_of(value)))
            if named and shown and named[0].replace("_", ".") != shown[0].replace("_", "."):
                label = named[0].replace("_", ".") + text_of(value)[shown.end() :]
                yield sources.hit("label-number", term, word, value, suggestion=label)


def _concept_hits(sources: Sources, ontology: Ontology) -> Iterator[Hit]:
    """Report two roles in one document that share a concept, and so look alike in the output."""
    for concept, terms in ontology.graph.inverse(GMN.hasImplicitType).items():
        acting = [
            t for t in terms if t in ontology.shortcuts and ACT in steps_of(ontology.shortcuts[t])
        ]
        for first, term in combinations(sorted(acting, key=sources.order), 2):
            one, other = ontology.domain(first), ontology.domain(term)
            if ontology.is_a(one, other) or ontology.is_a(other, one):
                yield sources.hit(
                    "concept-taken", term, GMN.hasImplicitType, concept, other=name_of(first)
                )


def _letters(term: Term) -> str:
    """Return the term's text in lower case, with only its letters and digits."""
    return re.sub("[^a-z0-9]", "", text_of(term).lower())
