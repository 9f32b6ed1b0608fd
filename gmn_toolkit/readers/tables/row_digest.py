"""What a row publishes, and the digest of that in an address like ``person/3f1c9a0be2d47715``."""

import hashlib
from collections.abc import Callable, Iterator
from typing import NamedTuple

from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.tables.record_specs import Cells, ValueSpec
from gmn_toolkit.readers.tables.row_records import RowRecord
from gmn_toolkit.readers.tables.vocabulary import Terms


class PublicRow(NamedTuple):
    """What a row publishes."""

    digest: str
    values: dict[str, list[tuple[Term, str]]]
    """The properties and texts of each record with no id, by its name in the mapping."""
    ids: list[tuple[str, str]]
    """The name and id of each other record."""


def public_row(
    found: dict[int, RowRecord],
    cells: Cells,
    classes: Terms,
    is_private: Callable[[Term], bool] | None = None,
) -> PublicRow:
    """Return what the row publishes, with a digest that ignores the order of rows and columns.

    A cell with a link or a text of which ``is_private`` holds is left out. Otherwise, whoever
    guessed a private id could confirm the guess.
    """

    def is_public(value: ValueSpec, text: str) -> bool:
        """Return whether a value may go into the digest."""
        if value.link is not None:
            return value.link in found and not found[value.link].private and not value.secret
        if value.secret or not (value.reader and is_private):
            return not value.secret
        return not any(map(is_private, (*value.reader.targets(text), *value.reader.texts(text))))

    def values_of(record: RowRecord) -> Iterator[tuple[Term, str]]:
        """Yield the property and text of each public value of the record that the digest covers."""
        for value, text in record.values:
            # A record with an id has its own address, so correcting it should move no other.
            if (record.ids and value.link is None) or not is_public(value, text):
                continue
            notes = [(note, note.formula.text(cells)) for note in value.annotations]
            for each, words in ((value, text), *notes):
                if each.link is None and words and is_public(each, words):
                    same = each.reader.canonical if each.reader else classes.in_own_case
                    yield each.key.term, same(words)

    values, ids, lines = {}, [], []
    for record in (record for record in found.values() if not record.private):
        name, own = record.spec.name, list(values_of(record))
        lines += [f"{name} {term} {text}" for term, text in own]
        if not record.ids:
            values[name] = own
        elif not record.ids[0][0].secret:
            ids.append((name, record.ids[0][1]))
    text = "\n".join(sorted([*lines, *map(" ".join, ids)]))
    digest = hashlib.blake2s(text.encode(errors="replace"), digest_size=8).hexdigest()
    return PublicRow(digest, values, ids)
