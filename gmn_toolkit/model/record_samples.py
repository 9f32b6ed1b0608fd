"""A few public rows of each table as sentences, by which a historian checks the reading."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.record_sentences import sentences
from gmn_toolkit.model.record_view import RecordViews
from gmn_toolkit.model.table_readings import TableReading
from gmn_toolkit.rdf.terms import Term, Triple

_ROWS_SHOWN = 3
_ROWS_CONSIDERED = 200


class SampleRow(NamedTuple):
    """One row of a table, or one item of a template, in words."""

    label: str
    """Such as "Row 2"."""
    sentences: list[str]


class TableSample(NamedTuple):
    """How a table was read, with a few of its rows."""

    table: TableReading
    rows: list[SampleRow]


def table_samples(dataset: Dataset, ontology: Ontology) -> list[TableSample]:
    """Return each table and template of the dataset, with a few of its rows as sentences.

    The words come from the normalised statements and never from the cells, so they show what will
    be published and nothing else.
    """
    if not dataset.tables:
        return []
    dataset = dataset.as_entered
    views = RecordViews(dataset, ontology)
    samples = []
    for table, rows in zip(dataset.tables, _statements_by_row(dataset), strict=True):
        candidates = {f"Row {number}": statements for number, statements in rows.items()}
        items = islice(filter(views.records.__contains__, table.items), _ROWS_CONSIDERED)
        for number, item in enumerate(items, 1):
            candidates[f"Item {number}"] = [(item, *each) for each in dataset.graph.about(item)]
        shown = _most_telling(candidates, views.kind)
        told = [SampleRow(label, [*_row_in_words(views, candidates[label])]) for label in shown]
        samples.append(TableSample(table, told))
    return samples


def _statements_by_row(dataset: Dataset) -> list[dict[int, list[Triple]]]:
    """Return for each table the statements of its first public rows, by the row's number."""
    origins = dataset.origins
    found: list[dict[int, list[Triple]]] = [{} for _ in dataset.tables]
    # A sheet may hold several tables. A row belongs to the nearest headings above it.
    lowest_first = defaultdict(list)
    for table, rows in zip(reversed(dataset.tables), reversed(found), strict=True):
        if header := table.header:
            lowest_first[header.file, header.sheet].append((header.row or 0, rows))
    for position, place in enumerate(origins.places):
        subject = origins.subjects[position]  # It is empty if the statement was withheld.
        if not (subject and isinstance(place, Source) and place.row):
            continue
        for header_row, rows in lowest_first[place.file, place.sheet]:
            if header_row < place.row:
                if len(rows) < _ROWS_CONSIDERED or place.row in rows:
                    statement = subject, origins.predicates[position], origins.objects[position]
                    rows.setdefault(place.row, []).append(statement)
                break
    return found


def _most_telling(rows: dict[str, list[Triple]], kind_of: Callable[[Term], str]) -> list[str]:
    """Return the labels of the first row, and of those that show most that the others do not."""
    unseen = {label: {(kind_of(s), p) for s, p, _ in row} for label, row in rows.items()}
    chosen: set[str] = set()
    while unseen and len(chosen) < _ROWS_SHOWN:
        best = max(unseen, key=lambda label: len(unseen[label])) if chosen else next(iter(unseen))
        chosen.add(best)
        seen = unseen.pop(best)
        unseen = {label: properties - seen for label, properties in unseen.items()}
    return [label for label in rows if label in chosen]


def _row_in_words(views: RecordViews, statements: Sequence[Triple]) -> Iterator[str]:
    """Yield the sentences for a row, beginning with the records to which no other links."""
    linked = {value for _, _, value in statements}
    records = dict.fromkeys(subject for subject, _, _ in statements if subject in views.records)
    left = sorted(records, key=linked.__contains__)
    while left:
        record = left.pop(0)
        details = {value for subject, _, value in statements if subject == record} & set(left)
        yield from sentences(views, record, details, among=set(statements))
        left = [each for each in left if each not in details]
