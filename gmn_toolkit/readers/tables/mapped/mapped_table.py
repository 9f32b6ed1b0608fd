"""Reads one sheet through the mappings that fit it, and accounts for every filled cell."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.table_readings import ColumnReading, TableReading
from gmn_toolkit.readers.tables.column_readings import column_readings
from gmn_toolkit.readers.tables.columns import Headings
from gmn_toolkit.readers.tables.file_context import FileContext
from gmn_toolkit.readers.tables.footers import looks_like_footer, with_footers
from gmn_toolkit.readers.tables.inner_headings import is_row_of_headings
from gmn_toolkit.readers.tables.mapped.binding import Binder
from gmn_toolkit.readers.tables.mapped.cell_cleaning import CellCleaner
from gmn_toolkit.readers.tables.mapped.column_lookup import Layout, ignores_the_rest
from gmn_toolkit.readers.tables.mapped.plans import TablePlan
from gmn_toolkit.readers.tables.privacy_marks import RowMark, TableMarks, report_marks
from gmn_toolkit.readers.tables.row_reader import RowReader, RunState
from gmn_toolkit.readers.tables.sheets import Row


class _PlanReader:
    """One ``[[table]]`` on one sheet."""

    def __init__(self, plan: TablePlan, table: "MappedTable", run: RunState) -> None:
        layout, context = table.layout, table.context
        self._binder = Binder(plan, layout, context, table.marks)
        self.specs = specs = self._binder.record_specs()
        self._new_reader = partial(RowReader, context=context, sheet=table.sheet, run=run)
        self.rows = self._new_reader(specs)
        self._by_lengths = {(1,) * len(self._binder.lists): self.rows}
        self.used = {layout.index(name, entry) for name, entry in plan.cells.items()}
        self.values = [value for spec in specs for value in spec.all_values()]
        in_values = {index for value in self.values for index in value.formula.columns}
        self.published = {n for v in self.values if not v.secret for n in v.formula.columns}
        switches = layout.used_as_switches(plan)
        self.lifting = layout.ignored_by_exact_name(plan) | switches
        """The columns whose marks the mapping answers for, each with the line that says so."""
        self.lifted_rows: dict[int, list[Row]] = {}
        """For each of them, the rows that it marks and that were published all the same."""
        self.sure = switches.keys() | (self.used - in_values)
        """The columns in which a filled cell is never lost."""
        self.sure.update(
            index
            for spec in specs
            for value in spec.values + spec.ids[:1]
            for index in (value.formula.columns if value.formula.is_sure else ())
        )
        self.cleaner = CellCleaner(plan, layout, self.values, self.used, switches.keys())

    def reader_for(self, row: Row) -> RowReader:
        """Return the reader that has a record for each item of the row's lists."""
        if not self._binder.lists:
            return self.rows
        lengths = tuple(len(column.items(row.cells)) for column in self._binder.lists.values())
        if lengths not in self._by_lengths:
            self._by_lengths[lengths] = self._new_reader(self._binder.record_specs(lengths))
        return self._by_lengths[lengths]

    def lifts(self, mark: RowMark) -> bool:
        """Return whether the mapping overrides a mark of privacy.

        It cannot do so where the cell with the mark would itself be published.
        """
        return mark.column in self.lifting and not (
            mark.kind == "tag" and mark.column in self.published
        )


class MappedTable:
    """The reader of one sheet through the ``[[table]]`` entries that fit it."""

    def __init__(
        self,
        plans: Sequence[TablePlan],
        layout: Layout,
        sheet: str | None,
        top: Sequence[Row],
        *,
        context: FileContext,
        headings: Headings,
        run: RunState,
    ) -> None:
        """Bind the plans to the columns. ``top`` holds the rows down to that of the headings."""
        self.layout, self.sheet, self.context = layout, sheet, context
        self._plans = plans
        self._header = top[-1]
        columns = [headings.column(heading) for heading in layout.headings]
        self.marks = marks = TableMarks(context.file, sheet, top, columns, context.options.ontology)
        self._readers = [_PlanReader(plan, self, run) for plan in plans]
        for reader in self._readers:
            marks.unpublished_columns -= reader.published
        used = {index for reader in self._readers for index in reader.used}
        ignored = {index for plan in plans for index in layout.ignored(plan, used)}
        quiet = ignored | marks.private_columns | marks.switches.keys()
        quiet.update(n for n, heading in enumerate(layout.headings) if heading.startswith("#"))
        self._unmapped = set(range(len(layout.headings))) - used - quiet
        if any(map(ignores_the_rest, plans)):
            self._unmapped.clear()
        self._unsure = used - quiet - {index for r in self._readers for index in r.sure}
        self._filled: Counter[int] = Counter()
        self._placeholders: dict[tuple[int, str], tuple[Row, int]] = {}

    def read(self, rows: Iterator[Row]) -> None:
        """Read the rows, then report the columns whose cells or marks went unheeded."""
        for row, is_footer in self._with_footers(rows):
            if is_footer:
                self.context.reading.flag("row-below-table", self._place(row))
            elif (marks := self.marks.of_row(row)) or not self._is_passed_over(row):
                self._read_row(row, marks)
        self._note_reading()
        self._report_marks()
        self._report_columns()

    def _with_footers(self, rows: Iterator[Row]) -> Iterator[tuple[Row, bool]]:
        """Yield each row, and whether it lies below the table: totals, notes, past ``last_row``."""
        rows = self.context.rows_fitting_header(rows, self._header, self.sheet)
        last = max(plan.last_row or 0 for plan in self._plans)
        if not last:
            yield from with_footers(rows, self._header, self._is_withheld)
        for row in rows:
            if row.number <= last or self._is_withheld(row):
                yield row, False
            elif not looks_like_footer(row):
                yield row, True  # A record that was added later must not vanish without a word.

    def _is_withheld(self, row: Row) -> bool:
        """Return whether the row has a mark that no ``[[table]]`` lifts."""
        return not self.context.options.include_internal and any(
            not any(reader.lifts(mark) for reader in self._readers)
            for mark in self.marks.of_row(row)
        )

    def _is_passed_over(self, row: Row) -> bool:
        """Return whether a row without marks is past a preview's end, or holds headings."""
        if all(reader.rows.may_skip() for reader in self._readers):
            return True
        if holds_headings := is_row_of_headings(row.cells, self._header.cells):
            self.context.reading.flag("row-of-headings", self._place(row))
        return holds_headings

    def _read_row(self, row: Row, marks: Sequence[RowMark]) -> None:
        """Read a row through each plan, and note or report the filled cells that gave no value."""
        is_withheld = False
        placeholders: list[tuple[int, str]] = []
        unaccounted = {index for index in self._unsure if row.cells[index]}
        for reader in self._readers:
            obeyed = [mark for mark in marks if not reader.lifts(mark)]
            self.marks.note_marked_cell(obeyed, row)
            is_withheld |= bool(obeyed)
            replaced = reader.cleaner.replaced(row)
            cleaned = reader.cleaner.emptied(row, replaced, placeholders)
            rows = reader.reader_for(cleaned)
            records = rows.read(cleaned, private=bool(obeyed), unemptied=replaced)
            if marks and not all(record.private for record in records):
                for index in reader.lifting.keys() & {mark.column for mark in marks}:
                    reader.lifted_rows.setdefault(index, []).append(row)
            if unaccounted:
                unaccounted -= {index for index in reader.used if not cleaned.cells[index]}
                unaccounted -= rows.used_columns()
            for value in reader.values if unaccounted else ():
                if value.formula.passed_over and value.formula.passed_over(cleaned.cells):
                    unaccounted.difference_update(value.formula.columns)
        if is_withheld and not self.context.options.include_internal:
            return
        for index in sorted(unaccounted):
            place = self._place(row, index)
            self.context.reading.flag("cell-not-mapped", place, column=self.layout.label(index))
        for index in self._unmapped:
            if row.cells[index] and not self._readers[0].cleaner.is_listed_as_empty(
                row.cells[index]
            ):
                self._filled[index] += 1
        for key in set(placeholders):
            first, count = self._placeholders.get(key, (row, 0))
            self._placeholders[key] = first, count + 1

    def _note_reading(self) -> None:
        """Note down what became of each column, unless the whole table is withheld."""
        options = self.context.options
        if self.marks.is_all_private and not options.include_internal:
            return

        def why_unused(index: int) -> str:
            """Return why the mapping makes no value of a column."""
            if any(index in reader.used for reader in self._readers):
                return "It only decides whether another value is given."
            if index in self._unmapped:
                return "The mapping does not mention it."
            return "The mapping ignores it."

        specs = [spec for reader in self._readers for spec in reader.specs]
        columns = column_readings(self.layout.headings, specs, self.marks, options, why_unused)
        self.context.reading.tables.append(
            mapped_reading(self._plans, self._place(self._header), columns)
        )

    def _report_marks(self) -> None:
        """Warn of guessed marks of privacy, and of marks that the mapping overrode."""
        values = [value for reader in self._readers for value in reader.values]
        shown = [v.formula.columns for v in values if not (v.key.public or v.key.private)]
        switches = {
            index
            for index in self.marks.switches
            if not all(index in reader.lifting for reader in self._readers)
        }
        settled = {n for v in values if v.key.public or v.key.private for n in v.formula.columns}
        report_marks(self.marks, (switches - settled).union(*shown), self.context)
        if self.context.options.include_internal:
            return
        for reader in self._readers:
            for index, (first, *others) in reader.lifted_rows.items():
                self.context.reading.flag(
                    "private-mark-lifted",
                    self._place(first, index),
                    column=self.layout.label(index),
                    rows=f"this row and {len(others):,} more" if others else "this row",
                    line=reader.lifting[index].location(),
                )

    def _report_columns(self) -> None:
        """Report the filled columns that no plan uses, and placeholders missing from ``empty``."""
        flag, mapping = self.context.reading.flag, self._plans[0].entry.file
        for index, count in sorted(self._filled.items()):
            if index in self.marks.marked_cells:
                continue  # Its remedy, to ignore the column, would lift the marks.
            texts = {
                "column": self.layout.label(index),
                "cells": _cell_count(count),
                "mapping": mapping,
            }
            flag("column-not-mapped", self._place(self._header, index), None, None, None, **texts)
        secret = {n for r in self._readers for v in r.values if v.secret for n in v.formula.columns}
        for (index, text), (row, count) in sorted(self._placeholders.items()):
            if index not in secret:
                texts = {
                    "column": self.layout.label(index),
                    "cells": _cell_count(count),
                    "text": text,
                }
                flag("placeholder", self._place(row, index), None, None, None, **texts)

    def _place(self, row: Row, index: int | None = None) -> Source:
        """Return the location of a row, or of its cell at ``index``."""
        return self.context.place(self.sheet, row, index)


def mapped_reading(
    plans: Sequence[TablePlan], header: Source, columns: Sequence[ColumnReading]
) -> TableReading:
    """Return how a sheet was read through these plans. ``header`` is the place of its headings."""
    name = str(Source(header.file, sheet=header.sheet))
    is_confirmed = not any(plan.entry.unconfirmed(name) for plan in plans)
    return TableReading(name, columns, header, plans[0].entry.file, is_confirmed)


def _cell_count(count: int) -> str:
    """Return "1 cell", "2 cells" and so on."""
    return "1 cell" if count == 1 else f"{count:,} cells"
