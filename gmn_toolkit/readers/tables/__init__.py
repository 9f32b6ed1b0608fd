"""Reads CSV, TSV, XLSX and ODS: one record a row, one property a column."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice

from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.json_contexts import saved_context
from gmn_toolkit.rdf.namespaces import GMN
from gmn_toolkit.readers.omeka.contexts import Vocabulary as OmekaVocabulary
from gmn_toolkit.readers.omeka.contexts import definitions
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.tables.aliases import Aliases
from gmn_toolkit.readers.tables.columns import Headings, names_a_key
from gmn_toolkit.readers.tables.context import Context
from gmn_toolkit.readers.tables.delimited import read_delimited
from gmn_toolkit.readers.tables.links import Links
from gmn_toolkit.readers.tables.mapped import MappedFile, Mappings
from gmn_toolkit.readers.tables.records import Table
from gmn_toolkit.readers.tables.sheets import Row, Sheet
from gmn_toolkit.readers.tables.vocabulary import Vocabulary, folded
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.limits import MAX_ROWS_ABOVE_HEADER

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_INSTRUCTION_SHEETS = ("about", "readme", "instructions")


class TableReader:
    """Serves a whole run, since a link may name a row of another file."""

    def __init__(self, reading: Reading, options: ReadOptions) -> None:
        self._reading = reading
        self._options = options
        self._vocabulary = Vocabulary(options.ontology)
        self._prefixes = _prefixes(options)
        self._aliases = Aliases()
        self._headings = Headings(self._vocabulary, self._prefixes)
        self._mappings = Mappings(options, self._headings)

    def read(self, file: InputFile, format_name: str) -> None:
        reading, options, prefixes = self._reading, self._options, self._prefixes
        links = Links(options.base, prefixes)
        context = Context(
            file.name, reading, options, self._vocabulary, prefixes, links, self._aliases
        )
        mapped = MappedFile(self._mappings, context)
        count = mapped.count_headings if mapped.plans else self._headings.count
        unmapped = filter(None, map(mapped.read, sheets_of(file, format_name, count)))
        tables = sum(_read_sheet(sheet, self._headings, context) for sheet in unmapped)
        if not mapped.finish() and not tables:
            raise GmnError(
                f"{file.name} has no table that can be read. A table needs a header row with the "
                "columns id and class, then properties such as “has name”."
            )
        reading.omeka_ids |= links.omeka_ids()
        self._aliases.apply(reading)


def _prefixes(options: ReadOptions) -> dict[str, str]:
    """Those that any Omeka site has, and those of ``--context``."""
    defined = definitions(saved_context(options.context)) if options.context else {}
    prefixes = OmekaVocabulary(defined, options.ontology).prefixes | {"gmn": GMN.address}
    prefixes.pop("o", None)  # Omeka's own columns are known by name, and are never properties.
    return prefixes


def sheets_of(
    file: InputFile, format_name: str, count_headings: Callable[[Sequence[str]], int]
) -> Iterable[Sheet]:
    """By what the file is: renaming is a common way to "convert" one."""
    head = file.head()
    if head.startswith(_OLD_OFFICE):
        raise GmnError(
            f"{file.name} has a password, or is in Excel's old XLS format. Save a copy as XLSX, "
            "without a password."
        )
    if head.startswith(_ZIP) or format_name in ("xlsx", "ods"):
        from gmn_toolkit.readers.tables.workbooks import read_workbook

        return read_workbook(file)
    return [read_delimited(file, "\t" if format_name == "tsv" else ",", count_headings)]


def _read_sheet(sheet: Sheet, headings: Headings, context: Context) -> bool:
    """Returns whether the sheet has a table."""

    def report(reason: str, row: Row | None = None) -> None:
        place = Source(context.file, row and row.line, sheet.name, row and row.number)
        context.reading.flag("sheet-not-read", place, reason=reason)

    if (sheet.name or "").startswith("#"):
        return False
    top = list(islice(sheet.rows, MAX_ROWS_ABOVE_HEADER + 1))
    is_instructions = folded(sheet.name or "") in _INSTRUCTION_SHEETS
    start = _header_position(top, headings, must_be_plain=is_instructions or sheet.hidden)
    if start is None:
        if top and not (is_instructions or sheet.hidden):
            report("The sheet has no header row with id, class or a property, so it was not read.")
        return False
    if sheet.hidden:
        if top[start + 1 :]:
            report("The sheet is hidden, so it was not read.")
        return True
    wide = [row for row in top[:start] if sum(map(bool, row.cells)) > 2]
    if len(wide) > 1:
        report("The rows above the header look like a table, but were not read.", wide[0])
    _read_rows(top[:start], chain(top[start:], sheet.rows), sheet.name, headings, context)
    return True


def _header_position(rows: list[Row], headings: Headings, *, must_be_plain: bool) -> int | None:
    """The row with the most known headings, since a title may happen to be such a word."""
    candidates: list[tuple[int, bool, int]] = []
    for position, row in enumerate(rows):
        count, has_key = headings.count(row.cells), any(map(names_a_key, row.cells))
        if count > 1 and has_key:
            candidates.append((count, has_key, -position))
            break
        if not must_be_plain and (count > 1 or has_key or (count and position == 0)):
            candidates.append((count, has_key, -position))
    return -max(candidates)[2] if candidates else None


def _read_rows(
    titles: list[Row], rows: Iterator[Row], sheet: str | None, headings: Headings, context: Context
) -> None:
    header = next(rows)
    table = Table(context, sheet, [*titles, header], headings.columns(header.cells))
    for row in rows:
        if row.cells == header.cells:
            continue
        # Files joined end to end, or a second table below the first.
        if names_a_key(next(filter(None, row.cells))) and headings.count(row.cells) > 1:
            table.report_columns()
            header, table = row, Table(context, sheet, [*titles, row], headings.columns(row.cells))
        else:
            table.read(row)
    table.report_columns()
