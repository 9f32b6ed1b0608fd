"""What the data says of lives, by the names in ``shapes/input/paths.ttl`` and ``limits.ttl``."""

from collections.abc import Collection, Iterable, Iterator
from itertools import compress, count, filterfalse
from math import inf
from operator import attrgetter, neg
from typing import TypeAlias

from gmn_toolkit.model.lifetimes import Bounds, Lifetime, lifetime
from gmn_toolkit.model.limits import spelled
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, RULE
from gmn_toolkit.rdf.terms import Term, literal
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.declared_rules.date_index import DateFact, date_index_of
from gmn_toolkit.validation.declared_rules.day_numbers import YEAR, Side
from gmn_toolkit.validation.declared_rules.declaration_reader import DeclarationReader
from gmn_toolkit.validation.declared_rules.paths import Pair, ResolvedPath, hops_of

Link: TypeAlias = tuple[int, int]


class LifeFacts:
    """The dates, links and limits that the checks on lives read.

    Dates and links are asked for by their names in ``shapes/input/paths.ttl``, such as ``birth`` or
    ``mother``. For speed, records are numbered and days are numbers (see ``day_numbers.py``).
    """

    def __init__(self, shapes: Graph, data: Data, ontology: Ontology) -> None:
        self._words = DeclarationReader(shapes)
        self.dating = date_index_of(data, self._words.circa)
        self.records = self.dating.described
        """The described records. A position here is the record's number in links and lists."""
        self.number = self.dating.numbers.__getitem__
        self._links: dict[str, list[Link]] = {}
        self._data = data
        self.graph = data.graph
        self.ontology = ontology
        self.doubtful: set[Term] = set()
        """The records whose dates or kin have a finding already."""
        self.exercised: set[str] = set()
        """The ids of the rules that had something to check."""

    def ways(self, *names: str) -> tuple[ResolvedPath, ...]:
        """Return the property paths that these names in ``paths.ttl`` stand for."""
        return tuple(self._words.resolve(*(RULE[name] for name in names)))

    def limit_in_days(self, limit: str) -> float:
        """Return the named limit, such as ``longest_life``, converted from years to day numbers."""
        return float(self._words.number(RULE[limit]) * YEAR)

    def limit_details(self, *names: str) -> dict[str, Term]:
        """Return the values of the named limits as literals, for the placeholders of a message."""
        return {name: literal(spelled(self._words.number(RULE[name]))) for name in names}

    def links(self, name: str) -> list[Link]:
        """Return the sorted pairs of record numbers that the named path, such as ``mother``, links.

        Records that are in doubt or are not described are left out.
        """
        if name not in self._links:
            found = set[Link]()
            for way in filter(self.dating.can_follow, self.ways(name)):
                if len(way.route) == 1:
                    found.update(zip(*self.dating.numbered(hops_of(way.route)[0]), strict=True))
                else:
                    found.update(
                        (self.number(a), self.number(b)) for a, b in self.dating.links([way])
                    )
            self._links[name] = sorted(found)
        out = self._doubtful_numbers().union(range(len(self.records), len(self.dating.numbers)))
        return list(filter(out.isdisjoint, self._links[name]))

    def persons(self) -> list[int]:
        """Return the numbers of the persons not in doubt, and no group: it may outlast a life."""
        numbers = compress(count(), self._data.are_instances(self.records, [CRM.E21_Person]))
        return list(filterfalse(self._doubtful_numbers().__contains__, numbers))

    def _doubtful_numbers(self) -> set[int]:
        """Return the numbers of the records that have a finding already."""
        return set(map(self.number, self.doubtful))

    def paths_of(self, links: Collection[Pair], name: str) -> dict[Pair, Term]:
        """Return, for each link along the named path, the property that a finding on it names."""
        starts = {start for start, _ in links}
        by_path = sorted(self.ways(name), key=lambda way: hops_of(way.route)[0].path)
        return {
            (trail[0], trail[-1]): hops_of(way.route)[0].path
            for way in by_path
            for trail in self.dating.trails(starts, way.route)
        }

    def not_before(self, *names: str) -> list[float]:
        """Return, by record number, the first day of the latest of these dates, or -infinity."""
        days = self.dating.reach(self.ways(*names), "later")
        return days + [-inf] * (len(self.records) - len(days))

    def not_after(self, *names: str) -> list[float]:
        """Return, by record number, the last day of the earliest of these dates, or infinity."""
        days = self.dating.reach(self.ways(*names), "earlier")
        return list(map(neg, days)) + [inf] * (len(self.records) - len(days))

    def lifetimes(self, numbers: Iterable[int]) -> Iterator[Lifetime]:
        """Yield the lifetime of each of these records, in day numbers."""
        longest_life = self.limit_in_days("longest_life")
        birth_from, birth_by = self.not_before("birth"), self.not_after("birth")
        death_from, death_by = self.not_before("death"), self.not_after("death")
        # Of all attestations, only the latest first day and the earliest last day bound a life.
        seen_from, seen_by = self.not_before("attestation"), self.not_after("attestation")
        for n in numbers:
            birth, death = Bounds(birth_from[n], birth_by[n]), Bounds(death_from[n], death_by[n])
            yield lifetime([birth], [death], [Bounds(seen_from[n], seen_by[n])], longest_life)

    def has(self, *names: str) -> bool:
        """Return whether the data uses the properties of any of the named paths."""
        return any(map(self.dating.can_follow, self.ways(*names)))

    def deciding_dates(
        self, nodes: Collection[Term], side: Side, *names: str
    ) -> dict[Term, DateFact]:
        """Return each node's date that sets ``not_before`` (``later``) or ``not_after``."""
        facts = self.dating.dated(nodes, self.ways(*names), side)
        facts.sort(key=attrgetter("day", "text", "path.event", "trail"), reverse=side == "earlier")
        return {fact.trail[0]: fact for fact in facts}


def date_details(name: str, fact: DateFact) -> dict[str, Term]:
    """Return a date's text and event for a message, under keys like ``later``, ``laterEvent``."""
    return {name: literal(fact.text), f"{name}Event": literal(fact.path.event)}
