"""Turns one row into the records that a mapping finds in it."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from gmn_toolkit.model.findings import Source
from gmn_toolkit.rdf.namespaces import DCTERMS
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.tables.cells import Value, fault_of
from gmn_toolkit.readers.tables.context import Context
from gmn_toolkit.readers.tables.mapped.agreement import Agreement
from gmn_toolkit.readers.tables.mapped.formulas import Cells
from gmn_toolkit.readers.tables.mapped.parts import Part, Slot
from gmn_toolkit.readers.tables.marks import says_private, says_public
from gmn_toolkit.readers.tables.sheets import Row


@dataclass
class Memory:
    """What all the mapped tables of a run share."""

    agreement: Agreement
    digests: Counter[str] = field(default_factory=Counter)
    """Rows that are alike in every public cell are still different records."""
    annotations: set[tuple[object, ...]] = field(default_factory=set)


@dataclass(slots=True)
class _Found:
    """What the row holds for one part."""

    part: Part
    id: tuple[Slot, str] | None
    values: list[tuple[Slot, str]]
    column: int | None
    """Its first filled cell."""
    private: bool = False
    term: Term = ""


class RowReader:
    def __init__(
        self, parts: list[Part], context: Context, sheet: str | None, memory: Memory
    ) -> None:
        self._parts = parts
        self._context = context
        self._reading = context.reading
        self._sheet = sheet
        self._memory = memory
        self._withholds = not context.options.include_internal
        self._links = [
            (n, slot)
            for n, part in enumerate(parts)
            for slot in part.slots()
            if slot.link is not None
        ]
        self._constant = [
            n for n, part in enumerate(parts) if not any(s.formula.columns for s in part.slots())
        ]
        self._targets = {slot.link for _, slot in self._links}
        self._hides = any(slot.secret for _, slot in self._links)
        self._row = Row(0, None, [])
        self._found: dict[int, _Found] = {}

    def read(self, row: Row, *, private: bool) -> None:
        """The row's cells are those left after ``empty`` and ``replace``."""
        self._row, cells = row, row.cells
        self._found = found = {
            n: each for n, part in enumerate(self._parts) if (each := self._find(part, cells))
        }
        if self._constant and found:
            self._add_constant_records(cells)
        if len(found) < len(self._parts) and not private:
            self._report_lost_links()
        self._mark_private(cells, private=private)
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

    def _find(self, part: Part, cells: Cells) -> _Found | None:
        given = next(((s, text) for s in part.ids if (text := s.formula.text(cells))), None)
        values = [(slot, text) for slot in part.values if (text := slot.formula.text(cells))]
        for slot, _ in (given, *values) if given else values:
            if slot.formula.columns:
                return _Found(part, given, values, slot.column(cells))
        for note in (note for slot, _ in values for note in slot.annotations):
            if note.formula.columns and note.formula.text(cells):
                return _Found(part, given, values, note.column(cells))
        return None

    def _add_constant_records(self, cells: Cells) -> None:
        """A record that names no cell at all is made along with those that it is linked with."""
        found = self._found
        for n in self._constant * len(self._constant):
            ends = [s.link if m == n else m for m, s in self._links if n in (m, s.link)]
            beside = [found[end] for end in ends if end in found] if ends else [*found.values()]
            if n not in found and beside:
                part = self._parts[n]
                given = next(((s, t) for s in part.ids if (t := s.formula.text(cells))), None)
                values = [(s, t) for s in part.values if (t := s.formula.text(cells))]
                found[n] = _Found(part, given, values, beside[0].column)

    def _report_lost_links(self) -> None:
        """Without its sale, nothing would tie a seller to the buyer."""
        for n, part in enumerate(self._parts):
            if n not in self._found and n not in self._targets and not part.private:
                ends = {s.link for m, s in self._links if m == n and not s.secret}
                if len(ends & self._found.keys()) > 1:
                    self._reading.flag("record-not-made", self._place(None), name=part.name)

    def _mark_private(self, cells: Cells, *, private: bool) -> None:
        found = self._found
        for each in found.values():
            each.private = private or each.part.private
            for slot in each.part.switches:
                text = slot.formula.text(cells)
                each.private |= (
                    says_private(text) if slot.key.role == "private" else not says_public(text)
                )
        # A record with no id belongs to those that lead to it, and is as private as they are.
        for _ in found if any(each.private for each in found.values()) or self._hides else ():
            for n, each in found.items():
                ways = [self._is_hidden(m, s) for m, s in self._links if s.link == n and m in found]
                each.private |= each.id is None and bool(ways) and all(ways)

    def _is_hidden(self, position: int, link: Slot) -> bool:
        each = self._found[position]
        bearers = (slot for slot in each.part.values if link in slot.annotations)
        return each.private or link.secret or any(slot.secret for slot in bearers)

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
            if slot and slot.key.role == "omeka id":
                context.note_omeka_id(text)

    def _digest(self) -> str:
        """Of what the row makes public, so that no order of rows or columns can change it."""
        cells, lines = self._row.cells, []
        for each in self._found.values():
            if each.private:
                continue
            name = each.part.name
            if each.id and not each.id[0].secret:
                lines.append(f"{name} {each.id[1]}")
            for slot, text in each.values:
                # Another file may say that a record with an id is private.
                if not slot.secret and (not each.id or slot.link is not None):
                    lines.append(f"{name} {slot.key.term} {text}")
                    for note in slot.annotations:
                        if not note.secret and self._is_public(slot):
                            lines.append(f"{name} {note.key.term} {note.formula.text(cells)}")
        text = "\n".join(sorted(line for line in lines if line[-1] not in " @"))
        digest = hashlib.blake2s(text.encode(errors="replace"), digest_size=8).hexdigest()
        self._memory.digests[digest] += 1
        count = self._memory.digests[digest]
        return digest if count == 1 else f"{digest}-{count}"

    def _is_there(self, slot: Slot) -> bool:
        return slot.link is None or slot.link in self._found

    def _is_public(self, slot: Slot) -> bool:
        return slot.link is None or (
            slot.link in self._found and not self._found[slot.link].private
        )

    def _linked(self, slot: Slot, text: str) -> Iterator[Term]:
        if slot.link is None:
            yield from slot.reader.targets(text) if slot.reader else ()
        elif slot.link in self._found:
            yield self._found[slot.link].term

    def _write(self, each: _Found) -> None:
        context, record, cells = self._context, each.term, self._row.cells
        agreement = self._memory.agreement
        for slot, text in each.values:
            if slot.link is not None and slot.link not in self._found:
                continue
            place = self._place(self._column(slot, each))
            if slot.reader is None:
                context.add_classes(record, text, place, private=slot.private and self._withholds)
                continue
            values = self._values(slot, text, record, place)
            for value in values:
                if value:
                    context.add(record, slot.key.term, value, place)
            if slot.key.term == DCTERMS.identifier:
                context.note_aliases(text, record)
            elif each.id and values and slot.key.term in agreement.watched:
                agreement.check(self._reading, record, slot.key.term, text, place)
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
        self, each: _Found, slot: Slot, values: list[Value | None], notes: list[tuple[Slot, str]]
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

    def _column(self, slot: Slot, each: _Found) -> int | None:
        if slot.link is not None:
            return self._found[slot.link].column
        return slot.column(self._row.cells) if slot.formula.columns else each.column

    def _place(self, index: int | None) -> Source:
        return self._context.place(self._sheet, self._row, index)
