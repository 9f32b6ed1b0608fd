"""How each table was read: the sentences, the columns, and the request to confirm a draft."""

import json
from pathlib import Path

import pytest

from gmn_toolkit.model.options import Options
from gmn_toolkit.pipeline.preview import preview
from gmn_toolkit.pipeline.run import Pipeline
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.tables.inner_headings import is_row_of_headings
from tests.reports.outcomes import ontology
from tests.support import EX, gmn, report, rule_ids, write

SALES = """\
Deed,Day,Seller,Buyer,Terms,Remark,Shelf,Goods
Nr. 1,1441-09-18,Luca <b>,Marta,sound;tame,Zaccaria,A,Mule
"""
MAPPING = """\
[[table]]
file = "sales.csv"
confirmed = false
ignore = ["Shelf"]
records.seller = { class = "Person", "has name" = "{Seller}" }
records.buyer = { class = "Person", "has name" = "{Buyer}" }
records.mule = { class = "Moveable Property", "has name" = "{Goods}" }
[table.records.sale]
class = "Sales Contract"
"has title" = "{Deed}"
"has enactment date" = "{Day}"
"indicates seller" = "@seller"
"documents buyer" = "@buyer"
"documents transfer of" = "@mule"
"documents condition" = { value = "{Terms}", split = ";" }
"description [private]" = "{Remark}"
"""
DRAFT = ["sales.csv", "--mapping", "m.toml", "--base", EX]


@pytest.fixture
def draft():
    write("sales.csv", SALES)
    write("m.toml", MAPPING)


def told(*files, **options):
    samples = preview(files, ReadOptions(ontology(), EX, **options))
    return [" ".join(row.sentences) for sample in samples for row in sample.rows]


def test_the_page_tells_the_rows_and_what_became_of_each_column(draft, show):
    options = Options(base=EX, mapping=["m.toml"])
    page = show(Pipeline(options, ontology=ontology()).build(["sales.csv"]))
    assert page.locator("h1").inner_text() == "Check how your data was read"
    assert page.locator(".told").inner_text().split("\n")[1] == (
        "Nr. 1 is a sale, dated 18 September 1441. Its seller is Luca <b>, a person. "
        "Its buyer is Marta, a person. It documents transfer of Mule, a moveable property. "
        "Its conditions are sound and tame."
    )
    rows = [" ".join(row.split()) for row in page.locator("#reading tbody tr").all_inner_texts()]
    assert rows[2] == "C Seller seller: has name"
    assert rows[5:7] == [
        "F Remark Not published. It is private.",
        "G Shelf Not published. The mapping ignores it.",
    ]
    assert "Zaccaria" not in page.content()


@pytest.mark.parametrize(
    "flags", [[], ["--fail-on", "warning"], ["--baseline", "b.json"], ["--config", "off.toml"]]
)
def test_a_draft_is_built_as_before_but_is_never_ready_to_publish(draft, flags):
    write("off.toml", '[rules]\nmapping-unconfirmed = "off"')
    gmn("validate", *DRAFT, "--report", "b.json")
    run = gmn("build", *DRAFT, "-o", "draft.ttl", "--report", "r.md", *flags)
    assert run.code == 0
    assert "check how your data was read" in run.err
    assert "## Check how your data was read" in Path("r.md").read_text("utf-8")
    write("m.toml", MAPPING.replace("false", "true"))
    gmn("build", *DRAFT, "-o", "confirmed.ttl", "--report", "r.md")
    assert "## Ready to publish" in Path("r.md").read_text("utf-8")
    assert Path("draft.ttl").read_bytes() == Path("confirmed.ttl").read_bytes()


def test_confirmed_must_be_true_or_false(draft):
    write("m.toml", MAPPING.replace("false", '"no"'))
    assert "must be true or false" in gmn("validate", *DRAFT).err


def test_a_drafted_template_is_told_and_must_be_confirmed():
    item = {
        "@id": f"{EX}api/items/1",
        "@type": "o:Item",
        "o:id": 1,
        "o:is_public": True,
        "o:resource_template": {"o:id": 3},
        "dcterms:title": [{"type": "literal", "@value": "Luca"}],
    }
    write("items.json", json.dumps([item]))
    entry = 'id = 3\nconfirmed = false\nclass = "Person"\nproperties.title = "has name"'
    mapping = write("m.toml", f"[[template]]\n{entry}")
    assert "mapping-unconfirmed" in rule_ids("validate", "items.json", "--mapping", mapping)
    assert told("items.json", mapping=(Path(mapping),)) == ["Luca is a person."]


def test_init_tells_no_record_that_another_file_of_the_project_makes_private():
    write("closed.csv", "id,class,is public\np1,Person,no\n")
    gmn("init", "closed.csv")
    write("more.csv", "id,class,has name,has father\np1,Person,Zaccaria,\np2,Person,Ugo,p1\n")
    run = gmn("init", "more.csv", "--mapping", "more.toml")
    assert "  Row 3: Ugo is a person.\n" in run.err
    assert "Zaccaria" not in run.err


def test_a_preview_stops_early_but_obeys_the_marks_further_down():
    rows = ["a,Person,Zaccaria,yes", "b,Person,Ugo,yes", "c,Person,Late,yes", "a,Person,,no"]
    write("p.csv", "\n".join(["id,class,has name,is public", *rows]))
    assert told("p.csv", most_rows=2) == ["Ugo is a person."]


def test_a_row_tells_only_what_it_says_itself():
    write("p.csv", "id,class,has name,gender\na,Person,Alda,\na,,,female\n")
    assert told("p.csv") == ["Alda is a person.", "Alda is a person. Her gender is female."]


def test_a_record_that_is_linked_or_has_a_private_value_is_not_empty():
    rows = ["a,Person,,,", "b,Person,,Zaccaria,", "c,Person,,,", "d,Person,Ugo,,c"]
    write("p.csv", "\n".join(["id,class,has name,has loconym [private],has father", *rows]))
    findings = report("validate", "p.csv", "--base", EX)["findings"]
    assert [f["focus"] for f in findings if f["rule"] == "record-empty"] == [f"{EX}a"]


def test_a_mapping_that_maps_nothing_says_so(draft):
    write("m.toml", '[[table]]\nfile = "sales.csv"\nignore = "*"')
    run = gmn("validate", *DRAFT)
    assert "m.toml maps no column of sales.csv" in run.err
    assert "namespace" not in run.err


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("Name of the seller,Name of the buyer,Archival reference,", True),
        ("A,B,C,D", True),
        ("unknown seller,unknown buyer,no title,no date", False),
        ("The seller,The buyer,Title lost,1450", False),
        ("notary,seller,father,", False),
        ("Luca,Marta,Sale of a place,", False),
    ],
)
def test_only_a_row_that_speaks_of_its_columns_is_taken_for_headings(row, expected):
    assert is_row_of_headings(row.split(","), ["a", "b", "c", "d"]) is expected
