"""The record of a proof that a fast path gives pySHACL's results, and the routes that it speaks of.

Each module of this package lists what is allowed, and the tests in tests/validation hold the
engines to those lists. A shape with anything else raises ``UnprovenError``, and goes to pySHACL
whole. Many queries run alike only on ordinary values. A ``Caveat`` says which values are not
ordinary, and pySHACL judges the nodes that have them.
"""

from typing import NamedTuple, TypeAlias

from gmn_toolkit.rdf.terms import Term


class UnprovenError(Exception):
    """A construct that only pySHACL may run. The message names it for the shape's author."""


class Link(NamedTuple):
    """One step along a property."""

    term: Term | None
    """None stands for any property."""
    backwards: bool = False
    picked_by: Term | None = None
    """If set, the step follows each property that has ``term`` as its value for this predicate."""


Route: TypeAlias = tuple[Link, ...] | None
"""The steps from the focus node to some values, or None if they may be anywhere in the graph."""


class Caveat(NamedTuple):
    """A warning that the engines may differ for a node whose route leads to a risky value."""

    risk: str
    """A key of ``risky_values.RISKS``."""
    route: Route


class Read(NamedTuple):
    """Statements that a shape reads: those along ``link`` from the nodes that ``route`` reaches."""

    route: Route
    link: Link


class Proof(NamedTuple):
    """What a query reads, and the caveats apart from which pyoxigraph and pySHACL agree on it."""

    reads: frozenset[Read]
    caveats: frozenset[Caveat]
    required_properties: frozenset[tuple[Term, ...]] = frozenset()
    """For a query that reads only the focus node's own statements: a node can give a row only if
    it has all the properties of one of these sets."""


def extend_routes(routes: frozenset[Route], steps: frozenset[Route]) -> frozenset[Route]:
    """Return each of the routes extended by each of the steps. An unknown route stays unknown."""
    return frozenset(
        None if route is None or step is None else route + step
        for route in routes
        for step in steps
    )


def reverse(routes: frozenset[Route]) -> frozenset[Route]:
    """Return the routes as they are walked from their ends back to their starts."""
    return frozenset(
        route and tuple(link._replace(backwards=not link.backwards) for link in reversed(route))
        for route in routes
    )


HERE: frozenset[Route] = frozenset({()})
ANYWHERE: frozenset[Route] = frozenset({None})
