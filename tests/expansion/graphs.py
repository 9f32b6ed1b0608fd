"""Compares an expansion with a graph that a test writes out."""

import hashlib
import re

from rdflib.compare import graph_diff, to_isomorphic

from tests.support import EX, expanded, turtle, unlabelled, write


def with_hashes(text):
    """Fills each ``{value|tag}`` as docs/vocabulary.md defines the hash; ``:x`` is an example IRI."""

    def digest(match):
        value = EX + match[1][1:] if match[1].startswith(":") else match[1]
        return hashlib.sha256((value + match[2]).encode()).hexdigest()[-8:]

    return re.sub(r"\{([^{}|]+)\|(\w+)\}", digest, text)


def assert_same(actual, expected):
    _, surplus, missing = graph_diff(to_isomorphic(actual), to_isomorphic(expected))
    assert (sorted(surplus), sorted(missing)) == ([], [])


def assert_expands(given, expected, *flags, name="in.ttl"):
    assert_same(unlabelled(write(name, given), *flags), turtle(with_hashes(expected)))


def assert_adds(given, expected, *flags):
    """The expansion has at least the expected statements."""
    actual = expanded(write("in.ttl", given), *flags)
    assert sorted(set(turtle(with_hashes(expected))) - set(actual)) == []
    return actual
