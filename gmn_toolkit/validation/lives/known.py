"""What the data says of lives, by the names in ``shapes/input/paths.ttl`` and ``limits.ttl``."""

from collections.abc import Collection
from operator import attrgetter

from gmn_toolkit.model.limits import spelled
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RULE
from gmn_toolkit.rdf.terms import Term, literal
from gmn_toolkit.validation.chronology.dating import Dated, Dating
from gmn_toolkit.validation.chronology.days import YEAR, Side
from gmn_toolkit.validation.chronology.routes import Pair, hops_of
from gmn_toolkit.validation.chronology.words import Way, Words
from gmn_toolkit.validation.data import Data


class Known:
    def __init__(self, shapes: Graph, data: Data, ontology: Ontology) -> None:
        self._words = Words(shapes)
        self.dating = Dating(data, self._words.circa)
        self.graph = data.graph
        self.ontology = ontology
        self.doubtful: set[Term] = set()
        """The records whose dates or kin have a finding already."""
        self.exercised: set[str] = set()

    def ways(self, *names: str) -> tuple[Way, ...]:
        return tuple(self._words.ways(*(RULE[name] for name in names)))

    def span(self, limit: str) -> float:
        """A limit in years, on the scale of days."""
        return float(self._words.number(RULE[limit]) * YEAR)

    def limits(self, *names: str) -> dict[str, Term]:
        """For a message."""
        return {name: literal(spelled(self._words.number(RULE[name]))) for name in names}

    def links(self, name: str) -> list[Pair]:
        """Those between records that are not in doubt, in a fixed order."""
        out = self.doubtful
        links = self.dating.links(self.ways(name))
        return sorted({(a, b) for a, b in links if a not in out and b not in out and b[0] != '"'})

    def paths_of(self, links: Collection[Pair], name: str) -> dict[Pair, Term]:
        """The property that a finding on each of these links names."""
        starts = {start for start, _ in links}
        by_path = sorted(self.ways(name), key=lambda way: hops_of(way.route)[0].path)
        return {
            (trail[0], trail[-1]): hops_of(way.route)[0].path
            for way in by_path
            for trail in self.dating.trails(starts, way.route)
        }

    def not_before(self, *names: str) -> dict[Term, float]:
        """For each record, the first day of the latest of these dates."""
        return self.dating.reach(self.ways(*names), "later")

    def not_after(self, *names: str) -> dict[Term, float]:
        """For each record, the last day of the earliest of these dates."""
        reach = self.dating.reach(self.ways(*names), "earlier")
        return {node: -day for node, day in reach.items()}

    def deciding(self, nodes: Collection[Term], side: Side, *names: str) -> dict[Term, Dated]:
        """The dates behind ``not_before`` (later) or ``not_after`` (earlier)."""
        facts = self.dating.dated(nodes, self.ways(*names), side)
        facts.sort(key=attrgetter("day", "text", "way.event", "trail"), reverse=side == "earlier")
        return {fact.trail[0]: fact for fact in facts}


def told(name: str, fact: Dated) -> dict[str, Term]:
    """A date under the names that the declared rules give it in their messages."""
    return {name: literal(fact.text), f"{name}Event": literal(fact.way.event)}
