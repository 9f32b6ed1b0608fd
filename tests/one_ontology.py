"""For modules of many small runs, in which loading the ontology would take half the time."""

from functools import cache

import pytest

from gmn_toolkit.model.ontology import Ontology

_load = Ontology.load
_shipped = cache(_load)


@pytest.fixture(autouse=True)
def one_ontology(monkeypatch):
    monkeypatch.setattr(Ontology, "load", lambda *own: _load(*own) if any(own) else _shipped())
