"""Finds which records one row holds, and which of them are private."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.tables.privacy_words import says_private, says_public
from gmn_toolkit.readers.tables.record_specs import Cells, RecordSpec, ValueSpec


@dataclass(slots=True)
class RowRecord:
    """What one row says about one of its records."""

    spec: RecordSpec
    ids: list[tuple[ValueSpec, str]]
    values: list[tuple[ValueSpec, str]]
    column: int | None = None
    """Its first filled cell."""
    private: bool = False
    term: Term = ""


class RecordFinder:
    """The finder of a row's records. Each record is known by the position of its spec."""

    def __init__(self, specs: Sequence[RecordSpec]) -> None:
        self._specs = specs
        self._links = [
            (n, value)
            for n, spec in enumerate(specs)
            for value in spec.all_values()
            if value.link is not None
        ]
        self._constant = [
            n
            for n, spec in enumerate(specs)
            if not any(value.formula.columns for value in spec.all_values())
        ]
        self._targets = {value.link for _, value in self._links}
        self._may_be_secret = {
            n
            for n, spec in enumerate(specs)
            if n in self._targets and any(v.secret and v.formula.columns for v in spec.all_values())
        }
        self._has_secret_links = any(value.secret for _, value in self._links) or any(
            value.secret and value.annotations for spec in specs for value in spec.values
        )

    def switched_off(self, *readings: Cells) -> frozenset[int]:
        """Return the positions of the records that their ``is public`` or ``private`` key hides.

        ``readings`` are versions of the row's cells, and any one of them is enough.
        """
        return frozenset(
            n
            for n, spec in enumerate(self._specs)
            for switch in spec.switches
            for cells in readings
            if _withholds(switch, cells)
        )

    def find(
        self, cells: Cells, is_marked: Callable[[int, RowRecord], bool]
    ) -> dict[int, RowRecord]:
        """Return the records that the row fills, by position, and decide which are private.

        Those for which ``is_marked`` holds are private, with the records that only they lead to.
        """
        found = {}
        for n, spec in enumerate(self._specs):
            record = _evaluate(spec, cells)
            record.column = _first_filled_column(record, cells)
            if record.column is not None:
                found[n] = record
        if self._constant and found:
            self._add_constant_records(found, cells)
        for n, record in found.items():
            # Even with no name, such a party would show that a private cell is filled.
            is_made_of_secrets = n in self._may_be_secret and _has_only_secret_cells(record, cells)
            record.private = record.spec.private or is_made_of_secrets or is_marked(n, record)
        if self._links and (self._has_secret_links or any(r.private for r in found.values())):
            self._spread_privacy(found)
        return found

    def missing_connectors(self, found: dict[int, RowRecord]) -> Iterator[RecordSpec]:
        """Yield the records that were not made and would have tied others, such as a sale."""
        for n, spec in enumerate(self._specs) if len(found) < len(self._specs) else ():
            if n not in found and n not in self._targets and not spec.private:
                ends = {value.link for m, value in self._links if m == n and not value.secret}
                if sum(not record.private for end, record in found.items() if end in ends) > 1:
                    yield spec

    def _add_constant_records(self, found: dict[int, RowRecord], cells: Cells) -> None:
        """Add each record that names no cell at all, if one that it is linked with was made."""
        for n in self._constant * len(self._constant):
            ends = [v.link if m == n else m for m, v in self._links if n in (m, v.link)]
            beside = [found[end] for end in ends if end in found] if ends else [*found.values()]
            if n not in found and beside:
                found[n] = _evaluate(self._specs[n], cells)
                found[n].column = beside[0].column

    def _spread_privacy(self, found: dict[int, RowRecord]) -> None:
        """Make private each record with no id to which only private records or links lead."""
        links = [(m, value) for m, value in self._links if m in found and value.link in found]
        hidden = {value.link for m, value in links if _is_hidden(found[m], value)}
        doubtful = {n for n in found if n in hidden and not found[n].ids}
        for _ in found:
            doubtful |= {
                n
                for n in found
                if not found[n].ids and any(m in doubtful and v.link == n for m, v in links)
            }
        for _ in found:
            doubtful -= {
                v.link for m, v in links if m not in doubtful and not _is_hidden(found[m], v)
            }
        for n in doubtful:
            found[n].private = True


def _withholds(switch: ValueSpec, cells: Cells) -> bool:
    """Return whether an ``is public`` or ``private`` key makes its record private in this row."""
    text = switch.formula.text(cells)
    return says_private(text) if switch.key.role == "private" else not says_public(text)


def _evaluate(spec: RecordSpec, cells: Cells) -> RowRecord:
    """Return a record with the ids and values that the spec takes from the row's cells."""
    ids = [(value, text) for value in spec.ids if (text := value.formula.text(cells))]
    values = [(value, text) for value in spec.values if (text := value.formula.text(cells))]
    return RowRecord(spec, ids, values)


def _first_filled_column(record: RowRecord, cells: Cells) -> int | None:
    """Return the first column that gives the record a value, or None if no cell does."""
    for value, _ in record.ids + record.values:
        if value.formula.columns:
            return value.first_filled_column(cells)
    for note in (note for value, _ in record.values for note in value.annotations):
        if note.formula.columns and note.formula.text(cells):
            return note.first_filled_column(cells)
    return None


def _has_only_secret_cells(record: RowRecord, cells: Cells) -> bool:
    """Return whether no cell gives the record a value that may be published."""
    public = [value for value, _ in record.ids + record.values if not value.secret]
    notes = [note for value in public for note in value.annotations if not note.secret]
    return not any(value.formula.columns and value.formula.text(cells) for value in public + notes)


def _is_hidden(source: RowRecord, link: ValueSpec) -> bool:
    """Return whether a link is unpublished, by its own key or with what it stands on."""
    annotated = (value for value in source.spec.values if link in value.annotations)
    return source.private or link.secret or any(value.secret for value in annotated)
