"""Tells apart the statements that would otherwise share a node, and so be merged or crossed.

A variant is some text that a statement's node is also hashed from. Most statements have none.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import TypeAlias

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.terms import Term

Variants: TypeAlias = dict[Term, dict[tuple[Term, Term], list[str]]]
"""For a shortcut, a subject and a value: the statement is expanded once with each of these."""


def amount_variants(dataset: Dataset, ontology: Ontology) -> Variants:
    """Return variants that keep each of a record's amounts on one node with its own currency.

    An amount and its currency share a variant. One that has no partner gets a variant of its own.
    """
    variants: Variants = defaultdict(lambda: defaultdict(list))
    graph = dataset.graph
    for record, term in {(record, term) for record, term, _ in dataset.paired_with}:
        field = ontology.shortcuts[term].recipe.currency_in
        if not field:
            continue
        unused = set(graph.objects(record, field))
        for amount in graph.objects(record, term):
            currencies = dataset.paired_with.get((record, term, amount), set())
            variants[term][record, amount] += _variants_of_amount(amount, currencies)
            for currency in currencies:
                variants[field][record, currency] += _variants_of_amount(amount, [currency])
            unused -= currencies
        for currency in unused:
            variants[field][record, currency].append(currency)
    return variants


def words_of_variant(
    variant: str, record: Term, term: Term, amount: Term, dataset: Dataset
) -> set[Term]:
    """Return the words in which one variant of an amount was entered.

    "100 lire" and "100 ducats" are one statement, but each variant keeps its own words.
    """
    return {
        words
        for words in dataset.entered.get((record, term, amount), ())
        if variant
        in _variants_of_amount(amount, dataset.paired_with.get((record, term, words), ()))
    }


def _variants_of_amount(amount: Term, currencies: Collection[Term]) -> list[str]:
    """Return one variant for each currency of an amount, or the amount alone if it has none."""
    return [f"{amount} {currency}" for currency in sorted(currencies)] or [amount]


def annotation_variants(
    remarks: Mapping[Term, list[tuple[Term, Term]]], ontology: Ontology
) -> dict[Term, str]:
    """Return a variant for each annotation of one statement, or {} if they describe one thing.

    Two terms in one office, annotated with different dates, get two variants and so two nodes.
    """
    variants = {
        node: " ".join(
            f"{term} {value}"
            for term, value in sorted(pairs)
            if term in ontology.shortcuts and ontology.shortcuts[term].tells_apart
        )
        for node, pairs in remarks.items()
    }
    return variants if len(set(variants.values()) - {""}) > 1 else {}
