import hashlib
import itertools
from pathlib import Path

import rdflib

from tests.support import CRM, expanded, gmn, write


def colliding_names():
    seen = {}
    for name in (f"Luca {number}" for number in itertools.count()):
        digits = hashlib.sha256(f"{name}name".encode()).hexdigest()[-8:]
        if digits in seen:
            return seen[digits], name
        seen[digits] = name
    raise AssertionError


def texts_by_node(graph):
    pairs = graph.subject_objects(rdflib.URIRef(f"{CRM}P190_has_symbolic_content"))
    return {node: str(text) for node, text in pairs}


def test_a_hash_collision_never_merges_two_names():
    first, second = colliding_names()
    together = write("both.ttl", f':p gmn:P1_1_has_name "{first}", "{second}" .')
    assert sorted(texts_by_node(expanded(together)).values()) == sorted([first, second])

    gmn("expand", write("first.ttl", f':p gmn:P1_1_has_name "{first}" .'), "-o", "done.nt")
    later = write("second.ttl", f':p gmn:P1_1_has_name "{second}" .')
    assert sorted(texts_by_node(expanded(Path("done.nt"), later)).values()) == sorted(
        [first, second]
    )


def test_text_that_looks_like_a_language_tag_is_another_name():
    graph = expanded(write("in.ttl", ':p gmn:P1_1_has_name "Luca"@it, "Luca@it" .'))
    assert sorted(texts_by_node(graph).values()) == ["Luca", "Luca@it"]
