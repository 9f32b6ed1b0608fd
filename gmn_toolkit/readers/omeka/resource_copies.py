"""One appearance of a resource in the input, and which of several appearances counts."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.terms import Term, is_blank

REPORTED_ONCE = ("unknown-prefix", "unknown-key", "template-property-unmapped", "template-unmapped")


class PrivateValue(NamedTuple):
    """A value that was withheld, with the addresses that it links to."""

    subject: Term
    predicate: Term
    links_to: list[Term]
    text: str | None
    """Kept only to recognise the value in a file that does not mark it as private."""


@dataclass(slots=True)
class ResourceCopy:
    """One appearance of a public resource in the input.

    Its statements are already in the reading, at ``rows``. Its title and findings wait here until
    the second pass accepts the copy.
    """

    record: Term
    source: Source
    modified: str = ""
    saw_everything: bool | None = None
    """Whether its download saw everything, or None if the export does not say."""
    rows: range = range(0)
    title: str | None = None
    title_value: Term | None = None
    private_values: list[PrivateValue] = field(default_factory=list)
    hits: list[tuple[Hit, Term | None]] = field(default_factory=list)
    """Each with the value that it stands under, which may turn out to be a private item."""
    labels: list[tuple[int, Term]] = field(default_factory=list)
    """The rows that describe a link, each with the link's target."""
    quoted_titles: list[tuple[Term, Term]] = field(default_factory=list)
    """Texts that a module made from the titles of linked items, each with such an item."""


def current_copies(
    copies: list[ResourceCopy], reading: Reading, dropped: set[int]
) -> list[ResourceCopy]:
    """Return the copies of a resource that count, and add the others' rows to ``dropped``.

    The latest counts, and so does any that adds statements and is not known to be older. An older
    copy may hold what has since been corrected, or made private.
    """
    copies = sorted(
        copies, key=lambda c: (_modified_time(c), len(c.private_values), len(c.rows)), reverse=True
    )
    latest = copies[0]
    kept, kept_statements = [latest], _statements(latest, reading)
    hiding = {value.predicate for value in latest.private_values}
    for copy in copies[1:]:
        statements = _statements(copy, reading)
        is_older = 0 < _modified_time(copy) < _modified_time(latest) or any(
            predicate in hiding for predicate, _ in statements - kept_statements
        )
        if not (statements <= kept_statements or is_older):
            kept.append(copy)
            kept_statements |= statements
            continue
        dropped.update(copy.rows)
        if not statements <= kept_statements:
            latest.hits.append((Hit("omeka-older-copy", copy.record, source=copy.source), None))
    return kept


def _statements(copy: ResourceCopy, reading: Reading) -> set[tuple[Term, Term]]:
    """Return a copy's (predicate, value) pairs, with all blank nodes counted as equal."""
    pairs = ((reading.predicates[row], reading.objects[row]) for row in copy.rows)
    return {(predicate, "_" if is_blank(value) else value) for predicate, value in pairs}


def _modified_time(copy: ResourceCopy) -> float:
    """Return the timestamp of the copy's last change, or 0 if it does not say."""
    try:
        return datetime.fromisoformat(copy.modified).timestamp()
    except (ValueError, OverflowError):
        return 0


def without_repeats(hits: list[Hit]) -> Iterable[Hit]:
    """Yield the hits, but only the first of those about the same key, prefix or template."""
    seen = set()
    for hit in hits:
        if hit.rule in REPORTED_ONCE:
            key = (hit.rule, hit.severity, hit.message, *hit.details.values())
            if key in seen:
                continue
            seen.add(key)
        yield hit
