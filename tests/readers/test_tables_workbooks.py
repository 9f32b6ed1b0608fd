"""XLSX files written by openpyxl, and ODS files written from the OpenDocument schema."""

import datetime
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gmn_toolkit.system import size_limits as limits
from tests.readers.packed_files import archive, ods
from tests.support import EX, gmn, report, write

BASE = ("--base", EX)
PERSON = ["id", "class", "has name", "has birth date"]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def xlsx(book):
    book.save("t.xlsx")
    return "t.xlsx"


def row(*cells, repeated=1):
    content = "".join(each if each.startswith("<") else cell(each) for each in cells)
    return f'<table:table-row table:number-rows-repeated="{repeated}">{content}</table:table-row>'


def cell(text, attributes='office:value-type="string"'):
    return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"


EMPTY_CELLS = '<table:table-cell table:number-columns-repeated="16000"/>'


def assert_same(path, turtle):
    runs = [gmn("expand", each, *BASE, "--to", "turtle") for each in (path, write("t.ttl", turtle))]
    assert runs[0].code == 0, runs[0].err
    assert runs[0].out == runs[1].out


def findings(path):
    return report("validate", path, *BASE)["findings"]


def refusal(path):
    run = gmn("validate", path)
    assert run.code == 2
    return run.err


def test_sheets_are_one_dataset_and_numbers_are_read_as_typed():
    book = workbook(
        Persons=[["Our persons"], [], PERSON, [7, None, "Luca", 1450.0], [8, None, "Maria", 950]],
        Deeds=[
            ["id", "class", "documents buyer", "documents sale price amount", "has enactment date"],
            ["c", "Sales Contract", 7.0, 1.125, datetime.date(1950, 3, 4)],
            ["d", "Sales Contract", "7|8", 0.1 + 0.2, datetime.datetime(1950, 3, 4)],
        ],
    )
    assert_same(
        xlsx(book),
        """
        <7> a cidoc:E21_Person ; gmn:P1_1_has_name "Luca" ; gmn:P98i_1_has_birth_date "1450" .
        <8> a cidoc:E21_Person ; gmn:P1_1_has_name "Maria" ; gmn:P98i_1_has_birth_date "0950" .
        :c a gmn:E31_2_Sales_Contract ; gmn:P70_2_documents_buyer <7> ;
            gmn:P70_16_documents_sale_price_amount 1.125 ;
            gmn:P94i_2_has_enactment_date "1950-03-04" .
        :d a gmn:E31_2_Sales_Contract ; gmn:P70_2_documents_buyer <7>, <8> ;
            gmn:P70_16_documents_sale_price_amount 0.3 ;
            gmn:P94i_2_has_enactment_date "1950-03-04" .
        """,
    )


def test_a_finding_names_the_cell_that_the_user_sees():
    rows = [[], [], [None, None, *PERSON], [], [None, None, "p", "Person", "Luca", "soon"]]
    (finding,) = findings(xlsx(workbook(People=rows)))
    assert finding["source"] == {"file": "t.xlsx", "sheet": "People", "row": 5, "column": "F"}


def test_only_sheets_that_may_hold_records_are_reported_as_not_read():
    book = workbook(
        About=[["How to fill this in"], ["id", "A short name for the record"]],
        Empty=[],
        Blank=[[*PERSON, "misspelt"]],
        Persons=[PERSON, ["p", "Person", "Luca"]],
        Altro=[["nome", "cognome"], ["Luca", "Pinasco"]],
        Hidden=[PERSON, ["q", "Person", "SECRET", "soon"]],
        Lists=[["male"], ["female"]],
        **{"# drafts": [PERSON, ["r", "Person", "SECRET", "soon"]]},
    )
    book["Hidden"].sheet_state = book["Lists"].sheet_state = "hidden"
    found = sorted((each["rule"], each["source"]["sheet"]) for each in findings(xlsx(book)))
    assert found == [("sheet-not-read", "Altro"), ("sheet-not-read", "Hidden")]


@pytest.mark.parametrize(
    ("value", "form", "says"),
    [
        ("#N/A", "General", "#N/A"),
        ("=Z9", "General", "formula"),
        (1450, "dd/mm/yyyy", "the year 1450"),
        (datetime.date(1450, 3, 25), "dd/mm/yyyy", "before 1900"),
        (12345678901234567, "0", "rounded"),
    ],
)
def test_a_cell_whose_value_is_lost_is_reported(value, form, says):
    book = workbook(Data=[PERSON, ["p", "Person", "Luca", value]])
    book["Data"]["D2"].number_format = form
    (finding,) = findings(xlsx(book))
    assert (finding["rule"], finding["source"]["column"]) == ("cell-not-read", "D")
    assert says in finding["message"]


TWINS = """
:p a cidoc:E21_Person ; gmn:P1_1_has_name "Luca" ; gmn:P98i_1_has_birth_date "1450-03-04" .
:q a cidoc:E21_Person ; gmn:P1_1_has_name "Maria" ; gmn:P98i_1_has_birth_date "1450-03-04" .
:r a cidoc:E21_Person .
"""


def test_a_cell_merged_down_counts_for_each_of_its_rows():
    rows = [
        PERSON,
        ["p", "Person", "Luca", "1450-03-04"],
        ["q", "Person", "Maria"],
        ["r", "Person"],
    ]
    book = workbook(Data=rows)
    book["Data"].merge_cells("D2:D3")
    assert_same(xlsx(book), TWINS)


def test_ods_with_a_medieval_date_cell_merges_and_padding():
    date = 'office:value-type="date" office:date-value="1450-03-04" table:number-rows-spanned="2"'
    path = ods(
        row(*PERSON, EMPTY_CELLS),
        row("p", "Person", "Luca", cell("04/03/50", date)),
        row("q", "Person", "Maria", "<table:covered-table-cell/>"),
        row("r", "Person"),
        row(EMPTY_CELLS, repeated=1_000_000),
    )
    assert_same(path, TWINS)


def test_an_ods_error_cell_is_reported_at_its_place():
    error = 'office:value-type="string" office:string-value="" calcext:value-type="error"'
    path = ods(row(EMPTY_CELLS, repeated=3), row(*PERSON), row("p", "Person", cell("#N/A", error)))
    (finding,) = findings(path)
    assert finding["rule"] == "cell-not-read"
    assert finding["source"] == {"file": "t.ods", "sheet": "Data", "row": 5, "column": "C"}


def test_a_stray_cell_far_away_is_refused_but_mere_formatting_is_not():
    book = workbook(Data=[PERSON, ["p", "Person", "Luca"]])
    book["Data"]["XFD1048576"].number_format = "0.00"
    assert findings(xlsx(book)) == []
    book["Data"]["XFD1048576"] = "x"
    assert "1,048,576 rows and 16,384 columns" in refusal(xlsx(book))


def test_ods_repeats_are_counted_before_loading():
    many = cell("x", 'office:value-type="string" table:number-columns-repeated="16000"')
    assert "over the limit" in refusal(ods(row(many, repeated=1_000_000)))


def test_the_unpacked_size_is_checked(monkeypatch):
    monkeypatch.setattr(limits, "_ALWAYS_UNPACKED_BYTES", 1000)
    assert "unpacks to more" in refusal(archive("t.xlsx", {"xl/workbook.xml": " " * 5_000_000}))


def test_files_that_are_no_workbooks():
    assert "not a workbook" in refusal(write("a.xlsx", "id,class\n"))
    assert "not an XLSX or ODS" in refusal(archive("b.xlsx", {"word/document.xml": "<a/>"}))
    assert "old XLS format" in refusal(write("c.xlsx", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"))
    assert "has no table" in refusal(xlsx(workbook(About=[["Nothing yet"]])))


def test_a_workbook_that_was_renamed_to_csv_is_read():
    path = Path(xlsx(workbook(Data=[PERSON, ["p", "Person"]]))).rename("t.csv")
    assert_same(path, ":p a cidoc:E21_Person .")


@given(st.integers(0, 4000), st.integers(1, 600))
def test_a_damaged_workbook_is_refused_in_words(start, length):
    content = Path(xlsx(workbook(Data=[PERSON, ["p", "Person"]]))).read_bytes()
    assert "damaged" in refusal(write("t.xlsx", content[:start] + content[start + length :]))
