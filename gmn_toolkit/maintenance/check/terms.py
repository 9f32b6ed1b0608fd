"""The hygiene of terms that as SHACL would compare each term with every other."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from gmn_toolkit.maintenance.check.sources import Sources, name_of
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.implications import above
from gmn_toolkit.model.ontology import TRUE
from gmn_toolkit.rdf.namespaces import DCTERMS, OWL, RDF, RDFS
from gmn_toolkit.rdf.terms import Term, is_iri, language_of, local_name, text_of


def term_hits(sources: Sources) -> Iterator[Hit]:
    yield from _label_hits(sources)
    graph = sources.ontology
    for word in (RDFS.subClassOf, RDFS.subPropertyOf):
        for term, parent in graph.pairs(word):
            if term in (line := above(graph, parent, word)):
                cycle = (other for other in line if term in above(graph, other, word))
                if term == min(cycle, key=text_of):
                    yield sources.hit("hierarchy-cycle", term, word, parent)
    deprecated = set(graph.subjects_with(OWL.deprecated, TRUE))
    # Data never uses an annotation property, so one may be retired with nothing in its place.
    for term in deprecated.difference(graph.subjects_with(RDF.type, OWL.AnnotationProperty)):
        if not any(map(is_iri, above(graph, term, DCTERMS.isReplacedBy) - deprecated)):
            yield sources.hit("successor-missing", term)


def _label_hits(sources: Sources) -> Iterator[Hit]:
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


def _letters(term: Term) -> str:
    return re.sub("[^a-z0-9]", "", text_of(term).lower())
