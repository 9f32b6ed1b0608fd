"""The fast engines give pySHACL's results."""

import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st
from rdflib import SH

from benchmarks.formats import turtle
from benchmarks.population import population
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import DERIVED_FILE
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.turtle import load_turtle
from gmn_toolkit.validation import core_engine, project_shapes, shipped_shapes, sparql_engine
from gmn_toolkit.validation.data import Data, background
from gmn_toolkit.validation.engines import make_plan, start_shapes
from gmn_toolkit.validation.export import GROUPS, derived_text
from tests.support import EX, ROOT, gmn, report, write

ONTOLOGY = Ontology.load()


def results(shapes, path, engine):
    data = Data(load_turtle([path]), background(ONTOLOGY))
    roots = [root for root in shapes.roots if data.has_targets(shapes, root)]
    return set(start_shapes(shapes, roots, data, engine)())


def assert_same_results(shapes, path):
    """Compared before any merging of findings, which could hide a difference."""
    fast = results(shapes, path, "auto")
    assert fast == results(shapes, path, "pyshacl")
    return fast


def test_a_generated_population_with_many_faults():
    path = write("people.ttl", "".join(turtle(population(16, fault_rate=0.7))))
    assert len(assert_same_results(shipped_shapes("input", ONTOLOGY), path)) > 10


DATES = ["1300", "1389-12-31", "1400", "1400-02", "1400-02-28", "1400-02-29", "1400-03-01", "1401",
         "1411-12", "1412", "1399/1401-06", "1420/1400", "1510-12-31", "1511", "1622", "1400-02-30",
         "1400-13", "1400-02-28T10:00:00", "-0044", "950", "banana", ""]  # fmt: skip
DATED = ["P11i_1_earliest_attestation_date", "P11i_2_latest_attestation_date",
         "P98i_1_has_birth_date", "P100i_1_has_death_date"]  # fmt: skip
people = st.sampled_from([":a", ":b", ":c"])
dates = st.sampled_from([f'"{date}"' for date in DATES])
facts = st.one_of(
    st.tuples(people, st.sampled_from(DATED), dates),
    st.tuples(people, st.sampled_from(DATED), dates),
    st.tuples(
        people,
        st.sampled_from(["P96_1_has_mother", "P97_1_has_father", "P11i_3_has_spouse"]),
        people,
    ),
    st.tuples(st.just(":d"), st.just("P94i_2_has_enactment_date"), dates),
    st.tuples(st.just(":d"), st.just("P70_15_documents_witness"), people),
)


@settings(max_examples=8)
@given(st.lists(facts, min_size=14, max_size=24))
def test_tangled_dates_and_families(statements):
    text = ":a a cidoc:E21_Person ; cidoc:P70i_is_documented_in :d . :b a cidoc:E21_Person ."
    text += "".join(f"{subject} gmn:{term} {value} .\n" for subject, term, value in statements)
    path = write("tangle.ttl", text)
    assert_same_results(shipped_shapes("input", ONTOLOGY, load_turtle([path])), path)


@settings(max_examples=150)
@given(st.lists(facts, min_size=4, max_size=20))
def test_no_hint_hides_a_result(statements):
    text = "".join(f"{subject} gmn:{term} {value} .\n" for subject, term, value in statements)
    path = write("tangle.ttl", f":a cidoc:P70i_is_documented_in :d . {text}")
    hinted, plain = QUERIES
    assert results(hinted, path, "auto") == results(plain, path, "auto")


def test_queries_with_many_suspects_and_with_few_give_the_same_results(monkeypatch):
    path = write("people.ttl", "".join(turtle(population(60, fault_rate=0.7))))
    hinted, plain = QUERIES
    expected = results(plain, path, "auto")
    assert len(expected) > 10
    for few in (0, 10**6):
        monkeypatch.setattr(sparql_engine, "_FEW_SUSPECTS", few)
        assert results(hinted, path, "auto") == expected


def test_short_names_leave_a_property_that_is_also_a_value_alone():
    shape = ":Own sh:targetSubjectsOf :likes ; sh:property [ sh:path :likes ; sh:in ( :likes ) ] ."
    shapes = project_shapes([write("own.ttl", f"@prefix sh: <{SH}> . {shape}")])
    path = write("data.ttl", ":a :likes :likes ; :knows :b . :b :likes :knows .")
    [result] = assert_same_results(shapes, path)
    assert result[1:4] == (f"<{EX}b>", f"<{EX}likes>", f"<{EX}knows>")


@pytest.mark.skipif(not core_engine.is_available(), reason="The Core library has no build here.")
@pytest.mark.parametrize(("can_count", "runs"), [(True, 1), (False, 2)])
def test_results_name_the_right_blank_nodes(can_count, runs, monkeypatch):
    monkeypatch.setattr(core_engine, "_run", run := Mock(wraps=core_engine._run))
    if not can_count:
        monkeypatch.setattr(core_engine, "_counted_on", lambda *_: {})
    shape = ":Own sh:targetSubjectsOf :has ; sh:property [ sh:path :has ; sh:class :Good ] ."
    shapes = project_shapes([write("own.ttl", f"@prefix sh: <{SH}> . {shape}")])
    rows = (f'[ :a "> _:x{n} ." ; :has [ a :{"Good" if n % 3 else "Bad"} ] ] .' for n in range(300))
    data = Data(load_turtle([write("data.ttl", "\n".join(rows))]), background(ONTOLOGY))
    fast, slow = (set(start_shapes(shapes, shapes.roots, data, e)()) for e in ("auto", "pyshacl"))
    assert fast == slow
    assert len(fast) == 100
    assert run.call_count == runs


def _queries(with_hints):
    shapes = shipped_shapes("input", ONTOLOGY)
    shapes.roots = [root for root in shapes.roots if shapes.graph.value(root, f"<{SH.sparql}>")]
    if not with_hints:
        shapes.graph = Graph(triple for triple in shapes.graph if "rule#only" not in triple[1])
    return shapes


QUERIES = (_queries(with_hints=True), _queries(with_hints=False))


@pytest.mark.parametrize("group", GROUPS)
def test_no_shipped_shape_needs_the_slow_engine(group):
    shapes = shipped_shapes(group, ONTOLOGY)
    assert make_plan(shapes, shapes.roots, Data(Graph(), background(ONTOLOGY))).reference == []


OWN_DATA = """:a a cidoc:E21_Person ; :n 1.50 ; :day "1450"^^xsd:gYear ; :knows :b, [ :n 2 ] ; :t "x\\\\q" .
    :b a cidoc:E21_Person ; :day "1450-01-01"^^xsd:date . :c a cidoc:E53_Place ; :knows :a ."""


def query(text):
    return f'sh:sparql [ sh:select """PREFIX : <{EX}> SELECT {text}""" ]'


@pytest.mark.parametrize(
    ("constraint", "is_fast", "count"),
    [
        ("sh:property [ sh:path :knows ; sh:minCount 1 ]", True, 1),
        ("sh:property [ sh:path :knows ; sh:or ( [ sh:class cidoc:E39_Actor ] ) ]", True, 1),
        ("sh:property [ sh:path :day ; sh:datatype xsd:date ]", False, 1),
        ('sh:property [ sh:path :t ; sh:pattern "^(?!x)" ]', False, 1),
        ("sh:closed true ; sh:ignoredProperties ( rdf:type :day )", True, 4),
        (query("$this ?value { $this :knows ?value }"), True, 2),
        (query("$this ?value { $this :t ?value }"), True, 1),
        (query("$this ?value { $this :n ?value }"), False, 1),
        (query("$this { FILTER NOT EXISTS { $this :knows ?x } }"), False, 1),
        (query("$this { $this :day ?d OPTIONAL { $this :t ?t } FILTER (!BOUND(?t)) }"), True, 1),
        (query("$this { ?x :t ?t OPTIONAL { $this :t ?u } FILTER (!BOUND(?u)) }"), False, 1),
        (query("$this { $this :day ?d } LIMIT 1"), False, 2),
        (query("$this { $this :knows ?x } GROUP BY $this HAVING (COUNT(?x) > 1)"), True, 1),
        (f"sh:property [ sh:path :t ; {query('$this ?value { $this $PATH ?value }')} ]", False, 1),
    ],
)
def test_a_projects_own_shape(constraint, is_fast, count):
    text = f"@prefix sh: <{SH}> . :Own sh:targetClass cidoc:E39_Actor ; {constraint} ."
    shapes, path = project_shapes([write("own.ttl", text)]), write("data.ttl", OWN_DATA)
    plan = make_plan(shapes, shapes.roots, Data(load_turtle([path]), background(ONTOLOGY)))
    assert (not plan.reference) == is_fast
    findings = [
        report("validate", path, "--shapes", "own.ttl", "--engine", engine)["findings"]
        for engine in ("auto", "pyshacl")
    ]
    assert findings[0] == findings[1]
    assert [finding["rule"] for finding in findings[0]] == ["own"] * count


def test_the_toolkit_runs_without_the_core_library(monkeypatch):
    path = write("data.ttl", ':p a cidoc:E21_Person ; gmn:P98i_1_has_birth_date "1460/1450", "x" .')
    expected = report("validate", path)["findings"]
    monkeypatch.setattr(core_engine, "is_available", lambda: False)
    monkeypatch.setitem(sys.modules, "shacl", None)
    assert report("validate", path)["findings"] == expected
    assert [finding["rule"] for finding in expected] == ["date-interval-reversed", "date-invalid"]


@pytest.mark.parametrize("group", GROUPS)
def test_the_committed_derived_shapes_are_current(group):
    committed = (ROOT / "shapes" / group / DERIVED_FILE).read_text("utf-8")
    assert committed == derived_text(group, ONTOLOGY), "Run `make shapes`."


def stock_pyshacl(shapes, data):
    command = ["-m", "pyshacl", "-s", shapes, "-e", "out/hierarchy.ttl", "-f", "turtle", data]
    run = subprocess.run(
        [sys.executable, *map(str, command)], capture_output=True, text=True, check=False
    )
    found = rdflib.Graph().parse(data=run.stdout).objects(None, SH.result / SH.sourceShape)
    return run.returncode, sorted(shape.partition("#")[2].partition(".")[0] for shape in found)


def test_the_shapes_work_in_the_stock_pyshacl_command():
    assert gmn("shapes", "-o", "out").code == 0
    text = """:d a gmn:E31_1_Contract ; gmn:P94i_2_has_enactment_date "1460" ; gmn:P70_15_documents_witness :p .
        :p a cidoc:E21_Person ; gmn:P2_1_gender "male" ; gmn:P11i_2_latest_attestation_date "1460"^^xsd:gYear ."""
    good = write("good.ttl", text)
    bad = write(
        "bad.ttl",
        f"""{text} :p gmn:P11i_1_earliest_attestation_date "1461-01-01"^^xsd:date ;
        gmn:P98i_1_has_birth_date "banana"^^xsd:gYear ; gmn:P97_1_has_father :d .""",
    )
    assert stock_pyshacl("out/input.ttl", good) == (0, [])
    rules = ["date-invalid", "date-order", "document-before-attestation", "value-class"]
    assert stock_pyshacl("out/input.ttl", bad) == (1, rules)
    assert gmn("build", good, "-o", "crm.ttl").code == 0
    assert stock_pyshacl("out/cidoc.ttl", Path("crm.ttl")) == (0, [])
    assert stock_pyshacl("out/cidoc.ttl", good) == (1, ["shortcut-left"] * 4)
