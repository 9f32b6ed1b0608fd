"""The births of one mother's children: too close together, or too far apart."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from math import inf
from typing import NamedTuple

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.validation.lives.known import Known, told

_LIMITS = {
    "births-too-close": "closest_births",
    "births-too-far-apart": "childbearing_years",
    "births-long-gap": "widest_birth_gap",
}
_DAYS_BETWEEN_TWINS = 7


class _Birth(NamedTuple):
    first: float
    last: float
    child: Term


def spacing_of_births(known: Known) -> Iterator[Hit]:
    children = defaultdict(list)
    for child, mother in known.links("mother"):
        children[mother].append(child)
    families = {mother: own for mother, own in children.items() if len(own) > 1}
    if not families:
        return
    known.exercised.update(_LIMITS)
    firsts, lasts = known.not_before("born-from"), known.not_after("born-by")
    spans = {rule: known.span(limit) for rule, limit in _LIMITS.items()}
    found = [
        (mother, *each)
        for mother, own in families.items()
        for each in _faults(
            sorted(_Birth(firsts.get(c, -inf), lasts.get(c, inf), c) for c in own), spans
        )
    ]
    younger = known.deciding({child for *_, child in found}, "later", "born-from")
    elder = known.deciding({sibling for _, _, sibling, _ in found}, "earlier", "born-by")
    paths = known.paths_of({(child, mother) for mother, *_, child in found}, "mother")
    for mother, rule, sibling, child in found:
        details = told("later", younger[child]) | told("earlier", elder[sibling])
        details |= {"sibling": sibling, **known.limits(_LIMITS[rule])}
        yield Hit(rule, child, paths[child, mother], mother, details)


def _faults(births: list[_Birth], spans: Mapping[str, float]) -> Iterator[tuple[str, Term, Term]]:
    """Each rule that is broken, with the elder child and the younger."""
    closest = spans["births-too-close"]
    for one, next_ in pairwise(each for each in births if each.last - each.first < closest):
        are_twins = _days(next_.first) - _days(one.last) <= _DAYS_BETWEEN_TWINS
        if next_.last - one.first < closest and not are_twins:
            yield "births-too-close", one.child, next_.child
    eldest = min(births, key=lambda birth: birth.last)
    if births[-1].first - eldest.last > spans["births-too-far-apart"]:
        yield "births-too-far-apart", eldest.child, births[-1].child
        return
    latest = births[0]
    for birth in births[1:]:
        if birth.first - latest.last > spans["births-long-gap"]:
            yield "births-long-gap", latest.child, birth.child
        latest = max(latest, birth, key=lambda each: each.last)


def _days(day: float) -> float:
    months, days = divmod(day, 100)
    return months * 31 + days
