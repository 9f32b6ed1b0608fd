"""Who is linked to whom: by descent, by marriage, and by the documents that name them."""

from collections.abc import Iterable
from functools import cached_property
from typing import TypeAlias

from gmn_toolkit.quality.records_by_class import Records
from gmn_toolkit.rdf.namespaces import CRM, OWL
from gmn_toolkit.rdf.terms import Term

Links: TypeAlias = dict[Term, list[Term]]

_MOST_PARTNERS = 3
_MANY = 50


def grouped(pairs: Iterable[tuple[Term, Term]]) -> Links:
    links: Links = {}
    for record, value in pairs:
        if record in links:
            links[record].append(value)
        else:
            links[record] = [value]
    return links


class Kin:
    def __init__(self, records: Records) -> None:
        self._records = records
        self._descendants: dict[Term, set[Term]] = {}
        self._sets: dict[int, set[Term]] = {}
        self.fathers, self.mothers = self._parents("father"), self._parents("mother")
        self._gender = records.ontology.with_aspect("gender")
        # A link to a child does not say which parent this is.
        self.other_parents = grouped((child, parent) for parent, child in records.pairs("child"))

    def _parents(self, aspect: str) -> Links:
        """A parent who is declared to be the same as another counts under both ids."""
        records = self._records
        pairs = [
            pair for pair in records.graph.pairs(OWL.sameAs) if records.persons.issuperset(pair)
        ]
        same = grouped([*pairs, *((other, one) for one, other in pairs)])
        links = grouped(records.pairs(aspect))
        for parents in links.values() if same else ():
            parents += {other for each in parents for other in same.get(each, ())} - {*parents}
        return links

    @cached_property
    def children(self) -> Links:
        columns = (self.fathers, self.mothers, self.other_parents)
        return grouped(
            (parent, child) for links in columns for child in links for parent in links[child]
        )

    @cached_property
    def spouses(self) -> Links:
        pairs = set(self._records.pairs("spouse"))
        return grouped(pairs | {(other, one) for one, other in pairs})

    @cached_property
    def partners(self) -> Links:
        """The spouses, and the other parents of a person's children."""
        pairs = set(self._records.pairs("spouse"))
        for child in self.fathers.keys() & self.mothers.keys():
            pairs.add((min(self.fathers[child]), min(self.mothers[child])))
        return grouped(pairs | {(other, one) for one, other in pairs})

    @cached_property
    def likely_fathers(self) -> Links:
        """The father, or where only the mother is linked, her partners if they are few."""
        guessed = {
            child: partners
            for child in self.mothers.keys() - self.fathers.keys()
            if 0
            < len(partners := self.partners.get(min(self.mothers[child]), []))
            <= _MOST_PARTNERS
        }
        return self.fathers | guessed

    def tie_of(self, person: Term) -> int:
        """2 with a father linked, 1 with other kin, 0 with none."""
        if person in self.fathers:
            return 2
        return int(any(person in each for each in (self.mothers, self.partners, self.children)))

    @cached_property
    def documents(self) -> Links:
        """Those that name each person, and those that the person's record cites."""
        named = (pair for _, pairs in self._roles for pair in pairs)
        cited = self._records.pairs("source")
        return grouped({(person, document) for document, person in named}.union(cited))

    def genders(self, person: Term) -> set[Term]:
        objects = self._records.graph.objects
        return {value for term in self._gender for value in objects(person, term)}

    def roles(self, person: Term, document: Term) -> set[Term]:
        graph = self._records.graph
        return {role for role, _ in self._roles if (document, role, person) in graph}

    def parents(self, person: Term) -> list[Term]:
        return [
            *self.fathers.get(person, ()),
            *self.mothers.get(person, ()),
            *self.other_parents.get(person, ()),
        ]

    def are_in_one_line(self, one: Term, other: Term) -> bool:
        elder, younger = sorted((one, other), key=lambda person: len(self.parents(person)))
        return self.descends_from(younger, elder) or self.descends_from(elder, younger)

    def descends_from(self, person: Term, ancestor: Term) -> bool:
        if ancestor not in self.children:
            return False
        known = self._descendants.setdefault(ancestor, {ancestor})
        line = [person]
        reached_from: dict[Term, Term | None] = {person: None}
        for each in line:
            if each in known:
                # The way is remembered, or a long line of namesakes would be walked for each.
                step: Term | None = each
                while step:
                    known.add(step)
                    step = reached_from[step]
                return True
            parents = [parent for parent in self.parents(each) if parent not in reached_from]
            reached_from.update(dict.fromkeys(parents, each))
            line += parents
        return False

    def shared(self, links: Links, one: Term, other: Term) -> set[Term]:
        """A notary is in thousands of documents, which are not gone through for each namesake."""
        if one not in links or other not in links:
            return set()
        few, many = sorted((links[one], links[other]), key=len)
        if len(many) < _MANY:
            return set(few).intersection(many)
        if id(many) not in self._sets:
            self._sets[id(many)] = set(many)
        return self._sets[id(many)].intersection(few)

    def are_settled(self, one: Term, other: Term) -> bool:
        """Whether an editor has said that they are two persons, or one."""
        graph = self._records.graph
        return any(
            (one, word, other) in graph or (other, word, one) in graph
            for word in (OWL.differentFrom, OWL.sameAs)
        )

    @cached_property
    def _roles(self) -> list[tuple[Term, list[tuple[Term, Term]]]]:
        """Each shortcut from a document to a person, with its statements."""
        records = self._records
        graph, persons = records.graph, records.persons
        documents = records.of_class(CRM.E31_Document)
        return [
            (term, pairs)
            for term, shortcut in records.ontology.shortcuts.items()
            if shortcut.kind == "link"
            and not documents.isdisjoint(graph.subjects_of(term))
            and (pairs := [p for p in graph.pairs(term) if p[1] in persons and p[0] in documents])
        ]
