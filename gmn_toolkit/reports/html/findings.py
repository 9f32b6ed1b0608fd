"""The findings as the page lists them: by rule, with an index by record."""

from collections import Counter, defaultdict
from itertools import count
from typing import NamedTuple

from markupsafe import Markup

from gmn_toolkit.model.findings import SEVERITIES, Finding
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.model.rules import Rule
from gmn_toolkit.reports.grouping import Group, by_rule
from gmn_toolkit.reports.html.family_tree import FamilyTrees
from gmn_toolkit.reports.html.timeline import Timelines
from gmn_toolkit.reports.wording import record_id, web_address

_FIXED_SHARE = 4
"""Fixed findings get a quarter of the room that the others have."""


class Item(NamedTuple):
    """A finding as the page shows it, with its anchor, its edit link and its drawing."""

    anchor: str
    finding: Finding
    rule: Rule
    status: str
    link: str | None
    drawing: Markup | None


class RecordEntry(NamedTuple):
    """A record in the index by record, with its findings."""

    name: str
    label: str
    address: str
    items: list[Item]
    more: int
    """How many of its findings the page has no room for."""


class Listing(NamedTuple):
    """All that the template ``findings.html`` shows."""

    groups: list[tuple[Group, list[Item]]]
    records: list[RecordEntry]
    shown: int
    rules: dict[str, str]
    classes: list[str]
    fixed: list[tuple[str, Finding]]
    """Each with the title of its rule."""


def listing(outcome: Outcome, limit: int) -> Listing:
    """Return about ``limit`` findings at most, arranged for the page by rule and by record."""
    timelines = outcome.dataset and Timelines(outcome.dataset, outcome.ontology)
    trees = timelines and FamilyTrees(timelines, outcome.ontology)
    numbers = count(1)

    def drawing(finding: Finding, topic: str) -> Markup | None:
        """Return the family tree or timeline, or both, for a finding on kin or dates."""
        hit = finding._hit
        if not (hit and timelines and trees) or topic not in ("chronology", "kinship"):
            return None
        tree = trees.draw(hit) if topic == "kinship" else None
        is_dated = topic == "chronology" or "later" in hit.details
        return Markup().join(filter(None, (tree, timelines.draw(hit) if is_dated else None)))

    def item(finding: Finding, is_new: bool, rule: Rule) -> Item:
        return Item(
            f"f{next(numbers)}",
            finding,
            rule,
            ("new" if is_new else "known") if outcome.comparison else "",
            web_address(finding.source),
            drawing(finding, rule.topic),
        )

    groups = [
        (group, [item(*entry, group.rule) for entry in group.entries])
        for group in by_rule(outcome, limit)
    ]
    items = [each for _, listed in groups for each in listed]
    fixed = outcome.comparison.fixed[: limit // _FIXED_SHARE] if outcome.comparison else []
    return Listing(
        groups=groups,
        records=_by_record(items, outcome),
        shown=len(items),
        rules=dict(sorted(((g.rule.id, g.rule.title) for g, _ in groups), key=lambda r: r[::-1])),
        classes=sorted({label for each in items if (label := each.finding.record_class)}),
        fixed=[(rule.title if (rule := outcome.rules.get(f.rule)) else f.rule, f) for f in fixed],
    )


def _by_record(items: list[Item], outcome: Outcome) -> list[RecordEntry]:
    """Return the index by record: the records with the worst findings first, then by name."""
    totals = Counter(map(_record_key, outcome.findings))
    held = defaultdict(list)
    for each in items:
        held[_record_key(each.finding)].append(each)
    entries = []
    for holder, own in held.items():
        finding = own[0].finding
        about = (finding.record or holder, finding.record_class or "", record_id(finding.focus))
        entries.append(RecordEntry(*about, own, totals[holder] - len(own)))
    return sorted(entries, key=_sort_key)


def _sort_key(entry: RecordEntry) -> tuple[int, str]:
    """Return the key that sorts records by their worst finding, then by name."""
    worst = min(SEVERITIES.index(each.finding.severity) for each in entry.items)
    return worst, entry.name.casefold()


def _record_key(finding: Finding) -> str:
    """Return what the index lists a finding under: its record, its file or the whole input."""
    return finding.focus or (finding.source.file if finding.source else "The whole input")
