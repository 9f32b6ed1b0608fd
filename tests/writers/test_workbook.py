"""``gmn build -o data.xlsx``. The sheets are read with openpyxl, which the toolkit does not use."""

import json
import re
from collections import Counter
from pathlib import Path

import openpyxl
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tests.expansion import datasets
from tests.readers.libreoffice import LibreOffice
from tests.support import EX, ROOT, archive, gmn, report, rule_ids, write

SALES = """
:luca a cidoc:E21_Person ; gmn:P1_1_has_name "Luca", "Lucas"@la .
:anna a cidoc:E21_Person ; gmn:P1_1_has_name "007", "=1+1", "<r>a</r>", "Total" ;
    gmn:P11i_3_has_spouse :luca {| gmn:marriage_date "1420" |} {| gmn:marriage_date "1430" |} .
:s1 a gmn:E31_2_Sales_Contract ; gmn:P94i_2_has_enactment_date "18 September 1441" ;
    gmn:P70_1_indicates_seller :luca ; gmn:P70_16_documents_sale_price_amount "87 l. 10 s." ;
    gmn:P70_3_documents_transfer_of :anna {| gmn:stated_age "20" |} .
:s2 a gmn:E31_2_Sales_Contract ; gmn:P94i_2_has_enactment_date "1443/1445" ;
    gmn:P70_16_documents_sale_price_amount 450.50 .
:s3 a gmn:E31_2_Sales_Contract ; gmn:P94i_2_has_enactment_date "1449/1451" ;
    gmn:P70_16_documents_sale_price_amount 1.500 .
:classless gmn:P1_1_has_name "Somebody" .
"""


def statements(*arguments):
    run = gmn("expand", *arguments, "--force", "--to", "ntriples")
    assert run.code in (0, 1), run.err
    return set(run.out.split("\n"))


def workbook(*arguments):
    """Write out.xlsx, and return the counts of what it left out."""
    Path("out.xlsx").unlink(missing_ok=True)
    return report("expand", *arguments, "--force", "-o", "out.xlsx")["left_out"]


def assert_round_trip(*arguments):
    assert workbook(*arguments) == {}
    assert statements("out.xlsx") == statements(*arguments)


def rows(sheet):
    headings, *cells = openpyxl.load_workbook("out.xlsx")[sheet].iter_rows(values_only=True)
    return [{h: c for h, c in zip(headings, row, strict=True) if c is not None} for row in cells]


def test_sales_can_be_counted_by_decade_and_summed():
    assert_round_trip(write("in.ttl", SALES))
    assert openpyxl.load_workbook("out.xlsx").sheetnames == ["No class", "Person", "Sales Contract"]
    sales = rows("Sales Contract")
    assert Counter(row.get("# has enactment date: decade") for row in sales) == {1440: 2, None: 1}
    assert [row.get("# has enactment date: year") for row in sales] == [1441, None, None]
    assert [row["# documents sale price amount: number"] for row in sales] == [87.5, 450.5, 1.5]
    assert (sales[0]["indicates seller"], sales[0]["stated age"]) == (EX + "luca", 20)
    assert sales[0]["# indicates seller: name"] == "Luca"


@pytest.mark.parametrize("name", ["clean.ttl", "tables"])
def test_the_examples_build_to_the_same_statements(name):
    assert_round_trip(ROOT / "examples" / name)


@pytest.mark.slow
def test_the_real_archive_builds_to_the_same_statements():
    mappings = [f"--mapping={ROOT}/examples/archive/{n}.toml" for n in ("genealogy", "contracts")]
    assert_round_trip(archive("tables"), *mappings, "--base", EX)


@pytest.mark.slow
def test_it_builds_the_same_after_libreoffice_has_saved_it():
    inputs = write("in.ttl", SALES), ROOT / "examples/clean.ttl"
    workbook(*inputs)
    LibreOffice(Path.cwd(), "it-IT").save_as("xlsx", "out.xlsx")
    assert statements("xlsx/out.xlsx") == statements(*inputs)


@settings(max_examples=6, phases=[Phase.generate])
@given(datasets.statements())
def test_random_records_build_to_the_same_statements(records):
    path = write("in.ttl", datasets.as_turtle(records))
    left_out = workbook(path)
    before, after = statements(path), statements("out.xlsx")
    # A record whose name is left out gets another label.
    assert [s for s in after - before if not (left_out and "#label>" in s)] == []
    assert bool(before - after) == bool(left_out)


PIECES = ["a", "007", "=A1", "|", " ", "\n", "\r", "\t", "private", "[private]", "#N/A", "Total"]
PIECES += ["_x000D_", "\x01", "é", "e\u0301", "https://example.org/", "1.500", "id", "'", "😀"]


@settings(max_examples=6, phases=[Phase.generate])
@given(
    st.lists(st.lists(st.sampled_from(PIECES), min_size=1, max_size=3), min_size=20, max_size=30)
)
def test_any_text_is_read_back_or_counted(texts):
    terms = ("gmn:P1_2_has_name_from_source", "dcterms:source", "gmn:P1_1_has_name")
    quoted = (json.dumps("".join(text), ensure_ascii=False) for text in texts)
    lines = (
        f':p{n} a cidoc:E21_Person ; rdfs:label "P" ; {terms[n % 3]} {text} .\n'
        for n, text in enumerate(quoted)
    )
    path = write("in.ttl", "".join(lines))
    left_out = workbook(path)
    before, after = statements(path), statements("out.xlsx")
    assert after <= before
    lost = [s for s in before - after if re.search("P190_has|/terms/source>|#P1_", s)]
    assert len(lost) == sum(left_out.values())


@pytest.mark.parametrize("text", ["a | b", "Private", "#REF!", "x" * 40_000], ids=lambda t: t[:9])
def test_what_would_be_misread_is_shown_and_counted_and_its_record_stays(text):
    kept = ':a a cidoc:E21_Person ; gmn:P1_1_has_name "Luca" . '
    path = write("in.ttl", f'{kept} :a dcterms:description "{text}" .')
    assert workbook(path) == {"dcterms:description": 1}
    assert rows("Person")[0]["# left out"].startswith(f"dcterms:description: {text[:100]}")
    assert statements("out.xlsx") == statements(write("kept.ttl", kept))


@pytest.mark.parametrize(
    "table",
    [
        "indicates seller,indicates seller [private],documents seller's procurator\n"
        f"s,Sales Contract,{EX}a,{EX}b,{EX}c",
        "gmn:has_monetary_value_lire,gmn:has_monetary_value_soldi [private]\ns,Human-Made Object,10,5",
    ],
    ids=["agent", "total"],
)
def test_a_private_value_leads_to_no_false_fact_when_the_workbook_is_built(table):
    inputs = write("in.csv", f"id,class,{table}\n"), "--base", EX
    assert sum(workbook(*inputs).values()) == 1
    assert statements("out.xlsx") < statements(*inputs)


def test_it_has_the_same_bytes_is_replaced_and_is_not_read_from_a_folder():
    write("data/in.ttl", SALES)
    command = ("expand", "data", "-o", "data/out.xlsx")
    assert gmn(*command).code == 0
    first = Path("data/out.xlsx").read_bytes()
    assert "own-file-skipped" in rule_ids("expand", "data", "-o", "out.nt")
    assert gmn(*command).code == 0
    assert Path("data/out.xlsx").read_bytes() == first
    openpyxl.load_workbook("data/out.xlsx").save("edited.xlsx")
    assert "was not replaced" in gmn("expand", "data", "-o", "edited.xlsx").err


def test_an_internal_workbook_stays_private_after_it_is_saved_again():
    table = write("in.csv", "id,class,has name,is public\np1,Person,Secretus,no\n")
    workbook(table, "--include-internal")
    openpyxl.load_workbook("out.xlsx").save("saved.xlsx")
    assert "Secretus" not in "".join(statements("saved.xlsx"))
    assert "Secretus" in "".join(statements("saved.xlsx", "--include-internal"))
