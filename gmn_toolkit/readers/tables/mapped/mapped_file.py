"""Chooses the ``[[table]]`` entries that fit each sheet of a file, and reads it through them."""

from collections.abc import Sequence
from itertools import chain, islice

from gmn_toolkit.model.findings import Source
from gmn_toolkit.readers.mapping_files import closest, mapping_entries
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.tables.columns import Headings
from gmn_toolkit.readers.tables.file_context import FileContext
from gmn_toolkit.readers.tables.mapped.column_lookup import Layout
from gmn_toolkit.readers.tables.mapped.mapped_table import MappedTable, mapped_reading
from gmn_toolkit.readers.tables.mapped.plans import TablePlan, table_plan
from gmn_toolkit.readers.tables.privacy_words import split_mark
from gmn_toolkit.readers.tables.row_reader import RunState
from gmn_toolkit.readers.tables.sheets import Row, Sheet
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.size_limits import MAX_ROWS_ABOVE_HEADER


class Mappings:
    """Every ``[[table]]`` of a run."""

    def __init__(self, options: ReadOptions, headings: Headings) -> None:
        entries = mapping_entries(options.mapping, "table")
        self.plans = [table_plan(entry, headings) for entry in entries]
        self.headings = headings

    def nearest_file(self, name: str) -> str | None:
        """Return the ``file`` pattern of the mappings that is most like the name, or None."""
        return closest(name.rpartition("/")[2], (f for plan in self.plans for f in plan.files))


class MappedFile:
    """The mappings that name one file."""

    def __init__(self, mappings: Mappings, context: FileContext, run: RunState) -> None:
        self._mappings = mappings
        self._run = run
        self._context = context
        self.plans = [plan for plan in mappings.plans if plan.names_file(context.file)]
        self._applied: list[TablePlan] = []
        self._faults: dict[int, GmnError] = {}
        self._sheets: list[str] = []

    def count_headings(self, cells: Sequence[str]) -> int:
        """Return the most columns that any one of the file's mappings finds in this row."""
        layout = Layout("", cells)
        return max((_count_found(plan, layout) for plan in self.plans), default=0)

    def read(self, sheet: Sheet) -> Sheet | None:
        """Read a sheet through the mappings that fit it. If none does, return it unread."""
        self._sheets += [sheet.name] if sheet.name else []
        named = [plan for plan in self.plans if plan.sheets and plan.names_sheet(sheet.name)]
        general = [plan for plan in self.plans if not plan.sheets]
        if sheet.name is None:
            plans = named + general
        else:
            plans = named or ([] if sheet.name.startswith("#") else general)
        if not plans:
            return sheet
        most = max(MAX_ROWS_ABOVE_HEADER, *(plan.header for plan in plans))
        top = list(islice(sheet.rows, most + 1))
        fitting = [plan for plan in plans if self._fits(plan, sheet.name, top)]
        if not fitting:
            return Sheet(sheet.name, chain(top, sheet.rows), sheet.hidden)
        self._applied += fitting
        first = fitting[0]
        if other := next((plan for plan in fitting if plan.header != first.header), None):
            raise other.entry.fault(f"It and {first.entry.key} disagree on the row of headings.")
        place = Source(self._context.file, sheet=sheet.name)
        unconfirmed = [hit for plan in fitting if (hit := plan.entry.unconfirmed(str(place)))]
        self._context.reading.hits += unconfirmed
        if not any(plan.records for plan in fitting):
            if not (sheet.hidden or split_mark(sheet.name or "").private):
                self._context.reading.tables.append(mapped_reading(fitting, place, []))
            return None
        if sheet.hidden and not named:
            reason = "The sheet is hidden, so it was not read."
            self._context.reading.flag("sheet-not-read", place, reason=reason)
            return None
        table = MappedTable(
            fitting,
            self._layout(first.header, sheet.name, top),
            sheet.name,
            [*(row for row in top if row.number < first.header), _header(first.header, top)],
            context=self._context,
            headings=self._mappings.headings,
            run=self._run,
        )
        table.read(chain((row for row in top if row.number > first.header), sheet.rows))
        return None

    def finish(self) -> bool:
        """Return whether any mapping was used. Raise GmnError for one that should have fitted."""
        for plan in self.plans:
            is_broad = any("*" in pattern for pattern in plan.files) or not self._sheets
            is_spare = self._applied and is_broad and (plan.sheets or "*" in "".join(plan.files))
            if is_spare or any(plan is applied for applied in self._applied):
                continue
            if id(plan) in self._faults:
                raise self._faults[id(plan)]
            if plan.sheets:
                cause = f"{self._context.file} has no sheet “{plan.sheets[0]}”."
                entry = plan.entry.items()["sheet"]
                raise entry.fault(cause, closest(plan.sheets[0], self._sheets))
        return bool(self._applied)

    def _fits(self, plan: TablePlan, sheet: str | None, top: Sequence[Row]) -> bool:
        """Return whether the sheet has at least half the plan's columns; if not, remember why.

        Half is enough, so that the rest are reported as typos.
        """
        layout = self._layout(plan.header, sheet, top)
        missing = [name for name in plan.cells if not layout.lookup(name)]
        if len(missing) * 2 <= len(plan.cells):
            return True
        if not top and sheet is None:
            raise GmnError(f"{layout.where} is empty.")
        best = max(top, key=lambda row: _count_found(plan, Layout("", row.cells)), default=None)
        if best and _count_found(plan, Layout("", best.cells)) * 2 > len(plan.cells):
            cause = f"In {layout.where}, the headings are not in row {plan.header}."
            entry = plan.entry.items().get("header", plan.entry)
            self._faults[id(plan)] = entry.fault(cause, f"header = {best.number}")
        elif id(plan) not in self._faults or len(missing) < len(plan.cells):
            self._faults[id(plan)] = layout.missing_column_error(missing[0], plan.cells[missing[0]])
        return False

    def _layout(self, header: int, sheet: str | None, top: Sequence[Row]) -> Layout:
        """Return the layout of the sheet's headings, taken from the row with this number."""
        return Layout(str(Source(self._context.file, sheet=sheet)), _header(header, top).cells)


def _header(number: int, top: Sequence[Row]) -> Row:
    """Return the row with this number as a header, padded with blank headings where needed.

    A table with no headings is as wide as its first rows.
    """
    blank = Row(number, None, [""] * max((len(row.cells) for row in top), default=0))
    header = next((row for row in top if row.number == number), blank)
    below = [len(row.cells) for row in top if row.number > number]
    # Where every row is longer than the header, the last headings are blank.
    return header._replace(cells=header.cells + [""] * (min(below, default=0) - len(header.cells)))


def _count_found(plan: TablePlan, layout: Layout) -> int:
    """Return how many of the columns that the plan names are in the layout."""
    return sum(bool(layout.lookup(name)) for name in plan.cells)
