"""The graph as the export sees it, with an account of which statements it has used."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from functools import cache

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.same_records import joined_groups
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, OWL, RDF
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.writers.linked_art.vocabulary import EVENTS, RECORD_TYPES, word_for

# Linked Art states these from the other end.
_INVERTED = (
    CRM.P1i_identifies,
    CRM["P4i_is_time-span_of"],
    CRM.P14i_performed,
    CRM.P22i_acquired_title_through,
    CRM.P23i_surrendered_title_through,
    CRM.P74i_is_current_or_former_residence_of,
    CRM.P94_has_created,
    CRM.P98_brought_into_life,
    CRM.P100_was_death_of,
    CRM.P102i_is_title_of,
    CRM.P107_has_current_or_former_member,
    CRM.P108_has_produced,
    CRM.P140_assigned_attribute_to,
)
_IMPLIED_TYPES: dict[str | None, str] = {"Name": "Appellation", "Activity": "Event"}


class Node:
    """One node's statements, from which each pattern takes its share. ``rest`` is what is left."""

    __slots__ = ("rest", "term")

    def __init__(self, term: Term, rest: dict[Term, Sequence[Term]]) -> None:
        self.term = term
        self.rest = rest

    def take(
        self, predicate: Term, fits: Callable[[Term], object] | None = None, *, one: bool = False
    ) -> Sequence[Term]:
        """Remove and return the predicate's values that pass ``fits``; with ``one``, just one."""
        values = self.rest.pop(predicate, ())
        if not values or (len(values) == 1 and (not fits or fits(values[0]))):
            return values
        taken = list(filter(fits, values))[: 1 if one else None]
        if len(taken) < len(values):
            gone = set(taken)
            self.rest[predicate] = [value for value in values if value not in gone]
        return taken


class TrackedGraph:
    """The graph, indexed for the export, with an account of which nodes have been written."""

    def __init__(self, graph: Graph, ontology: Ontology) -> None:
        self.graph = graph
        self.ontology = ontology
        self.described = set[Term]().union(
            *(
                graph.subjects_of(predicate)
                for predicate in graph.predicates()
                if predicate != RDF.type
            )
        )
        """The nodes of which more is known than their class."""
        self._predicates = _predicates_by_subject(graph)
        self._unused = set(self._predicates)
        self._classes = _classes_by_subject(graph)
        types = {each: self._record_type(each) for each in set(self._classes.values())}
        self.types = {term: kind for term, each in self._classes.items() if (kind := types[each])}
        self.type_of = self.types.get
        """The type of the Linked Art record that a node could be."""
        self._classes_left_out = 0
        self.narrower_classes = cache(self._narrower_classes)
        self._is_a = cache(ontology.is_a)
        self.holders = cache(graph.inverse)
        """For a predicate, the subjects that have each value."""
        self._inverted = Graph()
        self._inverses = {
            predicate: ontology.inverse(predicate) or predicate for predicate in _INVERTED
        }
        for predicate, inverse in self._inverses.items():
            pairs = ((end, start) for start, end in graph.pairs(predicate) if end in self.described)
            self._inverted.add_pairs(inverse, pairs)
        self._inverted_predicates = _predicates_by_subject(self._inverted)
        self._has_inverted = set(self._inverted_predicates).union(
            *map(graph.subjects_of, _INVERTED)
        )
        self._event_ids = self._same_events()

    def classes(self, term: Term) -> tuple[Term, ...]:
        """Return the classes that the graph states for a node."""
        return self._classes.get(term, ())

    def is_a(self, term: Term, *wanted: Term) -> bool:
        """Return whether a node belongs to any of the wanted classes, or to a subclass."""
        return self._is_a(self._classes.get(term, ()), wanted)

    def crm_type(self, term: Term) -> str | None:
        """Return Linked Art's word for a node's most specific CRM class, or None.

        This is for a class with no kind of record, such as an actor of unknown sort.
        """
        classes = [each for each in self.classes(term) if each in CRM]
        return word_for(self.ontology.most_specific(classes)[0]) if classes else None

    def same_event_ids(self, term: Term) -> list[Term]:
        """Return all the ids of an event that was recorded several times, the one to use first.

        Any other node has just its own id.
        """
        return self._event_ids.get(term) or [term]

    def values(self, term: Term, predicate: Term) -> Collection[Term]:
        """Return a node's values for a predicate, inverted ones included, without using them up."""
        values = self.graph.objects(term, predicate)
        if term in self._inverted_predicates:
            return sorted({*values, *self._inverted.objects(term, predicate)})
        return values

    def ends(self, predicate: Term) -> list[Term]:
        """Return the value of each statement with this predicate, in the direction of ``open``."""
        if predicate in self._inverses:
            return [end for _, end in self.graph.pairs(predicate) if end not in self.described]
        inverted = [
            end
            for start, end in self._inverted.pairs(predicate)
            if (start, predicate, end) not in self.graph
        ]
        return self.graph.column(predicate)[1] + inverted

    def predicates(self) -> set[Term]:
        """Return the graph's predicates, and those that inverting statements adds."""
        return {*self.graph.predicates(), *self._inverted.predicates()}

    def open(self, term: Term) -> Node:
        """Return a node's statements and mark it as written: the caller must place each of them.

        An event that was recorded several times is merged into one node.
        """
        if term not in self._event_ids:
            return Node(term, self._take_statements(term))
        same_event_ids = self._event_ids[term]
        merged: dict[Term, set[Term]] = {}
        for twin in same_event_ids:
            for predicate, values in self._take_statements(twin).items():
                merged.setdefault(predicate, set()).update(values)
        merged[OWL.sameAs] = merged[OWL.sameAs].union(same_event_ids) - {same_event_ids[0]}
        return Node(same_event_ids[0], {each: sorted(values) for each, values in merged.items()})

    def is_unused(self, term: Term) -> bool:
        """Return whether a node has statements and has not been written yet."""
        return term in self._unused

    def mention(self, term: Term) -> None:
        """Note that a node was referred to, which counts as writing it if it has only a class.

        A narrower class than the reference shows is counted as left out.
        """
        if term in self._unused and term not in self.described:
            self._unused.discard(term)
            classes = self.classes(term)
            kind = self.type_of(term) or self.crm_type(term)
            self._classes_left_out += len(self.narrower_classes(classes, kind))

    def left_out(self) -> dict[str, int]:
        """Return how many statements have not been written, by the label of their property."""
        counts = Counter({"class": self._classes_left_out})
        for predicate in self.graph.predicates() if self._unused else ():
            is_inverted = predicate in self._inverses
            pairs = self.graph.pairs(predicate)
            label = "class" if predicate == RDF.type else self.ontology.plain_label(predicate)
            counts[label] += sum(
                (end if is_inverted and end in self.described else start) in self._unused
                for start, end in pairs
            )
        return dict(sorted((+counts).items()))

    def _take_statements(self, term: Term) -> dict[Term, Sequence[Term]]:
        """Mark one id as written, and return its values by predicate, in Linked Art's direction."""
        self._unused.discard(term)
        objects = self.graph.objects
        row: dict[Term, Sequence[Term]] = {}
        for predicate in self._predicates.get(term, ()):
            row[predicate] = objects(term, predicate)
        if term in self._has_inverted:
            for predicate in self._inverses.keys() & row.keys():
                row[predicate] = [value for value in row[predicate] if value not in self.described]
            for predicate in self._inverted_predicates.get(term, ()):
                row[predicate] = sorted(
                    {*row.get(predicate, ()), *self._inverted.objects(term, predicate)}
                )
        return row

    def _record_type(self, classes: tuple[Term, ...]) -> str | None:
        """Return the Linked Art type of a record with these classes, or None if there is none."""
        is_a = self.ontology.is_a
        if is_a(classes, [CRM.E41_Appellation]):
            return None
        return next((name for term, name in RECORD_TYPES.items() if is_a(classes, [term])), None)

    def _narrower_classes(self, classes: tuple[Term, ...], kind: str | None) -> list[Term]:
        """Return the most specific classes that say more than the Linked Art type ``kind`` does."""
        said = {kind, _IMPLIED_TYPES.get(kind)}
        return [term for term in self.ontology.most_specific(classes) if word_for(term) not in said]

    def _same_events(self) -> dict[Term, list[Term]]:
        """Return, for each event that ``owl:sameAs`` joins to others, all their ids, sorted."""
        groups = joined_groups(
            pair
            for pair in self.graph.pairs(OWL.sameAs)
            if all(end in self.described and self.type_of(end) in EVENTS for end in pair)
        )
        return {event: ids for ids in map(sorted, groups) for event in ids}


def _predicates_by_subject(graph: Graph) -> dict[Term, tuple[Term, ...]]:
    """Return each subject's predicates. To save memory, subjects with the same share a tuple."""
    found: dict[Term, tuple[Term, ...]] = {}
    for predicate in graph.predicates():
        subjects = graph.subjects_of(predicate)
        so_far = list(map(found.get, subjects))
        longer = {words: (*(words or ()), predicate) for words in set(so_far)}
        found.update(zip(subjects, map(longer.__getitem__, so_far), strict=True))
    return found


def _classes_by_subject(graph: Graph) -> dict[Term, tuple[Term, ...]]:
    """Return each subject's classes. To save memory, subjects with the same share a tuple."""
    shared: dict[tuple[Term, ...], tuple[Term, ...]] = {}
    rows = ((term, graph.objects(term, RDF.type)) for term in graph.subjects_of(RDF.type))
    return {term: shared.setdefault(classes, classes) for term, classes in rows}
