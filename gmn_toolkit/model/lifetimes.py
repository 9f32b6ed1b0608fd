"""The model of a lifetime: the bounds of a person's birth and death under the project's limits.

The check on siblings' births, the searches for duplicates and fathers, and the network's timeline
pass their dates to `lifetime`. ``shapes/input/paths.ttl`` states the same bounds for the SHACL
rules. The check on chains applies the same limits one link at a time, to explain each step.
"""

import calendar
from collections.abc import Iterable, Mapping, Sequence
from math import inf
from typing import NamedTuple

from gmn_toolkit.history.dates import Day, Span
from gmn_toolkit.model.limits import read_limits
from gmn_toolkit.rdf.turtle import load_turtle
from gmn_toolkit.system.resources import HOME

_DAYS_IN_A_YEAR = 12 * 31
"""Every month counts as 31 days, so that a day has the same fraction in every year."""
_LAST_YEAR = 9999


class LifeLimits(NamedTuple):
    """The limits that bound a lifetime, in years, under their names in ``gmn.toml``."""

    longest_life: float
    youngest_parent: float
    oldest_father: float
    posthumous_birth: float


def life_limits(settings: Mapping[str, float]) -> LifeLimits:
    """Return the shipped limits on lives, overridden by the project's ``[limits]``."""
    limits = read_limits(load_turtle([HOME / "shapes" / "input" / "limits.ttl"]), settings)
    return LifeLimits(*(float(limits[name].value) for name in LifeLimits._fields))


class Bounds(NamedTuple):
    """The first and the last time at which an event may have happened. An open end is infinite."""

    first: float = -inf
    last: float = inf

    def overlaps(self, other: "Bounds") -> bool:
        """Return whether some time lies within both bounds."""
        return max(self.first, other.first) <= min(self.last, other.last)


class Lifetime(NamedTuple):
    """When a person may have been born, and when they may have died."""

    born: Bounds
    died: Bounds

    def could_be_same_as(self, other: "Lifetime") -> bool:
        """Return whether one birth and one death could fit both lifetimes."""
        return self.born.overlaps(other.born) and self.died.overlaps(other.died)

    def could_be_father_of(self, child: "Lifetime", limits: LifeLimits) -> bool:
        """Return whether this man may have been of a father's age, and alive, for the child."""
        return (
            child.born.last - self.born.first >= limits.youngest_parent
            and child.born.first - self.born.last <= limits.oldest_father
            and child.born.first <= self.died.last + limits.posthumous_birth
        )


def lifetime(
    births: Sequence[Bounds], deaths: Sequence[Bounds], alive: Iterable[Bounds], longest_life: float
) -> Lifetime:
    """Return the bounds of birth and death that a person's dates and the longest life allow.

    Several births, or several deaths, are alternatives. The person lived at each date in ``alive``.
    With a longest life of 110, someone who is known only from 1430 was born from 1320 to 1430, and
    died from 1430 to 1540. All arguments are in one unit, usually years. Where the dates contradict
    each other, a ``first`` of the result lies after its ``last``.
    """
    birth, death = outermost(births), outermost(deaths)
    firsts, lasts = zip(birth, death, *alive, strict=True)
    born_by, alive_until = min(lasts), max(firsts)
    return Lifetime(
        Bounds(max(birth.first, alive_until - longest_life), born_by),
        Bounds(alive_until, min(death.last, born_by + longest_life)),
    )


def outermost(dates: Sequence[Bounds]) -> Bounds:
    """Return the bounds that cover all the dates, or open bounds if there are none."""
    if len(dates) < 2:
        return dates[0] if dates else Bounds()
    return Bounds(min(date.first for date in dates), max(date.last for date in dates))


def bounds_in_years(span: Span) -> Bounds:
    """Return a date's first and last day as years with fractions: 1 July 1450 is 1450.5."""
    first, last = span.first, span.last
    return Bounds(_in_years(first) if first else -inf, _in_years(last) if last else inf)


def day_at(years: float) -> Day:
    """Return the day for a year with a fraction, kept within 9999 BCE and 9999 CE."""
    days = round(max(1 - _LAST_YEAR, min(_LAST_YEAR, years)) * _DAYS_IN_A_YEAR)
    year, days = divmod(days, _DAYS_IN_A_YEAR)
    month, day = days // 31 + 1, days % 31 + 1
    if day > 28:
        day = min(day, calendar.monthrange(year, month)[1])
    return Day(year - (year <= 0), month, day)


def _in_years(day: Day) -> float:
    """Return the day as a year with a fraction. 1 BCE is the year 0."""
    return day.year + (day.year < 0) + ((day.month - 1) * 31 + day.day - 1) / _DAYS_IN_A_YEAR
