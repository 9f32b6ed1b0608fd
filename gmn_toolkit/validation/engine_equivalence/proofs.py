"""What the fast engines are proven to do just as pySHACL does.

Each module is a list of what is allowed, held to the engines by the tests in tests/validation. A
shape made of anything else is ``UnprovenError``, and goes to pySHACL whole. Much else is alike only
on ordinary values: a ``Doubt`` says which values are not, and pySHACL judges the nodes that have
them.
"""

from typing import NamedTuple, TypeAlias

from gmn_toolkit.rdf.terms import Term


class UnprovenError(Exception):
    """Its text names the construct, for whoever would reword the shape."""


class Link(NamedTuple):
    """One step along a property."""

    term: Term | None
    """None stands for any property."""
    backwards: bool = False
    picked_by: Term | None = None
    """With ``rdfs:range``, say, it is each property that has ``term`` as its range."""


Route: TypeAlias = tuple[Link, ...] | None
"""The way from the focus node to some values; None where it is not known."""


class Doubt(NamedTuple):
    """The engines may differ for a node from which the route leads to a value of this kind."""

    oddity: str
    """A key of ``values.ODDITIES``, or a datatype whose ill-formed values are meant."""
    route: Route


class Read(NamedTuple):
    """The statements along the link are read, from the nodes to which the route leads."""

    route: Route
    link: Link


class Proof(NamedTuple):
    """The engines agree on a shape or a query, but for these doubts."""

    reads: frozenset[Read]
    doubts: frozenset[Doubt]
    needs: frozenset[tuple[Term, ...]] = frozenset()
    """For a query that reads only the focus node's own statements: a node can give a row only if
    it has all the properties of one of these sets."""


def onward(routes: frozenset[Route], steps: frozenset[Route]) -> frozenset[Route]:
    return frozenset(
        None if route is None or step is None else route + step
        for route in routes
        for step in steps
    )


def reverse(routes: frozenset[Route]) -> frozenset[Route]:
    return frozenset(
        route and tuple(link._replace(backwards=not link.backwards) for link in reversed(route))
        for route in routes
    )


HERE: frozenset[Route] = frozenset({()})
ANYWHERE: frozenset[Route] = frozenset({None})
