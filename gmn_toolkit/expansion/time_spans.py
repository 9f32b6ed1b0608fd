"""What dates give to a time-span: its outermost days, and the dates themselves."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

from gmn_toolkit.history.dates import OPEN, Day
from gmn_toolkit.model.dates import as_entered, span_of
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, RECIPE, XSD
from gmn_toolkit.rdf.terms import Term, literal

BOUND_ENDINGS = {
    RECIPE.firstDay: (0, False),
    RECIPE.lastDay: (1, False),
    RECIPE.firstDayIfOpen: (0, True),
    RECIPE.lastDayIfOpen: (1, True),
}
"""For each ending: 0 for a date's first day or 1 for its last, and if the other must be open."""
_BOUNDS = (CRM.P82a_begin_of_the_begin, CRM.P82b_end_of_the_end)
_DATE_SUFFIX = f'"^^{XSD.date}'
_QUALIFIERS = {
    CRM.P82a_begin_of_the_begin: CRM.P79_beginning_is_qualified_by,
    CRM.P82b_end_of_the_end: CRM.P80_end_is_qualified_by,
}


class _End(NamedTuple):
    """The first or last day of a date, and that day as a literal."""

    day: Day
    is_approximate: bool
    bound: Term


@lru_cache(maxsize=1 << 17)
def _ends(date: Term, circa: int) -> tuple[_End | None, ...]:
    """Return a date's first and last day, widened by ``circa`` years if it is approximate.

    An open end is None, and an unreadable date gives an empty tuple.
    """
    span = span_of(date)
    if not span:
        return ()
    if span.first and span.precision == "day" and date[11:] == _DATE_SUFFIX:
        return (_End(span.first, False, date),) * 2
    wide = span.widened(circa) if span.approximate else span
    first = wide.first and _End(wide.first, span.first_is_approximate, _day_literal(wide.first))
    if wide.last == wide.first:
        return first, first
    return first, wide.last and _End(wide.last, span.last_is_approximate, _day_literal(wide.last))


@lru_cache(maxsize=1 << 14)
def _day_literal(day: Day) -> Term:
    """Return a day as an ``xsd:date`` literal."""
    return f'"{day}{_DATE_SUFFIX}'


def add_bounds(
    ending: Term,
    path: Term,
    nodes: Sequence[Term],
    dates: Sequence[Term],
    output: Graph,
    circa: int,
) -> None:
    """Give each time-span node, in ``path``, the earliest or latest day that its dates allow.

    ``ending`` says which. A bound that a node already has is left alone, and an approximate one
    gets a note of its margin.
    """
    side, only_if_open = BOUND_ENDINGS[ending]
    distinct = set(dates)
    candidates = [date for date in distinct if OPEN in date] if only_if_open else distinct
    ends = {
        date: both[side]
        for date in candidates
        if (both := _ends(date, circa)) and not (only_if_open and both[1 - side])
    }
    if not any(ends.values()):
        return
    if len(ends) < len(distinct):
        taken = list(map(ends.__contains__, dates))
        nodes, dates = list(compress(nodes, taken)), list(compress(dates, taken))
    outermost = dict(zip(nodes, map(ends.__getitem__, dates), strict=True))
    if len(outermost) < len(nodes):
        outer: Callable[[_End, _End], _End] = max if side else min
        for node, date in zip(nodes, dates, strict=True):
            # Dates are alternatives, so one that is open leaves the node open.
            held, end = outermost[node], ends[date]
            outermost[node] = held and end and outer(held, end)
    bounded = output.subjects_of(path)
    found = {node: end for node, end in outermost.items() if end and node not in bounded}
    output.add_column(path, list(found), [end.bound for end in found.values()])
    if path in _QUALIFIERS and any(end and end.is_approximate for end in ends.values()):
        note = literal(f"circa, with a margin of {circa} year{'s' * (circa != 1)}", language="en")
        output.add_pairs(
            _QUALIFIERS[path], [(n, note) for n, end in found.items() if end.is_approximate]
        )


def dates_unless_exact(
    nodes: Sequence[Term], dates: Sequence[Term], given: Graph
) -> Iterable[tuple[Term, Term]]:
    """Return each node paired with its date as entered, unless its bounds say just the same.

    They do where the node has one date, which is an exact day, and no bounds from the input.
    """
    last = dict(zip(nodes, dates, strict=True))
    inexact = set[Term]().union(*map(given.subjects_of, _BOUNDS))
    if len(last) < len(nodes):
        inexact.update(node for node, date in zip(nodes, dates, strict=True) if last[node] != date)
    vague = {date for date in set(dates) if not _is_exact(date)}
    return [
        (node, as_entered(date))
        for node, date in zip(nodes, dates, strict=True)
        if date in vague or node in inexact
    ]


def _is_exact(date: Term) -> bool:
    """Return whether a date is one plain day, so that its first bound is the date as entered."""
    span = span_of(date)
    if not span or not span.first or span.precision != "day":
        return False
    return date[11:] == _DATE_SUFFIX or as_entered(date) == _day_literal(span.first)


def outside_given_bounds(node: Term, date: Term, given: Graph, circa: int) -> bool:
    """Return whether a date lies wholly outside the bounds that the input gives a time-span."""
    first, last = _ends(date, circa) or (None, None)
    begin, end = (
        span_of(bound) if (bound := given.value(node, path)) else None for path in _BOUNDS
    )
    too_early = last and begin and begin.first and last.day < begin.first
    return bool(too_early or (first and end and end.last and first.day > end.last))
