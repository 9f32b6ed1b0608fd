"""Impossible chains, against a general solver of difference constraints."""

import random

import networkx

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.turtle import parse_turtle
from gmn_toolkit.validation.data_graph import Data, hierarchy_graph
from gmn_toolkit.validation.lives.chains import impossible_chains
from gmn_toolkit.validation.lives.life_facts import LifeFacts
from gmn_toolkit.validation.validator import shipped_shapes
from tests.support import HEADER, report, write

ONTOLOGY = Ontology.load()


def line_of_fathers(length):
    lines = [f':p{n} a cidoc:E21_Person ; gmn:P1_1_has_name "Luca {n}" .' for n in range(length)]
    return lines + [f":p{n} gmn:P97_1_has_father :p{n - 1} ." for n in range(1, length)]


def chains(lines):
    findings = report("validate", write("data.ttl", "\n".join(lines)))["findings"]
    return [finding for finding in findings if finding["severity"] != "info"]


def test_a_long_chain_is_reported_once_with_each_link_in_any_order_of_statements():
    lines = line_of_fathers(30)
    lines += [':p0 gmn:P98i_1_has_birth_date "1300" .', ':p29 gmn:P100i_1_has_death_date "1600" .']
    (finding,) = chains(lines)
    assert finding["rule"] == "impossible-chain"
    for n in range(1, 30):
        link = f"Luca {n}, a child of Luca {n - 1}, was born at least 12 years later"
        assert f"{link}, in {1300 + 12 * n} or after" in finding["message"]
    assert [each["message"] for each in chains(lines[::-1])] == [finding["message"]]


def test_one_wrong_date_above_many_grandchildren_gives_one_finding():
    lines = [*line_of_fathers(2), ':p0 gmn:P98i_1_has_birth_date "1500" .']
    child = (
        ':c%d a cidoc:E21_Person ; gmn:P97_1_has_father :p1 ; gmn:P98i_1_has_birth_date "1450" .'
    )
    assert [f["rule"] for f in chains(lines + [child % n for n in range(5)])] == [
        "impossible-chain"
    ]


def test_what_a_single_link_shows_is_not_told_again_as_a_chain():
    lines = line_of_fathers(3)
    lines += [f':p{n} gmn:P98i_1_has_birth_date "{y}" .' for n, y in enumerate((1400, 1430, 1300))]
    assert [finding["rule"] for finding in chains(lines)] == ["parent-born-later"]


def test_a_chain_is_found_just_where_the_constraints_have_no_solution():
    shapes, hierarchy = shipped_shapes("input", ONTOLOGY).graph, hierarchy_graph(ONTOLOGY)
    verdicts = []
    for seed in range(300):
        lines, constraints = family(random.Random(seed))
        data = Data(Graph(parse_turtle(HEADER + " ".join(lines), "family")), hierarchy)
        verdicts.append(networkx.negative_edge_cycle(constraints))
        assert any(impossible_chains(LifeFacts(shapes, data, ONTOLOGY))) == verdicts[-1], seed
    assert 60 < sum(verdicts) < 240


def family(chance):
    """Statements, and a graph in which an edge says: its end is at most so much after its start."""
    lines, constraints = [], networkx.MultiDiGraph()

    def at_most(years, *, later, earlier):
        constraints.add_edge(earlier, later, weight=years)

    for n in range(8):
        born, died = f"born {n}", f"died {n}"
        lines.append(f":p{n} a cidoc:E21_Person .")
        at_most(0, later=born, earlier=died)
        at_most(110, later=died, earlier=born)
        if chance.random() < 0.5:
            event, path = chance.choice([(born, "P98i_1_has_birth"), (died, "P100i_1_has_death")])
            year = 1400 + 8 * n + chance.randint(-90, 90)
            form = chance.choice(["{}-01-01", "../{}-01-01", "{}-01-01/.."])
            lines.append(f':p{n} gmn:{path}_date "{form.format(year)}" .')
            if not form.endswith(".."):
                at_most(year, later=event, earlier="year 0")
            if not form.startswith(".."):
                at_most(-year, later="year 0", earlier=event)
        if n:
            # Each is tied to one other, so the links alone are always possible.
            other, kind = chance.randrange(n), chance.choice(["mother", "father", "spouse"])
            path = {"mother": "P96_1", "father": "P97_1", "spouse": "P11i_3"}[kind]
            lines.append(f":p{n} gmn:{path}_has_{kind} :p{other} .")
            at_most(kind == "father", later=born, earlier=f"died {other}")
            if kind == "spouse":
                at_most(0, later=f"born {other}", earlier=died)
                for spouse in (n, other):
                    at_most(-12, later=f"born {spouse}", earlier=f"died {spouse}")
            else:
                at_most(-12, later=f"born {other}", earlier=born)
                at_most(55 if kind == "mother" else 80, later=born, earlier=f"born {other}")
    return lines, constraints
