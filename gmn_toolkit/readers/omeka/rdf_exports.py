"""Cleaning of Omeka's Turtle, N-Triples and RDF/XML, after the RDF readers have read them."""

from bisect import bisect_right
from dataclasses import replace

from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.namespaces import RDF, Namespace
from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.readers.omeka.addresses import api_address
from gmn_toolkit.readers.omeka.reconciliation import Reconciler

_O = Namespace("http://omeka.org/s/vocabs/o#")
_OMEKAS_OWN = "<http://omeka.org/s/vocabs/"
_OF_HTML_MEDIA = "<http://www.w3.org/2011/content#"
_MADE_WITH_A_KEY = (
    "This export holds private items, so it may hold private values too, and in Omeka's RDF "
    "formats those look just like public ones."
)


def clean_rdf_exports(reading: Reading, reconciler: Reconciler, keep_private: bool) -> None:
    """Mark the private resources and the bookkeeping in each RDF file that Omeka wrote.

    Each such file is reported as ``omeka-rdf``, since these formats do not mark private values.
    """
    if _O.is_public not in reading.terms and _O.id not in reading.terms:
        return
    starts = [file.start for file in reading.files]
    ends = [*starts[1:], len(reading.subjects)]
    exports = {
        bisect_right(starts, row) - 1
        for row, predicate in enumerate(reading.predicates)
        if predicate in (_O.is_public, _O.id)
    }
    for number in sorted(exports):
        name, rows = reading.files[number].name, range(starts[number], ends[number])
        private = set() if keep_private else _find_private_resources(reading, reconciler, rows)
        reading.private_records |= private
        _drop_bookkeeping(reading, reconciler, rows, name)
        hit = Hit("omeka-rdf", source=Source(name))
        if private:
            hit = replace(hit, message=_MADE_WITH_A_KEY, severity="violation")
        reading.hits.append(hit)


def _find_private_resources(reading: Reading, reconciler: Reconciler, rows: range) -> set[Term]:
    """Return the resources that the rows mark private, and record each medium's item and file."""
    private = set()
    for row in rows:
        subject, predicate = reading.subjects[row], reading.predicates[row]
        value = reading.objects[row]
        if predicate == _O.is_public and text_of(value) not in ("true", "1"):
            private.add(subject)
        elif predicate == _O.item:
            reconciler.item_of[subject] = value
        elif predicate == _O.media:
            reconciler.item_of[value] = subject
        elif predicate == _O.original_url:
            reconciler.note_file(text_of(value), subject)
    return private


def _drop_bookkeeping(reading: Reading, reconciler: Reconciler, rows: range, name: str) -> None:
    """Mark Omeka's own statements for removal, and register each resource and its edit page.

    What is said of ``/api/resources/N`` comes from ``@reverse``, and only repeats a link.
    """
    for row in rows:
        subject, predicate = reading.subjects[row], reading.predicates[row]
        address = api_address(subject[1:-1])
        term = reading.objects[row] if predicate == RDF.type else predicate
        if address and address.kind == "resources":
            reconciler.dropped.add(row)
            continue
        if term.startswith(_OMEKAS_OWN) or (address and term.startswith(_OF_HTML_MEDIA)):
            reconciler.dropped.add(row)
        if address:
            reconciler.resources[subject] = address
            if isinstance(line := reading.places[row], int):
                reading.places[row] = Source(name, line or None, url=address.edit_page)
