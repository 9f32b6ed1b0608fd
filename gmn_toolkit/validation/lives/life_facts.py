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


class Known:
    def __init__(self, shapes: Graph, data: Data, ontology: Ontology) -> None:
        self._words = DeclarationReader(shapes)
        self.dating = date_index_of(data, self._words.circa)
        self.records = self.dating.described
        """By the numbers that stand for them in links and in lists of days."""
        self.number = self.dating.numbers.__getitem__
        self._links: dict[str, list[Link]] = {}
        self._data = data
        self.graph = data.graph
        self.ontology = ontology
        self.doubtful: set[Term] = set()
        """The records whose dates or kin have a finding already."""
        self.exercised: set[str] = set()

    def ways(self, *names: str) -> tuple[ResolvedPath, ...]:
        return tuple(self._words.ways(*(RULE[name] for name in names)))

    def span(self, limit: str) -> float:
        """A limit in years, on the scale of days."""
        return float(self._words.number(RULE[limit]) * YEAR)

    def limits(self, *names: str) -> dict[str, Term]:
        """For a message."""
        return {name: literal(spelled(self._words.number(RULE[name]))) for name in names}

    def links(self, name: str) -> list[Link]:
        """Those between described records that are not in doubt, in a fixed order."""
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
        out = self._doubted().union(range(len(self.records), len(self.dating.numbers)))
        return list(filter(out.isdisjoint, self._links[name]))

    def persons(self) -> list[int]:
        """Those who are not in doubt. A house or a bank may outlast any life."""
        numbers = compress(count(), self._data.are_instances(self.records, [CRM.E21_Person]))
        return list(filterfalse(self._doubted().__contains__, numbers))

    def _doubted(self) -> set[int]:
        return set(map(self.number, self.doubtful))

    def paths_of(self, links: Collection[Pair], name: str) -> dict[Pair, Term]:
        """The property that a finding on each of these links names."""
        starts = {start for start, _ in links}
        by_path = sorted(self.ways(name), key=lambda way: hops_of(way.route)[0].path)
        return {
            (trail[0], trail[-1]): hops_of(way.route)[0].path
            for way in by_path
            for trail in self.dating.trails(starts, way.route)
        }

    def not_before(self, *names: str) -> list[float]:
        """By number, the first day of the latest of these dates; minus infinity for none."""
        days = self.dating.reach(self.ways(*names), "later")
        return days + [-inf] * (len(self.records) - len(days))

    def not_after(self, *names: str) -> list[float]:
        """By number, the last day of the earliest of these dates; infinity for none."""
        days = self.dating.reach(self.ways(*names), "earlier")
        return list(map(neg, days)) + [inf] * (len(self.records) - len(days))

    def lifetimes(self, numbers: Iterable[int]) -> Iterator[Lifetime]:
        """Yield the lifetime of each of these records, in day numbers."""
        longest_life = self.span("longest_life")
        birth_from, birth_by = self.not_before("birth"), self.not_after("birth")
        death_from, death_by = self.not_before("death"), self.not_after("death")
        # Of all attestations, only the latest first day and the earliest last day bound a life.
        seen_from, seen_by = self.not_before("attestation"), self.not_after("attestation")
        for n in numbers:
            birth, death = Bounds(birth_from[n], birth_by[n]), Bounds(death_from[n], death_by[n])
            yield lifetime([birth], [death], [Bounds(seen_from[n], seen_by[n])], longest_life)

    def has(self, *names: str) -> bool:
        return any(map(self.dating.can_follow, self.ways(*names)))

    def deciding(self, nodes: Collection[Term], side: Side, *names: str) -> dict[Term, DateFact]:
        """The dates behind ``not_before`` (later) or ``not_after`` (earlier)."""
        facts = self.dating.dated(nodes, self.ways(*names), side)
        facts.sort(key=attrgetter("day", "text", "way.event", "trail"), reverse=side == "earlier")
        return {fact.trail[0]: fact for fact in facts}


def told(name: str, fact: DateFact) -> dict[str, Term]:
    """A date under the names that the declared rules give it in their messages."""
    return {name: literal(fact.text), f"{name}Event": literal(fact.way.event)}
