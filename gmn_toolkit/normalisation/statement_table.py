"""The statements that were read, as a table that the normalising steps edit in place."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import compress

from gmn_toolkit.model.dataset import Dataset, Origins
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.blank_nodes import stable_labels
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term, Triple

# The subject of a removed statement. Its row stays, so that positions keep their meaning.
_REMOVED = ""


class Statements:
    """A reading's subjects, predicates and objects as three columns, addressed by row position."""

    def __init__(self, reading: Reading) -> None:
        self.subjects = reading.subjects
        self.predicates = reading.predicates
        self.objects = reading.objects
        self.origins = Origins(
            self.subjects,
            self.predicates,
            self.objects,
            reading.places,
            [file.start for file in reading.files],
            [file.name for file in reading.files],
        )
        self.entered: dict[int, Term] = {}
        """For the rows whose value was rewritten, the words to publish beside it."""
        self._reifying_predicates = {RDF.subject, RDF.predicate, RDF.object} & reading.terms.keys()
        self._has_blank_nodes = any(term[0] == "_" for term in reading.terms)

    def __iter__(self) -> Iterator[Triple]:
        """Return an iterator over the statements that have not been removed."""
        rows = zip(self.subjects, self.predicates, self.objects, strict=True)
        return compress(rows, self.subjects)

    def __getitem__(self, position: int) -> Triple:
        return self.subjects[position], self.predicates[position], self.objects[position]

    def positions(self, column: list[Term], wanted: Collection[Term]) -> list[int]:
        """Return the rows, other than removed ones, that have a wanted term in the column."""
        if not wanted:
            return []
        found = compress(range(len(column)), map(wanted.__contains__, column))
        return [position for position in found if self.subjects[position]]

    def remove(self, positions: Iterable[int]) -> None:
        """Mark these rows as removed. The other rows keep their positions."""
        for position in positions:
            self.subjects[position] = _REMOVED

    def append(self, triple: Triple, like: int) -> None:
        """Add a statement that counts as found at the same place as the one in row ``like``."""
        self.origins.places.append(self.origins.source(like))
        for column, term in zip(self._columns(), triple, strict=True):
            column.append(term)

    def rename(self, renamed: Mapping[Term, Term]) -> None:
        """Replace each old term by its new one, in all three columns."""
        for column in self._columns():
            for position in self.positions(column, renamed):
                column[position] = renamed[column[position]]

    def reifications(self) -> dict[Term, dict[Term, int]]:
        """Return each node that reifies a statement, with the rows of its three parts.

        The rows are keyed by ``rdf:subject``, ``rdf:predicate`` and ``rdf:object``.
        """
        parts: dict[Term, dict[Term, int]] = {}
        for position in self.positions(self.predicates, self._reifying_predicates):
            parts.setdefault(self.subjects[position], {})[self.predicates[position]] = position
        return {node: rows for node, rows in parts.items() if len(rows) == 3}

    def reified(self, rows: Mapping[Term, int]) -> Triple:
        """Return the statement that a reification is about, given the rows of its parts."""
        objects = self.objects
        return objects[rows[RDF.subject]], objects[rows[RDF.predicate]], objects[rows[RDF.object]]

    def words_as_entered(self) -> dict[Triple, set[Term]]:
        """Return the original wording of each rewritten statement that has not been removed."""
        words: dict[Triple, set[Term]] = {}
        for position, text in self.entered.items():
            if self.subjects[position]:
                words.setdefault(self[position], set()).add(text)
        return words

    def label_blank_nodes(self, dataset: Dataset) -> None:
        """Relabel blank nodes, here and in the dataset, so that reading order has no effect."""
        dataset.has_blank_nodes = self._has_blank_nodes
        if not self._has_blank_nodes:
            return
        labels = stable_labels({row for row in self if row[0][0] == "_" or row[2][0] == "_"})
        self.rename(labels)

        def new(term: Term) -> Term:
            return labels.get(term, term)

        dataset.titles = {new(record): title for record, title in dataset.titles.items()}
        dataset.gaps = {(new(record), path) for record, path in dataset.gaps}
        dataset.unread = {(new(record), path) for record, path in dataset.unread}
        dataset.partly_seen = set(map(new, dataset.partly_seen))
        dataset.paired_with = {
            (new(subject), path, new(value)): {new(party) for party in parties}
            for (subject, path, value), parties in dataset.paired_with.items()
        }
        dataset.hits = [
            replace(hit, focus=hit.focus and new(hit.focus), value=hit.value and new(hit.value))
            for hit in dataset.hits
        ]

    def _columns(self) -> tuple[list[Term], ...]:
        """Return the lists of subjects, predicates and objects."""
        return self.subjects, self.predicates, self.objects
