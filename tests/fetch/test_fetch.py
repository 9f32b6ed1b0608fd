import json
import logging
import threading
from pathlib import Path
from urllib.parse import urlencode

import httpx
import pytest

from gmn_toolkit.fetch import client
from gmn_toolkit.fetch.api_key import Key
from gmn_toolkit.fetch.download import download
from gmn_toolkit.fetch.site_address import site_root
from gmn_toolkit.system.errors import GmnError
from tests.fetch.mock_omeka import CREDENTIAL, IDENTITY, serving
from tests.readers.omeka_export import NAME, item, person, text
from tests.support import gmn, write

EXPORT = Path("export.json")


def fetch(site, *flags, path=""):
    run = gmn("fetch", site.url + path, "-o", EXPORT, *flags)
    assert "invented" not in run.out + run.err
    return run


def saved_ids():
    return [each["o:id"] for each in json.loads(EXPORT.read_bytes())[1:]]


def refusal(site, *flags):
    """The message of a fetch that fails, which must leave the earlier export as it was."""
    earlier = write(EXPORT, '[{"@context":{}}]').read_text()
    run = fetch(site, *flags)
    assert run.code == 2
    assert {path.name: path.read_text() for path in Path().iterdir()} == {EXPORT.name: earlier}
    return run.err


def on_page_two(site, *answers):
    waiting = list(answers)
    site.intercept = lambda _, query: query.get("page") == "2" and waiting and waiting.pop(0)


@pytest.mark.parametrize("path", ["", "/", "/api", "/api/items?page=3", "/api-context", "/admin/"])
def test_fetches_every_page_of_every_kind(site, path):
    site.resources["item_sets"] = [item(6, {}, kind="item_sets")]
    site.resources["media"] = [item(7, {}, kind="media")]
    run = fetch(site, path=path)
    assert (run.code, saved_ids()) == (0, [1, 2, 3, 4, 5, 6, 7])
    assert "items: 5, item sets: 1, media: 1" in run.err


@pytest.mark.parametrize("name", ["export.json", "export.json.gz"])
def test_export_builds_offline_with_the_sites_own_prefixes(site, name):
    site.context["genoa"] = site.context.pop("gmn")
    site.resources["items"] = [item(1, {"genoa:P1_1_has_name": [text("Nicolò")]})]
    assert gmn("fetch", site.url, "-o", name).code == 0
    assert Path(name).read_bytes().startswith(b"\x1f\x8b") == name.endswith(".gz")
    site.requests.clear()
    run = gmn("build", name, "--fail-on", "info")
    assert (run.code, site.requests) == (0, [])
    assert 'P190_has_symbolic_content "Nicolò"' in run.out


def test_only_an_export_is_replaced(site):
    write(EXPORT, [{"@id": "luca"}])
    assert (fetch(site).code, site.requests) == (2, [])


def test_progress(site):
    shown = []
    download(site.url, EXPORT, None, 5, shown.append)
    assert shown[1:4] == [f"Fetching items: {done} of 5" for done in (2, 4, 5)]


def test_key_fetches_private_data_and_is_neither_saved_nor_logged(site, key, caplog):
    caplog.set_level(logging.DEBUG)
    echo = f"{site.url}/api/items?{urlencode(Key(IDENTITY, CREDENTIAL).query)}"
    site.resources["items"].append(person(6, "Arcanum", {"o:self": echo}, public=False))
    run = fetch(site)
    assert (run.code, saved_ids()[-1]) == (0, 6)
    assert "holds private data" in run.err
    assert "invented" not in EXPORT.read_text("utf-8") + caplog.text
    assert "Arcanum" not in gmn("build", EXPORT).out


def test_private_value_proves_the_key(site, key):
    site.has_users = False
    site.resources["items"][0][NAME].append(text("Arcanum", public=False))
    assert "Warning" not in fetch(site).err


def test_good_key_on_a_site_with_nothing_private(site, key):
    run = fetch(site)
    assert run.code == 0
    assert "key" not in run.err


def test_wrong_key_is_reported(site, key, monkeypatch):
    monkeypatch.setenv("OMEKA_KEY_CREDENTIAL", "invented-but-wrong")
    assert "ignored the key" in refusal(site)
    site.has_users = False
    run = fetch(site)
    assert (run.code, "Warning: The key made no difference" in run.err) == (0, True)


def test_half_a_key(site, key, monkeypatch):
    monkeypatch.delenv("OMEKA_KEY_CREDENTIAL")
    assert "OMEKA_KEY_CREDENTIAL is not set" in refusal(site)
    assert site.requests == []


def test_error_that_echoes_the_key(site, key):
    on_page_two(site, (403, {}, {"errors": {"error": f"No {IDENTITY}, {CREDENTIAL}"}}))
    assert "403, “No …, …”" in refusal(site)


def redirect_items(site, target):
    def intercept(path, query):
        return path == "api/items" and (302, {"Location": f"{target}?{urlencode(query)}"}, b"")

    site.intercept = intercept


def test_redirect_to_another_server_is_followed_only_without_a_key(site, key, monkeypatch):
    with serving() as other:
        other.resources["items"] = [person(9, "Maria")]
        redirect_items(site, f"{other.url}/api/items")
        assert f"redirects to {other.url}/api/items." in refusal(site)
        assert other.requests == []
        monkeypatch.delenv("OMEKA_KEY_IDENTITY")
        monkeypatch.delenv("OMEKA_KEY_CREDENTIAL")
        assert (fetch(site).code, saved_ids()) == (0, [9])


def test_redirect_within_the_site_keeps_the_key(site, key):
    site.resources["moved"] = [person(9, "Maria", public=False)]
    redirect_items(site, "/omeka/api/moved")
    assert (fetch(site).code, saved_ids()) == (0, [9])


@pytest.mark.parametrize(
    ("old", "new", "followed"),
    [
        ("http://a.example", "https://a.example", True),
        ("https://a.example", "http://a.example", False),
        ("https://a.example", "https://a.example:8443", False),
        ("https://a.example", "https://b.a.example", False),
    ],
)
def test_where_a_key_may_follow(old, new, followed):
    """The transport is a function, so no connection is made."""
    asked = []

    def answer(request):
        asked.append(request.url)
        moved = httpx.Response(301, headers={"Location": f"{new}/x"})
        return moved if len(asked) == 1 else httpx.Response(200, json=[])

    http = httpx.Client(transport=httpx.MockTransport(answer), trust_env=False)
    site = client.Client(http, site_root(old), Key(IDENTITY, CREDENTIAL), print)
    if followed:
        assert site.get("api/items", {}).data == []
    else:
        with pytest.raises(GmnError, match="never sent"):
            site.get("api/items", {})
    assert len(asked) == 1 + followed


@pytest.mark.parametrize(
    ("target", "says"), [("/omeka/maintenance", "maintenance"), ("/omeka/api/items", "circle")]
)
def test_redirect_that_leads_nowhere(site, target, says):
    redirect_items(site, target)
    assert says in refusal(site)


def test_retries_back_off_and_obey_retry_after(site, pauses):
    on_page_two(
        site,
        (502, {}, b"<html>"),
        (200, {"Content-Length": 999}, b"[{"),
        (429, {"Retry-After": 7}, b""),
        (503, {"Retry-After": "Thu, 01 Jan 1970 00:00:30 GMT"}, b""),
    )
    assert (fetch(site).code, saved_ids()) == (0, [1, 2, 3, 4, 5])
    assert pauses == [0.5, 1, 7, 30]


def test_lasting_fault(site, key, pauses):
    on_page_two(site, *[(500, {}, {"errors": {"error": "Database is gone"}})] * 9)
    assert "Database is gone" in refusal(site)
    assert pauses == [0.5, 1, 2, 4, 8]


def test_does_not_wait_for_hours(site, pauses):
    on_page_two(site, (429, {"Retry-After": 7200}, b""))
    assert ("429" in refusal(site), pauses) == (True, [])


def test_time_out(site):
    released = threading.Event()
    site.intercept = lambda *_: released.wait(10) and None
    assert "did not answer in time" in refusal(site, "--timeout", "0.1")
    released.set()


def test_interruption_leaves_nothing(site):
    def interrupt(text):
        if "4 of 5" in text:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        download(site.url, EXPORT, None, 5, interrupt)
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("answer", "says"),
    [
        ((200, {"Omeka-S-Total-Results": 5}, []), "counts 5, but sent 2"),
        ((200, {}, [person(1, "Again")]), "only repeats"),
        ((200, {}, b"<html>Log in</html>"), "not the JSON"),
        ((404, {}, b""), "page 2"),
    ],
)
def test_faulty_page(site, answer, says):
    on_page_two(site, answer)
    assert says in refusal(site)


def test_deletion_during_the_fetch(site):
    items = site.resources["items"]
    site.intercept = lambda _, query: query.get("page") == "2" and items.pop(0) and None
    assert "fell from 5 to 4" in refusal(site)


def test_addition_during_the_fetch(site):
    items = site.resources["items"]
    site.intercept = lambda _, query: query.get("page") == "2" and items.append(person(6, "New"))
    assert (fetch(site).code, saved_ids()) == (0, [1, 2, 3, 4, 5, 6])


def test_site_with_no_totals_and_no_item_sets(site):
    site.sends_totals = False
    del site.resources["item_sets"]
    run = fetch(site)
    assert saved_ids() == [1, 2, 3, 4, 5]
    assert "count could not be checked" in run.err
    assert "does not offer api/item_sets" in run.err


def test_address_with_no_omeka(site):
    run = fetch(site, path="/s/genoa")
    assert (run.code, "There is no Omeka S API" in run.err, EXPORT.exists()) == (2, True, False)


@pytest.mark.parametrize(
    ("address", "says"),
    [
        ("ftp://a.example", "web address"),
        ("https://", "web address"),
        ("https://a.example:port", "web address"),
        ("https://a.example/api/items?key_credential=invented", "OMEKA_KEY_CREDENTIAL"),
        ("https://me:invented@a.example", "password"),
        ("https://a.example/api/items?item_set_id=3", "whole site"),
    ],
)
def test_unusable_address(address, says):
    with pytest.raises(GmnError, match=says) as error:
        site_root(address)
    assert "invented" not in str(error.value)


def test_help_names_the_variables():
    assert {"OMEKA_KEY_IDENTITY", "OMEKA_KEY_CREDENTIAL."} <= set(
        gmn("fetch", "--help").out.split()
    )
