from types import SimpleNamespace

import pytest

from gmn_toolkit.fetch import client
from tests.fetch.mock_omeka import CREDENTIAL, IDENTITY, serving
from tests.readers.omeka_export import person


@pytest.fixture
def site(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    for name in ("OMEKA_KEY_IDENTITY", "OMEKA_KEY_CREDENTIAL"):
        monkeypatch.delenv(name, raising=False)
    with serving() as site:
        site.resources["items"] = [person(n, f"Nicolò {n}") for n in range(1, 6)]
        yield site


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    """Nothing really waits, and it is always the first second of 1970."""
    taken = []
    monkeypatch.setattr(client, "time", SimpleNamespace(sleep=taken.append, time=lambda: 0))
    return taken


@pytest.fixture
def key(site, monkeypatch):
    monkeypatch.setenv("OMEKA_KEY_IDENTITY", IDENTITY)
    monkeypatch.setenv("OMEKA_KEY_CREDENTIAL", CREDENTIAL)
