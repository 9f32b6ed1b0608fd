"""Sentences that several reports share."""

import re
from urllib.parse import quote

from gmn_toolkit.model.findings import Severity, Source
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.rdf.namespaces import PLACEHOLDER_BASE

SEVERITY_NOUNS: dict[Severity, str] = {
    "violation": "violation",
    "warning": "warning",
    "info": "hint",
}
MAY_BE_PRIVATE = (
    "This report was made with --include-internal. It may hold editorial notes and private "
    "records, so share it with care."
)
_WEB_ADDRESS = re.compile(r"https?://\S{1,500}", re.IGNORECASE)


def counted(number: int, noun: str) -> str:
    """Return a number with its noun, such as ``1 record`` or ``1,200 records``."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def shortened(text: str, length: int) -> str:
    """Return the text cut to ``length`` characters, ending in an ellipsis if it was longer."""
    return text if len(text) <= length else f"{text[: length - 1]}…"


def record_id(address: str | None) -> str:
    """Return a record's id as it was entered: without the stand-in base, empty for a blank node."""
    return "" if not address or address.startswith("_:") else address.removeprefix(PLACEHOLDER_BASE)


def web_address(source: Source | None) -> str | None:
    """Return the URL of the page on which a record is edited, if it is safe to link to."""
    if source and source.url and _WEB_ADDRESS.fullmatch(source.url):
        return quote(source.url, safe="%/:?#=&+,;@", errors="replace")
    return None


def counted_severity(number: int, severity: Severity) -> str:
    """Return a number of findings in words, such as ``2 warnings``. ``info`` is called a hint."""
    return counted(number, SEVERITY_NOUNS[severity])


def tally(outcome: Outcome) -> str:
    """Return the outcome's counts in words: ``2 violations, 1 warning``, or ``no findings``."""
    parts = [counted_severity(n, severity) for severity, n in outcome.counts.items() if n]
    return ", ".join(parts) or "no findings"


def notes(outcome: Outcome) -> dict[str, str]:
    """Return what a reader must know besides the findings, as a text under each heading."""
    texts = {
        "Found in a folder and read": ", ".join(outcome.brought_in),
        "Withheld": withheld_text(outcome),
        "Not checked": not_checked_text(outcome),
        "Not seen": unseen_text(outcome),
        "No place in this format": left_out_text(outcome),
        "Changed by gmn.toml": settings_text(outcome),
        "Against the baseline": baseline_text(outcome),
    }
    return {heading: text for heading, text in texts.items() if text}


def withheld_text(outcome: Outcome) -> str | None:
    """Return how many private records, values, links and notes were kept out, if any were."""
    withheld = outcome.withheld
    parts = (
        withheld.records and counted(withheld.records, "private record"),
        withheld.values and counted(withheld.values, "private value"),
        withheld.links and f"{counted(withheld.links, 'link')} to private records",
        withheld.notes and counted(withheld.notes, "editorial note"),
    )
    return ", ".join(part for part in parts if part) or None


def not_checked_text(outcome: Outcome) -> str | None:
    """Return how many statements of each namespace no rule looked at, if there are any."""
    counts = list(outcome.not_checked.items())
    parts = [f"{counted(number, 'statement')} in {name}" for name, number in counts[:5]]
    if rest := sum(number for _, number in counts[5:]):
        parts.append(f"{rest:,} in {counted(len(counts) - 5, 'other namespace')}")
    return ", ".join(parts) or None


def unseen_text(outcome: Outcome) -> str | None:
    """Return a warning if the Omeka export may lack private values."""
    if not (outcome.dataset and outcome.dataset.partly_seen):
        return None
    return "the Omeka export may lack private values, so nothing was inferred from an absence"


def left_out_text(outcome: Outcome) -> str | None:
    """Return how many statements of each property the output format had no place for, if any."""
    return ", ".join(f"{number:,} × {name}" for name, number in outcome.left_out.items()) or None


def settings_text(outcome: Outcome) -> str | None:
    """Return the rules and limits that gmn.toml changed, if it changed any."""
    changes = (
        f"{rule} is off" if setting == "off" else f"{rule} counts as {setting}"
        for rule, setting in outcome.settings.items()
    )
    limits = (f"{name} is {number:g}" for name, number in outcome.limits.items())
    return ", ".join([*changes, *limits]) or None


def baseline_text(outcome: Outcome) -> str | None:
    """Return how many findings are new, known and fixed, if the run had a baseline."""
    if not outcome.comparison:
        return None
    new, fixed = sum(outcome.is_new), len(outcome.comparison.fixed)
    return f"{new:,} new, {len(outcome.findings) - new:,} known, {fixed:,} fixed"
