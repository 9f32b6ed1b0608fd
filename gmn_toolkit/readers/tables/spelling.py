"""Finds the headings and cells with which a plain table says a statement, by trying the reader."""

import re
from collections.abc import Iterator
from functools import cache

from gmn_toolkit.history.spelled_dates import date_readings
from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.namespaces import PLACEHOLDER_BASE, XSD
from gmn_toolkit.rdf.terms import (
    Term,
    datatype_of,
    is_iri,
    is_literal,
    is_text,
    language_of,
    literal,
    local_name,
    text_of,
)
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.tables.cells import CellReader
from gmn_toolkit.readers.tables.columns import Headings, is_id_or_class_heading
from gmn_toolkit.readers.tables.footers import is_label
from gmn_toolkit.readers.tables.links import Links
from gmn_toolkit.readers.tables.privacy_words import cell_mark, may_be_a_value, split_mark
from gmn_toolkit.readers.tables.reader import known_prefixes
from gmn_toolkit.readers.tables.sheets import trimmed
from gmn_toolkit.readers.tables.vocabulary import Vocabulary

# Spreadsheet programs drop or rewrite these characters, and take _x000D_ for an escape.
_FRAGILE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]|_x[0-9A-Fa-f]+_")


class PlainSpelling:
    """The way to write records in a plain table, so that they are read back with no options."""

    def __init__(self, ontology: Ontology) -> None:
        self._options = ReadOptions(ontology)
        self._prefixes = known_prefixes(self._options)
        self._vocabulary = Vocabulary(ontology)
        self._headings = Headings(self._vocabulary, self._prefixes)
        self._links = Links(PLACEHOLDER_BASE, self._prefixes)
        self._column = cache(self._find_column)

    def id_cell(self, record: Term) -> str | None:
        """Return the text for a record in the column ``id``, or None if it can have none."""
        for text in _addresses(record) if is_iri(record) else ():
            is_misread = cell_mark(text) or is_label(text) or is_id_or_class_heading(text)
            if not is_misread and _survives(text) and self._links.resolve(text) == record:
                return text
        return None

    def class_cell(self, term: Term) -> str | None:
        """Return the text for a class in the column ``class``, or None if it cannot be named."""
        classes = self._vocabulary.classes
        for text in (self._options.ontology.plain_label(term), text_of(term)):
            is_misread = "|" in text or cell_mark(text) or is_id_or_class_heading(text)
            if not is_misread and classes.find(text, self._prefixes) == term:
                return text
        return None

    def is_sheet_name(self, name: str) -> bool:
        """Return whether a sheet with this name is read, and published."""
        return not (name.startswith("#") or split_mark(name).private)

    def cell(self, term: Term, value: Term, *, has_row: bool) -> tuple[str, str] | None:
        """Return a heading and a text that are read as this property and value, or else None.

        ``has_row`` says that the value is a record in the same file, so that a short id finds it.
        """
        if is_literal(value):
            texts = [text_of(value)]
        else:
            texts = _addresses(value)[0 if has_row else -1 :] if is_iri(value) else []
        for suffix in self._suffixes(term, value):
            if column := self._column(term, suffix):
                heading, reader = column
                for text in filter(_survives, texts):
                    if _reads_as(reader, text, value):
                        return heading, text
        return None

    def _suffixes(self, term: Term, value: Term) -> Iterator[str]:
        """Yield the endings of a heading that may suit the value, the plainest first."""
        if not is_literal(value):
            yield from ("", " ^^uri")
            return
        language = f" @{language_of(value)}" if language_of(value) else ""
        shortcut = self._options.ontology.shortcuts.get(term)
        if not (shortcut and shortcut.accepts_text):  # Or the text might be taken for an id.
            yield language
        datatype = datatype_of(value)
        if datatype and datatype in XSD and not is_text(value):
            yield f" ^^xsd:{local_name(datatype)}"
        else:
            yield f"{language} ^^literal"

    def _find_column(self, term: Term, suffix: str) -> tuple[str, CellReader] | None:
        """Return a public heading for the property, with the reader of its cells, or None."""
        for name in (self._vocabulary.properties.spelling(term), text_of(term)):
            column = self._headings.column(name + suffix)
            if column.role == "property" and column.term == term and not column.private:
                return name + suffix, CellReader(
                    column, self._links, Reading(), self._options, rows_have_omeka_ids=False
                )
        return None


def _addresses(term: Term) -> list[str]:
    """Return an IRI without the placeholder base, if it has that, and in full."""
    return [text_of(term).removeprefix(PLACEHOLDER_BASE), text_of(term)]


def _survives(text: str) -> bool:
    """Return whether a cell keeps this text, and its row is not withheld for it."""
    is_marked = cell_mark(text) and not may_be_a_value(text)
    return bool(text) and text == trimmed(text) and not (is_marked or _FRAGILE.search(text))


def _reads_as(reader: CellReader, text: str, value: Term) -> bool:
    """Return whether the reader makes just this value of the text."""
    found = reader.values(text, "<>", Source(""))
    if len(found) != 1 or not found[0] or found[0].label:
        return False
    shortcut = reader.shortcut
    if shortcut and shortcut.kind not in ("link", "text") and is_literal(value):
        if shortcut.kind == "date" and len(date_readings(text, None)) > 1:
            return False
        # Normalisation gives a shortcut's dates and numbers their usual datatypes.
        if not (shortcut.kind == "decimal" and datatype_of(value) == XSD.integer):
            value = literal(text, None, language_of(value))
    return value in (found[0].term, found[0].link)
