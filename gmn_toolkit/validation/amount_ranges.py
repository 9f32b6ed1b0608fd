"""Finds amounts far from the rest of their kind. SHACL has no way to say what is usual."""

import math
import statistics
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term, is_literal, is_text, literal, text_of

_MIN_AMOUNTS = 10
"""With fewer amounts of a kind, nothing is usual."""
_FACTOR = 5
"""An unusual amount is at least this many times the median, or as many times less."""
_SPREADS = 2
"""It also lies this many times the width of the middle half outside that half."""

_Amount = tuple[float, Term, Term]


def unusual_amounts(dataset: Dataset, ontology: Ontology) -> Iterator[Hit]:
    """Yield a hit for each sum of money that is far above or below the others of its kind."""
    for (term, _, currency), amounts in _amounts_by_kind(dataset, ontology).items():
        if len(amounts) < _MIN_AMOUNTS:
            continue
        # Prices vary by factors, so distances are taken between logarithms.
        low, middle, high = statistics.quantiles([math.log(n) for n, _, _ in amounts])
        margin = _SPREADS * (high - low)
        least = math.exp(min(low - margin, middle - math.log(_FACTOR)))
        most = math.exp(min(700, max(high + margin, middle + math.log(_FACTOR))))
        details = {
            "count": literal(f"{len(amounts):,}"),
            "low": _rounded(math.exp(low)),
            "high": _rounded(math.exp(high)),
            "currency": currency,
        }
        for number, record, value in amounts:
            if not least <= number <= most:
                yield Hit("amount-unusual", record, term, value, details)


def _amounts_by_kind(
    dataset: Dataset, ontology: Ontology
) -> dict[tuple[Term, Term, Term], list[_Amount]]:
    """Return the positive amounts, grouped by shortcut, class of document and currency.

    Spellings of one currency, such as "ducats" and "dc.", share a group.
    """
    graph, kinds = dataset.graph, defaultdict(list)
    class_of = cache(lambda classes: " ".join(ontology.most_specific(classes)))

    @cache
    def common_name(currency: Term) -> Term:
        """Return the currency's name in the vocabulary, or the term itself if it is unknown."""
        unit = is_literal(currency) and ontology.units.currencies.named(text_of(currency))
        return literal(unit.name) if unit else currency

    for term, shortcut in ontology.shortcuts.items():
        field = shortcut.recipe.currency_in or ""
        for record, value in graph.pairs(term) if field else ():
            if number := _positive_number(value):
                kind = class_of(graph.objects(record, RDF.type))
                for currency in dataset.paired_with.get(
                    (record, term, value), graph.objects(record, field)
                ):
                    kinds[term, kind, common_name(currency)].append((number, record, value))
    return kinds


def _positive_number(value: Term) -> float | None:
    """Return the value as a number, or None unless it is a positive numeric literal."""
    try:
        number = 0.0 if is_text(value) else float(text_of(value))
    except ValueError:
        return None
    return number if 0 < number < 1e100 else None


def _rounded(number: float) -> Term:
    """Return the number as a literal for a message: whole from 10 up, else with two digits."""
    return literal(f"{number:,.0f}" if number >= 10 else f"{number:.2g}")
