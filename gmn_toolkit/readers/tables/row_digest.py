"""The digest in the address of a record with no id, as in ``person/3f1c9a0be2d47715``."""

import hashlib
from collections.abc import Callable, Iterator

from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.tables.record_specs import Cells, ValueSpec
from gmn_toolkit.readers.tables.row_records import RowRecord
from gmn_toolkit.readers.tables.vocabulary import Terms


def row_digest(
    found: dict[int, RowRecord],
    cells: Cells,
    classes: Terms,
    is_private: Callable[[Term], bool] | None = None,
) -> str:
    """Return a digest of what the row publishes, whatever the order of rows and columns.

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

    def lines(record: RowRecord) -> Iterator[str]:
        """Yield a line of text for each public value of the record that the digest covers."""
        if record.ids and not record.ids[0][0].secret:
            yield record.ids[0][1]
        for value, text in record.values:
            # A record with an id has its own address, so correcting it should move no other.
            if (record.ids and value.link is None) or not is_public(value, text):
                continue
            notes = [(note, note.formula.text(cells)) for note in value.annotations]
            for each, words in ((value, text), *notes):
                if each.link is None and words and is_public(each, words):
                    same = each.reader.canonical if each.reader else classes.in_own_case
                    yield f"{each.key.term} {same(words)}"

    public = [record for record in found.values() if not record.private]
    text = "\n".join(sorted(f"{r.spec.name} {line}" for r in public for line in lines(r)))
    return hashlib.blake2s(text.encode(errors="replace"), digest_size=8).hexdigest()
