"""Dates the nodes and edges of a network, for Gephi's timeline and for ``--years``."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from gmn_toolkit.history.dates import Day, Span
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.dates import span_of
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.lifetimes import bounds_in_years, day_at, life_limits, lifetime
from gmn_toolkit.model.networks_and_answers import Attributes
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.ties import Tie, Ties
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term, literal, text_of
from gmn_toolkit.system.errors import GmnError

Years = tuple[int | None, int | None]

_YEARS = re.compile(r"([0-9]{1,4})?(?:\s*(-|–|/|\.\.)\s*([0-9]{1,4})?)?")


def parse_years(text: str) -> Years:
    """Parse ``1400-1450``, ``1400-``, ``-1450`` or ``1425`` into a first and a last year."""
    found = _YEARS.fullmatch(text.strip())
    if not found or not (found[1] or found[3]):
        raise GmnError("Give the years as 1400-1450, 1400-, -1450 or 1425.")
    first, last = found[1], found[3] if found[2] else found[1]
    return int(first) if first else None, int(last) if last else None


class _Date(NamedTuple):
    """A date on the timeline: widened if approximate, and placed at its known end if open."""

    start: Day
    end: Day
    text: str
    span: Span


class _Presence(NamedTuple):
    """A node's first and last recorded day, and the bounds within which it may have existed."""

    start: Day
    end: Day
    earliest: Day
    latest: Day


class Timeline:
    """The dates of a network's nodes and ties. ``hits`` reports what had no usable date."""

    def __init__(self, dataset: Dataset, ontology: Ontology, ties: Ties) -> None:
        self._dataset, self._graph, self._aspect = dataset, dataset.graph, ontology.with_aspect
        self._groups = ties.actors - ties.persons
        self._longest_life = life_limits(dataset.limits).longest_life
        self.hits: list[Hit] = []
        self._enacted = self._read_dates("enactment")
        self._married = self._marriage_dates()
        self._born, self._died = self._read_dates("birth"), self._read_dates("death")
        self._seen = self._read_dates("attestation")
        for document, members in ties.members.items():
            for _, actor in members:
                self._seen[actor] += self._enacted.get(document, ())
        for (_, *spouses), dates in self._married.items():
            for spouse in spouses:
                self._seen[spouse] += dates
        self._presence = cache(self._presence_of)
        self._meetings: dict[Term, list[Day]] = defaultdict(list)

    def stretch_to_meet(self, edges: Iterable[Tie]) -> None:
        """Lengthen nodes on the timeline until the two ends of each edge share a day.

        A timeline shows an edge only while both its ends exist. The date of an edge is one of
        theirs already, but kin may be known from years that lie far apart.
        """
        for tie in edges:
            one, other = self._presence(tie.source), self._presence(tie.target)
            if one and other and (one.end < other.start or other.end < one.start):
                day = _meeting_day(*sorted((one, other)))
                self._meetings[tie.source].append(day)
                self._meetings[tie.target].append(day)

    def node_attributes(self, node: Term) -> Attributes:
        """Return a node's recorded first and last date, and the span that the timeline shows."""
        if not (dates := self._enacted.get(node) or self._node_dates(node)):
            return {}
        meetings = self._meetings.get(node, [])
        return {
            # A document that names someone after their death does not prolong their life.
            "first_date": min(self._born.get(node) or dates).text,
            "last_date": _latest(self._died.get(node) or dates).text,
            "start": str(min([min(dates).start, *meetings])),
            "end": str(max([_latest(dates).end, *meetings])),
        }

    def document_attributes(self, document: Term) -> Attributes:
        """Return a document's ``date``, ``year``, ``start`` and ``end``, if it has dates."""
        return _date_attributes(self._enacted.get(document, []))

    def kin_attributes(self, tie: Tie) -> Attributes:
        """Return the date attributes of a tie of kin. Only a marriage has any, and no ``end``."""
        return _date_attributes(self._tie_dates(tie), lasting=True)

    def within(
        self, years: Years, nodes: set[Term], edges: list[Tie]
    ) -> tuple[set[Term], list[Tie]]:
        """Return the nodes and edges that may fall in the years, and report how many are undated.

        Kinship and marriage last while both persons live.
        """
        low, high = years
        first, last = -math.inf if low is None else low, math.inf if high is None else high

        def may_fall(date: _Date, *, lasting: bool = False) -> bool:
            """Return whether the date may lie in the years or, if ``lasting``, before them."""
            is_late = date.span.first and date.start.year > last
            return not (is_late or (date.span.last and date.end.year < first and not lasting))

        def is_present(node: Term) -> bool:
            """Return whether the node may have existed in the years."""
            presence = self._presence(node)
            return (
                presence is not None
                and presence.earliest.year <= last
                and presence.latest.year >= first
            )

        def is_kept(tie: Tie) -> bool:
            """Return whether the tie may have held in the years."""
            dates = self._tie_dates(tie)
            if tie.document:
                return any(map(may_fall, dates))
            has_begun = not dates or may_fall(min(dates), lasting=True)
            return has_begun and is_present(tie.source) and is_present(tie.target)

        undated = {tie.document for tie in edges if tie.document and not self._tie_dates(tie)}
        undated.update(node for node in nodes if not self._node_dates(node))
        if undated:
            self.hits.append(
                Hit("undated-left-out", details={"count": literal(f"{len(undated):,}")})
            )
        return set(filter(is_present, nodes)), list(filter(is_kept, edges))

    def _presence_of(self, node: Term) -> _Presence | None:
        """Return when the node existed. A person may have lived well beyond what is recorded."""
        if not (dates := self._node_dates(node)):
            return None
        start, end = min(dates).start, _latest(dates).end
        if node in self._groups:
            return _Presence(start, end, start, end)
        births, deaths, alive = (
            [bounds_in_years(date.span) for date in by_node.get(node, ())]
            for by_node in (self._born, self._died, self._seen)
        )
        born, died = lifetime(births, deaths, alive, self._longest_life)
        return _Presence(start, end, min(day_at(born.first), start), max(day_at(died.last), end))

    def _tie_dates(self, tie: Tie) -> list[_Date]:
        """Return the dates of a tie's document, or of its wedding."""
        if tie.document:
            return self._enacted.get(tie.document, [])
        return self._married.get((tie.path or "", *sorted(tie[:2])), [])

    def _node_dates(self, node: Term) -> list[_Date]:
        """Return all of a node's dates: births, deaths, attestations, documents and weddings."""
        return [
            date for dates in (self._born, self._died, self._seen) for date in dates.get(node, ())
        ]

    def _read_dates(self, aspect: str) -> dict[Term, list[_Date]]:
        """Return each record's dates of one aspect, such as ``birth``; report the unreadable."""
        dates: dict[Term, list[_Date]] = defaultdict(list)
        for term in self._aspect(aspect):
            for record, value in self._graph.pairs(term):
                written = span_of(value)
                span = written and written.widened(self._dataset.circa)
                if span and (start := span.first or span.last):
                    dates[record].append(_Date(start, span.last or start, text_of(value), span))
                else:
                    self.hits.append(Hit("date-left-out", record, term, value))
        return dates

    def _marriage_dates(self) -> dict[tuple[Term, ...], list[_Date]]:
        """Return the dates of each wedding, keyed by the property and the two spouses, sorted."""
        dates: dict[tuple[Term, ...], list[_Date]] = defaultdict(list)
        for note, found in self._read_dates("marriage date").items():
            words = (RDF.predicate, RDF.subject, RDF.object)
            path, *ends = (self._graph.value(note, word) or "" for word in words)
            dates[path, *sorted(ends)] += found
        return dates


def _date_attributes(dates: list[_Date], *, lasting: bool = False) -> Attributes:
    """Return ``date``, ``year``, ``start`` and, unless ``lasting``, ``end`` for these dates."""
    if not dates:
        return {}
    first = min(dates)
    timing: Attributes = {"date": joined(date.text for date in sorted(dates))}
    if first.span.first and first.span.last and first.start.year == first.end.year:
        timing["year"] = first.start.year
    timing["start"] = str(first.start)
    return timing if lasting else timing | {"end": str(_latest(dates).end)}


def _meeting_day(earlier: _Presence, later: _Presence) -> Day:
    """Return a day between two lives' dates, in the middle of the years that both may have seen.

    If there are none, as for a posthumous child, it is the first day that the later may have seen.
    """
    first, last = max(earlier.end, later.earliest), min(earlier.latest, later.start)
    return max(first, first.shifted((last.year - first.year) // 2))


def _latest(dates: list[_Date]) -> _Date:
    """Return the date that ends last."""
    return max(dates, key=lambda date: (date.end, date.start, date.text))


def joined(texts: Iterable[str]) -> str:
    """Join the distinct texts with `` | ``, in their order."""
    return " | ".join(dict.fromkeys(texts))
