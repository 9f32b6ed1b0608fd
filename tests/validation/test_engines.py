"""The fast engines give pySHACL's results."""

import subprocess
import sys
from unittest.mock import Mock

import pyshacl
import pytest
import rdflib
from rdflib import SH

from benchmarks.formats import turtle
from benchmarks.population import population
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import DERIVED_FILE
from gmn_toolkit.rdf.turtle import load_turtle
from gmn_toolkit.validation import pyshacl_engine
from gmn_toolkit.validation.data_graph import Data, hierarchy_graph
from gmn_toolkit.validation.engines import slow_shapes, start_shapes
from gmn_toolkit.validation.export import GROUPS, derived_text, shipped_proofs
from gmn_toolkit.validation.sparql_queries import PROOFS_FILE
from gmn_toolkit.validation.validator import project_shapes, shipped_shapes
from tests.support import ROOT, gmn, rule_ids, write

ONTOLOGY = Ontology.load()


def results(shapes, path, engine):
    data = Data(load_turtle([path]), hierarchy_graph(ONTOLOGY))
    roots = [root for root in shapes.roots if data.has_targets(shapes, root)]
    return set(start_shapes(shapes, roots, data, engine)())


def assert_same_results(shapes, path):
    """Compared before any merging of findings, which could hide a difference."""
    fast = results(shapes, path, "auto")
    assert fast == results(shapes, path, "pyshacl")
    return fast


def test_a_generated_population_with_many_faults():
    path = write("people.ttl", "".join(turtle(population(12, fault_rate=0.7))))
    assert len(assert_same_results(shipped_shapes("input", ONTOLOGY), path)) > 10


def test_like_cases_are_judged_once_and_results_name_the_right_blank_nodes(monkeypatch):
    monkeypatch.setattr(
        pyshacl_engine, "run_pyshacl", run := Mock(wraps=pyshacl_engine.run_pyshacl)
    )
    shape = ":Own sh:targetSubjectsOf :has ; sh:property [ sh:path :has ; sh:class :Good ] ."
    shapes = project_shapes([write("own.ttl", f"@prefix sh: <{SH}> . {shape}")])
    rows = (f'[ :a "> _:x{n} ." ; :has [ a :{"Good" if n % 3 else "Bad"} ] ] .' for n in range(300))
    data = Data(load_turtle([write("data.ttl", "\n".join(rows))]), hierarchy_graph(ONTOLOGY))
    fast, slow = (set(start_shapes(shapes, shapes.roots, data, e)()) for e in ("auto", "pyshacl"))
    assert fast == slow
    assert len(fast) == 100
    assert [len(nodes) for nodes in run.call_args_list[0].args[1].values()] == [1]


@pytest.mark.parametrize("group", GROUPS)
def test_no_shipped_shape_needs_the_slow_engine(group):
    assert slow_shapes(shipped_shapes(group, ONTOLOGY)) == {}


def test_the_committed_proofs_are_current():
    assert PROOFS_FILE.read_text("utf-8") == shipped_proofs(ONTOLOGY), "Run `make shapes`."


@pytest.mark.parametrize(("fault_rate", "has_faults"), [(0, "False"), (0.3, "True")])
def test_only_faults_start_rdflib_and_nothing_opens_a_temporary_file(fault_rate, has_faults):
    """rdflib is slow to import, and a temporary file could outlive a kill."""
    path = write("people.ttl", "".join(turtle(population(30, fault_rate=fault_rate))))
    script = f"""import sys, gmn_toolkit
opened = []
sys.addaudithook(lambda event, _: event.startswith("tempfile.") and opened.append(event))
gmn_toolkit.validate("{path}")
print("rdflib" in sys.modules, opened)"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert run.stdout.split() == [has_faults, "[]"]


SALE = (
    ":s a gmn:E31_2_Sales_Contract ; gmn:P70_3_documents_transfer_of :c . :c a cidoc:E21_Person ."
)


@pytest.mark.parametrize("engine", ["auto", "pyshacl"])
def test_a_projects_query_may_use_the_shipped_prefixes(engine):
    own = f"""@prefix sh: <{SH}> . :Own sh:targetClass gmn:E31_2_Sales_Contract ; sh:sparql [
        sh:prefixes <http://www.genoesemerchantnetworks.com/rule#prefixes> ;
        sh:select "SELECT $this {{ $this gmn:P70_3_documents_transfer_of/a cidoc:E21_Person }}" ] ."""
    flags = ("--shapes", write("own.ttl", own), "--engine", engine)
    assert rule_ids("validate", write("data.ttl", SALE), *flags).count("own") == 1


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("@prefix sh: <https://www.w3.org/ns/shacl#> . :S sh:targetClass :A .", f"SHACL is {SH}"),
        (f"@prefix sh: <{SH}> . :S a sh:NodeShape ; sh:closed true .", "needs a target"),
        ("", "needs a target"),
    ],
)
def test_a_file_with_no_shapes_is_refused(text, advice):
    run = gmn("validate", write("data.ttl", SALE), "--shapes", write("own.ttl", text))
    assert (run.code, "own.ttl has no SHACL shape" in run.err, advice in run.err) == (2, True, True)


@pytest.mark.parametrize("group", GROUPS)
def test_the_committed_derived_shapes_are_current(group):
    committed = (ROOT / "shapes" / group / DERIVED_FILE).read_text("utf-8")
    assert committed == derived_text(group, ONTOLOGY), "Run `make shapes`."


def rules_broken(report):
    found = report.objects(None, SH.result / SH.sourceShape)
    return sorted(shape.partition("#")[2].partition(".")[0] for shape in found)


@pytest.mark.slow
def test_the_exported_input_shapes_work_in_stock_pyshacl():
    """As its command does it, but for parsing each query once: that takes minutes off."""
    assert gmn("shapes", "-o", "out").code == 0
    text = """:d a gmn:E31_1_Contract ; gmn:P94i_2_has_enactment_date "1460" ; gmn:P70_15_documents_witness :p .
        :p a cidoc:E21_Person ; gmn:P2_1_gender "male" ; gmn:P11i_2_latest_attestation_date "1460"^^xsd:gYear ;
        gmn:P11i_1_earliest_attestation_date "1461-01-01"^^xsd:date ;
        gmn:P98i_1_has_birth_date "banana"^^xsd:gYear ; gmn:P97_1_has_father :d ."""
    shapes = rdflib.Graph().parse("out/input.ttl")

    def stock(path):
        data = pyshacl_engine.QueriedGraph().parse(path)
        return rules_broken(
            pyshacl.validate(data, shacl_graph=shapes, ont_graph="out/hierarchy.ttl", inplace=True)[
                1
            ]
        )

    rules = stock(write("bad.ttl", text))
    assert rules == ["date-invalid", "date-order", "document-before-attestation", "value-class"]
    # The example has annotations with no class. The queries would take a minute over it.
    shapes.remove((None, SH.sparql, None))
    assert stock(ROOT / "examples" / "clean.ttl") == []


def test_the_exported_crm_shapes_work_in_the_stock_command():
    def stock(data):
        flags = ["-s", "out/cidoc.ttl", "-e", "out/hierarchy.ttl", "-f", "turtle", data]
        command = [sys.executable, "-m", "pyshacl", *flags]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        return run.returncode, rules_broken(rdflib.Graph().parse(data=run.stdout))

    assert gmn("shapes", "-o", "out").code == 0
    write(
        "in.ttl",
        ':p a cidoc:E21_Person ; gmn:P2_1_gender "male" ; gmn:P98i_1_has_birth_date "c. 1400" .',
    )
    assert gmn("build", "in.ttl", "-o", "crm.ttl").code == 0
    assert stock("crm.ttl") == (0, [])
    assert stock("in.ttl") == (1, ["shortcut-left"] * 2)
