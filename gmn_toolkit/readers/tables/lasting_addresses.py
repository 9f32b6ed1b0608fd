"""Gives records with no id the addresses that the register has for them, and updates it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

from gmn_toolkit.model.address_register import Registered
from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.names import naming_terms
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.namespaces import CRM, RDF, prefixed
from gmn_toolkit.readers.tables.row_digest import PublicRow
from gmn_toolkit.readers.tables.row_matching import RowMatcher, RowValue, Values

_prefixed = cache(prefixed)


class MintedRow(NamedTuple):
    """What a row publishes, with the key that its records' addresses have without a register."""

    public: PublicRow
    key: str
    place: Source

    def lines(self, row: str) -> Iterator[Registered]:
        """Yield a new line of the register for each of the row's records with no id."""
        public = self.public
        ids = tuple(sorted(f"{name} {text}" for name, text in public.ids))
        for name, values in public.values.items():
            # The key "class" has no term.
            texts = tuple(sorted(f"{_prefixed(term or RDF.type)} {text}" for term, text in values))
            yield Registered(f"{name}/{self.key}", row, public.digest, texts, ids)


class LastingAddresses:
    """The addresses of earlier editions, and the means to find their records among today's."""

    def __init__(self, register: Sequence[Registered], ontology: Ontology) -> None:
        self.register = register
        self._ontology = ontology
        self._rows: dict[str, list[Registered]] = defaultdict(list)
        self._digests_by_key: dict[str, set[str]] = defaultdict(set)
        for line in register:
            self._rows[line.row].append(line)
            for key in (line.row, line.key):
                self._digests_by_key[key].add(line.digest)

    def is_free(self, key: str, digest: str) -> bool:
        """Return whether a row with this digest may have the key: no other row has had it."""
        return self._digests_by_key.get(key, {digest}) == {digest}

    def find_marked(
        self, rows: Sequence[MintedRow], marked: Collection[str]
    ) -> Iterator[tuple[str, str]]:
        """Yield each marked address whose row is found, with what that row would mint for it."""
        for n, old_row in self._match(rows)[0].items():
            for line in self._rows[old_row]:
                if line.address in marked:
                    yield line.address, f"{line.name}/{rows[n].key}"

    def assign(self, rows: Sequence[MintedRow], reading: Reading) -> dict[str, str]:
        """Return the registered address for each minted one that must give way to it.

        Report each guess. If the register must change, leave the new one in ``reading.addresses``.
        """
        matched, doubtful = self._match(rows)
        published: dict[str, Registered] = {}
        renamed = {}
        for n, row in enumerate(rows):
            earlier = self._rows[matched[n]] if n in matched else []
            lines = [old for old in earlier if old.is_published and old.digest == row.public.digest]
            if not lines:
                lines = self._changed_lines(row, earlier, reading)
            if n in doubtful:
                reason = "the row is like one that was published, but not clearly that one"
                reading.flag("address-new", row.place, what="the row's records", reason=reason)
            for line in lines:
                published[line.address] = line
                if (minted := f"{line.name}/{row.key}") != line.address:
                    renamed[minted] = line.address
        gone = [line.as_gone() for line in self.register if line.address not in published]
        if {*published.values(), *gone} != set(self.register) or not self.register:
            reading.addresses = [*published.values(), *gone]
        return renamed

    def _match(self, rows: Sequence[MintedRow]) -> tuple[dict[int, str], set[int]]:
        """Return the registered row that each of these is, by position, and those in doubt."""
        by_digest: dict[str, dict[str, None]] = defaultdict(dict)
        for line in sorted(self.register, key=lambda line: (not line.is_published, line.row)):
            by_digest[line.digest][line.row] = None
        matched: dict[int, str] = {}
        taken: set[str] = set()
        # Among rows that are alike in every cell, those whose key is registered choose first.
        for n in sorted(range(len(rows)), key=lambda n: rows[n].key not in self._row_with_key):
            free = [each for each in by_digest[rows[n].public.digest] if each not in taken]
            if free:
                own = self._row_with_key.get(rows[n].key)
                matched[n] = own if own and own in free else free[0]
                taken.add(matched[n])
        changed = [n for n in range(len(rows)) if n not in matched]
        if not changed or not self.register:
            return matched, set()
        found, doubtful = self._matcher.match(
            {key: values for key, values in self._published.items() if key not in taken},
            {n: _values(list(rows[n].lines(""))) for n in changed},
        )
        return matched | found, doubtful

    @cached_property
    def _row_with_key(self) -> dict[str, str]:
        """Return the registered row to which each key of an address belongs."""
        return {line.key: line.row for line in self.register}

    @cached_property
    def _published(self) -> dict[str, Values]:
        """Return the values of each row of the last edition."""
        return {key: values for key, lines in self._rows.items() if (values := _values(lines))}

    @cached_property
    def _matcher(self) -> RowMatcher:
        """Return the matcher of changed rows, which is made only if there are any."""
        ontology = self._ontology
        # A new title does not make another document, as a new name makes another person.
        names = {
            prefixed(term)
            for term in naming_terms(ontology)
            if term in ontology.shortcuts and ontology.is_a([CRM.E21_Person], ontology.domain(term))
        }
        return RowMatcher(self._published.values(), names)

    def _changed_lines(
        self, row: MintedRow, earlier: Sequence[Registered], reading: Reading
    ) -> list[Registered]:
        """Return the lines for a row that is new or changed, with the addresses that it keeps."""
        lines = []
        for line in row.lines(earlier[0].row if earlier else row.key):
            old = self._same_record(line, earlier, row.place, reading)
            lines.append(line._replace(address=old.address) if old else line)
        kept = {line.address for line in lines}
        before = _values([old for old in earlier if old.address in kept])
        # An old value is not shown: it may have been taken out because it is private.
        if changed := {value.record for value in before - _values(lines)}:
            reading.flag("address-kept", row.place, records=" and ".join(sorted(changed)))
        return lines

    def _same_record(
        self, new: Registered, earlier: Sequence[Registered], place: Source, reading: Reading
    ) -> Registered | None:
        """Return the line that a record has among those of its row, or None if it is new."""
        namesakes = [old for old in earlier if old.name == new.name]
        if unchanged := [old for old in namesakes if old.digest == new.digest]:
            return unchanged[0]
        old = next((old for old in namesakes if old.is_published), None)
        if old and self._matcher.is_renamed(_values([old]), _values([new])):
            reason = "the name is unlike the one that was published, so it may be someone else"
            reading.flag("address-new", place, what=f"the {new.name}", reason=reason)
            return None
        return old


def _values(lines: Sequence[Registered]) -> Values:
    """Return the values and ids of a row, from its lines in the register."""
    values = {
        RowValue(line.name, *value.partition(" ")[::2]) for line in lines for value in line.values
    }
    ids = (each.partition(" ") for line in lines for each in line.ids)
    return frozenset(values | {RowValue(name, "", text) for name, _, text in ids})
