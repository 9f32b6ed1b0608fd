import os
import shutil
from functools import cache

import pytest
from hypothesis import HealthCheck, settings

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.readers.tables import reader as tables

pytest.register_assert_rewrite("tests.support", "tests.expansion.graphs")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=30,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _installed_ontology_loaded_once():
    """Loading it anew for each of thousands of small runs would take a third of their time."""
    load, installed = Ontology.load, Ontology.load()
    vocabulary = cache(tables.Vocabulary)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Ontology, "load", lambda *a, **k: load(*a, **k) if a or k else installed)
        patch.setattr(
            tables,
            "Vocabulary",
            lambda o: (vocabulary if o is installed else vocabulary.__wrapped__)(o),
        )
        yield


@pytest.fixture(autouse=True)
def _scratch_folder(tmp_path, monkeypatch):
    """Each test works in an empty folder, and a crash shows its traceback."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("GMN_DEBUG", "1")


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    if not chromium:
        stop = pytest.fail if os.environ.get("GMN_REQUIRE_BROWSER") == "1" else pytest.skip
        stop("there is no chromium on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)
