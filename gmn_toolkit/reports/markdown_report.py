"""Markdown for a job summary or a comment on a pull request."""

import re

from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.reports import wording
from gmn_toolkit.reports.grouping import Entry, Group, by_rule
from gmn_toolkit.reports.verdict import verdict
from gmn_toolkit.system.plain_text import printable

# With these, the text stays well under the 1 MiB that GitHub allows a job summary.
_MOST_FINDINGS = 100
_LONGEST_TEXT = 250
_MARKUP = re.compile(r"[\\`*_\[\]<>|&~$#!]")
# Code hosts turn bare addresses and @names into links and notifications, even when escaped.
_LINKED = re.compile(r"(?<=:)(?=//)|(?<=www)(?=\.)|(?<=@)", re.IGNORECASE)
_WORD_JOINER = "&#8288;"


def render(outcome: Outcome) -> str:
    """Return the verdict and a table for each rule as Markdown, with about 100 findings at most."""
    answer = verdict(outcome)
    groups = by_rule(outcome, _MOST_FINDINGS)
    facts = {
        "Checked": wording.shortened(", ".join(outcome.inputs), _LONGEST_TEXT),
        "Found": wording.tally(outcome),
        **wording.notes(outcome),
    }
    blocks = [
        f"## {answer.headline}",
        _text(answer.reason),
        *([f"> {wording.MAY_BE_PRIVATE}"] if outcome.include_internal else []),
        "\n".join(f"- **{heading}:** {escaped(text)}" for heading, text in facts.items() if text),
    ]
    shown = sum(len(group.entries) for group in groups)
    if shown < len(outcome.findings):
        blocks.append(
            f"This summary shows {shown:,} of {len(outcome.findings):,} findings. "
            "`--report findings.csv` lists them all."
        )
    blocks += [_section(group, outcome) for group in groups]
    return "\n\n".join(blocks) + "\n"


def _section(group: Group, outcome: Outcome) -> str:
    """Return a rule's heading, its remedy and the table of its findings."""
    rule = group.rule
    count = wording.counted_severity(group.total, group.severity)
    part = f" The first {len(group.entries):,} of them:" if len(group.entries) < group.total else ""
    lines = [
        f"### {_text(rule.title)}",
        "",
        f"**{count}** of {_text(rule.id)}. {_text(rule.remedy)}{part}",
        "",
        f"| {'Record' if outcome.dataset else 'Term'} | Value | Problem | Where |",
        "|---|---|---|---|",
    ]
    return "\n".join(lines + [_row(entry, bool(outcome.comparison)) for entry in group.entries])


def _row(entry: Entry, has_baseline: bool) -> str:
    """Return a finding's table row: record, value, problem and place."""
    finding = entry.finding
    value = finding.value_label and f"“{finding.value_label}”"
    status = ("**New.** " if entry.is_new else "Known. ") if has_baseline else ""
    suggestion = f" Suggested: “{_text(finding.suggestion)}”." if finding.suggestion else ""
    address = wording.web_address(finding.source)
    cells = (
        _text(finding.record or ""),
        _text(" ".join(part for part in (finding.path_label, value) if part)),
        status + _text(finding.problem) + suggestion,
        f"[Edit]({address})" if address else _text(str(finding.source or "")),
    )
    return f"| {' | '.join(cells)} |"


def _text(text: str) -> str:
    """Return the text shortened, and escaped for Markdown."""
    return escaped(wording.shortened(text, _LONGEST_TEXT))


def escaped(text: str) -> str:
    """Return the text escaped, so that a code host shows no markup, link or mention in it."""
    return _LINKED.sub(_WORD_JOINER, _MARKUP.sub(r"\\\g<0>", printable(text)))
