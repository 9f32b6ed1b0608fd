"""From an empty folder to a published site, in a browser and with no text editor."""

import pytest

from gmn_toolkit.web.server import STEPS
from tests.support import EX, archive, gmn

INVENTED_SALES = """Title,Date,Seller,Buyer,Price
Sale of a mule,1454-09-12,Luca Doria,Giacomo Pinasco,50 lire
Sale of a boat,1455-01-02,Iacobus de Pinascho,Ugo Grillo,60 lire
"""


def go(page, name, role="link"):
    with page.expect_navigation():
        page.get_by_role(role, name=name).first.click()


def start(page, *tables):
    page.set_default_timeout(240_000)
    page.get_by_label("choose files").set_input_files(tables)
    go(page, "Add", "button")
    page.get_by_label("web address").fill(EX)
    go(page, "Start the project", "button")
    page.get_by_label("Title").fill("Sales in Genoa")
    go(page, "Save the description", "button")


def confirm(page, table):
    go(page, "Columns")
    go(page, table)
    go(page, "Confirm", "button")


def publish(page, folder, monkeypatch):
    """Publish, and check that gmn build then finds nothing to change in the data."""
    go(page, "Proofread and publish")
    go(page, "Write the outputs", "button")
    assert "Wrote published.ttl and site" in page.locator("main").inner_text()
    monkeypatch.chdir(folder)
    assert gmn("build", "-o", "again.ttl").code == 0
    assert (folder / "again.ttl").read_bytes() == (folder / "published.ttl").read_bytes()
    page.goto((folder / "site/index.html").as_uri())
    assert page.locator("h1").inner_text() == "Sales in Genoa"


def search(site, words):
    site.get_by_role("searchbox").fill(words)
    site.locator("#results a").first.click()
    site.get_by_role("heading", level=1, name=words).wait_for()
    return site.locator("main").inner_text()


def serious_faults(page):
    axe = pytest.importorskip("axe_playwright_python.sync_playwright")
    found = axe.Axe().run(page).response["violations"]
    return [
        (page.title(), each["id"], each["nodes"][0]["html"])
        for each in found
        if each["impact"] in ("serious", "critical")
    ]


@pytest.fixture
def invented(page, tmp_path):
    (tmp_path / "sales.csv").write_text(INVENTED_SALES)
    start(page, tmp_path / "sales.csv")


@pytest.mark.usefixtures("invented")
def test_invented_sales_become_a_site(page, folder, monkeypatch):
    confirm(page, "sales.csv")
    go(page, "Questions")
    page.get_by_role("button", name="Same").click()
    page.get_by_text("Saved “same”").wait_for()
    go(page, "Proofread and publish")
    with page.expect_popup() as proofs:
        page.get_by_role("link", name="Read the records' pages").click()
    assert "50 lire" in search(proofs.value, "Sale of a mule")
    publish(page, folder, monkeypatch)
    person = search(page, "Pinas")
    assert "Sale of a mule" in person
    assert "Sale of a boat" in person
    assert (folder / "sales.csv").read_text() == INVENTED_SALES


@pytest.mark.usefixtures("invented")
def test_axe_finds_no_serious_fault_in_any_step(page):
    faults = []
    for step in STEPS:
        go(page, step)
        if step == "Findings":
            page.locator("#sheet td").first.wait_for()
        faults += serious_faults(page)
    go(page, "Write the outputs", "button")
    assert [*faults, *serious_faults(page)] == []


@pytest.mark.slow
def test_the_real_sales_and_leases_become_a_site(page, folder, monkeypatch):
    start(page, archive("tables/sales-master.csv"), archive("tables/leases-master.csv"))
    go(page, "Proofread and publish")
    refusal = page.locator(".checks").inner_text()
    for table, heading, cell, meant in (
        ("sales-master.csv", "pS", "77 l. 1 d. 8 s.", "77 l. 8 s. 1 d."),
        ("leases-master.csv", "pL", "a quantity of pine wood.", ""),
    ):
        assert cell in refusal
        go(page, "Columns")
        go(page, table)
        page.locator(".sheet th a", has=page.get_by_text(heading, exact=True)).click()
        page.get_by_text("Replace spellings").click()
        page.locator("[name=old]").last.fill(cell)
        page.locator("[name=new]").last.fill(meant)
        go(page, "Save the spellings", "button")
        go(page, "Confirm", "button")
    go(page, "Questions")
    assert page.locator(".pair:visible h3").count() == 2
    page.get_by_role("button", name="Different").click()
    page.get_by_text("Saved “different”").wait_for()
    publish(page, folder, monkeypatch)
    sale = search(page, "Antonio Fazio, filza 4, series II, nr. 12")
    assert all(each in sale for each in ("Aleramo Salvagi", "Martino", "80 lire"))
    page.goto((folder / "site/index.html").as_uri())
    assert "Margarita de Castro" in search(
        page, "Giuliano Canella, register 6, 1418–1421, fol. 222r"
    )


def test_the_example_becomes_a_site(page, folder):
    page.set_default_timeout(240_000)
    go(page, "Try the example", "button")
    go(page, "Proofread and publish")
    go(page, "Write the outputs", "button")
    assert page.locator("h1").inner_text() == "The edition is written"
    go(page, "Back to proofreading")
    assert page.get_by_text("No change").is_visible()
    page.goto((folder / "site/index.html").as_uri())
    assert page.get_by_role("link", name="Person").is_visible()
