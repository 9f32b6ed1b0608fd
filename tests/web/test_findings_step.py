"""Findings stand in the user's own cells, and follow each save. The data is invented."""

import openpyxl
import pytest

HEAD = "id,class,has name,has birth date,has editorial note\n"
TABLE = HEAD + "p1,Person,<b>Luca,31 February 1410,Ask\np2,Person,Anna,32 May 1411,\n"
MAPPING = """
[[table]]
file = "people.csv"
[table.records.person]
class = "Person"
"has name" = "{Name}"
"has birth date" = "{Born}"
"""


def start(folder, table=TABLE, settings=""):
    (folder / "people.csv").write_text(table)
    (folder / "gmn.toml").write_text(
        f'inputs = ["people.*"]\nbase = "https://example.org/"\n{settings}'
    )


def checked(client):
    return client.get("findings/check").raise_for_status().json()


def test_cells_are_marked_and_a_save_says_what_was_mended(folder, page):
    expect = pytest.importorskip("playwright.sync_api").expect
    expect.set_options(timeout=30_000)
    start(folder)
    page.get_by_role("link", name="Findings").click()
    current = page.locator("td[aria-current]")
    expect(current).to_have_text("31 February 1410")
    expect(page.locator("#finding")).to_contain_text("<b>Luca")
    expect(page.locator("td.private")).to_have_text(["Ask"])
    page.get_by_role("button", name="Next").click()
    expect(current).to_have_text("32 May 1411")
    page.get_by_role("cell", name="31 February").click()
    expect(page.locator("#finding")).to_contain_text("row 2, column D")
    (folder / "people.csv").write_text(TABLE.replace("31 Feb", "3 Feb"))
    expect(page.get_by_role("status")).to_contain_text("✓ people.csv, row 2, column D")
    expect(page.locator("td.violation")).to_have_text(["32 May 1411"])


def test_a_long_sheet_is_drawn_in_windows_and_filtered_by_rule(folder, page):
    expect = pytest.importorskip("playwright.sync_api").expect
    expect.set_options(timeout=30_000)
    rows = "".join(f"q{n},Person,Oberto,,\n" for n in range(900))
    start(folder, TABLE + rows + "z,Persn,Last,,\n")
    page.get_by_role("link", name="Findings").click()
    page.get_by_role("cell", name="32 May").wait_for()
    assert page.locator("tbody tr").count() < 200
    page.get_by_label("Show").select_option(index=2)
    expect(page.locator("td[aria-current]")).to_be_in_viewport()
    expect(page.locator("tbody tr").last).to_contain_text("904")


def test_a_half_saved_workbook_keeps_the_findings(folder, client):
    start(folder)
    (folder / "people.csv").unlink()
    workbook = openpyxl.Workbook()
    for line in TABLE.splitlines():
        workbook.active.append(line.split(","))
    workbook.save(path := folder / "people.xlsx")
    before, whole = checked(client), path.read_bytes()
    assert before["latest"]["findings"][0]["cell"] == dict(sheet=0, row=2, index=0, column="D")  # noqa: C408
    path.write_bytes(whole[: len(whole) // 2])
    assert client.get("findings/wait", params={"stamp": before["stamp"]}).json()["saved"]
    during = checked(client)
    assert "people.xlsx" in during["trouble"]
    assert during["latest"] == before["latest"]
    path.write_bytes(whole)
    after = checked(client)
    assert (after["trouble"], after["latest"]["mended"], after["latest"]["new"]) == (None, [], 0)


def test_an_edit_beside_a_fault_does_not_pass_for_mending_it(folder, client):
    start(
        folder,
        "Name;Born\nLuca;31 February 1410\n",
        'mapping = "mapping.toml"\noutput = "out.ttl"\naddresses = "addresses.csv"',
    )
    (folder / "mapping.toml").write_text(MAPPING)
    checked(client)
    assert len(list(folder.iterdir())) == 3  # A check writes nothing.
    (folder / "people.csv").write_text("Name;Born\nLuca Doria;31 February 1410\n")
    latest = checked(client)["latest"]
    assert (latest["mended"], latest["new"]) == ([], 0)
    assert client.get("findings/rows").json()[0]["cells"] == ["Luca Doria", "31 February 1410"]


def test_private_rows_and_links_to_them_are_marked(folder, client):
    start(folder, "id,class,has name,has father,is public\na,Person,A,,no\nb,Person,B,a,yes\n")
    checked(client)
    rows = client.get("findings/rows").json()
    assert [row["private"] for row in rows] == [["A", "B", "C", "D", "E"], ["D"]]


def test_a_finding_with_no_cell_is_listed(folder, page):
    start(folder, HEAD + "p1,Person,Luca,1410,\n")
    (folder / "people.ttl").write_text(
        "<https://example.org/x> a <http://www.cidoc-crm.org/cidoc-crm/E21_Persn> ."
    )
    page.get_by_role("link", name="Findings").click()
    page.locator("#elsewhere button").first.click()
    assert "people.ttl" in page.locator("#finding").inner_text()
