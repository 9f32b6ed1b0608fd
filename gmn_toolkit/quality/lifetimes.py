"""When each person lived: the limits that their dates set, and an estimate that kin can lend."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from gmn_toolkit.history.dates import Day
from gmn_toolkit.model.dates import span_of
from gmn_toolkit.quality.kin import Kin
from gmn_toolkit.quality.records_by_class import Records
from gmn_toolkit.rdf.terms import Term

AT_THE_SAME_TIME = 2
"""The nearness from which it is named as a reason."""
_LONGEST_LIFE = 110
_LONGEST_SILENCE = 50
_STEPS_THROUGH_KIN = 3
_SPREAD_OF_STRANGERS = 70


class Bounds(NamedTuple):
    """In years with fractions; an open end is infinite."""

    first: float = -math.inf
    last: float = math.inf


class Life(NamedTuple):
    born: Bounds
    died: Bounds
    attested: Bounds | None
    """From the first attestation to the last."""

    def can_be(self, other: "Life") -> bool:
        born, died = _overlap(self.born, other.born), _overlap(self.died, other.died)
        one, another = self.attested, other.attested
        silence = max(one.first - another.last, another.first - one.last) if one and another else 0
        return (
            born.first <= born.last
            and died.first <= died.last
            and died.first - born.last <= _LONGEST_LIFE
            and silence <= _LONGEST_SILENCE
        )


class Years(NamedTuple):
    """A guess, with its standard deviation. It weighs questions and is never shown as a fact."""

    mean: float
    spread: float

    def plus(self, other: "Years", sign: int = 1) -> "Years":
        return Years(self.mean + sign * other.mean, math.hypot(self.spread, other.spread))


FATHERS_AGE = Years(34, 11)
_NO_GAP = Years(0, 0)
_MOTHERS_AGE = Years(27, 9)
_BETWEEN_SPOUSES = Years(0, 12)
_AGE_IN_A_DOCUMENT = Years(38, 16)
# The age at the date, by whether it is an upper limit, closed, or a lower limit.
_AGES = {
    "birth": (Years(8, 14), Years(0, 2), Years(-8, 14)),
    "death": (Years(60, 22), Years(55, 18), Years(45, 18)),
    "attestation": (_AGE_IN_A_DOCUMENT,) * 3,
}


class Lifetimes:
    def __init__(self, records: Records, kin: Kin, circa: int) -> None:
        self._graph, self._kin, self._circa = records.graph, kin, circa
        self._terms = {each: records.ontology.with_aspect(each) for each in (*_AGES, "enactment")}
        self._bounds = cache(self._bounds_of)
        self._birth = cache(self._estimated_birth)
        self.of = cache(self._life)

    def values(self, record: Term, aspect: str) -> list[Term]:
        objects = self._graph.objects
        return [value for term in self._terms[aspect] for value in objects(record, term)]

    def nearness(self, one: Term, other: Term, gap: Years = _NO_GAP) -> float:
        """How much likelier their dates are if ``one`` was born ``gap`` later than by chance."""
        first, second = (self._birth(each, _STEPS_THROUGH_KIN) for each in (one, other))
        if not (first and second):
            return 1
        apart = first.plus(second, -1).plus(gap, -1)
        spread = max(apart.spread, _BETWEEN_SPOUSES.spread)
        return _density(apart.mean, spread) / _density(apart.mean, _SPREAD_OF_STRANGERS + spread)

    def _dates(self, record: Term, aspect: str) -> list[Bounds]:
        return [
            bounds
            for term in self._terms[aspect]
            for value in self._graph.objects(record, term)
            if (bounds := self._bounds(value))
        ]

    def _life(self, person: Term) -> Life:
        """Several dates of birth or of death are alternatives, so the outermost count."""
        born, died = (_outermost(self._dates(person, each)) for each in ("birth", "death"))
        seen = self._dates(person, "attestation")
        alive = [born, died, *seen]
        return Life(
            Bounds(born.first, min(each.last for each in alive)),
            Bounds(max(each.first for each in alive), died.last),
            _outermost(seen) if seen else None,
        )

    def _estimated_birth(self, person: Term, steps: int) -> Years | None:
        if not steps:
            own = list(self._own_guesses(person))
            return _pooled(own) if own else None
        if known := self._birth(person, 0):
            return known
        kin = self._kin
        lent = [
            guess.plus(gap, sign)
            for links, gap, sign in (
                (kin.fathers, FATHERS_AGE, 1),
                (kin.mothers, _MOTHERS_AGE, 1),
                (kin.other_parents, FATHERS_AGE, 1),
                (kin.children, FATHERS_AGE, -1),
                (kin.spouses, _BETWEEN_SPOUSES, 1),
            )
            for relative in links.get(person, ())
            if (guess := self._birth(relative, steps - 1))
        ]
        return _pooled(lent) if lent else None

    def _own_guesses(self, person: Term) -> Iterator[Years]:
        for aspect, ages in _AGES.items():
            for date in self._dates(person, aspect):
                yield _less(date, ages[math.isfinite(date.first) + math.isinf(date.last)])
        for document in self._kin.documents.get(person, ()):
            for date in self._dates(document, "enactment"):
                yield _less(date, _AGE_IN_A_DOCUMENT)

    def _bounds_of(self, value: Term) -> Bounds | None:
        if not (span := span_of(value)):
            return None
        first, last = (span.widened(self._circa) if span.approximate else span)[:2]
        return Bounds(_year(first) if first else -math.inf, _year(last) if last else math.inf)


def _year(day: Day) -> float:
    return day.year + ((day.month - 1) * 31 + day.day - 1) / 372


def _overlap(one: Bounds, other: Bounds) -> Bounds:
    return Bounds(max(one.first, other.first), min(one.last, other.last))


def _outermost(dates: list[Bounds]) -> Bounds:
    if len(dates) < 2:
        return dates[0] if dates else Bounds()
    return Bounds(min(each.first for each in dates), max(each.last for each in dates))


def _less(date: Bounds, age: Years) -> Years:
    ends = [end for end in date if math.isfinite(end)]
    return Years((ends[0] + ends[-1]) / 2, (ends[-1] - ends[0]) / 3).plus(age, -1)


def _pooled(guesses: list[Years]) -> Years:
    """Guesses about one life are not independent, so together they are no surer than the best."""
    if len(guesses) == 1:
        return guesses[0]
    weights = math.fsum(each.spread**-2 for each in guesses)
    mean = math.fsum(each.mean * each.spread**-2 for each in guesses) / weights
    return Years(mean, min(each.spread for each in guesses))


def _density(distance: float, spread: float) -> float:
    """Student's t with eight degrees of freedom: now and then a guess is far out."""
    return math.pow(1 + (distance / spread) ** 2 / 8, -4.5) / spread
