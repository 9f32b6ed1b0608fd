"""An in-memory RDF graph, stored as one column for each predicate."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, KeysView, Mapping, Sequence
from itertools import compress
from operator import ne
from typing import TypeAlias, cast

from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.ntriples_columns import column_text
from gmn_toolkit.rdf.terms import Term, Triple

# Most subjects have one value, and a bare string costs no container.
_Column: TypeAlias = dict[Term, Term | set[Term]]
_EMPTY: _Column = {}


class Graph:
    """A set of statements. Each predicate has a column, which maps subjects to their values.

    Unless a method says otherwise, its lists and tuples are sorted and its iterators are not.
    """

    def __init__(self, triples: Iterable[Triple] = ()) -> None:
        self._columns: dict[Term, _Column] = {}
        self._multi_valued: set[Term] = set()
        """The predicates whose columns may hold sets. The others are read with no Python loop."""
        self.update(triples)

    def add(self, subject: Term, predicate: Term, value: Term) -> None:
        """Add one statement."""
        self.add_pairs(predicate, ((subject, value),))

    def update(self, triples: Iterable[Triple]) -> None:
        """Add all these statements."""
        columns = self._columns
        for subject, predicate, value in triples:
            column = columns.get(predicate)
            if column is None:
                column = columns[predicate] = {}
            held = column.setdefault(subject, value)
            if held is not value:
                self._add_another(predicate, subject, held, value)

    def add_pairs(self, predicate: Term, pairs: Iterable[tuple[Term, Term]]) -> None:
        """Add a statement with this predicate for each pair of subject and value."""
        column = self._columns.setdefault(predicate, {})
        keep_first = column.setdefault
        for subject, value in pairs:
            held = keep_first(subject, value)
            if held is not value:
                self._add_another(predicate, subject, held, value)
        if not column:
            del self._columns[predicate]

    def add_column(self, predicate: Term, subjects: Sequence[Term], values: Sequence[Term]) -> None:
        """Add a statement with this predicate for each subject and the value at the same position.

        This is quicker than ``add_pairs``: only a subject with a second value costs a Python step.
        """
        if not subjects:
            return
        column = self._columns.setdefault(predicate, {})
        differs = map(ne, map(column.setdefault, subjects, values), values)
        for subject, value in compress(zip(subjects, values, strict=True), differs):
            held = column[subject]
            if isinstance(held, set):
                held.add(value)
            else:
                column[subject] = {held, value}
                self._multi_valued.add(predicate)

    def _add_another(
        self, predicate: Term, subject: Term, held: Term | set[Term], value: Term
    ) -> None:
        """Add a value for a subject that already has the value or values ``held``."""
        if isinstance(held, set):
            held.add(value)
        elif held != value:
            self._columns[predicate][subject] = {held, value}
            self._multi_valued.add(predicate)

    def _single_valued_column(self, predicate: Term) -> dict[Term, Term] | None:
        """Return the predicate's column, or None if a subject in it may have several values."""
        column = self._columns.get(predicate, _EMPTY)
        return None if predicate in self._multi_valued else cast(dict[Term, Term], column)

    def discard(self, subject: Term, predicate: Term, value: Term) -> None:
        """Remove the statement, if the graph has it."""
        column = self._columns.get(predicate, _EMPTY)
        held = column.get(subject)
        if isinstance(held, set):
            held.discard(value)
            if len(held) == 1:
                column[subject] = held.pop()
        elif held == value:
            del column[subject]
            if not column:
                del self._columns[predicate]

    def copy(self, predicates: Iterable[Term] | None = None) -> "Graph":
        """Return an independent graph with all the statements, or those of some predicates."""
        copied = Graph()
        for predicate in self._columns if predicates is None else predicates:
            if column := self._columns.get(predicate):
                copied._columns[predicate] = {
                    subject: held if isinstance(held, str) else set(held)
                    for subject, held in column.items()
                }
        copied._multi_valued = self._multi_valued & copied._columns.keys()
        return copied

    def predicates(self) -> list[Term]:
        """Return the predicates that are in use."""
        return sorted(self._columns)

    def subjects(self) -> set[Term]:
        """Return every node that is the subject of a statement."""
        return set[Term]().union(*self._columns.values())

    def subjects_of(self, predicate: Term) -> KeysView[Term]:
        """Return the subjects that have this predicate, as a live view in no order."""
        return self._columns.get(predicate, _EMPTY).keys()

    def subjects_with(self, predicate: Term, value: Term) -> list[Term]:
        """Return the subjects that have this value for the predicate.

        This reads the whole column. For many look-ups, use ``inverse``.
        """
        return sorted(subject for subject, _ in self.pairs_to(predicate, {value}))

    def objects(self, subject: Term, predicate: Term) -> tuple[Term, ...]:
        """Return the subject's values for the predicate."""
        held = self._columns.get(predicate, _EMPTY).get(subject)
        if held is None:
            return ()
        return (held,) if isinstance(held, str) else tuple(sorted(held))

    def objects_of(self, predicate: Term) -> set[Term]:
        """Return the values that any subject has for the predicate."""
        if (plain := self._single_valued_column(predicate)) is not None:
            return set(plain.values())
        column = self._columns.get(predicate, _EMPTY).values()
        single = {held for held in column if isinstance(held, str)}
        return single.union(*(held for held in column if not isinstance(held, str)))

    def value(self, subject: Term, predicate: Term) -> Term | None:
        """Return the subject's first value for the predicate in sorted order, or None."""
        held = self._columns.get(predicate, _EMPTY).get(subject)
        return min(held) if isinstance(held, set) else held

    def pairs(self, predicate: Term) -> Iterator[tuple[Term, Term]]:
        """Return the subject and value of each statement with this predicate."""
        if (plain := self._single_valued_column(predicate)) is not None:
            return iter(plain.items())
        return _flatten(self._columns.get(predicate, _EMPTY).items())

    def column(self, predicate: Term) -> tuple[list[Term], list[Term]]:
        """Return the predicate's subjects and values as two parallel lists, in no order."""
        if (plain := self._single_valued_column(predicate)) is not None:
            return list(plain), list(plain.values())
        pairs = list(self.pairs(predicate))
        return [subject for subject, _ in pairs], [value for _, value in pairs]

    def rows(self, predicate: Term) -> tuple[Collection[Term], Collection[Term | set[Term]]]:
        """Return the predicate's distinct subjects and, in parallel, the value or set of each."""
        column = self._columns.get(predicate, _EMPTY)
        return column.keys(), column.values()

    def pairs_from(self, predicate: Term, subjects: set[Term]) -> list[tuple[Term, Term]]:
        """Return the predicate's (subject, value) pairs for these subjects, in no order."""
        present = subjects & self.subjects_of(predicate)
        return [(s, value) for s in present for value in self.objects(s, predicate)]

    def pairs_to(self, predicate: Term, values: set[Term]) -> list[tuple[Term, Term]]:
        """Return the predicate's (subject, value) pairs for these values, in no order."""
        return [
            (subject, value)
            for subject, held in self._columns.get(predicate, _EMPTY).items()
            if not isinstance(held, str) or held in values
            for value in ((held,) if isinstance(held, str) else held & values)
        ]

    def inverse(self, predicate: Term) -> dict[Term, list[Term]]:
        """Return each value of the predicate, with the subjects that have it."""
        holders = defaultdict(list)
        for subject, value in self.pairs(predicate):
            holders[value].append(subject)
        return {value: sorted(subjects) for value, subjects in holders.items()}

    def about(self, subject: Term) -> list[tuple[Term, Term]]:
        """Return the predicate and value of each statement about the subject.

        This reads every column. To go through all subjects, use ``by_subject``.
        """
        return sorted(
            (predicate, value)
            for predicate, column in self._columns.items()
            if subject in column
            for value in self.objects(subject, predicate)
        )

    def describes(self, subject: Term) -> bool:
        """Return whether the graph has any statement about the subject."""
        return any(subject in column for column in self._columns.values())

    def with_blank_nodes(self) -> list[Triple]:
        """Return the statements that have a blank node at either end, in no order."""
        return [
            (subject, predicate, value)
            for predicate, column in self._columns.items()
            for subject, held in column.items()
            if not isinstance(held, str) or subject[0] == "_" or held[0] == "_"
            for value in ((held,) if isinstance(held, str) else held)
            if subject[0] == "_" or value[0] == "_"
        ]

    def items(self, head: Term | None) -> list[Term]:
        """Return the members of the RDF list that starts at ``head``, in the list's order."""
        members: dict[Term, Term] = {}
        while head and head not in members and (first := self.value(head, RDF.first)):
            members[head] = first
            head = self.value(head, RDF.rest)
        return list(members.values())

    def by_subject(
        self, key: Callable[[Term], str] | None = None
    ) -> Iterator[tuple[Term, list[tuple[Term, Term]]]]:
        """Yield each subject with its sorted (predicate, value) pairs, in the order of ``key``."""
        columns = sorted(self._columns.items())
        # One bit a column: far smaller than a list of predicates for each subject.
        masks: dict[Term, int] = {}
        shared: dict[int, int] = {}
        for position, (_, column) in enumerate(columns):
            bit = 1 << position
            for subject in column:
                mask = masks.get(subject, 0) | bit
                masks[subject] = shared.setdefault(mask, mask)
        chosen = {
            mask: [entry for position, entry in enumerate(columns) if mask >> position & 1]
            for mask in shared
        }
        for subject in sorted(masks, key=key):
            row = []
            for predicate, column in chosen[masks[subject]]:
                held = column[subject]
                if isinstance(held, str):
                    row.append((predicate, held))
                else:
                    row.extend([(predicate, value) for value in sorted(held)])
            yield subject, row

    def ntriples(
        self,
        predicates: Collection[Term] | None = None,
        *,
        ordered: bool = False,
        renamed: Mapping[Term, Term] | None = None,
    ) -> Iterator[str]:
        """Yield the statements, or those of some predicates, as large pieces of N-Triples.

        With ``ordered``, each predicate's lines are sorted by subject and value. ``renamed`` gives
        predicates other names to be written under.
        """
        for term in self.predicates() if predicates is None else predicates:
            column = self._columns.get(term, _EMPTY)
            predicate = renamed.get(term, term) if renamed else term
            yield from column_text(
                column, predicate, ordered=ordered, mixed=term in self._multi_valued
            )

    def __contains__(self, triple: Triple) -> bool:
        subject, predicate, value = triple
        held = self._columns.get(predicate, _EMPTY).get(subject)
        return value in held if isinstance(held, set) else held == value

    def __iter__(self) -> Iterator[Triple]:
        for predicate in self._columns:
            for subject, value in self.pairs(predicate):
                yield subject, predicate, value

    def __bool__(self) -> bool:
        return bool(self._columns)

    def __len__(self) -> int:
        mixed = (self._columns.get(predicate, _EMPTY).values() for predicate in self._multi_valued)
        several = [len(held) for column in mixed for held in column if type(held) is set]
        return sum(map(len, self._columns.values())) + sum(several) - len(several)


def _flatten(rows: Iterable[tuple[Term, Term | set[Term]]]) -> Iterator[tuple[Term, Term]]:
    """Yield a (subject, value) pair for each value in a column's rows."""
    for subject, held in rows:
        if isinstance(held, str):
            yield subject, held
        else:
            for value in held:
                yield subject, value
