"""The step “Columns” in a browser. The tables are invented."""

import json
import shutil
import tomllib

import pytest

from tests.support import EX, archive, gmn

SALES = """Reference,Date,Seller,Second,Sum,Present
nr. 1,1454-09-12,Luca Doria,<b>Ugo Po</b>,50,Aldo Re; Zeno Bo
nr. 2 [private],1455-01-02,Ivo Grillo,Nino Fa,60,
"""
BLANK = '[[table]]\nfile = "s.csv"  # Mine.\nconfirmed = false\nignore = "*"\n'


@pytest.fixture
def columns(folder, page):
    (folder / "s.csv").write_text(SALES)
    (folder / "m.toml").write_text(BLANK)
    settings = 'base = "https://example.org/"\ninputs = ["s.csv"]\nmapping = ["m.toml"]\n'
    (folder / "gmn.toml").write_text(settings)
    page.get_by_role("link", name="Columns").click()
    page.get_by_role("searchbox").fill("sales contract")
    page.get_by_role("button", name="Set the class").click()
    return page


def place(page, heading, whose, says, **fields):
    page.locator(".sheet th a", has=page.get_by_text(heading, exact=True)).press("Enter")
    page.get_by_role("searchbox", name="Whose is it?").fill(whose)
    page.get_by_role("searchbox", name="What does it say?").fill(says)
    for name, value in fields.items():
        page.locator(f"[name={name}]").fill(value)
    if "split" in fields:
        page.get_by_label("Each item").check()
    with page.expect_navigation():
        page.get_by_role("searchbox", name="What does it say?").press("Enter")


def test_a_table_is_mapped_from_scratch_and_confirmed(columns, folder):
    place(columns, "Reference", "the sales", "has title")
    place(columns, "Second", "documents buyer", "has name")
    place(columns, "Sum", "the sales", "sale price amount", unit="lire")
    place(columns, "Present", "witness", "has name", split=";")
    said = columns.locator("#sentences").inner_text()
    assert all(each in said for each in ("<b>Ugo Po</b>", "50 lire", "Aldo Re", "Zeno Bo"))
    assert "Nino" not in said
    assert "private" in columns.locator("td", has_text="Nino Fa").inner_text()
    columns.get_by_role("button", name="Confirm").click()
    columns.get_by_text("Confirmed").wait_for()
    text = (folder / "m.toml").read_text()
    assert "# Mine." in text
    assert tomllib.loads(text)["table"][0]["confirmed"] is True


def test_a_mapping_that_was_edited_elsewhere_is_not_overwritten(columns, folder):
    columns.locator("summary", has_text="Sales Contract").wait_for()
    edited = (folder / "m.toml").read_text() + "# Added in an editor.\n"
    (folder / "m.toml").write_text(edited)
    columns.get_by_role("button", name="Confirm").click()
    assert "changed elsewhere" in columns.get_by_role("alert").inner_text()
    assert (folder / "m.toml").read_text() == edited


def test_an_omeka_template_is_shown_and_confirmed(folder, page):
    item = {
        "@context": "https://example.org/api-context",
        "@id": "https://example.org/api/items/1",
        "@type": "o:Item",
        "o:id": 1,
        "o:is_public": True,
        "o:resource_template": {"o:id": 4, "o:label": "People"},
        "dcterms:title": [{"type": "literal", "property_id": 1, "@value": "Ugo Po"}],
    }
    (folder / "items.json").write_text(json.dumps([item]))
    mapping = '[[template]]\nname = "People"\nid = 4\nconfirmed = false\nclass = "Person"\n'
    (folder / "m.toml").write_text(mapping)
    (folder / "gmn.toml").write_text('inputs = ["items.json"]\nmapping = ["m.toml"]\n')
    page.get_by_role("link", name="Columns").click()
    page.get_by_role("button", name="Confirm").click(timeout=5000)
    page.get_by_text("Confirmed").wait_for()
    assert "confirmed = true" in (folder / "m.toml").read_text()


@pytest.mark.slow
def test_the_real_sales_and_leases_are_completed_and_confirmed(folder, page, monkeypatch):
    names = ["leases-master.csv", "sales-master.csv"]
    for name in names:
        shutil.copyfile(archive(f"tables/{name}"), folder / name)
    monkeypatch.chdir(folder)
    assert gmn("init", *names, "--base", EX).code == 0
    page.get_by_role("link", name="Columns").click()
    place(page, "svActive", "the person", "earliest attestation date")
    assert "earliest attestation" in page.locator("#sentences").inner_text().lower()
    for name in names:
        with page.expect_navigation():
            page.get_by_role("link", name=name).click()
        for _ in range(page.locator(".question").count()):
            with page.expect_navigation():
                page.locator(".question button").first.click()
        assert not page.locator(".question").count()
        page.get_by_role("button", name="Confirm").click()
        page.get_by_text("Confirmed").wait_for()
    tables = tomllib.loads((folder / "mapping.toml").read_text())["table"]
    assert [table["confirmed"] for table in tables] == [True, True]
