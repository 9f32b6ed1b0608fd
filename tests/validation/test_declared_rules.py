"""Declared rules: the derived SHACL and the fast path give the same results."""

import random

import pyoxigraph
import pytest

from gmn_toolkit.model.config import Config
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import load_rules
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RULE, SH
from gmn_toolkit.rdf.terms import text_of
from gmn_toolkit.rdf.turtle import parse_turtle
from gmn_toolkit.validation.data_graph import Data, hierarchy_graph
from gmn_toolkit.validation.declared_rules.derivation import is_declared, run_declared
from gmn_toolkit.validation.engines import start_shapes
from gmn_toolkit.validation.shapes import CONSTRAINT
from gmn_toolkit.validation.validator import shipped_shapes
from tests.support import HEADER

ONTOLOGY = Ontology.load()
OWN_DATES = [
    "P98i_1_has_birth_date",
    "P100i_1_has_death_date",
    "P11i_1_earliest_attestation_date",
    "P11i_2_latest_attestation_date",
]
KIN = [
    *("gmn:P96_1_has_mother", "gmn:P97_1_has_father", "gmn:has_child", "cidoc:P152_has_parent"),
    *["gmn:P11i_3_has_spouse"] * 2,
]
ROLES = [
    "P70_1_indicates_seller",
    "P70_3_documents_transfer_of",
    "indicates_freed_person",
    "indicates_heir",
]
FAULTY = ['"banana"', '"1450-02-30"', '"../.."', '"0000"', '"00XX"', '"1450/"', ":p0", "[]", "950"]


def point(chance, era):
    """Near enough to each other for a day or a month to decide."""
    year = era + chance.choice([0, 0, 1, 10, 12, 22, 55, 110, 111, 240]) or 1
    text = f"{'-' * (year < 0)}{abs(year):04}"
    if year > 99 and chance.random() < 0.1:
        return chance.choice([f"{text[:3]}X", f"{text[:2]}XX"])
    rests = ["", "", "-02", "-03", "-02-28", "-03-01", "-12-31", "-01-01T10:30:00-05:00", "-05:00"]
    rests += ["-02-29"] * (year % 4 == 0)
    return text + chance.choice(rests) + "~" * (chance.random() < 0.15)


def date(chance, era):
    if chance.random() < 0.05:
        return chance.choice(FAULTY)
    form = chance.choice(["{}", "{}", "{}", "{}", "../{}", "{}/..", "{}/{}"])
    return f'"{form.format(point(chance, era), point(chance, era))}"'


def generated(seed):
    chance = random.Random(seed)
    era = chance.choice([1400, 1400, -56])
    persons, documents = [":p0", ":p1", ":p2", ":p3", "_:p4"], [":d0", ":d1"]
    lines = []
    for person in persons:
        gender = chance.choice(["aat:300189557", "aat:300189559"])
        lines.append(
            f"{person} a cidoc:E21_Person" + f" ; gmn:P2_1_gender {gender}" * (person != ":p1")
        )
        lines += [f"{person} gmn:{p} {date(chance, era)}" for p in chance.choices(OWN_DATES, k=3)]
        for path in chance.choices(KIN, k=2):
            other = chance.choice([*persons, '"Luca"'])
            lines.append(f"{person} {path} {other}")
            if "spouse" in path and chance.random() < 0.5:
                wedding = f"gmn:marriage_date {date(chance, era)}"
                lines.append(f"[] rdf:subject {person} ; rdf:object {other} ; {wedding}")
    for document in documents:
        lines.append(f"{document} a gmn:E31_2_Sales_Contract")
        lines += [
            f"{document} gmn:P94i_2_has_enactment_date {date(chance, era)}"
            for _ in "12"[: chance.randint(1, 2)]
        ]
        for role in chance.choices(ROLES, k=3):
            person = chance.choice([*persons[:2], '"Luca"'])
            age = chance.choice(["20", "7.5", '"c. 30"', '"old"', "-3"])
            lines.append(f"{document} gmn:{role} {person}")
            lines.append(f"[] rdf:subject {document} ; rdf:object {person} ; gmn:stated_age {age}")
    return Graph(parse_turtle(HEADER + " .\n".join(lines) + " .", "generated"))


LIMITS = dict.fromkeys(("most_spouses", "most_children_of_mother", "most_children_of_father"), 1)
OPTIONAL = {rule.id: "info" for rule in load_rules(["input"]).values() if rule.optional}
CONFIG = Config(
    circa=7, rules=OPTIONAL, limits=LIMITS | {"most_attestations": 1, "posthumous_birth": 0.75}
)


@pytest.fixture(scope="module")
def declared():
    shapes = shipped_shapes("input", ONTOLOGY, config=CONFIG)
    return shapes, [root for root in shapes.roots if is_declared(shapes.graph, root)]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.slow
def test_the_fast_path_gives_what_pyshacl_makes_of_the_derived_shapes(declared, seed):
    data = Data(generated(seed), hierarchy_graph(ONTOLOGY))
    fast, reference = (start_shapes(*declared, data, engine)() for engine in ("auto", "pyshacl"))
    assert fast
    assert set(fast) == set(reference)


def test_the_fast_path_gives_what_a_second_sparql_engine_does(declared):
    """Oxigraph is quick enough for many datasets, so that every shape is seen to fire."""
    shapes, roots = declared
    queries = {
        root: text_of(shapes.graph.value(shapes.graph.value(root, SH.sparql), SH.select))
        for root in roots
        if not shapes.graph.value(root, RULE.needsOneOf)  # These bind $this nowhere.
    }
    silent = set(queries)
    for seed in range(50):
        graph = Graph(tuple(map(_named, triple)) for triple in generated(seed))
        data = Data(graph, hierarchy_graph(ONTOLOGY))
        store = pyoxigraph.Store()
        store.load("".join(data.ntriples()), pyoxigraph.RdfFormat.N_TRIPLES)
        expected = set()
        for root, query in queries.items():
            solutions = store.query(query)
            names = [variable.value for variable in solutions.variables]
            rows = [dict(zip(names, map(str, row), strict=True)) for row in solutions]
            targets = data.among_targets(shapes, root, {row["this"] for row in rows})
            expected |= {
                (root, *sorted(({"value": row["this"]} | row).items()))
                for row in rows
                if row["this"] in targets
            }
        found = run_declared(shapes, queries, data)
        assert set(map(_as_row, found)) == expected, seed
        silent -= {each.shape for each in found}
    assert silent == set()


def _named(term):
    """A store gives blank nodes other labels."""
    return f"<urn:{term[-7:]}>" if term.startswith("_:") else term


def _as_row(breach):
    row = {name: term for name, term in breach.bindings if name != CONSTRAINT}
    row |= {"this": breach.focus, "value": breach.value}
    return breach.shape, *sorted((row | ({"path": breach.path} if breach.path else {})).items())
