"""A cell is read as it is shown. LibreOffice writes the files, and so decides what that is."""

import datetime
from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.terms import text_of
from gmn_toolkit.readers.tables.sheets import Unreadable
from gmn_toolkit.readers.tables.workbooks.cell_text import as_libreoffice_shows
from gmn_toolkit.readers.tables.workbooks.reader import read_workbook
from gmn_toolkit.system.input_file import InputFile
from tests.readers.libreoffice import LibreOffice
from tests.support import EX, gmn, report, write

NOT_READ = "not read"
MARCH_1950 = datetime.datetime(1950, 3, 25, 10, 30)
# The value, its format, and what is to be read.
FORMATTED = [
    (7, "000", "007"),
    (12345, "000-00", "123-45"),
    (7, '"P"000', "P007"),
    (1450, "#,##0", "1450"),
    (450.5, "0.00", "450.50"),
    (1.125, "0.000", "1.125"),
    (-1234.5, "#,##0.00;(#,##0.00)", "-1234.50"),
    (1234.5, "[$€-410] #,##0.00", "1234.50"),
    (150, '0 "ducats"', "150 ducats"),
    (1410, '"c. "0', "c. 1410"),
    (0.125, "0.0%", "12.5%"),
    (1250.5, "0.00E+00", "1250.5"),
    (1.5, "# ?/?", "1.5"),
    (0, '0;-0;"-"', ""),
    (12.5, "0", NOT_READ),
    (400 / 3, "0.00", "133.33"),
    (1450, ";;;", NOT_READ),
    ("SECRET", ";;;", NOT_READ),
    (MARCH_1950, "yyyy", "1950"),
    (MARCH_1950, "mmmm yyyy", "1950-03"),
    (MARCH_1950, "mm/yyyy", "1950-03"),
    (MARCH_1950, "mmm-yy", "1950-03"),
    (MARCH_1950, "mm/dd/yy", "1950-03-25"),
    (MARCH_1950, "dddd d mmmm yyyy", "1950-03-25"),
    (MARCH_1950, "dd/mm/yyyy hh:mm", "1950-03-25T10:30:00"),
    (MARCH_1950, '"c. "yyyy', "c. 1950"),
    (MARCH_1950, "d-mmm", NOT_READ),
    (MARCH_1950, "hh:mm", NOT_READ),
    (950, "dd/mm/yyyy", NOT_READ),
    (1450, "yyyy", NOT_READ),
]
# Excel cannot show these: they are counted back from 1900. The Gregorian day is 1 January 1450.
BEFORE_1900 = [(-164357, "yyyy", "1449"), (-164357, "mmmm yyyy", "1449-12")]
DAYS = ["1450-03-25", "1449-12-28", "1500-02-29", "0950-03-04", "1582-10-04", "1582-10-15"]
DAYS += ["1850-03-04", "1900-01-15", "1900-03-01"]
TYPED = {
    "en-US": {"3/4/1450": "1450-03-04", "1,234.5": "1234.5", "FALSE": "FALSE", "=1/4": "0.25"},
    "it-IT": {"3/4/1450": "1450-04-03", "1.234,5": "1234.5", "FALSO": "FALSE", "=1/4": "0.25"},
}


def formatted(cases):
    book = openpyxl.Workbook()
    for number, (value, form, _) in enumerate(cases, 1):
        book.active.append([f"row {number}", value])
        book.active.cell(number, 2).number_format = form
    return book


def with_hidden_things():
    book = openpyxl.Workbook()
    sheet = book.active
    for row in (["id", "has name", "note", "# mine"], ["a", 1450, "x", "y"], ["b", "Luca", "z"]):
        sheet.append(row)
    sheet["B2"].comment = Comment("SECRET", "editor")
    sheet["B3"].comment = Comment("SECRET", "editor")
    sheet.row_dimensions[3].hidden = sheet.row_dimensions[9].hidden = True
    sheet.column_dimensions["C"].hidden = sheet.column_dimensions["D"].hidden = True
    return book


@pytest.fixture(scope="module", params=TYPED)
def saved(request, tmp_path_factory):
    """The locale, and a folder with ods/ and xlsx/. Each format takes one start of the program."""
    office = LibreOffice(tmp_path_factory.mktemp("libreoffice"), request.param)
    lines = "".join(f"row\t{text}\n" for text in [*DAYS, *TYPED[request.param]])
    write(office.folder / "typed.csv", lines)
    formatted(FORMATTED + BEFORE_1900).save(office.folder / "formatted.xlsx")
    with_hidden_things().save(office.folder / "hidden.xlsx")
    office.save_as("ods", "typed.csv")
    office.save_as("ods", "formatted.xlsx", "hidden.xlsx")
    office.save_as("xlsx", *(f"ods/{name}.ods" for name in ("typed", "formatted", "hidden")))
    return request.param, office.folder


def rows_of(path, reading=None):
    (sheet,) = read_workbook(InputFile(Path(path)), reading)
    return [[NOT_READ if type(c) is Unreadable else c for c in row.cells] for row in sheet.rows]


def column_of(path):
    return [row[1] for row in rows_of(path)]


@pytest.mark.parametrize("kind", ["ods", "xlsx"])
def test_what_is_typed_into_libreoffice_is_what_is_read(saved, kind):
    locale, folder = saved
    assert column_of(folder / kind / f"typed.{kind}") == [*DAYS, *TYPED[locale].values()]


@pytest.mark.parametrize("kind", ["ods", "xlsx"])
def test_formats_as_libreoffice_saves_them(saved, kind):
    cases = FORMATTED + BEFORE_1900
    read = column_of(saved[1] / kind / f"formatted.{kind}")
    assert [(*case[:2], text) for case, text in zip(cases, read, strict=True)] == cases


@pytest.mark.parametrize("kind", ["ods", "xlsx"])
def test_hidden_cells_are_read_with_a_warning_and_comments_are_not(saved, kind):
    reading = Reading()
    rows = rows_of(saved[1] / kind / f"hidden.{kind}", reading)
    assert rows[1:] == [["a", "1450", "x", "y"], ["b", "Luca", "z", ""]]
    assert [text_of(hit.details["cells"]) for hit in reading.hits] == ["row 3 and column C"]


def test_formats_as_excel_saves_them():
    cases = [*FORMATTED, (15, "dd/mm/yyyy", "1900-01-15"), (60, "dd/mm/yyyy", NOT_READ)]
    formatted(cases).save("t.xlsx")
    assert [
        (*case[:2], text) for case, text in zip(cases, column_of("t.xlsx"), strict=True)
    ] == cases


@pytest.mark.parametrize(("name", "setting"), [("epoch", CALENDAR_MAC_1904), ("iso_dates", True)])
def test_other_ways_to_store_a_date(name, setting):
    book = formatted([(MARCH_1950, "dd/mm/yyyy", None), (MARCH_1950, "yyyy", None)])
    setattr(book, name, setting)
    book.save("t.xlsx")
    assert column_of("t.xlsx") == ["1950-03-25", "1950"]


def test_the_calendars_agree_in_the_third_century_and_part_by_ten_days_in_1582():
    assert as_libreoffice_shows(datetime.date(250, 1, 31)) == (250, 1, 31)
    assert as_libreoffice_shows(datetime.date(1582, 10, 14)) == (1582, 10, 4)


def test_an_id_keeps_its_zeros_and_a_hidden_row_is_reported():
    book = openpyxl.Workbook()
    book.active.append(["id", "class", "has name"])
    book.active.append([7, "Person", "Luca"])
    book.active["A2"].number_format = "000"
    book.active.row_dimensions[2].hidden = True
    book.save("t.xlsx")
    assert f"<{EX}007>" in gmn("build", "t.xlsx", "--base", EX).out
    (finding,) = report("validate", "t.xlsx", "--base", EX)["findings"]
    assert (finding["rule"], "hides row 2." in finding["message"]) == ("hidden-cells-read", True)
