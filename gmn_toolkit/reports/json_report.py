"""The JSON report. Its keys are a contract: they may be added to, never changed."""

import json
from collections.abc import Sequence
from dataclasses import asdict

from gmn_toolkit.model.baseline import FORMAT_VERSION
from gmn_toolkit.model.findings import Finding
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.model.quality import Pair, Quality
from gmn_toolkit.rdf.terms import text_of
from gmn_toolkit.system.version import __version__


def render(outcome: Outcome) -> str:
    """Return the outcome as JSON, with each finding on a line of its own."""
    comparison = outcome.comparison
    head: dict[str, object] = {
        "format_version": FORMAT_VERSION,
        "conforms": outcome.conforms,
        "passed": outcome.passed,
        "toolkit_version": __version__,
        "command": outcome.command,
        "inputs": outcome.inputs,
        "brought_in": outcome.brought_in,
        "fail_on": outcome.fail_on,
        "counts": outcome.counts,
        "stages": [asdict(stage) for stage in outcome.stages],
        "include_internal": outcome.include_internal,
        "withheld": outcome.withheld._asdict(),
        "left_out": outcome.left_out,
        "rule_settings": outcome.settings,
        "limits": dict(outcome.limits),
        "not_checked": outcome.not_checked,
        "idle_rules": outcome.idle_rules,
        **outcome.extra,
    }
    if quality := outcome.quality:
        head |= _duplicates_and_fathers(quality)
    findings = [_entry(finding) for finding in outcome.findings]
    if comparison:
        new = sum(comparison.is_new)
        counts = {"new": new, "known": len(findings) - new, "fixed": len(comparison.fixed)}
        head["baseline"] = {"file": comparison.name, **counts}
        head["fixed"] = [_entry(finding) for finding in comparison.fixed]
        for entry, is_new in zip(findings, comparison.is_new, strict=True):
            entry["status"] = "new" if is_new else "known"
    # A finding a line keeps the diff of a committed baseline readable.
    lines = ",\n".join(f"    {json.dumps(entry, ensure_ascii=False)}" for entry in findings)
    opening = json.dumps(head, ensure_ascii=False, indent=2).removesuffix("\n}")
    return f'{opening},\n  "findings": [\n{lines}\n  ]\n}}\n'


def _entry(finding: Finding) -> dict[str, object]:
    """Return a finding as the JSON report has it."""
    source = finding.source
    return {
        "rule": finding.rule,
        "severity": finding.severity,
        "stage": finding.stage,
        "focus": finding.focus,
        "path": finding.path,
        "value": finding.value,
        "message": finding.message,
        "source": source and {key: v for key, v in source._asdict().items() if v is not None},
        "record": finding.record,
        "record_class": finding.record_class,
        "path_label": finding.path_label,
        "value_label": finding.value_label,
        "problem": finding.problem,
        "remedy": finding.remedy,
        "suggestion": finding.suggestion,
        "count": finding.count,
    }


def _pairs(pairs: Sequence[Pair]) -> list[dict[str, object]]:
    """Return possible duplicates as the JSON report has them."""
    return [
        {"records": [text_of(first), text_of(second)], "reasons": reasons}
        for first, second, reasons in pairs
    ]


def _duplicates_and_fathers(quality: Quality) -> dict[str, object]:
    """Return the report's keys for possible duplicates and possible fathers."""
    return {
        "duplicates": _pairs(quality.duplicates.pairs),
        "more_duplicates": quality.duplicates.has_more,
        "duplicate_documents": _pairs(quality.duplicates.documents),
        "more_duplicate_documents": quality.duplicates.has_more_documents,
        "possible_fathers": [
            {
                "record": text_of(record),
                "called": called,
                "candidates": [
                    {"record": text_of(father), "reasons": reasons} for father, reasons in best
                ],
                "candidates_found": found,
            }
            for record, called, best, found in quality.fathers.questions
        ],
        "more_possible_fathers": quality.fathers.has_more,
    }
