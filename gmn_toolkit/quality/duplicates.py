"""Finds persons who may have been entered twice.

Only namesakes are compared, and of a common name only those with something else in common, so the
work grows linearly.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from gmn_toolkit.model.quality import COMMON_NAME, MOST_QUESTIONS, Duplicates, Pair
from gmn_toolkit.quality.duplicate_evidence import SHARED_KIN, TIES, Evidence
from gmn_toolkit.quality.kin import Kin
from gmn_toolkit.quality.namesakes import NameKey, Namesakes
from gmn_toolkit.rdf.terms import Term

_ENTERED_TWICE = 0.03
"""The share of records that are taken to be duplicates before anything is known of them."""
_LEAST_CHANCE = 0.12
_LEAST_NAMESAKES = 0.02
"""However rare a name, a family may use it again."""
_MOST_NAMESAKES_AMONG_KIN = 2
_PAIRS_FOR_A_NAME = 10
_MOST_WITHOUT_FATHER = 6


class _Match(NamedTuple):
    """Two namesakes, with the odds that they are one person, the reasons, and the shared name."""

    first: Term
    second: Term
    odds: float
    reasons: list[str]
    key: NameKey


def possible_duplicates(
    kin: Kin, names: Namesakes, evidence: Evidence, covered: Collection[frozenset[Term]]
) -> Duplicates:
    """Return the pairs of persons who may have been entered twice, the likeliest first.

    The pairs in ``covered`` are left out, since a question on their documents stands for them.
    """
    matches = list(_Search(kin, names, evidence).matches())
    # A record that fits five others is a duplicate of one at most, so they share the odds.
    rivals: dict[Term, float] = defaultdict(float)
    for match in matches:
        rivals[match.first] += match.odds
        rivals[match.second] += match.odds

    def chance(match: _Match) -> float:
        """Return the probability of a duplicate. With no kin or patronymic, rivals lower it."""
        if not TIES.keys().isdisjoint(match.reasons):
            return match.odds / (1 + match.odds)
        return match.odds / (1 + max(rivals[match.first], rivals[match.second]))

    pairs: list[Pair] = []
    listed = Counter[NameKey]()
    has_more = False
    for match in sorted(matches, key=lambda match: (-round(chance(match), 9), match[:2])):
        one, other = match[:2]
        if chance(match) < _LEAST_CHANCE:
            break
        if len(pairs) == MOST_QUESTIONS:
            has_more = True
            break
        if listed[match.key] == _PAIRS_FOR_A_NAME:
            has_more = True
        elif frozenset((one, other)) not in covered and not kin.are_in_one_line(one, other):
            listed[match.key] += 1
            pairs.append(Pair(one, other, (_reason_from_name(match, names), *match.reasons)))
    return Duplicates(pairs, has_more, len(names.values))


def _reason_from_name(match: _Match, names: Namesakes) -> str:
    """Describe the shared name for a report, as in “same name, which 3 more bear”."""
    first, second = ({name.own.text for name in names.names(each)} for each in match[:2])
    others = len(names.bearers[match.key]) - 2
    return "".join(
        (
            "same name" if match.key.family else "same given name",
            " in another form" if first.isdisjoint(second) else "",
            f", which {others:,} more bear{'s' * (others == 1)}"
            if others
            else ", which nobody else bears",
        )
    )


class _Search:
    """Picks the pairs of namesakes that are worth comparing, and works out their odds."""

    def __init__(self, kin: Kin, names: Namesakes, evidence: Evidence) -> None:
        self._kin, self._names, self._evidence = kin, names, evidence
        self._fatherless_by_kin_level = Counter(
            (key.family, kin.kin_level(person))
            for key, persons in names.bearers.items()
            for person in persons.difference(kin.fathers)
        )

    def matches(self) -> Iterator[_Match]:
        """Yield, once each, the pairs of namesakes that nothing rules out, with their odds."""
        seen: set[tuple[Term, Term]] = set()
        fathers = self._kin.fathers
        for key, bearers in sorted(self._names.bearers.items(), key=lambda each: each[0]):
            if len(bearers) < 2:
                continue
            for pair in self._candidates(sorted(bearers), key):
                one, other = pair
                father, another = fathers.get(one), fathers.get(other)
                if father and another and len(father) == len(another) == 1 and father != another:
                    continue  # Different fathers: a quick way out of the commonest case.
                if pair not in seen and self._evidence.allows(one, other):
                    factor, reasons = self._evidence.weigh(one, other)
                    if key.family or not TIES.keys().isdisjoint(reasons):
                        seen.add(pair)
                        others = self._namesakes_by_chance(key, pair)
                        if not SHARED_KIN.keys().isdisjoint(reasons):
                            others = min(others, _MOST_NAMESAKES_AMONG_KIN)
                        yield _Match(one, other, factor * _ENTERED_TWICE / others, reasons, key)

    def _namesakes_by_chance(self, key: NameKey, pair: tuple[Term, Term]) -> float:
        """Estimate how many others would bear the name by chance, with as few kin recorded."""
        names, ties = self._names, [self._kin.kin_level(person) for person in pair]
        share = max(0, names.given_counts[key.given] - 2) / len(names.values)
        family = self._fatherless_by_kin_level.get(
            (key.family, min(ties)), names.family_counts[key.family]
        )
        family -= ties.count(min(ties))
        return _LEAST_NAMESAKES + share * max(0, family)

    def _candidates(self, bearers: list[Term], key: NameKey) -> Iterator[tuple[Term, Term]]:
        """Yield the pairs to compare among the bearers of one name.

        For a rare name these are all pairs. For a common one they are those with kin, a document or
        a father's name in common, and those with one of the few persons who have no father.
        """
        if key.family and len(bearers) <= COMMON_NAME:
            yield from combinations(bearers, 2)
            return
        kin, names = self._kin, self._names
        for links in (kin.likely_fathers, kin.mothers, kin.partners, kin.children, kin.documents):
            groups = defaultdict(list)
            for person in bearers:
                for value in links.get(person, ()):
                    groups[value].append(person)
            for group in groups.values():
                if len(group) > 1:
                    yield from pairs_within(group)
        fatherless = [person for person in bearers if person not in kin.fathers]
        if key.family and len(fatherless) <= _MOST_WITHOUT_FATHER:
            yield from ((min(a, b), max(a, b)) for a in fatherless for b in bearers if a != b)
        elif any(map(names.forefathers, fatherless)):
            groups = defaultdict(list)
            for person in bearers:
                if line := names.forefathers(person):
                    groups[names.given_key(line[0].given)].append(person)
            for group in groups.values():
                yield from pairs_within(group)


def pairs_within(group: Sequence[Term]) -> Iterator[tuple[Term, Term]]:
    """Return all pairs of a small group, but only neighbouring pairs of a large one."""
    return combinations(group, 2) if len(group) <= COMMON_NAME else pairwise(group)
