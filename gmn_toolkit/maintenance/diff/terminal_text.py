"""All the changes and the verdict, as text for a terminal."""

from typing import cast

import typer

from gmn_toolkit.model.findings import Finding
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.system.plain_text import printable

_HEADINGS = {
    "major": ("Major: may break data, or what was published from it", "red"),
    "minor": ("Minor: adds to the vocabulary", "yellow"),
    "patch": ("Patch: changes no result", "blue"),
    "data": ("On the data", "cyan"),
}


def listing(outcome: Outcome) -> str:
    """Return the text that the diff prints: the changes by size, then the verdict."""
    lines = []
    for topic, (heading, colour) in _HEADINGS.items():
        if findings := [f for f in outcome.findings if outcome.rules[f.rule].topic == topic]:
            lines.append(typer.style(heading, fg=colour, bold=True))
            lines += [*(line for finding in findings for line in _describe(finding)), ""]
    extra = outcome.extra
    if figures := cast(dict[str, int] | None, extra.get("data")):
        parts = (
            f"{noun} +{figures[f'{noun.lower()}_gained']:,} −{figures[f'{noun.lower()}_lost']:,}"
            for noun in ("findings", "statements", "IRIs")
        )
        lines.append(f"Data: {', '.join(parts)}.")
    if not extra["shapes_compared"]:
        lines.append("Shapes were not compared; that needs a folder or a revision on both sides.")
    old, new = (printable(str(extra[key] or "none")) for key in ("old_version", "new_version"))
    version = f"stays {new}" if old == new else f"goes from {old} to {new}"
    verdict = typer.style(f"Verdict: {extra['verdict']}.", bold=True)
    return "\n".join([*lines, f"{verdict} The version {version}."])


def _describe(finding: Finding) -> list[str]:
    """Return a change's two lines: what changed, then its rule, file and line."""
    text = f"{finding.record}: {finding.problem}" if finding.record else finding.problem
    where = " ".join(filter(None, (f"[{finding.rule}]", finding.source and str(finding.source))))
    return [f"  {printable(text)}", typer.style(f"    {printable(where)}", dim=True)]
