"""What a query's triple patterns read, and the route from ``$this`` to each variable's values."""

from typing import Any

from rdflib import BNode, Literal, URIRef, Variable, paths

from gmn_toolkit.rdf.rdflib_bridge import from_node
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.validation.engine_equivalence.expressions import Scope, Value, constant
from gmn_toolkit.validation.engine_equivalence.proofs import (
    ANYWHERE,
    HERE,
    Caveat,
    Link,
    Read,
    Route,
    UnprovenError,
    extend_routes,
    reverse,
)

THIS = Variable("this")


class Triples:
    """Collects what a query's triple patterns read, and the caveats that they bring."""

    def __init__(self) -> None:
        self.reads: set[Read] = set()
        self.caveats: set[Caveat] = set()
        self.repeats_rows = False
        """The engines differ in how often a path or a union gives one row."""
        self.reads_only_this = True
        """Whether every pattern is about the focus node's own statements."""

    def bind(self, triples: list[Any], scope: Scope) -> Scope:
        """Check triple patterns, and return the scope with the variables that they bind."""
        found = dict(scope)
        edges, anchored = [], {end for end, value in scope.items() if value.kind == "term"}
        for subject, predicate, value in triples:
            for term in (subject, predicate, value):
                _check_term(term, scope)
            steps = self.steps(predicate, triples)
            self.reads_only_this &= subject == THIS and bool(properties_in(predicate))
            edges += [(subject, steps, value), (value, reverse(steps), subject)]
            if not _can_be_empty(predicate):
                anchored |= {subject, value}
            if isinstance(predicate, Variable):
                found.setdefault(predicate, Value("term", ANYWHERE))
        if any(_can_be_empty(path) and anchored.isdisjoint((s, o)) for s, path, o in triples):
            raise UnprovenError("a path with * or ? between nodes that nothing else binds")
        ends = {start for start, _, _ in edges if isinstance(start, Variable | BNode)}
        if THIS in ends:
            found.setdefault(THIS, Value("term", HERE))
        for _ in triples:
            for start, steps, end in edges:
                if end in ends and end not in found and start in found:
                    routes = found[start].routes if found[start].kind == "term" else ANYWHERE
                    found[end] = Value("term", extend_routes(routes, steps))
        return dict.fromkeys(ends, Value("term", ANYWHERE)) | found

    def steps(self, path: Any, triples: list[Any]) -> frozenset[Route]:
        """Return the routes that a property path stands for, and record what it reads."""
        if isinstance(path, Variable | URIRef):
            link = (
                Link(from_node(path)) if isinstance(path, URIRef) else _variable_link(path, triples)
            )
            self.reads.add(Read(None, link))
            return frozenset({(link,)})
        self.repeats_rows = True
        if isinstance(path, paths.InvPath):
            return reverse(self.steps(path.arg, triples))
        if isinstance(path, paths.AlternativePath):
            return frozenset().union(*(self.steps(each, triples) for each in path.args))
        if isinstance(path, paths.SequencePath):
            routes = HERE
            for each in path.args:
                routes = extend_routes(routes, self.steps(each, triples))
            return routes
        if isinstance(path, paths.MulPath) and not _can_be_empty(path.path):
            self.steps(path.path, triples)
            self.caveats.add(Caveat("zero", None))
            return ANYWHERE
        raise UnprovenError("a path with !, or with one repetition inside another")


def properties_in(path: Any) -> list[Term]:
    """Return the properties of a path that is one property or a choice of some, or else none."""
    options: list[Any] = path.args if isinstance(path, paths.AlternativePath) else [path]
    return list(map(from_node, options)) if all(type(each) is URIRef for each in options) else []


def _check_term(term: Any, scope: Scope) -> None:
    """Raise ``UnprovenError`` for an unusual literal, or an optional or computed variable."""
    if isinstance(term, Literal):
        constant(term)
    elif (value := scope.get(term)) and (value.may_be_unbound or value.kind not in ("term", "iri")):
        raise UnprovenError(f"a pattern with ?{term}, which is optional or worked out")


def _variable_link(variable: Variable, triples: list[Any]) -> Link:
    """Return the link that a variable predicate stands for.

    ``?role rdfs:subPropertyOf gmn:x`` beside ``?a ?role ?b`` says which properties are read.
    Without such a pattern, any property may be.
    """
    links = (
        Link(from_node(value), picked_by=from_node(word))
        for subject, word, value in triples
        if subject == variable and isinstance(word, URIRef) and isinstance(value, URIRef)
    )
    return min(links, default=Link(None))


def _can_be_empty(path: Any) -> bool:
    """Return whether the path can have no steps, and so leads from each node to itself."""
    if isinstance(path, paths.MulPath):
        return path.mod != "+" or _can_be_empty(path.path)
    if isinstance(path, paths.AlternativePath | paths.SequencePath):
        return (all if isinstance(path, paths.SequencePath) else any)(map(_can_be_empty, path.args))
    return isinstance(path, paths.InvPath) and _can_be_empty(path.arg)
