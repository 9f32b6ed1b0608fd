"""Settles what only the whole input can tell: which copy of an item counts, and what is private."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import compress
from typing import NamedTuple

from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.terms import Term, is_blank
from gmn_toolkit.readers.omeka.addresses import api_address, page_address
from gmn_toolkit.readers.omeka.rows import remove_rows, rename_records
from gmn_toolkit.readers.options import ReadOptions

_ONCE_FOR_ALL = ("unknown-prefix", "unknown-key")


class PrivateValue(NamedTuple):
    subject: Term
    predicate: Term
    links_to: list[Term]


@dataclass(slots=True)
class Copy:
    """One appearance of a public resource. Its statements are in the reading; the rest waits."""

    record: Term
    source: Source
    modified: str = ""
    rows: range = range(0)
    title: str | None = None
    private_values: list[PrivateValue] = field(default_factory=list)
    hits: list[tuple[Hit, Term | None]] = field(default_factory=list)
    """Each with the value that it stands under, which may turn out to be a private item."""
    labels: list[tuple[int, Term]] = field(default_factory=list)
    """The rows that describe a link, each with the link's target."""


class Ledger:
    def __init__(self, reading: Reading, options: ReadOptions) -> None:
        self._reading = reading
        self._options = options
        self._copies: dict[Term, list[Copy]] = {}
        self.resources: set[Term] = set()
        """All that the exports describe, public or not."""
        self.item_of: dict[Term, Term] = {}
        self.medium_of: dict[Term, Term] = {}
        """The medium to which each file or thumbnail belongs."""
        self.dropped: set[int] = set()

    def enter(self, copy: Copy) -> None:
        self._copies.setdefault(copy.record, []).append(copy)

    def settle(self) -> None:
        reading = self._reading
        private = reading.private_records
        private.update([medium for medium, item in self.item_of.items() if item in private])
        renamed = self._other_addresses()
        hidden = private | {term for term, record in renamed.items() if record in private}
        hits: list[Hit] = []
        for record, copies in self._copies.items():
            if record in hidden:
                for copy in copies:
                    self.dropped.update(copy.rows)
                    reading.withhold_record(record, (reading.objects[row] for row in copy.rows))
            else:
                hits += self._accept(copies if len(copies) == 1 else self._latest(copies), hidden)
        reading.hits[:] = [
            replace(hit, focus=renamed.get(hit.focus or "", hit.focus)) if renamed else hit
            for hit in (*reading.hits, *_without_repeats(hits))
            if hit.value not in hidden
        ]
        remove_rows(reading, self.dropped)
        rename_records(reading, renamed)

    def _accept(self, copies: list[Copy], hidden: set[Term]) -> list[Hit]:
        hits = []
        for copy in copies:
            if copy.title:
                self._reading.titles[copy.record] = copy.title
            for value in copy.private_values:
                self._reading.withhold_value(*value)
            self.dropped.update(row for row, target in copy.labels if target in hidden)
            hits += [
                hit for hit, under in copy.hits if hidden.isdisjoint((under, hit.focus, hit.value))
            ]
        return hits

    def _latest(self, copies: list[Copy]) -> list[Copy]:
        """An older copy may hold what has since been corrected, or made private."""
        copies = sorted(
            copies, key=lambda c: (_moment(c), len(c.private_values), len(c.rows)), reverse=True
        )
        latest = copies[0]
        kept, said = [latest], self._statements(latest)
        hiding = {value.predicate for value in latest.private_values}
        for copy in copies[1:]:
            statements = self._statements(copy)
            is_older = 0 < _moment(copy) < _moment(latest) or any(
                predicate in hiding for predicate, _ in statements - said
            )
            if not (statements <= said or is_older):
                kept.append(copy)
                said |= statements
                continue
            self.dropped.update(copy.rows)
            if not statements <= said:
                latest.hits.append((Hit("omeka-older-copy", copy.record, source=copy.source), None))
        return kept

    def _statements(self, copy: Copy) -> set[tuple[Term, Term]]:
        reading = self._reading
        pairs = ((reading.predicates[row], reading.objects[row]) for row in copy.rows)
        return {(predicate, "_" if is_blank(value) else value) for predicate, value in pairs}

    def _other_addresses(self) -> dict[Term, Term]:
        """The record behind each other address of a resource, in whichever file it is used."""
        reading = self._reading
        private = reading.private_records
        known = self.resources | self.item_of.keys() | private
        if not known:
            return {}
        renamed = {file: medium for file, medium in self.medium_of.items() if medium in private}
        records = {
            address.key: record
            for record in sorted(known, key=lambda record: (record in private, record))
            if (address := api_address(record[1:-1]))
        }
        pages = {}
        for term in (reading.terms.keys() | reading.privately_linked) - known:
            if term[0] != "<":
                continue
            if (address := api_address(term[1:-1])) and address.key in records:
                renamed[term] = records[address.key]
            elif (address := page_address(term[1:-1])) and address.key in records:
                pages[term] = records[address.key]
        # A public page stays a page, unless it stands where only a record can.
        linked = self._used_as_records(pages)
        return renamed | {
            p: record for p, record in pages.items() if record in private or p in linked
        }

    def _used_as_records(self, pages: dict[Term, Term]) -> set[Term]:
        reading = self._reading
        pairs = zip(reading.predicates, reading.objects, strict=True)
        uses = set(compress(pairs, map(pages.__contains__, reading.objects))) if pages else ()
        return {page for predicate, page in uses if self._options.ontology.takes_links(predicate)}


def _moment(copy: Copy) -> float:
    """When the copy was last changed, or 0 if it does not say."""
    try:
        return datetime.fromisoformat(copy.modified).timestamp()
    except (ValueError, OverflowError):
        return 0


def _without_repeats(hits: list[Hit]) -> Iterable[Hit]:
    seen = set()
    for hit in hits:
        if hit.rule in _ONCE_FOR_ALL:
            key = (hit.rule, hit.severity, *hit.details.values())
            if key in seen:
                continue
            seen.add(key)
        yield hit
