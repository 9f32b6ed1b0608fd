"""Makes the ties of a dataset into nodes and edges, with all that is known of each."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from gmn_toolkit.history.dates import Day, Span
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.dates import span_of
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.labels import Labels
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.tables import Attributes, Network
from gmn_toolkit.model.ties import Tie, Ties
from gmn_toolkit.rdf.namespaces import CRM, RDF
from gmn_toolkit.rdf.terms import Term, literal, text_of
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.writers.tables import shown

Years = tuple[int | None, int | None]

_YEARS = re.compile(r"([0-9]{1,4})?(?:\s*(-|–|/|\.\.)\s*([0-9]{1,4})?)?")
_NUMBER = re.compile(r"[+-]?[0-9]*\.?[0-9]+")
_NODE_COLUMNS = ["class", "gender", "categories", "first_date", "last_date", "start", "end"]
_EDGE_COLUMNS = [
    *("kind", "source_role", "target_role", "mutual", "document", "document_title", "date", "year"),
    *("amount", "currency", "amount_as_entered", "start", "end"),
]


@dataclass(frozen=True)
class Choices:
    agents: bool = False
    two_mode: bool = False
    years: Years | None = None

    def __post_init__(self) -> None:
        first, last = self.years or (None, None)
        if first is not None and last is not None and first > last:
            raise GmnError(f"The span of years ends in {last}, before it begins in {first}.")


def parse_years(text: str) -> Years:
    found = _YEARS.fullmatch(text.strip())
    if not found or not (found[1] or found[3]):
        raise GmnError("Give the years as 1400-1450, 1400-, -1450 or 1425.")
    first, last = found[1], found[3] if found[2] else found[1]
    return int(first) if first else None, int(last) if last else None


class _Date(NamedTuple):
    """An open date stands at its known end, and an approximate one is widened."""

    start: Day
    end: Day
    text: str
    span: Span


class NetworkBuilder:
    def __init__(self, dataset: Dataset, ontology: Ontology, choices: Choices) -> None:
        self._dataset, self._graph = dataset, dataset.graph
        self._ontology, self._choices = ontology, choices
        self._ties = ties = Ties(dataset, ontology)
        self._labels = Labels(dataset, ontology)
        self._categories = [role for role in ties.roles if role.place == "category"]
        self.hits = [Hit("tie-left-out", *statement) for statement in sorted(ties.left_out)]
        self._aspect = cache(ontology.with_aspect)
        self._about_document = cache(self._document)
        self._enacted = self._dates("enactment")
        self._married = self._marriage_dates()
        self._born, self._died = self._dates("birth"), self._dates("death")
        self._lives = self._dates("attestation")
        for document, members in ties.members.items():
            for _, actor in members:
                self._lives[actor] += self._enacted.get(document, ())

    def build(self) -> Network:
        ties, choices = self._ties, self._choices
        edges = list(self._all_ties())
        if not edges and self._graph:
            self.hits.append(Hit("no-ties"))
        categories = set().union(*(self._graph.objects_of(role.term) for role in self._categories))
        ranges = [each for role in self._categories for each in self._range(role.term)]
        nodes = {
            actor
            for actor in ties.actors - categories
            if actor in ties.persons or not self._ontology.is_a(self._classes(actor), ranges)
        }
        for tie in edges:
            for end in tie[:2] if not tie.document else ():
                self._lives[end] += self._dates_of(tie)
        if choices.years:
            nodes, edges = self._within_years(nodes, edges)
        nodes.update(end for tie in edges for end in tie[:2])
        edges.sort(key=lambda tie: (*tie[:5], tie.document or ""))
        columns = [*_NODE_COLUMNS, *dict.fromkeys(_column(role.name) for role in self._categories)]
        return Network(
            {shown(node): self._node(node) for node in sorted(nodes)},
            [(shown(tie.source), shown(tie.target), self._edge(tie)) for tie in edges],
            columns,
            _EDGE_COLUMNS,
        )

    def _all_ties(self) -> Iterator[Tie]:
        ties, agents = self._ties, self._choices.agents
        if not self._choices.two_mode:
            yield from ties.direct(agents=agents)
        for document in sorted(ties.members):
            if self._choices.two_mode:
                yield from ties.with_document(document, agents=agents)
                continue
            found = ties.through(document, agents=agents)
            if found and found[0].target == document:
                self.hits.append(Hit("crowded-document", document))
            yield from found

    def _within_years(self, nodes: set[Term], edges: list[Tie]) -> tuple[set[Term], list[Tie]]:
        """Keeps what may fall in the years. Kinship and marriage last while both persons do."""
        low, high = self._choices.years or (None, None)
        first, last = -math.inf if low is None else low, math.inf if high is None else high

        def may_fall(date: _Date, *, lasting: bool = False) -> bool:
            is_late = date.span.first and date.start.year > last
            return not (is_late or (date.span.last and date.end.year < first and not lasting))

        @cache
        def is_present(node: Term) -> bool:
            dates = self._all_dates(node)
            return (
                bool(dates) and min(dates).start.year <= last and _latest(dates).end.year >= first
            )

        def is_kept(tie: Tie) -> bool:
            dates = self._dates_of(tie)
            if tie.document:
                return any(map(may_fall, dates))
            has_begun = not dates or may_fall(min(dates), lasting=True)
            return has_begun and is_present(tie.source) and is_present(tie.target)

        undated = {tie.document for tie in edges if tie.document and not self._dates_of(tie)}
        undated.update(node for node in nodes if not self._all_dates(node))
        if undated:
            self.hits.append(
                Hit("undated-left-out", details={"count": literal(f"{len(undated):,}")})
            )
        return set(filter(is_present, nodes)), list(filter(is_kept, edges))

    def _node(self, node: Term) -> Attributes:
        labels, graph = self._labels, self._graph
        is_document = node in self._ties.members and node not in self._ties.actors
        kind = (
            "person" if node in self._ties.persons else "group" if node in self._ties.actors else ""
        )
        dates = self._enacted.get(node, []) if is_document else self._all_dates(node)
        genders = {
            word
            for term in self._aspect("gender")
            for word, value in self._ontology.shortcuts[term].choices.items()
            if (node, term, value) in graph
        }
        by_column: dict[str, list[str]] = defaultdict(list)
        for role in self._categories:
            by_column[_column(role.name)] += sorted(map(labels.of, graph.objects(node, role.term)))
        attributes: Attributes = {
            "label": labels.own_name(node) or shown(node),
            "class": "document" if is_document else kind or "unknown",
            "gender": _joined(sorted(genders)),
            "categories": _joined(name for names in by_column.values() for name in names),
            **{column: _joined(names) for column, names in by_column.items()},
        }
        if dates:
            # A document that names someone after their death does not prolong their life.
            attributes["first_date"] = min(self._born.get(node) or dates).text
            attributes["last_date"] = _latest(self._died.get(node) or dates).text
            attributes |= {"start": str(min(dates).start), "end": str(_latest(dates).end)}
        return {name: value for name, value in attributes.items() if value}

    def _edge(self, tie: Tie) -> Attributes:
        attributes: Attributes = {"label": tie.kind, "kind": tie.kind, "mutual": tie.is_mutual}
        attributes |= {"source_role": tie.source_role, "target_role": tie.target_role}
        if tie.document:
            attributes |= self._about_document(tie.document)
        else:
            attributes |= _timing(self._dates_of(tie), lasting=True)
        return {name: value for name, value in attributes.items() if value != ""}

    def _document(self, document: Term) -> Attributes:
        graph, dataset = self._graph, self._dataset
        stated = [v for term in self._aspect("currency") for v in graph.objects(document, term)]
        sums = []
        for term in self._aspect("amount"):
            for value in graph.objects(document, term):
                row = (document, term, value)
                currency = _joined(map(self._currency, sorted(dataset.ties.get(row, stated))))
                words = _joined(map(text_of, sorted(dataset.entered.get(row, ()))))
                sums.append(
                    (text_of(value), currency, words or f"{text_of(value)} {currency}".strip())
                )
        attributes: Attributes = {
            "document": shown(document),
            "document_title": self._labels.own_name(document) or "",
            "amount_as_entered": _joined(words for _, _, words in sums),
        }
        # Several sums, perhaps in several currencies, cannot be added up.
        if len(sums) == 1 and _NUMBER.fullmatch(sums[0][0]):
            attributes |= {"amount": float(sums[0][0]), "currency": sums[0][1]}
        return attributes | _timing(self._enacted.get(document, []))

    def _currency(self, value: Term) -> str:
        known = self._ontology.graph.describes(value)
        return self._ontology.label(value) if known else self._labels.of(value)

    def _dates_of(self, tie: Tie) -> list[_Date]:
        if tie.document:
            return self._enacted.get(tie.document, [])
        return self._married.get((tie.path or "", *sorted(tie[:2])), [])

    def _all_dates(self, node: Term) -> list[_Date]:
        return [
            date for dates in (self._born, self._died, self._lives) for date in dates.get(node, ())
        ]

    def _dates(self, aspect: str) -> dict[Term, list[_Date]]:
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
        dates: dict[tuple[Term, ...], list[_Date]] = defaultdict(list)
        for note, found in self._dates("marriage date").items():
            words = (RDF.predicate, RDF.subject, RDF.object)
            path, *ends = (self._graph.value(note, word) or "" for word in words)
            dates[path, *sorted(ends)] += found
        return dates

    def _classes(self, node: Term) -> tuple[Term, ...]:
        return self._graph.objects(node, RDF.type)

    def _range(self, term: Term) -> list[Term]:
        """The classes that are made for a category, and not for groups at large."""
        return [each for each in self._ontology.shortcuts[term].range if each not in CRM]


def _timing(dates: list[_Date], *, lasting: bool = False) -> Attributes:
    if not dates:
        return {}
    first = min(dates)
    timing: Attributes = {"date": _joined(date.text for date in sorted(dates))}
    if first.span.first and first.span.last and first.start.year == first.end.year:
        timing["year"] = first.start.year
    timing["start"] = str(first.start)
    return timing if lasting else timing | {"end": str(_latest(dates).end)}


def _latest(dates: list[_Date]) -> _Date:
    return max(dates, key=lambda date: (date.end, date.start, date.text))


def _joined(texts: Iterable[str]) -> str:
    return " | ".join(dict.fromkeys(texts))


def _column(name: str) -> str:
    column = re.sub(r"\W+", "_", name.lower())
    return f"{column}_" if column in (*_NODE_COLUMNS, "id", "label", "pid", "viz") else column
