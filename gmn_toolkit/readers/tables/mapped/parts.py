"""A mapping's records, bound to the columns of the table at hand."""

from collections.abc import Collection
from dataclasses import dataclass, field
from urllib.parse import quote

from gmn_toolkit.readers.tables.cells import CellReader
from gmn_toolkit.readers.tables.columns import Column
from gmn_toolkit.readers.tables.context import Context
from gmn_toolkit.readers.tables.mapped.formulas import Cells, Formula, formula
from gmn_toolkit.readers.tables.mapped.layout import Layout
from gmn_toolkit.readers.tables.mapped.plans import KeyPlan, RecordPlan, TablePlan, ValuePlan


@dataclass(frozen=True, slots=True)
class Slot:
    """One value under one key."""

    key: Column
    formula: Formula
    reader: CellReader | None
    link: int | None
    """The position of the record that ``@name`` names."""
    private: bool
    secret: bool
    """Private or internal, and so no part of any address."""
    annotations: tuple["Slot", ...]

    def canonical(self, text: str) -> str:
        return self.reader.canonical(text) if self.reader else text

    def column(self, cells: Cells) -> int | None:
        """The cell to which a finding points."""
        for index in self.formula.columns:
            if cells[index]:
                return index
        return None


@dataclass
class Part:
    """One of the records that a row can give."""

    name: str
    private: bool
    ids: list[Slot] = field(default_factory=list)
    switches: list[Slot] = field(default_factory=list)
    """They say whether the record is public."""
    values: list[Slot] = field(default_factory=list)
    """Classes first."""
    has_limits: bool = False

    def slots(self) -> list[Slot]:
        own = self.ids + self.values
        return own + [note for slot in own for note in slot.annotations]


class Binder:
    def __init__(
        self, plan: TablePlan, layout: Layout, context: Context, private: Collection[int]
    ) -> None:
        self._plan = plan
        self._layout = layout
        self._context = context
        self._private = private
        self._positions = {record.name: n for n, record in enumerate(plan.records)}
        self._is_omeka = any(k.column.role == "omeka id" for r in plan.records for k in r.keys)

    def parts(self) -> list[Part]:
        return [self._part(record) for record in self._plan.records]

    def _part(self, record: RecordPlan) -> Part:
        part = Part(quote(record.name.replace(" ", "-"), safe=""), record.private)
        lists = {"id": part.ids, "omeka id": part.ids, "class": part.values}
        lists |= {"property": part.values, "public": part.switches, "private": part.switches}
        for key in sorted(record.keys, key=lambda key: key.column.role):
            lists.get(key.column.role, []).extend(self._slots(key))
        part.has_limits = any(slot.formula.is_limit for slot in part.values)
        return part

    def _slots(self, key: KeyPlan) -> list[Slot]:
        reader = None
        if key.column.role == "property":
            reader = self._context.cell_reader(key.column, rows_have_omeka_ids=self._is_omeka)
        return [self._slot(key.column, value, reader) for value in key.values]

    def _slot(self, key: Column, value: ValuePlan, reader: CellReader | None) -> Slot:
        if value.link and reader and not reader.takes_links:
            raise value.entry.fault(f"“{key.name}” takes no link to a record.")
        if (value.after or value.before) and not (reader and reader.may_take_dates):
            raise value.entry.fault(f"“after” and “before” make a date, and “{key.name}” is none.")
        made = formula(value, self._layout, is_quantity=bool(reader and reader.is_quantity))
        if key.role == "public" and made.is_sure and not self._plan.replacements:
            for index in set(made.columns).intersection(self._private):
                if self._layout.is_bare_mark(index):
                    raise value.entry.fault("A yes in that column means private.", "private")
        from_private = not key.public and any(index in self._private for index in made.columns)
        private = key.private or from_private
        return Slot(
            key,
            made,
            reader,
            self._positions[value.link] if value.link else None,
            private,
            private or bool(key.term and self._context.options.ontology.is_internal(key.term)),
            tuple(slot for note in value.annotations for slot in self._slots(note)),
        )
