"""One appearance of a resource in the input, and which of several appearances counts."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.terms import Term, is_blank

ONCE_FOR_ALL = ("unknown-prefix", "unknown-key", "template-property-unmapped", "template-unmapped")


class PrivateValue(NamedTuple):
    subject: Term
    predicate: Term
    links_to: list[Term]
    text: str | None
    """Only to know it again in a file that does not mark it."""


@dataclass(slots=True)
class Copy:
    """One appearance of a public resource. Its statements are in the reading; the rest waits."""

    record: Term
    source: Source
    modified: str = ""
    saw_everything: bool | None = None
    """What its download says of itself, if anything."""
    rows: range = range(0)
    title: str | None = None
    title_value: Term | None = None
    private_values: list[PrivateValue] = field(default_factory=list)
    hits: list[tuple[Hit, Term | None]] = field(default_factory=list)
    """Each with the value that it stands under, which may turn out to be a private item."""
    labels: list[tuple[int, Term]] = field(default_factory=list)
    """The rows that describe a link, each with the link's target."""
    quoting: list[tuple[Term, Term]] = field(default_factory=list)
    """Texts that a module made from the titles of linked items, each with such an item."""


def latest_of(copies: list[Copy], reading: Reading, dropped: set[int]) -> list[Copy]:
    """An older copy may hold what has since been corrected, or made private."""
    copies = sorted(
        copies, key=lambda c: (_moment(c), len(c.private_values), len(c.rows)), reverse=True
    )
    latest = copies[0]
    kept, said = [latest], _statements(latest, reading)
    hiding = {value.predicate for value in latest.private_values}
    for copy in copies[1:]:
        statements = _statements(copy, reading)
        is_older = 0 < _moment(copy) < _moment(latest) or any(
            predicate in hiding for predicate, _ in statements - said
        )
        if not (statements <= said or is_older):
            kept.append(copy)
            said |= statements
            continue
        dropped.update(copy.rows)
        if not statements <= said:
            latest.hits.append((Hit("omeka-older-copy", copy.record, source=copy.source), None))
    return kept


def _statements(copy: Copy, reading: Reading) -> set[tuple[Term, Term]]:
    pairs = ((reading.predicates[row], reading.objects[row]) for row in copy.rows)
    return {(predicate, "_" if is_blank(value) else value) for predicate, value in pairs}


def _moment(copy: Copy) -> float:
    """When the copy was last changed, or 0 if it does not say."""
    try:
        return datetime.fromisoformat(copy.modified).timestamp()
    except (ValueError, OverflowError):
        return 0


def without_repeats(hits: list[Hit]) -> Iterable[Hit]:
    seen = set()
    for hit in hits:
        if hit.rule in ONCE_FOR_ALL:
            key = (hit.rule, hit.severity, hit.message, *hit.details.values())
            if key in seen:
                continue
            seen.add(key)
        yield hit
