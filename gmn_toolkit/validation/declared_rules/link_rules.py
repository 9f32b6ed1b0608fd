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
    sparql_for_route,
    sparql_for_ways,
    union,
)


class _OnLinks(Declaration):
    """Its findings are about a record's links along a path of one step."""

    word: Term

    def __init__(self, words: DeclarationReader, node: Term) -> None:
        super().__init__(words, node)
        self._links = words.paths(node, self.word)
        self._hops = single_hops(self._links, self.word)
        self.targets = targets_of(self._links)

    def select(self) -> list[str]:
        return ["?path", "?value"]

    def _sparql_for_links(self) -> list[str]:
        return union(
            [*sparql_for_route(steps, ["$this", "?value"]), f"BIND ({_path(way)} AS ?path)"]
            for way, steps in branches(self._links, _path)
        )


def _path(way: ResolvedPath) -> str:
    return prefixed(hops_of(way.route)[0].path)


class NotToItself(_OnLinks):
    word = RULE.notToItself

    def where(self, *, approximate: bool) -> list[str]:
        return block("WHERE", [*self._sparql_for_links(), "FILTER sameTerm($this, ?value)"])

    def rows(self, dating: DateIndex, *, approximate: bool) -> Iterator[Row]:
        for hop in self._hops:
            if any(map(eq, *dating.numbered(hop))):
                for node in [node for node, value in dating.pairs(hop) if node == value]:
                    yield {"this": node, "path": hop.path, "value": node}


class NoCycle(_OnLinks):
    """Reports each link of a cycle, other than a record's link to itself."""

    word = RULE.noCycleOf

    def where(self, *, approximate: bool) -> list[str]:
        back = f"FILTER EXISTS {{ ?value ({sparql_for_choice(self._hops)})+ $this }}"
        return block(
            "WHERE", [*self._sparql_for_links(), "FILTER (!sameTerm($this, ?value))", back]
        )

    def rows(self, dating: DateIndex, *, approximate: bool) -> Iterator[Row]:
        # A SPARQL path passes through literals too.
        links = [link for hop in self._hops for link in zip(*dating.numbered(hop), strict=True)]
        parts = _cycles(links)
        cycle_of = (
            {node: parts[n] for node, n in dating.numbers.items() if n in parts} if parts else {}
        )
        for hop in self._hops:
            for node, value in dating.pairs_from(hop, set(cycle_of)):
                if node != value and cycle_of[node] == cycle_of.get(value):
                    yield {"this": node, "path": hop.path, "value": value}


class Unrelated(_OnLinks):
    """A path from the record, and another from the one that it is linked to, must not meet."""

    word = RULE.linkedBy

    def __init__(self, words: DeclarationReader, node: Term) -> None:
        super().__init__(words, node)
        self._own = words.paths(node, RULE.ownPath)
        self._other = words.ways(*words.all(node, RULE.otherPath))
        # Both records would report the same thing.
        self._is_mutual = self._own == self._other and all(
            hop._replace(inverse=not hop.inverse) in self._hops for hop in self._hops
        )

    def select(self) -> list[str]:
        return [*super().select(), "?shared"]

    def where(self, *, approximate: bool) -> list[str]:
        other = self._other and union(sparql_for_ways(self._other, "?value", "?shared"))
        lines = [
            *self._sparql_for_links(),
            *union(sparql_for_ways(self._own, "$this", "?shared")),
            *(other or ["FILTER sameTerm(?value, ?shared)"]),
            "FILTER (!sameTerm($this, ?value))",
        ]
        if self._is_mutual:
            lines.append("FILTER (isBlank($this) || isBlank(?value) || STR($this) < STR(?value))")
        return block("WHERE", lines)

    def rows(self, dating: DateIndex, *, approximate: bool) -> Iterator[Row]:
        for path in {hop.path for hop in self._hops}:
            links = {link for hop in self._hops if hop.path == path for link in dating.pairs(hop)}
            pairs = [(node, value) for node, value in links if node != value]
            for (node, value), shared in dating.meeting(pairs, self._own, self._other):
                if not (self._is_mutual and _is_second(node, value)):
                    yield {"this": node, "path": path, "value": value, "shared": shared}


def _is_second(node: Term, other: Term) -> bool:
    return not (is_blank(node) or is_blank(other)) and text_of(node) >= text_of(other)


def _cycles(links: list[tuple[int, int]]) -> dict[int, int]:
    """For each node on a cycle, a number that it shares with those that it leads to and back."""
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
