"""What the first screen says, and the account of the rules."""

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
    title: str
    records: str
    statements: str
    findings: int


class Overview(NamedTuple):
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
                _change(stage, "records"),
                _change(stage, "statements"),
                sum(finding.stage == stage.name for finding in outcome.findings),
            )
            for stage in outcome.stages
        ],
        rules=_quiet_rules(outcome),
        version=__version__,
    )


def _change(stage: Stage, measure: str) -> str:
    """``114 → 912``, or one number where as many come out as went in."""
    numbers = dict.fromkeys(getattr(size, measure) for size in (stage.taken, stage.given) if size)
    return " → ".join(f"{number:,}" for number in numbers)


def _quiet_rules(outcome: Outcome) -> dict[str, list[Rule]]:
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
