import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gmn_toolkit.rdf.blank_nodes import stable_labels


def canonical(triples):
    labels = stable_labels(triples)
    assert len(set(labels.values())) == len(labels)
    return sorted((labels.get(s, s), p, labels.get(o, o)) for s, p, o in triples)


def disguised(triples, seed):
    """The same graph with other labels, in another order."""
    shuffler = random.Random(seed)
    nodes = sorted({term for triple in triples for term in triple if term[0] == "_"})
    other = dict(zip(nodes, shuffler.sample(nodes, len(nodes)), strict=True))
    renamed = [(other.get(s, s), p, other.get(o, o)) for s, p, o in triples]
    return shuffler.sample(renamed, len(renamed))


def ring(size, name):
    return [(f"_:{name}{n}", "<p>", f"_:{name}{(n + 1) % size}") for n in range(size)]


blanks = st.sampled_from([f"_:n{number}" for number in range(7)])
edges = st.tuples(blanks, st.sampled_from(["<p>", "<q>"]), blanks | st.just('"x"'))


@settings(max_examples=300)
@given(st.lists(edges, unique=True, max_size=12), st.integers(0, 9))
def test_labels_depend_on_neither_order_nor_former_labels(triples, seed):
    assert canonical(triples) == canonical(disguised(triples, seed))


@pytest.mark.parametrize(
    "triples",
    [
        ring(6, "a") + ring(3, "b") + ring(3, "c"),
        ring(3000, "long")[:-1],
        [("_:hub", "<p>", f"_:leaf{number}") for number in range(3000)],
        [(f"_:twin{number}", "<p>", '"x"') for number in range(3000)],
    ],
)
def test_nodes_that_are_alike(triples):
    assert canonical(triples) == canonical(disguised(triples, 1))


def test_an_unrelated_record_renames_nothing():
    record = [("_:a", "<name>", '"Luca"')]
    assert (
        stable_labels(record)["_:a"] == stable_labels([*record, ("_:b", "<name>", '"Anna"')])["_:a"]
    )
