"""The rule that one date is not later than another by more than so many years."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property, partial
from itertools import accumulate
from operator import attrgetter

from gmn_toolkit.model.limits import spelled
from gmn_toolkit.model.rules import severity_of
from gmn_toolkit.rdf.namespaces import RULE, SH, prefixed
from gmn_toolkit.rdf.terms import Term, literal
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.validation.declared_rules.date_index import AGE, DateFact, DateIndex
from gmn_toolkit.validation.declared_rules.day_numbers import YEAR, Side, sparql_for_end
from gmn_toolkit.validation.declared_rules.declaration import Declaration, Row
from gmn_toolkit.validation.declared_rules.declaration_reader import DeclarationReader
from gmn_toolkit.validation.declared_rules.paths import (
    Hop,
    ResolvedPath,
    Step,
    branches,
    hops_of,
    targets_of,
)
from gmn_toolkit.validation.declared_rules.sparql_patterns import (
    block,
    sparql_for_readable,
    sparql_for_route,
    union,
)

_SIDES: tuple[Side, Side] = ("later", "earlier")
_MANY = 20
_OUTERMOST = {"later": "MIN", "earlier": "MAX"}


class Comparison(Declaration):
    """``rule:byLessThanYears`` is the same comparison with its sides exchanged."""

    def __init__(self, words: DeclarationReader, node: Term) -> None:
        super().__init__(words, node)
        most, least = (words.one(node, word) for word in (RULE.byYears, RULE.byLessThanYears))
        if most and least:
            raise GmnError("it has both rule:byYears and rule:byLessThanYears")
        self._gap = (words.number(most) - words.number(least)) * YEAR
        self._circa = words.circa
        self._names = dict(zip(_SIDES, reversed(_SIDES) if least else _SIDES, strict=True))
        self._ways = {side: tuple(words.paths(node, RULE[self._names[side]])) for side in _SIDES}
        for way in (way for side in _SIDES for way in self._ways[side]):
            last = way.route[-1]
            if not isinstance(last, Hop) or last.inverse or (way.age and not _is_linked(way)):
                raise GmnError("one of its paths does not lead to a date")
        linked = [side for side in _SIDES if all(map(_is_linked, self._ways[side]))]
        by_default = min(linked or _SIDES, key=lambda side: self._names[side] != "earlier")
        self._pointed = self._side(words, node, RULE.pointsAt) or by_default
        self._suggested = self._side(words, node, RULE.suggests)
        ways = self._ways[self._pointed]
        self._at_age = all(way.age for way in ways)
        self._at_link = self._pointed in linked
        self._at_term = self._at_age or self._at_link or all(way.each for way in ways)
        stated = node if words.all(node, SH.severity) else self.rule
        self.softens = severity_of(words.shapes, stated) == "violation"
        is_sifted = any(words.all(self.rule, w) for w in (RULE.absenceOf, RULE.suggestsLatest))
        self._has_one_finding_a_date = self._pointed == "later" and not (
            self.softens or self._suggested or is_sifted
        )
        # Fewer records have a link than a date, and other engines pay for each target.
        choices = sorted(_SIDES, key=lambda side: (side not in linked, len(self._ways[side])))
        self.targets = next(filter(None, (targets_of(self._ways[side]) for side in choices)), None)

    def _side(self, words: DeclarationReader, node: Term, word: Term) -> Side | None:
        sides = {RULE[name]: side for side, name in self._names.items()}
        named = words.one(node, word)
        if named and named not in sides:
            raise GmnError(f"{prefixed(word)} must be rule:later or rule:earlier")
        return sides[named] if named else None

    def _extras(self, side: Side) -> list[str]:
        """What is told of a date besides its text."""
        ways = self._ways[side]
        wanted = {
            "Of": any(map(_is_linked, ways)),
            "Age": all(way.age for way in ways),
            "Event": f"{self._names[side]}Event}}" in self.message,
        }
        return [extra for extra, is_wanted in wanted.items() if is_wanted]

    def _path(self, way: ResolvedPath) -> Term:
        hops = hops_of(way.route)
        return way.age if self._at_age and way.age else hops[0 if self._at_link else -1].path

    # From the graph

    def rows(self, dating: DateIndex, *, approximate: bool) -> Iterator[Row]:
        suspects = dating.suspects(self._ways["later"], self._ways["earlier"], self._gap)
        before = defaultdict(list)
        for fact in sorted(
            dating.dated(suspects, self._ways["earlier"], "earlier"), key=attrgetter("day")
        ):
            before[fact.trail[0]].append(fact)
        firsts: dict[Term, list[DateFact]] = {}
        for later in dating.dated(suspects, self._ways["later"], "later"):
            facts = before[node := later.trail[0]]
            count = bisect_left(facts, later.day - self._gap, key=attrgetter("day"))
            if count > _MANY and self._has_one_finding_a_date:
                # Ages in a record that merges many persons would give a row for every two of them.
                if node not in firsts:
                    firsts[node] = list(accumulate(facts, partial(min, key=self._order)))
                yield self._row({"later": later, "earlier": firsts[node][count - 1]})
                continue
            for earlier in facts[:count]:
                if not self.softens or approximate == (later.approximate or earlier.approximate):
                    yield self._row({"later": later, "earlier": earlier})

    def _order(self, earlier: DateFact) -> list[tuple[str, Term]]:
        """Of the rows that make one finding, it quotes the one whose details sort first."""
        return sorted(self._details("earlier", earlier).items())

    def _row(self, facts: dict[Side, DateFact]) -> Row:
        pointed = facts[self._pointed]
        value = pointed.age if self._at_age else pointed.trail[1 if self._at_link else -1]
        row = {
            "this": pointed.trail[0],
            "path": self._path(pointed.way),
            "value": value if value and self._at_term else literal(pointed.text),
        }
        if self._suggested:
            row["suggestion"] = literal(facts[self._suggested].text)
        for side, fact in facts.items():
            row |= self._details(side, fact)
        return row

    def _details(self, side: Side, fact: DateFact) -> Row:
        name = self._names[side]
        told = {"Of": fact.holder, "Age": fact.age or "", "Event": literal(fact.way.event)}
        return {name: literal(fact.text)} | {name + each: told[each] for each in self._extras(side)}

    # In SPARQL

    def select(self) -> list[str]:
        def text(side: Side, name: str) -> str:
            return f"({_OUTERMOST[side]}(?{side}Text) AS ?{name})"

        return [
            "?path",
            "?value" if self._at_term else text(self._pointed, "value"),
            *(text(side, self._names[side]) for side in _SIDES),
            *self._told(),
            *([text(self._suggested, "suggestion")] if self._suggested else []),
        ]

    def _told(self) -> list[str]:
        return [f"?{self._names[side]}{extra}" for side in _SIDES for extra in self._extras(side)]

    def where(self, *, approximate: bool) -> list[str]:
        patterns, numbers, days = [], [], {}
        keys = ["$this", "?path", *["?value"] * self._at_term, *self._told()]
        for side in _SIDES:
            ways, cases = self._ways[side], self._branches[side]
            patterns += union(self._branch(side, n, *branch) for n, branch in enumerate(cases))
            numbers += [f"BIND (STR(?{side}Date) AS ?{side}Text)", sparql_for_readable(side)]
            numbers += sparql_for_end(side, self._circa)
            keys += [f"?{side}Case"] * (len(cases) > 1)
            keys += [f"?{side}Each"] * any(way.each for way in ways)
            keys += [f"?{side}{n}" for n in range(1, max(len(hops_of(w.route)) for w in ways))]
            days[side] = f"?{side}Day" + f" + ?{side}Shift" * _is_shifted(ways)
        test = f"MIN({days['later']}) - MAX({days['earlier']}) > {spelled(self._gap)}"
        if self.softens:
            test += f" && MAX(?laterAbout + ?earlierAbout) {'>' if approximate else '='} 0"
        keys += [
            f"?{self._names[side]}Age" for side in _SIDES if any(w.age for w in self._ways[side])
        ]
        grouping = " ".join(dict.fromkeys(keys))
        return [*block("WHERE", patterns + numbers), f"GROUP BY {grouping}", f"HAVING ({test})"]

    @cached_property
    def _branches(self) -> dict[Side, list[tuple[ResolvedPath, list[Step]]]]:
        return {
            side: branches(ways, self._path if side == self._pointed else bool, to_dates=True)
            for side, ways in self._ways.items()
        }

    def _branch(self, side: Side, case: int, way: ResolvedPath, steps: list[Step]) -> list[str]:
        ways, name = self._ways[side], self._names[side]
        nodes = ["$this", *(f"?{side}{n}" for n in range(1, len(hops_of(way.route))))]
        lines = sparql_for_route(steps, [*nodes, f"?{side}Date"])
        shift = spelled(way.years * YEAR)
        if way.age:
            age = f"?{name}Age"
            lines.append(f"{nodes[1]} {prefixed(way.age)} {age} . FILTER isLiteral({age})")
            lines.append(f'FILTER REGEX(STR({age}), "{AGE}")')
            shift += f' - {YEAR} * xsd:decimal(REPLACE(STR({age}), "{AGE}", "$1"))'
        told = {"Of": nodes[-1], "Event": literal(way.event)}
        bound = {f"{name}{extra}": told[extra] for extra in self._extras(side) if extra in told}
        if len(self._branches[side]) > 1:
            bound[f"{side}Case"] = str(case)
        if way.each:
            bound[f"{side}Each"] = f"?{side}Date"
        if _is_shifted(ways):
            bound[f"{side}Shift"] = shift
        if side == self._pointed:
            bound["path"] = prefixed(self._path(way))
            if self._at_term:
                at_link = nodes[1] if self._at_link else f"?{side}Date"
                bound["value"] = f"?{name}Age" if self._at_age else at_link
        return [*lines, *(f"BIND ({value} AS ?{variable})" for variable, value in bound.items())]


def _is_linked(way: ResolvedPath) -> bool:
    return len(hops_of(way.route)) > 1


def _is_shifted(ways: tuple[ResolvedPath, ...]) -> bool:
    return any(way.years or way.age for way in ways)
