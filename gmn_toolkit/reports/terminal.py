"""The summary on standard error."""

from itertools import groupby

import typer

from gmn_toolkit.model.findings import Finding, Severity
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.reports import wording
from gmn_toolkit.reports.verdict import CHECK_THE_READING, PRIVACY_UNKNOWN, may_hold_private
from gmn_toolkit.system.plain_text import printable

_COLOURS: dict[Severity, str] = {"violation": "red", "warning": "yellow", "info": "blue"}
_SHOWN_FOR_A_RULE = 3


def summary(outcome: Outcome) -> str:
    """Return the terminal's text: a few new findings for each rule, the notes and the verdict."""
    lines = []
    new = [f for f, is_new in zip(outcome.findings, outcome.is_new, strict=True) if is_new]
    for (severity, rule), group in groupby(
        new, key=lambda finding: (finding.severity, finding.rule)
    ):
        findings = list(group)
        label = typer.style(severity, fg=_COLOURS[severity], bold=True)
        title = typer.style(printable(outcome.rules[rule].title), bold=True)
        lines.append(f"{label} {title} [{printable(rule)}] × {len(findings):,}")
        lines += [
            line for finding in findings[:_SHOWN_FOR_A_RULE] for line in _finding_lines(finding)
        ]
        if len(findings) > _SHOWN_FOR_A_RULE:
            lines.append(
                f"  … and {len(findings) - _SHOWN_FOR_A_RULE:,} more; a --report lists all."
            )
        lines.append("")
    lines += [f"{name}: {printable(text)}." for name, text in wording.notes(outcome).items()]
    return "\n".join([*lines, _verdict_line(outcome)])


def _finding_lines(finding: Finding) -> list[str]:
    """Return a finding's message and, if it is known, its place, as indented lines."""
    where = (
        [typer.style(f"    {printable(str(finding.source))}", dim=True)] if finding.source else []
    )
    return [f"  {printable(finding.message)}", *where]


def _verdict_line(outcome: Outcome) -> str:
    """Return the last line: passed or failed, the counts, and whether data was written."""
    word, colour = ("Passed", "green") if outcome.passed else ("Failed", "red")
    if outcome.passed and outcome.command in ("network", "query"):
        word = "Read, not checked"
    may_be_private = outcome.passed and may_hold_private(outcome)
    if may_be_private:
        word, colour = f"{word}, but it may hold private values", "yellow"
    elif outcome.passed and outcome.is_unconfirmed:
        word, colour = f"{word}, but check how your data was read", "yellow"
    size = outcome.stages[0].given if outcome.stages else None
    scope = f" in {wording.counted(size.records, 'record')}" if size else ""
    text = f"{typer.style(word, fg=colour, bold=True)}: {wording.tally(outcome)}{scope}."
    if may_be_private:
        text = f"{text} {PRIVACY_UNKNOWN}"
    if outcome.passed and outcome.is_unconfirmed:
        text = f"{text} {CHECK_THE_READING}"
    if outcome.written and outcome.written != "-":
        return f"{text} Wrote {printable(outcome.written)}."
    if not outcome.written and outcome.writes_data:
        return f"{text} No data was written; --force writes it all the same."
    return text
