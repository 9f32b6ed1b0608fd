"""Binds a mapping's records to the columns of the table at hand."""

from collections.abc import Sequence
from dataclasses import replace
from urllib.parse import quote

from gmn_toolkit.readers.tables.cells import CellReader
from gmn_toolkit.readers.tables.columns import Column
from gmn_toolkit.readers.tables.file_context import FileContext
from gmn_toolkit.readers.tables.mapped.column_lookup import Layout
from gmn_toolkit.readers.tables.mapped.formulas import formula
from gmn_toolkit.readers.tables.mapped.list_cells import ListColumn
from gmn_toolkit.readers.tables.mapped.plans import KeyPlan, RecordPlan, TablePlan, ValuePlan
from gmn_toolkit.readers.tables.privacy_marks import TableMarks
from gmn_toolkit.readers.tables.record_specs import RecordSpec, ValueSpec


class Binder:
    """The maker of record specs from one ``[[table]]`` and the columns of one sheet."""

    def __init__(
        self, plan: TablePlan, layout: Layout, context: FileContext, marks: TableMarks
    ) -> None:
        self._plan = plan
        self._layout = layout
        self._context = context
        self._marks = marks
        self._positions: dict[str, range] = {}
        self.lists = {r.name: ListColumn(r.each, layout) for r in plan.records if r.each}
        """The column of each record that is made once for each item of a list."""
        self._is_omeka = any(k.column.role == "omeka id" for r in plan.records for k in r.keys)

    def record_specs(self, lengths: Sequence[int] = ()) -> list[RecordSpec]:
        """Return the records of a row whose ``lists`` have these lengths, or raise a fault."""
        counts, start = dict(zip(self.lists, lengths, strict=False)), 0
        for record in self._plan.records:
            self._positions[record.name] = range(start, start + counts.get(record.name, 1))
            start = self._positions[record.name].stop
        return [
            self._record(record, item)
            for record in self._plan.records
            for item in range(counts.get(record.name, 1))
        ]

    def _record(self, record: RecordPlan, item: int) -> RecordSpec:
        """Return the spec of one record, with its keys sorted into ids, switches and values."""
        spec = RecordSpec(quote(record.name.replace(" ", "-"), safe=""), record.private)
        lists = {"id": spec.ids, "omeka id": spec.ids, "class": spec.values}
        lists |= {"property": spec.values, "public": spec.switches, "private": spec.switches}
        for key in sorted(record.keys, key=lambda key: key.column.role):
            values = self._values(key)
            if column := self.lists.get(record.name):
                values = [column.for_item(value, item) for value in values]
            lists.get(key.column.role, []).extend(values)
        if item:
            spec.name += f"/{item + 1}"
        spec.has_limits = any(value.formula.is_limit for value in spec.values)
        return spec

    def _values(self, key: KeyPlan) -> list[ValueSpec]:
        """Return a spec for each value under one key of the mapping."""
        reader = None
        if key.column.role == "property":
            reader = self._context.cell_reader(key.column, rows_have_omeka_ids=self._is_omeka)
        specs = []
        for value in key.values:
            spec = self._value(key.column, value, reader)
            links = self._positions[value.link] if value.link else [None]
            specs += [replace(spec, link=link) for link in links]
        return specs

    def _value(self, key: Column, value: ValuePlan, reader: CellReader | None) -> ValueSpec:
        """Return the spec of one value: its formula, its privacy and its annotations.

        Raise GmnError if the value does not suit its key.
        """
        if value.link and reader and not reader.takes_links:
            raise value.entry.fault(f"“{key.name}” takes no link to a record.")
        if (value.after or value.before) and not (reader and reader.may_take_dates):
            raise value.entry.fault(f"“after” and “before” make a date, and “{key.name}” is none.")
        made = formula(
            value,
            self._layout,
            is_quantity=bool(reader and reader.is_quantity),
            is_switch=key.role in ("public", "private"),
        )
        if key.role == "public" and made.is_sure and not self._plan.replacements:
            for index in self._marks.private_columns.intersection(made.columns):
                if self._layout.is_bare_mark(index):
                    raise value.entry.fault("A yes in that column means private.", "private")
        marked = self._marks.surely_private_columns if key.public else self._marks.private_columns
        # The cells under "unless" count too: the value would show whether they are empty.
        templates = replace(value, annotations=()).templates()
        read = {self._layout.index(name, each.entry) for each in templates for name in each.cells}
        private = key.private or not marked.isdisjoint(read)
        return ValueSpec(
            key,
            made,
            reader,
            private=private,
            secret=private
            or bool(key.term and self._context.options.ontology.is_internal(key.term)),
            annotations=tuple(spec for note in value.annotations for spec in self._values(note)),
        )
