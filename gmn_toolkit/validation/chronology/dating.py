"""The dates that a way leads to, from all records at once or from a few in full."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.validation.chronology.days import ENDLESS, YEAR, Side, ends_of
from gmn_toolkit.validation.chronology.routes import Walker, hops_of
from gmn_toolkit.validation.chronology.words import Hop, Way
from gmn_toolkit.validation.data import Data

AGE = "^[^0-9/-]*([0-9]+([.][0-9]+)?)[^0-9/]*$"
"""One number of years, which may be marked as approximate."""
_SIGNS: dict[Side, int] = {"later": 1, "earlier": -1}


class Dated(NamedTuple):
    """One fact: a date, or several that are alternatives, of which the outermost counts."""

    day: Decimal
    approximate: bool
    text: str
    way: Way
    trail: tuple[Term, ...]
    """The nodes on the way, with the date itself where each date is a fact."""
    age: Term | None

    @property
    def holder(self) -> Term:
        return self.trail[-2 if self.way.each else -1]


class Dating(Walker):
    def __init__(self, data: Data, circa: int) -> None:
        super().__init__(data)
        self.circa = circa
        self._along = cache(self._reach_along)
        self.reach = cache(self._reach_of)

    def dated(self, nodes: Collection[Term], ways: Sequence[Way], side: Side) -> list[Dated]:
        facts = []
        outermost = min if side == "later" else max
        for way in ways:
            groups = defaultdict(list)
            for trail in self.trails(nodes, way.route):
                if ends := ends_of(trail[-1], self.circa):
                    end = ends[side == "earlier"]
                    groups[trail if way.each else trail[:-1]].append((*end, text_of(trail[-1])))
            for trail, dates in groups.items():
                days, approximate, texts = zip(*dates, strict=True)
                for age, years in self._ages(way, trail):
                    day = outermost(days) + (way.years - years) * YEAR
                    facts.append(Dated(day, any(approximate), outermost(texts), way, trail, age))
        return facts

    def _ages(self, way: Way, trail: tuple[Term, ...]) -> list[tuple[Term | None, Decimal]]:
        if not way.age:
            return [(None, Decimal(0))]
        stated = (age for _, age in self.pairs_from(Hop(way.age), {trail[1]}) if age[0] == '"')
        return [(age, Decimal(m[1])) for age in stated if (m := re.search(AGE, text_of(age)))]

    def _reach_of(self, ways: tuple[Way, ...], side: Side) -> dict[Term, float]:
        """For each node, the day of its latest fact; on the earlier side, its earliest, negated.

        Tests and ages are passed over, so along a way that has one the day is only a bound.
        """
        parts = []
        for way in ways:
            reach = self._along(tuple(hops_of(way.route)), side, way.each)
            shift = float(way.years * YEAR) * _SIGNS[side]
            if way.age and side == "earlier":
                reach = dict.fromkeys(reach, ENDLESS)
            parts.append({node: day + shift for node, day in reach.items()} if shift else reach)
        return _merged(parts)

    def _reach_along(self, hops: tuple[Hop, ...], side: Side, each: bool) -> dict[Term, float]:
        if len(hops) > 1:
            ends = self._along(hops[1:], side, each)
            pairs = self.pairs(hops[0]) if ends else ()
            return _greatest((node, ends[end]) for node, end in pairs if end in ends)
        columns = (graph.column(predicate) for graph, predicate in self.columns(hops[0]))
        return _merged([self._own(nodes, dates, side, each) for nodes, dates in columns])

    def _own(
        self, nodes: list[Term], dates: list[Term], side: Side, each: bool
    ) -> dict[Term, float]:
        sign, which = _SIGNS[side], side == "earlier"
        day_of: dict[Term, float] = {
            date: sign * ends[which].number
            for date in set(dates)
            if (ends := ends_of(date, self.circa))
        }
        with suppress(KeyError):
            found = dict(zip(nodes, map(day_of.__getitem__, dates), strict=True))
            if len(found) == len(nodes):
                return found
        turn = 1 if each else -1
        pairs = zip(nodes, dates, strict=True)
        found = _greatest((node, turn * day_of[date]) for node, date in pairs if date in day_of)
        return found if each else {node: -day for node, day in found.items()}


def _merged(parts: list[dict[Term, float]]) -> dict[Term, float]:
    largest, *others = sorted(filter(None, parts), key=len, reverse=True) or [{}]
    greatest = dict(largest) if others else largest
    for part in others:
        _greatest(part.items(), greatest)
    return greatest


def _greatest(
    pairs: Iterable[tuple[Term, float]], known: dict[Term, float] | None = None
) -> dict[Term, float]:
    greatest = {} if known is None else known
    keep_first = greatest.setdefault
    for node, number in pairs:
        if keep_first(node, number) < number:
            greatest[node] = number
    return greatest
