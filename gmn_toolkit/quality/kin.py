"""Who is linked to whom: by descent, by marriage, and by the documents that name them."""

from collections.abc import Iterable
from functools import cached_property
from typing import TypeAlias

from gmn_toolkit.quality.records_by_class import Records
from gmn_toolkit.rdf.namespaces import CRM, OWL
from gmn_toolkit.rdf.terms import Term

Links: TypeAlias = dict[Term, list[Term]]

_MOST_PARTNERS = 3
_LONG_LIST = 50


def group_pairs(pairs: Iterable[tuple[Term, Term]]) -> Links:
    """Group (record, value) pairs into a list of values for each record."""
    links: Links = {}
    for record, value in pairs:
        if record in links:
            links[record].append(value)
        else:
            links[record] = [value]
    return links


class Kin:
    """An index of each person's parents, children, spouses and documents."""

    def __init__(self, records: Records) -> None:
        self._records = records
        self._descendants: dict[Term, set[Term]] = {}
        self._sets: dict[int, set[Term]] = {}
        self.fathers = group_pairs(records.pairs("father"))
        self.mothers = group_pairs(records.pairs("mother"))
        self._gender = records.ontology.with_aspect("gender")
        # A link to a child does not say which parent this is.
        self.other_parents = group_pairs(
            (child, parent) for parent, child in records.pairs("child")
        )

    @cached_property
    def children(self) -> Links:
        """Return the children of each parent."""
        columns = (self.fathers, self.mothers, self.other_parents)
        return group_pairs(
            (parent, child) for links in columns for child in links for parent in links[child]
        )

    @cached_property
    def spouses(self) -> Links:
        """Return the spouses of each person, whichever of the two states the marriage."""
        pairs = set(self._records.pairs("spouse"))
        return group_pairs(pairs | {(other, one) for one, other in pairs})

    @cached_property
    def partners(self) -> Links:
        """Return each person's spouses, and the other parents of their children."""
        pairs = set(self._records.pairs("spouse"))
        for child in self.fathers.keys() & self.mothers.keys():
            pairs.add((min(self.fathers[child]), min(self.mothers[child])))
        return group_pairs(pairs | {(other, one) for one, other in pairs})

    @cached_property
    def likely_fathers(self) -> Links:
        """Return each person's fathers; failing those, the mother's partners if they are few."""
        guessed = {
            child: partners
            for child in self.mothers.keys() - self.fathers.keys()
            if 0
            < len(partners := self.partners.get(min(self.mothers[child]), []))
            <= _MOST_PARTNERS
        }
        return self.fathers | guessed

    def kin_level(self, person: Term) -> int:
        """Return 2 if the person's father is linked, 1 if only other kin are, and 0 if none is."""
        if person in self.fathers:
            return 2
        return int(any(person in each for each in (self.mothers, self.partners, self.children)))

    @cached_property
    def documents(self) -> Links:
        """Return, for each person, the documents that name them or that their record cites."""
        named = (pair for _, pairs in self._statements_by_role for pair in pairs)
        cited = self._records.pairs("source")
        return group_pairs({(person, document) for document, person in named}.union(cited))

    def genders(self, person: Term) -> set[Term]:
        """Return the genders recorded for the person."""
        objects = self._records.graph.objects
        return {value for term in self._gender for value in objects(person, term)}

    def roles(self, person: Term, document: Term) -> set[Term]:
        """Return the shortcuts, such as the seller's, by which the document names the person."""
        graph = self._records.graph
        return {role for role, _ in self._statements_by_role if (document, role, person) in graph}

    def parents(self, person: Term) -> list[Term]:
        """Return all of the person's linked parents."""
        return [
            *self.fathers.get(person, ()),
            *self.mothers.get(person, ()),
            *self.other_parents.get(person, ()),
        ]

    def are_in_one_line(self, one: Term, other: Term) -> bool:
        """Return whether either person is an ancestor of the other."""
        elder, younger = sorted((one, other), key=lambda person: len(self.parents(person)))
        return self.descends_from(younger, elder) or self.descends_from(elder, younger)

    def descends_from(self, person: Term, ancestor: Term) -> bool:
        """Return whether ``ancestor`` is reached from ``person`` by links to parents."""
        if ancestor not in self.children:
            return False
        known = self._descendants.setdefault(ancestor, {ancestor})
        line = [person]
        reached_from: dict[Term, Term | None] = {person: None}
        for each in line:
            if each in known:
                # Remember this path, or a long line of namesakes is walked again for each.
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
        """Return the values that both persons have in ``links``, such as their common documents.

        A long list is kept as a set, because a notary is in thousands of documents.
        """
        if one not in links or other not in links:
            return set()
        few, many = sorted((links[one], links[other]), key=len)
        if len(many) < _LONG_LIST:
            return set(few).intersection(many)
        if id(many) not in self._sets:
            self._sets[id(many)] = set(many)
        return self._sets[id(many)].intersection(few)

    def are_declared_different(self, one: Term, other: Term) -> bool:
        """Return whether “different from” links the two. Those that are the same are merged."""
        graph = self._records.graph
        return (one, OWL.differentFrom, other) in graph or (other, OWL.differentFrom, one) in graph

    @cached_property
    def _statements_by_role(self) -> list[tuple[Term, list[tuple[Term, Term]]]]:
        """Return each shortcut from a document to a person, with its (document, person) pairs."""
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
