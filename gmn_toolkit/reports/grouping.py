"""Groups findings by rule, and picks those that a report of limited size shows."""

from collections import defaultdict
from typing import NamedTuple

from gmn_toolkit.model.findings import SEVERITIES, Finding, Severity
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.model.rules import Rule


class Entry(NamedTuple):
    finding: Finding
    is_new: bool


class Group(NamedTuple):
    rule: Rule
    severity: Severity
    entries: list[Entry]
    """New findings come before known ones."""
    total: int


def by_rule(outcome: Outcome, limit: int | None = None) -> list[Group]:
    """Rules with new findings first, the worst of them first.

    The rules share ``limit`` evenly, and each keeps at least one finding.
    """
    entries: dict[tuple[Severity, str], list[Entry]] = defaultdict(list)
    for finding, is_new in zip(outcome.findings, outcome.is_new, strict=True):
        entries[finding.severity, finding.rule].append(Entry(finding, is_new))
    left = len(outcome.findings) if limit is None else limit
    groups = []
    # Small groups go first, so that what they leave of their share passes to the large ones.
    smallest_first = sorted(entries.items(), key=lambda item: (len(item[1]), item[0]))
    for position, ((severity, rule), found) in enumerate(smallest_first):
        share = max(1, left // (len(entries) - position))
        shown = sorted(found, key=lambda entry: not entry.is_new)[:share]
        left -= len(shown)
        groups.append(Group(outcome.rules[rule], severity, shown, len(found)))
    return sorted(groups, key=_order)


def _order(group: Group) -> tuple[bool, int, str]:
    return not group.entries[0].is_new, SEVERITIES.index(group.severity), group.rule.id
