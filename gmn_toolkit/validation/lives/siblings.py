"""Checks that the births of one mother's children are neither too close nor too far apart."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import TypeAlias

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.validation.lives.life_facts import LifeFacts, date_details

_LIMITS = {
    "births-too-close": "closest_births",
    "births-too-far-apart": "childbearing_years",
    "births-long-gap": "widest_birth_gap",
}
_DAYS_BETWEEN_TWINS = 7


_Birth: TypeAlias = tuple[float, float, int]
"""Its first and its last possible day, and the child."""


def spacing_of_births(facts: LifeFacts) -> Iterator[Hit]:
    """Yield a hit for each two births to one mother that are too close or too far apart."""
    mothers = facts.links("mother")
    family_sizes = Counter(mother for _, mother in mothers)
    with_siblings = [link for link in mothers if family_sizes[link[1]] > 1]
    if not with_siblings:
        return
    facts.exercised.update(_LIMITS)
    lifetimes = facts.lifetimes(child for child, _ in with_siblings)
    families: dict[int, list[_Birth]] = defaultdict(list)
    for (number, by), life in zip(with_siblings, lifetimes, strict=True):
        families[by].append((*life.born, number))
    spans = [facts.limit_in_days(limit) for limit in _LIMITS.values()]
    records, found = facts.records, []
    for by, births in families.items():
        for rule, one, other in _spacing_faults(sorted(births), *spans):
            found.append((records[by], rule, records[one], records[other]))
    younger = facts.deciding_dates({child for *_, child in found}, "later", "born-from")
    elder = facts.deciding_dates({sibling for _, _, sibling, _ in found}, "earlier", "born-by")
    paths = facts.paths_of({(child, mother) for mother, *_, child in found}, "mother")
    for mother, rule, sibling, child in found:
        details = date_details("later", younger[child]) | date_details("earlier", elder[sibling])
        details |= {"sibling": sibling, **facts.limit_details(_LIMITS[rule])}
        yield Hit(rule, child, paths[child, mother], mother, details)


def _spacing_faults(
    births: list[_Birth], closest: float, longest: float, widest: float
) -> list[tuple[str, int, int]]:
    """Return the rule, the elder child and the younger for each fault in a mother's sorted births.

    The limits are the least gap between births, the most from the first to the last, and the widest
    gap between one and the next.
    """
    faults, gaps = [], []
    eldest = latest = births[0]
    exact: _Birth | None = None
    for birth in births:
        first, last, child = birth
        if last - first < closest:
            is_close = exact is not None and last - exact[0] < closest
            if exact and is_close and _in_days(first) - _in_days(exact[1]) > _DAYS_BETWEEN_TWINS:
                faults.append(("births-too-close", exact[2], child))
            exact = birth
        if first - latest[1] > widest and birth is not latest:
            gaps.append(("births-long-gap", latest[2], child))
        if last > latest[1]:
            latest = birth
        elif last < eldest[1]:
            eldest = birth
    if births[-1][0] - eldest[1] > longest:
        return [*faults, ("births-too-far-apart", eldest[2], births[-1][2])]
    return faults + gaps


def _in_days(day: float) -> float:
    """Convert a day number to a count of days, in which every month has 31."""
    months, days = divmod(day, 100)
    return months * 31 + days
