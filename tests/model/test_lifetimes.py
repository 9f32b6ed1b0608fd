"""One model of a lifetime, which the project's limits move everywhere. All persons are invented."""

import random
from math import inf

import pytest

from gmn_toolkit.history.dates import Day, parse_span
from gmn_toolkit.model.lifetimes import Bounds, bounds_in_years, day_at, lifetime
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.turtle import parse_turtle
from gmn_toolkit.validation.data_graph import Data, hierarchy_graph
from gmn_toolkit.validation.lives.life_facts import LifeFacts
from gmn_toolkit.validation.validator import shipped_shapes
from tests.reports.outcomes import ontology
from tests.support import HEADER, gmn, report, write

PROPERTIES = {
    "name": "gmn:P1_1_has_name",
    "line": "gmn:P1_3_has_patrilineal_name",
    "born": "gmn:P98i_1_has_birth_date",
    "died": "gmn:P100i_1_has_death_date",
    "seen": "gmn:P11i_1_earliest_attestation_date",
    "mother": "gmn:P96_1_has_mother",
}


def person(record, **facts):
    values = {key: text if text[0] == ":" else f'"{text}"' for key, text in facts.items()}
    statements = "".join(f" ; {PROPERTIES[key]} {value}" for key, value in values.items())
    return f":{record} a cidoc:E21_Person{statements} .\n"


def validated(persons, limit=""):
    write("in.ttl", persons)
    write("gmn.toml", f"[limits]\n{limit}\n")
    return report("validate", "in.ttl")


def years(*numbers):
    return [Bounds(number, number) for number in numbers]


@pytest.mark.parametrize(
    ("births", "deaths", "alive", "born", "died"),
    [
        ([], [], [], (-inf, inf), (-inf, inf)),
        ([], [], [1430], (1320, 1430), (1430, 1540)),
        ([], [], [1400, 1430], (1320, 1400), (1430, 1510)),
        ([1400, 1405], [], [], (1400, 1405), (1400, 1515)),
        ([], [1450, 1460], [1455], (1345, 1455), (1455, 1460)),
    ],
)
def test_each_date_and_the_longest_life_bound_birth_and_death(births, deaths, alive, born, died):
    assert lifetime(years(*births), years(*deaths), years(*alive), 110) == (born, died)


@pytest.mark.parametrize(
    ("date", "later", "day"),
    [
        ("1450-12-31", 0, Day(1450, 12, 31)),
        ("1450-01-01", 0.5, Day(1450, 7, 1)),
        ("1452-02-29", -110, Day(1342, 2, 28)),
        ("0010-03-15", -10, Day(-1, 3, 15)),
        ("-0044-03-15", 44, Day(1, 3, 15)),
    ],
)
def test_years_with_fractions_turn_back_into_real_days(date, later, day):
    assert day_at(bounds_in_years(parse_span(date)).first + later) == day


def test_the_shapes_state_the_same_bounds_as_the_model():
    chance = random.Random(0)
    forms = ("{}", "{}~", "../{}", "{}/..", "{}-05-17")
    persons = [
        person(f"p{n}", **{key: chance.choice(forms).format(chance.randint(1300, 1500))})
        for n in range(300)
        for key in chance.choices(("born", "died", "seen"), k=3)
    ]
    graph = Graph(parse_turtle(HEADER + "".join(persons), "persons"))
    shapes = shipped_shapes("input", ontology(), graph).graph
    facts = LifeFacts(shapes, Data(graph, hierarchy_graph(ontology())), ontology())
    stated = list(zip(facts.not_before("born-from"), facts.not_after("born-by"), strict=True))
    assert [life.born for life in facts.lifetimes(range(300))] == stated[:300]


def test_the_longest_life_moves_the_checks_on_lives():
    # With a life of 60 years, Ugo was born in 1450 or later, 50 years after his sister.
    family = person("ada") + person("eva", born="1400", mother=":ada")
    family += person("ugo", died="1510", mother=":ada")
    for limit, is_found in (("", False), ("longest_life = 60", True)):
        rules = {finding["rule"] for finding in validated(family, limit)["findings"]}
        assert ("births-too-far-apart" in rules) == is_found


@pytest.mark.parametrize(
    ("died", "limit", "pairs"),
    [
        ("1480", "", 1),
        ("1480", "longest_life = 70", 0),
    ],
)
def test_the_longest_life_moves_the_duplicates(died, limit, pairs):
    names = {"name": "Luca Doria", "line": "Luca Doria q. Oberto"}
    twins = person("a", born="1400", **names) + person("b", died=died, **names)
    assert len(validated(twins, limit)["duplicates"]) == pairs


@pytest.mark.parametrize(
    ("dates", "limit"),
    [
        ({"born": "1400"}, "longest_life = 35"),
        ({"born": "1400"}, "oldest_father = 35"),
        ({"born": "1420"}, "youngest_parent = 25"),
        ({"born": "1400", "died": "1439-03-01"}, "posthumous_birth = 0.5"),
    ],
)
def test_the_limits_move_the_possible_fathers(dates, limit):
    persons = person("son", line="Luca Doria q. Oberto", born="1440")
    persons += person("man", name="Oberto Doria", **dates)
    assert len(validated(persons)["possible_fathers"]) == 1
    assert validated(persons, limit)["possible_fathers"] == []


@pytest.mark.parametrize(("limit", "is_kept"), [("", True), ("longest_life = 70", False)])
def test_the_longest_life_moves_the_timeline(limit, is_kept, tmp_path):
    write("in.ttl", person("odo", name="Odo Vento", born="1400"))
    write("gmn.toml", f"[limits]\n{limit}\n")
    assert gmn("network", "in.ttl", "-o", tmp_path / "net.gexf", "--years", "1480").code == 0
    assert ("Odo Vento" in (tmp_path / "net.gexf").read_text()) == is_kept
