"""A small, valid dataset for each way in which a shortcut can be used."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.ontology import TRUE, Ontology, Shortcut
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.model.recipes import ACT, Case
from gmn_toolkit.normalisation.normaliser import normalise
from gmn_toolkit.rdf.namespaces import GMN, RDF, RDFS, RECIPE, SKOS, XSD
from gmn_toolkit.rdf.terms import Term, Triple, iri, is_literal, literal

BASE = "https://example.org/"
_FALLBACK_EXAMPLES = {
    "date": literal("1450", XSD.gYear),
    "decimal": literal("1.5", XSD.decimal),
    "count": literal("1", XSD.integer),
}


@dataclass(frozen=True)
class Sample:
    """Invented statements that use one case of a shortcut's recipe, between two given classes."""

    shortcut: Shortcut
    case: Case
    subject_class: Term
    value_class: Term
    """``rdfs:Literal`` where the value is not a record."""
    triples: tuple[Triple, ...]

    def dataset(self, ontology: Ontology) -> Dataset:
        """Return the sample as a normalised dataset."""
        return dataset_of(self.triples, ontology)


def dataset_of(triples: Iterable[Triple], ontology: Ontology) -> Dataset:
    """Return the statements as a normalised dataset, with internal values kept."""
    reading = Reading()
    reading.begin_file("sample")
    for triple in triples:
        reading.add(*triple, 0)
    return normalise(reading, ontology, include_internal=True)


def samples(
    shortcut: Shortcut, ontology: Ontology, base: str = BASE, *, every_class: bool = False
) -> Iterator[Sample]:
    """Yield a sample for each case of the recipe, class of subject and class of value.

    Subject classes that would expand alike give one sample, unless ``every_class`` is set.
    """
    for case in shortcut.recipe.cases:
        classes = _subject_classes(shortcut, case, ontology)
        for subject_class in classes if every_class else _one_of_each_kind(classes, ontology):
            for value_class in _value_classes(shortcut, case):
                triples = _sample_statements(shortcut, subject_class, value_class, ontology, base)
                yield Sample(shortcut, case, subject_class, value_class, tuple(triples))


def _subject_classes(shortcut: Shortcut, case: Case, ontology: Ontology) -> list[Term]:
    """Return the classes that a sample's subject may have in this case of the recipe.

    These are the domain's concrete classes and, where it matters, the subclasses with their own
    act.
    """
    classes = case.if_subject or shortcut.domain
    groups = {term for term in classes if (term, GMN.isAbstract, TRUE) in ontology.graph}
    with_acts = [owner for owner in ontology.acts if ontology.is_a([owner], classes)]
    if not with_acts or not (groups or any(ACT in path for path in case.paths)):
        return list(classes)
    with_acts.sort(key=lambda owner: len(ontology.ancestors(owner)))
    return list(dict.fromkeys([*(term for term in classes if term not in groups), *with_acts]))


def _one_of_each_kind(classes: list[Term], ontology: Ontology) -> list[Term]:
    """Return the classes without those whose act has the same CRM classes as an earlier one's."""
    kinds: dict[object, Term] = {}
    for term in classes:
        kinds.setdefault(ontology.acts[term].classes if term in ontology.acts else term, term)
    return list(kinds.values())


def _value_classes(shortcut: Shortcut, case: Case) -> tuple[Term, ...]:
    """Return the classes that a sample's value may have; ``rdfs:Literal`` stands for text."""
    if shortcut.kind != "link":
        return (RDFS.Literal,)
    text = (RDFS.Literal,) if shortcut.recipe.text_node else ()
    return case.if_value or (*shortcut.range, *text)


def _annotated_shortcut(shortcut: Shortcut, ontology: Ontology) -> Shortcut | None:
    """Return a shortcut whose values this one annotates, or None if it annotates none.

    One whose range is exactly the ``recipe:annotatesLinksTo`` class is preferred.
    """
    graph = ontology.graph
    terms = graph.objects(shortcut.term, RECIPE.annotates)
    hosts = [ontology.shortcuts[term] for term in terms if term in ontology.shortcuts]
    wanted = graph.objects(shortcut.term, RECIPE.annotatesLinksTo)
    return max(hosts, key=lambda host: host.range == wanted, default=None)


def _sample_statements(
    shortcut: Shortcut, subject_class: Term, value_class: Term, ontology: Ontology, base: str
) -> Iterator[Triple]:
    """Yield the statements of one sample. The last is the one that uses the shortcut."""
    example = ontology.graph.value(shortcut.term, SKOS.example)
    if not example or not is_literal(example):
        example = _FALLBACK_EXAMPLES.get(shortcut.kind, literal("Example"))
    subject, value = iri(f"{base}record"), example
    if shortcut.choices:
        value = min(shortcut.choices.values())
    elif value_class != RDFS.Literal:
        value = iri(f"{base}value")
        yield from ((value, RDF.type, value_class), (value, RDFS.label, example))
    annotated = _annotated_shortcut(shortcut, ontology)
    if annotated and not ontology.graph.value(annotated.term, RECIPE.annotates):
        host = next(samples(annotated, ontology, base)).triples
        subject, subject_class = "_:annotation", GMN.Annotation
        yield from host
        for word, term in zip((RDF.subject, RDF.predicate, RDF.object), host[-1], strict=True):
            yield subject, word, term
    if side := ontology.shortcuts.get(shortcut.recipe.on_behalf_of or ""):
        party = iri(f"{base}party")
        yield from ((party, RDF.type, side.range[0]), (subject, side.term, party))
    yield subject, RDF.type, subject_class
    yield subject, shortcut.term, value
