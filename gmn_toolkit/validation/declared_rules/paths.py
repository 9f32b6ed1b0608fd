"""A path as the toolkit holds it: the plain routes that it stands for."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from gmn_toolkit.rdf.namespaces import RULE, SH, prefixed
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.system.errors import GmnError


class Hop(NamedTuple):
    predicate: Term
    """``rule:incomingLink``, inverted, is any property."""
    inverse: bool = False
    with_subproperties: bool = False
    shown_as: Term | None = None

    @property
    def path(self) -> Term:
        """The property that a finding on this step names."""
        return self.shown_as or self.predicate

    @property
    def is_plain(self) -> bool:
        """Whether it is one known property, and so fit for a SPARQL path or a SHACL target."""
        return not self.with_subproperties and self.predicate != RULE.incomingLink


class NodeTest(NamedTuple):
    """A step that stays where it is, and lets only some nodes pass."""

    property: Term | None
    """What has the term as its value: ``rdf:type`` means an instance, and None the node itself."""
    term: Term


class Lacks(NamedTuple):
    """A step that lets only those nodes pass from which none of the hops leads anywhere."""

    hops: tuple[Hop, ...]


Route: TypeAlias = tuple[Hop | NodeTest | Lacks, ...]


Pair: TypeAlias = tuple[Term, Term]
Step: TypeAlias = NodeTest | Lacks | frozenset[Hop]
"""In a query, a step is a choice of hops."""


class ResolvedPath(NamedTuple):
    """One of the routes that a path stands for, and how the dates at its end are taken."""

    route: Route
    years: Decimal = Decimal(0)
    age: Term | None = None
    """A property of the first node on the way, whose years are taken off."""
    each: bool = False
    event: str = ""


def hops_of(route: Route) -> list[Hop]:
    return [step for step in route if isinstance(step, Hop)]


def targets_of(ways: Sequence[ResolvedPath]) -> set[Pair] | None:
    """The SHACL targets that select every node from which one of the ways starts."""
    firsts = [hop for way in ways for hop in hops_of(way.route)[:1]]
    if len(firsts) < len(ways) or not all(hop.is_plain for hop in firsts):
        return None
    return {
        (SH.targetObjectsOf if hop.inverse else SH.targetSubjectsOf, hop.predicate)
        for hop in firsts
    }


def single_hops(ways: Sequence[ResolvedPath], word: Term) -> list[Hop]:
    """For a word whose paths must each be one property, or its inverse."""
    steps = [step for way in ways for step in way.route]
    hops = [step for step in steps if isinstance(step, Hop) and step.is_plain]
    if not len(ways) == len(steps) == len(hops):
        raise GmnError(f"{prefixed(word)} takes paths of one step")
    return hops


def branches(
    ways: Sequence[ResolvedPath],
    apart: Callable[[ResolvedPath], object] = bool,
    *,
    to_dates: bool = False,
) -> list[tuple[ResolvedPath, list[Step]]]:
    """Ways that differ in one step share a branch, since engines parse a query for every node.

    Those with different ``apart`` stay apart, and so do dates that are alternatives.
    """
    found: list[tuple[ResolvedPath, list[Step]]] = [
        (way, [frozenset([s]) if isinstance(s, Hop) else s for s in way.route]) for way in ways
    ]
    for at in range(max(len(way.route) for way in ways)):
        shared: dict[object, tuple[ResolvedPath, list[Step]]] = {}
        for way, steps in found:
            is_alternative = to_dates and at == len(steps) - 1 and not way.each
            step = way.route[at] if at < len(steps) else None
            can_share = isinstance(step, Hop) and step.is_plain and not is_alternative
            key = (
                way[1:],
                apart(way),
                *(None if can_share and n == at else s for n, s in enumerate(steps)),
            )
            held = shared.setdefault(key, (way, steps))[1]
            if held is not steps and can_share:
                held[at] = frozenset((*held[at], *steps[at]))
        found = list(shared.values())
    return found
