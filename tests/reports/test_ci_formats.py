"""CSV, SARIF, JUnit and Markdown, each read back by a parser of its format."""

import csv
import io
import json
from dataclasses import replace
from html import escape
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from gmn_toolkit.model.baseline import Comparison
from gmn_toolkit.model.findings import Source
from gmn_toolkit.reports import csv_report, junit_report, markdown_report, sarif_report
from tests.reports.outcomes import (
    MARKUP,
    PEOPLE,
    PEOPLE_RULES,
    checked,
    filled_with,
    finding,
    outcome_of,
)
from tests.support import gmn, write


def rows(outcome):
    return list(csv.DictReader(io.StringIO(csv_report.render(outcome).removeprefix("\ufeff"))))


def sarif_run(outcome):
    return json.loads(sarif_report.render(outcome))["runs"][0]


def junit(outcome):
    return ElementTree.fromstring(junit_report.render(outcome).encode())


def rendered(outcome):
    return MarkdownIt().enable(["table", "strikethrough"]).render(markdown_report.render(outcome))


def with_baseline():
    comparison = Comparison("old.json", [False, True], [finding(record="Gone")])
    return outcome_of([finding(record="Old"), finding(record="Fresh")], comparison=comparison)


def test_the_extension_chooses_the_format():
    starts = {
        "r.HTML": b"<!doctype html>",
        "r.csv": b"\xef\xbb\xbfseverity,rule,",
        "r.md": b"## Not ready",
        "r.xml": b"<?xml",
        "r.sarif": b'{"$schema"',
        "r.sarif.json": b'{"$schema"',
        "r.json": b'{\n  "format_version"',
    }
    assert gmn("validate", write("p.ttl", PEOPLE), *(f"--report={n}" for n in starts)).code == 1
    assert {name: Path(name).read_bytes()[: len(start)] for name, start in starts.items()} == starts


def test_csv_has_a_row_for_each_finding():
    table = rows(checked(PEOPLE))
    assert [row["rule"] for row in table] == PEOPLE_RULES
    wanted = {"record": "Nicolò Grillo", "suggestion": "Nicolò Grillo q. Luca", "line": "7"}
    assert wanted.items() <= table[1].items()


def test_csv_marks_new_known_and_fixed():
    statuses = [(row["record"], row["status"]) for row in rows(with_baseline())]
    assert statuses == [("Old", "known"), ("Fresh", "new"), ("Gone", "fixed")]


@given(st.text("=+-@＝ \t\r\n\";,'a", max_size=8))
def test_no_csv_cell_starts_a_formula_whichever_separator_excel_expects(text):
    for report in (csv_report.render(outcome_of([filled_with(t)])) for t in (text, "a;=1", "=1")):
        for separator in ",;":
            table = list(csv.reader(io.StringIO(report), delimiter=separator))
            assert len(table) == 2
            assert [cell for cell in table[1] if cell.lstrip().startswith((*"=+-@＝",))] == []


def test_a_csv_cell_fits_into_excel():
    assert len(rows(outcome_of([finding(value="x" * 40_000)]))[0]["value"]) == 32_767


def test_sarif_gives_rule_level_file_and_line():
    run = sarif_run(checked(PEOPLE, "my data/città.ttl"))
    results, rules = run["results"], run["tool"]["driver"]["rules"]
    assert [rules[result["ruleIndex"]]["id"] for result in results] == PEOPLE_RULES
    assert [result["level"] for result in results] == ["error", "warning", "warning", "note"]
    assert results[0]["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "my%20data/citt%C3%A0.ttl"},
        "region": {"startLine": 4},
    }


def test_sarif_names_a_cell_in_the_message_and_gives_every_result_a_file():
    cell = Source("/data/people.xlsx", sheet="Persons", row=7, column="C")
    results = sarif_run(outcome_of([finding(source=cell), finding(source=None)]))["results"]
    assert results[0]["message"]["text"].endswith("sheet Persons, row 7, column C)")
    assert [result["locations"][0]["physicalLocation"] for result in results] == [
        {"artifactLocation": {"uri": "file:///data/people.xlsx"}},
        {"artifactLocation": {"uri": "people.ttl"}},
    ]


def test_sarif_text_holds_no_placeholder_and_no_link():
    (result,) = sarif_run(outcome_of([finding(problem="{0} [a](b)")]))["results"]
    assert result["message"]["text"] == r"Oberto: {{0}} \[a\](b) Mend it."


def test_sarif_records_the_baseline_and_the_settings():
    run = sarif_run(replace(with_baseline(), settings={"own-parent": "off", "two-fathers": "info"}))
    assert [result["baselineState"] for result in run["results"]] == ["unchanged", "new"]
    overrides = run["invocations"][0]["ruleConfigurationOverrides"]
    assert {each["descriptor"]["id"]: each["configuration"] for each in overrides} == {
        "own-parent": {"enabled": False},
        "two-fathers": {"level": "note"},
    }


@pytest.mark.parametrize(("fail_on", "failures"), [("violation", 1), ("warning", 3), ("info", 4)])
def test_junit_fails_exactly_what_fails_the_run(fail_on, failures):
    root = junit(checked(PEOPLE, fail_on=fail_on))
    failed = {case.get("classname") for case in root.findall(".//testcase[failure]")}
    assert failed == set(PEOPLE_RULES[:failures])
    assert root.get("failures") == str(failures)
    assert root.get("tests") == str(len(root.findall(".//testcase")))


def test_junit_skips_what_is_known_idle_or_off():
    root = junit(
        replace(with_baseline(), idle_rules=["own-parent"], settings={"two-fathers": "off"})
    )
    skipped = [case.get("name") for case in root.findall(".//testcase[skipped]")]
    assert skipped == ["Old", "One's own parent", "Two fathers"]
    assert [case.get("name") for case in root.findall(".//testcase[failure]")] == ["Fresh"]


@given(st.text())
def test_junit_is_well_formed_and_its_cases_have_distinct_names(text):
    cases = junit(outcome_of([filled_with(f"{text}\0\ud800]]>")] * 2)).findall(".//*[failure]")
    assert len({case.get("name") for case in cases}) == 2


def test_markdown_has_the_verdict_and_a_table_for_each_rule():
    page = rendered(checked(PEOPLE))
    assert page.startswith("<h2>Not ready to publish</h2>")
    assert page.count("<table>") == 4
    assert "Suggested: “Nicolò Grillo q. Luca”.</td>\n<td>people.ttl, line 7</td>" in page
    assert "<td><strong>New.</strong> It is wrong.</td>" in rendered(with_baseline())


@pytest.mark.parametrize("text", [MARKUP, "*a* _b_ ~~c~~ ![d](e) \\", "a | b \\| c"])
def test_markdown_keeps_users_text_as_text(text):
    cell = escape(text).replace("&#x27;", "'")
    assert f"<td>{cell}</td>" in rendered(outcome_of([filled_with(text)]))


def test_markdown_mentions_nobody_and_links_only_to_an_edit_page():
    edit = Source("export.json", url="https://example.org/item/(7)")
    outcome = outcome_of([finding(record="@luca https://example.com\n# x", source=edit)])
    page = rendered(outcome)
    assert '<a href="https://example.org/item/%287%29">' in page
    assert not any(part in page for part in ("@luca", "https://example.com", "<h1>"))


def test_markdown_fits_a_job_summary_and_says_where_the_rest_is():
    text = markdown_report.render(outcome_of([filled_with("@" * 5_000)] * 50_000))
    assert len(text.encode()) < 2**20
    assert "100 of 50,000 findings. `--report findings.csv` lists them all." in text
