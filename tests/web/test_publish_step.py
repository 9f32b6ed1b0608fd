"""The step “Proofread and publish”. The sales are invented."""

import shutil

import httpx
import pytest

from tests.support import EX, gmn

SALES = """id,class,has title,has enactment date,is public
s1,Document,Sale of a <i>mule</i>,1454-09-12,yes
s2,Document,Sale of a boat,1455-01-02,yes
s3,Document,A secret sale,1455-01-03,no
"""
SETTINGS = f"""base = "{EX}"
inputs = ["sales.csv"]
output = "published.ttl"
reports = ["report.json"]
addresses = "addresses.csv"
"""


@pytest.fixture(autouse=True)
def project(folder, client):
    (folder / "sales.csv").write_text(SALES)
    (folder / "gmn.toml").write_text(SETTINGS)
    client.timeout = 120


def files(folder):
    paths = filter(lambda path: path.is_file(), folder.rglob("*"))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def test_proofreading_changes_no_file_and_shows_nothing_private(client, folder):
    before = files(folder)
    assert "the first edition" in client.get("publish").text
    assert "Sale of a boat" in client.get("proofs/s2/index.html").text
    assert "secret" not in client.get("proofs/gmn-site/data.ttl").text
    assert files(folder) == before
    assert httpx.get(f"{client.base_url}proofs/index.html", trust_env=False).status_code == 403
    (folder / "sales.csv").write_text(SALES.replace("02,yes", "02,no"))
    client.get("publish")
    assert client.get("proofs/s2/index.html").status_code == 404


def test_the_button_gives_the_bytes_of_gmn_build(client, folder, monkeypatch):
    monkeypatch.chdir(other := shutil.copytree(folder, folder.parent / "other"))
    assert "Wrote published.ttl and site" in client.post("publish", data={"site": "on"}).text
    assert gmn("build", "--to", "html", "-o", "site").code == gmn("build").code == 0
    assert {"published.ttl", "report.json", "addresses.csv", "site/index.html"} < set(files(folder))
    assert files(folder) == files(other)


@pytest.mark.parametrize("output", ['"published.ttl"', '"www"\nto = "html"'])
def test_the_changes_since_the_last_edition_are_listed(client, folder, output):
    (folder / "gmn.toml").write_text(SETTINGS.replace('"published.ttl"', output))
    client.post("publish")
    assert not (folder / "site").exists()
    assert "No change" in client.get("publish").text
    (folder / "sales.csv").write_text(SALES.replace("09-12", "09-13").replace("02,yes", "02,no"))
    shown = client.get("publish").text
    assert "1 record removed, 1 record changed." in shown
    assert "Sale of a &lt;i&gt;mule" in shown
    assert "changed from 12 September 1454 to 13 September 1454" in shown


def test_data_that_fails_is_not_written_and_the_page_says_why(client, folder):
    (folder / "sales.csv").write_text(SALES.replace("1454-09-12", "1454-13-45"))
    for shown in (client.get("publish").text, client.post("publish", data={"site": "on"}).text):
        assert all(each in shown for each in ("Not ready to publish", "1454-13-45", "sales.csv"))
        assert "--force" not in shown
    assert "Nothing was published" in shown
    assert set(files(folder)) == {"gmn.toml", "sales.csv", "report.json"}


def test_a_users_own_site_is_not_replaced(client, folder):
    (folder / "site").mkdir()
    (folder / "site/index.html").write_text("Mine")
    shown = client.post("publish", data={"site": "on"}).text
    assert "Wrote published.ttl in" in shown
    assert "The site was not written." in shown
    assert files(folder / "site") == {"index.html": b"Mine"}
