"""Finds the records that have a class and nothing else, which a misread table often gives."""

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.namespaces import RDF


def empty_records(dataset: Dataset, ontology: Ontology) -> list[Hit]:
    """Return a hit for each record from a table of which nothing is said but its class.

    A link to a record says something of it, and so may a value that was withheld or not read. In
    RDF, a class alone is the usual way to mention a record that is described elsewhere.
    """
    if not dataset.tables:
        return []
    graph = dataset.graph
    empty = {record for record, _ in graph.pairs_to(RDF.type, set(ontology.classes))}
    others = [term for term in graph.predicates() if term != RDF.type]
    for term in others:
        empty.difference_update(graph.subjects_of(term))
    for term in others:
        if empty:
            empty -= graph.objects_of(term)
    empty -= {record for record, _ in (*dataset.gaps, *dataset.unread)}
    empty -= dataset.partly_seen | dataset.titles.keys() | {hit.focus for hit in dataset.hits}
    places = dataset.origins.locate([(record, None, None) for record in empty]) if empty else {}
    # Where a column or a cell could not be read, its own finding says why the records are empty.
    unread = (hit.source for hit in dataset.hits if hit.rule == "unknown-column")
    misread = {(place.file, place.sheet) for place in unread if place}
    lost = (hit.source for hit in dataset.hits if hit.rule == "cell-not-mapped")
    rows = {place._replace(column=None) for place in lost if place}
    return [
        Hit("record-empty", record)
        for (record, _, _), place in sorted(places.items())
        if place.row and (place.file, place.sheet) not in misread
        if place._replace(column=None) not in rows
    ]
