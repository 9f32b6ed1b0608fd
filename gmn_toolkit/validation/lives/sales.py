"""A person who is sold by someone other than their last known buyer."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import inf

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.names import naming_terms
from gmn_toolkit.rdf.namespaces import CRM, RDF, RULE
from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.validation.declared_rules.paths import Hop, NodeTest, ResolvedPath
from gmn_toolkit.validation.lives.life_facts import Known, told

_RULE = "seller-not-last-buyer"


def unknown_sellers(known: Known) -> Iterator[Hit]:
    dating = known.dating
    sales_of = defaultdict(list)
    for sale, person in dating.links(known.ways("sold")):
        if person not in known.doubtful:
            sales_of[person].append(sale)
    resold = {person for person, sales in sales_of.items() if len(sales) > 1}
    persons = [
        p for p in map(known.records.__getitem__, known.persons() if resold else ()) if p in resold
    ]
    if not persons:
        return
    known.exercised.add(_RULE)
    firsts, lasts = known.not_before("dated"), known.not_after("dated")
    days = {
        s: (firsts[known.number(s)], lasts[known.number(s)], s)
        for p in persons
        for s in sales_of[p]
    }
    turns = [
        (p, *pair) for p in persons for pair in _in_turn(sorted(map(days.__getitem__, sales_of[p])))
    ]
    earlier, later = ({turn[n] for turn in turns} for n in (1, 2))
    buyers = dating.ends(earlier, known.ways("buyer"))
    sellers = dating.ends(later, known.ways("seller"))
    turns = [t for t in turns if _are_others(known, buyers[t[1]], sellers[t[2]])]
    also_named = _named_elsewhere(known, {person for person, _, _ in turns}, sales_of)
    bought, sold = (
        known.deciding(earlier, "earlier", "dated"),
        known.deciding(later, "later", "dated"),
    )
    paths = known.paths_of({(sale, min(sellers[sale])) for _, _, sale in turns}, "seller")
    for person, before, sale in turns:
        if also_named[person].isdisjoint(sellers[sale]):
            seller = min(sellers[sale])
            details = {"person": person, "buyer": min(buyers[before]), "sale": before}
            details |= told("earlier", bought[before]) | told("later", sold[sale])
            yield Hit(_RULE, sale, paths[sale, seller], seller, details)


def _in_turn(days: list[tuple[float, float, Term]]) -> Iterator[tuple[Term, Term]]:
    """Each two sales between which no other of these can lie."""
    previous, latest = None, -inf
    for n, (first, last, sale) in enumerate(days):
        stands_alone = latest < first and (n + 1 == len(days) or last < days[n + 1][0])
        if previous and stands_alone:
            yield previous, sale
        previous, latest = (sale if stands_alone else None), max(latest, last)


def _are_others(known: Known, buyers: set[Term], sellers: set[Term]) -> bool:
    """A table may give a party a new record in each row, so a namesake counts as the same."""

    def names(parties: set[Term]) -> set[str]:
        terms = naming_terms(known.ontology)
        values = (name for p in parties for term in terms for name in known.graph.objects(p, term))
        return {text_of(term).casefold() for term in (*parties, *values)}

    return (
        bool(buyers and sellers)
        and buyers.isdisjoint(sellers)
        and not names(buyers) & names(sellers)
    )


def _named_elsewhere(
    known: Known, persons: set[Term], sales_of: Mapping[Term, list[Term]]
) -> dict[Term, set[Term]]:
    """Whoever shares another document with each person: it may be a gift, a dowry or a will."""
    to_documents = ResolvedPath(
        (Hop(RULE.incomingLink, inverse=True), NodeTest(RDF.type, CRM.E31_Document))
    )
    others = {
        person: documents.difference(sales_of[person])
        for person, documents in known.dating.ends(persons, [to_documents]).items()
    }
    named = known.dating.ends(
        set[Term]().union(*others.values()), [ResolvedPath((Hop(RULE.incomingLink),))]
    )
    return {p: set[Term]().union(*(named[each] for each in others.get(p, ()))) for p in persons}
