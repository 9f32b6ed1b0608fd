"""A blank workbook for data entry: a sheet for each class, and one of instructions."""

import io
import re
from datetime import datetime
from itertools import product
from pathlib import Path
from typing import Any

import xlsxwriter
from python_calamine import CalamineError, CalamineWorkbook

from gmn_toolkit.maintenance.export.forms import (
    Field,
    Form,
    annotations_on,
    definition,
    unique_names,
)
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.readers.tables.vocabulary import Vocabulary

_ABOUT = "About"
_LAST_ROW = 1_048_575
_LONGEST_SHEET_NAME = 31
_LONGEST_DROP_DOWN = 255
_ID_NOTE = (
    "A short name for the record, such as oberto-cattaneo, that no other row on any sheet has. "
    "It becomes part of the record's web address, so do not change it later."
)
_INSTRUCTIONS = (
    "Save a copy of this workbook under a name of your own, and fill in the copy.",
    "Each sheet is for one class of record, and each row is one record. Leave unused sheets and "
    "cells empty.",
    "Give each record an id, and choose its class from the list.",
    "To link to another record, on any sheet, type its id.",
    "Put a vertical bar between several values in one cell: Oberto | Obertus.",
    "Write dates as 1450, 1450-03, 1450-03-25, 1450/1455-06, c. 1450, before 1450 or after 1450, "
    "and money as 12 l. 10 s. or 50 ducats. The cells are formatted as text, so that nothing you "
    "type is changed; keep them so.",
    "A column with a heading in italics, such as stated age, says something about the values in "
    "the column before it, in the same order. You can insert a stated age column after any other "
    "in which a document names a person.",
    "Point at a column's heading to see what belongs in it. Do not reword the headings.",
    "Columns with a grey heading are for editors, and are not published.",
    "To check and convert your copy: gmn build my-records.xlsx --base https://example.org/data/ "
    "-o crm.ttl --report report.html",
)


def blank_workbook(forms: list[Form], ontology: Ontology) -> bytes:
    """Return an XLSX file with a sheet of instructions, and an empty sheet for each form."""
    stream = io.BytesIO()
    book = xlsxwriter.Workbook(stream, {"in_memory": True})
    # Without a date, the clock's is written.
    book.set_properties({"title": "GMN data entry", "created": datetime(2000, 1, 1)})
    legal = [re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", form.name).strip() or "Sheet" for form in forms]
    names = unique_names(legal, _LONGEST_SHEET_NAME, taken=(_ABOUT, "History"))
    _add_about(book, dict(zip(names, forms, strict=True)), ontology)
    headings = _headings(ontology)
    for name, form in zip(names, forms, strict=True):
        _add_sheet(book, book.add_worksheet(name), form, headings, ontology)
    book.close()
    return stream.getvalue()


def may_hold_records(path: Path) -> bool:
    """Return whether the workbook exists and has rows of data, or cannot be read to tell."""
    if not path.is_file():
        return False
    try:
        with CalamineWorkbook.from_path(path) as book:
            sheets = [book.get_sheet_by_name(name) for name in book.sheet_names if name != _ABOUT]
            return any(sheet.height > 1 for sheet in sheets)
    except (CalamineError, OSError):
        return True


def _headings(ontology: Ontology) -> dict[Term, str]:
    """Return each term's column heading: its label, or its IRI if the label would be misread."""
    reader = Vocabulary(ontology)
    headings = {}
    for terms, known in (
        (ontology.properties, reader.properties),
        (ontology.classes, reader.classes),
    ):
        for term in terms:
            label = ontology.label(term)
            is_plain = label.casefold() not in ("id", "class") and not set(label) & set('|,"@^[')
            headings[term] = label if is_plain and known.find(label, {}) == term else text_of(term)
    return headings


def _add_about(book: Any, sheets: dict[str, Form], ontology: Ontology) -> None:
    """Add the sheet with the instructions and the list of the other sheets."""
    sheet = book.add_worksheet(_ABOUT)
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, 110, book.add_format({"text_wrap": True, "valign": "top"}))
    title = book.add_format({"bold": True, "font_size": 16})
    sheet.write_string(0, 0, "How to enter records", title)
    for row, text in enumerate(_INSTRUCTIONS, 2):
        sheet.write_string(row, 0, f"{row - 1}. {text}")
    start = len(_INSTRUCTIONS) + 3
    sheet.write_string(start, 0, "The sheets", title)
    for row, (name, form) in enumerate(sheets.items(), start + 2):
        text = ": ".join(filter(None, (name, definition(form.term, ontology))))
        sheet.write_string(row, 0, text)


def _add_sheet(
    book: Any, sheet: Any, form: Form, headings: dict[Term, str], ontology: Ontology
) -> None:
    """Fill a form's sheet with headings, their notes and drop-down lists."""
    # Left to itself, Excel turns 1450-03 into a day, 007 into 7 and 450.50 into 450.5.
    as_text = book.add_format({"num_format": "@"})
    style = {"bold": True, "text_wrap": True, "valign": "top", "bottom": 1, "num_format": "@"}
    looks = {
        (is_internal, is_annotation): book.add_format(
            style | {"bg_color": "#D0D0D0" if is_internal else "#F3EEE3", "italic": is_annotation}
        )
        for is_internal, is_annotation in product((False, True), repeat=2)
    }
    public = looks[False, False]
    class_note = f"Choose it from the list in each row. {definition(form.term, ontology)}".strip()
    columns = [("id", _ID_NOTE, public), ("class", class_note, public)]
    fields = []
    for host in form.fields:
        for field in (host, *annotations_on(host.term, ontology)):
            is_internal = bool(field.shortcut and field.shortcut.internal)
            look = looks[is_internal, field is not host]
            columns.append((headings[field.term], _note(field), look))
            fields.append(field)
    sheet.set_column(0, len(columns) - 1, 26, as_text)
    sheet.set_row(0, 48)
    sheet.freeze_panes(1, 1)
    sheet.ignore_errors({"number_stored_as_text": f"A1:XFD{_LAST_ROW + 1}"})
    for column, (heading, note, look) in enumerate(columns):
        sheet.write_string(0, column, heading, look)
        sheet.write_comment(0, column, note, {"width": 340, "height": 60 + len(note) // 2})
    _add_drop_down(sheet, 1, [headings[form.term]])
    for column, field in enumerate(fields, 2):
        if field.shortcut and field.shortcut.choices:
            _add_drop_down(sheet, column, sorted(field.shortcut.choices))


def _note(field: Field) -> str:
    """Return the comment on a field's heading: its definition, and what to type."""
    number = "At most one value." if field.shortcut and field.shortcut.single else ""
    hint = field.hint.replace("A link to", "The id of")
    return "\n\n".join(filter(None, (field.definition, f"{hint} {number}".strip())))


def _add_drop_down(sheet: Any, column: int, words: list[str]) -> None:
    """Give a column a drop-down list of the words, if Excel can store them.

    Excel keeps a drop-down as one short text with commas. The heading's note lists the words too.
    """
    if len(",".join(words)) <= _LONGEST_DROP_DOWN and not set("".join(words)) & set(',"'):
        rule = {"validate": "list", "source": words, "error_type": "warning"}
        sheet.data_validation(1, column, _LAST_ROW, column, rule)
