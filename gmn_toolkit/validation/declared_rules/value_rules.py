"""The declared rules on what a record has: too little, too much, or a reversed interval."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import compress

from gmn_toolkit.model.limits import spelled
from gmn_toolkit.rdf.namespaces import RDFS, RULE, XSD, prefixed
from gmn_toolkit.rdf.terms import Term, literal, text_of
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.validation.declared_rules.date_index import DateIndex
from gmn_toolkit.validation.declared_rules.day_numbers import ends_of, sparql_for_end
from gmn_toolkit.validation.declared_rules.declaration import Declaration, Row
from gmn_toolkit.validation.declared_rules.declaration_reader import TARGET_WORDS, DeclarationReader
from gmn_toolkit.validation.declared_rules.paths import Hop, hops_of, targets_of
from gmn_toolkit.validation.declared_rules.sparql_patterns import (
    block,
    sparql_for_readable,
    sparql_for_ways,
    union,
)

_INTERVAL = re.compile('"[^"/]*/')


class NeedsOneOf(Declaration):
    def __init__(self, words: DeclarationReader, node: Term) -> None:
        super().__init__(words, node)
        self._ways = words.paths(node, RULE.needsOneOf)
        self._named = {word: words.all(node, word) for word in TARGET_WORDS}

    def select(self) -> list[str]:
        return []

    def where(self, *, approximate: bool) -> list[str]:
        absent = (
            f"FILTER NOT EXISTS {{ {' '.join(lines)} }}" for lines in sparql_for_ways(self._ways)
        )
        return block("WHERE", absent)

    def rows(self, dating: DateIndex, *, approximate: bool) -> Iterator[Row]:
        lacking = dating.selected(self._named)
        for way in sorted(self._ways, key=lambda way: len(way.route)):
            lacking = lacking and lacking - dating.starts(way.route)
        return ({"this": node} for node in lacking)


class AtMost(Declaration):
    def __init__(self, words: DeclarationReader, node: Term) -> None:
        super().__init__(words, node)
        self._ways = words.paths(node, RULE["count"])
        if not (most := words.one(node, RULE.atMost)):
            raise GmnError("it has no rule:atMost")
        self._most = words.number(most)
        self.targets = targets_of(self._ways)

    def select(self) -> list[str]:
        return ["(COUNT(DISTINCT ?end) AS ?count)"]

    def where(self, *, approximate: bool) -> list[str]:
        having = f"HAVING (COUNT(DISTINCT ?end) > {spelled(self._most)})"
        return [*block("WHERE", union(sparql_for_ways(self._ways))), "GROUP BY $this", having]

    def rows(self, dating: DateIndex, *, approximate: bool) -> Iterator[Row]:
        most = int(self._most)
        # Links are quick to count, and there are no fewer of them than of distinct ends.
        links = Counter[int]()
        for way in filter(dating.can_follow, self._ways):
            if len(hops := hops_of(way.route)) == 1:
                links.update(dating.numbered(hops[0])[0])
            else:
                links.update(dating.numbers[node] for node, _ in dating.links([way]))
        over = set(compress(links, map(most.__lt__, links.values())))
        many = {node for node, n in dating.numbers.items() if n in over} if over else set()
        for node, ends in dating.ends(many, self._ways).items():
            if len(ends) > most:
                yield {"this": node, "count": literal(str(len(ends)), XSD.integer)}


class InOrder(Declaration):
    """No interval among the values of a datatype's properties ends before it begins."""

    def __init__(self, words: DeclarationReader, node: Term) -> None:
        super().__init__(words, node)
        self._datatype = words.one(node, RULE.intervalsInOrder) or ""

    def select(self) -> list[str]:
        return ["?path", "?value", '(CONCAT(?earlierPoint, "/", ?laterPoint) AS ?suggestion)']

    def where(self, *, approximate: bool) -> list[str]:
        return block(
            "WHERE",
            [
                f"?path rdfs:range {prefixed(self._datatype)} . $this ?path ?value .",
                "BIND (STR(?value) AS ?laterText) BIND (?laterText AS ?earlierText)",
                sparql_for_readable("later"),
                *sparql_for_end("later", 0),
                *sparql_for_end("earlier", 0),
                "FILTER (?laterDay > ?earlierDay)",
            ],
        )

    def rows(self, dating: DateIndex, *, approximate: bool) -> Iterator[Row]:
        for _, path in dating.pairs_from(Hop(RDFS.range, inverse=True), {self._datatype}):
            for graph, _ in dating.columns(Hop(path)):
                faulty = set(filter(_is_reversed, filter(_INTERVAL.match, graph.objects_of(path))))
                for node, value in graph.pairs_to(path, faulty) if faulty else ():
                    swapped = literal("/".join(reversed(text_of(value).split("/"))))
                    yield {"this": node, "path": path, "value": value, "suggestion": swapped}


def _is_reversed(date: Term) -> bool:
    ends = ends_of(date, 0)
    return ends is not None and ends[0] > ends[1]
