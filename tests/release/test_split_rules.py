"""A rule that was split off obeys what a project said of its parent."""

from pathlib import Path

import pytest

from gmn_toolkit.model.rules import load_rules, shape_groups
from tests.support import CRM, EX, GMN, gmn, report, write

PERSON = ":p a cidoc:E21_Person ; "
BIRTH, TYPE = f"{GMN}P98i_1_has_birth_date", "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
# Today's rule, an input, and the rule, property and value with which 1.0 reported it.
SPLIT = {
    "date-ambiguous": (f'{PERSON} <{BIRTH}> "03/04/1450" .', "date-invalid", BIRTH, "03/04/1450"),
    "date-interval-reversed": (f'{PERSON} <{BIRTH}> "1455-1450" .', "date-invalid", BIRTH, "1455-1450"),
    "crm-retired-term": (":p a cidoc:E40_Legal_Body .", "crm-unknown-term", TYPE, f"{CRM}E40_Legal_Body"),
    "crm-older-name": (":p a cidoc:E22_Man-Made_Object .", "crm-unknown-term", TYPE, f"{CRM}E22_Man-Made_Object"),
    "crm-no-successor": (":p a cidoc:E5_Event ; cidoc:P117_occurs_during :q . :q a cidoc:E5_Event .", "crm-unknown-term", f"{CRM}P117_occurs_during", None),
    "appellation-label": (':p a cidoc:E41_Appellation ; rdfs:label "Luca" .', "appellation-content", f"{CRM}P190_has_symbolic_content", None),
}  # fmt: skip
MOVED = {
    "date-julian": (f'{PERSON} <{BIRTH}> "29/02/1500" .', "date-invalid", BIRTH, "29/02/1500"),
}


def validate(rule, data, *arguments):
    flags = ["--crm"] if rule.startswith(("crm", "appellation")) else []
    return report("validate", write("data.ttl", data), *flags, "--fail-on", "info", *arguments)


def baseline(rule, path, value, records="p", **more):
    finding = {"rule": rule, "severity": "violation", "path": path, "value": value, **more}
    findings = [{"focus": EX + record, **finding} for record in records]
    return write("baseline.json", {"format_version": 1, "findings": findings})


def test_each_parent_is_a_rule():
    rules = load_rules(shape_groups()).values()
    parents = {term for rule in rules for term in (*rule.split_from, *rule.formerly_reported_as)}
    assert parents
    assert parents <= {rule.term for rule in rules}


@pytest.mark.parametrize("rule", SPLIT | MOVED)
def test_the_parent_s_finding_in_a_baseline_excuses_it(rule):
    data, *old = (SPLIT | MOVED)[rule]
    result = validate(rule, data, "--baseline", baseline(*old))
    assert [f["status"] for f in result["findings"] if f["rule"] == rule] == ["known"]
    assert result["fixed"] == []


def test_it_excuses_no_other_record_or_value():
    data = f'{PERSON} <{BIRTH}> "04/05/1450" . :q a cidoc:E21_Person ; <{BIRTH}> "03/04/1450" .'
    result = validate("", data, "--baseline", baseline("date-invalid", BIRTH, "03/04/1450"))
    assert [f["status"] for f in result["findings"] if f["rule"] == "date-ambiguous"] == ["new"] * 2


@pytest.mark.parametrize(("records", "status"), [("pq", "known"), ("p", "new")])
def test_findings_that_are_now_one_are_known_while_they_have_not_grown(records, status):
    _, *old = SPLIT["crm-retired-term"]
    data = ":p a cidoc:E40_Legal_Body . :q a cidoc:E40_Legal_Body ."
    result = validate("crm", data, "--baseline", baseline(*old, records))
    assert ([f["status"] for f in result["findings"]], result["fixed"]) == ([status], [])


def test_a_column_s_finding_is_known_by_its_heading():
    table = write(
        "t.csv",
        "id,class,documents transfer of,documents buyer,stated age\ns,Sales Contract,a,b,20\n",
    )
    problem = "The column “stated age” does not name exactly one property."
    old = baseline("unknown-column", None, None, focus=None, problem=problem)
    result = report("validate", table, "--base", EX, "--baseline", old)
    statuses = {f["rule"]: f["status"] for f in result["findings"]}
    assert statuses["annotation-column-unclear"] == "known"


@pytest.mark.parametrize("rule", SPLIT)
def test_the_parent_s_setting_holds_unless_the_rule_has_its_own(rule):
    data, parent, *_ = SPLIT[rule]

    def severities(settings):
        write("gmn.toml", f"[rules]\n{settings}")
        return [f["severity"] for f in validate(rule, data)["findings"] if f["rule"] == rule]

    assert severities(f'{parent} = "off"') == []
    assert severities(f'{parent} = "warning"') == ["warning"]
    assert f"{rule} (warning)" in gmn("rules", rule).out
    assert severities(f'{parent} = "off"\n{rule} = "info"') == ["info"]


def test_a_rule_that_only_took_some_findings_over_keeps_its_own_severity():
    Path("gmn.toml").write_text('[rules]\ndate-invalid = "off"')
    assert "date-julian (warning)" in gmn("rules", "date-julian").out
