"""The workbook of questions, from report to input. The people are invented."""

import zipfile
from pathlib import Path

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from tests.readers.libreoffice import LibreOffice
from tests.support import EX, gmn, report, write

PERSONS = """id,class,has name,has patrilineal name,has note,is public
g1,Person,Giacomo Pinasco,,=1+1,yes
g2,Person,Iacobus de Pinascho,,,yes
luca,Person,Luca Doria,Luca Doria q. Oberto,,yes
oberto,Person,Oberto Doria,,,yes
"""
DATA = ("data", "--base", EX)
FATHER = "Is the second the father of the first?"


@pytest.fixture
def rows():
    """The rows of a new workbook: the headings, a duplicate and a father."""
    write("data/persons.csv", PERSONS)
    assert gmn("validate", *DATA, "--report", "questions.xlsx").code == 0
    return read("questions.xlsx")


def read(path):
    return CalamineWorkbook.from_path(path).get_sheet_by_name("Questions").to_python()


def save(path, rows):
    """Save the rows as a spreadsheet program does, without the toolkit's mark."""
    with xlsxwriter.Workbook(path, {"strings_to_urls": False}) as book:
        sheet = book.add_worksheet("Questions")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return path


def answered(rows, same, father, path="answers.xlsx"):
    rows[1][1], rows[2][1] = same, father
    return save(path, rows)


def published(*inputs):
    run = gmn("build", *inputs, *DATA, "--to", "ntriples")
    assert run.code == 0, run.err
    return run.out


def about_answers(result):
    found = [each for each in result["findings"] if each["rule"].startswith("answer-")]
    return [(each["rule"], f"{each['source']['column']}{each['source']['row']}") for each in found]


def test_each_question_has_its_evidence_and_a_list_of_answers(rows):
    assert [(row[0], row[1], row[5], row[6]) for row in rows[1:]] == [
        ("Same person?", "", f"{EX}g1", f"{EX}g2"),
        (FATHER, "", f"{EX}luca", f"{EX}oberto"),
    ]
    assert "Giacomo Pinasco" in rows[1][3]
    assert "Iacobus de Pinascho" in rows[1][4]
    sheet = zipfile.ZipFile("questions.xlsx").read("xl/worksheets/sheet1.xml").decode()
    assert '"same,different"' in sheet
    assert '"is the father,is not"' in sheet
    assert "<f>" not in sheet


def test_unanswered_questions_state_nothing_and_may_be_replaced(rows):
    before = Path("questions.xlsx").read_bytes()
    assert published("questions.xlsx") == published()
    assert gmn("validate", *DATA, "--report", "questions.xlsx").code == 0
    assert Path("questions.xlsx").read_bytes() == before


@pytest.mark.parametrize(
    ("same", "father", "table"),
    [
        ("same", "is the father", "id,same as,has father\ng1,g2,\nluca,,oberto\n"),
        ("SAME ", "Yes", "id,same as,has father\ng1,g2,\nluca,,oberto\n"),
        ("Different", "Is  not", "id,different from,is not child of\ng1,g2,\nluca,,oberto\n"),
    ],
)
def test_answers_settle_the_questions_as_a_plain_table_does(rows, same, father, table):
    inputs = [answered(rows, same, father), write("plain.csv", table)]
    assert published(inputs[0]) == published(inputs[1]) != published()
    for each in inputs:
        result = report("validate", each, *DATA)
        assert result["duplicates"] == result["possible_fathers"] == about_answers(result) == []


def test_a_no_to_a_father_publishes_nothing(rows):
    assert published(answered(rows, "", "is not")) == published()


def test_rows_and_columns_may_be_sorted(rows):
    expected = published(answered(rows, "same", "is the father"))
    assert published(save("sorted.xlsx", [row[::-1] for row in rows[::-1]])) == expected


def test_answers_in_an_input_folder_are_read_and_never_replaced(rows):
    path = Path(answered(rows, "same", "", "data/questions.xlsx"))
    before = path.read_bytes()
    assert "owl#sameAs" in published()
    run = gmn("build", *DATA, "-o", "out.ttl", "--report", path)
    assert (run.code, path.read_bytes(), Path("out.ttl").exists()) == (2, before, False)
    assert "has 1 answer," in run.err


def test_answers_are_read_and_kept_even_if_the_mark_survived(rows):
    path = answered(rows, "same", "", "data/questions.xlsx")
    with zipfile.ZipFile(path, "a") as archive:
        archive.comment = zipfile.ZipFile("questions.xlsx").comment
    assert "owl#sameAs" in published()
    assert gmn("validate", *DATA, "--report", path).code == 2


def test_an_unclear_answer_is_reported_at_its_cell(rows):
    path = answered(rows, "perhaps", "same")
    found = about_answers(report("validate", path, *DATA))
    assert sorted(found) == [("answer-unclear", "B2"), ("answer-unclear", "B3")]
    assert published(path) == published()


def test_an_address_that_is_gone_is_reported_and_makes_no_record(rows):
    path = answered(rows, "same", "is the father")
    write("data/persons.csv", PERSONS.replace("g2,", "g3,").replace("luca,", "l2,"))
    found = about_answers(report("validate", path, *DATA))
    assert sorted(found) == [("answer-without-record", "F3"), ("answer-without-record", "G2")]
    assert published(path) == published()


@pytest.mark.parametrize(
    "answers", [("same", "is the father"), ("different", "is not"), ("?", "?")]
)
def test_an_answer_about_a_record_that_is_now_private_shows_nothing_of_it(rows, answers):
    path = answered(rows, *answers)
    private = PERSONS.replace(",,,yes", ",,,no")
    write("data/persons.csv", private)
    told = published(path) + str(report("validate", path, *DATA))
    for secret in ("g2", "Pinascho", "oberto", "Oberto Doria"):
        assert secret not in told


@pytest.mark.parametrize(
    ("column", "heading", "says"),
    [(7, "# gmn questions, format 2", "Upgrade"), (1, "Mine", "no column “Answer”")],
)
def test_a_sheet_that_cannot_be_read_stops_the_run(rows, column, heading, says):
    rows[0][column] = heading
    run = gmn("validate", answered(rows, "same", ""), *DATA)
    assert run.code == 2
    assert says in run.err


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_answers_survive_libreoffice(rows, kind):
    path = answered(rows, "same", "is the father")
    LibreOffice(Path.cwd(), "it-IT").save_as(kind, path, "questions.xlsx")
    assert published(f"{kind}/answers.{kind}") == published(path) != published()
    assert published(f"{kind}/questions.{kind}") == published()


def test_a_no_to_a_father_holds_for_the_records_that_are_the_same_as_him(rows):
    write("data/more.csv", "id,class,has name,same as\no,Person,Oberto Doria,oberto\n")
    assert len(report("validate", *DATA)["possible_fathers"]) == 1
    assert report("validate", answered(rows, "", "is not"), *DATA)["possible_fathers"] == []


def test_answers_may_be_saved_as_text_with_semicolons(rows):
    expected = published(answered(rows, "same", "is the father"))
    text = "\n".join(";".join([*row[:2], *row[5:]]) for row in rows)
    assert published(write("answers.csv", text)) == expected


def test_a_new_project_takes_the_answers_without_a_mapping(rows):
    answered(rows, "same", "", "data/answers.xlsx")
    assert gmn("init", *DATA).code == 0
    assert gmn("build", "-o", "out.nt").code == 0
    assert "owl#sameAs" in Path("out.nt").read_text("utf-8")
