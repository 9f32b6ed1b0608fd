"""One mistake gives one finding, and something withheld gives none."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from gmn_toolkit.model.findings import Hit, Severity
from gmn_toolkit.model.rules import Rule
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term, text_of


@dataclass(frozen=True, slots=True)
class Candidate:
    """A hit with what is needed to weigh it against the others."""

    hit: Hit
    stage: str
    rule: Rule
    severity: Severity
    record: Term | None
    on_minted_node: bool = False
    other_paths: tuple[Term, ...] = ()


def sift(candidates: Sequence[Candidate], gaps: Collection[tuple[Term, Term]]) -> list[Candidate]:
    unread = {
        (each.hit.focus, each.hit.path)
        for each in candidates
        if each.stage == "read" and each.severity == "violation"
    }
    kept = [
        each
        for each in candidates
        if not (_is_about_a_gap(each, gaps) or _is_about_a_gap(each, unread))
    ]
    fired = {(each.rule.term, each.hit.focus) for each in kept}
    kept = [
        each
        for each in kept
        if not any((cause, each.hit.focus) in fired for cause in each.rule.yields_to)
    ]
    return _merge(_without_consequences(kept))


def _is_about_a_gap(
    candidate: Candidate, gaps: Collection[tuple[Term | None, Term | None]]
) -> bool:
    if not gaps or not candidate.rule.absence_of:
        return False
    hit = candidate.hit
    nodes = (hit.focus, hit.value, *hit.details.values())
    return any((node, path) in gaps for node in nodes if node for path in candidate.rule.absence_of)


def _without_consequences(candidates: list[Candidate]) -> list[Candidate]:
    """Drops what later stages find only because of a violation that is reported already."""
    early = [c for c in candidates if c.stage in ("read", "input") and c.severity == "violation"]
    records = {each.record for each in early}
    statements = {(each.record, each.hit.path) for each in early}
    misspelt_class = {each.record for each in early if each.hit.path == RDF.type and each.hit.value}
    wrong_class = misspelt_class | {each.record for each in early if each.rule.once_per_record}
    left = {(each.record, each.hit.path) for each in candidates if each.stage == "output"}
    misplaced = {each.hit.value for each in candidates if each.severity == "violation"}

    def follows(each: Candidate) -> bool:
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

    return [each for each in candidates if not follows(each)]


def _merge(candidates: list[Candidate]) -> list[Candidate]:
    groups = defaultdict(list)
    for each in candidates:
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


def _best(group: list[Candidate]) -> Candidate:
    def order(each: Candidate) -> tuple[object, ...]:
        hit = each.hit
        suggestion = text_of(hit.details.get("suggestion", '""'))
        return suggestion, hit.path or "", hit.message or "", sorted(hit.details.items())

    best = (max if group[0].rule.suggests_latest else min)(group, key=order)
    others = {each.hit.path for each in group if each.hit.path} - {best.hit.path}
    return replace(best, other_paths=tuple(sorted(path for path in others if path)))
