"""When the attestations and documents fall, and how exact the dates are."""

from collections import Counter

from gmn_toolkit.history.dates import Span
from gmn_toolkit.model.dates import span_of
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.quality import PRECISIONS, Period, Precision
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.terms import Term

_COUNTED_AS = {"time": "day", "julian": "day", "decade": "interval", "century": "interval"}
_MOST_PERIODS = 14
_LENGTHS = (1, 2, 5, 10, 20, 25, 50, 100, 200, 500, 1000, 2000)
_LEAST_SPREAD = 40


def precisions(graph: Graph, ontology: Ontology) -> list[Precision]:
    """Count, for each date property in use, its dates of each precision; the most used first."""
    rows = []
    for term, shortcut in ontology.shortcuts.items():
        if shortcut.kind == "date" and graph.subjects_of(term):
            counts = Counter[str]()
            for value, count in _value_counts(graph, term).items():
                counts[_precision(span_of(value))] += count
            rows.append(Precision(ontology.plain_label(term), tuple(counts[p] for p in PRECISIONS)))
    return sorted(rows, key=lambda row: (-sum(row.counts), row.label))


def periods(graph: Graph, ontology: Ontology) -> list[Period]:
    """Count the attestations and documents in periods of equal length, for a histogram.

    A date counts in the first year that it names, and a document at its first date. Far outliers
    are gathered in an open period at either end.
    """
    attested, uncertain = Counter[int](), Counter[int]()
    for term in ontology.with_aspect("attestation"):
        for value, count in _value_counts(graph, term).items():
            if span := span_of(value):
                year, is_uncertain = _year_and_uncertainty(span)
                attested[year] += count
                uncertain[year] += count * is_uncertain
    firsts: dict[Term, tuple[int, bool]] = {}
    for term in ontology.with_aspect("enactment"):
        for document, value in graph.pairs(term):
            if span := span_of(value):
                placed = _year_and_uncertainty(span)
                firsts[document] = min(placed, firsts.get(document, placed))
    enacted = Counter(year for year, _ in firsts.values())
    uncertain.update(year for year, is_uncertain in firsts.values() if is_uncertain)
    years = attested + enacted
    if not years:
        return []

    def period(first: int | None, last: int | None) -> Period:
        """Return the counts for the years from ``first`` to ``last``; None is an open end."""
        within = [y for y in years if (first is None or first <= y) and (last is None or y <= last)]
        counts = (sum(by[y] for y in within) for by in (attested, enacted, uncertain))
        return Period(first, last, *counts)

    low, high = _usual_range(years)
    length = next(n for n in _LENGTHS if high // n - low // n < _MOST_PERIODS)
    starts = range(low // length * length, high + 1, length)
    return [
        *([period(None, starts[0] - 1)] if min(years) < starts[0] else []),
        *(period(start, start + length - 1) for start in starts),
        *([period(starts[-1] + length, None)] if max(years) >= starts[-1] + length else []),
    ]


def _precision(span: Span | None) -> str:
    """Return the name in ``PRECISIONS`` under which a date is counted."""
    if not span:
        return "unreadable"
    if span.approximate and span.precision != "open":
        return "approximate"
    return _COUNTED_AS.get(span.precision, span.precision)


def _year_and_uncertainty(span: Span) -> tuple[int, bool]:
    """Return the first year that the date names, and whether it is open or approximate."""
    day = span.first or span.last
    assert day
    return day.year, span.approximate or span.precision == "open"


def _usual_range(years: Counter[int]) -> tuple[int, int]:
    """Return the first and the last year, leaving out far outliers.

    One 4150 typed for 1450 must not squeeze all the rest into one bar.
    """
    ordered = sorted(years.elements())
    lower, upper = ordered[len(ordered) // 4], ordered[len(ordered) * 3 // 4]
    reach = 3 * max(upper - lower, _LEAST_SPREAD)
    usual = [year for year in years if lower - reach <= year <= upper + reach]
    return min(usual), max(usual)


def _value_counts(graph: Graph, term: Term) -> Counter[Term]:
    """Count how often each value of the property occurs."""
    return Counter(graph.column(term)[1])
