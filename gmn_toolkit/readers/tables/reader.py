"""The entry point for table files: reads each sheet through a mapping or as a plain table."""

import shlex
from collections.abc import Callable, Iterable, Sequence

from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.model.same_as_privacy import withhold_same_records
from gmn_toolkit.rdf.json_contexts import saved_context
from gmn_toolkit.rdf.namespaces import GMN
from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.readers.omeka.contexts import Vocabulary as OmekaVocabulary
from gmn_toolkit.readers.omeka.contexts import definitions
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.statement_edits import rename_records
from gmn_toolkit.readers.tables.aliases import Aliases
from gmn_toolkit.readers.tables.answer_sheets import (
    AnswerSheet,
    count_answer_headings,
    other_sheets,
    read_answers,
)
from gmn_toolkit.readers.tables.columns import Headings
from gmn_toolkit.readers.tables.contradictions import ContradictionCheck
from gmn_toolkit.readers.tables.delimited import read_delimited
from gmn_toolkit.readers.tables.file_context import FileContext
from gmn_toolkit.readers.tables.lasting_addresses import LastingAddresses, MintedRow
from gmn_toolkit.readers.tables.links import Links
from gmn_toolkit.readers.tables.mapped.mapped_file import MappedFile, Mappings
from gmn_toolkit.readers.tables.plain_sheet import LATE_HEADER, read_plain
from gmn_toolkit.readers.tables.row_reader import RunState
from gmn_toolkit.readers.tables.sheets import Sheet
from gmn_toolkit.readers.tables.vocabulary import Vocabulary
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


class TableReader:
    """The reader of all the table files of a run, since a link may name a row of another file."""

    def __init__(self, reading: Reading, options: ReadOptions) -> None:
        self._reading = reading
        self._options = options
        self._vocabulary = Vocabulary(options.ontology)
        self._prefixes = known_prefixes(options)
        self._links = Links(options.base, self._prefixes)
        self._aliases = Aliases()
        self._headings = Headings(self._vocabulary, self._prefixes)
        self._mappings = Mappings(options, self._headings)
        self._run = RunState(ContradictionCheck(options))
        if options.addresses:
            self._run.lasting = LastingAddresses(options.register, options.ontology)

    def read(self, file: InputFile, format_name: str) -> None:
        """Add a file's tables to the reading. Raise GmnError if it has none that can be read."""
        reading, options, prefixes = self._reading, self._options, self._prefixes
        links = Links(options.base, prefixes)
        context = FileContext(
            file.name, reading, options, self._vocabulary, prefixes, links, self._aliases
        )
        mapped = MappedFile(self._mappings, context, self._run)
        count = mapped.count_headings if mapped.plans else self._headings.count
        answered: list[AnswerSheet] = []
        sheets = other_sheets(sheets_of(file, format_name, count, reading), answered)
        unmapped = filter(None, map(mapped.read, sheets))
        earlier = len(reading.hits)
        tables = sum(read_plain(sheet, self._headings, context, self._run) for sheet in unmapped)
        for sheet in answered:
            read_answers(sheet, context)
        if not answered and not mapped.finish() and not tables:
            raise self._no_table(
                file,
                [
                    text_of(h.details["reason"])
                    for h in reading.hits[earlier:]
                    if "reason" in h.details
                ],
            )
        reading.omeka_ids |= links.omeka_ids()
        self._aliases.apply(reading)

    def finish(self) -> None:
        """Settle the addresses of records with no id. Call it once all inputs are read.

        Privacy comes first, so that no address depends on a private value.
        """
        reading, lasting = self._reading, self._run.lasting
        if not self._options.include_internal:
            self._withhold_same_records()
            if lasting:
                self._withhold_registered(lasting)
        if is_private := self._privacy_test():
            renamed: dict[Term, Term] = {}
            for reader in self._run.readers:
                renamed |= reader.readdress_after_privacy(is_private)
            rename_records(reading, renamed)
        if lasting:
            kept = lasting.assign(self._minted_rows(None), reading)
            rename_records(reading, {self._term(a): self._term(b) for a, b in kept.items()})

    def _withhold_same_records(self) -> None:
        """Withhold the records that are the same as private ones, under any of their names."""
        withhold_same_records(self._reading, lambda name: [self._aliases.record_of(name)])

    def _withhold_registered(self, lasting: LastingAddresses) -> None:
        """Withhold each record whose registered address is marked private.

        Report a marked address whose row is not found: it may be here under a new address.
        """
        reading, seen = self._reading, set[str]()
        while is_private := self._privacy_test():
            addresses = {line.address for line in lasting.register} - seen
            if not (marked := {each for each in addresses if is_private(self._term(each))}):
                return
            seen |= marked
            rows = self._minted_rows(None)
            found = {f"{name}/{row.key}" for row in rows for name in row.public.values}
            for some in (rows, self._minted_rows(is_private)):
                for address, minted in lasting.find_marked(some, marked):
                    found.add(address)
                    reading.withhold_record(self._term(minted))
            for number, line in enumerate(lasting.register, start=3):
                if line.address in marked - found:
                    place = Source(str(self._options.addresses), number)
                    reading.flag("private-address-lost", place)
            self._withhold_same_records()

    def _privacy_test(self) -> Callable[[Term], bool] | None:
        """Return a test of whether an id or alias names a private record, or None if none is."""
        reading = self._reading
        private = reading.private_records | reading.private_addresses

        def is_private(name: Term) -> bool:
            record = self._aliases.record_of(name)
            return not private.isdisjoint((name, record, reading.renamed.get(record)))

        return is_private if private else None

    def _minted_rows(self, is_private: Callable[[Term], bool] | None) -> list[MintedRow]:
        """Return the rows of all tables that have a record with no id."""
        return [row for reader in self._run.readers for row in reader.minted_rows(is_private)]

    def _term(self, address: str) -> Term:
        """Return the IRI of an address that is relative to the base."""
        return self._links.resolve(address) or address

    def _no_table(self, file: InputFile, reasons: list[str]) -> GmnError:
        """Return the error for a file with no readable table, with advice on what to do."""
        opening = f"{file.name} has no table that can be read."
        if late := next((reason for reason in reasons if reason.startswith(LATE_HEADER)), None):
            return GmnError(f"{opening} {late}")
        advice = (
            f"If it has headings of its own, “gmn init {shlex.quote(file.name)}” drafts a mapping."
        )
        if self._mappings.plans:
            near = self._mappings.nearest_file(file.name)
            nearest = f"; the nearest is “{near}”" if near else ""
            advice = f"No [[table]] of the mapping names this file{nearest}. {advice}"
        return GmnError(
            f"{opening} A plain table needs a header row with the columns id and class, then "
            f"properties such as “has name”. {advice}"
        )


def known_prefixes(options: ReadOptions) -> dict[str, str]:
    """Return the prefixes that headings may use: those of any Omeka site and of ``--context``."""
    defined = definitions(saved_context(options.context)) if options.context else {}
    prefixes = OmekaVocabulary(defined, options.ontology).prefixes | {"gmn": GMN.address}
    prefixes.pop("o", None)  # Omeka's own columns are known by name, and are never properties.
    return prefixes


def sheets_of(
    file: InputFile,
    format_name: str,
    count_headings: Callable[[Sequence[str]], int],
    reading: Reading | None = None,
) -> Iterable[Sheet]:
    """Return the sheets of a workbook, or the one sheet of a text file.

    The content decides which it is, since people often "convert" a file by renaming it.
    """
    head = file.head()
    if head.startswith(_OLD_OFFICE):
        raise GmnError(
            f"{file.name} has a password, or is in Excel's old XLS format. Save a copy as XLSX, "
            "without a password."
        )
    if head.startswith(_ZIP) or format_name in ("xlsx", "ods"):
        from gmn_toolkit.readers.tables.workbooks.reader import read_workbook

        return read_workbook(file, reading)

    def count(cells: Sequence[str]) -> int:
        return count_answer_headings(cells) or count_headings(cells)

    return [read_delimited(file, "\t" if format_name == "tsv" else ",", count, reading)]
