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


class DateComparison(Declaration):
    """A rule that fires where one date is certainly later than another by over so many years.

    ``rule:byLessThanYears`` is the same comparison with its sides exchanged.
    """

    def __init__(self, reader: DeclarationReader, node: Term) -> None:
        super().__init__(reader, node)
        most, least = (reader.one(node, word) for word in (RULE.byYears, RULE.byLessThanYears))
        if most and least:
            raise GmnError("it has both rule:byYears and rule:byLessThanYears")
        self._gap = (reader.number(most) - reader.number(least)) * YEAR
        self._circa = reader.circa
        self._names = dict(zip(_SIDES, reversed(_SIDES) if least else _SIDES, strict=True))
        self._paths = {side: tuple(reader.paths(node, RULE[self._names[side]])) for side in _SIDES}
        for path in (path for side in _SIDES for path in self._paths[side]):
            last = path.route[-1]
            if not isinstance(last, Hop) or last.inverse or (path.age and not _is_linked(path)):
                raise GmnError("one of its paths does not lead to a date")
        linked = [side for side in _SIDES if all(map(_is_linked, self._paths[side]))]
        by_default = min(linked or _SIDES, key=lambda side: self._names[side] != "earlier")
        self._reported_side = self._side(reader, node, RULE.pointsAt) or by_default
        self._suggested = self._side(reader, node, RULE.suggests)
        paths = self._paths[self._reported_side]
        self._reports_age = all(path.age for path in paths)
        self._reports_link = self._reported_side in linked
        self._reports_term = (
            self._reports_age or self._reports_link or all(path.each for path in paths)
        )
        stated = node if reader.all(node, SH.severity) else self.rule
        self.softens = severity_of(reader.shapes, stated) == "violation"
        is_filtered_later = any(
            reader.all(self.rule, w) for w in (RULE.absenceOf, RULE.suggestsLatest)
        )
        self._has_one_finding_a_date = self._reported_side == "later" and not (
            self.softens or self._suggested or is_filtered_later
        )
        # Fewer records have a link than a date, and other engines pay for each target.
        choices = sorted(_SIDES, key=lambda side: (side not in linked, len(self._paths[side])))
        self.targets = next(filter(None, (targets_of(self._paths[side]) for side in choices)), None)

    def _side(self, reader: DeclarationReader, node: Term, word: Term) -> Side | None:
        """Return the side of the comparison that a property such as ``rule:pointsAt`` names."""
        sides = {RULE[name]: side for side, name in self._names.items()}
        named = reader.one(node, word)
        if named and named not in sides:
            raise GmnError(f"{prefixed(word)} must be rule:later or rule:earlier")
        return sides[named] if named else None

    def _detail_suffixes(self, side: Side) -> list[str]:
        """Return the suffixes of a side's further variables: "Of" for ``?laterOf``, and so on."""
        paths = self._paths[side]
        wanted = {
            "Of": any(map(_is_linked, paths)),
            "Age": all(path.age for path in paths),
            "Event": f"{self._names[side]}Event}}" in self.message,
        }
        return [extra for extra, is_wanted in wanted.items() if is_wanted]

    def _reported_property(self, path: ResolvedPath) -> Term:
        """Return the property that a finding names when its date was reached by this path."""
        hops = hops_of(path.route)
        return (
            path.age
            if self._reports_age and path.age
            else hops[0 if self._reports_link else -1].path
        )

    # From the graph

    def rows(self, index: DateIndex, *, approximate: bool) -> Iterator[Row]:
        """Yield a row for each pair of dates of one record that breaks the rule."""
        candidates = index.candidates(self._paths["later"], self._paths["earlier"], self._gap)
        before = defaultdict(list)
        for fact in sorted(
            index.dated(candidates, self._paths["earlier"], "earlier"), key=attrgetter("day")
        ):
            before[fact.trail[0]].append(fact)
        firsts: dict[Term, list[DateFact]] = {}
        for later in index.dated(candidates, self._paths["later"], "later"):
            facts = before[node := later.trail[0]]
            count = bisect_left(facts, later.day - self._gap, key=attrgetter("day"))
            if count > _MANY and self._has_one_finding_a_date:
                # Ages in a record that merges many persons would give a row for every two of them.
                if node not in firsts:
                    firsts[node] = list(accumulate(facts, partial(min, key=self._sort_key)))
                yield self._row({"later": later, "earlier": firsts[node][count - 1]})
                continue
            for earlier in facts[:count]:
                if not self.softens or approximate == (later.approximate or earlier.approximate):
                    yield self._row({"later": later, "earlier": earlier})

    def _sort_key(self, earlier: DateFact) -> list[tuple[str, Term]]:
        """Return the sort key of an earlier date. Of several, a finding quotes the first."""
        return sorted(self._details("earlier", earlier).items())

    def _row(self, facts: dict[Side, DateFact]) -> Row:
        """Return the result row for a later and an earlier date that break the rule."""
        reported = facts[self._reported_side]
        value = (
            reported.age if self._reports_age else reported.trail[1 if self._reports_link else -1]
        )
        row = {
            "this": reported.trail[0],
            "path": self._reported_property(reported.path),
            "value": value if value and self._reports_term else literal(reported.text),
        }
        if self._suggested:
            row["suggestion"] = literal(facts[self._suggested].text)
        for side, fact in facts.items():
            row |= self._details(side, fact)
        return row

    def _details(self, side: Side, fact: DateFact) -> Row:
        """Return the message's variables for one side: the date, and its holder, age or event."""
        name = self._names[side]
        extras = {"Of": fact.holder, "Age": fact.age or "", "Event": literal(fact.path.event)}
        return {name: literal(fact.text)} | {
            name + each: extras[each] for each in self._detail_suffixes(side)
        }

    # In SPARQL

    def select(self) -> list[str]:
        """Return the query's columns: the path, the value, both dates and their details."""

        def text(side: Side, name: str) -> str:
            """Return the column that gives a side's deciding date under this name."""
            return f"({_OUTERMOST[side]}(?{side}Text) AS ?{name})"

        return [
            "?path",
            "?value" if self._reports_term else text(self._reported_side, "value"),
            *(text(side, self._names[side]) for side in _SIDES),
            *self._detail_variables(),
            *([text(self._suggested, "suggestion")] if self._suggested else []),
        ]

    def _detail_variables(self) -> list[str]:
        """Return the query's further variables for both sides, such as ``?laterOf``."""
        return [
            f"?{self._names[side]}{extra}"
            for side in _SIDES
            for extra in self._detail_suffixes(side)
        ]

    def where(self, *, approximate: bool) -> list[str]:
        """Return the lines of the query that find both dates and compare them as day numbers."""
        patterns, numbers, days = [], [], {}
        keys = ["$this", "?path", *["?value"] * self._reports_term, *self._detail_variables()]
        for side in _SIDES:
            paths, cases = self._paths[side], self._branches[side]
            patterns += union(self._branch(side, n, *branch) for n, branch in enumerate(cases))
            numbers += [f"BIND (STR(?{side}Date) AS ?{side}Text)", sparql_for_readable(side)]
            numbers += sparql_for_end(side, self._circa)
            keys += [f"?{side}Case"] * (len(cases) > 1)
            keys += [f"?{side}Each"] * any(path.each for path in paths)
            keys += [f"?{side}{n}" for n in range(1, max(len(hops_of(w.route)) for w in paths))]
            days[side] = f"?{side}Day" + f" + ?{side}Shift" * _is_shifted(paths)
        test = f"MIN({days['later']}) - MAX({days['earlier']}) > {spelled(self._gap)}"
        if self.softens:
            test += f" && MAX(?laterAbout + ?earlierAbout) {'>' if approximate else '='} 0"
        keys += [
            f"?{self._names[side]}Age" for side in _SIDES if any(w.age for w in self._paths[side])
        ]
        grouping = " ".join(dict.fromkeys(keys))
        return [*block("WHERE", patterns + numbers), f"GROUP BY {grouping}", f"HAVING ({test})"]

    @cached_property
    def _branches(self) -> dict[Side, list[tuple[ResolvedPath, list[Step]]]]:
        """Return, for each side, the branches of the UNION that finds its dates."""
        return {
            side: branches(
                paths,
                self._reported_property if side == self._reported_side else bool,
                to_dates=True,
            )
            for side, paths in self._paths.items()
        }

    def _branch(self, side: Side, case: int, path: ResolvedPath, steps: list[Step]) -> list[str]:
        """Return the SPARQL lines of one branch of a side's UNION. ``case`` is its number."""
        paths, name = self._paths[side], self._names[side]
        nodes = ["$this", *(f"?{side}{n}" for n in range(1, len(hops_of(path.route))))]
        lines = sparql_for_route(steps, [*nodes, f"?{side}Date"])
        shift = spelled(path.years * YEAR)
        if path.age:
            age = f"?{name}Age"
            lines.append(f"{nodes[1]} {prefixed(path.age)} {age} . FILTER isLiteral({age})")
            lines.append(f'FILTER REGEX(STR({age}), "{AGE}")')
            shift += f' - {YEAR} * xsd:decimal(REPLACE(STR({age}), "{AGE}", "$1"))'
        extras = {"Of": nodes[-1], "Event": literal(path.event)}
        bound = {
            f"{name}{extra}": extras[extra]
            for extra in self._detail_suffixes(side)
            if extra in extras
        }
        if len(self._branches[side]) > 1:
            bound[f"{side}Case"] = str(case)
        if path.each:
            bound[f"{side}Each"] = f"?{side}Date"
        if _is_shifted(paths):
            bound[f"{side}Shift"] = shift
        if side == self._reported_side:
            bound["path"] = prefixed(self._reported_property(path))
            if self._reports_term:
                at_link = nodes[1] if self._reports_link else f"?{side}Date"
                bound["value"] = f"?{name}Age" if self._reports_age else at_link
        return [*lines, *(f"BIND ({value} AS ?{variable})" for variable, value in bound.items())]


def _is_linked(path: ResolvedPath) -> bool:
    """Return whether the path leads through another record before it reaches the date."""
    return len(hops_of(path.route)) > 1


def _is_shifted(paths: tuple[ResolvedPath, ...]) -> bool:
    """Return whether any of the paths adds years to its date, or takes years or an age off."""
    return any(path.years or path.age for path in paths)
