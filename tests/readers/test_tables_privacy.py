"""Anything that looks like a mark of privacy withholds, in plain tables and through mappings."""

import re

import openpyxl
import pytest

from tests.one_ontology import one_ontology  # noqa: F401
from tests.support import EX, gmn, report, write

SECRET = "Zxqsecretum"
SALE = """
[table.records.sale]
class = "Sales Contract"
"has title" = "{Title}"
"indicates seller" = "@seller"
%s
[table.records.seller]
class = "Person"
%s
"""


def everything(*arguments):
    """All that a forced build shows to anybody."""
    flags = ("--base", EX, "--force", "--to", "ntriples", "--report", "r.json")
    run = gmn("build", *arguments, *flags)
    assert run.code in (0, 1), run.err
    with open("r.json", encoding="utf-8") as file:  # noqa: PTH123
        return run.out + run.err + file.read()


def assert_withheld(*arguments):
    shown = everything(*arguments)
    assert SECRET not in shown
    assert "Public one" in shown
    return shown


def mapped(table, mapping):
    mapping = write("m.toml", f'[[table]]\nfile = "t.csv"\n{mapping}')
    return write("t.csv", table), "--mapping", mapping


@pytest.mark.parametrize(
    "heading",
    [
        *(f"has name {mark}" for mark in ("@private", "^^private", "@x-private", "@la-private")),
        *(f"has name {mark}" for mark in ("[public] [private]", "[private] [public]", "[Privat]")),
        *("has name (riservato)", "[private] has name", "has name @confidential", "@private"),
        "https://example.org/terms/privateName",
    ],
)
def test_a_marked_column_is_withheld_unless_asked_for(heading):
    table = write("t.csv", f"id,class,has name,{heading}\np,Person,Public one,\nq,Person,,{SECRET}")
    assert_withheld(table)
    assert (SECRET in everything(table, "--include-internal")) == (heading != "@private")


@pytest.mark.parametrize("heading", ["private", "Is private?", "o:is_private", "Confidential deed"])
def test_a_column_of_ticks_withholds_its_rows(heading):
    table = f"id,class,has name,{heading}\np,Person,Public one,\nq,Person,{SECRET},yes"
    assert_withheld(write("plain.csv", table))
    mapping = 'ignore = "*"\n[table.records.p]\nclass = "Person"\n"has name" = "{has name}"'
    assert_withheld(*mapped(table, mapping))


@pytest.mark.parametrize("name", ["Persons §private", "Private", "Persons (riservato)", "hidden 2"])
def test_a_marked_sheet_is_withheld_with_links_to_it(name):
    book = openpyxl.Workbook()
    for sheet, row in (
        (book.active, ["p", "Person", "Public one", SECRET]),
        (book.create_sheet(name), [SECRET, "Person", SECRET]),
    ):
        sheet.append(["id", "class", "has name", "has father"])
        sheet.append(row)
    book.save("t.xlsx")
    assert ("taken-as-private" in assert_withheld("t.xlsx")) == ("§" not in name)


@pytest.mark.parametrize(
    ("name", "title", "is_withheld"),
    [
        ("b.csv", "CONFIDENTIAL: do not pass on", True),
        ("b.csv", "Persons (private)", True),
        ("b [private].csv", "Persons", True),
        ("private-bankers.csv", "Private letters of the Doria", False),
    ],
)
def test_a_title_or_a_file_name_marks_a_table_only_if_the_word_is_set_off(name, title, is_withheld):
    write("a.csv", "id,class,has name\np,Person,Public one")
    write(name, f"{title}\nid,class,has name\nq,Person,{SECRET}")
    assert (SECRET not in everything("a.csv", name)) == is_withheld


def test_a_private_id_is_withheld_wherever_it_stands():
    table = (
        f"id [private],class,has name,has father\n{SECRET},Person,Public one,\nb,Person,,{SECRET}"
    )
    assert_withheld(write("t.csv", table))


TABLE = f"Title,Seller,Open\nPublic one,,yes\nnr. 2,{SECRET},no"
NAME = '"has name" = "{Seller}"'
THROUGH_A_MAPPING = {
    "key": (TABLE, SALE % ("", '"has name [private]" = "{Seller}"')),
    "odd key": (TABLE, SALE % ("", '"has name @private" = "{Seller}"')),
    "note": (TABLE, SALE % ("", '"has editorial note" = "{Seller}"')),
    "id": (TABLE, SALE % ("", '"id [private]" = "{Seller}"')),
    "heading": (TABLE.replace("Seller", "Seller [private]"), SALE % ("", NAME)),
    "id under a heading": (TABLE.replace("Seller", "Seller §private"), SALE % ("", 'id = "{$B}"')),
    "group title": (f"Deed,Private,Rest\n{TABLE}", "header = 2" + SALE % ("", NAME)),
    "link": (TABLE, (SALE % ("", NAME)).replace('seller" =', 'seller [private]" =')),
    "record": (TABLE, (SALE % ("", NAME)).replace("records.seller", 'records."seller [private]"')),
    "its switch": (TABLE, SALE % ("", NAME + '\n"is public" = "{Open}"')),
    "the sale's switch": (TABLE, SALE % ('"o:is_public" = "{Open}"', NAME)),
    "links in a ring": (
        TABLE,
        SALE % ('"is public" = "{Open}"', '"has spouse" = "@wife"\n"has name" = "{Seller}"')
        + '[table.records.wife]\n"has name" = "Wife of {Seller}"\n"has spouse" = "@seller"',
    ),
    "a constant switch": (TABLE, SALE % ("", NAME + "\nprivate = true")),
    "the table's switch": (
        TABLE.replace("Open", "o:is_public"),
        'ignore = "*"' + SALE % ("", NAME),
    ),
    "annotation": (
        TABLE,
        SALE % ('title = { value = "{Title}", "has note [private]" = "{Seller}" }', 'id = "s"'),
    ),
}


@pytest.mark.parametrize("case", THROUGH_A_MAPPING)
def test_marks_work_through_a_mapping_and_leave_no_trace_in_addresses(case):
    table, mapping = THROUGH_A_MAPPING[case]
    shown = assert_withheld(*mapped(table, mapping))
    other = everything(*mapped(table.replace(SECRET, "Another"), mapping))
    minted = re.compile(rf"{EX}\w+/[0-9a-f]{{16}}")
    assert set(minted.findall(shown)) == set(minted.findall(other)) != set()
    assert SECRET in everything(*mapped(table, mapping), "--include-internal")


def test_a_key_can_say_that_a_heading_is_no_mark():
    table = "Title,Private banker\nnr. 1,Luca"
    assert "Luca" not in everything(*mapped(table, SALE % ("", '"has name" = "{$B}"')))
    shown = everything(*mapped(table, SALE % ("", '"has name [public]" = "{$B}"')))
    assert "Luca" in shown
    assert "taken-as-private" not in shown


@pytest.mark.parametrize(
    "table",
    [
        "CONFIDENTIAL,,revised in May\nid,class,has name\nb,Person,SECRET",
        "[private], compiled by Anna\nclass,has name\nPerson,SECRET",
        "id,class,has name\nb,Person,SECRET [private]",
        "id,class,has name\nb §private,Person,SECRET",
        "id,class,has name,has name from source @hide\nb,Person,Bianca,SECRET",
    ],
)
def test_a_mark_beside_another_title_or_in_a_cell_withholds(table):
    run = gmn("expand", write("t.csv", table), "--force", "--base", EX)
    assert ("Withheld: 1 private" in run.err, "SECRET" in run.out + run.err) == (True, False)


@pytest.mark.parametrize(
    "table",
    [
        "ASG: Archivio Segreto\nid,class,has name\na,Person,Anna",
        "id,class,has name,has name\na,Person,Anna,Segreto",
        "id,class,has name,# internal notes\na,Person,Anna,[private] ask Luca",
        "id,class,has name,has editorial note\na,Person,Anna,[private] ask Luca",
    ],
)
def test_what_only_resembles_a_mark_or_is_never_shown_costs_no_row_and_no_warning(table):
    run = gmn("build", write("t.csv", table), "--base", EX, "--fail-on", "warning")
    assert (run.code, "Anna" in run.out, "Luca" in run.out + run.err) == (0, True, False)


def test_a_run_with_only_private_records_says_why_there_is_nothing_to_check():
    run = gmn("validate", write("t.csv", "id,class,is public\na,Person,no"), "--base", EX)
    assert (run.code, "all the records were withheld" in run.err) == (1, True)


PERSON = '[table.records.p]\nclass = "Person"\n"has name" = "{Name}"\n'


def lifted(*arguments):
    findings = report("validate", *arguments, "--base", EX)["findings"]
    return [each["message"] for each in findings if each["rule"] == "private-mark-lifted"]


@pytest.mark.parametrize(
    ("heading", "public", "private"),
    [
        *((heading, "yes", "no") for heading in ("Public?", "item.isPublic", "OK to publish")),
        *((heading, "1", "") for heading in ("o:resource/o:is_public", "# is public", "x_public")),
        ("http://omeka.org/s/vocabs/o#is_public", "true", "false"),
        ("Row is public (y/n)", "y", "#REF!"),
        ("deed:is_private", "no", "perhaps"),
        ("Access", "open", "Restricted"),
        ("Remark", "seen", "ask the family (confidential)"),
    ],
)
@pytest.mark.parametrize(
    "mapping",
    [
        None,
        f'ignore = "*"\n{PERSON}',
        f'ignore = ["$B", "*i*"]\n{PERSON}',
        PERSON + '"has editorial note" = "Open: {$B}"',
        PERSON + '"description [public]" = "{$B}"',
        PERSON + '"description" = { value = "x", unless = "{$B}" }',
    ],
    ids=["plain", "rest ignored", "pattern", "note", "public key", "unless"],
)
def test_a_row_s_mark_holds_whatever_the_mapping_does_with_it(heading, public, private, mapping):
    rows = f"{heading},class\nPublic one,{public},Person\n{SECRET},{private},Person"
    if mapping:
        assert_withheld(*mapped(f"Name,{rows}", mapping))
    else:
        assert_withheld(write("t.csv", f"has name,{rows}"))


@pytest.mark.parametrize(
    "heading", ["Notary public", "Notaio pubblico", "Name (public)", "Publican"]
)
def test_a_heading_that_only_holds_the_word_is_no_switch(heading):
    assert "Luca" in everything(*mapped(f"Name,{heading}\nLuca,Ugo", f'ignore = "*"\n{PERSON}'))


@pytest.mark.parametrize(
    ("mapping", "line"),
    [
        (f'ignore = [\n  "Other",\n  "is public",\n]\n{PERSON}', 5),
        (PERSON + 'private = { value = "{is public}", match = "never" }', 6),
    ],
)
def test_a_mapping_that_lifts_a_mark_is_named_with_its_line(mapping, line):
    arguments = mapped("Name,is public,Other\nLuca,no,\nUgo,no,\nIvo,yes,", mapping)
    assert "Luca" in everything(*arguments)
    [message] = lifted(*arguments)
    assert f"m.toml, line {line} " in message
    assert "this row and 1 more" in message


def test_a_switch_that_withholds_the_whole_row_needs_no_warning():
    arguments = mapped("Name,is public\nLuca,no\nIvo,yes", PERSON + '"is public" = "{is public}"')
    assert lifted(*arguments) == []


def test_a_mark_lifted_for_one_table_still_holds_for_another_on_the_same_sheet():
    second = f'[[table]]\nfile = "t.csv"\n{PERSON}'.replace("{Name}", "{Other}")
    table = f"Name,Other,is public\nPublic one,{SECRET},no"
    assert_withheld(*mapped(table, f'ignore = ["is public"]\n{PERSON}{second}'))


def test_a_published_cell_s_own_mark_cannot_be_lifted():
    table = f"Name\nPublic one\n{SECRET} [private]"
    assert_withheld(*mapped(table, f'ignore = ["Name"]\n{PERSON}'))
    table = f"Name,B [private]\nPublic one,{SECRET}"
    assert_withheld(*mapped(table, PERSON + '"description [public]" = "{B}"'))


@pytest.mark.parametrize(
    ("switch", "cells"),
    [
        ('"{A}"', "?,"),
        ('"{A}{B}"', "yes,"),
        ('{ value = "{A}", match = "yes" }', "#REF!,"),
        ('{ value = "yes", unless = "{B}" }', ",?"),
    ],
)
def test_a_switch_that_cannot_be_evaluated_withholds(switch, cells):
    table = f"Name,A,B\nPublic one,n,o\n{SECRET},{cells}"
    assert_withheld(*mapped(table, f'empty = "?"\nignore = "*"\n{PERSON}private = {switch}'))


def test_a_marked_row_that_looks_like_a_footer_still_withholds_its_id():
    table = f"N,Name,Father,A,B,private\np,Public one,{SECRET},a,b,no\n\n{SECRET},,,,,1"
    mapping = f'last_row = 2\nignore = "*"\n{PERSON}id = "{{N}}"\n"has father" = "{{Father}}"'
    assert_withheld(*mapped(table.replace(",1", ",x"), mapping))
    assert_withheld(*mapped(table, mapping))


NAMES_A_PRIVATE_RECORD = {
    "link": PERSON + '"has father" = "{Other}"',
    "record": PERSON + '"has father" = "@f"\n[table.records.f]\nid = "{Other}"',
    "annotation": PERSON + '"has spouse" = { value = "w", "documents procurator" = "{Other}" }',
}


@pytest.mark.parametrize(
    ("case", "key"), [*((case, "id") for case in NAMES_A_PRIVATE_RECORD), ("link", "identifier")]
)
def test_an_address_does_not_depend_on_an_id_that_another_file_makes_private(case, key):
    def published(secret):
        other = write("z.csv", f"{key},class,is public\n{secret},Person,no")
        arguments = mapped(
            f"Name,Other\nLuca,{secret}\nLuca,{secret}", NAMES_A_PRIVATE_RECORD[case]
        )
        return gmn("expand", *arguments, other, "--base", EX, "--force", "--to", "ntriples").out

    assert published("zqxa") == published("zqxb")
    assert len(set(re.findall(rf"<{EX}p/[0-9a-f-]+>", published("zqxa")))) == 2


def test_the_parties_with_no_id_go_with_a_deed_that_another_file_makes_private():
    other = write("z.csv", "id,class,has name,is public\nd,Contract,,no\np,Person,Public one,yes")
    assert_withheld(*mapped(f"Title,Seller\nd,{SECRET}", SALE % ('id = "{Title}"', NAME)), other)
