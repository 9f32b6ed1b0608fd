"""Compares persons by their dates: what their lifetimes rule out, and how near their births lie."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from gmn_toolkit.model.dates import span_of
from gmn_toolkit.model.lifetimes import (
    Bounds,
    LifeLimits,
    Lifetime,
    bounds_in_years,
    lifetime,
    outermost,
)
from gmn_toolkit.quality.kin import Kin
from gmn_toolkit.quality.records_by_class import Records
from gmn_toolkit.rdf.terms import Term

AT_THE_SAME_TIME = 2
"""The nearness from which the dates are named as a reason."""
_LONGEST_SILENCE = 50
"""The most years between the attestations of two records that may be one person."""
_STEPS_THROUGH_KIN = 3
_SPREAD_OF_STRANGERS = 70


class Estimate(NamedTuple):
    """A guess in years, with its standard deviation. It ranks questions and is never shown."""

    mean: float
    spread: float

    def plus(self, other: "Estimate", sign: int = 1) -> "Estimate":
        """Return the sum of two independent estimates, or their difference if ``sign`` is -1."""
        return Estimate(self.mean + sign * other.mean, math.hypot(self.spread, other.spread))


FATHERS_AGE = Estimate(34, 11)
_NO_GAP = Estimate(0, 0)
_MOTHERS_AGE = Estimate(27, 9)
_BETWEEN_SPOUSES = Estimate(0, 12)
_AGE_IN_A_DOCUMENT = Estimate(38, 16)
# The usual age at a date of the form "before X", "X" and "after X".
_AGES = {
    "birth": (Estimate(8, 14), Estimate(0, 2), Estimate(-8, 14)),
    "death": (Estimate(60, 22), Estimate(55, 18), Estimate(45, 18)),
    "attestation": (_AGE_IN_A_DOCUMENT,) * 3,
}


class PersonDates:
    """Each person's dates, lifetime and estimated birth, worked out once and only when needed."""

    def __init__(self, records: Records, kin: Kin, circa: int, limits: LifeLimits) -> None:
        self._graph, self._kin, self._circa, self._limits = records.graph, kin, circa, limits
        self._terms = {each: records.ontology.with_aspect(each) for each in (*_AGES, "enactment")}
        self._bounds = cache(self._bounds_of)
        self._birth = cache(self._estimated_birth)
        self._lifetime = cache(self._lifetime_of)

    def values(self, record: Term, aspect: str) -> list[Term]:
        """Return the record's date literals of one aspect, such as ``birth``."""
        objects = self._graph.objects
        return [value for term in self._terms[aspect] for value in objects(record, term)]

    def could_be_same(self, one: Term, other: Term) -> bool:
        """Return whether two records' dates fit one life, with no long gap between attestations."""
        if not self._lifetime(one).could_be_same_as(self._lifetime(other)):
            return False
        first, second = (outermost(self._dates(each, "attestation")) for each in (one, other))
        return max(first.first - second.last, second.first - first.last) <= _LONGEST_SILENCE

    def could_be_father(self, man: Term, child: Term) -> bool:
        """Return whether their dates and the project's limits let the man be the child's father."""
        return self._lifetime(man).could_be_father_of(self._lifetime(child), self._limits)

    def nearness(self, one: Term, other: Term, gap: Estimate = _NO_GAP) -> float:
        """Return how well the dates fit ``one`` being born ``gap`` years after ``other``.

        It is a likelihood ratio against two strangers: above 1 speaks for it, and below 1 against.
        """
        first, second = (self._birth(each, _STEPS_THROUGH_KIN) for each in (one, other))
        if not (first and second):
            return 1
        apart = first.plus(second, -1).plus(gap, -1)
        spread = max(apart.spread, _BETWEEN_SPOUSES.spread)
        return _density(apart.mean, spread) / _density(apart.mean, _SPREAD_OF_STRANGERS + spread)

    def _dates(self, record: Term, aspect: str) -> list[Bounds]:
        """Return the bounds of the record's readable dates of one aspect, such as ``birth``."""
        return [
            bounds
            for term in self._terms[aspect]
            for value in self._graph.objects(record, term)
            if (bounds := self._bounds(value))
        ]

    def _lifetime_of(self, person: Term) -> Lifetime:
        """Return the lifetime that the person's births, deaths and attestations allow."""
        births, deaths = self._dates(person, "birth"), self._dates(person, "death")
        attestations = self._dates(person, "attestation")
        return lifetime(births, deaths, attestations, self._limits.longest_life)

    def _estimated_birth(self, person: Term, steps: int) -> Estimate | None:
        """Estimate the year of birth from own dates, or else from kin within ``steps`` links."""
        if not steps:
            own = list(self._own_estimates(person))
            return _pooled(own) if own else None
        if known := self._birth(person, 0):
            return known
        kin = self._kin
        from_kin = [
            estimate.plus(gap, sign)
            for links, gap, sign in (
                (kin.fathers, FATHERS_AGE, 1),
                (kin.mothers, _MOTHERS_AGE, 1),
                (kin.other_parents, FATHERS_AGE, 1),
                (kin.children, FATHERS_AGE, -1),
                (kin.spouses, _BETWEEN_SPOUSES, 1),
            )
            for relative in links.get(person, ())
            if (estimate := self._birth(relative, steps - 1))
        ]
        return _pooled(from_kin) if from_kin else None

    def _own_estimates(self, person: Term) -> Iterator[Estimate]:
        """Yield an estimate of the year of birth from each of the person's dates and documents."""
        for aspect, ages in _AGES.items():
            for date in self._dates(person, aspect):
                yield _birth_year(date, ages[math.isfinite(date.first) + math.isinf(date.last)])
        for document in self._kin.documents.get(person, ()):
            for date in self._dates(document, "enactment"):
                yield _birth_year(date, _AGE_IN_A_DOCUMENT)

    def _bounds_of(self, value: Term) -> Bounds | None:
        """Return a date literal's bounds in years, widened by ``circa``, or None if unreadable."""
        if not (span := span_of(value)):
            return None
        return bounds_in_years(span.widened(self._circa) if span.approximate else span)


def _birth_year(date: Bounds, age: Estimate) -> Estimate:
    """Estimate the year of birth of someone who had this age at this date."""
    ends = [end for end in date if math.isfinite(end)]
    return Estimate((ends[0] + ends[-1]) / 2, (ends[-1] - ends[0]) / 3).plus(age, -1)


def _pooled(estimates: list[Estimate]) -> Estimate:
    """Combine estimates into their mean, weighted by precision.

    Estimates about one life are not independent, so together they are no surer than the best.
    """
    if len(estimates) == 1:
        return estimates[0]
    weights = math.fsum(each.spread**-2 for each in estimates)
    mean = math.fsum(each.mean * each.spread**-2 for each in estimates) / weights
    return Estimate(mean, min(each.spread for each in estimates))


def _density(distance: float, spread: float) -> float:
    """Return the probability density, up to a constant, of an error of ``distance`` years.

    It is Student's t with eight degrees of freedom, because now and then an estimate is far out.
    """
    return math.pow(1 + (distance / spread) ** 2 / 8, -4.5) / spread
