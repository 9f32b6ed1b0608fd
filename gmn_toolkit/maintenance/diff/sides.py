"""The two states of the ontology that are compared."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

from gmn_toolkit.maintenance.diff.locations import Document, find_documents, folder_documents
from gmn_toolkit.maintenance.diff.statements import NAMELESS
from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import GMN, OWL, RDF
from gmn_toolkit.rdf.terms import Term, iri, is_iri, text_of
from gmn_toolkit.rdf.turtle import parse_turtle
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.rdf_syntax import read_turtle
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.resources import HOME

_VOCABULARY = iri(GMN.address.rstrip("#"))


class Side:
    def __init__(self, name: str) -> None:
        self.name = name
        self.documents = find_documents(name)
        self.own = _graph(document for document in self.documents if not document.group)
        self.ontology = Ontology(self.own.copy())
        groups = defaultdict(list)
        for document in self.documents:
            if document.group:
                groups[document.group].append(document)
        self.shapes = {group: _graph(documents) for group, documents in groups.items()}

    @cached_property
    def header(self) -> Term | None:
        """The ontology whose version counts."""
        headers = self.own.subjects_with(RDF.type, OWL.Ontology)
        versioned = [term for term in headers if self.own.value(term, OWL.versionInfo)]
        return _VOCABULARY if _VOCABULARY in headers else next(iter(versioned or headers), None)

    @property
    def version(self) -> str | None:
        value = self.own.value(self.header or "", OWL.versionInfo)
        return value and text_of(value)

    def locate(
        self, subject: Term, predicates: Iterable[Term] = (), group: str | None = None
    ) -> Source | None:
        """The place of the first of these predicates that the subject has, else of the subject."""
        keys = [(group, subject, predicate) for predicate in (*predicates, None)]
        return next((self._places[key] for key in keys if key in self._places), None)

    @cached_property
    def _places(self) -> dict[tuple[str | None, Term, Term | None], Source]:
        places: dict[tuple[str | None, Term, Term | None], Source] = {}
        for document in self.documents:
            reading = Reading()
            reading.begin_file(document.name)
            read_turtle(document, reading, ReadOptions(self.ontology))
            rows = zip(reading.subjects, reading.predicates, reading.places, strict=True)
            for subject, predicate, line in rows:
                source = Source(document.name, line) if isinstance(line, int) else line
                for key in (predicate, None):
                    holder = subject if is_iri(subject) else NAMELESS
                    places.setdefault((document.group, holder, key), source)
        return places


def load_sides(old: str, new: str) -> tuple[Side, Side]:
    sides = Side(old), Side(new)
    for side, other in (sides, sides[::-1]):
        for graph in _missing_parts(side, other):
            side.ontology.graph.update(graph)
        try:
            _ = side.ontology.shortcuts, side.ontology.acts
        except GmnError as error:
            raise GmnError(f"{side.name}: {error}") from error
    return sides


def _missing_parts(side: Side, other: Side) -> Iterator[Graph]:
    """A lone file needs the CRM and the recipe words; an extension needs the vocabulary too."""
    offered = {each.place: each for each in folder_documents(HOME / "ontology")}
    theirs = {each.place: each for each in other.documents if not (each.lone or each.group)}
    if side.documents[0].lone:
        offered |= theirs
    else:  # Between two whole folders, a missing file has been added or deleted.
        offered = {place: each for place, each in offered.items() if place not in theirs}
    places = {document.place for document in side.documents}
    for place, document in offered.items():
        graph = _graph([document])
        if graph.describes(_VOCABULARY):
            holders = (side, other) if place not in theirs else (side,)
            terms = graph.subjects_of(RDF.type)
            if not any(terms & holder.own.subjects_of(RDF.type) for holder in holders):
                yield graph
        elif place not in places:
            yield graph


def _graph(documents: Iterable[Document]) -> Graph:
    return Graph(triple for each in documents for triple in parse_turtle(each.content(), each.name))
