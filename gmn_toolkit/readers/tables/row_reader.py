"""Turns the rows of a table, plain or mapped, into statements."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from gmn_toolkit.model.findings import Source
from gmn_toolkit.rdf.namespaces import DCTERMS, OWL
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.tables.cells import Value, why_unreadable
from gmn_toolkit.readers.tables.contradictions import ContradictionCheck
from gmn_toolkit.readers.tables.file_context import FileContext
from gmn_toolkit.readers.tables.lasting_addresses import LastingAddresses, MintedRow
from gmn_toolkit.readers.tables.record_specs import Cells, RecordSpec, ValueSpec
from gmn_toolkit.readers.tables.row_digest import public_row
from gmn_toolkit.readers.tables.row_records import RecordFinder, RowRecord
from gmn_toolkit.readers.tables.sheets import Row


class _UnsettledRow(NamedTuple):
    """A row with a record whose address was made from its cells. Later inputs may change it."""

    cells: Cells
    marked: Collection[int]
    minted: MintedRow


@dataclass
class RunState:
    """What all the tables of a run share."""

    contradictions: ContradictionCheck
    lasting: LastingAddresses | None = None
    readers: list["RowReader"] = field(default_factory=list)
    annotations: set[tuple[object, ...]] = field(default_factory=set)
    _digests: Counter[str] = field(default_factory=Counter)

    def numbered(self, digest: str) -> str:
        """Return the digest, with ``-2`` and so on for rows that are alike in every public cell.

        A number is passed over if the register has it for a row that now says something else.
        """
        while True:
            self._digests[digest] += 1
            count = self._digests[digest]
            key = digest if count == 1 else f"{digest}-{count}"
            if not self.lasting or self.lasting.is_free(key, digest):
                return key


class RowReader:
    """The reader of the rows under one header."""

    def __init__(
        self, specs: list[RecordSpec], context: FileContext, sheet: str | None, run: RunState
    ) -> None:
        self._finder = RecordFinder(specs)
        self._all = range(len(specs))
        self._has_switches = any(spec.switches for spec in specs)
        self._context = context
        self._reading = context.reading
        self._classes = context.vocabulary.classes
        self._sheet = sheet
        self._run = run
        self._withholds = not context.options.include_internal
        self._row = Row(0, None, [])
        self._found: dict[int, RowRecord] = {}
        self._minted: list[_UnsettledRow] = []
        self._rows_left = context.options.most_rows
        self._may_withhold = self._has_switches or any(
            (spec.private and spec.ids) or any(value.private for value in spec.ids)
            for spec in specs
        )
        run.readers.append(self)

    def may_skip(self) -> bool:
        """Count a row without marks, and return whether a preview has enough rows without it.

        No row is skipped that could make a record private, since an earlier row may name that.
        """
        if self._rows_left is None or self._may_withhold:
            return False
        self._rows_left -= 1
        return self._rows_left < 0

    def read(self, row: Row, *, private: bool, unemptied: Cells | None = None) -> list[RowRecord]:
        """Add the row's public records to the reading, withhold the rest, and return them all.

        ``unemptied`` are the cells before a mapping's ``empty`` took out what is not known. A
        switch sees those too, since "not known" does not say that a record is public.
        """
        marked: Collection[int] = self._all if private else ()
        if self._has_switches and not private:
            marked = self._finder.switched_off(row.cells, unemptied or row.cells)
        self._row = row
        self._found = found = self._finder.find(row.cells, lambda n, _: n in marked)
        for spec in self._finder.missing_connectors(found):
            self._reading.flag("record-not-made", self._place(None), name=spec.name)
        self._give_addresses(marked)
        for record in found.values():
            if record.private and self._withholds:
                self._withhold(record)
                self._note_private_cells(record)
            else:
                self._write(record)
        return list(found.values())

    def used_columns(self, records: Iterable[RowRecord] | None = None) -> set[int]:
        """Return the columns of the last row that went into a value of these records, or of any."""
        cells, used = self._row.cells, set[int]()
        for record in self._found.values() if records is None else records:
            for value, _ in record.ids[:1] + record.values:
                used.update(value.formula.columns)
                for note in value.annotations if self._has_target(value) else ():
                    used.update(note.formula.columns if note.formula.text(cells) else ())
        return used

    def minted_rows(self, is_private: Callable[[Term], bool] | None) -> Iterator[MintedRow]:
        """Yield the rows that have minted addresses, less what ``is_private`` takes out of them."""
        for row in self._minted:
            if is_private:
                found = self._find_again(row, is_private)
                public = public_row(found, row.cells, self._classes, is_private)
                yield row.minted._replace(public=public)
            else:
                yield row.minted

    def readdress_after_privacy(self, is_private: Callable[[Term], bool]) -> dict[Term, Term]:
        """Return new addresses for the records whose row names what another row made private.

        Call it once all inputs are read. A record with no id that hangs on such a record alone is
        withheld.
        """
        resolve, renamed = self._context.links.resolve, {}
        for n, row in enumerate(self._minted):
            found, old_key = self._find_again(row, is_private), row.minted.key
            public = public_row(found, row.cells, self._classes, is_private)
            is_unchanged = public.digest == row.minted.public.digest
            key = old_key if is_unchanged else self._run.numbered(public.digest)
            self._minted[n] = row._replace(minted=row.minted._replace(public=public, key=key))
            for record in found.values():
                old = None if record.ids else resolve(f"{record.spec.name}/{old_key}")
                if old and record.private:
                    self._reading.withhold_record(old)
                elif old and not is_unchanged:
                    renamed[old] = resolve(f"{record.spec.name}/{key}") or old
        return renamed

    def _find_again(
        self, row: _UnsettledRow, is_private: Callable[[Term], bool]
    ) -> dict[int, RowRecord]:
        """Return a row's records, now that all the inputs have said what is private."""

        def is_marked(position: int, record: RowRecord) -> bool:
            """Return whether the record is private by its row's marks, or by its address."""
            ids = [text for value, text in record.ids if not value.private]
            names = ids if record.ids else [f"{record.spec.name}/{row.minted.key}"]
            addresses = filter(None, map(self._context.links.resolve, names))
            return position in row.marked or any(map(is_private, addresses))

        return self._finder.find(row.cells, is_marked)

    def _give_addresses(self, marked: Collection[int]) -> None:
        """Give each record of the row its term: from its id, from a digest, or a blank node."""
        context, cells, minted = self._context, self._row.cells, None
        for record in self._found.values():
            if record.ids:
                record.term = self._address_from_ids(record)
            elif not record.spec.name:
                record.term = self._reading.new_blank_node()
            else:
                if minted is None:
                    public = public_row(self._found, cells, self._classes)
                    minted = MintedRow(public, self._run.numbered(public.digest), self._place(None))
                    self._minted.append(_UnsettledRow(cells, marked, minted))
                name = f"{record.spec.name}/{minted.key}"
                record.term = context.record(name, self._place(record.column))
            for value, text in record.ids:
                if value.key.role == "omeka id":
                    context.note_omeka_id(text, record.term)
                if len(record.ids) > 1:
                    context.note_aliases(text, record.term)

    def _address_from_ids(self, record: RowRecord) -> Term:
        """Return the record's first public id. Its private ids are withheld wherever they stand."""
        context, public, stand_ins = self._context, [], []
        for value, text in record.ids:
            if value.private and self._withholds:
                stand_ins.append(context.private_record(text, keeps_values=not record.private))
            else:
                public.append((value, text))
        if not public:
            return stand_ins[0]
        value, text = public[0]
        if record.private and self._withholds:
            return context.private_record(text, keeps_values=False)
        return context.record(text, self._place(value.first_filled_column(self._row.cells)))

    def _has_target(self, value: ValueSpec) -> bool:
        """Return False for a link to a record that this row did not make."""
        return value.link is None or value.link in self._found

    def _targets(self, value: ValueSpec, text: str) -> Iterator[Term]:
        """Yield the records to which a value links."""
        if value.link is None:
            yield from value.reader.targets(text) if value.reader else ()
        elif value.link in self._found:
            yield self._found[value.link].term

    def _withhold(self, record: RowRecord) -> None:
        """Withhold a private record, noting its links and the aliases that may lead to it."""
        targets = [each for value, text in record.values for each in self._targets(value, text)]
        self._reading.withhold_record(record.term, targets)
        for value, text in record.values:
            if value.key.term == DCTERMS.identifier:
                self._context.note_aliases(text, record.term)
            elif value.key.term == OWL.sameAs:
                self._reading.same_as.update((record.term, t) for t in self._targets(value, text))

    def _note_private_cells(self, record: RowRecord) -> None:
        """Note the cells that only private records use, or the whole row if all are private."""
        public = [other for other in self._found.values() if not other.private]
        columns = self.used_columns([record]) - self.used_columns(public) if public else [None]
        self._reading.private_cells += map(self._place, columns)

    def _write(self, record: RowRecord) -> None:
        """Add a record's classes, values and annotations to the reading."""
        context, subject, cells = self._context, record.term, self._row.cells
        contradictions = self._run.contradictions
        # In a plain table, a repeated id is a finding of its own.
        may_disagree = record.spec.name and (record.ids or record.spec.has_limits)
        for spec, text in record.values:
            if not self._has_target(spec):
                continue
            place = self._place(self._column(spec, record))
            if spec.reader is None:
                context.add_classes(subject, text, place, private=spec.private and self._withholds)
                continue
            term, values = spec.key.term, self._values(spec, text, subject, place)
            for value in values:
                if value:
                    context.add(subject, term, value, place)
            if term == DCTERMS.identifier:
                context.note_aliases(text, subject)
            elif may_disagree and values and term in contradictions.watched:
                is_limit = spec.formula.is_limit
                contradictions.check(self._reading, subject, term, text, place, is_limit=is_limit)
            if spec.annotations and any(values):
                notes = [(n, t) for n in spec.annotations if (t := n.formula.text(cells))]
                self._annotate(record, spec, values, notes)

    def _values(
        self, spec: ValueSpec, text: str, record: Term, place: Source
    ) -> list[Value | None]:
        """Return the values in the text, or withhold them and return none."""
        reader = spec.reader
        assert reader
        if spec.private and self._withholds:
            for part in filter(None, reader.parts(text)):
                self._reading.withhold_value(record, reader.term, self._targets(spec, part))
            return []
        if spec.link is not None:
            return [Value(self._found[spec.link].term)]
        return reader.values(text, record, place)

    def _annotate(
        self,
        record: RowRecord,
        spec: ValueSpec,
        values: list[Value | None],
        notes: list[tuple[ValueSpec, str]],
    ) -> None:
        """Add the annotations. Where a cell holds several values, they go together by position."""
        per_value: list[list[tuple[Term, Value, Source]]] = [[] for _ in values]
        for note, text in notes:
            if not self._has_target(note):
                continue
            place, term = self._place(self._column(note, record)), note.key.term
            parts = self._values(note, text, record.term, place)
            if len(values) == 1 or not note.formula.columns:
                for about in per_value:
                    about += [(term, part, place) for part in parts if part]
            elif len(parts) == len(values):
                for about, part in zip(per_value, parts, strict=True):
                    about += [(term, part, place)] if part else []
            elif parts and not why_unreadable(text):
                reason = f"It needs one value for each value of “{spec.key.name}”, in their order."
                self._reading.flag("cell-not-read", place, record.term, term, reason=reason)
        for value, about in zip(values, per_value, strict=True):
            if not (value and about):
                continue
            statement = record.term, spec.key.term, value.term
            whole = statement, frozenset(note[:2] for note in about)
            if whole not in self._run.annotations:
                self._run.annotations.add(whole)
                node = self._reading.annotate(statement, about[0][2])
                for term, part, place in about:
                    self._context.add(node, term, part, place)

    def _column(self, spec: ValueSpec, record: RowRecord) -> int | None:
        """Return the index of the column to which a finding about the value should point."""
        if spec.link is not None:
            return self._found[spec.link].column
        return spec.first_filled_column(self._row.cells) if spec.formula.columns else record.column

    def _place(self, index: int | None) -> Source:
        """Return the location of the current row, or of its cell at ``index``."""
        return self._context.place(self._sheet, self._row, index)
