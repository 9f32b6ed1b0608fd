"""Lays the records' rows out on a sheet for each class, with columns to read and to count by."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial
from itertools import count, groupby
from typing import BinaryIO, NamedTuple

from gmn_toolkit.model.dates import span_of
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.publication import Publication, Spelling
from gmn_toolkit.rdf.datatypes import NUMBERS
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term, datatype_of, is_literal, literal, text_of
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.xlsx import MOST_COLUMNS, MOST_ROWS, Cell, Workbook, as_number
from gmn_toolkit.writers.workbook.record_rows import SEPARATOR, Column, Entry, RecordRows, Row

_NOT_IN_A_SHEET_NAME = re.compile(r"[\[\]:*?/\\'\x00-\x1f]")
_LONGEST_SHEET_NAME = 31
_NO_CLASS = "No class"

_Entries = Callable[[Row], list[Entry | None]]


class _SheetColumn(NamedTuple):
    """A heading, and the function that gives each row's cell under it."""

    heading: str
    cell: Callable[[Row], Cell]


def write_workbook(publication: Publication, stream: BinaryIO) -> dict[str, int]:
    """Write the dataset as an Excel file, and return the counts of what it could not hold.

    The counts are also added to the run's hits, as one hint.
    """
    assert publication.table_spelling
    spelling = publication.table_spelling(publication.ontology)
    records, graph = RecordRows(publication, spelling), publication.dataset.graph
    by_class: dict[str, list[Row]] = defaultdict(list)
    for record in sorted(records.views.records):
        row = records.row(record)
        # The reader gives a sheet's class to each row that has none.
        narrowest = records.views.classes(record) if row.classes else ()
        first = next((term for term in narrowest if (record, RDF.type, term) in graph), None)
        by_class[publication.ontology.plain_label(first) if first else _NO_CLASS].append(row)
    records.count_stray_annotations()
    book, taken = Workbook(), {"history"}  # Excel keeps that name for itself.
    for label, rows in sorted(by_class.items()) or [(_NO_CLASS, [])]:
        columns = list(_columns(rows, records, publication))
        if len(rows) > MOST_ROWS or len(columns) > MOST_COLUMNS:
            raise GmnError(f"“{label}” needs more rows or columns than a sheet has. Use .ttl.")
        cells = ([column.cell(row) for column in columns] for row in rows)
        book.add_sheet(_sheet_name(label, taken, spelling), [c.heading for c in columns], cells)
    stream.write(book.finish(publication.mark))
    if total := records.left_out.total():
        details = {"count": literal(f"{total:,}")}
        publication.expansion.hits.append(Hit("workbook-left-out", details=details))
    return dict(sorted(records.left_out.items()))


def _sheet_name(label: str, taken: set[str], spelling: Spelling) -> str:
    """Return a legal sheet name for a class's label, and add it to those that are ``taken``."""
    name = _NOT_IN_A_SHEET_NAME.sub(" ", label)[:_LONGEST_SHEET_NAME].strip()
    numbers = count(1)
    while not name or name.casefold() in taken or not spelling.is_sheet_name(name):
        name = f"Records {next(numbers)}"
    taken.add(name.casefold())
    return name


def _columns(
    rows: list[Row], records: RecordRows, publication: Publication
) -> Iterator[_SheetColumn]:
    """Yield a sheet's columns. The reader ignores those whose headings start with ``#``."""
    yield _SheetColumn("id", lambda row: row.id)
    yield _SheetColumn("# name", lambda row: row.name)
    yield _SheetColumn("class", lambda row: SEPARATOR.join(row.classes))
    if publication.mark.internal:
        # Saving the file loses its stamp, and its private records are no longer marked.
        yield _SheetColumn("is public", lambda _: "no")
    remarks, label = _with_remarks(rows, records), records.views.labels.of_property
    for term, columns in groupby(remarks, lambda column: column.term):
        # One property has several columns if its values differ in language or datatype.
        same: dict[Term, list[_Entries]] = defaultdict(list)
        for column in columns:
            # An annotation's column must stand right after the column that it is about.
            for remark in (None, *remarks[column]):
                entries = partial(_entries, column, remark)
                same[(remark or column).term].append(entries)
                yield _SheetColumn((remark or column).heading, partial(_cell, entries))
        for each, sources in same.items():
            words = label(term) if each == term else f"{label(term)}, {label(each)}"
            shortcut = publication.ontology.shortcuts.get(each)
            is_date = shortcut is not None and shortcut.kind == "date"
            yield from _helpers(words, is_date, sources, rows, records)
    if any(row.left_out for row in rows):
        yield _SheetColumn("# left out", lambda row: "\n".join(row.left_out))


def _with_remarks(rows: list[Row], records: RecordRows) -> dict[Column, list[Column]]:
    """Return the rows' columns in the order of their properties, each with its annotations'."""
    remarks: dict[Column, set[Column]] = defaultdict(set)
    for row in rows:
        for column, entries in row.cells.items():
            remarks[column].update(*(entry.remarks for entry in entries))
    columns = sorted(remarks, key=lambda c: ([*map(int, re.findall("[0-9]+", c.term))], c))
    for remark in sorted(set[Column]().union(*remarks.values())):
        # Of several possible hosts, a column is surely about its neighbour only if it is repeated.
        if sum(remark in each for each in remarks.values()) == 1:
            hosts = (c for c in columns if c.term in records.hosts[remark.term])
            if other := next((c for c in hosts if remark not in remarks[c]), None):
                remarks[other].add(remark)
    return {column: sorted(remarks[column]) for column in columns}


def _entries(column: Column, remark: Column | None, row: Row) -> list[Entry | None]:
    """Return a row's entries in a column, or else what one remark says of each of them."""
    return [entry.remarks.get(remark) if remark else entry for entry in row.cells.get(column, ())]


def _cell(entries_of: _Entries, row: Row) -> Cell:
    """Return the cell that is read back: a number if it is just that, and otherwise text."""
    entries = entries_of(row)
    if len(entries) == 1 and (only := entries[0]) and datatype_of(only.value) in NUMBERS:
        return as_number(only.text)
    return (
        SEPARATOR.join(each.text if each else "" for each in entries).strip()
        if any(entries)
        else ""
    )


def _helpers(
    label: str, is_date: bool, sources: list[_Entries], rows: list[Row], records: RecordRows
) -> Iterator[_SheetColumn]:
    """Yield the columns that show a property's dates as years, links as names, sums as numbers."""

    def values(row: Row) -> list[Term]:
        """Return the row's different values for the property."""
        return list(dict.fromkeys(entry.value for of in sources for entry in of(row) if entry))

    def names(row: Row) -> Cell:
        """Return the names of what the row links to."""
        return SEPARATOR.join(map(records.name, values(row)))

    def number(row: Row) -> Cell:
        """Return the row's one value as a number, or nothing."""
        found = values(row)
        is_number = len(found) == 1 and datatype_of(found[0]) in NUMBERS
        return as_number(text_of(found[0])) if is_number else ""

    if is_date:
        yield _SheetColumn(f"# {label}: year", lambda row: _period(values(row), 1))
        yield _SheetColumn(f"# {label}: decade", lambda row: _period(values(row), 10))
    elif any(v in records.views.records for row in rows for v in values(row) if not is_literal(v)):
        yield _SheetColumn(f"# {label}: name", names)
    elif any(number(row) not in ("", _cell(sources[0], row)) for row in rows):
        yield _SheetColumn(f"# {label}: number", number)


def _period(dates: list[Term], years: int) -> Cell:
    """Return the first year of the period of so many years that holds all the dates, or nothing.

    An approximate date counts as the year that it names.
    """
    days = [day for span in map(span_of, dates) for day in (span[:2] if span else [None])]
    starts = {day.year // years * years if day else None for day in days}
    return Decimal(start) if len(starts) == 1 and (start := starts.pop()) is not None else ""
