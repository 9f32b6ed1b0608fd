"""Turns one row into the records that a mapping finds in it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from gmn_toolkit.model.findings import Source
from gmn_toolkit.rdf.namespaces import DCTERMS
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.tables.cells import Value, fault_of
from gmn_toolkit.readers.tables.context import Context
from gmn_toolkit.readers.tables.mapped.agreement import Agreement
from gmn_toolkit.readers.tables.mapped.found import Finder, Found, row_digest
from gmn_toolkit.readers.tables.mapped.parts import Part, Slot
from gmn_toolkit.readers.tables.sheets import Row


@dataclass
class Memory:
    """What all the mapped tables of a run share."""

    agreement: Agreement
    digests: Counter[str] = field(default_factory=Counter)
    """Rows that are alike in every public cell are still different records."""
    annotations: set[tuple[object, ...]] = field(default_factory=set)


class RowReader:
    def __init__(
        self, parts: list[Part], context: Context, sheet: str | None, memory: Memory
    ) -> None:
        self._finder = Finder(parts)
        self._context = context
        self._reading = context.reading
        self._sheet = sheet
        self._memory = memory
        self._withholds = not context.options.include_internal
        self._row = Row(0, None, [])
        self._found: dict[int, Found] = {}

    def read(self, row: Row, *, private: bool) -> None:
        """The row's cells are those left after ``empty`` and ``replace``."""
        self._row = row
        self._found = found = self._finder.find(row.cells, private=private)
        for part in self._finder.missing_links(found):
            self._reading.flag("record-not-made", self._place(None), name=part.name)
        self._name_records()
        for each in found.values():
            if each.private and self._withholds:
                targets = [t for slot, text in each.values for t in self._linked(slot, text)]
                self._reading.withhold_record(each.term, targets)
                for slot, text in each.values:
                    if slot.key.term == DCTERMS.identifier:
                        self._context.note_aliases(text, each.term)
            else:
                self._write(each)

    def used_columns(self) -> set[int]:
        """The cells of the last row that went into a value."""
        cells, used = self._row.cells, set[int]()
        for each in self._found.values():
            for slot, _ in filter(None, (each.id, *each.values)):
                used.update(slot.formula.columns)
                for note in slot.annotations if self._is_there(slot) else ():
                    used.update(note.formula.columns if note.formula.text(cells) else ())
        return used

    def _name_records(self) -> None:
        context, digest = self._context, None
        for each in self._found.values():
            slot, text = each.id or (None, "")
            if slot is None:
                digest = digest or self._digest()
                each.term = context.record(f"{each.part.name}/{digest}", self._place(each.column))
            elif self._withholds and (slot.private or each.private):
                each.term = context.private_record(text, keeps_values=not each.private)
            else:
                each.term = context.record(text, self._place(slot.column(self._row.cells)))
            for other in each.part.ids:
                if other.key.role == "omeka id":
                    context.note_omeka_id(other.formula.text(self._row.cells), each.term)

    def _digest(self) -> str:
        digest = row_digest(self._found, self._row.cells)
        self._memory.digests[digest] += 1
        count = self._memory.digests[digest]
        return digest if count == 1 else f"{digest}-{count}"

    def _is_there(self, slot: Slot) -> bool:
        return slot.link is None or slot.link in self._found

    def _linked(self, slot: Slot, text: str) -> Iterator[Term]:
        if slot.link is None:
            yield from slot.reader.targets(text) if slot.reader else ()
        elif slot.link in self._found:
            yield self._found[slot.link].term

    def _write(self, each: Found) -> None:
        context, record, cells = self._context, each.term, self._row.cells
        agreement = self._memory.agreement
        for slot, text in each.values:
            if slot.link is not None and slot.link not in self._found:
                continue
            place = self._place(self._column(slot, each))
            if slot.reader is None:
                context.add_classes(record, text, place, private=slot.private and self._withholds)
                continue
            term, values = slot.key.term, self._values(slot, text, record, place)
            for value in values:
                if value:
                    context.add(record, term, value, place)
            if term == DCTERMS.identifier:
                context.note_aliases(text, record)
            elif (each.id or each.part.has_limits) and values and term in agreement.watched:
                is_limit = slot.formula.is_limit
                agreement.check(self._reading, record, term, text, place, is_limit=is_limit)
            notes = [(n, t) for n in slot.annotations if (t := n.formula.text(cells))]
            if notes and any(values):
                self._annotate(each, slot, values, notes)

    def _values(self, slot: Slot, text: str, record: Term, place: Source) -> list[Value | None]:
        reader = slot.reader
        assert reader
        if slot.private and self._withholds:
            for part in filter(None, reader.parts(text)):
                self._reading.withhold_value(record, reader.term, self._linked(slot, part))
            return []
        if slot.link is not None:
            return [Value(self._found[slot.link].term)]
        return reader.values(text, record, place)

    def _annotate(
        self, each: Found, slot: Slot, values: list[Value | None], notes: list[tuple[Slot, str]]
    ) -> None:
        """Where a cell holds several values, annotations go with them by position."""
        record = each.term
        said: list[list[tuple[Term, Value, Source]]] = [[] for _ in values]
        for note, text in notes:
            if not self._is_there(note):
                continue
            place, term = self._place(self._column(note, each)), note.key.term
            parts = self._values(note, text, record, place)
            if len(values) == 1 or not note.formula.columns:
                for about in said:
                    about += [(term, part, place) for part in parts if part]
            elif len(parts) == len(values):
                for about, part in zip(said, parts, strict=True):
                    about += [(term, part, place)] if part else []
            elif parts and not fault_of(text):
                reason = f"It needs one value for each value of “{slot.key.name}”, in their order."
                self._reading.flag("cell-not-read", place, record, term, reason=reason)
        for value, about in zip(values, said, strict=True):
            if not (value and about):
                continue
            statement = record, slot.key.term, value.term
            whole = statement, frozenset(note[:2] for note in about)
            if whole not in self._memory.annotations:
                self._memory.annotations.add(whole)
                node = self._reading.annotate(statement, about[0][2])
                for term, part, place in about:
                    self._context.add(node, term, part, place)

    def _column(self, slot: Slot, each: Found) -> int | None:
        if slot.link is not None:
            return self._found[slot.link].column
        return slot.column(self._row.cells) if slot.formula.columns else each.column

    def _place(self, index: int | None) -> Source:
        return self._context.place(self._sheet, self._row, index)
