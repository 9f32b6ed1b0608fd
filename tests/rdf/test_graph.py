"""The graph has a quick way for columns of single values. Both ways must act like a plain set."""

from hypothesis import given
from hypothesis import strategies as st

from gmn_toolkit.rdf.graph import Graph

PREDICATES = ["<p>", "<q>"]
TRIPLES = st.tuples(
    st.sampled_from(["<a>", "<a/b>", "_:c"]),
    st.sampled_from(PREDICATES),
    st.sampled_from(["<a>", '"Nicolò"', '"x y"@la']),
)
EDITS = st.lists(st.tuples(st.sampled_from(["add", "update", "discard", "copy"]), TRIPLES))


def lines_of(triples):
    return [f"{s} {p} {o} .\n" for p, s, o in sorted((p, s, o) for s, p, o in triples)]


@given(EDITS)
def test_a_graph_reads_like_the_set_of_its_statements(edits):
    graph, expected = Graph(), set()
    for edit, triple in edits:
        if edit == "copy":
            graph = graph.copy()
        elif edit == "discard":
            graph.discard(*triple)
            expected.discard(triple)
        else:
            graph.add(*triple) if edit == "add" else graph.update([triple])
            expected.add(triple)

    assert len(graph) == len(expected)
    assert sorted(graph) == sorted(expected)
    assert "".join(graph.ntriples(ordered=True)) == "".join(lines_of(expected))
    assert sorted("".join(graph.ntriples()).splitlines(True)) == sorted(lines_of(expected))
    for predicate in PREDICATES:
        pairs = sorted((s, o) for s, p, o in expected if p == predicate)
        assert sorted(zip(*graph.column(predicate), strict=True)) == pairs
        assert graph.objects_of(predicate) == {value for _, value in pairs}


def test_a_long_column_keeps_each_value_with_its_subject():
    triples = [(f"<s{n}>", "<p>", f'"{n}"') for n in range(4_500)]
    for statements in (triples, [*triples, ("<s4000>", "<p>", '"again"')]):
        graph = Graph(statements)
        assert "".join(graph.ntriples(ordered=True)).splitlines(True) == lines_of(statements)
        assert sorted("".join(graph.ntriples()).splitlines(True)) == sorted(lines_of(statements))
