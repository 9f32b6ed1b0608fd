"""Finds dates such as ``-1447``, which means 1447 BCE but is often typed for “until 1447”."""

from collections.abc import Iterator
from statistics import median_low

from gmn_toolkit.model.dates import span_of
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.rdf.terms import Term, literal, text_of
from gmn_toolkit.validation.lives.life_facts import LifeFacts

_RULE = "hyphen-bce"
_END_OF_ANTIQUITY = 500
_LEAST_SHARE_OF_CE = 0.25


def hyphens_for_until(facts: LifeFacts) -> Iterator[Hit]:
    """Yield a hit for each BCE date that the other dates suggest was meant as “until that year”."""
    graph = facts.graph
    paths = [term for term, each in facts.ontology.shortcuts.items() if each.kind == "date"]
    dates = set[Term]().union(*map(graph.objects_of, paths))
    if dates:
        facts.exercised.add(_RULE)
    signed = (date for date in dates if date.startswith(('"-', '"../-')))
    bce = {date: -year for date in signed if (year := _year(date)) < 0}
    ce = [year for year in map(_year, dates) if year > 0] if bce else []
    if not ce or len(ce) < _LEAST_SHARE_OF_CE * (len(ce) + len(bce)):
        return
    usual = median_low(ce)
    suspects = {d for d, year in bce.items() if usual > _END_OF_ANTIQUITY and 2 * year > usual}
    for path in paths:
        for record, date in graph.pairs_to(path, suspects):
            details = {"year": literal(str(bce[date]))}
            if "/" not in text_of(date):
                details["suggestion"] = literal(f"before {text_of(date)[1:]}")
            yield Hit(_RULE, record, path, date, details)


def _year(date: Term) -> int:
    """Return the first year that the date names, or 0 if it is unreadable."""
    span = span_of(date)
    day = span and (span.first or span.last)
    return day.year if day else 0
