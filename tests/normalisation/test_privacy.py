from pathlib import Path

import pytest

from tests.support import gmn, report, write

REPORTS = ["r.html", "r.json", "r.csv", "r.md", "r.sarif", "r.xml", "r.ttl"]
NOTE = "gmn:P3_1_has_editorial_note"


@pytest.mark.parametrize(
    "statement",
    [
        f':p {NOTE} "SECRET" .',
        f':p {NOTE} "SECRET" {{| dcterms:source "SECRET too" |}} .',
        f':p gmn:P1_1_has_name "Luca" {{| {NOTE} "SECRET" |}} .',
        f':p {NOTE} [ rdfs:label "SECRET" ; dcterms:source [ rdfs:label "SECRET" ] ] .',
        ':p gmn:P3_1_has_editorial_notes "SECRET" .',
        ':p <https://genoese-merchants.org/ontology#P3_1_has_editorial_note> "SECRET" .',
        ':p <https://example.com/mistyped#P3_1_has_editorial_note> "SECRET" .',
    ],
)
def test_a_note_reaches_no_output_report_or_log(statement):
    path = write("in.ttl", f':p a cidoc:E21_Person ; gmn:P2_1_gender "?" . {statement}')
    flags = [part for name in REPORTS for part in ("--report", name)]
    run = gmn("build", path, "--force", *flags)
    assert "Withheld: 1 editorial note." in run.err
    for text in (run.out, run.err, *(Path(name).read_text("utf-8") for name in REPORTS)):
        assert "SECRET" not in text
    assert "SECRET" in gmn("expand", path, "--include-internal").out


def test_a_baseline_made_with_internal_data_does_not_leak_through_fixed_findings():
    path = write("in.ttl", f":p a cidoc:E21_Person ; {NOTE} :SECRET .")
    gmn("validate", path, "--include-internal", "--report", "old.json")
    assert "SECRET" in Path("old.json").read_text("utf-8")
    now = report("validate", path, "--baseline", "old.json")
    assert now["baseline"]["fixed"] == 1
    assert "SECRET" not in str(now)
