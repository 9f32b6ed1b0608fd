"""Which of a mapping's records one row holds, which are private, and what tells the row apart."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.tables.mapped.formulas import Cells
from gmn_toolkit.readers.tables.mapped.parts import Part, Slot
from gmn_toolkit.readers.tables.marks import says_private, says_public


@dataclass(slots=True)
class Found:
    """What the row holds for one part."""

    part: Part
    id: tuple[Slot, str] | None
    values: list[tuple[Slot, str]]
    column: int | None = None
    """Its first filled cell."""
    private: bool = False
    term: Term = ""


class Finder:
    def __init__(self, parts: Sequence[Part]) -> None:
        self._parts = parts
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
        self._has_secret_links = any(slot.secret for _, slot in self._links) or any(
            slot.secret and slot.annotations for part in parts for slot in part.values
        )

    def find(self, cells: Cells, *, private: bool) -> dict[int, Found]:
        """By the position of their parts."""
        found = {}
        for n, part in enumerate(self._parts):
            each = _evaluated(part, cells)
            each.column = _first_cell(each, cells)
            if each.column is not None:
                found[n] = each
        if self._constant and found:
            self._add_constant_records(found, cells)
        self._mark_private(found, cells, private=private)
        return found

    def missing_links(self, found: dict[int, Found]) -> Iterator[Part]:
        """The parts that were not made, and would have tied others: a sale, its two parties."""
        for n, part in enumerate(self._parts) if len(found) < len(self._parts) else ():
            if n not in found and n not in self._targets and not part.private:
                ends = {slot.link for m, slot in self._links if m == n and not slot.secret}
                if sum(not each.private for end, each in found.items() if end in ends) > 1:
                    yield part

    def _add_constant_records(self, found: dict[int, Found], cells: Cells) -> None:
        """A record that names no cell at all is made along with those that it is linked with."""
        for n in self._constant * len(self._constant):
            ends = [s.link if m == n else m for m, s in self._links if n in (m, s.link)]
            beside = [found[end] for end in ends if end in found] if ends else [*found.values()]
            if n not in found and beside:
                found[n] = _evaluated(self._parts[n], cells)
                found[n].column = beside[0].column

    def _mark_private(self, found: dict[int, Found], cells: Cells, *, private: bool) -> None:
        spreads = self._has_secret_links
        for each in found.values():
            each.private = private or each.part.private
            for slot in each.part.switches:
                text = slot.formula.text(cells)
                is_private_key = slot.key.role == "private"
                each.private |= says_private(text) if is_private_key else not says_public(text)
            spreads |= each.private
        if not spreads:
            return
        # A record with no id belongs to those that lead to it, and is as private as they are.
        ways = [(m, slot) for m, slot in self._links if m in found and slot.link in found]
        hidden = {s.link for m, s in ways if _is_hidden(found[m], s)}
        doubtful = {n for n in found if n in hidden and not found[n].id}
        for _ in found:
            doubtful |= {
                n
                for n in found
                if not found[n].id and any(m in doubtful and s.link == n for m, s in ways)
            }
        for _ in found:
            doubtful -= {
                s.link for m, s in ways if m not in doubtful and not _is_hidden(found[m], s)
            }
        for n in doubtful:
            found[n].private = True


def row_digest(found: dict[int, Found], cells: Cells) -> str:
    """Of what the row makes public, so that no order of rows or columns can change it."""
    lines = []
    for each in found.values():
        name = each.part.name
        if each.id and not (each.private or each.id[0].secret):
            lines.append(f"{name} {each.id[1]}")
        for slot, text in each.values if not each.private else ():
            if slot.link is None:
                # Another file may say that a record with an id is private.
                said = [] if each.id else [(slot, text)]
                notes = slot.annotations if said else ()
            else:
                said = []
                notes = (
                    slot.annotations if slot.link in found and not found[slot.link].private else ()
                )
            said += [(note, note.formula.text(cells)) for note in notes if note.link is None]
            if not slot.secret:
                lines += [
                    f"{name} {s.key.term} {s.canonical(t)}" for s, t in said if t and not s.secret
                ]
    text = "\n".join(sorted(lines))
    return hashlib.blake2s(text.encode(errors="replace"), digest_size=8).hexdigest()


def _evaluated(part: Part, cells: Cells) -> Found:
    ids = [(slot, text) for slot in part.ids if (text := slot.formula.text(cells))]
    values = [(slot, text) for slot in part.values if (text := slot.formula.text(cells))]
    return Found(part, ids[0] if ids else None, values)


def _first_cell(each: Found, cells: Cells) -> int | None:
    for slot, _ in (each.id, *each.values) if each.id else each.values:
        if slot.formula.columns:
            return slot.column(cells)
    for note in (note for slot, _ in each.values for note in slot.annotations):
        if note.formula.columns and note.formula.text(cells):
            return note.column(cells)
    return None


def _is_hidden(source: Found, link: Slot) -> bool:
    bearers = (slot for slot in source.part.values if link in slot.annotations)
    return source.private or link.secret or any(slot.secret for slot in bearers)
