"""Records that a mapping makes once for each item of a list in a cell."""

import re

import pytest

from tests.one_ontology import one_ontology  # noqa: F401
from tests.support import EX, gmn, write

MAPPING = """[[table]]
file = "t.csv"
[table.records.deed]
class = "Sales Contract"
"has title" = "{Title}"
"description [private]" = "{Note}"
"documents witness" = "@witness"
[table.records.witness]
each = EACH
class = "Person"
"has name" = "{Names}"
"""
EACH = '{ value = "{Names}", split = [";", " and "] }'


def expand(rows, each=EACH):
    write("t.csv", f"Title,Names,Note\n{rows}\n")
    write("m.toml", MAPPING.replace("EACH", each))
    return gmn("expand", "t.csv", "--mapping", "m.toml", "--base", EX, "--to", "ntriples")


def witnesses(text):
    return set(re.findall(rf"<{EX}(witness/(?:\d+/)?[0-9a-f]{{16}})>", text))


def test_a_list_of_any_length_gives_a_linked_record_for_each_item():
    names = [f"Ugo {letter}a" for letter in "BCDFGHLMNPRS"]
    run = expand(f"a,Aldo Po and Zeno Re;,\nb,{'; '.join(names)},\nc,,\nd,Ivo Bo,")
    assert len(witnesses(run.out)) == 2 + 12 + 1
    assert (
        len(re.findall(rf"^<{EX}deed/.*had_participant> <{EX}witness/", run.out, re.MULTILINE))
        == 15
    )
    assert all(f'"{name}"' in run.out for name in [*names, "Aldo Po", "Zeno Re"])


def test_addresses_depend_on_no_private_cell_and_no_other_row():
    alone = witnesses(expand("a,Aldo; Zeno,one").out)
    assert len(alone) == 2
    assert alone < witnesses(expand("b,A; B; C,\na,Aldo; Zeno,two").out)


def test_a_marked_row_gives_none_of_its_items():
    assert not witnesses(expand("a,Aldo; Zeno [private],\nb,,").out)


@pytest.mark.parametrize("each", ['"Names"', '{ split = ";" }', '"{Title}"'])
def test_each_must_name_one_column_that_the_record_uses(each):
    run = expand("a,Aldo,", each)
    assert run.code != 0
    assert "witness.each" in run.err


def test_two_tables_that_number_their_persons_are_drafted_apart():
    write("a.csv", "ID,Name,Gender\n1,Luca Doria,male\n2,Ugo Po,male\n")
    write("b.csv", "ID,Name,Gender\n1,Marta Re,female\n2,Anna Bo,female\n")
    assert gmn("init", "a.csv", "b.csv", "--base", EX).code == 0
    out = gmn("expand", "--to", "ntriples").out
    assert len(re.findall(r"#type> <\S+/E21_Person>", out)) == 4
