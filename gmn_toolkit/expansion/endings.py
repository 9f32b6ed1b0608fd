"""What the last step of a path leads to, where that is not simply the value."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from gmn_toolkit.history.dates import Day
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.dates import as_entered, span_of
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import Shortcut
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, RECIPE, XSD
from gmn_toolkit.rdf.terms import Term, is_literal, literal

_BOUNDS = (CRM.P82a_begin_of_the_begin, CRM.P82b_end_of_the_end)


@lru_cache(maxsize=1 << 17)
def _ends(date: Term) -> list[tuple[Day, Term]]:
    """The first and the last day, each with its literal; nothing for an unreadable date."""
    span = span_of(date)
    if not span:
        return []
    first = span.first, literal(str(span.first), XSD.date)
    last = first if span.last == span.first else (span.last, literal(str(span.last), XSD.date))
    return [first, last]


def bounds(
    ending: Term, path: Term, nodes: Sequence[Term], dates: Sequence[Term], output: Graph
) -> Iterator[tuple[Term, Term]]:
    """Each node's outermost day. A bound that the input gives the node is left alone."""
    side, outermost = (0, min) if ending == RECIPE.firstDay else (1, max)
    bounded = output.subjects_of(path)
    days: dict[Term, tuple[Day, Term]] = {}
    for node, date in zip(nodes, dates, strict=True):
        if (ends := _ends(date)) and node not in bounded:
            days[node] = outermost(ends[side], days[node]) if node in days else ends[side]
    return ((node, bound) for node, (_, bound) in days.items())


def dates_unless_exact(
    nodes: Sequence[Term], dates: Sequence[Term], given: Graph
) -> Iterator[tuple[Term, Term]]:
    first: dict[Term, Term] = {}
    inexact = {
        node
        for node, date in zip(nodes, dates, strict=True)
        if first.setdefault(node, date) != date
    }
    for bound in _BOUNDS:
        inexact.update(given.subjects_of(bound))
    for node, date in zip(nodes, dates, strict=True):
        if node in inexact or not _is_exact(date):
            yield node, as_entered(date)


@lru_cache(maxsize=1 << 17)
def _is_exact(date: Term) -> bool:
    """Whether the first bound already is the date as entered."""
    ends = _ends(date)
    return bool(ends) and as_entered(date) == ends[0][1]


def outside_given_bounds(node: Term, date: Term, given: Graph) -> bool:
    span = span_of(date)
    begin, end = (
        span_of(bound) if (bound := given.value(node, path)) else None for path in _BOUNDS
    )
    return bool(span and ((begin and span.last < begin.first) or (end and span.first > end.last)))


def parties(
    shortcut: Shortcut, document: Term, agent: Term, dataset: Dataset, hits: list[Hit]
) -> list[Term]:
    """Those for whom the agent acts in the document. Where that is open, nobody."""
    side, relation = shortcut.recipe.on_behalf_of, shortcut.recipe.named_by
    if not side:
        return []
    if annotated := dataset.ties.get((document, shortcut.term, agent)):
        return sorted(annotated)
    graph = dataset.graph
    candidates = [party for party in graph.objects(document, side) if not is_literal(party)]
    named = [party for party in candidates if relation and (party, relation, agent) in graph]
    # With a party withheld as private, the one that is left is not the only one.
    if named or (document, side) in dataset.gaps:
        return named
    if len(graph.objects(document, side)) <= 1:
        return candidates
    if not any((party, relation) in dataset.gaps for party in candidates):
        details = {"parties": side, "relation": relation or side}
        hits.append(Hit("party-unclear", document, shortcut.term, agent, details))
    return []
