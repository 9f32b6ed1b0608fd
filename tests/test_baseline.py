import json
from pathlib import Path

import pytest

from tests.support import gmn, report, write


def person(node, name):
    """One date-order violation."""
    return f"""{node} a cidoc:E21_Person ; gmn:P1_1_has_name "{name}" ;
        cidoc:P70i_is_documented_in :register ;
        gmn:P11i_1_earliest_attestation_date "1475" ; gmn:P11i_2_latest_attestation_date "1450" .
    """


REGISTER = ':register a cidoc:E31_Document ; gmn:P102_1_has_title "Register" .\n'
ADA, UGO, UNNUMBERED = person(":ada", "Ada"), person(":ugo", "Ugo"), person("[]", "Luca")


def against(before, after, *first_flags):
    gmn("validate", write("data.ttl", REGISTER + before), "--report", "old.json", *first_flags)
    return report("validate", write("data.ttl", REGISTER + after), "--baseline", "old.json")


def test_known_findings_pass_but_do_not_conform():
    result = against(ADA, ADA)
    assert (result["passed"], result["conforms"]) == (True, False)
    assert gmn("validate", "data.ttl", "--baseline", "old.json").code == 0


def test_only_a_new_finding_fails_and_a_mended_one_is_fixed():
    luca = person(":luca", "Luca")
    result = against(ADA + luca, ADA + UGO + luca.replace("1475", "1445"))
    assert [(f["record"], f["status"]) for f in result["findings"]] == [
        ("Ada", "known"),
        ("Ugo", "new"),
    ]
    assert [finding["record"] for finding in result["fixed"]] == ["Luca"]
    assert result["baseline"] == {"file": "old.json", "new": 1, "known": 1, "fixed": 1}
    assert gmn("validate", "data.ttl", "--baseline", "old.json").code == 1


def test_moving_records_makes_nothing_new_even_if_they_have_no_id():
    result = against(
        ADA + UNNUMBERED, '[] a cidoc:E53_Place ; gmn:P1_1_has_name "Noli" .\n' + UNNUMBERED + ADA
    )
    assert [finding["status"] for finding in result["findings"]] == ["known", "known"]


def test_another_wrong_value_is_a_new_finding():
    assert against(ADA, ADA.replace("1475", "1476"))["baseline"]["new"] == 1


def test_one_known_finding_excuses_only_one():
    twin = UNNUMBERED.replace('"1450"', '"1451"')
    counts = against(UNNUMBERED, UNNUMBERED + twin)["baseline"]
    assert (counts["new"], counts["known"]) == (1, 1)


def test_an_internal_baseline_does_not_leak_into_a_public_report():
    result = against(ADA + UGO, ADA, "--include-internal")
    assert [finding["rule"] for finding in result["fixed"]] == ["date-order"]
    assert "ugo" not in json.dumps(result).lower()


@pytest.mark.parametrize(
    "now",
    [
        "id,class,has name,#has death date\nb,Person,Bice,SECRET2",
        "id,class,has name,has death date\na,Person,Unnamed,1450\nb,Person,Bice,1450",
        "id,class,has name,has death date [private]\nb,Person,Bice,SECRET2",
    ],
)
def test_what_has_since_been_hidden_does_not_come_back_as_fixed(now):
    before = "id,class,has name,has death date\na,Person,SECRET0,SECRET1\nb,Person,Bice,SECRET2"
    gmn("validate", write("p.csv", before), "--report", "old.json")
    reports = [f"new.{suffix}" for suffix in ("json", "html", "csv", "md")]
    run = gmn(
        "validate", write("p.csv", now), "--baseline=old.json", *(f"--report={r}" for r in reports)
    )
    assert [f["rule"] for f in json.loads(Path("new.json").read_text())["fixed"]] == [
        "date-invalid"
    ] * 2
    assert "SECRET" not in "".join([run.err, *(Path(name).read_text("utf-8") for name in reports)])


def test_a_baseline_does_not_excuse_empty_input():
    gmn("validate", write("empty.ttl", ""), "--report", "old.json")
    assert gmn("validate", "empty.ttl", "--baseline", "old.json").code == 1


@pytest.mark.parametrize(
    "content",
    [
        "",
        "not JSON",
        "[]",
        '{"findings": []}',
        '{"format_version": 2, "findings": []}',
        '{"format_version": 1, "findings": [1]}',
        '{"format_version": 1, "findings": [{"rule": "x", "severity": "grave"}]}',
    ],
)
def test_a_file_that_is_no_report_is_refused_by_name(content):
    Path("old.json").write_text(content)
    run = gmn("validate", write("data.ttl", ADA), "--baseline", "old.json")
    assert run.code == 2
    assert "old.json" in run.err


def test_turning_a_rule_off_fixes_nothing():
    path = write("one.ttl", ':p a cidoc:E21_Person ; gmn:P2_1_gender "?" .')
    gmn("validate", path, "--report", "before.json")
    write("gmn.toml", '[rules]\nvalue-not-allowed = "off"')
    assert report("validate", path, "--baseline", "before.json")["baseline"]["fixed"] == 0
