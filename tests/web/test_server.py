"""The page answers only its owner, and reaches only the project's files."""

import os

import httpx
import pytest

from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.web.served_project import ServedProject
from gmn_toolkit.web.server import open_server


def test_the_page_lists_files_as_text_and_drops_the_token(folder, page):
    (folder / "<b>sales.csv").touch()
    page.reload()
    assert page.locator("main li").all_inner_texts() == ["<b>sales.csv"]
    assert "token" not in page.url
    assert page.context.cookies()[0]["path"] == httpx.URL(page.url).path.rstrip("/")


@pytest.mark.parametrize("query", ["", "?token=wrong", "?token=é"])
def test_the_token_is_needed(address, query):
    response = httpx.get(address.partition("?")[0] + query, trust_env=False)
    assert response.status_code == 403
    assert "project" not in response.text


@pytest.mark.parametrize(
    "headers", [{"Host": "example.org"}, {"Origin": "http://127.0.0.1:1"}, {"Origin": "null"}]
)
def test_a_foreign_host_or_origin_is_refused(client, headers):
    assert client.get("").status_code == 200
    assert client.get("", headers=headers).status_code == 403


def test_a_write_needs_an_origin(client):
    assert client.post("").status_code == 405
    del client.headers["Origin"]
    assert client.post("").status_code == 403


def test_a_fault_is_a_message_and_the_server_lives_on(folder, client):
    folder.rmdir()
    assert "No such file" in client.get("").text
    folder.mkdir()
    assert (
        "default-src 'self'" in client.get("").raise_for_status().headers["Content-Security-Policy"]
    )


@pytest.mark.parametrize("name", ["../other.csv", "link.csv"])
def test_a_path_that_leads_outside_is_refused(folder, name):
    (folder.parent / "other.csv").touch()
    (folder / "link.csv").symlink_to(folder.parent / "other.csv")
    assert ServedProject(folder).file_names() == []
    with pytest.raises(GmnError, match="outside"):
        ServedProject(folder).path(name)


def test_a_port_in_use_is_an_error(folder, address):
    with pytest.raises(GmnError, match="--port"):
        open_server(folder, httpx.URL(address).port)


@pytest.mark.parametrize(
    "line",
    [
        'inputs = ["../other.csv"]',
        'inputs = ["data"]',
        'mapping = ["data/*.csv"]',
        'output = "../new.ttl"',
        'reports = ["data/link.csv"]',
    ],
)
def test_nothing_runs_while_the_settings_lead_outside(folder, line):
    (folder.parent / "other.csv").touch()
    (folder / "data").mkdir()
    (folder / "data/link.csv").symlink_to(folder.parent / "other.csv")
    (folder / "gmn.toml").write_text(line)
    with pytest.raises(GmnError, match="outside"):
        ServedProject(folder).run(os.mkdir, "ran")
    assert not (folder / "ran").exists()


def test_one_worker_does_all_jobs_and_is_replaced_if_it_dies(folder):
    project = ServedProject(folder)
    first = project.run(os.getpid)
    with pytest.raises(FileNotFoundError):
        project.run(os.stat, "missing")
    assert project.run(os.getpid) == first != os.getpid()
    with pytest.raises(GmnError, match="cut short"):
        project.run(os._exit, 1)
    assert project.run(os.getcwd) == str(folder)
