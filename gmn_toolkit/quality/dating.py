"""When the attestations and documents fall, and how exact the dates are."""

from collections import Counter

from gmn_toolkit.model.dates import span_of
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.quality import PRECISIONS, Period, Precision
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.terms import Term

_COUNTED_AS = {"time": "day", "julian": "day"}
_MOST_PERIODS = 14
_LENGTHS = (1, 2, 5, 10, 20, 25, 50, 100, 200, 500, 1000, 2000)
_LEAST_SPREAD = 40


def precisions(graph: Graph, ontology: Ontology) -> list[Precision]:
    rows = []
    for term, shortcut in ontology.shortcuts.items():
        if shortcut.kind == "date" and graph.subjects_of(term):
            counts = Counter[str]()
            for value, count in _values(graph, term).items():
                precision = span.precision if (span := span_of(value)) else "unreadable"
                counts[_COUNTED_AS.get(precision, precision)] += count
            rows.append(Precision(ontology.plain_label(term), tuple(counts[p] for p in PRECISIONS)))
    return sorted(rows, key=lambda row: (-sum(row.counts), row.label))


def periods(graph: Graph, ontology: Ontology) -> list[Period]:
    """Each attestation date counts in the year that it begins, each document at its first date."""
    attested = Counter[int]()
    for term in ontology.with_aspect("attestation"):
        for value, count in _values(graph, term).items():
            if span := span_of(value):
                attested[span.first.year] += count
    first_years: dict[Term, int] = {}
    for term in ontology.with_aspect("enactment"):
        for document, value in graph.pairs(term):
            if span := span_of(value):
                year = span.first.year
                first_years[document] = min(year, first_years.get(document, year))
    enacted = Counter(first_years.values())
    years = attested + enacted
    if not years:
        return []

    def period(first: int | None, last: int | None) -> Period:
        within = [y for y in years if (first is None or first <= y) and (last is None or y <= last)]
        return Period(first, last, *(sum(by[y] for y in within) for by in (attested, enacted)))

    low, high = _usual_range(years)
    length = next(n for n in _LENGTHS if high // n - low // n < _MOST_PERIODS)
    starts = range(low // length * length, high + 1, length)
    return [
        *([period(None, starts[0] - 1)] if min(years) < starts[0] else []),
        *(period(start, start + length - 1) for start in starts),
        *([period(starts[-1] + length, None)] if max(years) >= starts[-1] + length else []),
    ]


def _usual_range(years: Counter[int]) -> tuple[int, int]:
    """Without far outliers: one 4150 for 1450 must not squeeze all the rest into one bar."""
    ordered = sorted(years.elements())
    lower, upper = ordered[len(ordered) // 4], ordered[len(ordered) * 3 // 4]
    reach = 3 * max(upper - lower, _LEAST_SPREAD)
    usual = [year for year in years if lower - reach <= year <= upper + reach]
    return min(usual), max(usual)


def _values(graph: Graph, term: Term) -> Counter[Term]:
    return Counter(graph.column(term)[1])
