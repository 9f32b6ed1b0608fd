"""Files are added without harm to those that are there, and drafted as by gmn init."""

import tomllib

import pytest

from tests.support import ROOT, gmn

TABLE = "Name,Father\nOberto Doria,Pietro Doria\n"
BASE = "https://example.org/"


def test_a_dropped_file_is_drafted_as_by_gmn_init(folder, page, monkeypatch):
    dropped = page.evaluate_handle(
        "text => { const d = new DataTransfer(); d.items.add(new File([text], 'città.csv')); return d }",
        TABLE,
    )
    page.dispatch_event("main", "drop", {"dataTransfer": dropped})
    page.get_by_label("web address").fill(BASE)
    page.get_by_role("button", name="Start the project").click()
    page.get_by_text("The project is started.").wait_for()
    (other := folder.parent / "other").mkdir()
    monkeypatch.chdir(other)
    (other / "città.csv").write_text(TABLE)
    gmn("init", "città.csv", "--base", BASE)
    for name in ("città.csv", "gmn.toml", "mapping.toml"):
        assert (folder / name).read_bytes() == (other / name).read_bytes()


@pytest.mark.parametrize("name", ["old.csv", "link.csv", "../new.csv", ".a.csv", "gmn.toml"])
def test_an_upload_replaces_nothing_and_stays_in_the_folder(folder, client, name):
    (folder / "old.csv").write_text("old")
    (folder / "link.csv").symlink_to(folder.parent / "new.csv")
    assert "was not" in client.post("files", files={"files": (name, TABLE)}).text
    assert (folder / "old.csv").read_text() == "old"
    assert sorted(path.name for path in folder.iterdir()) == ["link.csv", "old.csv"]
    assert not (folder.parent / "new.csv").exists()


def test_an_upload_over_the_limit_is_refused(folder, client, monkeypatch):
    monkeypatch.setattr("gmn_toolkit.web.files_step.UPLOAD_MEGABYTES", 1)
    assert "over 1 MB" in client.post("files", files={"files": ("a.csv", "x" * 1_000_001)}).text
    assert not list(folder.iterdir())


def test_a_faulty_file_is_a_message(folder, client):
    (folder / "broken.xlsx").write_text("not a workbook")
    response = client.post("draft", data={"inputs": "broken.xlsx", "base": BASE})
    assert (response.status_code, "broken.xlsx" in response.text) == (400, True)


def test_the_description_keeps_comments_and_edits_made_elsewhere(folder, page):
    (settings := folder / "gmn.toml").write_text(f'# Mine\nbase = "{BASE}"\n')
    page.reload()
    page.get_by_label("Title").fill('"Sales"')
    page.get_by_label("Authors").fill("Rossi, Anna\nDoria, Luca")
    page.get_by_role("button", name="Save").click()
    page.get_by_text("is saved").wait_for()
    assert page.get_by_label("Authors").input_value() == "Rossi, Anna\nDoria, Luca"
    assert settings.read_text().startswith(f'# Mine\nbase = "{BASE}"\n')
    assert tomllib.loads(settings.read_text())["dataset"] == {
        "title": '"Sales"',
        "creators": ["Rossi, Anna", "Doria, Luca"],
    }
    settings.write_text("# Edited\n")
    page.get_by_role("button", name="Save").click()
    page.get_by_text("edited elsewhere").wait_for()
    assert settings.read_text() == "# Edited\n"


def test_the_example_starts_a_project_only_in_an_empty_folder(folder, client):
    assert "invented" in client.post("example").raise_for_status().text
    assert (folder / "sales.csv").read_text() == (ROOT / "examples/notary/sales.csv").read_text()
    assert tomllib.loads((folder / "gmn.toml").read_text())["inputs"] == ["sales.csv"]
    assert "empty folder" in client.post("example").text


def test_later_files_are_drafted_unless_a_mapping_names_them(folder, client):
    (folder / "gmn.toml").write_text('# Mine\ninput = "a1.csv"\nmapping = ["mapping.toml"]\n')
    (folder / "mapping.toml").write_text(
        '[[table]]\nfile = "a*"\n[table.records.p]\nclass = "Person"\n"has name" = "{Name}"\n'
    )
    for name in ("a1.csv", "a2.csv", "b.csv"):
        (folder / name).write_text(TABLE)
    (folder / "out.ttl").write_text("# Written by gmn-toolkit (output)\n")
    ticked = ["a1.csv", "a2.csv", "b.csv", "out.ttl"]
    client.post("draft", data={"inputs": ticked}).raise_for_status()
    assert (folder / "gmn.toml").read_text() == (
        '# Mine\ninput = ["a1.csv", "a2.csv", "b.csv"]\n'
        'mapping = ["mapping.toml", "mapping-2.toml"]\n'
    )
    drafted = tomllib.loads((folder / "mapping-2.toml").read_text())
    assert [table["file"] for table in drafted["table"]] == ["b.csv"]


def test_the_base_and_the_order_of_dates_can_be_changed(folder, page):
    (settings := folder / "gmn.toml").write_text('[dataset]\ntitle = "Sales"\n')
    page.reload()
    page.get_by_label("Base address").fill(BASE)
    page.get_by_label("A date such as").select_option(label="3 April")
    page.get_by_role("button", name="Change the settings").click()
    page.get_by_text("are saved").wait_for()
    expected = {"base": BASE, "date_order": "dmy", "dataset": {"title": "Sales"}}
    assert tomllib.loads(settings.read_text()) == expected
