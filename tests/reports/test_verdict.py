from dataclasses import replace

from gmn_toolkit.model.baseline import Comparison
from gmn_toolkit.reports.grouping import by_rule
from gmn_toolkit.reports.terminal import summary
from gmn_toolkit.reports.verdict import verdict
from tests.reports.outcomes import PEOPLE, SOUND, checked, finding, outcome_of


def test_the_reason_counts_what_fails_at_the_chosen_severity():
    outcome = checked(PEOPLE, fail_on="warning")
    assert verdict(outcome)[:2] == (
        "Not ready to publish",
        "1 violation and 2 warnings in 3 records must be mended.",
    )
    assert verdict(replace(outcome, command="build")).reason.endswith("No data was written.")
    assert "--force" in verdict(replace(outcome, command="build", written="out.ttl")).reason


def test_only_checked_public_data_with_nothing_excused_is_ready():
    sound = checked(SOUND)
    excused = replace(sound, findings=[finding()], comparison=Comparison("old.json", [False], []))
    cases = (
        sound,
        excused,
        replace(sound, command="expand"),
        replace(sound, include_internal=True),
    )
    assert [verdict(case).headline for case in cases] == [
        "Ready to publish",
        "Nothing new to mend",
        "Expanded, but not checked",
        "Passed, for internal use",
    ]


def test_omekas_rdf_gets_no_plain_pass_in_a_report_or_the_terminal():
    outcome = checked(f"{SOUND} :x <http://omeka.org/s/vocabs/o#is_public> true .")
    doubt = "Passed, but it may hold private values"
    assert verdict(outcome).headline == doubt
    assert doubt in summary(outcome).splitlines()[-1]


def test_an_ontology_has_terms_and_is_not_published():
    assert verdict(outcome_of([])).headline == "The ontology is sound"
    assert verdict(outcome_of([finding()]))[:2] == (
        "The ontology needs mending",
        "1 violation in 1 term must be mended.",
    )


def test_a_diff_gives_the_size_of_the_change_and_the_versions():
    extra = {
        "verdict": "minor",
        "changes": {"major": 0, "minor": 2, "patch": 1},
        "old_version": "1.6.0",
        "new_version": "1.7.0",
        "shapes_compared": True,
    }
    assert verdict(outcome_of([], "ontology diff", extra=extra)) == (
        "A minor change",
        "2 minor changes and 1 patch change. The version goes from 1.6.0 to 1.7.0.",
        "good",
    )


def test_rules_share_a_limit_and_new_findings_are_shown_before_known_ones():
    findings = [finding()] * 50 + [finding("own-parent")] * 2 + [finding("two-fathers")] * 50
    is_new = [number == 49 for number in range(len(findings))]
    outcome = outcome_of(findings, comparison=Comparison("old.json", is_new, []))
    groups = by_rule(outcome, 20)
    assert [(len(group.entries), group.total) for group in groups] == [(9, 50), (2, 2), (9, 50)]
    assert groups[0].entries[0].is_new
    assert [len(group.entries) for group in by_rule(outcome, 0)] == [1, 1, 1]
    assert [len(group.entries) for group in by_rule(outcome)] == [50, 2, 50]
