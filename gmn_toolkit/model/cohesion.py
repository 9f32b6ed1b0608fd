"""The survey's summary of the network of ties."""

from typing import NamedTuple

from gmn_toolkit.rdf.terms import Term


class Hub(NamedTuple):
    """One of the best-connected persons or groups."""

    record: Term
    others: int
    """To how many different persons and groups it is tied."""
    kin: int
    """How many of those by a tie that no document makes."""


class Sketch(NamedTuple):
    """The surroundings of one record: as many of the nearest as a drawing can hold."""

    children: dict[Term, list[Term]]
    """A tree of shortest paths, whose root comes first."""
    links: dict[tuple[Term, Term], bool]
    """Every tie among these records, and whether it is one of kin."""
    part: int
    """The size of the connected part to which they belong."""


class Cohesion(NamedTuple):
    """The network's connected parts, its hubs, and the records that stand outside it."""

    parts: list[int]
    """The size of each connected part of two or more, the largest first."""
    hubs: list[Hub]
    sketch: Sketch | None
    persons: int
    untied: int
    """The persons with no tie."""
    loose: list[Term]
    """Those of them to whom nothing links at all."""
    undescribed: list[Term]
    """Ids that are tied to someone, but have no record."""
