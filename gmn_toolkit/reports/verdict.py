"""The answer that a report opens with, and the reason for it."""

from collections import Counter
from typing import NamedTuple, cast

from gmn_toolkit.model.findings import SEVERITIES, Finding
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.rdf.namespaces import DCTERMS, OWL, RDF, RDFS, SKOS
from gmn_toolkit.reports.wording import counted, counted_severity

# These carry labels, titles and cross-references, in which there is nothing for a rule to find.
_LABEL_NAMESPACES = {each.address for each in (RDF, RDFS, OWL, SKOS, DCTERMS)}
PRIVACY_UNKNOWN = (
    "Private values cannot be told from public ones in Omeka's RDF formats. If the export was "
    "made with a key, do not publish it: use gmn fetch."
)

CHECK_THE_READING = (
    "The mapping is still a draft. Compare “How it was read” in the HTML report with your own "
    "records, and then set confirmed = true in the mapping."
)


class Verdict(NamedTuple):
    """A report's headline, the reason for it, and the mood that sets its colour."""

    headline: str
    reason: str
    mood: str
    """``good``, ``violation``, or ``warning`` for a pass that is no all-clear."""


def verdict(outcome: Outcome) -> Verdict:
    """Return the verdict that a report opens with, such as “Ready to publish”."""
    found = _verdict_of_the_checks(outcome)
    if not outcome.is_unconfirmed:
        return found
    if found.mood == "good":
        return Verdict(
            "Check how your data was read", f"{CHECK_THE_READING} {found.reason}", "warning"
        )
    return found._replace(reason=f"{found.reason} {CHECK_THE_READING}")


def _verdict_of_the_checks(outcome: Outcome) -> Verdict:
    """Return the verdict that follows from the findings, and from what was checked."""
    if outcome.command == "ontology diff":
        return _ontology_diff_verdict(outcome)
    on_data = outcome.dataset is not None
    if not outcome.passed:
        headline = "Not ready to publish" if on_data else "The ontology needs mending"
        return Verdict(headline, _why_it_failed(outcome), "violation")
    if not outcome.conforms:
        known = [f for f in outcome.findings if outcome.is_grave(f)]
        reason = f"The run passes because of the baseline. Still to be mended: {_tally(known)}."
        return Verdict("Nothing new to mend", reason, "warning")
    if not outcome.applies_shapes:
        reason = (
            f"gmn {outcome.command} does not apply the shapes. Run gmn validate before you publish."
        )
        done = "Expanded" if outcome.command == "expand" else "Read"
        return Verdict(f"{done}, but not checked", reason, "warning")
    reason = (
        f"Nothing fails the checks. Worth a look: {_tally(outcome.findings)}."
        if outcome.findings
        else "No rule found anything to mend."
    )
    if outcome.include_internal:
        return Verdict("Passed, for internal use", reason, "warning")
    if may_hold_private(outcome):
        headline = "Passed, but it may hold private values"
        return Verdict(headline, f"{PRIVACY_UNKNOWN} {reason}", "warning")
    if unchecked := sum(
        n for name, n in outcome.not_checked.items() if name not in _LABEL_NAMESPACES
    ):
        doubt = f"No rule knows the vocabulary of {counted(unchecked, 'statement')}."
        return Verdict("Passed, as far as it was checked", f"{reason} {doubt}", "warning")
    return Verdict("Ready to publish" if on_data else "The ontology is sound", reason, "good")


def may_hold_private(outcome: Outcome) -> bool:
    """Return whether an input was RDF from Omeka S, in which private values are not marked."""
    return any(finding.rule == "omeka-rdf" for finding in outcome.findings)


def _ontology_diff_verdict(outcome: Outcome) -> Verdict:
    """Return the verdict of ``gmn ontology diff``: the size of the change, and the versions."""
    extra = outcome.extra
    headline = "No change" if extra["verdict"] == "none" else f"A {extra['verdict']} change"
    levels = cast(dict[str, int], extra["changes"])
    changes = _joined_with_and([counted(n, f"{level} change") for level, n in levels.items() if n])
    old, new = (extra[key] or "none" for key in ("old_version", "new_version"))
    sentences = (
        changes and f"{changes}.",
        f"The version stays {new}." if old == new else f"The version goes from {old} to {new}.",
        "" if extra["shapes_compared"] else "Shapes were not compared.",
        "" if outcome.passed else f"The check fails with {_tally(outcome.failing)}.",
    )
    reason = " ".join(sentence for sentence in sentences if sentence)
    return Verdict(headline, reason, "good" if outcome.passed else "violation")


def _why_it_failed(outcome: Outcome) -> str:
    """Return the sentences that say what must be mended, and whether data was written."""
    failing = outcome.failing
    if unchecked := next((f for f in failing if f.rule == "nothing-checked"), None):
        return unchecked.problem
    holders = len({finding.focus for finding in failing})
    noun = "record" if outcome.dataset else "term"
    where = (
        f" in {counted(holders, noun)}" if all(f.focus and f.count == 1 for f in failing) else ""
    )
    since = ", new since the baseline," if outcome.comparison else ""
    reason = f"{_tally(failing)}{where}{since} must be mended."
    if outcome.written:
        return f"{reason} The data was written all the same, because of --force."
    return f"{reason} No data was written." if outcome.writes_data else reason


def _tally(findings: list[Finding]) -> str:
    """Return the findings' counts in words, such as ``2 violations and 1 warning``."""
    counts = Counter(finding.severity for finding in findings)
    return _joined_with_and(
        [counted_severity(counts[each], each) for each in SEVERITIES if counts[each]]
    )


def _joined_with_and(parts: list[str]) -> str:
    """Return the parts as ``a, b and c``."""
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
