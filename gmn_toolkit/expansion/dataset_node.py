"""Describes the dataset as a whole in the output, with DCAT and VoID, and finds that again."""

from collections.abc import Iterator

from gmn_toolkit.model.config import Config
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.dataset_description import Description, span_of_years
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, DCAT, DCTERMS, FOAF, GMN, OWL, RDF, VOID, XSD
from gmn_toolkit.rdf.terms import Term, Triple, iri, literal, text_of
from gmn_toolkit.system.errors import GmnError

_CLASSES = (DCAT.Dataset, VOID.Dataset)
_VOCABULARY = iri(GMN.address)
_COUNTED_CLASSES = {"persons": CRM.E21_Person, "documents": CRM.E31_Document}
_DATE_TYPES = (XSD.gYear, XSD.gYearMonth, XSD.date)
_STATED = (
    *(DCTERMS.title, DCTERMS.description, DCTERMS.creator, DCTERMS.issued, DCAT.version),
    *(DCTERMS.license, DCTERMS.rights, FOAF.name),
)
"""The properties that come from ``gmn.toml``. The others are worked out from the data."""


def describe(
    output: Graph, dataset: Dataset, config: Config, base: str | None, ontology: Ontology
) -> list[Triple]:
    """Add the dataset's description to the output, and return its statements.

    Without a ``[dataset]`` table, a description that came with the input is kept, and counted anew.
    """
    if config.dataset:
        if not (base := base or config.omeka.site):
            raise GmnError(
                f"{config.path}: the [dataset] table describes the dataset at its web address. "
                'Put a line like base = "https://example.org/" at the top of the file.'
            )
        nodes, stated = [iri(base)], list(_stated(iri(base), config.dataset))
    else:
        nodes = [s for s, _, value in dataset.description if value == DCAT.Dataset]
        stated = [t for t in dataset.description if t[1] in _STATED or t[2] == FOAF.Agent]
    if len(nodes) != 1:
        # Of several datasets that were joined, none is this file, so none gets its counts.
        output.update(dataset.description)
        return dataset.description
    stated += _derived(nodes[0], output, ontology)
    output.update(stated)
    counts = _counts(nodes[0], output)
    output.update(counts)
    return stated + counts


def take_description(graph: Graph) -> list[Triple]:
    """Remove and return what ``describe`` wrote, so that it is not taken for records."""
    taken = []
    for node in graph.subjects_with(VOID.vocabulary, _VOCABULARY):
        if (node, VOID.uriSpace, literal(text_of(node))) not in graph:
            continue
        for term, value in graph.about(node):
            is_part = value.startswith(_part(node, "")[:-1])
            if is_part or term in _STATED or term in VOID or value in _CLASSES:
                taken.append((node, term, value))
            taken += [(value, *pair) for pair in graph.about(value)] if is_part else []
    for statement in taken:
        graph.discard(*statement)
    return taken


def _part(node: Term, name: str) -> Term:
    """Return the address of a part of the description, such as ``<base#dataset-period>``."""
    return f"{node[:-1]}{'' if '#' in node else '#'}dataset-{name}>"


def _stated(node: Term, description: Description) -> Iterator[Triple]:
    """Yield the statements that the ``[dataset]`` table makes."""
    texts = {
        DCTERMS.title: description.title,
        DCTERMS.description: description.description,
        DCAT.version: description.version,
    }
    yield from ((node, term, literal(text)) for term, text in texts.items() if text)
    if description.license_address:
        yield node, DCTERMS.license, iri(description.license_address)
    elif description.license:
        yield node, DCTERMS.rights, literal(description.license)
    if issued := description.issued:
        yield node, DCTERMS.issued, literal(issued, _DATE_TYPES[issued.count("-")])
    for number, name in enumerate(description.creators, 1):
        creator = _part(node, f"creator-{number}")
        yield node, DCTERMS.creator, creator
        yield creator, RDF.type, FOAF.Agent
        yield creator, FOAF.name, literal(name)


def _derived(node: Term, output: Graph, ontology: Ontology) -> Iterator[Triple]:
    """Yield the dataset's classes, vocabularies, years, and numbers of persons and documents."""
    yield from ((node, RDF.type, each) for each in _CLASSES)
    yield from ((node, VOID.vocabulary, each) for each in (_VOCABULARY, iri(CRM.address)))
    yield node, VOID.uriSpace, literal(text_of(node))
    for owner, version in ontology.graph.pairs(OWL.versionInfo):
        if text_of(owner).rstrip("#") == GMN.address.rstrip("#"):
            vocabulary = _part(node, "vocabulary")
            yield node, DCTERMS.conformsTo, vocabulary
            yield vocabulary, RDF.type, DCTERMS.Standard
            yield vocabulary, DCTERMS.isVersionOf, owner
            yield vocabulary, OWL.versionInfo, version
    if years := span_of_years(output):
        period = _part(node, "period")
        yield node, DCTERMS.temporal, period
        yield period, RDF.type, DCTERMS.PeriodOfTime
        yield period, DCAT.startDate, literal(years[0], XSD.gYear)
        yield period, DCAT.endDate, literal(years[1], XSD.gYear)
    for name, counted in _COUNTED_CLASSES.items():
        partition = _part(node, name)
        yield node, VOID.classPartition, partition
        yield partition, VOID["class"], counted
        yield partition, VOID.entities, _number(len(output.pairs_to(RDF.type, {counted})))


def _counts(node: Term, output: Graph) -> list[Triple]:
    """Return VoID's counts, as they will be once these statements are in the output too."""
    subjects = output.subjects()
    counts = {
        VOID.distinctSubjects: len(subjects),
        VOID.entities: sum(subject.startswith(node[:-1]) for subject in subjects),
        VOID.classes: len(output.objects_of(RDF.type)),
    }
    counts[VOID.properties] = len({*output.predicates(), *counts, VOID.properties, VOID.triples})
    counts[VOID.triples] = len(output) + len(counts) + 1
    return [(node, term, _number(count)) for term, count in counts.items()]


def _number(count: int) -> Term:
    """Return a count as an integer literal."""
    return literal(str(count), XSD.integer)
