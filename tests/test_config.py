import json
from pathlib import Path

import pytest

from tests.reports.outcomes import PEOPLE
from tests.support import gmn, report, rule_ids, write


def test_a_rule_can_be_turned_off_and_the_reports_say_so():
    write("gmn.toml", '[rules]\ndate-order = "off"')
    assert "date-order" not in rule_ids("validate", write("people.ttl", PEOPLE))
    names = ("r.html", "r.md", "r.sarif")
    run = gmn("validate", "people.ttl", *(f"--report={name}" for name in names))
    assert run.code == 0
    for text in (run.err, *(Path(name).read_text("utf-8") for name in names)):
        assert "date-order is off" in text


def test_a_rule_can_be_given_another_severity():
    write("gmn.toml", '[rules]\ndate-order = "info"\nmarriage-one-sided = "violation"')
    result = report("validate", write("people.ttl", PEOPLE))
    severities = {finding["rule"]: finding["severity"] for finding in result["findings"]}
    changed = {"date-order": "info", "marriage-one-sided": "violation"}
    assert changed.items() <= severities.items()
    assert result["rule_settings"] == changed
    assert not result["passed"]


def test_the_flag_comes_before_the_working_folder_and_that_before_the_input_s():
    data = write("data/people.ttl", PEOPLE)
    for path, setting, flags in (
        ("data/gmn.toml", "off", ()),
        ("gmn.toml", "info", ()),
        ("other.toml", "warning", ("--config", "other.toml")),
    ):
        write(path, f'[rules]\ndate-order = "{setting}"')
        assert report("validate", data, *flags)["rule_settings"] == {"date-order": setting}


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        ("[rules", "not valid TOML"),
        ('date-order = "off"', "[rules] table"),
        ("rules = 1", "[rules] table"),
        ("imputs = []", "Did you mean inputs?"),
        ("base = 1", "base must be text"),
        ("circa = -1", "whole number"),
        ("[limits]\nx = true", "must be a number"),
        ("[omeka]\nalias = []", "Did you mean aliases?"),
        ("[rules]\ndate-order = false", '"off"'),
        ('[rules]\ndate-order = ["off"]', '"off"'),
        ('[rules]\ndate-ordr = "off"', "Did you mean date-order?"),
    ],
)
def test_a_mistake_in_the_settings_stops_the_run(content, advice):
    write("gmn.toml", content)
    run = gmn("validate", write("people.ttl", PEOPLE))
    assert run.code == 2
    assert "gmn.toml" in run.err
    assert advice in run.err


PROJECT = """
inputs = ["tables/*.csv"]
base = "https://example.org/"
output = "out/people.nt"
reports = ["out/report.json"]
circa = 5
"""


@pytest.fixture
def project():
    write("gmn.toml", PROJECT)
    write("tables/a.csv", "id,class,has name,has birth date\nada,Person,Ada,c. 1410")
    write("tables/b.csv", "id,class,has name\nugo,Person,Ugo")


def test_build_alone_does_the_whole_job(project):
    run = gmn("build")
    assert run.code == 0
    published = Path("out/people.nt").read_text("utf-8")
    for text in (
        "<https://example.org/ada>",
        "<https://example.org/ugo>",
        "1405-01-01",
        "1415-12-31",
    ):
        assert text in published
    assert json.loads(Path("out/report.json").read_text())["limits"] == {"circa": 5}
    assert "circa is 5" in run.err


def test_paths_are_relative_to_the_file(project, monkeypatch):
    monkeypatch.chdir("tables")
    assert gmn("build", "--config", "../gmn.toml").code == 0
    assert Path("../out/people.nt").exists()


@pytest.mark.parametrize(
    "command", [["build", "tables/a.csv"], ["build", "--include-internal"], ["expand"]]
)
def test_a_trial_does_not_replace_the_project_s_own_output(project, command):
    run = gmn(*command)
    assert "<https://example.org/ada>" in run.out
    assert not Path("out").exists()


def test_a_flag_overrules_the_file(project):
    assert "<https://other.example/ada>" in gmn("build", "--base=https://other.example/", "-o-").out


def test_without_inputs_the_message_says_where_they_go():
    assert "gmn init" in gmn("build").err
    write("gmn.toml", "")
    assert "inputs = " in gmn("build").err


@pytest.mark.parametrize("pattern", ["*.ttl", "data [1]/*.ttl", "[ab].ttl"])
def test_brackets_in_a_folder_s_name_are_no_pattern(pattern):
    for name in ("Genoa [old]/a.ttl", "Genoa [old]/data [1]/a.ttl", "Genoa o/a.ttl"):
        write(name, ":p a cidoc:E21_Person .")
    config = write("Genoa [old]/gmn.toml", f'inputs = ["{pattern}"]')
    wanted = "Genoa [old]/data [1]/a.ttl" if "/" in pattern else "Genoa [old]/a.ttl"
    assert report("validate", "--config", config)["inputs"] == [wanted]
