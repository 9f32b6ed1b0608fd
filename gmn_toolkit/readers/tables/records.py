"""Turns the rows under one header into records."""

import re
from collections.abc import Sequence

from gmn_toolkit.model.findings import Source
from gmn_toolkit.rdf.namespaces import DCTERMS, RDF
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.tables.annotating import annotated_columns
from gmn_toolkit.readers.tables.cells import Value
from gmn_toolkit.readers.tables.columns import Column, Role, report_column
from gmn_toolkit.readers.tables.context import Context
from gmn_toolkit.readers.tables.privacy import Privacy
from gmn_toolkit.readers.tables.sheets import Row, column_letter, trimmed

_TOTAL = re.compile(r"(grand |sub)?total[eis]?:?", re.IGNORECASE)


class Table:
    def __init__(
        self, context: Context, sheet: str | None, top: Sequence[Row], columns: list[Column]
    ) -> None:
        """``top`` holds the titles, and last the row of headings."""
        self._context = context
        self._reading = context.reading
        self._sheet = sheet
        self._header = top[-1]
        self._columns = columns
        self._letters = [column_letter(index) for index in range(len(columns))]
        self._classes = self._with_role("class")
        self._withholds = not context.options.include_internal
        self._privacy = Privacy(context, sheet, top, columns)
        self._private = self._privacy.columns if self._withholds else set()
        self._omeka_ids = self._with_role("omeka id")
        ids = self._with_role("id") + self._omeka_ids
        self._ids = [index for index in ids if index not in self._private]
        self._private_ids = [index for index in ids if index in self._private]
        self._readers = {
            index: context.cell_reader(columns[index], rows_have_omeka_ids=bool(self._omeka_ids))
            for index in self._with_role("property")
        }
        terms = {index: reader.term for index, reader in self._readers.items()}
        self._annotating = annotated_columns(terms, context.options.ontology)
        self._unplaced: set[int] = set()
        self._aliases = self._ids + [
            index for index, reader in self._readers.items() if reader.term == DCTERMS.identifier
        ]
        self._unknown = self._with_role("unknown")
        self._filled_unknown: set[int] = set()
        self._sheet_class = context.vocabulary.class_of_sheet(trimmed(sheet)) if sheet else None
        self._first_rows: dict[Term, int] = {}
        self._has_rows = False

    def read(self, row: Row) -> None:
        cells = row.cells
        if not self._context.fits(row, len(self._columns), self._sheet):
            return
        if not any(cells[n] for group in (self._ids, self._readers, self._unknown) for n in group):
            return  # Only a class or bookkeeping: a row that was prepared and never used.
        self._has_rows = True
        if self._withholds and self._privacy.hides(row):
            self._withhold(row)
            return
        if doubt := self._why_no_record(cells):
            # More often a footnote than a slip, so it does not stop a build.
            self._context.skip_row(self._place(row), doubt, "warning")
            return
        record = self._record(row)
        self._note_aliases(cells, record)
        self._add_classes(row, record)
        self._add_values(row, record)
        for index in self._unknown:
            if cells[index] and index in self._private:
                self._reading.withhold_value(record, RDF.value)
            elif cells[index]:
                self._filled_unknown.add(index)

    def report_columns(self) -> None:
        """Never with a column's values: it may hold notes under a misspelt heading."""
        for index in sorted(self._unplaced):
            place = self._place(self._header, index)
            self._reading.flag("annotation-column-unclear", place, column=self._columns[index].name)
        if self._has_rows:
            self._privacy.report(
                [n for n, c in enumerate(self._columns) if not c.mend_to and c.role != "ignored"]
            )
        for index, column in enumerate(self._columns if self._has_rows else ()):
            is_shown = index not in self._private or column.mend_to
            if is_shown and (column.name or index in self._filled_unknown):
                heading, place = self._header.cells[index], self._place(self._header, index)
                report_column(column, heading, place, self._context.vocabulary, self._reading)

    def _why_no_record(self, cells: list[str]) -> str | None:
        if any(cells[index] for index in self._classes):
            return None
        filled = [index for index, cell in enumerate(cells) if cell]
        if _TOTAL.fullmatch(cells[filled[0]]):
            return "It seems to hold totals."
        if len(filled) == 1 and filled[0] in self._ids and not self._sheet_class:
            return "It has an id and nothing else."
        return None

    def _withhold(self, row: Row) -> None:
        cells, links = row.cells, self._context.links
        ids = [links.resolve(cells[n]) for n in self._ids + self._private_ids if cells[n]]
        record = next(filter(None, ids), None) or self._reading.new_blank_node()
        self._note_aliases(cells, record)
        targets = [
            t for index, reader in self._readers.items() for t in reader.targets(cells[index])
        ]
        self._reading.withhold_record(record, targets)

    def _record(self, row: Row) -> Term:
        stand_ins = [
            self._context.private_record(row.cells[index], keeps_values=True)
            for index in self._private_ids
            if row.cells[index]
        ]
        index = next((index for index in self._ids if row.cells[index]), None)
        if index is None:
            return stand_ins[0] if stand_ins else self._reading.new_blank_node()
        text, place = row.cells[index], self._place(row, index)
        record = self._context.record(text, place)
        if record.count("%") > text.count("%") + self._context.options.base.count("%"):
            self._reading.flag("id-repaired", place, record, id=text)
        if not self._classes or any(row.cells[index] for index in self._classes):
            first = self._first_rows.setdefault(record, row.number)
            if first != row.number:
                self._reading.flag("id-repeated", place, record, row=str(first))
        return record

    def _note_aliases(self, cells: list[str], record: Term) -> None:
        for index in self._omeka_ids:
            self._context.note_omeka_id(cells[index], record)
        if len(self._aliases) > 1 or not self._ids:
            for index in self._aliases:
                self._context.note_aliases(cells[index], record)

    def _add_classes(self, row: Row, record: Term) -> None:
        filled = [index for index in self._classes if row.cells[index]]
        if not filled and self._sheet_class:
            place = self._place(row, next(iter(self._classes + self._ids), None))
            self._reading.add(record, RDF.type, self._sheet_class, place)
        for index in filled:
            place, private = self._place(row, index), index in self._private
            self._context.add_classes(record, row.cells[index], place, private=private)

    def _add_values(self, row: Row, record: Term) -> None:
        values: dict[int, list[Value | None]] = {}
        for index, reader in self._readers.items():
            if not (cell := row.cells[index]):
                continue
            place = self._place(row, index)
            if index not in self._private and self._annotating.get(index, []) is None:
                self._unplaced.add(index)
            elif self._is_private(index, row):
                for part in filter(None, reader.parts(cell)):
                    self._reading.withhold_value(record, reader.term, reader.targets(part))
            elif read := reader.values(cell, record, place):
                values[index] = read
                if index not in self._annotating:
                    for value in filter(None, values[index]):
                        self._context.add(record, reader.term, value, place)
        nodes: dict[tuple[int, int], Term] = {}
        for index in self._annotating:
            if index in values:
                self._annotate(row, record, index, values, nodes)

    def _is_private(self, index: int, row: Row) -> bool:
        """What is said about a private value is private too."""
        return index in self._private or (
            index in self._annotating
            and any(n in self._private and row.cells[n] for n in self._annotating[index] or ())
        )

    def _annotate(
        self,
        row: Row,
        record: Term,
        index: int,
        values: dict[int, list[Value | None]],
        nodes: dict[tuple[int, int], Term],
    ) -> None:
        """A marriage number belongs to the spouse in the same position of the same row."""
        term, place, hosts = (
            self._readers[index].term,
            self._place(row, index),
            self._annotating[index] or [],
        )
        about = [(n, k) for n in hosts for k in range(len(values.get(n, ())))]
        if len(about) != len(values[index]):
            ontology = self._context.options.ontology
            each = (
                f"value of “{ontology.plain_label(self._readers[hosts[0]].term)}”"
                if hosts
                else ontology.annotated_in_words(term).removeprefix("a ")
            )
            reason = f"It needs one value for each {each} in its row, in the same order."
            self._reading.flag("cell-not-read", place, record, term, reason=reason)
            return
        for (column, position), value in zip(about, values[index], strict=True):
            if value and (annotated := values[column][position]):
                if (column, position) not in nodes:
                    statement = record, self._readers[column].term, annotated.term
                    nodes[column, position] = self._reading.annotate(statement, place)
                self._context.add(nodes[column, position], term, value, place)

    def _place(self, row: Row, index: int | None = None) -> Source:
        letter = None if index is None else self._letters[index]
        return Source(self._context.file, row.line, self._sheet, row.number, letter)

    def _with_role(self, role: Role) -> list[int]:
        return [index for index, column in enumerate(self._columns) if column.role == role]
