"""The comparison of findings with those of an earlier JSON report, the baseline."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

from gmn_toolkit.history.spelled_dates import date_readings
from gmn_toolkit.model.baseline import FORMAT_VERSION, Baseline, Comparison
from gmn_toolkit.model.config import Setting
from gmn_toolkit.model.findings import SEVERITIES, Finding
from gmn_toolkit.model.labels import Labels
from gmn_toolkit.rdf.terms import iri
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.json_text import json_items

_LEFT_OUT = "The details are left out, since they may be private."
_MENDED = "This is no longer found."


def read_baseline(path: Path) -> Baseline:
    """Return the findings of a JSON report. Raise GmnError if it is none, or is too new."""
    items = list(json_items(InputFile(path)))
    report = items[0].value if len(items) == 1 else None
    try:
        if report["format_version"] > FORMAT_VERSION:  # type: ignore[index]
            raise GmnError(f"{path} was written by a newer gmn-toolkit. Upgrade to read it.")
        findings = [_finding_from_json(entry) for entry in report["findings"]]  # type: ignore[index]
    except (AttributeError, KeyError, TypeError, ValueError) as error:
        raise GmnError(
            f"{path} is not a JSON report. Write one with --report {path.name}."
        ) from error
    return Baseline(path.as_posix(), findings)


def with_current_rule_ids(
    baseline: Baseline, findings: Sequence[Finding], former_ids: Mapping[str, Sequence[str]]
) -> Baseline:
    """Return the baseline with each finding that has moved to another rule under today's rule."""
    # A finding that stands for many has no one subject.
    successors = {
        (rule, _subject(finding) if finding.count == 1 else None, finding.path, value): finding
        for finding in findings
        for rule in former_ids.get(finding.rule, ())
        # The former rule may have quoted the value as it was entered.
        for value in (finding.value, finding.value_label)
    }
    former_rules = {rule for rule, *_ in successors}
    unmoved = set(map(_identity, findings))

    def under_current_rule(old: Finding) -> Finding:
        """Return the old finding under the rule that reports it today, if that has changed."""
        if old.rule not in former_rules or _identity(old) in unmoved:
            return old
        values = (old.value, *date_readings(old.value or "", None))
        for subject, value in product((_subject(old), None), values):
            if new := successors.get((old.rule, subject, old.path, value)):
                return replace(old, rule=new.rule, value=new.value, problem=new.problem)
        return old

    return replace(baseline, findings=list(map(under_current_rule, baseline.findings)))


def compare(
    findings: Sequence[Finding],
    baseline: Baseline,
    settings: Mapping[str, Setting] | None = None,
) -> Comparison:
    """Return which findings are new since the baseline, and which of its findings are fixed."""
    # A rule that is turned off has mended nothing.
    earlier = [
        finding for finding in baseline.findings if (settings or {}).get(finding.rule) != "off"
    ]
    # A finding that stands for many has no one record. It is known while it has not grown.
    merged = {(each.rule, each.path) for each in (*findings, *earlier) if each.count > 1}

    def identity(finding: Finding) -> tuple[str | None, ...]:
        """Return the key by which a finding is matched, allowing for merged findings."""
        cause = finding.rule, finding.path
        return cause if cause in merged else _identity(finding)

    unmatched: Counter[tuple[str | None, ...]] = Counter()
    for finding in earlier:
        unmatched[identity(finding)] += finding.count

    def use_up_match(finding: Finding) -> bool:
        """Take the finding's count from the unmatched ones; return whether enough were left."""
        left = unmatched[identity(finding)]
        unmatched[identity(finding)] = max(0, left - finding.count)
        return left >= finding.count

    # A baseline cannot excuse input in which there is nothing to check.
    is_new = [
        not use_up_match(finding) or finding.rule == "nothing-checked" for finding in findings
    ]
    return Comparison(baseline.name, is_new, list(filter(use_up_match, earlier)))


def redact_fixed(fixed: Finding, labels: Labels) -> Finding:
    """Return a fixed finding cut down to what today's public data also shows.

    A finding may be gone because its record or value has since been hidden, in ways that leave no
    trace: a row deleted, a column commented out, an item that a download no longer shows.
    """
    graph, record, path = labels.graph, iri(fixed.focus or ""), fixed.path and iri(fixed.path)
    bare = Finding(fixed.rule, fixed.severity, fixed.stage, _LEFT_OUT, remedy="")
    if not (graph.objects(record, path) if path else graph.describes(record)):
        return bare
    return replace(
        bare,
        problem=_MENDED,
        focus=fixed.focus,
        record=labels.of(record),
        record_class=labels.class_of(record),
        path=fixed.path,
        path_label=path and labels.of_property(path),
    )


def _identity(finding: Finding) -> tuple[str | None, ...]:
    """Return the key that matches a finding across runs: its rule, record, property and value.

    A blank node's label changes with any edit, so the record's name stands in for it.
    """
    focus, value = finding.focus, finding.value
    return (
        finding.rule,
        finding.record if focus and focus.startswith("_:") else focus or finding.problem,
        finding.path,
        finding.value_label if value and value.startswith("_:") else value,
    )


def _subject(finding: Finding) -> str:
    """Return what a finding is about in any rule's words: its record, or what it quotes first."""
    if not finding.focus:
        quoted = re.search("“.*?”", finding.problem)
        return quoted[0] if quoted else ""
    return (finding.record or "") if finding.focus.startswith("_:") else finding.focus


def _finding_from_json(entry: dict[str, Any]) -> Finding:
    """Return the finding that an entry in a JSON report's list of findings describes."""
    optional = ("focus", "path", "value", "record", "record_class", "path_label", "value_label")
    texts = {key: str(entry[key]) for key in optional if entry.get(key) is not None}
    return Finding(
        rule=str(entry["rule"]),
        severity=SEVERITIES[SEVERITIES.index(entry["severity"])],
        stage=str(entry.get("stage", "input")),
        problem=str(entry.get("problem") or entry.get("message", "")),
        remedy="",
        count=int(entry.get("count", 1)),
        **texts,  # type: ignore[arg-type]
    )
