"""The declared rules on links: to the record itself, in a circle, or between relatives."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from operator import eq

from gmn_toolkit.rdf.namespaces import RULE, prefixed
from gmn_toolkit.rdf.terms import Term, is_blank, text_of
from gmn_toolkit.validation.declared_rules.date_index import DateIndex
from gmn_toolkit.validation.declared_rules.declaration import Declaration, Row
from gmn_toolkit.validation.declared_rules.declaration_reader import DeclarationReader
from gmn_toolkit.validation.declared_rules.paths import (
    ResolvedPath,
    branches,
    hops_of,
    single_hops,
    targets_of,
)
from gmn_toolkit.validation.declared_rules.sparql_patterns import (
    block,
    sparql_for_choice,
    sparql_for_paths,
    sparql_for_route,
    union,
)


class _OnLinks(Declaration):
    """The base of the rules whose findings are about one link of a record."""

    declaring_property: Term

    def __init__(self, reader: DeclarationReader, node: Term) -> None:
        super().__init__(reader, node)
        self._links = reader.paths(node, self.declaring_property)
        self._hops = single_hops(self._links, self.declaring_property)
        self.targets = targets_of(self._links)

    def select(self) -> list[str]:
        """Return the query's columns: the link's property and the record that it leads to."""
        return ["?path", "?value"]

    def _sparql_for_links(self) -> list[str]:
        """Return SPARQL that binds ``?path`` and ``?value`` to each link of ``$this``."""
        return union(
            [
                *sparql_for_route(steps, ["$this", "?value"]),
                f"BIND ({_reported_property(path)} AS ?path)",
            ]
            for path, steps in branches(self._links, _reported_property)
        )


def _reported_property(path: ResolvedPath) -> str:
    """Return the prefixed name of the property that a finding on this path names."""
    return prefixed(hops_of(path.route)[0].path)


class NotToItself(_OnLinks):
    """A rule that a record is not linked to itself, as someone who is their own father."""

    declaring_property = RULE.notToItself

    def where(self, *, approximate: bool) -> list[str]:
        """Return the lines of the query for links from a record to itself."""
        return block("WHERE", [*self._sparql_for_links(), "FILTER sameTerm($this, ?value)"])

    def rows(self, index: DateIndex, *, approximate: bool) -> Iterator[Row]:
        """Yield a row for each link from a record to itself."""
        for hop in self._hops:
            if any(map(eq, *index.numbered(hop))):
                for node in [node for node, value in index.pairs(hop) if node == value]:
                    yield {"this": node, "path": hop.path, "value": node}


class NoCycle(_OnLinks):
    """A rule that links form no cycle. A link to the record itself is left to ``NotToItself``."""

    declaring_property = RULE.noCycleOf

    def where(self, *, approximate: bool) -> list[str]:
        """Return the lines of the query for links that lead back to the record through others."""
        back = f"FILTER EXISTS {{ ?value ({sparql_for_choice(self._hops)})+ $this }}"
        return block(
            "WHERE", [*self._sparql_for_links(), "FILTER (!sameTerm($this, ?value))", back]
        )

    def rows(self, index: DateIndex, *, approximate: bool) -> Iterator[Row]:
        """Yield a row for each link that is part of a cycle."""
        # A SPARQL path passes through literals too.
        links = [link for hop in self._hops for link in zip(*index.numbered(hop), strict=True)]
        parts = _cycles(links)
        cycle_of = (
            {node: parts[n] for node, n in index.numbers.items() if n in parts} if parts else {}
        )
        for hop in self._hops:
            for node, value in index.pairs_from(hop, set(cycle_of)):
                if node != value and cycle_of[node] == cycle_of.get(value):
                    yield {"this": node, "path": hop.path, "value": value}


class Unrelated(_OnLinks):
    """A rule that paths from two linked records do not meet, as at spouses' shared parent."""

    declaring_property = RULE.linkedBy

    def __init__(self, reader: DeclarationReader, node: Term) -> None:
        super().__init__(reader, node)
        self._own = reader.paths(node, RULE.ownPath)
        self._other = reader.resolve(*reader.all(node, RULE.otherPath))
        # Both records would report the same thing.
        self._is_mutual = self._own == self._other and all(
            hop._replace(inverse=not hop.inverse) in self._hops for hop in self._hops
        )

    def select(self) -> list[str]:
        """Return the query's columns: the link, and the node at which the paths meet."""
        return [*super().select(), "?shared"]

    def where(self, *, approximate: bool) -> list[str]:
        """Return the lines of the query for linked records whose paths meet."""
        other = self._other and union(sparql_for_paths(self._other, "?value", "?shared"))
        lines = [
            *self._sparql_for_links(),
            *union(sparql_for_paths(self._own, "$this", "?shared")),
            *(other or ["FILTER sameTerm(?value, ?shared)"]),
            "FILTER (!sameTerm($this, ?value))",
        ]
        if self._is_mutual:
            lines.append("FILTER (isBlank($this) || isBlank(?value) || STR($this) < STR(?value))")
        return block("WHERE", lines)

    def rows(self, index: DateIndex, *, approximate: bool) -> Iterator[Row]:
        """Yield a row for each link and each node at which the two records' paths meet."""
        for path in {hop.path for hop in self._hops}:
            links = {link for hop in self._hops if hop.path == path for link in index.pairs(hop)}
            pairs = [(node, value) for node, value in links if node != value]
            for (node, value), shared in index.meeting_points(pairs, self._own, self._other):
                if not (self._is_mutual and _is_second(node, value)):
                    yield {"this": node, "path": path, "value": value, "shared": shared}


def _is_second(node: Term, other: Term) -> bool:
    """Return whether the node's IRI sorts last, so that the other node reports the pair."""
    return not (is_blank(node) or is_blank(other)) and text_of(node) >= text_of(other)


def _cycles(links: list[tuple[int, int]]) -> dict[int, int]:
    """Return a number for each node on a cycle. Nodes that can reach each other share one."""
    # Most links lead to or from the end of a line; sets drop those much faster than the loop does.
    inner = {start for start, _ in links} & {end for _, end in links}
    links = [
        (start, end) for start, end in links if start in inner and end in inner and start != end
    ]
    leaving = defaultdict(list)
    for start, end in links:
        leaving[start].append(end)
    arriving = Counter(end for _, end in links)
    loose = [node for node in leaving if node not in arriving]
    for node in loose:
        for end in leaving.pop(node, ()):
            arriving[end] -= 1
            if not arriving[end]:
                loose.append(end)
    if not leaving:
        return {}
    import networkx

    parts: Iterable[set[int]] = networkx.strongly_connected_components(networkx.DiGraph(leaving))
    return {node: number for number, part in enumerate(parts) if len(part) > 1 for node in part}
