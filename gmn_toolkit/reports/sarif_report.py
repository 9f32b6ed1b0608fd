"""SARIF 2.1.0, which code hosts and editors show beside the line of each finding."""

import json
from pathlib import Path
from urllib.parse import quote

from gmn_toolkit.model.findings import Finding, Severity, Source
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.model.rules import Rule
from gmn_toolkit.reports import wording
from gmn_toolkit.system.version import __version__

_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_LEVELS: dict[Severity, str] = {"violation": "error", "warning": "warning", "info": "note"}


def render(outcome: Outcome) -> str:
    """Return the outcome as a SARIF log with one run."""
    used = {finding.rule for finding in outcome.findings} | outcome.settings.keys()
    index = {rule: number for number, rule in enumerate(sorted(used & outcome.rules.keys()))}
    results = [_result(finding, index[finding.rule], outcome) for finding in outcome.findings]
    if outcome.comparison:
        for result, is_new in zip(results, outcome.is_new, strict=True):
            result["baselineState"] = "new" if is_new else "unchanged"
    driver = {
        "name": "gmn-toolkit",
        "semanticVersion": __version__,
        "rules": [_rule(outcome.rules[rule]) for rule in index],
    }
    run = {
        "tool": {"driver": driver},
        "invocations": [_invocation(outcome, index)],
        "results": results,
    }
    log = {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}
    return json.dumps(log, ensure_ascii=False) + "\n"


def _rule(rule: Rule) -> dict[str, object]:
    """Return SARIF's description of a rule."""
    return {
        "id": rule.id,
        "shortDescription": _message(rule.title),
        "fullDescription": _message(rule.description or rule.title),
        "help": _message(rule.remedy or rule.title),
        "defaultConfiguration": {"level": _LEVELS[rule.severity]},
    }


def _invocation(outcome: Outcome, index: dict[str, int]) -> dict[str, object]:
    """Return SARIF's account of the run: the rules that gmn.toml changed, and the notes."""
    notes = [f"{heading}: {text}." for heading, text in wording.notes(outcome).items()]
    if outcome.include_internal:
        notes.append(wording.MAY_BE_PRIVATE)
    return {
        "executionSuccessful": True,
        "ruleConfigurationOverrides": [
            {
                "descriptor": {"id": rule, "index": index[rule]},
                "configuration": {"enabled": False} if to == "off" else {"level": _LEVELS[to]},
            }
            for rule, to in outcome.settings.items()
            if rule in index
        ],
        "toolExecutionNotifications": [{"level": "note", "message": _message(n)} for n in notes],
    }


def _result(finding: Finding, index: int, outcome: Outcome) -> dict[str, object]:
    """Return a finding as a SARIF result. ``index`` is its rule's position in the list of rules."""
    # GitHub refuses a result with no file, so one about the whole run goes on the first input.
    source = finding.source or next(map(Source, outcome.inputs), None)
    location: dict[str, object] = {}
    if source:
        place: dict[str, object] = {"artifactLocation": {"uri": _uri(source.file)}}
        if source.line:
            place["region"] = {"startLine": source.line}
        location["physicalLocation"] = place
    if finding.focus:
        name = finding.record or finding.focus
        location["logicalLocations"] = [{"name": name, "fullyQualifiedName": finding.focus}]
    # A region has no way to name a sheet, a cell or an edit page.
    where = f" ({source})" if source and (source.row or source.sheet or source.url) else ""
    return {
        "ruleId": finding.rule,
        "ruleIndex": index,
        "level": _LEVELS[finding.severity],
        "message": _message(finding.message + where),
        "locations": [location] if location else [],
    }


def _uri(file: str) -> str:
    """Return a file's path as a URI, which is relative if the path is."""
    path = Path(file)
    return path.as_uri() if path.is_absolute() else quote(file, errors="surrogateescape")


def _message(text: str) -> dict[str, str]:
    """Return the text as a SARIF message, escaped so that it is shown as it stands.

    In SARIF's plain text, ``{0}`` is a placeholder and ``[words](address)`` a link.
    """
    if "](" in text:
        text = text.replace("\\", "\\\\").replace("[", "\\[").replace("]", "\\]")
    return {"text": text.replace("{", "{{").replace("}", "}}")}
