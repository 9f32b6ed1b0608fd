"""``gmn ontology check`` as a command, and the workflows and hooks that call it."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
import yaml

from gmn_toolkit.model.rules import load_rules
from tests.support import ROOT, gmn, report, write

EXTENSION = (ROOT / "examples/extension.ttl").read_text("utf-8")
UNLABELLED = EXTENSION.replace('rdfs:label "Ship"@en ;', "")


def extension(text):
    return write("own.ttl", text.encode())


def found(*arguments):
    findings = report("ontology", "check", *arguments)["findings"]
    return [(finding["rule"], finding["severity"]) for finding in findings]


@pytest.mark.parametrize("arguments", [[], [ROOT], ["--ontology", ROOT / "examples/extension.ttl"]])
def test_the_shipped_files_have_no_findings(arguments):
    run = gmn("ontology", "check", *arguments, "--fail-on", "info")
    assert run.code == 0, run.err


def test_the_working_folder_is_the_default_and_the_toolkit_supplies_the_rest():
    text = (ROOT / "ontology/gmn.ttl").read_text("utf-8")
    write("ontology/gmn.ttl", text.replace('rdfs:label "broker"@en ;', "").encode())
    write("shapes/input/derived.ttl", "not Turtle")
    result = report("ontology", "check")
    assert result["command"] == "ontology check"
    assert [finding["rule"] for finding in result["findings"]] == ["label-missing"]
    assert result["inputs"] == ["ontology/gmn.ttl"]
    assert "gmn-toolkit/ontology/cidoc-crm.ttl" in result["supplied"]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("rdfs:domain ships:Ship", "rdfs:domain ships:Shp", ("term-undefined", "violation")),
        ("ships:has_master", "gmn:has_master", ("foreign-term", "violation")),
        ('"1.0.0"', '"1"', ("version-invalid", "warning")),
        ("cidoc:E7_Activity", "cidoc:E53_Place", ("step-illegal", "violation")),
    ],
)
def test_an_extension_is_checked(old, new, expected):
    assert found("--ontology", extension(EXTENSION.replace(old, new, 1))) == [expected]


def test_a_file_with_no_header_may_draft_gmn_terms():
    draft = re.sub(r"<https://example.org/ships> a .*?\" \.", "", EXTENSION, count=1, flags=re.S)
    assert found("--ontology", extension(draft.replace("ships:has_", "gmn:has_"))) == []


def test_own_shapes_are_checked_and_may_use_what_only_pyshacl_runs():
    shape = """@prefix sh: <http://www.w3.org/ns/shacl#> .
        :S sh:targetClass cidoc:E21_Person ; sh:path gmn:P1_1_has_name ; sh:pattern "a(?=b)" ."""
    assert found("--shapes", write("own.ttl", shape)) == [("rule-incomplete", "violation")]


def test_own_shapes_may_use_the_shipped_prefixes_but_not_a_mistyped_namespace():
    shape = """@prefix sh: <http://www.w3.org/ns/shacl#> .
        @prefix rule: <http://www.genoesemerchantnetworks.com/rule#> .
        :S rule:id "s" ; sh:message "Named." ; rule:remedy "Look." ; sh:targetClass cidoc:E21_Person ;
        sh:sparql [ sh:prefixes rule:prefixes ; sh:select "SELECT $this { $this gmn:P1_1_has_name [] }" ] ."""
    assert found("--shapes", write("own.ttl", shape)) == []
    mistyped = write("own.ttl", shape.replace("http://www.w3", "https://www.w3"))
    assert set(found("--shapes", mistyped)) == {("term-undefined", "violation")}
    assert gmn("ontology", "check", "--shapes", write("own.ttl", ":a a :B .")).code == 2


def test_settings_and_baselines_excuse_a_finding():
    command = ("ontology", "check", "--ontology", extension(UNLABELLED))
    assert gmn(*command, "--report", "known.json").code == 1
    assert gmn(*command, "--baseline", "known.json").code == 0
    write("gmn.toml", '[rules]\nlabel-missing = "warning"\ndate-order = "off"')
    assert gmn(*command).code == 0
    assert gmn(*command, "--fail-on", "warning").code == 1


def test_every_report_names_the_finding():
    names = [f"report.{suffix}" for suffix in ("html", "csv", "md", "sarif", "xml", "ttl")]
    flags = [part for name in names for part in ("--report", name)]
    assert gmn("ontology", "check", "--ontology", extension(UNLABELLED), *flags).code == 1
    assert [name for name in names if "has no label" not in Path(name).read_text("utf-8")] == []


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--ontology", "broken.ttl"], "broken.ttl, line 2"),
        (["--shapes", "absent.ttl"], "Cannot read absent.ttl"),
        (["nowhere"], "has no Turtle files in ontology/ or shapes/"),
        (["--ontology", "own.ttl", "--report", "own.ttl"], "also an input"),
    ],
)
def test_what_cannot_run_is_exit_2(arguments, words):
    write("broken.ttl", ":a :b :c .\n:a :b :c :d .\n")
    extension(EXTENSION)
    run = gmn("ontology", "check", *arguments)
    assert (run.code, words in run.err) == (2, True), run.err


def test_a_pattern_that_gives_no_iri_also_stops_a_build():
    own = extension(EXTENSION.replace("{s}/production", "{s}/{year}"))
    run = gmn("build", ROOT / "examples/clean.ttl", "--ontology", own)
    assert (run.code, "{year}" in run.err) == (2, True), run.err


def test_the_manual_lists_every_rule():
    manual = (ROOT / "docs/ci.md").read_text("utf-8")
    assert [rule for rule in load_rules(["ontology"]) if f"`{rule}`" not in manual] == []


def loaded(name):
    return yaml.safe_load((ROOT / name).read_text("utf-8"))


def test_the_example_workflow_fails_when_an_address_is_lost():
    steps = loaded("examples/ci/validate-data.yml")["jobs"]["compare"]["steps"]
    commands = [shlex.split(s["run"])[1:] for s in steps if s.get("run", "").startswith("gmn ")]
    table = "id,class,has name\nhttps://example.org/{},Person,Luca"
    gmn("build", write("data/people.csv", table.format("p1")), "-o", "editions/latest.ttl")
    assert [gmn(*command).code for command in commands] == [0, 0]
    write("data/people.csv", table.format("p2"))
    assert [gmn(*command).code for command in commands] == [0, 1]


def test_the_example_workflow_and_hooks_pass_good_data_and_fail_bad():
    hooks = {hook["id"]: hook for hook in loaded(".pre-commit-hooks.yaml")}
    chosen = loaded("examples/ci/pre-commit-config.yaml")["repos"][0]["hooks"]
    commands = [[*hooks[each["id"]]["entry"].split(), *each["args"]] for each in chosen]
    steps = loaded("examples/ci/validate-data.yml")["jobs"]["validate"]["steps"]
    commands += [shlex.split(s["run"]) for s in steps if s.get("run", "").startswith("gmn ")]
    Path("data").mkdir()
    for data, own, code in (("clean.ttl", EXTENSION, 0), ("flawed.ttl", UNLABELLED, 1)):
        shutil.copy(ROOT / "examples" / data, "data/records.ttl")
        write("extension.ttl", own.encode())
        assert [gmn(*command[1:]).code for command in commands] == [code] * 3
    assert re.search(hooks["gmn-ontology-check"]["files"], "gmn_ontology.rdf")
    assert re.search(hooks["gmn-validate"]["files"], "data/People.XLSX")
