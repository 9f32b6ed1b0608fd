"""Picks the few nodes for which a query can give a result, from the hints on its rule.

A hint is a necessary condition, never the rule: the query still decides. It spares the SPARQL
engine the joins over all the records that are plainly in order. pySHACL ignores hints, and the
tests that hold the engines together show that none hides a result.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cache, lru_cache
from itertools import chain

from gmn_toolkit.model.dates import span_of
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDF, RDFS, RULE, SH, prefixed
from gmn_toolkit.rdf.terms import Term, is_iri, text_of
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.validation.data import Data

HINTS = (RULE.onlyIf, RULE.onlyOnCyclesOf, RULE.onlyUnreadable, RULE.onlyWithout)

_PLAIN = re.compile(r'"[0-9]{4}(-[0-9]{2}){0,2}(/[0-9]{4}(-[0-9]{2}){0,2})?"')
_YEAR = 10_000


@lru_cache(maxsize=1 << 17)
def _days(date: Term) -> tuple[float, float]:
    """The first day, and the last day negated, as numbers. What is not plain counts as extreme."""
    span = span_of(date) if _PLAIN.match(date) else None
    if span is None or "00-02-29" in date:
        return math.inf, math.inf
    first, last = (day.year * _YEAR + day.month * 100 + day.day for day in (span.first, span.last))
    return first, -last


def is_slow_to_screen(shapes: Graph, root: Term) -> bool:
    """Whether the rule's hint has to read dates or follow links."""
    return any(shapes.value(root, hint) for hint in HINTS if hint != RULE.onlyWithout)


class Screen:
    def __init__(self, shapes: Graph, data: Data) -> None:
        self._shapes = shapes
        self._data = data
        self._extremes = cache(self._greatest_along)
        self._dates = cache(self._greatest_of)
        self._cycles = cache(self._on_cycles_of)

    def has_hint(self, root: Term) -> bool:
        return any(self._shapes.value(root, hint) for hint in HINTS)

    def suspects(self, root: Term) -> set[Term]:
        hints, graph = self._shapes, self._data.graph
        if along := hints.objects(root, RULE.onlyOnCyclesOf):
            return self._cycles(along)
        if lacking := hints.value(root, RULE.onlyWithout):
            holders = map(graph.subjects_of, hints.objects(root, SH.targetSubjectsOf))
            return set[Term]().union(*holders).difference(graph.subjects_of(lacking))
        if dates := hints.value(root, RULE.onlyUnreadable):
            return {node for node, day in self._extremes(dates, 0).items() if day == math.inf}
        hint = hints.value(root, RULE.onlyIf)
        later, earlier, years = (
            hints.value(hint or "", word) for word in (RULE.later, RULE.earlier, RULE.byYears)
        )
        if not (later and earlier):
            raise GmnError(
                f"The rule:onlyIf of {prefixed(root)} needs rule:later and rule:earlier."
            )
        margin = int(text_of(years)) * _YEAR if years else 0
        ends = self._extremes(earlier, 1)
        starts = self._extremes(later, 0).items()
        return {node for node, start in starts if node in ends and start + ends[node] > margin}

    def _on_cycles_of(self, predicates: tuple[Term, ...]) -> set[Term]:
        return _on_cycles([pair for each in predicates for pair in self._data.graph.pairs(each)])

    def _greatest_along(self, path: Term, side: int) -> dict[Term, float]:
        """For each node, the greatest ``_days(date)[side]`` of the dates that the path leads to."""
        if options := self._shapes.items(self._shapes.value(path, SH.alternativePath)):
            return _merged([self._extremes(each, side) for each in options])
        if self._shapes.value(path, RDF.first):
            link, last = self._shapes.items(path)
            ends = self._extremes(last, side)
            return _greatest((node, ends[end]) for node, end in self._pairs(link) if end in ends)
        return _merged([self._dates(predicate, side) for predicate in self._predicates(path)])

    def _greatest_of(self, predicate: Term, side: int) -> dict[Term, float]:
        nodes, dates = self._data.graph.column(predicate)
        day_of = {date: _days(date)[side] for date in set(dates)}
        days = list(map(day_of.__getitem__, dates))
        found = dict(zip(nodes, days, strict=True))
        return found if len(found) == len(nodes) else _greatest(zip(nodes, days, strict=True))

    def _predicates(self, path: Term) -> list[Term]:
        """A property stands for its subproperties too, and a datatype for its properties."""
        below = self._data.hierarchy.subjects_with
        return [path, *below(RDFS.subPropertyOf, path), *below(RDFS.range, path)]

    def _pairs(self, path: Term) -> Iterator[tuple[Term, Term]]:
        if inverted := self._shapes.value(path, SH.inversePath):
            yield from ((value, subject) for subject, value in self._pairs(inverted))
        for option in self._shapes.items(self._shapes.value(path, SH.alternativePath)):
            yield from self._pairs(option)
        if is_iri(path):
            for predicate in self._predicates(path):
                yield from self._data.graph.pairs(predicate)


def surroundings(graph: Graph, nodes: set[Term], predicates: Collection[Term]) -> Graph:
    """The statements that touch the nodes, and those about whatever these lead to or come from."""
    near = Graph()
    for predicate in predicates:
        near.add_pairs(predicate, graph.pairs_to(predicate, nodes))
        near.add_pairs(predicate, graph.pairs_from(predicate, nodes))
    neighbours = {term for subject, _, value in near for term in (subject, value)} - nodes
    for predicate in predicates:
        near.add_pairs(predicate, graph.pairs_from(predicate, neighbours))
    return near


def _merged(parts: list[dict[Term, float]]) -> dict[Term, float]:
    largest, *others = sorted(filter(None, parts), key=len, reverse=True) or [{}]
    pairs = chain.from_iterable(part.items() for part in others)
    return _greatest(pairs, largest) if others else largest


def _greatest(
    pairs: Iterable[tuple[Term, float]], known: dict[Term, float] | None = None
) -> dict[Term, float]:
    greatest = dict(known or {})
    for node, number in pairs:
        if greatest.setdefault(node, number) < number:
            greatest[node] = number
    return greatest


def _on_cycles(links: list[tuple[Term, Term]]) -> set[Term]:
    """The nodes that are left when all that begin or end a line are taken away, over and over."""
    # Most links lead to or from the end of a line; sets drop those much faster than the loop does.
    inner = {start for start, _ in links} & {end for _, end in links}
    links = [(start, end) for start, end in links if start in inner and end in inner]
    for _ in ("from the starts", "from the ends"):
        leaving = defaultdict(list)
        for start, end in links:
            leaving[start].append(end)
        arriving = Counter(end for _, end in links)
        loose = [node for node in leaving if node not in arriving]
        for node in loose:
            for end in leaving.pop(node, ()):
                arriving[end] -= 1
                if not arriving[end]:
                    loose.append(end)
        links = [(end, start) for start, ends in leaving.items() for end in ends]
    return {start for start, _ in links}
