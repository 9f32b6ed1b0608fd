"""Reads the answers in a workbook of questions. Its other cells state nothing."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from gmn_toolkit.model import answers
from gmn_toolkit.model.answers import Answer
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.tables.file_context import FileContext
from gmn_toolkit.readers.tables.sheets import Row, Sheet
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.size_limits import MAX_ROWS_ABOVE_HEADER

_HEADINGS = (answers.QUESTION, answers.ANSWER, answers.FIRST, answers.SECOND)


class AnswerSheet(NamedTuple):
    """A sheet of questions, known by its headings: saving a workbook drops the toolkit's mark."""

    name: str | None
    header: Row
    rows: list[Row]
    """Those with something in the column for the answer."""


def other_sheets(sheets: Iterable[Sheet], found: list[AnswerSheet]) -> Iterator[Sheet]:
    """Yield the sheets that hold no questions, and add those that do to ``found``."""
    for sheet in sheets:
        # Sorting may have moved the headings in among the questions.
        top = list(
            islice(sheet.rows, None if sheet.name == answers.SHEET else MAX_ROWS_ABOVE_HEADER)
        )
        rows = chain(top, sheet.rows)
        if header := next(filter(_is_header, top), None):
            column = _column(header, answers.ANSWER)
            filled = [row for row in rows if _cell(row, column) and not _is_header(row)]
            found.append(AnswerSheet(sheet.name, header, filled))
        else:
            yield replace(sheet, rows=rows)


def count_answer_headings(cells: Sequence[str]) -> int:
    """Return how many headings of a sheet of questions the cells have, if they have them all."""
    return len(_HEADINGS) if set(_HEADINGS) <= set(cells) else 0


def read_answers(sheet: AnswerSheet, context: FileContext) -> None:
    """Add the sheet's answers to the reading, and report those that are unclear.

    No finding quotes a cell, since the row may be about a record that is now private.
    """
    _check_layout(sheet.header, context.file)
    columns = [_column(sheet.header, heading) for heading in _HEADINGS]
    for row in sheet.rows:
        question, answer, *addresses = (_cell(row, column) for column in columns)
        _, place, first_place, second_place = (context.place(sheet.name, row, n) for n in columns)
        meanings = _meanings(question)
        if link := meanings.get(_plain(answer)):
            first, second = (context.links.resolve(text) if text else None for text in addresses)
            context.reading.answers.append(
                Answer(first, link, second, place, (first_place, second_place))
            )
        else:
            reason = "It is neither “{}” nor “{}”." if meanings else "Its question was changed."
            context.reading.flag("answer-unclear", place, reason=reason.format(*meanings))


def _check_layout(header: Row, file: str) -> None:
    """Raise GmnError if the sheet is of a later format, or has lost a column that is read."""
    for cell in header.cells:
        version = cell.removeprefix(answers.VERSION_HEADING).strip()
        if version != cell and version != str(answers.FORMAT_VERSION):
            raise GmnError(
                f"{file} has questions in format {version}, which this version of gmn cannot "
                "read. Upgrade gmn-toolkit."
            )
    for heading in _HEADINGS:
        if _column(header, heading) is None:
            raise GmnError(
                f"{file} has questions, but no column “{heading}”, so its answers cannot be read. "
                "Put that column or its heading back."
            )


def _meanings(question: str) -> dict[str, Term]:
    """Return the link for each way of answering a question; nothing if it is none of ours."""
    for kind in answers.QUESTION_KINDS:
        if _plain(kind.wording) == _plain(question):
            yes, no = kind.answers.values()
            longer = {"is not the father": no} if kind is answers.FATHER else {}
            return kind.answers | {"yes": yes, "no": no} | longer
    return {}


def _is_header(row: Row) -> bool:
    """Return whether a row has the format's heading, or else all the headings that are read."""
    return any(cell.startswith(answers.VERSION_HEADING) for cell in row.cells) or all(
        _column(row, heading) is not None for heading in _HEADINGS
    )


def _column(header: Row, heading: str) -> int | None:
    """Return the index of the column with this heading, or None."""
    return next((n for n, cell in enumerate(header.cells) if _plain(cell) == _plain(heading)), None)


def _cell(row: Row, column: int | None) -> str:
    """Return a cell's text, which is empty if the row has no such column."""
    return row.cells[column] if column is not None and column < len(row.cells) else ""


def _plain(text: str) -> str:
    """Return the text in lower case, without extra spaces or a full stop."""
    return " ".join(text.casefold().split()).removesuffix(".")
