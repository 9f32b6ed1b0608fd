"""The dates that a way leads to: one day for each of all the records, or a few records' in full."""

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
from gmn_toolkit.validation.declared_rules.path_following import Walker
from gmn_toolkit.validation.declared_rules.paths import Hop, ResolvedPath, hops_of

AGE = "^[^0-9/-]*([0-9]+([.][0-9]+)?)[^0-9/]*$"
"""One number of years, which may be marked as approximate."""
_SIGNS: dict[Side, int] = {"later": 1, "earlier": -1}


class DateFact(NamedTuple):
    """One fact: a date, or several that are alternatives, of which the outermost counts."""

    day: Decimal
    approximate: bool
    text: str
    way: ResolvedPath
    trail: tuple[Term, ...]
    """The nodes on the way, with the date itself where each date is a fact."""
    age: Term | None

    @property
    def holder(self) -> Term:
        return self.trail[-2 if self.way.each else -1]


class DateIndex(Walker):
    """Nodes are numbered, the described ones first and in order: lists are quicker than dicts."""

    def __init__(self, data: Data, circa: int) -> None:
        super().__init__(data)
        self.circa = circa
        self.described = sorted(data.graph.subjects())
        self.numbers = defaultdict(
            count(len(self.described)).__next__, zip(self.described, count())
        )
        self.numbered = cache(self._numbered)
        self._stated = cache(self._dates_under)
        self._reach = cache(self._reach_of)
        self.suspects = cache(self._suspects)

    def dated(
        self, nodes: Collection[Term], ways: Sequence[ResolvedPath], side: Side
    ) -> list[DateFact]:
        facts = []
        outermost, at = (min, 0) if side == "later" else (max, 1)
        for way in ways:
            groups = defaultdict(list)
            for trail in self.trails(nodes, way.route):
                if ends := ends_of(trail[-1], self.circa):
                    date = ends[at], ends[at + 2], text_of(trail[-1])
                    groups[trail if way.each else trail[:-1]].append(date)
            for trail, dates in groups.items():
                days, approximate, texts = zip(*dates, strict=True)
                for age, years in self._ages(way, trail):
                    day = outermost(days) + (way.years - years) * YEAR
                    facts.append(DateFact(day, any(approximate), outermost(texts), way, trail, age))
        return facts

    def _ages(
        self, way: ResolvedPath, trail: tuple[Term, ...]
    ) -> list[tuple[Term | None, Decimal]]:
        if not way.age:
            return [(None, Decimal(0))]
        stated = (age for _, age in self.pairs_from(Hop(way.age), {trail[1]}) if age[0] == '"')
        return [(age, Decimal(m[1])) for age in stated if (m := re.search(AGE, text_of(age)))]

    def _suspects(
        self, later: tuple[ResolvedPath, ...], earlier: tuple[ResolvedPath, ...], gap: Decimal
    ) -> list[Term]:
        """At least the nodes that have a later date beyond an earlier one by more than the gap."""
        if not (any(map(self.can_follow, later)) and any(map(self.can_follow, earlier))):
            return []
        gaps = map(add, self.reach(later, "later"), self.reach(earlier, "earlier"))
        least = repeat(float(gap) - 0.01)  # Rounding must lose none.
        return list(compress(self.numbers, map(gt, gaps, least)))

    def reach(self, ways: Sequence[ResolvedPath], side: Side) -> list[float]:
        """By number, the day of each node's latest fact; or of its earliest, negated.

        It is minus infinity for none, and the list is empty if no node has one. Tests and ages are
        passed over, so along a way that has one the day is only a bound.
        """
        legs = []
        for way in filter(self.can_follow, ways):
            shift = float(way.years * YEAR) * _SIGNS[side]
            is_unbounded = way.age and side == "earlier"
            hops = (hop._replace(shown_as=None) for hop in hops_of(way.route))
            legs.append(_Leg(2.0 * ENDLESS if is_unbounded else shift, tuple(hops), way.each))
        return self._reach(tuple(sorted(set(legs))), side) if legs else []

    def _reach_of(self, legs: "tuple[_Leg, ...]", side: Side) -> list[float]:
        """Takes the legs apart by shift and by link, so that rules share the common parts."""
        first = legs[0]
        alike = tuple(leg for leg in legs if leg.start == first.start)
        if len(alike) == len(legs) > 1 and not any(first.start):
            alike = legs[:1]
        if len(alike) < len(legs):
            others = tuple(leg for leg in legs if leg not in alike)
            both = zip_longest(self._reach(alike, side), self._reach(others, side), fillvalue=-inf)
            return [one if one > other else other for one, other in both]
        if first.shift:
            unshifted = self._reach(tuple(leg._replace(shift=0) for leg in legs), side)
            return list(map(first.shift.__add__, unshifted))
        if len(first.hops) == 1:
            return self._own(first.hops[0], side, first.each)
        starts, ends = self.numbered(first.hops[0])
        onward = self._reach(tuple(leg._replace(hops=leg.hops[1:]) for leg in legs), side)
        onward = onward + [-inf] * (len(self.numbers) - len(onward))
        days = [-inf] * len(self.numbers)
        for start, day in zip(starts, map(onward.__getitem__, ends), strict=True):
            if day > days[start]:
                days[start] = day
        return days

    def _own(self, hop: Hop, side: Side, each: bool) -> list[float]:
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
        holders, dates = self.column(hop)
        ends = {date: ends_of(date, self.circa) for date in set(dates)}
        return list(map(self.numbers.__getitem__, holders)), list(map(ends.__getitem__, dates))

    def _numbered(self, hop: Hop) -> tuple[list[int], list[int]]:
        """The starts and the ends of the hop's links, in step."""
        if hop.inverse:
            return self.numbered(hop._replace(inverse=False))[::-1]
        starts, ends = (list(map(self.numbers.__getitem__, side)) for side in self.column(hop))
        return starts, ends


class _Leg(NamedTuple):
    shift: float
    hops: tuple[Hop, ...]
    each: bool

    @property
    def start(self) -> tuple[float, tuple[Hop, ...]]:
        """The shift, and the first link if there is one."""
        return self.shift, self.hops[:-1][:1]


_DATINGS: WeakKeyDictionary[Data, DateIndex] = WeakKeyDictionary()


def date_index_of(data: Data, circa: int) -> DateIndex:
    """One for the data, so that all checks share what has been worked out."""
    if data not in _DATINGS or _DATINGS[data].circa != circa:
        _DATINGS[data] = DateIndex(proxy(data), circa)
    return _DATINGS[data]
