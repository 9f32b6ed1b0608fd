"""Reads the paths and numbers of a declared rule out of a shapes graph."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from itertools import product

from gmn_toolkit.model.config import DEFAULT_CIRCA
from gmn_toolkit.model.limits import number_of, spelled
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDF, RULE, SH, prefixed
from gmn_toolkit.rdf.terms import Term, is_iri, is_literal, local_name, text_of
from gmn_toolkit.rdf.turtle import load_turtle
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.resources import HOME
from gmn_toolkit.validation.declared_rules.paths import (
    Hop,
    Lacks,
    NodeTest,
    ResolvedPath,
    Route,
    single_hops,
)

TARGET_WORDS = (SH.targetClass, SH.targetNode, SH.targetObjectsOf, SH.targetSubjectsOf)


@cache
def shipped_words() -> Graph:
    """Return the graph of the toolkit's own named paths, limits and date patterns."""
    return load_turtle(HOME / f"shapes/input/{name}.ttl" for name in ("dates", "limits", "paths"))


class DeclarationReader:
    """Reads declarations from shapes, and falls back on the toolkit's named paths and limits."""

    def __init__(self, shapes: Graph) -> None:
        self.shapes = shapes
        circa = shapes.value(RULE.circa, RDF.value)
        self.circa = int(self.number(circa)) if circa else DEFAULT_CIRCA
        self.limits_read: dict[str, str] = {}
        """The name and value of each limit that has been asked for."""

    def all(self, node: Term, word: Term) -> tuple[Term, ...]:
        """Return the node's values for a property, from the shapes or else the shipped names."""
        return self.shapes.objects(node, word) or shipped_words().objects(node, word)

    def one(self, node: Term, word: Term) -> Term | None:
        """Return the node's only value for a property, or None. Raise GmnError for several."""
        values = self.all(node, word)
        if len(values) > 1:
            raise GmnError(f"{prefixed(word)} is given more than once")
        return values[0] if values else None

    def number(self, term: Term | None) -> Decimal:
        """Return the number that a literal or a named limit stands for, or 0 for None."""
        if term is None:
            return Decimal(0)
        number = number_of(term if is_literal(term) else self.one(term, RDF.value))
        if number is None:
            raise GmnError(f"{prefixed(term)} is neither a number nor a limit")
        if RULE.Limit in self.all(term, RDF.type):
            self.limits_read[local_name(term)] = spelled(number)
        return number

    def paths(self, node: Term, word: Term) -> list[ResolvedPath]:
        """Return the resolved paths that a rule gives under a property such as ``rule:later``.

        Raise GmnError if there are none, or if one follows no property.
        """
        if not (paths := self.all(node, word)):
            raise GmnError(f"it has no {prefixed(word)}")
        resolved_paths = self.resolve(*paths)
        if not all(
            any(isinstance(step, Hop) for step in resolved.route) for resolved in resolved_paths
        ):
            raise GmnError(f"a path of its {prefixed(word)} has tests, but no property")
        return resolved_paths

    def resolve(self, *paths: Term, above: tuple[Term, ...] = ()) -> list[ResolvedPath]:
        """Return the distinct paths with no alternatives that these path expressions stand for.

        ``above`` are the expressions that are being resolved, by which a circle is noticed.
        """
        return list(
            dict.fromkeys(resolved for path in paths for resolved in self._resolve_one(path, above))
        )

    def _resolve_one(self, path: Term, above: tuple[Term, ...]) -> list[ResolvedPath]:
        """Resolve one path expression: a name, list, alternative, inverse, test or property."""
        if path in above:
            raise GmnError(f"the path {prefixed(path)} is made of itself")
        above = (*above, path)
        if meant := self.all(path, RULE.means):
            return [
                self._with_options(resolved, path) for resolved in self.resolve(*meant, above=above)
            ]
        if steps := self._items(path):
            return list(map(_joined, product(*(self.resolve(step, above=above) for step in steps))))
        if options := self._items(self.one(path, SH.alternativePath)):
            return self.resolve(*options, above=above)
        if inverted := self.one(path, SH.inversePath):
            return [
                ResolvedPath(_backwards(resolved.route))
                for resolved in self.resolve(inverted, above=above)
            ]
        if kind := self.one(path, SH["class"]):
            return [ResolvedPath((NodeTest(RDF.type, kind),))]
        if value := self.one(path, SH.hasValue):
            return [ResolvedPath((NodeTest(self.one(path, SH.path), value),))]
        if lacking := self.all(path, RULE.lacks):
            return [
                ResolvedPath(
                    (Lacks(tuple(single_hops(self.resolve(*lacking, above=above), RULE.lacks))),)
                )
            ]
        if path == RULE.incomingLink:
            return [ResolvedPath((Hop(path, inverse=True),))]
        if not is_iri(path) or path in RULE or path == RDF.nil:
            raise GmnError(
                f"{'one of its paths' if path[0] == '_' else prefixed(path)} is not a property, "
                "a named path, a list of paths, an sh:alternativePath or an sh:inversePath"
            )
        return [
            ResolvedPath(
                (Hop(path, with_subproperties=self._is_set(path, RULE.withSubproperties)),)
            )
        ]

    def _with_options(self, resolved: ResolvedPath, name: Term) -> ResolvedPath:
        """Return the path with a named path's options applied, such as ``rule:plusYears``."""
        plus, minus = (self.number(self.one(name, w)) for w in (RULE.plusYears, RULE.minusYears))
        event = self.one(name, RULE.event)
        first, shown_as = resolved.route[0], self.one(name, RULE.path)
        if shown_as and isinstance(first, Hop):
            first = first._replace(shown_as=shown_as)
        return ResolvedPath(
            (first, *resolved.route[1:]),
            resolved.years + plus - minus,
            self.one(name, RULE.minusYearsIn) or resolved.age,
            resolved.each or self._is_set(name, RULE.each),
            text_of(event) if event else resolved.event,
        )

    def _is_set(self, node: Term, word: Term) -> bool:
        """Return whether the node has the value true for the property."""
        return "true" in map(text_of, self.all(node, word))

    def _items(self, head: Term | None) -> list[Term]:
        """Return the members of an RDF list in the shapes or in the shipped names."""
        return self.shapes.items(head) or shipped_words().items(head)


def _joined(steps: Sequence[ResolvedPath]) -> ResolvedPath:
    """Return one path that follows these in turn, with the options of the last."""
    return steps[-1]._replace(route=tuple(step for resolved in steps for step in resolved.route))


def _backwards(route: Route) -> Route:
    """Return the route that leads from this one's end to its start."""
    return tuple(
        step._replace(inverse=not step.inverse, shown_as=None) if isinstance(step, Hop) else step
        for step in reversed(route)
    )
