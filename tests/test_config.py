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
