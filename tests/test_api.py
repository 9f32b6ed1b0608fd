import doctest
import shutil
from pathlib import Path

import pytest
import rdflib

import gmn_toolkit
from gmn_toolkit import GmnError, Options
from tests.support import CRM, EX, ROOT, turtle, write

TEXT = ':p a cidoc:E21_Person ; gmn:P1_3_has_patrilineal_name "Luca Pinasco q.Andrea" .'


def test_the_public_names():
    promised = {"build", "validate", "expand", "Options", "Result", "Finding", "Source", "GmnError"}
    assert set(gmn_toolkit.__all__) == promised | {"network", "query", "diff", "__version__"}


def test_build_from_a_path():
    result = gmn_toolkit.build(write("in.ttl", TEXT), "out.nt")
    (finding,) = result.findings
    assert result.passed
    assert (finding.rule, finding.focus, finding.source.line) == ("patronymic-spacing", f"{EX}p", 1)
    assert finding.suggestion == "Luca Pinasco q. Andrea"
    assert set(rdflib.Graph().parse("out.nt")) == set(result.graph())
    result.write_report("r.json")
    assert "patronymic-spacing" in Path("r.json").read_text("utf-8")


def test_graphs_and_paths_mix_and_a_graph_is_left_as_it_was():
    graph = turtle(TEXT)
    before = set(graph)
    result = gmn_toolkit.expand([graph, write("more.ttl", ":q a cidoc:E21_Person .")])
    assert (
        len(set(result.graph().subjects(rdflib.RDF.type, rdflib.URIRef(f"{CRM}E21_Person")))) == 2
    )
    assert set(graph) == before
    assert gmn_toolkit.validate(result.graph(), crm=True).passed
    assert not gmn_toolkit.validate(graph, crm=True).passed


def test_options_and_errors():
    assert not gmn_toolkit.validate(turtle(TEXT), options=Options(fail_on="warning")).passed
    with pytest.raises(GmnError, match="fail_on must be one of"):
        Options(fail_on="error")
    with pytest.raises(GmnError, match="Cannot read"):
        gmn_toolkit.validate("missing.ttl")


@pytest.mark.parametrize("name", sorted(set(gmn_toolkit.__all__) - {"__version__"}))
def test_each_public_name_has_an_example_that_runs(name):
    shutil.copytree(ROOT / "examples", "examples")
    member = getattr(gmn_toolkit, name)
    runner = doctest.DocTestRunner(verbose=False)
    for example in doctest.DocTestFinder().find(member):
        runner.run(example)
    assert runner.tries
    assert not runner.failures
