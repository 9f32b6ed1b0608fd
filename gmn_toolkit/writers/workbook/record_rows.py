"""Turns each record into the entries of its row, and counts what a plain table cannot hold."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from gmn_toolkit.model.publication import Publication, Spelling
from gmn_toolkit.model.record_view import RecordViews
from gmn_toolkit.rdf.namespaces import GMN, RDF, RECIPE
from gmn_toolkit.rdf.terms import Term, Triple, is_blank, is_literal, literal, text_of
from gmn_toolkit.system.xlsx import fits_a_cell

SEPARATOR = " | "
_ANNOTATION_FRAME = (RDF.subject, RDF.predicate, RDF.object)


class Column(NamedTuple):
    """A property, under a heading that may add a language or a datatype."""

    term: Term
    heading: str


class Entry(NamedTuple):
    """One value in a cell, with its text and what one annotation says of it."""

    value: Term
    text: str
    remarks: dict[Column, "Entry"]


@dataclass
class Row:
    """What the table says of one record."""

    id: str
    name: str
    classes: list[str] = field(default_factory=list)
    cells: dict[Column, list[Entry]] = field(default_factory=lambda: defaultdict(list))
    left_out: list[str] = field(default_factory=list)
    """In words, the statements that would not be read back as they are."""


class RecordRows:
    """The maker of rows. ``left_out`` counts, by property, the statements that found no cell."""

    def __init__(self, publication: Publication, spelling: Spelling) -> None:
        self._dataset, self._graph = publication.dataset, publication.dataset.graph
        self._ontology = ontology = publication.ontology
        self.views = RecordViews.for_publishing(self._dataset, ontology)
        self.left_out: Counter[str] = Counter()
        self._ids = {record: spelling.id_cell(record) for record in self.views.records}
        self._class_cell = cache(spelling.class_cell)
        self._cell = cache(lambda term, v: spelling.cell(term, v, has_row=bool(self._ids.get(v))))
        self.hosts: dict[Term, set[Term]] = defaultdict(set)
        """For each shortcut that is written in annotations, the properties that it may annotate."""
        for term, host in ontology.graph.pairs(RECIPE.annotates):
            self.hosts[term].add(host)
        self._summed = set(ontology.graph.subjects_of(RECIPE.countsIn))
        self._annotations: dict[Triple, list[list[Triple]]] = defaultdict(list)
        for node in self._graph.subjects_with(RDF.type, GMN.Annotation):
            subject, term, value = (self._graph.value(node, p) or "" for p in _ANNOTATION_FRAME)
            self._annotations[subject, term, value].append(
                [
                    (node, path, remark)
                    for path, remark in self._graph.about(node)
                    if path not in _ANNOTATION_FRAME and remark != GMN.Annotation
                ]
            )

    def name(self, value: Term) -> str:
        """Return what a value is called: its text, its name, or words that describe its record."""
        views = self.views
        if is_literal(value):
            return text_of(value)
        if value in views.records:
            return views.labels.own_name(value) or views.description(value)
        return views.name(value)

    def row(self, record: Term) -> Row:
        """Return a record's row. Call it once for each record, since it counts what is left out."""
        row = Row(self._ids[record] or "", self.name(record))
        statements = [(record, term, value) for term, value in self._graph.about(record)]
        # A row with no id is read as a record only if it has a class and something else.
        is_typed = any(map(self._class_cell, self._graph.objects(record, RDF.type)))
        has_values = any(term != RDF.type for _, term, _ in statements)
        is_readable = bool(row.id) or (is_blank(record) and is_typed and has_values)
        for statement in statements:
            annotations = self._annotations.pop(statement, [])
            if not (is_readable and self._add(row, statement, annotations)):
                self._leave_out(row, statement, *(s for said in annotations for s in said))
        return row

    def count_stray_annotations(self) -> None:
        """Count the annotations that are about no row's statement. Call it after the last row."""
        remarks = (s for each in self._annotations.values() for said in each for s in said)
        self._leave_out(Row("", ""), *remarks)

    def _add(self, row: Row, statement: Triple, annotations: list[list[Triple]]) -> bool:
        """Add a statement and its annotations to the row, and return whether it found a cell."""
        record, term, value = statement
        if term == RDF.type:
            name = None if is_literal(value) else self._class_cell(value)
            row.classes += [name] if name else []
            return bool(name)
        if term in self.hosts or self._would_mislead(statement):
            return False
        spellings = self._spellings(row, statement)
        for column, text in spellings:
            texts = [entry.text for entry in row.cells.get(column, ())]
            if not fits_a_cell(SEPARATOR.join(texts + [text] * (len(annotations) or 1))):
                return False
        # A value is repeated for each of its annotations, as for two weddings of one couple.
        remarks = [self._remarks(row, term, said) for said in annotations] if spellings else []
        for column, text in spellings:
            row.cells[column] += [Entry(value, text, each) for each in remarks if each]
            if not any(remarks):
                row.cells[column].append(Entry(value, text, {}))
            remarks = []
        shortcut = self._ontology.shortcuts.get(term)
        side = shortcut and shortcut.recipe.on_behalf_of
        if spellings and side and len(self._graph.objects(record, side)) > 1:
            for party in sorted(self._dataset.paired_with.get(statement, ())):
                self._note(row, "acts for", f"{self.name(value)} for {self.name(party)}")
        return bool(spellings)

    def _spellings(self, row: Row, statement: Triple) -> list[tuple[Column, str]]:
        """Return the columns and texts that say a statement, in the editor's words if possible."""
        _, term, value = statement
        shortcut = self._ontology.shortcuts.get(term)
        choices = shortcut.choices.items() if shortcut else ()
        value = next((literal(word) for word, choice in choices if choice == value), value)
        cells = []
        for words in sorted(self._dataset.entered.get(statement, ())):
            if cell := self._cell(term, words):
                cells.append(cell)
            else:
                self._note(row, "words as entered", text_of(words))
        if (
            not cells
            and not self._has_own_currency(statement)
            and (cell := self._cell(term, value))
        ):
            cells.append(cell)
        return [(Column(term, heading), text) for heading, text in cells]

    def _remarks(self, row: Row, host: Term, said: list[Triple]) -> dict[Column, Entry]:
        """Return what an annotation says in columns of its own, and leave the rest out."""
        remarks: dict[Column, Entry] = {}
        for statement in said:
            _, term, value = statement
            spellings = self._spellings(row, statement) if host in self.hosts.get(term, ()) else []
            if spellings and spellings[0][0] not in remarks:
                column, text = spellings[0]
                remarks[column] = Entry(value, text, {})
            else:
                self._leave_out(row, statement)
        return remarks

    def _has_own_currency(self, statement: Triple) -> bool:
        """Return whether an amount, as a bare number, would not be read back in its currency."""
        record, term, _ = statement
        shortcut, paired = self._ontology.shortcuts.get(term), self._dataset.paired_with
        if not (shortcut and shortcut.recipe.currency_in and statement in paired):
            return False
        stated = set(self._graph.objects(record, shortcut.recipe.currency_in))
        return len(stated) > 1 or paired[statement] != stated

    def _would_mislead(self, statement: Triple) -> bool:
        """Return whether a statement would give a false fact once the gaps beside it are forgotten.

        An agent would act for the only public party, or lire without private soldi be the total.
        """
        record, term, _ = statement
        dataset, shortcut = self._dataset, self._ontology.shortcuts.get(term)
        if term in self._summed:
            return any(dataset.may_hide(record, part) for part in self._summed)
        side = shortcut and shortcut.recipe.on_behalf_of
        if not side:
            return False
        parties = self._graph.objects(record, side)
        if any(not self._cell(side, party) for party in parties):
            return True
        is_paired = bool(dataset.paired_with.get(statement))
        return len(parties) == 1 and dataset.may_hide(record, side) and not is_paired

    def _leave_out(self, row: Row, *statements: Triple) -> None:
        """Count statements that found no cell, and note them in the row."""
        for _, term, value in statements:
            self._note(row, self.views.labels.of_property(term), self.name(value))

    def _note(self, row: Row, label: str, text: str) -> None:
        """Count one thing that is left out under its label, and note it in the row."""
        self.left_out[label] += 1
        row.left_out.append(f"{label}: {text}")
