"""Decides whether the prefilter understands a Core shape, and finds what the shape reads."""

import re

from gmn_toolkit.rdf.namespaces import RDF, RDFS, SH, XSD, prefixed
from gmn_toolkit.rdf.terms import Term, is_iri, is_literal, text_of
from gmn_toolkit.validation.engine_equivalence.proofs import (
    HERE,
    Link,
    Read,
    Route,
    UnprovenError,
    onward,
    reverse,
)
from gmn_toolkit.validation.engine_equivalence.regular_expressions import parse_pattern
from gmn_toolkit.validation.shapes import Shapes

_IRI, _NODE = "<.*", "[<_].*"
_COUNT = rf'"[0-9]{{1,9}}"\^\^{XSD.integer}'
_KINDS = ("IRI", "BlankNode", "Literal", "BlankNodeOrIRI", "BlankNodeOrLiteral", "IRIOrLiteral")
# Each word with the form of its value. pySHACL refuses other forms, and must get to say so.
_ONCE = {
    **{SH[word]: _COUNT for word in ("minCount", "maxCount", "maxLength")},
    SH.minLength: f'(?!"0){_COUNT}',
    **{SH[word]: _NODE for word in ("path", "in", "ignoredProperties")},
    **{SH[word]: _IRI for word in ("datatype", "severity")},
    SH.pattern: '".*"',
    SH.flags: '".+"',
    SH.nodeKind: "|".join(SH[kind] for kind in _KINDS),
    SH.closed: rf'"(true|false)"\^\^{XSD.boolean}',
}
_OFTEN = {
    **{SH[word]: _NODE for word in ("and", "or", "xone", "not", "node", "property", "sparql")},
    **{SH[word]: _IRI for word in ("class", "equals", "disjoint", "targetClass")},
    **{SH[word]: _IRI for word in ("targetSubjectsOf", "targetObjectsOf", "targetNode")},
    **{SH[word]: ".*" for word in ("hasValue", "name", "description", "order", "group")},
    SH.message: '".*[^>]',
}
_FORMS = {word: re.compile(form) for word, form in (_ONCE | _OFTEN).items()}
_NEEDS = {
    SH.minCount: SH.path,
    SH.maxCount: SH.path,
    SH.flags: SH.pattern,
    SH.ignoredProperties: SH.closed,
}
# pySHACL gives up on what nests much deeper. A shape that uses itself ends here too.
_DEEPEST = 8


def core_reads(shapes: Shapes, root: Term) -> frozenset[Read]:
    """Return what the shape reads, apart from its queries.

    Raise ``UnprovenError`` if it has anything that only pySHACL can be trusted with.
    """
    walker = _ShapeWalker(shapes)
    walker.shape(root, HERE, 0)
    return frozenset(walker.reads)


class _ShapeWalker:
    def __init__(self, shapes: Shapes) -> None:
        self.shapes = shapes
        self.graph = shapes.graph
        self.reads: set[Read] = set()

    def shape(self, node: Term, routes: frozenset[Route], depth: int) -> None:
        said = self.shapes.about(node)
        self.check_form(said, depth)
        starts = routes
        if path := self.graph.value(node, SH.path):
            steps = routes_of(self.shapes, path)
            for route in filter(None, steps):
                for position, link in enumerate(route):
                    self.read(link, onward(starts, frozenset({route[:position]})))
            routes = onward(starts, steps)
        for word, value in said:
            if word in (SH.property, SH.node, SH["not"]):
                self.shape(value, routes, depth + 1)
            elif word in (SH["and"], SH["or"], SH.xone):
                for member in _members(self.shapes, value):
                    self.shape(member, routes, depth + 1)
            elif word in (SH.equals, SH.disjoint):
                self.read(Link(value), starts)
            elif word in SH:
                self.constraint(node, word, value, routes)

    def check_form(self, said: list[tuple[Term, Term]], depth: int) -> None:
        words = [word for word, _ in said]
        if depth > _DEEPEST or not any(word in SH for word in words):
            raise UnprovenError("a shape that is empty, uses itself or nests deeply")
        for word, value in said:
            if word in self.shapes.parameters or (word in SH and word not in _FORMS):
                raise UnprovenError(prefixed(word))
            if word in SH and not self.is_well_formed(word, value, words):
                raise UnprovenError(f"an ill-formed {prefixed(word)}")
        has_path = SH.path in words
        if (RDF.type, SH.NodeShape if has_path else SH.PropertyShape) in said:
            raise UnprovenError("a shape whose class does not fit its sh:path")
        if SH.closed in words and has_path:
            raise UnprovenError("sh:closed on a property shape")
        if SH.sparql in words and (depth or has_path):
            raise UnprovenError("a query on a property shape or on an inner shape")

    def is_well_formed(self, word: Term, value: Term, words: list[Term]) -> bool:
        wants_path = {SH.property: True, SH.node: False}.get(word)
        return bool(
            _FORMS[word].fullmatch(value)
            and (word in _OFTEN or words.count(word) == 1)
            and _NEEDS.get(word, word) in words
            and wants_path in (None, bool(self.graph.value(value, SH.path)))
        )

    def constraint(self, node: Term, word: Term, value: Term, routes: frozenset[Route]) -> None:
        if word == SH.pattern:
            flags = self.graph.value(node, SH.flags)
            _check_pattern(text_of(value), text_of(flags) if flags else "")
        elif word == SH.datatype and value in RDFS:
            raise UnprovenError(f"sh:datatype {prefixed(value)}")
        elif word == SH.closed:
            self.read(Link(None), routes)
        elif word == SH["class"]:
            self.read(Link(RDF.type), routes)
            self.reads.add(Read(None, Link(RDFS.subClassOf)))
        elif word in (SH["in"], SH.ignoredProperties, SH.hasValue):
            terms = [value] if word == SH.hasValue else _members(self.shapes, value)
            if not all(is_iri(term) or is_literal(term) for term in terms):
                raise UnprovenError(f"a blank node in {prefixed(word)}")

    def read(self, link: Link, routes: frozenset[Route]) -> None:
        self.reads.update(Read(route, link) for route in routes)


def routes_of(shapes: Shapes, path: Term, depth: int = 0) -> frozenset[Route]:
    if is_iri(path) and not shapes.graph.value(path, RDF.first):
        return frozenset({(Link(path),)})
    said = dict(shapes.about(path))
    if depth < _DEEPEST and said.keys() == {RDF.first, RDF.rest}:
        routes = HERE
        for position, step in enumerate(_members(shapes, path, 2), depth + 1):
            routes = onward(routes, routes_of(shapes, step, position))
        return routes
    if depth < _DEEPEST and said.keys() == {SH.alternativePath}:
        options = _members(shapes, said[SH.alternativePath], 2)
        return frozenset().union(*(routes_of(shapes, option, depth + 1) for option in options))
    if said.keys() == {SH.inversePath} and is_iri(said[SH.inversePath]):
        return reverse(routes_of(shapes, said[SH.inversePath], depth + 1))
    raise UnprovenError("a path with * + or ?, or with the inverse of several steps")


def _check_pattern(pattern: str, flags: str) -> None:
    """Raise ``UnprovenError`` for a faulty pattern, or for any flag but ``i``."""
    if flags not in ("", "i"):
        raise UnprovenError(f"the flags “{flags}”")
    parse_pattern(pattern)


def _members(shapes: Shapes, head: Term, fewest: int = 1) -> list[Term]:
    members = shapes.graph.items(head)
    if len(members) < fewest:
        raise UnprovenError("a list that is too short")
    return members
