"""The page's first screen, and its list of the rules that gave no finding."""

from collections import Counter
from typing import NamedTuple

from markupsafe import Markup, escape

from gmn_toolkit.model.outcome import Outcome, Stage
from gmn_toolkit.model.rules import Rule
from gmn_toolkit.reports import wording
from gmn_toolkit.reports.verdict import Verdict, verdict
from gmn_toolkit.system.plain_text import printable
from gmn_toolkit.system.version import __version__

_STAGES = {
    "read": "Read",
    "input": "Check the input",
    "expand": "Expand to CIDOC CRM",
    "output": "Check the CRM",
    "write": "Write",
}
_NAMED_INPUTS = 3
_NAMED_CAUSES = 3


class StageRow(NamedTuple):
    """A row in the table of stages."""

    title: str
    records: str
    statements: str
    findings: int


class Overview(NamedTuple):
    """What the page says of the run as a whole."""

    kind: str
    inputs: str
    verdict: Verdict
    causes: list[tuple[str, str, int]]
    """The rules that fail most often: the anchor of each, its title and the count."""
    warning: str | None
    notes: dict[str, Markup]
    stages: list[StageRow]
    rules: dict[str, list[Rule]]
    """The rules that gave no finding, by the reason."""
    version: str


def overview(outcome: Outcome) -> Overview:
    """Return the verdict, main causes, notes and stages that the page opens with."""
    inputs = ", ".join(outcome.inputs[:_NAMED_INPUTS])
    if len(outcome.inputs) > _NAMED_INPUTS:
        inputs += f" and {len(outcome.inputs) - _NAMED_INPUTS:,} more"
    notes = wording.notes(outcome)
    if outcome.dataset and not outcome.include_internal:
        notes = {"Withheld": "Nothing is marked private"} | notes
    if outcome.written and outcome.written != "-":
        notes["Written to"] = outcome.written
    causes = Counter((f.severity, f.rule) for f in outcome.failing).most_common(_NAMED_CAUSES)
    return Overview(
        kind="Data quality report" if outcome.dataset else outcome.command.capitalize(),
        inputs=inputs,
        verdict=verdict(outcome),
        causes=[("-".join(key), outcome.rules[key[1]].title, n) for key, n in causes],
        warning=wording.MAY_BE_PRIVATE if outcome.include_internal else None,
        # Escaped here so that the page does not shorten them: every changed rule must be named.
        notes={heading: escape(printable(text)) for heading, text in notes.items()},
        stages=[
            StageRow(
                _STAGES[stage.name],
                _size_change(stage, "records"),
                _size_change(stage, "statements"),
                sum(finding.stage == stage.name for finding in outcome.findings),
            )
            for stage in outcome.stages
        ],
        rules=_rules_without_findings(outcome),
        version=__version__,
    )


def _size_change(stage: Stage, measure: str) -> str:
    """Return a stage's ``records`` or ``statements`` as ``114 → 912``, or once if unchanged."""
    numbers = dict.fromkeys(getattr(size, measure) for size in (stage.taken, stage.given) if size)
    return " → ".join(f"{number:,}" for number in numbers)


def _rules_without_findings(outcome: Outcome) -> dict[str, list[Rule]]:
    """Return the rules that gave no finding, grouped by the reason."""
    fired = {finding.rule for finding in outcome.findings}
    idle, off, met = list[Rule](), list[Rule](), list[Rule]()
    for rule in sorted(outcome.rules.values(), key=lambda rule: (rule.title, rule.id)):
        if outcome.settings.get(rule.id) == "off":
            off.append(rule)
        elif rule.id not in fired:
            (idle if rule.id in outcome.idle_rules else met).append(rule)
    reasons = {
        "turned off in gmn.toml": off,
        "found nothing to check": idle,
        "gave no finding": met,
    }
    return {reason: rules for reason, rules in reasons.items() if rules}
