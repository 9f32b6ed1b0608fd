"""Compares two states of the ontology by their meaning, and judges the new version number."""

from collections.abc import Sequence
from pathlib import Path

from gmn_toolkit.maintenance.diff.canonical_statements import NAMELESS
from gmn_toolkit.maintenance.diff.changes import Change
from gmn_toolkit.maintenance.diff.rules import rule_changes
from gmn_toolkit.maintenance.diff.sides import Side
from gmn_toolkit.maintenance.diff.terms import term_changes
from gmn_toolkit.maintenance.diff.versions import LEVELS, required_version, version_fault
from gmn_toolkit.model.findings import SEVERITIES, Finding, Hit
from gmn_toolkit.model.options import Options
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.model.rules import Rule, load_rules
from gmn_toolkit.rdf.namespaces import prefixed
from gmn_toolkit.rdf.terms import is_iri, text_of


def compare_sides(old: Side, new: Side, data: Sequence[Path], options: Options) -> Outcome:
    """Return the outcome of the diff: each change, the verdict, and the effect on any ``data``."""
    rules = load_rules(["changes"])
    with_shapes = bool(old.shapes and new.shapes)
    changes = [*term_changes(old, new), *(rule_changes(old, new) if with_shapes else ())]
    levels = [rules[change.rule].topic for change in changes]
    verdict = next(level for level in LEVELS if level in levels or level == "none")
    extra: dict[str, object] = {
        "verdict": verdict,
        "old_version": old.version,
        "new_version": new.version,
        "required_version": required_version(old.version, verdict),
        "changes": {level: levels.count(level) for level in LEVELS[:-1]},
        "shapes_compared": with_shapes,
        "old_files": [document.name for document in old.documents],
        "new_files": [document.name for document in new.documents],
    }
    if fault := version_fault(old, new, verdict):
        changes.append(fault)
    if data:
        from gmn_toolkit.maintenance.diff.data_impact import measure_impact

        impact = measure_impact(old, new, data, options)
        changes += impact.changes()
        extra["data"] = impact.figures()
    findings = [_finding(change, rules[change.rule]) for change in changes]
    return Outcome(
        command="ontology diff",
        inputs=[old.name, new.name, *(path.as_posix() for path in data)],
        findings=sorted(findings, key=lambda f: (SEVERITIES.index(f.severity), f.rule)),
        rules=rules,
        ontology=new.ontology,
        fail_on=options.fail_on,
        extra=extra,
    )


def _finding(change: Change, rule: Rule) -> Finding:
    """Return a change as a finding, in the words of its rule."""
    term = change.term if change.term and is_iri(change.term) else None
    path = next((word for word in change.words if word != NAMELESS), None)
    return Finding(
        rule=rule.id,
        severity=rule.severity,
        stage="ontology",
        problem=rule.message.replace("{?detail}", change.detail),
        remedy=rule.remedy,
        focus=term and text_of(term),
        path=path and text_of(path),
        source=change.source,
        record=change.name or (term and prefixed(term)),
        _hit=Hit(rule.id, term, path),
    )
