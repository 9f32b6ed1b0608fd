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


def of_amounts(dataset: Dataset, ontology: Ontology) -> Variants:
    """An amount and its currency have one variant. So has each that stands alone."""
    variants: Variants = defaultdict(lambda: defaultdict(list))
    graph = dataset.graph
    for record, term in {(record, term) for record, term, _ in dataset.paired_with}:
        field = ontology.shortcuts[term].recipe.currency_in
        if not field:
            continue
        unused = set(graph.objects(record, field))
        for amount in graph.objects(record, term):
            currencies = dataset.paired_with.get((record, term, amount), set())
            variants[term][record, amount] += _of_amount(amount, currencies)
            for currency in currencies:
                variants[field][record, currency] += _of_amount(amount, [currency])
            unused -= currencies
        for currency in unused:
            variants[field][record, currency].append(currency)
    return variants


def words_of(variant: str, record: Term, term: Term, amount: Term, dataset: Dataset) -> set[Term]:
    """Of "100 lire" and "100 ducats", which are one statement, the words for this variant."""
    return {
        words
        for words in dataset.entered.get((record, term, amount), ())
        if variant in _of_amount(amount, dataset.paired_with.get((record, term, words), ()))
    }


def _of_amount(amount: Term, currencies: Collection[Term]) -> list[str]:
    return [f"{amount} {currency}" for currency in sorted(currencies)] or [amount]


def of_annotations(
    remarks: Mapping[Term, list[tuple[Term, Term]]], ontology: Ontology
) -> dict[Term, str]:
    """The variant of each annotation of one statement: two terms in one office have two."""
    telling = {
        node: " ".join(
            f"{term} {value}"
            for term, value in sorted(said)
            if term in ontology.shortcuts and ontology.shortcuts[term].tells_apart
        )
        for node, said in remarks.items()
    }
    return telling if len(set(telling.values()) - {""}) > 1 else {}
