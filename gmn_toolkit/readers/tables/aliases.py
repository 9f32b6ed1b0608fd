"""Lets a link name a row by its ``dcterms:identifier`` or ``o:id``, as Omeka's CSV Import does."""

from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.terms import Term, is_iri


class Aliases:
    """The other names of records, shared by all tables so that their order does not matter."""

    def __init__(self) -> None:
        self._records: dict[Term, Term | None] = {}
        self._changed: set[Term] = set()
        self._unseen: list[range] = []
        self._ids: set[Term] = set()
        self._uses: dict[Term, list[int]] = {}
        self._stand_ins: dict[Term, Term] = {}

    def stand_in(self, private_id: Term, reading: Reading) -> Term:
        """Return the blank node that replaces a private id in every row that gives it."""
        if private_id not in self._stand_ins:
            self._stand_ins[private_id] = reading.new_blank_node()
        return self._stand_ins[private_id]

    def note(self, alias: Term, record: Term) -> None:
        """Remember an alias of a record. An alias that two records share names neither."""
        if alias != record:
            self._records[alias] = record if self._records.get(alias, record) == record else None
            self._changed.add(alias)

    def record_of(self, name: Term) -> Term:
        """Return the record that a link with this target leads to."""
        return name if name in self._ids else self._records.get(name) or name

    def apply(self, reading: Reading) -> None:
        """Point the links that name an alias at its record. Call it after each table file."""
        self._unseen.append(range(reading.files[-1].start, len(reading.subjects)))
        if not self._records:
            return
        while self._unseen:
            self._index_statements(reading, self._unseen.pop())
        for alias in self._changed & self._records.keys():
            is_an_id = alias in self._ids or alias in reading.private_records
            record = alias if is_an_id else self._records[alias] or alias
            if alias in reading.privately_linked:
                reading.privately_linked.add(record)
            for position in self._uses.get(alias, ()):
                links = reading.possible_links
                (links if position in links else reading.objects)[position] = record
        self._changed.clear()

    def _index_statements(self, reading: Reading, positions: range) -> None:
        """Remember the ids and the link targets in the statements at these positions."""
        for position in positions:
            link = reading.possible_links.get(position, reading.objects[position])
            if is_iri(link):
                self._uses.setdefault(link, []).append(position)
                self._changed.add(link)
        ids = {reading.subjects[position] for position in positions}
        self._ids |= ids
        self._changed |= ids
