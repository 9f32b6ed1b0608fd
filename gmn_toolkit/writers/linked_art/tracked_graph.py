"""The graph as the export sees it, with an account of which statements it has used."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from functools import cache

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, OWL, RDF
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.writers.linked_art.vocabulary import EVENTS, RECORD_TYPES, word_for

# Linked Art states these from the other end.
_TURNED = (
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
_TAKEN_FOR: dict[str | None, str] = {"Name": "Appellation", "Activity": "Event"}


class Node:
    """What is said about one node. Each pattern takes its share, and ``rest`` has the remainder."""

    __slots__ = ("rest", "term")

    def __init__(self, term: Term, rest: dict[Term, Sequence[Term]]) -> None:
        self.term = term
        self.rest = rest

    def take(
        self, predicate: Term, fits: Callable[[Term], object] | None = None, *, one: bool = False
    ) -> Sequence[Term]:
        values = self.rest.pop(predicate, ())
        if not values or (len(values) == 1 and (not fits or fits(values[0]))):
            return values
        taken = list(filter(fits, values))[: 1 if one else None]
        if len(taken) < len(values):
            gone = set(taken)
            self.rest[predicate] = [value for value in values if value not in gone]
        return taken


class Facts:
    def __init__(self, graph: Graph, ontology: Ontology) -> None:
        self.graph = graph
        self.ontology = ontology
        self.described = set[Term]().union(
            *(graph.subjects_of(word) for word in graph.predicates() if word != RDF.type)
        )
        """The nodes of which more is known than their class."""
        self._words = _predicates_by_subject(graph)
        self._unused = set(self._words)
        self._classes = _classes_by_subject(graph)
        types = {each: self._record_type(each) for each in set(self._classes.values())}
        self.types = {term: kind for term, each in self._classes.items() if (kind := types[each])}
        self.type_of = self.types.get
        """The type of the Linked Art record that a node could be."""
        self._classes_left_out = 0
        self.narrower_classes = cache(self._narrower_classes)
        self._is_a = cache(ontology.is_a)
        self.holders = cache(graph.inverse)
        self._turned = Graph()
        self._inverses = {word: ontology.inverse(word) or word for word in _TURNED}
        for word, inverse in self._inverses.items():
            pairs = ((end, start) for start, end in graph.pairs(word) if end in self.described)
            self._turned.add_pairs(inverse, pairs)
        self._turned_words = _predicates_by_subject(self._turned)
        self._turning = set(self._turned_words).union(*map(graph.subjects_of, _TURNED))
        self._twins = self._same_events()

    def classes(self, term: Term) -> tuple[Term, ...]:
        return self._classes.get(term, ())

    def is_a(self, term: Term, *wanted: Term) -> bool:
        return self._is_a(self._classes.get(term, ()), wanted)

    def crm_type(self, term: Term) -> str | None:
        """For a node of a class that has no kind of record, such as an actor of unknown sort."""
        classes = [each for each in self.classes(term) if each in CRM]
        return word_for(self.ontology.most_specific(classes)[0]) if classes else None

    def twins(self, term: Term) -> list[Term]:
        """All the ids of an event that was recorded several times, the one to use first."""
        return self._twins.get(term) or [term]

    def values(self, term: Term, predicate: Term) -> Collection[Term]:
        """A look that uses nothing up."""
        values = self.graph.objects(term, predicate)
        if term in self._turned_words:
            return sorted({*values, *self._turned.objects(term, predicate)})
        return values

    def ends(self, predicate: Term) -> list[Term]:
        """The value of each statement, with each turned the way that ``open`` gives it."""
        if predicate in self._inverses:
            return [end for _, end in self.graph.pairs(predicate) if end not in self.described]
        turned = [
            end
            for start, end in self._turned.pairs(predicate)
            if (start, predicate, end) not in self.graph
        ]
        return self.graph.column(predicate)[1] + turned

    def predicates(self) -> set[Term]:
        return {*self.graph.predicates(), *self._turned.predicates()}

    def open(self, term: Term) -> Node:
        """The caller must find a place for each of the node's statements."""
        if term not in self._twins:
            return Node(term, self._row(term))
        twins = self._twins[term]
        merged: dict[Term, set[Term]] = {}
        for twin in twins:
            for predicate, values in self._row(twin).items():
                merged.setdefault(predicate, set()).update(values)
        merged[OWL.sameAs] = merged[OWL.sameAs].union(twins) - {twins[0]}
        return Node(twins[0], {word: sorted(values) for word, values in merged.items()})

    def is_unused(self, term: Term) -> bool:
        return term in self._unused

    def mention(self, term: Term) -> None:
        """A reference gives the class, which for some nodes is all that there is to say."""
        if term in self._unused and term not in self.described:
            self._unused.discard(term)
            classes = self.classes(term)
            kind = self.type_of(term) or self.crm_type(term)
            self._classes_left_out += len(self.narrower_classes(classes, kind))

    def left_out(self) -> dict[str, int]:
        counts = Counter({"class": self._classes_left_out})
        for predicate in self.graph.predicates() if self._unused else ():
            is_turned = predicate in self._inverses
            pairs = self.graph.pairs(predicate)
            label = "class" if predicate == RDF.type else self.ontology.plain_label(predicate)
            counts[label] += sum(
                (end if is_turned and end in self.described else start) in self._unused
                for start, end in pairs
            )
        return dict(sorted((+counts).items()))

    def _row(self, term: Term) -> dict[Term, Sequence[Term]]:
        self._unused.discard(term)
        objects = self.graph.objects
        row: dict[Term, Sequence[Term]] = {}
        for word in self._words.get(term, ()):
            row[word] = objects(term, word)
        if term in self._turning:
            for word in self._inverses.keys() & row.keys():
                row[word] = [value for value in row[word] if value not in self.described]
            for word in self._turned_words.get(term, ()):
                row[word] = sorted({*row.get(word, ()), *self._turned.objects(term, word)})
        return row

    def _record_type(self, classes: tuple[Term, ...]) -> str | None:
        is_a = self.ontology.is_a
        if is_a(classes, [CRM.E41_Appellation]):
            return None
        return next((name for term, name in RECORD_TYPES.items() if is_a(classes, [term])), None)

    def _narrower_classes(self, classes: tuple[Term, ...], kind: str | None) -> list[Term]:
        """The classes that say more than the Linked Art type does."""
        said = {kind, _TAKEN_FOR.get(kind)}
        return [term for term in self.ontology.most_specific(classes) if word_for(term) not in said]

    def _same_events(self) -> dict[Term, list[Term]]:
        groups: dict[Term, list[Term]] = {}
        for pair in self.graph.pairs(OWL.sameAs):
            if all(end in self.described and self.type_of(end) in EVENTS for end in pair):
                smaller, larger = sorted((groups.setdefault(end, [end]) for end in pair), key=len)
                if smaller is not larger:
                    larger += smaller
                    groups.update(dict.fromkeys(smaller, larger))
        for group in {id(group): group for group in groups.values()}.values():
            group.sort()
        return groups


def _predicates_by_subject(graph: Graph) -> dict[Term, tuple[Term, ...]]:
    """Nodes are of few sorts, and those of one sort share a tuple."""
    found: dict[Term, tuple[Term, ...]] = {}
    for word in graph.predicates():
        subjects = graph.subjects_of(word)
        so_far = list(map(found.get, subjects))
        longer = {words: (*(words or ()), word) for words in set(so_far)}
        found.update(zip(subjects, map(longer.__getitem__, so_far), strict=True))
    return found


def _classes_by_subject(graph: Graph) -> dict[Term, tuple[Term, ...]]:
    shared: dict[tuple[Term, ...], tuple[Term, ...]] = {}
    rows = ((term, graph.objects(term, RDF.type)) for term in graph.subjects_of(RDF.type))
    return {term: shared.setdefault(classes, classes) for term, classes in rows}
