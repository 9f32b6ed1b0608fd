"""What can be told from the text of the HTML report."""

import os
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from gmn_toolkit.model.baseline import Comparison
from gmn_toolkit.reports.html import page as html
from tests.reports.outcomes import PEOPLE, checked, filled_with, finding, outcome_of, rules
from tests.support import ROOT, gmn, write


@pytest.mark.parametrize("seed", ["1", "2"])
def test_the_committed_sample_is_current(seed):
    fresh = Path("sample.html").resolve()
    command = [sys.executable, "-m", "gmn_toolkit", "validate", "examples/flawed.ttl"]
    environment = os.environ | {"PYTHONHASHSEED": seed}
    subprocess.run([*command, "--report", fresh], cwd=ROOT, env=environment, capture_output=True)
    is_current = fresh.read_bytes() == (ROOT / "reports/sample.html").read_bytes()
    assert is_current, "Run: gmn validate examples/flawed.ttl --report reports/sample.html"


def test_fifty_thousand_findings_with_long_texts_stay_under_ten_megabytes():
    wordy = filled_with('"&😀' * 2_000)
    findings = [replace(wordy, focus=f"{n}{'&' * 700}") for n in range(50_000)]
    findings += [finding(rule) for rule in rules()]
    comparison = Comparison("old.json", [True] * len(findings), [wordy] * 5_000)
    page = html.render(outcome_of(findings, comparison=comparison))
    assert len(page.encode()) < 10_000_000
    assert set(re.findall(r'data-rule="(.*?)"', page)) == rules().keys()
    assert f"shows {page.count('data-rule='):,} of {len(findings):,} findings" in page


def test_the_policy_allows_nothing_but_the_page_s_own_style_and_script():
    policy = re.search(r'Security-Policy" content="(.*?)"', html.render(outcome_of([])))[1]
    assert policy.startswith("default-src 'none';")
    assert not re.search(r"unsafe|http|\*", re.sub("'sha256-.*?'", "", policy))


def test_a_note_is_never_on_the_page_and_internal_data_brings_a_warning():
    public = html.render(checked(PEOPLE))
    assert "A secret" not in public
    assert "--include-internal" not in public
    assert "It may hold editorial notes" in html.render(checked(PEOPLE, include_internal=True))


def test_every_changed_rule_and_all_that_was_left_out_is_named():
    settings = dict.fromkeys(rules(), "info")
    page = html.render(outcome_of([], settings=settings, left_out={"P90 has value": 1200}))
    assert [rule for rule in settings if f"{rule} counts as info" not in page] == []
    assert "1,200 × P90 has value" in page


def test_a_control_character_is_spelt_out():
    assert "Ober\\u202eto\\x00" in html.render(outcome_of([finding(record="Ober\u202eto\0")]))


def test_crm_data_gets_no_figures_that_only_shortcuts_can_give():
    gmn("expand", ROOT / "examples/clean.ttl", "-o", "crm.ttl")
    assert gmn("validate", "--crm", "crm.ttl", "--report", "r.html").code == 0
    page = Path("r.html").read_text("utf-8")
    assert "Persons with a source" not in page
    assert "none were compared" in page
    assert "Never used" not in page


@pytest.mark.parametrize("suffix", ["html", "csv", "md", "xml", "sarif"])
def test_empty_input_is_reported_in_every_format(suffix):
    assert gmn("validate", write("empty.ttl", ""), "--report", f"r.{suffix}").code == 1
    assert "nothing-checked" in Path(f"r.{suffix}").read_text("utf-8")
