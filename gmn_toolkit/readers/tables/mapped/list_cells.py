"""Cells that list several things, for a record that a mapping makes once for each item."""

import re
from dataclasses import replace

from gmn_toolkit.readers.tables.cells import why_unreadable
from gmn_toolkit.readers.tables.mapped.column_lookup import Layout
from gmn_toolkit.readers.tables.mapped.plans import ListPlan
from gmn_toolkit.readers.tables.record_specs import Cells, ValueSpec
from gmn_toolkit.readers.tables.sheets import trimmed


class ListColumn:
    """The column that a record's ``each`` names."""

    def __init__(self, plan: ListPlan, layout: Layout) -> None:
        self.index = layout.index(plan.cell, plan.entry)
        longest_first = sorted({"|", *plan.separators}, key=len, reverse=True)
        self._separator = re.compile("|".join(map(re.escape, longest_first)))

    def items(self, cells: Cells) -> list[str]:
        """Return the items in the row's cell. A cell that is no list is its only item."""
        cell = cells[self.index]
        if not self._separator.search(cell) or why_unreadable(cell):
            return [cell]
        return list(filter(None, map(trimmed, self._separator.split(cell)))) or [""]

    def for_item(self, value: ValueSpec, position: int) -> ValueSpec:
        """Return a value that sees only one item of the list in the column."""
        whole = value.formula

        def text(cells: Cells) -> str:
            narrowed = list(cells)
            narrowed[self.index] = "".join(self.items(cells)[position : position + 1])
            return whole.text(narrowed)

        # A value from another column stays as it is, so that its "unless" sees the whole list.
        return replace(
            value,
            formula=whole._replace(text=text) if self.index in whole.columns else whole,
            annotations=tuple(self.for_item(note, position) for note in value.annotations),
        )
