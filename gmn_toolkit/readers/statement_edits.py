"""Edits to statements that are already in the reading. A row is a statement's index there."""

from bisect import bisect_left
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import compress

from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term, Triple


def remove_rows(reading: Reading, rows: Collection[int]) -> None:
    """Delete the statements at these indexes, and renumber what refers to the others."""
    if not rows:
        return
    gone = sorted(rows)
    kept = bytearray(b"\1") * len(reading.subjects)
    for row in gone:
        kept[row] = 0
    for column in (reading.subjects, reading.predicates, reading.objects):
        column[:] = compress(column, kept)
    reading.places[:] = compress(reading.places, kept)
    for file in reading.files:
        file.start -= bisect_left(gone, file.start)
    reading.possible_links = {
        row - bisect_left(gone, row): link
        for row, link in reading.possible_links.items()
        if kept[row]
    }


def rename_records(reading: Reading, renamed: Mapping[Term, Term]) -> None:
    """Replace old IRIs by new ones in the reading's statements, privacy, titles and findings."""
    if not renamed:
        return
    reading.renamed = {old: renamed.get(new, new) for old, new in reading.renamed.items()}
    reading.renamed.update(renamed)
    for column in (reading.subjects, reading.objects):
        column[:] = map(renamed.get, column, column)
    reading.private_records = {renamed.get(term, term) for term in reading.private_records}
    reading.privately_linked = {renamed.get(term, term) for term in reading.privately_linked}
    reading.private_values[:] = [(renamed.get(s, s), path) for s, path in reading.private_values]
    reading.unread = {(renamed.get(record, record), path) for record, path in reading.unread}
    reading.partly_seen = {renamed.get(term, term) for term in reading.partly_seen}
    reading.titles = {renamed.get(record, record): t for record, t in reading.titles.items()}
    reading.terms.update((term, term) for term in renamed.values())
    reading.hits[:] = [
        replace(
            hit,
            focus=renamed.get(hit.focus or "", hit.focus),
            value=renamed.get(hit.value or "", hit.value),
        )
        for hit in reading.hits
    ]
    reading.possible_links = {
        row: renamed.get(link, link) for row, link in reading.possible_links.items()
    }


def rows_with(column: list[Term], wanted: Collection[Term]) -> list[int]:
    """Return the indexes at which a column holds one of the wanted terms."""
    return list(compress(range(len(column)), map(wanted.__contains__, column))) if wanted else []


def annotation_rows(reading: Reading, statements: Collection[Triple]) -> list[int]:
    """Return the rows of the annotations on these statements."""
    frame = (RDF.subject, RDF.predicate, RDF.object)
    parts: dict[Term, dict[Term, Term]] = {}
    for row in rows_with(reading.predicates, frame if statements else ()):
        parts.setdefault(reading.subjects[row], {})[reading.predicates[row]] = reading.objects[row]
    nodes = {
        node
        for node, by_predicate in parts.items()
        if tuple(map(by_predicate.get, frame)) in statements
    }
    return rows_with(reading.subjects, nodes)
