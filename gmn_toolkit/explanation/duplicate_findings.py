"""One mistake gives one finding, and something withheld gives none."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from gmn_toolkit.explanation.suppression import without_yielding
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.findings import Hit, Severity
from gmn_toolkit.model.rules import Rule
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term, text_of

_UNSEEN = "It may be there but private: the download did not see everything."
_UNSEEN_DATES = "A private date may explain this: the download did not see everything."


@dataclass(frozen=True, slots=True)
class PlacedHit:
    """A hit with its stage and its record, by which it is weighed against the others."""

    hit: Hit
    stage: str
    rule: Rule
    severity: Severity
    record: Term | None
    on_minted_node: bool = False
    other_paths: tuple[Term, ...] = ()


def without_duplicates(placed: Sequence[PlacedHit], dataset: Dataset) -> list[PlacedHit]:
    unread = {
        (each.hit.focus, each.hit.path)
        for each in placed
        if each.stage == "read" and each.severity == "violation"
    }
    gaps = {*dataset.gaps, *dataset.unread, *unread}
    kept = [
        _softened(each) if not dataset.partly_seen.isdisjoint(_lacking(each)) else each
        for each in placed
        if not _is_about_a_gap(each, gaps, dataset) and not _is_a_guess(each, dataset)
    ]
    return _merge(_without_consequences(without_yielding(kept)))


def _lacking(each: PlacedHit) -> list[Term]:
    """The nodes of which a missing value may be the hit's cause."""
    hit = each.hit
    nodes = (hit.focus, hit.value, *hit.details.values()) if each.rule.absence_of else ()
    return [node for node in nodes if node]


def _is_about_a_gap(
    each: PlacedHit, gaps: Collection[tuple[Term | None, Term | None]], dataset: Dataset
) -> bool:
    return any(
        (node, path) in gaps or (node, None) in dataset.unread
        for node in _lacking(each)
        for path in each.rule.absence_of
    )


def _is_a_guess(each: PlacedHit, dataset: Dataset) -> bool:
    """A hint on dates or kin that follows from an absence says nothing of a partial download."""
    is_hint = each.rule.topic and each.rule.severity == "info"
    return bool(is_hint) and not dataset.partly_seen.isdisjoint(_lacking(each))


def _softened(each: PlacedHit) -> PlacedHit:
    message = (
        f"{each.hit.message or each.rule.message} {_UNSEEN_DATES if each.rule.topic else _UNSEEN}"
    )
    severity = "warning" if each.severity == "violation" else each.severity
    return replace(each, hit=replace(each.hit, message=message), severity=severity)


def _without_consequences(placed: list[PlacedHit]) -> list[PlacedHit]:
    """Drops what later stages find only because of a violation that is reported already."""
    early = [c for c in placed if c.stage in ("read", "input") and c.severity == "violation"]
    records = {each.record for each in early}
    statements = {(each.record, each.hit.path) for each in early}
    misspelt_class = {each.record for each in early if each.hit.path == RDF.type and each.hit.value}
    wrong_class = misspelt_class | {each.record for each in early if each.rule.once_per_record}
    left = {(each.record, each.hit.path) for each in placed if each.stage == "output"}
    misplaced = {each.hit.value for each in placed if each.severity == "violation"}

    def follows(each: PlacedHit) -> bool:
        if each.stage in ("read", "input"):
            return each.rule.once_per_record and each.record in misspelt_class
        is_part = each.hit.focus != each.record
        if each.rule.once_per_record and is_part and each.hit.focus in misplaced:
            return True
        statement = (each.record, each.hit.path)
        return each.record is not None and (
            statement in statements
            or each.record in wrong_class
            or each.hit.value in wrong_class
            or (each.on_minted_node and each.record in records)
            or (each.stage == "expand" and statement in left)
        )

    return [each for each in placed if not follows(each)]


def _merge(placed: list[PlacedHit]) -> list[PlacedHit]:
    groups = defaultdict(list)
    for each in placed:
        hit = each.hit
        if each.rule.once_per_record:
            key: tuple[object, ...] = (hit.rule, hit.focus)
        elif hit.source:
            key = (
                hit.rule,
                hit.focus,
                hit.path,
                hit.value,
                hit.source,
                *sorted(hit.details.items()),
            )
        else:
            key = (hit.rule, hit.focus, hit.path, hit.value, hit.message)
        groups[key].append(each)
    return [group[0] if len(group) == 1 else _best(group) for group in groups.values()]


def _best(group: list[PlacedHit]) -> PlacedHit:
    def order(each: PlacedHit) -> tuple[object, ...]:
        hit = each.hit
        suggestion = text_of(hit.details.get("suggestion", '""'))
        return suggestion, hit.path or "", hit.message or "", sorted(hit.details.items())

    best = (max if group[0].rule.suggests_latest else min)(group, key=order)
    others = {each.hit.path for each in group if each.hit.path} - {best.hit.path}
    return replace(best, other_paths=tuple(sorted(path for path in others if path)))
