import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import rdflib
from rdflib import SH

from gmn_toolkit.model.rules import load_rules, shape_groups
from tests.support import EX, GMN, ROOT, gmn, report, write

GOOD = ':p a cidoc:E21_Person ; gmn:P1_1_has_name "Luca" .'
WARNED = GOOD + ' :p gmn:P1_3_has_patrilineal_name "Luca Pinasco q.Andrea" .'
BAD = GOOD + '\n:p gmn:P98i_1_has_birth_date "1475" ; gmn:P100i_1_has_death_date "1450" .'


@pytest.mark.parametrize(
    ("text", "flags", "code", "writes"),
    [
        (GOOD, ["--fail-on", "info"], 0, True),
        (WARNED, [], 0, True),
        (WARNED, ["--fail-on", "warning"], 1, False),
        (BAD, [], 1, False),
        (BAD, ["--force"], 1, True),
        ("", [], 1, False),
    ],
)
def test_exit_codes_and_what_is_written(text, flags, code, writes):
    run = gmn("build", write("in.ttl", text), "-o", "out.ttl", "--report", "r.json", *flags)
    assert (run.code, run.out) == (code, "")
    assert sorted(path.name for path in Path().iterdir()) == [
        "in.ttl",
        *["out.ttl"][:writes],
        "r.json",
    ]


def test_data_goes_to_standard_output_only_if_the_run_passes():
    assert "Luca" in gmn("build", write("good.ttl", GOOD)).out
    assert gmn("build", write("bad.ttl", BAD)).out == ""


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["missing.ttl"], "Cannot read missing.ttl"),
        (["in.ttl", "-o", "out.doc"], "no format that can be written"),
        (["in.ttl", "--report", "r.pdf"], "must end in one of"),
        (["in.ttl", "-o", "in.ttl"], "also an input"),
        (["in.ttl", "-o", "x.ttl", "--report", "x.ttl"], "also another output"),
        (["in.ttl", "-o", "in.ttl/x.nt"], "Cannot write"),
        (["in.ttl", "--base", "people"], "not a full address"),
        (["in.ttl", "--shapes", "missing.ttl"], "Cannot read missing.ttl"),
        (["in.ttl", "--baseline", "in.ttl"], "in.ttl"),
    ],
)
def test_a_request_that_cannot_run_gives_one_message(arguments, words):
    write("in.ttl", GOOD)
    run = gmn("build", *arguments)
    assert (run.code, run.err.count("\n")) == (2, 1)
    assert words in run.err


def test_the_json_report_keeps_its_contract():
    found = report("validate", write("in.ttl", BAD))
    (finding,) = found["findings"]
    assert (found["format_version"], found["conforms"]) == (1, False)
    expected = {
        "rule": "birth-after-death",
        "severity": "violation",
        "stage": "input",
        "focus": f"{EX}p",
        "path": f"{GMN}P98i_1_has_birth_date",
        "value": "1475",
        "source": {"file": "in.ttl", "line": 2},
    }
    assert finding.items() >= expected.items()
    assert finding["message"].startswith("Luca, has birth date “1475”: ")


def test_the_shacl_report_is_a_standard_one():
    gmn("validate", write("in.ttl", BAD), "--report", "r.ttl")
    graph = rdflib.Graph().parse("r.ttl")
    head = graph.value(None, rdflib.RDF.type, SH.ValidationReport)
    (result,) = graph.objects(head, SH.result)
    assert graph.value(head, SH.conforms) == rdflib.Literal(False)
    assert graph.value(result, SH.focusNode) == rdflib.URIRef(f"{EX}p")
    assert graph.value(result, SH.resultSeverity) == SH.Violation
    assert graph.value(result, SH.sourceConstraintComponent) == SH.SPARQLConstraintComponent


def test_a_name_cannot_steer_the_terminal():
    run = gmn("validate", write("in.ttl", BAD.replace("Luca", r"\u001B]0;x\u0007[red]Luca")))
    assert r"\x1b]0;x\x07[red]Luca" in run.err


def test_rules_lists_all_and_explains_one():
    listed = re.findall(r"^  (\S+)", gmn("rules").out.partition("\nLimits")[0], re.MULTILINE)
    assert sorted(listed) == sorted(load_rules(shape_groups()))
    assert "Remedy: Check both dates" in gmn("rules", "date-order").out
    assert "Did you mean date-order?" in gmn("rules", "date-ordre").err


def test_the_clean_example_is_quiet_and_the_flawed_one_has_its_marked_flaws():
    assert report("validate", ROOT / "examples/clean.ttl")["findings"] == []
    flawed = ROOT / "examples/flawed.ttl"
    marked = [
        (rule, number)
        for number, line in enumerate(flawed.read_text("utf-8").splitlines(), 1)
        for rule in line.partition("# flaw: ")[2].split(", ")
        if rule
    ]
    found = report("validate", flawed)["findings"]
    assert sorted(finding["rule"] for finding in found) == sorted(rule for rule, _ in marked)


def test_the_same_bytes_whatever_the_hash_seed_or_folder(tmp_path):
    names = ["out.jsonld", "r.html", "r.json", "r.ttl"]
    for seed in "12":
        (tmp_path / seed).mkdir()
        command = [
            sys.executable,
            "-m",
            "gmn_toolkit",
            "build",
            ROOT / "examples/flawed.ttl",
            "--force",
        ]
        command += ["-o", names[0], *(part for name in names[1:] for part in ("--report", name))]
        environment = os.environ | {"PYTHONHASHSEED": seed}
        assert subprocess.run(command, cwd=seed, env=environment, check=False).returncode == 1
    for name in names:
        assert Path("1", name).read_bytes() == Path("2", name).read_bytes(), name
