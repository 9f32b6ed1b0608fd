"""The births of one mother's children: too close together, or too far apart."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import TypeAlias

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.validation.lives.life_facts import Known, told

_LIMITS = {
    "births-too-close": "closest_births",
    "births-too-far-apart": "childbearing_years",
    "births-long-gap": "widest_birth_gap",
}
_DAYS_BETWEEN_TWINS = 7


_Birth: TypeAlias = tuple[float, float, int]
"""Its first and its last possible day, and the child."""


def spacing_of_births(known: Known) -> Iterator[Hit]:
    mothers = known.links("mother")
    family_sizes = Counter(mother for _, mother in mothers)
    with_siblings = [link for link in mothers if family_sizes[link[1]] > 1]
    if not with_siblings:
        return
    known.exercised.update(_LIMITS)
    lifetimes = known.lifetimes(child for child, _ in with_siblings)
    families: dict[int, list[_Birth]] = defaultdict(list)
    for (number, by), life in zip(with_siblings, lifetimes, strict=True):
        families[by].append((*life.born, number))
    spans = [known.span(limit) for limit in _LIMITS.values()]
    records, found = known.records, []
    for by, births in families.items():
        for rule, one, other in _faults(sorted(births), *spans):
            found.append((records[by], rule, records[one], records[other]))
    younger = known.deciding({child for *_, child in found}, "later", "born-from")
    elder = known.deciding({sibling for _, _, sibling, _ in found}, "earlier", "born-by")
    paths = known.paths_of({(child, mother) for mother, *_, child in found}, "mother")
    for mother, rule, sibling, child in found:
        details = told("later", younger[child]) | told("earlier", elder[sibling])
        details |= {"sibling": sibling, **known.limits(_LIMITS[rule])}
        yield Hit(rule, child, paths[child, mother], mother, details)


def _faults(
    births: list[_Birth], closest: float, longest: float, widest: float
) -> list[tuple[str, int, int]]:
    """Each rule that is broken, with the elder child and the younger."""
    faults, gaps = [], []
    eldest = latest = births[0]
    exact: _Birth | None = None
    for birth in births:
        first, last, child = birth
        if last - first < closest:
            is_close = exact is not None and last - exact[0] < closest
            if exact and is_close and _days(first) - _days(exact[1]) > _DAYS_BETWEEN_TWINS:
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


def _days(day: float) -> float:
    months, days = divmod(day, 100)
    return months * 31 + days
