"""What all the tables of one file share, and how their cells become statements."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from gmn_toolkit.model.findings import Hit, Severity, Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.namespaces import CRM, RDF, prefixed
from gmn_toolkit.rdf.terms import Term, literal
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.tables.aliases import Aliases
from gmn_toolkit.readers.tables.cells import CellReader, Value, why_unreadable
from gmn_toolkit.readers.tables.columns import Column
from gmn_toolkit.readers.tables.links import Links
from gmn_toolkit.readers.tables.sheets import Row, column_letter, trimmed
from gmn_toolkit.readers.tables.vocabulary import Vocabulary

_OMEKA_CLASSES = ("o:item", "o:itemset", "o:media")


@dataclass(frozen=True)
class FileContext:
    """What the tables of one file share, and the means to add their values to the reading."""

    file: str
    reading: Reading
    options: ReadOptions
    vocabulary: Vocabulary
    prefixes: Mapping[str, str]
    links: Links
    aliases: Aliases
    _classes: dict[str, tuple[Term | None, dict[str, str]]] = field(default_factory=dict)

    def place(self, sheet: str | None, row: Row, index: int | None = None) -> Source:
        """Return the location of a row, or of its cell at ``index``."""
        letter = None if index is None else column_letter(index)
        return Source(self.file, row.line, sheet, row.number, letter)

    def cell_reader(self, column: Column, *, rows_have_omeka_ids: bool) -> CellReader:
        """Return a reader for the cells of a property's column."""
        return CellReader(
            column, self.links, self.reading, self.options, rows_have_omeka_ids=rows_have_omeka_ids
        )

    def skip_row(self, place: Source, reason: str, severity: Severity | None = None) -> None:
        """Report that a row was not read, and why."""
        details = {"reason": literal(reason)}
        self.reading.hits.append(
            Hit("row-not-read", details=details, source=place, severity=severity)
        )

    def rows_fitting_header(
        self, rows: Iterable[Row], header: Row, sheet: str | None
    ) -> Iterator[Row]:
        """Yield the rows, padded to the header's width, less repeats of the header.

        A row that is too long is reported and left out: a private cell may be in a public column.
        """
        width = len(header.cells)
        for row in rows:
            row.cells.extend([""] * (width - len(row.cells)))
            if len(row.cells) > width and any(row.cells[width:]):
                reason = "It has more cells than the header, so they may be in the wrong columns."
                self.skip_row(self.place(sheet, row), reason)
            elif row.cells[:width] != header.cells:
                yield row

    def record(self, text: str, place: Source) -> Term:
        """Return the record with this id. Report an invalid id, and use a blank node for it."""
        fault = why_unreadable(text)
        if not fault and (record := self.links.resolve(text)):
            return record
        record = self.reading.new_blank_node()
        if fault:
            self.reading.flag("cell-not-read", place, record, reason=fault)
        else:
            self.reading.flag("id-invalid", place, record, id=text)
        return record

    def private_record(self, text: str, *, keeps_values: bool) -> Term:
        """Return the term for a private id, without reporting anything that would show the id.

        With ``keeps_values`` only the id is private: a blank node takes the record's values, and
        the id is withheld wherever else it stands.
        """
        record = self.links.resolve(text)
        if record is None:
            return self.reading.new_blank_node()
        if not keeps_values:
            return record
        self.reading.withhold_record(record)
        return self.aliases.stand_in(record, self.reading)

    def note_aliases(self, cell: str, record: Term) -> None:
        """Remember each value of the cell as another name by which links can reach the record."""
        for part in filter(None, map(trimmed, cell.split("|"))):
            if alias := self.links.resolve(part):
                self.aliases.note(alias, record)

    def note_omeka_id(self, number: str, record: Term) -> None:
        """Remember the record's Omeka id, if the text is a number."""
        if number.isdigit():
            self.links.omeka_numbers[record] = number

    def add_classes(self, record: Term, cell: str, place: Source, *, private: bool) -> None:
        """Give the record the classes that the cell names, and report unknown ones.

        Private classes are withheld, and never reported.
        """
        for name in map(trimmed, cell.split("|")):
            if name not in self._classes:
                self._classes[name] = self._find_class(name)
            term, texts = self._classes[name]
            if term and private:
                self.reading.withhold_value(record, RDF.type)
            elif term:
                self.reading.add(record, RDF.type, term, place)
            elif texts and not private:
                self.reading.flag("unknown-term", place, record, RDF.type, literal(name), **texts)

    def add(self, subject: Term, predicate: Term, value: Value, place: Source) -> None:
        """Add a statement to the reading, with the link's label, if any, as a note on it."""
        if value.link:
            self.reading.add_text_or_link(subject, predicate, value.term, value.link, place)
        else:
            self.reading.add(subject, predicate, value.term, place)
        if value.label:
            note = self.reading.annotate((subject, predicate, value.term), place)
            self.reading.add(note, CRM.P3_has_note, value.label, place)

    def _find_class(self, name: str) -> tuple[Term | None, dict[str, str]]:
        """Return the named class, or else None and the texts for an ``unknown-term`` finding."""
        classes = self.vocabulary.classes
        if not name or name.lower() in _OMEKA_CLASSES:
            return None, {}
        if term := classes.find(name, self.prefixes):
            return term, {}
        meant = classes.suggest(name)
        return None, {"term": f"“{name}”"} | ({"suggestion": prefixed(meant)} if meant else {})
