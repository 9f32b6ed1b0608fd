"""Turns the rows under one header into records."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, RDF, RECIPE, prefixed
from gmn_toolkit.rdf.terms import Term, literal
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.tables.aliases import Aliases
from gmn_toolkit.readers.tables.cells import CellReader, Value, fault_of
from gmn_toolkit.readers.tables.columns import Column, Role, report_column
from gmn_toolkit.readers.tables.links import Links
from gmn_toolkit.readers.tables.sheets import Row, column_letter, trimmed
from gmn_toolkit.readers.tables.vocabulary import Vocabulary

# Anything else is private, an empty cell too: that is how PHP writes "false".
_PUBLIC = frozenset(
    ("1", "1.0", "true", "yes", "y", "public", "on", "vero", "sì", "si", "vrai", "oui")
) | {"wahr", "ja", "verdadero", "sí"}
_TOTAL = re.compile(r"(grand |sub)?total[eis]?:?", re.IGNORECASE)
_OMEKA_CLASSES = ("o:item", "o:itemset", "o:media")


@dataclass(frozen=True)
class Context:
    """What all the tables of one file share."""

    file: str
    reading: Reading
    options: ReadOptions
    vocabulary: Vocabulary
    prefixes: Mapping[str, str]
    links: Links
    aliases: Aliases


class Table:
    def __init__(
        self, context: Context, sheet: str | None, header: Row, columns: list[Column]
    ) -> None:
        self._context = context
        self._reading = context.reading
        self._sheet = sheet
        self._header = header
        self._columns = columns
        self._letters = [column_letter(index) for index in range(len(columns))]
        self._classes = self._with_role("class")
        keeps_all = context.options.include_internal
        self._visibility = [] if keeps_all else self._with_role("public")
        self._private = {n for n, column in enumerate(columns) if column.private and not keeps_all}
        ids = self._with_role("id") + self._with_role("omeka id")
        self._ids = [index for index in ids if index not in self._private]
        self._readers = {
            index: CellReader(
                columns[index],
                *(context.links, context.reading, context.options),
                rows_have_omeka_ids=bool(self._with_role("omeka id")),
            )
            for index in self._with_role("property")
        }
        self._annotating = {
            index: annotated
            for index, reader in self._readers.items()
            if (annotated := context.options.ontology.graph.objects(reader.term, RECIPE.annotates))
        }
        self._aliases = self._ids + [
            index for index, reader in self._readers.items() if reader.term == DCTERMS.identifier
        ]
        self._unknown = self._with_role("unknown")
        self._filled_unknown: set[int] = set()
        self._sheet_class = context.vocabulary.class_of_sheet(trimmed(sheet)) if sheet else None
        self._class_named = cache(self._find_class)
        self._first_rows: dict[Term, int] = {}
        self._has_rows = False

    def read(self, row: Row) -> None:
        cells = row.cells
        cells += [""] * (len(self._columns) - len(cells))
        if any(cells[len(self._columns) :]):
            # Any cell may have slipped into its neighbour's column, a private one too.
            reason = "It has more cells than the header, so they may be in the wrong columns."
            self._reading.flag("row-not-read", self._place(row), reason=reason)
            return
        if not any(cells[n] for group in (self._ids, self._readers, self._unknown) for n in group):
            return  # Only a class or bookkeeping: a row that was prepared and never used.
        self._has_rows = True
        if any(cells[index].casefold() not in _PUBLIC for index in self._visibility):
            self._withhold(row)
            return
        if doubt := self._why_no_record(cells):
            # More often a footnote than a slip, so it does not stop a build.
            details, place = {"reason": literal(doubt)}, self._place(row)
            self._reading.hits.append(
                Hit("row-not-read", details=details, source=place, severity="warning")
            )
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
        for index, column in enumerate(self._columns if self._has_rows else ()):
            if index not in self._private and (column.name or index in self._filled_unknown):
                place = self._place(self._header, index)
                report_column(column, place, self._context.vocabulary, self._reading)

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
        ids = [links.resolve(cells[index]) for index in self._ids if cells[index]]
        record = next(filter(None, ids), None) or self._reading.new_blank_node()
        self._note_aliases(cells, record)
        targets = [
            t for index, reader in self._readers.items() for t in reader.targets(cells[index])
        ]
        self._reading.withhold_record(record, targets)

    def _record(self, row: Row) -> Term:
        index = next((index for index in self._ids if row.cells[index]), None)
        if index is None:
            return self._reading.new_blank_node()
        text, place = row.cells[index], self._place(row, index)
        fault = fault_of(text)
        record = None if fault else self._context.links.resolve(text)
        if record is None:
            record = self._reading.new_blank_node()
            if fault:
                self._reading.flag("cell-not-read", place, record, reason=fault)
            else:
                self._reading.flag("id-invalid", place, record, id=text)
            return record
        if record.count("%") > text.count("%") + self._context.options.base.count("%"):
            self._reading.flag("id-repaired", place, record, id=text)
        if not self._classes or any(row.cells[index] for index in self._classes):
            first = self._first_rows.setdefault(record, row.number)
            if first != row.number:
                self._reading.flag("id-repeated", place, record, row=str(first))
        return record

    def _note_aliases(self, cells: list[str], record: Term) -> None:
        if len(self._aliases) > 1 or not self._ids:
            for index in self._aliases:
                for part in filter(None, map(trimmed, cells[index].split("|"))):
                    if alias := self._context.links.resolve(part):
                        self._context.aliases.note(alias, record)

    def _add_classes(self, row: Row, record: Term) -> None:
        filled = [index for index in self._classes if row.cells[index]]
        if not filled and self._sheet_class:
            place = self._place(row, next(iter(self._classes + self._ids), None))
            self._reading.add(record, RDF.type, self._sheet_class, place)
        for index in filled:
            place = self._place(row, index)
            for name in map(trimmed, row.cells[index].split("|")):
                term, texts = self._class_named(name)
                if term and index in self._private:
                    self._reading.withhold_value(record, RDF.type)
                elif term:
                    self._reading.add(record, RDF.type, term, place)
                elif texts and index not in self._private:
                    self._reading.flag(
                        "unknown-term", place, record, RDF.type, literal(name), **texts
                    )

    def _find_class(self, name: str) -> tuple[Term | None, dict[str, str]]:
        """The class, or else the texts of the finding."""
        classes = self._context.vocabulary.classes
        if not name or name.lower() in _OMEKA_CLASSES:
            return None, {}
        if term := classes.find(name, self._context.prefixes):
            return term, {}
        meant = classes.suggest(name)
        return None, {"term": f"“{name}”"} | ({"suggestion": prefixed(meant)} if meant else {})

    def _add_values(self, row: Row, record: Term) -> None:
        values: dict[int, list[Value | None]] = {}
        for index, reader in self._readers.items():
            if not (cell := row.cells[index]):
                continue
            place = self._place(row, index)
            if self._is_private(index, row):
                for part in filter(None, reader.parts(cell)):
                    self._reading.withhold_value(record, reader.term, reader.targets(part))
            elif fault := fault_of(cell):
                self._reading.flag("cell-not-read", place, record, reader.term, reason=fault)
            else:
                parts = reader.parts(cell)
                values[index] = [reader.value(p, record, place) if p else None for p in parts]
                if index not in self._annotating:
                    for value in filter(None, values[index]):
                        self._add(record, reader.term, value, place)
        for index in self._annotating:
            if index in values:
                self._annotate(row, record, index, values)

    def _is_private(self, index: int, row: Row) -> bool:
        """What is said about a private value is private too."""
        return index in self._private or (
            index in self._annotating
            and any(n in self._private and row.cells[n] for n in self._annotated_by(index))
        )

    def _annotated_by(self, index: int) -> list[int]:
        return [n for n, reader in self._readers.items() if reader.term in self._annotating[index]]

    def _annotate(
        self, row: Row, record: Term, index: int, values: dict[int, list[Value | None]]
    ) -> None:
        """A marriage number belongs to the spouse in the same position of the same row."""
        term, place = self._readers[index].term, self._place(row, index)
        about = [(n, value) for n in self._annotated_by(index) for value in values.get(n, ())]
        if len(about) != len(values[index]):
            label = self._context.options.ontology.plain_label(self._annotating[index][0])
            reason = (
                f"It needs one value for each value of “{label}” in its row, in the same order."
            )
            self._reading.flag("cell-not-read", place, record, term, reason=reason)
            return
        for (column, annotated), value in zip(about, values[index], strict=True):
            if annotated and value:
                statement = record, self._readers[column].term, annotated.term
                self._add(self._reading.annotate(statement, place), term, value, place)

    def _add(self, subject: Term, predicate: Term, value: Value, place: Source) -> None:
        if value.link:
            self._reading.add_text_or_link(subject, predicate, value.term, value.link, place)
        else:
            self._reading.add(subject, predicate, value.term, place)
        if value.label:
            note = self._reading.annotate((subject, predicate, value.term), place)
            self._reading.add(note, CRM.P3_has_note, value.label, place)

    def _place(self, row: Row, index: int | None = None) -> Source:
        letter = None if index is None else self._letters[index]
        return Source(self._context.file, row.line, self._sheet, row.number, letter)

    def _with_role(self, role: Role) -> list[int]:
        return [index for index, column in enumerate(self._columns) if column.role == role]
