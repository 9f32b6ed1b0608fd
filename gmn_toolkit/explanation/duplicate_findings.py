"""The removal of surplus hits: one mistake gives one finding, and a withheld value gives none."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from gmn_toolkit.explanation.same_record_hits import as_entered, as_merged
from gmn_toolkit.explanation.suppression import without_suppressed
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.findings import Hit, Severity
from gmn_toolkit.model.rules import Rule
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term, text_of

_UNSEEN = "It may be there but private: the download did not see everything."
_UNSEEN_DATES = "A private date may explain this: the download did not see everything."


@dataclass(frozen=True, slots=True)
class PlacedHit:
    """A hit with its stage, its rule, its final severity and the input record it belongs to."""

    hit: Hit
    stage: str
    rule: Rule
    severity: Severity
    record: Term | None
    on_minted_node: bool = False
    other_paths: tuple[Term, ...] = ()


def without_duplicates(placed: Sequence[PlacedHit], dataset: Dataset) -> list[PlacedHit]:
    """Return one hit for each mistake, and none that is due to a withheld or unreadable value."""
    unread = {
        (as_merged(each.hit, dataset).focus, each.hit.path)
        for each in placed
        if each.stage == "read" and each.severity == "violation"
    }
    gaps = {*dataset.gaps, *dataset.unread, *unread}
    kept = [
        _with_partial_download_note(each)
        if not dataset.partly_seen.isdisjoint(_nodes_lacking_values(each))
        else each
        for each in placed
        if not _is_about_a_gap(each, gaps, dataset)
        and not _is_hint_on_partial_record(each, dataset)
    ]
    kept = without_suppressed(kept)
    if dataset.merged_into:
        # Again, since the readers' hits name the records as they were entered.
        kept = without_suppressed(_on_entered_records(kept, dataset))
    return _merge_same_mistake(_without_consequences(kept))


def _on_entered_records(placed: list[PlacedHit], dataset: Dataset) -> list[PlacedHit]:
    """Return the hits, with those on merged records moved to the record that holds the value."""
    on_input = [each for each in placed if each.stage == "input" and not each.hit.source]
    moved = as_entered([each.hit for each in on_input], dataset)
    return [each for each in placed if each.stage != "input" or each.hit.source] + [
        replace(each, hit=hit, record=each.record if hit.focus == each.hit.focus else hit.focus)
        for each, hits in zip(on_input, moved, strict=True)
        for hit in hits
    ]


def _nodes_lacking_values(each: PlacedHit) -> list[Term]:
    """Return the hit's nodes if its rule is about a missing value, and otherwise none."""
    hit = each.hit
    nodes = (hit.focus, hit.value, *hit.details.values()) if each.rule.absence_of else ()
    return [node for node in nodes if node]


def _is_about_a_gap(
    each: PlacedHit, gaps: Collection[tuple[Term | None, Term | None]], dataset: Dataset
) -> bool:
    """Return whether the hit reports as missing a value that was withheld or could not be read."""
    return any(
        (node, path) in gaps or (node, None) in dataset.unread
        for node in _nodes_lacking_values(each)
        for path in each.rule.absence_of
    )


def _is_hint_on_partial_record(each: PlacedHit, dataset: Dataset) -> bool:
    """Return whether the hit is a hint on dates or kin that rests on a value's absence.

    It counts only for a record of which the download may have missed private values.
    """
    is_hint = each.rule.topic and each.rule.severity == "info"
    return bool(is_hint) and not dataset.partly_seen.isdisjoint(_nodes_lacking_values(each))


def _with_partial_download_note(each: PlacedHit) -> PlacedHit:
    """Return the hit as a warning at most, with a note that the download may lack values."""
    message = (
        f"{each.hit.message or each.rule.message} {_UNSEEN_DATES if each.rule.topic else _UNSEEN}"
    )
    severity = "warning" if each.severity == "violation" else each.severity
    return replace(each, hit=replace(each.hit, message=message), severity=severity)


def _without_consequences(placed: list[PlacedHit]) -> list[PlacedHit]:
    """Return the hits without those that only follow from a violation that is reported already."""
    early = [c for c in placed if c.stage in ("read", "input") and c.severity == "violation"]
    records = {each.record for each in early}
    statements = {(each.record, each.hit.path) for each in early}
    misspelt_class = {each.record for each in early if each.hit.path == RDF.type and each.hit.value}
    wrong_class = misspelt_class | {each.record for each in early if each.rule.once_per_record}
    found_in_output = {(each.record, each.hit.path) for each in placed if each.stage == "output"}
    misplaced = {each.hit.value for each in placed if each.severity == "violation"}

    def is_consequence(each: PlacedHit) -> bool:
        """Return whether another reported violation on the record or its value causes this hit."""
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
            or (each.stage == "expand" and statement in found_in_output)
        )

    return [each for each in placed if not is_consequence(each)]


def _merge_same_mistake(placed: list[PlacedHit]) -> list[PlacedHit]:
    """Return the hits with one left of each group that reports the same mistake."""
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
    return [group[0] if len(group) == 1 else _representative(group) for group in groups.values()]


def _representative(group: list[PlacedHit]) -> PlacedHit:
    """Return the hit that stands for its group, with the others' properties in ``other_paths``.

    It is the one whose suggestion sorts first, or last if the rule suggests the latest.
    """

    def order(each: PlacedHit) -> tuple[object, ...]:
        hit = each.hit
        suggestion = text_of(hit.details.get("suggestion", '""'))
        return suggestion, hit.path or "", hit.message or "", sorted(hit.details.items())

    best = (max if group[0].rule.suggests_latest else min)(group, key=order)
    others = {each.hit.path for each in group if each.hit.path} - {best.hit.path}
    return replace(best, other_paths=tuple(sorted(path for path in others if path)))
