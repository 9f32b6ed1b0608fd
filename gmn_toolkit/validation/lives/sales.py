"""Checks that an enslaved person is sold by their last known buyer."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import inf

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.names import naming_terms
from gmn_toolkit.rdf.namespaces import CRM, RDF, RULE
from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.validation.declared_rules.paths import Hop, NodeTest, ResolvedPath
from gmn_toolkit.validation.lives.life_facts import LifeFacts, date_details

_RULE = "seller-not-last-buyer"


def unexpected_sellers(facts: LifeFacts) -> Iterator[Hit]:
    """Yield a hit for each sale of a person by someone other than the buyer in the sale before."""
    dating = facts.dating
    sales_of = defaultdict(list)
    for sale, person in dating.links(facts.ways("sold")):
        if person not in facts.doubtful:
            sales_of[person].append(sale)
    resold = {person for person, sales in sales_of.items() if len(sales) > 1}
    persons = [
        p for p in map(facts.records.__getitem__, facts.persons() if resold else ()) if p in resold
    ]
    if not persons:
        return
    facts.exercised.add(_RULE)
    firsts, lasts = facts.not_before("dated"), facts.not_after("dated")
    days = {
        s: (firsts[facts.number(s)], lasts[facts.number(s)], s)
        for p in persons
        for s in sales_of[p]
    }
    turns = [
        (p, *pair)
        for p in persons
        for pair in _consecutive_sales(sorted(map(days.__getitem__, sales_of[p])))
    ]
    earlier, later = ({turn[n] for turn in turns} for n in (1, 2))
    buyers = dating.ends(earlier, facts.ways("buyer"))
    sellers = dating.ends(later, facts.ways("seller"))
    turns = [t for t in turns if _are_different_people(facts, buyers[t[1]], sellers[t[2]])]
    also_named = _parties_of_other_documents(facts, {person for person, _, _ in turns}, sales_of)
    bought, sold = (
        facts.deciding_dates(earlier, "earlier", "dated"),
        facts.deciding_dates(later, "later", "dated"),
    )
    paths = facts.paths_of({(sale, min(sellers[sale])) for _, _, sale in turns}, "seller")
    for person, before, sale in turns:
        if also_named[person].isdisjoint(sellers[sale]):
            seller = min(sellers[sale])
            details = {"person": person, "buyer": min(buyers[before]), "sale": before}
            details |= date_details("earlier", bought[before]) | date_details("later", sold[sale])
            yield Hit(_RULE, sale, paths[sale, seller], seller, details)


def _consecutive_sales(days: list[tuple[float, float, Term]]) -> Iterator[tuple[Term, Term]]:
    """Yield each two sales that certainly follow each other with no other sale between.

    ``days`` holds the first day, the last day and the record of each sale, sorted.
    """
    previous, latest = None, -inf
    for n, (first, last, sale) in enumerate(days):
        stands_alone = latest < first and (n + 1 == len(days) or last < days[n + 1][0])
        if previous and stands_alone:
            yield previous, sale
        previous, latest = (sale if stands_alone else None), max(latest, last)


def _are_different_people(facts: LifeFacts, buyers: set[Term], sellers: set[Term]) -> bool:
    """Return whether buyers and sellers are both known, and share no record and no name.

    A table may give a party a new record in each row, so a namesake counts as the same person.
    """

    def names(parties: set[Term]) -> set[str]:
        terms = naming_terms(facts.ontology)
        values = (name for p in parties for term in terms for name in facts.graph.objects(p, term))
        return {text_of(term).casefold() for term in (*parties, *values)}

    return (
        bool(buyers and sellers)
        and buyers.isdisjoint(sellers)
        and not names(buyers) & names(sellers)
    )


def _parties_of_other_documents(
    facts: LifeFacts, persons: set[Term], sales_of: Mapping[Term, list[Term]]
) -> dict[Term, set[Term]]:
    """Return, for each person, the records named in their documents other than their sales.

    Such a document may be a gift, a dowry or a will, which would explain a new owner.
    """
    to_documents = ResolvedPath(
        (Hop(RULE.incomingLink, inverse=True), NodeTest(RDF.type, CRM.E31_Document))
    )
    others = {
        person: documents.difference(sales_of[person])
        for person, documents in facts.dating.ends(persons, [to_documents]).items()
    }
    named = facts.dating.ends(
        set[Term]().union(*others.values()), [ResolvedPath((Hop(RULE.incomingLink),))]
    )
    return {p: set[Term]().union(*(named[each] for each in others.get(p, ()))) for p in persons}
