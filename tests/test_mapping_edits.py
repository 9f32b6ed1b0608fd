"""Editing a mapping: what changes, what survives, and what stays private."""

import tomllib
from pathlib import Path

import pytest

from gmn_toolkit.drafting.editing.open_questions import answered, open_questions
from gmn_toolkit.drafting.editing.project_tables import ProjectTables
from gmn_toolkit.drafting.editing.table_edits import Meaning
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.readers.file_selection import Selection
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.system.errors import GmnError
from tests.support import write

TITLE, SELLER, OWNER, STATUS, AGE, NOTE, SECRET = range(7)
MAPPING = """# My sales.
[[table]]
file = "t.csv"
ignore = ["Age"]

[table.records.sale]
class = "Sales Contract"
"has title" = { value = "{Title}", match = "(.+)" }  # As in the register.
"indicates seller" = "@seller"
"documents buyer" = "@owner"
"documents condition" = "{Status}"
"has editorial note" = "{Note}"
"description [private]" = "{Secret}"
# Question: In what unit?
# Answer: months
#   "documents term" = "{Age} months"
# Answer: a place
#   "has place of enactment" = "@place"
#   [table.records.place]
#   class = "Place"
#   "has name" = "{Age}"

[table.records.seller]
class = "Person"
"has name" = "{Seller}"

[table.records."owner [private]"]
class = "Person"
"has name" = "{Owner}"
"""


@pytest.fixture
def sheet():
    rows = "a,Ugo,Ivo,open,9,n,s\n" * 20 + "b,Ugo,Ivo,sold [private],9,n,s\n"
    write("t.csv", f"Title,Seller,Owner,Status,Age,Note,Secret\n{rows}")
    write("m.toml", MAPPING)
    options = ReadOptions(Ontology.load(), mapping=(Path("m.toml"),))
    project = ProjectTables(Selection([Path("t.csv")]), options)
    return project.sheet(project.entry("m.toml, table 1"), "t.csv", None)


def table(text):
    return tomllib.loads(text)["table"][0]


def change(sheet, column, *meaning):
    old = next(iter(sheet.editor.uses()[column]), None)
    sheet.editor.place(column, Meaning(*meaning), old)
    sheet.check(Path("m.toml"), sheet.editor.text())
    return table(sheet.editor.text())["records"]


def leave_out(sheet, column):
    sheet.editor.leave_out(column, sheet.editor.uses()[column][0], sheet.marked_columns())
    return table(sheet.editor.text())


def test_comments_and_formulas_survive_a_change_of_term(sheet):
    records = change(sheet, TITLE, "sale", "has name")
    assert records["sale"]["has name"] == {"value": "{Title}", "match": "(.+)"}
    assert all(each in sheet.editor.text() for each in ("# My sales.", "# As in the register."))
    assert len(open_questions(sheet.editor.text(), 0)) == 1


@pytest.mark.parametrize("column", [SECRET, NOTE, OWNER])
def test_what_was_withheld_stays_private_under_a_new_meaning(sheet, column):
    records = change(sheet, column, "seller", "has name from source")
    assert "has name from source [private]" in records["seller"]


def test_a_column_with_a_mark_in_a_late_row_is_not_ignored_by_name(sheet):
    assert leave_out(sheet, STATUS)["ignore"] == ["Age"]


def test_a_party_goes_with_its_last_column(sheet):
    edited = leave_out(sheet, SELLER)
    assert edited["ignore"] == ["Age", "Seller"]
    assert "seller" not in edited["records"]
    assert "indicates seller" not in edited["records"]["sale"]


def test_an_age_goes_on_the_link_and_can_be_kept_private(sheet):
    change(sheet, AGE, "seller", "stated age")
    sheet.editor.set_private(AGE, private=True)
    link = table(sheet.editor.text())["records"]["sale"]["indicates seller"]
    assert link == {"value": "@seller", "stated age [private]": "{Age}"}


def test_spellings_and_placeholders_are_written(sheet):
    sheet.editor.set_replacements(SELLER, {"Ugo": "Hugo"})
    sheet.editor.set_placeholders(["n.n."])
    edited = table(sheet.editor.text())
    assert (edited["replace"], edited["empty"]) == ({"Seller": {"Ugo": "Hugo"}}, ["n.n."])


def test_illegal_terms_classes_and_mappings_are_refused(sheet):
    with pytest.raises(GmnError, match="cannot have “gender”"):
        change(sheet, AGE, "sale", "gender")
    with pytest.raises(GmnError, match="cannot have “indicates seller”"):
        sheet.editor.set_class("sale", "Lease Contract")
    with pytest.raises(GmnError, match=r"invalid\. m\.toml"):
        sheet.check(Path("m.toml"), MAPPING.replace("{Seller}", "{Nobody}"))


def test_an_answer_replaces_its_question():
    [question] = open_questions(MAPPING, 0)
    text = answered(MAPPING, 0, question, "a place")
    records = table(text)["records"]
    assert records["sale"]["has place of enactment"] == "@place"
    assert records["place"] == {"class": "Place", "has name": "{Age}"}
    assert not open_questions(text, 0)


def test_a_list_stays_a_list_when_it_moves_to_another_party(sheet):
    change(
        sheet, AGE, sheet.editor.add_party("sale", "documents broker"), "has name", "", ";", True
    )
    witness = sheet.editor.add_party("sale", "documents witness")
    records = change(sheet, AGE, witness, "has name", "", ";", True)
    assert records["witness"]["each"] == {"value": "{Age}", "split": ";"}
    assert "broker" not in records
