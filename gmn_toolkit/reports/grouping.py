"""Findings grouped by rule, cut down for a report of limited size."""

from collections import defaultdict
from typing import NamedTuple

from gmn_toolkit.model.findings import SEVERITIES, Finding, Severity
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.model.rules import Rule


class Entry(NamedTuple):
    """A finding, and whether it is new since the baseline."""

    finding: Finding
    is_new: bool


class Group(NamedTuple):
    """The findings of one rule and severity: those that are shown, and how many there are."""

    rule: Rule
    severity: Severity
    entries: list[Entry]
    """New findings come before known ones."""
    total: int


def by_rule(outcome: Outcome, limit: int | None = None) -> list[Group]:
    """Return the findings in groups by rule: those with new findings first, then the worst.

    The rules share ``limit`` findings evenly, and each keeps at least one.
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
    return sorted(groups, key=_sort_key)


def _sort_key(group: Group) -> tuple[bool, int, str]:
    """Return the key that puts groups with new findings first, then sorts by severity and rule."""
    return not group.entries[0].is_new, SEVERITIES.index(group.severity), group.rule.id
