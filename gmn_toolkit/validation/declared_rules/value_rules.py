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
    sparql_for_paths,
    sparql_for_readable,
    union,
)

_INTERVAL = re.compile('"[^"/]*/')


class NeedsOneOf(Declaration):
    """A rule that at least one of some paths leads somewhere from each targeted record."""

    def __init__(self, reader: DeclarationReader, node: Term) -> None:
        super().__init__(reader, node)
        self._paths = reader.paths(node, RULE.needsOneOf)
        self._named = {word: reader.all(node, word) for word in TARGET_WORDS}

    def select(self) -> list[str]:
        """Return no columns, since the finding is about the record as a whole."""
        return []

    def where(self, *, approximate: bool) -> list[str]:
        """Return the lines of the query for records that have none of the paths."""
        absent = (
            f"FILTER NOT EXISTS {{ {' '.join(lines)} }}" for lines in sparql_for_paths(self._paths)
        )
        return block("WHERE", absent)

    def rows(self, index: DateIndex, *, approximate: bool) -> Iterator[Row]:
        """Yield a row for each targeted record that has none of the paths."""
        lacking = index.target_nodes(self._named)
        for path in sorted(self._paths, key=lambda path: len(path.route)):
            lacking = lacking and lacking - index.starts(path.route)
        return ({"this": node} for node in lacking)


class AtMost(Declaration):
    """A rule that some paths lead from a record to no more than so many distinct values."""

    def __init__(self, reader: DeclarationReader, node: Term) -> None:
        super().__init__(reader, node)
        self._paths = reader.paths(node, RULE["count"])
        if not (most := reader.one(node, RULE.atMost)):
            raise GmnError("it has no rule:atMost")
        self._most = reader.number(most)
        self.targets = targets_of(self._paths)

    def select(self) -> list[str]:
        """Return the query's column for the number of values."""
        return ["(COUNT(DISTINCT ?end) AS ?count)"]

    def where(self, *, approximate: bool) -> list[str]:
        """Return the lines of the query for records with too many values."""
        having = f"HAVING (COUNT(DISTINCT ?end) > {spelled(self._most)})"
        return [*block("WHERE", union(sparql_for_paths(self._paths))), "GROUP BY $this", having]

    def rows(self, index: DateIndex, *, approximate: bool) -> Iterator[Row]:
        """Yield a row, with the count, for each record that has too many values."""
        most = int(self._most)
        # Links are quick to count, and there are no fewer of them than of distinct ends.
        links = Counter[int]()
        for path in filter(index.can_follow, self._paths):
            if len(hops := hops_of(path.route)) == 1:
                links.update(index.numbered(hops[0])[0])
            else:
                links.update(index.numbers[node] for node, _ in index.links([path]))
        over = set(compress(links, map(most.__lt__, links.values())))
        many = {node for node, n in index.numbers.items() if n in over} if over else set()
        for node, ends in index.ends(many, self._paths).items():
            if len(ends) > most:
                yield {"this": node, "count": literal(str(len(ends)), XSD.integer)}


class InOrder(Declaration):
    """A rule that no interval ends before it begins, in any property with a given range."""

    def __init__(self, reader: DeclarationReader, node: Term) -> None:
        super().__init__(reader, node)
        self._datatype = reader.one(node, RULE.intervalsInOrder) or ""

    def select(self) -> list[str]:
        """Return the query's columns, with the interval's ends swapped as the suggestion."""
        return ["?path", "?value", '(CONCAT(?earlierPoint, "/", ?laterPoint) AS ?suggestion)']

    def where(self, *, approximate: bool) -> list[str]:
        """Return the lines of the query for intervals that end before they begin."""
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

    def rows(self, index: DateIndex, *, approximate: bool) -> Iterator[Row]:
        """Yield a row for each interval that ends before it begins."""
        for _, path in index.pairs_from(Hop(RDFS.range, inverse=True), {self._datatype}):
            for graph, _ in index.columns(Hop(path)):
                faulty = set(filter(_is_reversed, filter(_INTERVAL.match, graph.objects_of(path))))
                for node, value in graph.pairs_to(path, faulty) if faulty else ():
                    swapped = literal("/".join(reversed(text_of(value).split("/"))))
                    yield {"this": node, "path": path, "value": value, "suggestion": swapped}


def _is_reversed(date: Term) -> bool:
    """Return whether the date is an interval that ends before it begins."""
    ends = ends_of(date, 0)
    return ends is not None and ends[0] > ends[1]
