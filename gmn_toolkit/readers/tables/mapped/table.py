"""Reads one sheet through the mappings that fit it, and accounts for every filled cell."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from gmn_toolkit.model.findings import Source
from gmn_toolkit.readers.tables.columns import Headings
from gmn_toolkit.readers.tables.context import Context
from gmn_toolkit.readers.tables.mapped.foot import looks_like_foot, with_feet
from gmn_toolkit.readers.tables.mapped.layout import Layout, ignores_the_rest
from gmn_toolkit.readers.tables.mapped.parts import Binder
from gmn_toolkit.readers.tables.mapped.plans import TablePlan
from gmn_toolkit.readers.tables.mapped.rows import Memory, RowReader
from gmn_toolkit.readers.tables.privacy import Privacy
from gmn_toolkit.readers.tables.sheets import Row, tidied, trimmed

# Read as an id, one of these would make a single person of everyone who is not known.
PLACEHOLDERS = frozenset(
    {sign * count for sign in "-–—?_" for count in range(1, 5)}
    | {"…", "...", "[…]", "[...]"}
    | {
        case(word)
        for word in ("unknown", "n/a", "n.d.", "s.d.", "ignoto", "ignota", "sconosciuto", "null")
        for case in (str.lower, str.upper, str.capitalize)
    }
)


class _Reader:
    """One ``[[table]]`` on one sheet."""

    def __init__(self, plan: TablePlan, table: "MappedTable", memory: Memory) -> None:
        layout, context = table.layout, table.context
        parts = Binder(plan, layout, context, table.privacy.columns).parts()
        self.rows = RowReader(parts, context, table.sheet, memory)
        self.used = {layout.index(name, entry) for name, entry in plan.cells.items()}
        self.slots = [slot for part in parts for slot in part.slots()]
        self.switches = {n for p in parts for s in p.switches for n in s.formula.columns}
        self.sure = self.switches | self.used - {n for s in self.slots for n in s.formula.columns}
        self.sure.update(
            index
            for part in parts
            for slot in part.values + part.ids[:1]
            for index in (slot.formula.columns if slot.formula.is_sure else ())
        )
        self._replaced = layout.replaced(plan)
        self._empty = frozenset(plan.empty)
        wild = [re.escape(e).replace(r"\*", ".*") for e in plan.empty if "*" in e and e.strip("*")]
        self._empty_like = re.compile("|".join(wild), re.DOTALL).fullmatch if wild else None
        # In "{Given} {Family}" a dash stands for the part of a name that is not known.
        joined = {
            index
            for slot in self.slots
            if slot.reader and slot.reader.takes_text and len(slot.formula.columns) > 1
            for index in slot.formula.columns
        }
        self._whole = self.used - joined - self.switches
        self._odd = self._empty | PLACEHOLDERS

    def cleaned(self, row: Row, placeholders: list[tuple[int, str]]) -> Row:
        cells = row.cells
        if not (self._replaced or self._empty_like) and self._odd.isdisjoint(cells):
            return row
        cells = cells.copy()
        for index, pairs in self._replaced.items():
            cell = cells[index]
            if cell in pairs or not cell.isascii() or "|" in cell:
                cells[index] = _replace(cell, pairs)
        for index in self.used:
            if not (cell := cells[index]):
                continue
            if cell in self._empty or (self._empty_like and self._empty_like(cell)):
                cells[index] = ""
            elif cell in PLACEHOLDERS and index in self._whole and cell == row.cells[index]:
                cells[index] = ""
                placeholders.append((index, cell))
            elif "|" in cell and self._empty:
                parts = ["" if p in self._empty else p for p in map(trimmed, cell.split("|"))]
                cells[index] = "|".join(parts) if any(parts) else ""
        return Row(row.number, row.line, cells)

    def says_nothing(self, cell: str) -> bool:
        return cell in self._empty


def _replace(cell: str, pairs: dict[str, str]) -> str:
    for spelling in (cell, tidied(cell)):
        if spelling in pairs:
            return pairs[spelling]
    if "|" not in cell:
        return cell
    return "|".join(_replace(trimmed(part), pairs) for part in cell.split("|"))


class MappedTable:
    def __init__(
        self,
        plans: Sequence[TablePlan],
        layout: Layout,
        sheet: str | None,
        top: Sequence[Row],
        *,
        context: Context,
        headings: Headings,
        memory: Memory,
    ) -> None:
        """``top`` holds the rows down to that of the headings."""
        self.layout, self.sheet, self.context = layout, sheet, context
        self._plans = plans
        self._header = top[-1]
        columns = [headings.column(heading) for heading in layout.headings]
        self.privacy = Privacy(context, sheet, top, columns)
        self._readers = [_Reader(plan, self, memory) for plan in plans]
        used = {index for reader in self._readers for index in reader.used}
        ignored = {index for plan in plans for index in layout.ignored(plan, used)}
        switches = {index for reader in self._readers for index in reader.switches}
        slots = [slot for reader in self._readers for slot in reader.slots]
        settled = [slot for slot in slots if slot.key.term and (slot.secret or slot.key.public)]
        values = {index for slot in settled for index in slot.formula.columns}
        self.privacy.leave_to_mapping(switches | values | (ignored - used))
        shown = [slot for slot in slots if not (slot.key.public or slot.key.private)]
        self.privacy.report(self.privacy.switches.union(*(slot.formula.columns for slot in shown)))
        quiet = ignored | self.privacy.columns | self.privacy.switches
        quiet.update(n for n, heading in enumerate(layout.headings) if heading.startswith("#"))
        self._unmapped = set(range(len(layout.headings))) - used - quiet
        if any(map(ignores_the_rest, plans)):
            self._unmapped.clear()
        self._unsure = used - quiet - {index for r in self._readers for index in r.sure}
        self._filled: Counter[int] = Counter()
        self._placeholders: dict[tuple[int, str], tuple[Row, int]] = {}

    def read(self, rows: Iterator[Row]) -> None:
        for row, is_foot in self._with_feet(rows):
            if row.cells == self._header.cells:
                continue
            if is_foot:
                self.context.reading.flag("row-below-table", self._place(row))
            elif self.context.fits(row, len(self.layout.headings), self.sheet):
                self._read_row(row)
        self._report_columns()

    def _with_feet(self, rows: Iterator[Row]) -> Iterator[tuple[Row, bool]]:
        last = max(plan.last_row or 0 for plan in self._plans)
        if not last:
            yield from with_feet(rows, self._header.number)
        for row in rows:
            # Records that were added later must not vanish.
            if row.number <= last or not looks_like_foot(row):
                yield row, row.number > last

    def _read_row(self, row: Row) -> None:
        private = self.privacy.hides(row)
        placeholders: list[tuple[int, str]] = []
        waiting = {index for index in self._unsure if row.cells[index]}
        for reader in self._readers:
            cleaned = reader.cleaned(row, placeholders)
            reader.rows.read(cleaned, private=private)
            if waiting:
                waiting -= {index for index in reader.used if not cleaned.cells[index]}
                waiting -= reader.rows.used_columns()
            for slot in reader.slots if waiting else ():
                if slot.formula.passed_over and slot.formula.passed_over(cleaned.cells):
                    waiting.difference_update(slot.formula.columns)
        if private and not self.context.options.include_internal:
            return
        for index in sorted(waiting):
            place = self._place(row, index)
            self.context.reading.flag("cell-not-mapped", place, column=self.layout.label(index))
        for index in self._unmapped:
            if row.cells[index] and not self._readers[0].says_nothing(row.cells[index]):
                self._filled[index] += 1
        for key in set(placeholders):
            first, count = self._placeholders.get(key, (row, 0))
            self._placeholders[key] = first, count + 1

    def _report_columns(self) -> None:
        flag, mapping = self.context.reading.flag, self._plans[0].entry.file
        for index, count in sorted(self._filled.items()):
            texts = {"column": self.layout.label(index), "cells": _cells(count), "mapping": mapping}
            flag("column-not-mapped", self._place(self._header, index), None, None, None, **texts)
        secret = {n for r in self._readers for s in r.slots if s.secret for n in s.formula.columns}
        for (index, text), (row, count) in sorted(self._placeholders.items()):
            if index not in secret:
                texts = {"column": self.layout.label(index), "cells": _cells(count), "text": text}
                flag("placeholder", self._place(row, index), None, None, None, **texts)

    def _place(self, row: Row, index: int | None = None) -> Source:
        return self.context.place(self.sheet, row, index)


def _cells(count: int) -> str:
    return "1 cell" if count == 1 else f"{count:,} cells"
