"""JUnit XML: a suite for each rule, and a test case for each finding."""

import re
from collections import Counter
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.model.rules import Rule
from gmn_toolkit.reports.grouping import Entry, by_rule

_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def render(outcome: Outcome) -> str:
    """Return the outcome as JUnit XML."""
    entries: dict[str, list[Entry]] = {rule: [] for rule in sorted(outcome.rules)}
    for group in by_rule(outcome):
        entries[group.rule.id] += group.entries
    root = Element("testsuites", name=f"gmn {outcome.command}")
    for rule, found in entries.items():
        suite = SubElement(root, "testsuite", name=rule)
        if found:
            _add_findings(suite, found, outcome)
        else:
            _add_rule_without_findings(suite, outcome.rules[rule], outcome)
        _set_totals(suite)
    _set_totals(root)
    indent(root)
    text = _NOT_XML.sub(lambda match: ascii(match[0])[1:-1], tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'


def _add_rule_without_findings(suite: Element, rule: Rule, outcome: Outcome) -> None:
    """Add one test case for the rule: passed, or skipped if it is off or had nothing to check."""
    case = SubElement(suite, "testcase", classname=rule.id, name=rule.title)
    if outcome.settings.get(rule.id) == "off":
        SubElement(case, "skipped", message="Turned off in gmn.toml.")
    elif rule.id in outcome.idle_rules:
        SubElement(case, "skipped", message="The rule found nothing to check.")


def _add_findings(suite: Element, entries: list[Entry], outcome: Outcome) -> None:
    """Add a test case for each finding to the suite.

    Only what fails the run is a failure, so the file agrees with the exit code.
    """
    taken = Counter[str]()
    for finding, is_new in entries:
        source = finding.source
        parts = (finding.record or (source and source.file), finding.path_label)
        name = ", ".join(part for part in parts if part) or finding.rule
        # GitLab shows only one of the cases that share a name.
        taken[name] += 1
        name += f" ({taken[name]})" if taken[name] > 1 else ""
        case = SubElement(suite, "testcase", classname=finding.rule, name=name)
        if source:
            case.set("file", source.file)
        if source and source.line:
            case.set("line", str(source.line))
        if is_new and outcome.is_grave(finding):
            result = SubElement(case, "failure", type=finding.severity, message=finding.problem)
        else:
            kind = finding.severity if is_new else f"known {finding.severity}"
            result = SubElement(case, "skipped", message=f"{kind}: {finding.problem}")
        result.text = f"{finding.message}\n{source}" if source else finding.message


def _set_totals(element: Element) -> None:
    """Set the element's attributes that count its tests, failures, errors and skipped cases."""
    tags = Counter(each.tag for each in element.iter())
    totals = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    element.attrib.update({name: str(tags[tag]) for name, tag in totals.items()})
