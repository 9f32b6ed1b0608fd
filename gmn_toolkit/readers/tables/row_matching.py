"""Finds which row of the last edition each of today's rows is, by the values that they share."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from difflib import SequenceMatcher
from typing import NamedTuple, TypeAlias

from gmn_toolkit.rdf.namespaces import RDF, prefixed


class RowValue(NamedTuple):
    """One public value of a row."""

    record: str
    property: str
    """Empty for an id."""
    text: str


Values: TypeAlias = frozenset[RowValue]

_CLASS = prefixed(RDF.type)
_DOUBTFUL_SHARE = 0.35
_FEW_CHANGES = 2
_LEAST_SHARE = 0.5
"""With few changes, at least this share of the evidence must agree."""
_LEAST_SHARE_WITH_MANY_CHANGES = 0.8
_LEAD = 0.05
"""By how much the best match must beat the next."""
_CLUES = 6
_COMMONEST_CLUE = 200
_ALIKE_WORDS = 0.75


class RowMatcher:
    """The matcher of changed rows. A value counts for more the fewer rows had it."""

    def __init__(self, published: Collection[Values], name_properties: Collection[str]) -> None:
        """Count the values of all the rows of the last edition."""
        self._counts = Counter(value for row in published for value in row)
        self._rows = len(published)
        self._known = {value[:2] for value in self._counts}
        self._name_properties = name_properties

    def match(
        self, old: Mapping[str, Values], new: Mapping[int, Values]
    ) -> tuple[dict[int, str], set[int]]:
        """Return the old row that each new one is, and the new rows that remain in doubt."""
        # A column that the mapping has gained says nothing about which row this is.
        new = {n: frozenset(v for v in row if v[:2] in self._known) for n, row in new.items()}
        unchanged = defaultdict(list)
        for key in sorted(old, reverse=True):
            if any(value.property != _CLASS for value in old[key]):
                unchanged[old[key]].append(key)
        matched = {n: unchanged[row].pop() for n, row in new.items() if unchanged.get(row)}
        taken = set(matched.values())
        pairs = list(
            self._likely_pairs(
                {key: row for key, row in old.items() if key not in taken},
                {n: row for n, row in new.items() if n not in matched},
            )
        )
        shares: dict[int | str, list[float]] = defaultdict(list)
        for n, key, share in pairs:
            shares[n].append(share)
            shares[key].append(share)
        for n, key, share in pairs:
            has_few_changes = _count_changes(old[key], new[n]) <= _FEW_CHANGES
            least = _LEAST_SHARE if has_few_changes else _LEAST_SHARE_WITH_MANY_CHANGES
            rivals = sum(other > share - _LEAD for end in (n, key) for other in shares[end]) - 2
            if share >= least and not rivals:
                matched[n] = key
        taken = set(matched.values())
        return matched, {n for n, key, _ in pairs if n not in matched and key not in taken}

    def is_renamed(self, old: Iterable[RowValue], new: Iterable[RowValue]) -> bool:
        """Return whether a record had a name, and now has only names that are unlike it."""
        before, after = (
            [value.text for value in values if self._is_name(value)] for values in (old, new)
        )
        return bool(before and after) and not any(_alike(a, b) for a in before for b in after)

    def _is_name(self, value: RowValue) -> bool:
        """Return whether a value is a name. One with figures is a shelfmark, and is not."""
        return value.property in self._name_properties and not any(map(str.isdigit, value.text))

    def _likely_pairs(
        self, old: Mapping[str, Values], new: Mapping[int, Values]
    ) -> Iterator[tuple[int, str, float]]:
        """Yield each new and old row that may be one, with the share of evidence that agrees."""
        index = defaultdict(list)
        for key, row in old.items():
            for clue in self._clues(row):
                index[clue].append(key)
        for n, row in new.items():
            found = (index[clue] for clue in sorted(self._clues(row)) if clue in index)
            rarest = sorted(found, key=len)[:_CLUES]
            for key in {key for keys in rarest if len(keys) <= _COMMONEST_CLUE for key in keys}:
                if (share := self._agreement(old[key], row)) >= _DOUBTFUL_SHARE:
                    yield n, key, share

    def _clues(self, row: Values) -> set[RowValue]:
        """Return what a row can be looked up by: its values, and the words of its names."""
        names = (value for value in row if self._is_name(value))
        return {*row, *(name._replace(text=word) for name in names for word in name.text.split())}

    def _agreement(self, old: Values, new: Values) -> float:
        """Return the share of the evidence that agrees, from 0 to 1."""
        lost, gained = old - new, new - old
        respelt = {
            value
            for before in lost
            for after in gained
            if self._is_name(before) and before[:2] == after[:2] and _alike(before.text, after.text)
            for value in (before, after)
        }
        # A name that is nearly the same counts half for the match, and nothing against it.
        agrees = self._weight(old & new) + self._weight(lost & respelt) / 2
        differs = max(self._weight(lost - respelt), self._weight(gained - respelt))
        return agrees and agrees / (agrees + differs)

    def _weight(self, values: Iterable[RowValue]) -> float:
        """Return how much the values say about which row has them. A class says nothing."""
        return math.fsum(
            math.log((self._rows + 1) / self._counts.get(value, 1))
            for value in values
            if value.property != _CLASS
        )


def _count_changes(old: Values, new: Values) -> int:
    """Return how many properties differ. A record that came or went counts as one."""
    in_both = {value.record for value in old} & {value.record for value in new}
    return len({value[:2] if value.record in in_both else value.record for value in old ^ new})


def _alike(first: str, second: str) -> bool:
    """Return whether one name could be the other, respelt or with words added."""
    shorter, longer = sorted((name.casefold().split() for name in (first, second)), key=len)
    return "".join(shorter) == "".join(longer) or all(
        any(SequenceMatcher(None, word, other).ratio() >= _ALIKE_WORDS for other in longer)
        for word in shorter
    )
