"""Finds the dates that a path leads to: roughly for all records, then exactly for a few."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from decimal import Decimal
from functools import cache
from itertools import compress, count, repeat, zip_longest
from math import inf
from operator import add, gt
from typing import NamedTuple
from weakref import WeakKeyDictionary, proxy

from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.declared_rules.day_numbers import ENDLESS, YEAR, Ends, Side, ends_of
from gmn_toolkit.validation.declared_rules.path_following import PathFollower
from gmn_toolkit.validation.declared_rules.paths import Hop, ResolvedPath, hops_of

AGE = "^[^0-9/-]*([0-9]+([.][0-9]+)?)[^0-9/]*$"
"""One number of years, which may be marked as approximate."""
_SIGNS: dict[Side, int] = {"later": 1, "earlier": -1}


class DateFact(NamedTuple):
    """A date that a path led to. Of several that are alternatives, the most lenient counts."""

    day: Decimal
    approximate: bool
    text: str
    path: ResolvedPath
    trail: tuple[Term, ...]
    """The nodes on the path, with the date itself where each date is a fact."""
    age: Term | None

    @property
    def holder(self) -> Term:
        """Return the node that has the date."""
        return self.trail[-2 if self.path.each else -1]


class DateIndex(PathFollower):
    """Cached look-ups of the dates along paths, shared by all the rules on one graph.

    Nodes are numbered, because lists are quicker than dicts. The nodes that are the subject of a
    statement come first, in sorted order.
    """

    def __init__(self, data: Data, circa: int) -> None:
        """Index the data's dates, widening the approximate ones by ``circa`` years."""
        super().__init__(data)
        self.circa = circa
        self.described = sorted(data.graph.subjects())
        self.numbers = defaultdict(
            count(len(self.described)).__next__, zip(self.described, count())
        )
        self.numbered = cache(self._numbered)
        self._stated = cache(self._dates_under)
        self._reach = cache(self._reach_of)
        self.candidates = cache(self._candidates)

    def dated(
        self, nodes: Collection[Term], paths: Sequence[ResolvedPath], side: Side
    ) -> list[DateFact]:
        """Return the dates that the paths lead to from these nodes.

        For the "later" side of a comparison a date's first day counts, and for the "earlier" side
        its last, so that a rule fires only when it is certain.
        """
        facts = []
        outermost, at = (min, 0) if side == "later" else (max, 1)
        for path in paths:
            groups = defaultdict(list)
            for trail in self.trails(nodes, path.route):
                if ends := ends_of(trail[-1], self.circa):
                    date = ends[at], ends[at + 2], text_of(trail[-1])
                    groups[trail if path.each else trail[:-1]].append(date)
            for trail, dates in groups.items():
                days, approximate, texts = zip(*dates, strict=True)
                for age, years in self._ages(path, trail):
                    day = outermost(days) + (path.years - years) * YEAR
                    facts.append(
                        DateFact(day, any(approximate), outermost(texts), path, trail, age)
                    )
        return facts

    def _ages(
        self, path: ResolvedPath, trail: tuple[Term, ...]
    ) -> list[tuple[Term | None, Decimal]]:
        """Return each age stated on the trail's second node, with its number of years.

        For a path that takes no age off, return one entry of zero years.
        """
        if not path.age:
            return [(None, Decimal(0))]
        stated = (age for _, age in self.pairs_from(Hop(path.age), {trail[1]}) if age[0] == '"')
        return [(age, Decimal(m[1])) for age in stated if (m := re.search(AGE, text_of(age)))]

    def _candidates(
        self, later: tuple[ResolvedPath, ...], earlier: tuple[ResolvedPath, ...], gap: Decimal
    ) -> list[Term]:
        """Return the nodes whose later date may be more than ``gap`` after their earlier date.

        This is a quick first pass. It misses no such node, but may return others too.
        """
        if not (any(map(self.can_follow, later)) and any(map(self.can_follow, earlier))):
            return []
        gaps = map(add, self.reach(later, "later"), self.reach(earlier, "earlier"))
        least = repeat(float(gap) - 0.01)  # Rounding must lose none.
        return list(compress(self.numbers, map(gt, gaps, least)))

    def reach(self, paths: Sequence[ResolvedPath], side: Side) -> list[float]:
        """Return, by node number, the latest day that the paths lead to, or the earliest negated.

        The "later" side gives the latest. A node with no date has minus infinity, and the list is
        empty if no node has one. Tests and ages on a path are ignored, so along such a path the day
        is only a bound.
        """
        plain_paths = []
        for path in filter(self.can_follow, paths):
            shift = float(path.years * YEAR) * _SIGNS[side]
            is_unbounded = path.age and side == "earlier"
            hops = (hop._replace(shown_as=None) for hop in hops_of(path.route))
            plain_paths.append(
                _PlainPath(2.0 * ENDLESS if is_unbounded else shift, tuple(hops), path.each)
            )
        return self._reach(tuple(sorted(set(plain_paths))), side) if plain_paths else []

    def _reach_of(self, plain_paths: "tuple[_PlainPath, ...]", side: Side) -> list[float]:
        """Compute ``reach`` recursively, by shift and first link, so that rules share parts."""
        first = plain_paths[0]
        alike = tuple(plain for plain in plain_paths if plain.start == first.start)
        if len(alike) == len(plain_paths) > 1 and not any(first.start):
            alike = plain_paths[:1]
        if len(alike) < len(plain_paths):
            others = tuple(plain for plain in plain_paths if plain not in alike)
            both = zip_longest(self._reach(alike, side), self._reach(others, side), fillvalue=-inf)
            return [one if one > other else other for one, other in both]
        if first.shift:
            unshifted = self._reach(tuple(plain._replace(shift=0) for plain in plain_paths), side)
            return list(map(first.shift.__add__, unshifted))
        if len(first.hops) == 1:
            return self._own_days(first.hops[0], side, first.each)
        starts, ends = self.numbered(first.hops[0])
        onward = self._reach(
            tuple(plain._replace(hops=plain.hops[1:]) for plain in plain_paths), side
        )
        onward = onward + [-inf] * (len(self.numbers) - len(onward))
        days = [-inf] * len(self.numbers)
        for start, day in zip(starts, map(onward.__getitem__, ends), strict=True):
            if day > days[start]:
                days[start] = day
        return days

    def _own_days(self, hop: Hop, side: Side, each: bool) -> list[float]:
        """Return, by node number, the day of the node's own date under a property, as ``reach``.

        With ``each`` the most extreme of several dates counts, and otherwise the most lenient.
        """
        sign, at = float(_SIGNS[side]), side == "earlier"
        holders, dates = self._stated(hop)
        none = -inf
        days = [none] * len(self.numbers)
        for holder, ends in zip(holders, dates, strict=True):
            if ends:
                day, held = sign * ends[at], days[holder]
                if held is none or (day > held) == each:
                    days[holder] = day
        return days

    def _dates_under(self, hop: Hop) -> tuple[list[int], list[Ends | None]]:
        """Return the numbers of the nodes that have this date property, and each date's ends."""
        holders, dates = self.column(hop)
        ends = {date: ends_of(date, self.circa) for date in set(dates)}
        return list(map(self.numbers.__getitem__, holders)), list(map(ends.__getitem__, dates))

    def _numbered(self, hop: Hop) -> tuple[list[int], list[int]]:
        """Return the numbers of the start and end nodes of the hop's links, as parallel lists."""
        if hop.inverse:
            return self.numbered(hop._replace(inverse=False))[::-1]
        starts, ends = (list(map(self.numbers.__getitem__, side)) for side in self.column(hop))
        return starts, ends


class _PlainPath(NamedTuple):
    """A path cut down to what ``reach`` needs: its hops, and a shift in day numbers."""

    shift: float
    hops: tuple[Hop, ...]
    each: bool

    @property
    def start(self) -> tuple[float, tuple[Hop, ...]]:
        """Return the shift, and the first hop if it leads to another record."""
        return self.shift, self.hops[:-1][:1]


_INDEXES: WeakKeyDictionary[Data, DateIndex] = WeakKeyDictionary()


def date_index_of(data: Data, circa: int) -> DateIndex:
    """Return the data's date index, made once so that all checks share its caches."""
    if data not in _INDEXES or _INDEXES[data].circa != circa:
        _INDEXES[data] = DateIndex(proxy(data), circa)
    return _INDEXES[data]
