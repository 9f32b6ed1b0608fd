"""The types for a rule's paths, once their names and alternatives have been resolved."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from gmn_toolkit.rdf.namespaces import RULE, SH, prefixed
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.system.errors import GmnError


class Hop(NamedTuple):
    """A step along one property, forwards or backwards."""

    predicate: Term
    """``rule:incomingLink``, inverted, is any property."""
    inverse: bool = False
    with_subproperties: bool = False
    shown_as: Term | None = None

    @property
    def path(self) -> Term:
        """Return the property that a finding on this step names."""
        return self.shown_as or self.predicate

    @property
    def is_plain(self) -> bool:
        """Return whether the hop is one fixed property, as SPARQL paths and SHACL targets need."""
        return not self.with_subproperties and self.predicate != RULE.incomingLink


class NodeTest(NamedTuple):
    """A step that stays at its node, and lets only nodes with a given value or class pass."""

    property: Term | None
    """The property that must have ``term`` as a value. With None, the node must be ``term``."""
    term: Term


class Lacks(NamedTuple):
    """A step that lets only those nodes pass from which none of the hops leads anywhere."""

    hops: tuple[Hop, ...]


Route: TypeAlias = tuple[Hop | NodeTest | Lacks, ...]


Pair: TypeAlias = tuple[Term, Term]
Step: TypeAlias = NodeTest | Lacks | frozenset[Hop]
"""In a query, a step is a choice of hops."""


class ResolvedPath(NamedTuple):
    """A path with no alternatives, and the options for reading the dates at its end.

    ``years`` are added to each date. With ``each`` every date is a fact of its own; otherwise a
    record's dates are alternatives. ``event`` is what a message calls the date, such as "born".
    """

    route: Route
    years: Decimal = Decimal(0)
    age: Term | None = None
    """A property of the first node on the path, whose years are taken off."""
    each: bool = False
    event: str = ""


def hops_of(route: Route) -> list[Hop]:
    """Return the route's steps that follow a property, without its tests."""
    return [step for step in route if isinstance(step, Hop)]


def targets_of(paths: Sequence[ResolvedPath]) -> set[Pair] | None:
    """Return SHACL targets for every node at which a path starts, or None if SHACL has none."""
    firsts = [hop for path in paths for hop in hops_of(path.route)[:1]]
    if len(firsts) < len(paths) or not all(hop.is_plain for hop in firsts):
        return None
    return {
        (SH.targetObjectsOf if hop.inverse else SH.targetSubjectsOf, hop.predicate)
        for hop in firsts
    }


def single_hops(paths: Sequence[ResolvedPath], word: Term) -> list[Hop]:
    """Return each path's only hop. Raise GmnError, naming ``word``, if a path is anything more."""
    steps = [step for path in paths for step in path.route]
    hops = [step for step in steps if isinstance(step, Hop) and step.is_plain]
    if not len(paths) == len(steps) == len(hops):
        raise GmnError(f"{prefixed(word)} takes paths of one step")
    return hops


def branches(
    paths: Sequence[ResolvedPath],
    apart: Callable[[ResolvedPath], object] = bool,
    *,
    to_dates: bool = False,
) -> list[tuple[ResolvedPath, list[Step]]]:
    """Merge paths that differ in one hop, and return them as branches for a SPARQL UNION.

    This keeps queries short, since engines parse a query anew for every node. Paths for which
    ``apart`` gives different values are not merged. With ``to_dates``, neither are those that
    differ in a last hop whose dates are alternatives.
    """
    found: list[tuple[ResolvedPath, list[Step]]] = [
        (path, [frozenset([s]) if isinstance(s, Hop) else s for s in path.route]) for path in paths
    ]
    for at in range(max(len(path.route) for path in paths)):
        shared: dict[object, tuple[ResolvedPath, list[Step]]] = {}
        for path, steps in found:
            is_alternative = to_dates and at == len(steps) - 1 and not path.each
            step = path.route[at] if at < len(steps) else None
            can_share = isinstance(step, Hop) and step.is_plain and not is_alternative
            key = (
                path[1:],
                apart(path),
                *(None if can_share and n == at else s for n, s in enumerate(steps)),
            )
            held = shared.setdefault(key, (path, steps))[1]
            if held is not steps and can_share:
                held[at] = frozenset((*held[at], *steps[at]))
        found = list(shared.values())
    return found
