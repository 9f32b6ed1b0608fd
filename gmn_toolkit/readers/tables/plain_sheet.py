"""Finds the tables of a sheet that is headed with the vocabulary's own terms."""

from collections.abc import Iterator, Sequence
from itertools import chain, groupby, islice

from gmn_toolkit.model.findings import Hit, Severity, Source
from gmn_toolkit.rdf.terms import literal
from gmn_toolkit.readers.tables.columns import Headings, is_id_or_class_heading
from gmn_toolkit.readers.tables.file_context import FileContext
from gmn_toolkit.readers.tables.plain_table import PlainTable
from gmn_toolkit.readers.tables.row_reader import RunState
from gmn_toolkit.readers.tables.sheets import Row, Sheet, trimmed
from gmn_toolkit.readers.tables.vocabulary import folded
from gmn_toolkit.system.size_limits import MAX_ROWS_ABOVE_HEADER

_INSTRUCTION_SHEETS = ("about", "readme", "instructions")
_ROWS_SEARCHED = 2000
LATE_HEADER = "The header is in row"


def read_plain(sheet: Sheet, headings: Headings, context: FileContext, run: RunState) -> bool:
    """Read the plain tables of a sheet, or report why not. Return whether it has one."""

    def report(reason: str, row: Row | None = None, severity: Severity | None = None) -> None:
        """Report that the sheet, or a part of it, was not read."""
        place = Source(context.file, row and row.line, sheet.name, row and row.number)
        details = {"reason": literal(reason)}
        context.reading.hits.append(
            Hit("sheet-not-read", details=details, source=place, severity=severity)
        )

    if (sheet.name or "").startswith("#"):
        return False
    top = list(islice(sheet.rows, MAX_ROWS_ABOVE_HEADER + 1))
    start = header_position(sheet, top, headings)
    if start is None:
        if top and not is_hidden_or_instructions(sheet):
            late = _late_header(sheet.rows, headings)
            report(
                late
                or "The sheet has no header row with id, class or a property, so it was not read."
            )
        return False
    if sheet.hidden:
        if top[start + 1 :]:
            report("The sheet is hidden, so it was not read.")
        return True
    if has_own_headings(sheet.name, top[start:], headings):
        report(
            "Its headings are not those of a plain table, so it was not read.",
            top[start],
            "violation",
        )
        return False
    wide = [row for row in top[:start] if sum(map(bool, row.cells)) > 2]
    if len(wide) > 1:
        report("The rows above the header look like a table, but were not read.", wide[0])
    for header, rows in _tables(top[start], chain(top[start + 1 :], sheet.rows), headings):
        columns = headings.columns(header.cells)
        PlainTable(context, sheet.name, [*top[:start], header], columns, run).read(rows)
    return True


def is_hidden_or_instructions(sheet: Sheet) -> bool:
    """Return whether the sheet is hidden or holds instructions, so that no records are expected."""
    return sheet.hidden or folded(sheet.name or "") in _INSTRUCTION_SHEETS


def header_position(sheet: Sheet, rows: Sequence[Row], headings: Headings) -> int | None:
    """Return the index of the header among a sheet's first rows, or None if there is none.

    It is the row with the most known headings, since a title may happen to be such a word.
    """
    candidates: list[tuple[int, bool, int]] = []
    for position, row in enumerate(rows):
        count, has_key = headings.count(row.cells), any(map(is_id_or_class_heading, row.cells))
        if count > 1 and has_key:
            candidates.append((count, has_key, -position))
            break
        if not is_hidden_or_instructions(sheet) and (
            count > 1 or has_key or (count and position == 0)
        ):
            candidates.append((count, has_key, -position))
    return -max(candidates)[2] if candidates else None


def has_own_headings(sheet: str | None, rows: Sequence[Row], headings: Headings) -> bool:
    """Return whether a table needs a mapping, though a heading such as "Title" is known.

    ``rows`` begins with the header.
    """
    columns, classes = headings.columns(rows[0].cells), headings.vocabulary.classes
    unknown = sum(c.role == "unknown" and bool(c.name) and not c.private for c in columns)
    if not unknown or (sheet and headings.vocabulary.class_of_sheet(trimmed(sheet))):
        return False
    named = [
        trimmed(row.cells[index].partition("|")[0])
        for index, column in enumerate(columns)
        if column.role == "class"
        for row in rows[1:]
        if index < len(row.cells)
    ]
    if any(name and classes.find(name, headings.prefixes) for name in named):
        return False
    has_ids = any(column.role in ("id", "omeka id") for column in columns)
    known = sum(column.role == "property" for column in columns)
    return not has_ids or unknown >= max(2, known)


def _late_header(rows: Iterator[Row], headings: Headings) -> str | None:
    """Return a message if a header stands too far down the sheet to be read, or else None."""
    for row in islice(rows, _ROWS_SEARCHED):
        if any(map(is_id_or_class_heading, row.cells)) and headings.count(row.cells) > 1:
            return (
                f"{LATE_HEADER} {row.number}, and at most {MAX_ROWS_ABOVE_HEADER} filled "
                "rows may stand above it. Delete some, or move them below the table."
            )
    return None


def _tables(
    header: Row, rows: Iterator[Row], headings: Headings
) -> Iterator[tuple[Row, Iterator[Row]]]:
    """Yield each header with its rows. Files get joined end to end, or hold a second table."""

    def header_of(row: Row) -> Row:
        """Return the header that the row stands under, which is the row itself if it is new."""
        nonlocal header
        is_header = (
            is_id_or_class_heading(next(filter(None, row.cells))) and headings.count(row.cells) > 1
        )
        if is_header and row.cells != header.cells:
            header = row
        return header

    return groupby(rows, header_of)
