"""Applies a mapping's ``replace`` and ``empty`` to the cells of a row."""

import re
from collections.abc import Collection, Sequence

from gmn_toolkit.readers.tables.mapped.column_lookup import Layout
from gmn_toolkit.readers.tables.mapped.plans import TablePlan
from gmn_toolkit.readers.tables.record_specs import ValueSpec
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


class CellCleaner:
    """The replacements and the words for "not known" of one ``[[table]]``, bound to a sheet."""

    def __init__(
        self,
        plan: TablePlan,
        layout: Layout,
        values: Sequence[ValueSpec],
        used: set[int],
        switches: Collection[int],
    ) -> None:
        """Prepare to clean the ``used`` columns. ``switches`` say whether a record is public."""
        self._used = used
        self._replacements = layout.replaced(plan)
        self._empty = frozenset(plan.empty)
        wild = [re.escape(e).replace(r"\*", ".*") for e in plan.empty if "*" in e and e.strip("*")]
        self._empty_like = re.compile("|".join(wild), re.DOTALL).fullmatch if wild else None
        # In "{Given} {Family}" a dash stands for the part of a name that is not known.
        joined = {
            index
            for value in values
            if value.reader and value.reader.takes_text and len(value.formula.columns) > 1
            for index in value.formula.columns
        }
        self._whole_value_columns = used - joined - set(switches)
        self._empty_or_placeholder = self._empty | PLACEHOLDERS

    def replaced(self, row: Row) -> list[str]:
        """Return the row's cells after ``replace``."""
        cells = row.cells.copy() if self._replacements else row.cells
        for index, pairs in self._replacements.items():
            cell = cells[index]
            if cell in pairs or not cell.isascii() or "|" in cell:
                cells[index] = _replace(cell, pairs)
        return cells

    def emptied(self, row: Row, cells: list[str], placeholders: list[tuple[int, str]]) -> Row:
        """Return the row with these cells, emptying those that mean "not known".

        A placeholder that ``empty`` does not list is added to ``placeholders``, with its column.
        """
        if (
            not self._empty_like
            and self._empty_or_placeholder.isdisjoint(cells)
            and "|" not in "".join(cells)
        ):
            return Row(row.number, row.line, cells)
        cells = cells.copy()
        for index in self._used:
            if not (cell := cells[index]):
                continue
            if cell in self._empty or (self._empty_like and self._empty_like(cell)):
                cells[index] = ""
            elif (
                cell in PLACEHOLDERS
                and index in self._whole_value_columns
                and cell == row.cells[index]
            ):
                cells[index] = ""
                placeholders.append((index, cell))
            elif "|" in cell and self._empty:
                parts = ["" if p in self._empty else p for p in map(trimmed, cell.split("|"))]
                cells[index] = "|".join(parts) if any(parts) else ""
        return Row(row.number, row.line, cells)

    def is_listed_as_empty(self, cell: str) -> bool:
        """Return whether ``empty`` lists this very text."""
        return cell in self._empty


def _replace(cell: str, pairs: dict[str, str]) -> str:
    """Return the cell's replacement in ``pairs``, or else replace each of its values."""
    for spelling in (cell, tidied(cell)):
        if spelling in pairs:
            return pairs[spelling]
    if "|" not in cell:
        return cell
    return "|".join(_replace(trimmed(part), pairs) for part in cell.split("|"))
