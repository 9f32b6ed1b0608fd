"""Writes the answer to a query, or any other table, so that text stays text."""

import csv
import io
import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from gmn_toolkit.model.networks_and_answers import Answer
from gmn_toolkit.rdf.datatypes import NUMBERS
from gmn_toolkit.rdf.namespaces import PLACEHOLDER_BASE
from gmn_toolkit.rdf.terms import Term, datatype_of, is_blank, is_iri, is_text, language_of, text_of
from gmn_toolkit.system.atomic_files import STANDARD_OUTPUT, replacing
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.file_stamps import Mark
from gmn_toolkit.system.plain_text import without_formulas
from gmn_toolkit.system.xlsx import MOST_ROWS, Cell, Workbook, as_number, fits_a_cell

FORMATS = ("csv", "xlsx", "json")

_NUMBER_OR_DATE = re.compile(r"-?[0-9][0-9./~-]*|[+-][0-9]*\.?[0-9]+(?:[eE][+-]?[0-9]+)?")


def display_text(term: Term | None) -> str:
    """Return a term as a table shows it: a literal's text, or an id with no placeholder base."""
    if term is None:
        return ""
    return text_of(term).removeprefix(PLACEHOLDER_BASE) if is_iri(term) else text_of(term)


def csv_bytes(headings: Sequence[str], rows: Iterable[Iterable[str]], mark: Mark) -> bytes:
    """Return a table as UTF-8 CSV in which no cell can run as a formula.

    An internal table says so in the heading of a last, empty column.
    """
    last = [mark.as_heading()] if mark.internal else []
    stream = io.StringIO()
    table = csv.writer(stream)
    table.writerow([*map(_safe_cell, headings), *last])
    table.writerows([*map(_safe_cell, row), *[""] * len(last)] for row in rows)
    return stream.getvalue().encode(errors="backslashreplace")


def _safe_cell(text: str) -> str:
    """Return a cell's text so that no spreadsheet runs it. Numbers and dates are unchanged."""
    return text if _NUMBER_OR_DATE.fullmatch(text) else without_formulas(text)


def answer_format(path: Path, named: str | None) -> str:
    """Return the format for a query's result, from ``--to`` or the path, or raise ``GmnError``."""
    name = named or ("csv" if str(path) == STANDARD_OUTPUT else path.suffix[1:])
    if name.lower() not in FORMATS:
        raise GmnError("End the name after -o in .csv, .xlsx or .json, or pass one with --to.")
    return name.lower()


def write_answer(answer: Answer, path: Path, format_name: str, mark: Mark) -> None:
    """Write a query's result to ``path`` as CSV, a workbook or JSON, with the toolkit's stamp."""
    if format_name == "csv":
        content = csv_bytes(answer.columns, (map(display_text, row) for row in answer.rows), mark)
    else:
        content = (_workbook if format_name == "xlsx" else _json)(answer, mark)
    with replacing(path) as stream:
        stream.write(content)
    if format_name == "csv":
        mark.put_beside(path)


def _json(answer: Answer, mark: Mark) -> bytes:
    """Return a query's result in the W3C's JSON format for SPARQL results."""
    document: dict[str, object] = {"written_by": str(mark), "head": {}, "boolean": answer.truth}
    if answer.truth is None:
        bindings = [
            {name: _binding(term) for name, term in zip(answer.columns, row, strict=True) if term}
            for row in answer.rows
        ]
        del document["boolean"]
        document |= {"head": {"vars": answer.columns}, "results": {"bindings": bindings}}
    return f"{json.dumps(document, ensure_ascii=False, indent=1)}\n".encode()


def _binding(term: Term) -> dict[str, str]:
    """Return a term as a binding of the W3C's JSON format for SPARQL results."""
    if is_blank(term):
        return {"type": "bnode", "value": term[2:]}
    binding = {"type": "uri" if is_iri(term) else "literal", "value": text_of(term)}
    if language := language_of(term):
        binding["xml:lang"] = language
    elif (datatype := datatype_of(term)) and not is_text(term):
        binding["datatype"] = text_of(datatype)
    return binding


def _workbook(answer: Answer, mark: Mark) -> bytes:
    """Return a query's result as an Excel file, or raise ``GmnError`` if it is too large."""
    texts = (display_text(term) for row in answer.rows for term in row)
    if len(answer.rows) > MOST_ROWS or not all(map(fits_a_cell, texts)):
        raise GmnError("The result has more rows or longer text than a workbook holds. Use .csv.")
    book = Workbook()
    book.add_sheet("Result", answer.columns, (map(_workbook_cell, row) for row in answer.rows))
    return book.finish(mark)


def _workbook_cell(term: Term | None) -> Cell:
    """Return a term as a number if it is one, and otherwise as text."""
    text = display_text(term)
    return as_number(text) if term and datatype_of(term) in NUMBERS else text
