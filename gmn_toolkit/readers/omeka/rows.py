"""Edits statements that were read before it could be known that they must change."""

from bisect import bisect_left
from collections.abc import Collection, Mapping
from itertools import compress

from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.terms import Term


def remove_rows(reading: Reading, rows: Collection[int]) -> None:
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
    if not renamed:
        return
    for column in (reading.subjects, reading.objects):
        column[:] = map(renamed.get, column, column)
    reading.private_records = {renamed.get(term, term) for term in reading.private_records}
    reading.privately_linked = {renamed.get(term, term) for term in reading.privately_linked}
    reading.private_values[:] = [(renamed.get(s, s), path) for s, path in reading.private_values]
    reading.possible_links = {
        row: renamed.get(link, link) for row, link in reading.possible_links.items()
    }
