"""The two states of the ontology that are compared."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from gmn_toolkit.maintenance.diff.canonical_statements import NAMELESS
from gmn_toolkit.maintenance.diff.git_sources import Document, find_documents, folder_documents
from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.pipeline.vocabulary.files import HEADER
from gmn_toolkit.pipeline.vocabulary.merging import (
    data_terms,
    defines_gmn_terms,
    installed_triple_filter,
    merged_graph,
    reachable_triples,
    unneeded_terms,
)
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import GMN, OWL, RDF, RECIPE
from gmn_toolkit.rdf.terms import Term, is_iri, text_of
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.resources import HOME


class Side:
    """One of the two versions that are compared: its files, its ontology and its shapes."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.documents = find_documents(name)
        self.own = _graph(document for document in self.documents if not document.group)
        self.ontology = self.working = Ontology(Graph())
        """``ontology`` is what the files say; ``working`` is the one that data is built with."""
        groups = defaultdict(list)
        for document in self.documents:
            if document.group:
                groups[document.group].append(document)
        self.shapes = {group: _graph(documents) for group, documents in groups.items()}

    @cached_property
    def header(self) -> Term | None:
        """Return the ``owl:Ontology`` whose version number counts, if there is one."""
        headers = self.own.subjects_with(RDF.type, OWL.Ontology)
        versioned = [term for term in headers if self.own.value(term, OWL.versionInfo)]
        return HEADER if HEADER in headers else next(iter(versioned or headers), None)

    @property
    def version(self) -> str | None:
        """Return the header's ``owl:versionInfo`` as it is written, if it has one."""
        value = self.own.value(self.header or "", OWL.versionInfo)
        return value and text_of(value)

    def locate(
        self, subject: Term, predicates: Iterable[Term] = (), group: str | None = None
    ) -> Source | None:
        """Return the line of the first of these predicates that the subject has, else its own."""
        keys = [(group, subject, predicate) for predicate in (*predicates, None)]
        return next((self._places[key] for key in keys if key in self._places), None)

    @cached_property
    def _places(self) -> dict[tuple[str | None, Term, Term | None], Source]:
        """Return the first line of each subject and each of its predicates, by shape group."""
        places: dict[tuple[str | None, Term, Term | None], Source] = {}
        for document in self.documents:
            for (subject, predicate, _), line in document.statements.items():
                for key in (predicate, None):
                    holder = subject if is_iri(subject) else NAMELESS
                    places.setdefault((document.group, holder, key), Source(document.name, line))
        return places

    def complete(self, parts: Graph, vocabulary: Graph) -> None:
        """Set ``ontology`` and ``working`` from this side's files plus the missing ``parts``.

        ``vocabulary`` lends its recipes, and the terms that they need, but no other terms.
        """
        graph = Graph((*self.own, *parts))
        self.ontology = self.working = Ontology(graph)
        if vocabulary:
            lacking = {HEADER, *data_terms(vocabulary)} - self.own.subjects_of(RDF.type)
            holds = installed_triple_filter(self.own, vocabulary)
            lent = reachable_triples(vocabulary, lambda row: row[0] not in lacking and holds(row))
            self.ontology = Ontology(Graph((*graph, *lent)))
            unused = unneeded_terms(self.own, vocabulary)
            self.working = Ontology(
                merged_graph(self.own, Graph((*parts, *vocabulary)), without=unused)
            )
        try:
            _ = self.ontology.shortcuts, self.ontology.acts
        except GmnError as error:
            raise GmnError(f"{self.name}: {error}") from error


def load_sides(old: str, new: str) -> tuple[Side, Side]:
    """Read both versions, and complete each with what it lacks from the other or the toolkit."""
    sides = Side(old), Side(new)
    installed = [each for each in folder_documents(HOME) if not each.group]
    toolkit = _graph(installed)
    is_extension = not any(defines_gmn_terms(side.own, toolkit) for side in sides)
    for side, other in (sides, sides[::-1]):
        offered = {each.place: each for each in installed}
        theirs = {each.place: each for each in other.documents if not (each.lone or each.group)}
        if side.documents[0].lone:
            offered |= theirs
        else:  # Between two whole folders, a missing file has been added or deleted.
            offered = {place: each for place, each in offered.items() if place not in theirs}
        places = {document.place for document in side.documents}
        missing = [each for place, each in offered.items() if place not in places]
        is_whole = (HEADER, RDF.type, OWL.Ontology) in side.own
        if is_extension:
            side.complete(_graph(offered.values() if side.documents[0].lone else missing), Graph())
        elif is_whole and side.own.subjects_with(RDF.type, RECIPE.Step):
            # A copy of one file of the vocabulary is read beside the others, if they came with it.
            parts = [d for d in missing if d.place in theirs or not _has_gmn_terms(d)]
            side.complete(_graph(d for d in parts if not _graph([d]).describes(HEADER)), Graph())
        else:
            words = _graph(each for each in missing if not _has_gmn_terms(each))
            side.complete(words, _graph(filter(_has_gmn_terms, installed)))
    return sides


def _has_gmn_terms(document: Document) -> bool:
    """Return whether the file says anything about a term in the GMN namespace."""
    return any(subject in GMN for subject, _, _ in document.statements)


def _graph(documents: Iterable[Document]) -> Graph:
    """Return the statements of the files as one graph."""
    return Graph(triple for document in documents for triple in document.statements)
