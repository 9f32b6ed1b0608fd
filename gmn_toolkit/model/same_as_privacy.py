"""Makes a record private if it is the same as a private one, directly or through a chain."""

from collections.abc import Callable, Iterable

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.model.same_records import joined_groups
from gmn_toolkit.rdf.namespaces import OWL
from gmn_toolkit.rdf.terms import Term, is_literal


def withhold_same_records(
    reading: Reading, other_names: Callable[[Term], Iterable[Term]] = lambda _: ()
) -> None:
    """Mark as private all that “same as” joins to something private, and warn of each record.

    ``other_names`` gives the further terms by which a reader knows a record. Call this after each
    step that makes records private or renames them, and before one that depends on what is private.
    """
    if OWL.sameAs in reading.terms:
        reading.same_as.update(
            (reading.subjects[row], reading.possible_links.get(row, reading.objects[row]))
            for row, predicate in enumerate(reading.predicates)
            if predicate == OWL.sameAs
        )
    reading.same_as.update(
        (answer.first, answer.second)
        for answer in reading.answers
        if answer.link == OWL.sameAs and answer.first and answer.second
    )
    private = reading.private_records | reading.private_addresses
    if not (private and reading.same_as):
        return
    pairs = [pair for pair in reading.same_as if not is_literal(pair[1])]
    ends = {end for pair in pairs for end in pair}
    pairs += [(end, reading.renamed[end]) for end in ends & reading.renamed.keys()]
    pairs += [(end, name) for end in ends for name in other_names(end)]
    joined = {end for group in joined_groups(pairs) if group & private for end in group}
    joined -= reading.private_records
    first_rows: dict[Term, int] = {}
    for row, record in enumerate(reading.subjects if joined else ()):
        if record in joined:
            first_rows.setdefault(record, row)
    reading.private_records.update(first_rows)
    reading.private_addresses |= joined
    for record, row in first_rows.items():
        if private.isdisjoint(other_names(record)):
            # The address of an edit page would name the record.
            place = reading.source(row)._replace(column=None, url=None)
            reading.hits.append(Hit("same-as-private", source=place))
