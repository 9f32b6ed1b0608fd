"""Finds deeds that may have been entered twice.

A shelfmark alone shows nothing, since several deeds share a folio. Nor do two parties, since a
table may give one deed a row for each seller or each person sold. So no main role may differ.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from gmn_toolkit.history.dates import Span
from gmn_toolkit.history.names.spelling import one_typo_apart
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.parties import Parties, Party
from gmn_toolkit.model.quality import Pair
from gmn_toolkit.model.record_view import RecordViews
from gmn_toolkit.quality.duplicates import pairs_within
from gmn_toolkit.quality.records_by_class import Records
from gmn_toolkit.rdf.namespaces import CRM, OWL
from gmn_toolkit.rdf.terms import Term

_MOST_INDEXED_PARTIES = 6
_WORD = re.compile(r"[0-9]+|[^\W\d_]+")


class _Deed(NamedTuple):
    """What one document is compared by."""

    shelfmark: tuple[str, ...]
    """The words of its title, if that has a number in it."""
    date: Span | None
    parties: dict[Term, list[Party]]
    """Those in each main role that is filled."""


class DocumentSearch:
    """Compares documents by shelfmark, date, class, parties and price."""

    def __init__(self, records: Records, dataset: Dataset) -> None:
        self._dataset, self._ontology = dataset, records.ontology
        self._views = RecordViews(dataset, records.ontology)
        self._parties = Parties(dataset, records.ontology)
        self._deeds = {each: self._deed(each) for each in records.of_class(CRM.E31_Document)}
        self._groups: dict[object, list[Term]] = defaultdict(list)
        for document, deed in sorted(self._deeds.items()):
            for key in _index_keys(deed):
                self._groups[key].append(document)

    def pairs(self) -> list[Pair]:
        """Return the pairs of documents that may be one, those with the most reasons first."""
        groups = (group for group in self._groups.values() if len(group) > 1)
        close = {pair for group in groups for pair in pairs_within(group) if self._allows(*pair)}
        places = self._dataset.origins.locate({(each, None, None) for p in close for each in p})
        tables = {key[0]: (at.file, at.sheet) for key, at in places.items() if at.row}
        pairs = []
        for one, other in close:
            in_one_table = one in tables and tables[one] == tables.get(other)
            if reasons := self._reasons(one, other, in_one_table=in_one_table):
                pairs.append(Pair(one, other, reasons))
        return sorted(pairs, key=lambda pair: (-len(pair.reasons), pair))

    def covered_parties(self, pairs: list[Pair]) -> set[frozenset[Term]]:
        """Return the pairs of persons not to ask about, as the question on their deed covers them.

        That holds while the question is open, and once it is answered with "same".
        """
        entered, main = self._dataset.as_entered, self._dataset.merged_into
        same = entered.graph.pairs(OWL.sameAs)
        settled = [pair for pair in same if main.get(pair[0], pair[0]) in self._deeds]
        parties = Parties(entered, self._ontology) if settled else self._parties
        covered = [each for pair in settled for each in parties.namesakes(*pair)]
        for first, second, _ in pairs:
            for role in self._parties.roles:
                covered += _alike(self._parties.of(first, role), self._parties.of(second, role))
        return {frozenset(main.get(each.record, each.record) for each in pair) for pair in covered}

    def _deed(self, document: Term) -> _Deed:
        """Return what the document is compared by."""
        words = _WORD.findall((self._views.labels.own_name(document) or "").casefold())
        date = self._views.date(document)
        parties = {role: self._parties.of(document, role) for role in self._parties.main_roles}
        return _Deed(
            tuple(words) if any(map(str.isdigit, words)) else (),
            date[0] if date else None,
            {role: found for role, found in parties.items() if found},
        )

    def _allows(self, one: Term, other: Term) -> bool:
        """Return whether no date, party, notary, class, shelfmark or answer rules the pair out."""
        first, second = self._deeds[one], self._deeds[other]
        graph, classes, is_a = self._dataset.graph, self._views.classes, self._ontology.is_a
        roles = [*first.parties, *self._ontology.with_aspect("notary")]
        return (
            not _is_before(first.date, second.date)
            and not _is_before(second.date, first.date)
            and not any(
                _are_others(self._parties.of(one, role), self._parties.of(other, role))
                for role in roles
            )
            and (is_a(classes(one), classes(other)) or is_a(classes(other), classes(one)))
            and _numbers_agree(first.shelfmark, second.shelfmark)
            and (one, OWL.differentFrom, other) not in graph
            and (other, OWL.differentFrom, one) not in graph
        )

    def _reasons(self, one: Term, other: Term, *, in_one_table: bool) -> tuple[str, ...]:
        """Return the reasons for taking two documents for one, or none if they are too few."""
        first, second = self._deeds[one], self._deeds[other]
        alike = {
            role: found
            for role, parties in first.parties.items()
            if (found := _alike(parties, second.parties.get(role, [])))
        }
        prices = self._prices(one), self._prices(other)
        same_price = not prices[0].isdisjoint(prices[1])
        same_mark = bool(first.shelfmark) and first.shelfmark == second.shelfmark
        same_date = first.date is not None and first.date == second.date
        same_day = same_date and first.date is not None and first.date.precision == "day"
        slips = {
            "but the price differs": all(prices) and not same_price,
            "but a party is described differently": any(
                all(self._parties.differ(*pair) for pair in found) for found in alike.values()
            ),
        }
        # Within one table, rows that differ or leave a party unnamed are parts of one deed.
        if in_one_table and not alike.keys() == first.parties.keys() == second.parties.keys():
            return ()
        if sum(slips.values()) > (same_mark and not in_one_table):
            return ()
        if not same_mark:
            is_enough = len(alike) + same_price + same_day >= 4
        elif first.parties and second.parties:
            is_enough = len(alike) + same_price >= 2
        else:  # A list of sources names no parties.
            is_enough = same_day and not in_one_table and len(self._groups[first.shelfmark]) == 2
        facts = {
            "same shelfmark": same_mark,
            "same date": same_date,
            **{f"same {self._parties.main_roles[role]}": True for role in alike},
            "same price": same_price,
            **slips,
        }
        return tuple(fact for fact, holds in facts.items() if holds) if is_enough else ()

    def _prices(self, document: Term) -> set[str]:
        """Return the document's amounts in words, each with its currency."""
        facts = self._views.facts_with(document, self._ontology.with_aspect("amount"))
        return {re.sub(r"\.0+\b|(\.[0-9]*[1-9])0+\b", r"\1", fact.text) for fact in facts}


def _index_keys(deed: _Deed) -> Iterator[object]:
    """Yield the keys under which duplicates meet: the shelfmark, and two parties in one year."""
    if deed.shelfmark:
        yield deed.shelfmark
    if deed.date and deed.date.first:
        names = {(p.role, *(p.name or (p.record,))) for each in deed.parties.values() for p in each}
        for two in combinations(sorted(names)[:_MOST_INDEXED_PARTIES], 2):
            yield deed.date.first[0], two


def _is_before(one: Span | None, other: Span | None) -> bool:
    """Return whether one date certainly ends before the other begins."""
    return bool(one and other and one.last and other.first and one.last < other.first)


def _numbers_agree(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    """Return whether one shelfmark has all the numbers of the other: "nr. 9" is not "nr. 10"."""
    first, second = (
        {word for word in words if word.isdigit() or not word.strip("ivxr")}  # Also II, r and v.
        for words in (one, other)
    )
    return first <= second or second <= first


def _alike(ones: list[Party], others: list[Party]) -> list[tuple[Party, Party]]:
    """Return the pairs who are one record, or have one name but for a slip in the family name."""
    return [
        (one, other)
        for one in ones
        for other in others
        if one.record == other.record
        or (
            one.name
            and other.name
            and one.name.given == other.name.given
            and (one.name == other.name or one_typo_apart(one.name.family, other.name.family))
        )
    ]


def _are_others(ones: list[Party], others: list[Party]) -> bool:
    """Return whether two documents both name those in a role, and have none of them in common."""
    named = [any(party.name for party in parties) for parties in (ones, others)]
    return all(named) and not _alike(ones, others)
