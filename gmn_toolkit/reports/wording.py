"""Sentences that several reports share."""

from gmn_toolkit.findings import Severity
from gmn_toolkit.outcome import Outcome

_NOUNS: dict[Severity, str] = {"violation": "violation", "warning": "warning", "info": "hint"}


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def counted_severity(number: int, severity: Severity) -> str:
    return counted(number, _NOUNS[severity])


def tally(outcome: Outcome) -> str:
    """``2 violations, 1 warning``, or ``no findings``."""
    parts = [counted_severity(n, severity) for severity, n in outcome.counts.items() if n]
    return ", ".join(parts) or "no findings"


def withheld_text(outcome: Outcome) -> str | None:
    withheld = outcome.withheld
    parts = (
        withheld.records and counted(withheld.records, "private record"),
        withheld.values and counted(withheld.values, "private value"),
        withheld.links and f"{counted(withheld.links, 'link')} to private records",
        withheld.notes and counted(withheld.notes, "editorial note"),
    )
    return ", ".join(part for part in parts if part) or None


def left_out_text(outcome: Outcome) -> str | None:
    return ", ".join(f"{number:,} × {name}" for name, number in outcome.left_out.items()) or None


def settings_text(outcome: Outcome) -> str | None:
    changes = (
        f"{rule} is off" if setting == "off" else f"{rule} counts as {setting}"
        for rule, setting in outcome.settings.items()
    )
    return ", ".join(changes) or None


def baseline_text(outcome: Outcome) -> str | None:
    if not outcome.comparison:
        return None
    new, fixed = sum(outcome.is_new), len(outcome.comparison.fixed)
    return f"{new:,} new, {len(outcome.findings) - new:,} known, {fixed:,} fixed"
