"""A temporary folder, served on loopback, with a client and a browser that hold the token."""

import threading

import httpx
import pytest

from gmn_toolkit.web.server import open_server


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "project").mkdir()
    return tmp_path / "project"


@pytest.fixture
def address(folder):
    server, address = open_server(folder)
    thread = threading.Thread(target=server.serve_forever, args=[0.01])
    thread.start()
    yield address
    server.shutdown()
    thread.join()


@pytest.fixture
def client(address):
    root = address.partition("?")[0]
    origin = "/".join(root.split("/")[:3])
    with httpx.Client(base_url=root, headers={"Origin": origin}, trust_env=False) as client:
        client.get(address)
        yield client


@pytest.fixture
def page(browser, address):
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(address)
    yield page
    page.close()
