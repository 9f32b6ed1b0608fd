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
    extend_routes,
    reverse,
)
from gmn_toolkit.validation.engine_equivalence.regular_expressions import parse_pattern
from gmn_toolkit.validation.shapes import Shapes

_IRI, _NODE = "<.*", "[<_].*"
_COUNT = rf'"[0-9]{{1,9}}"\^\^{XSD.integer}'
_KINDS = ("IRI", "BlankNode", "Literal", "BlankNodeOrIRI", "BlankNodeOrLiteral", "IRIOrLiteral")
# Each parameter with the form of its value. pySHACL refuses other forms, and must get to say so.
_ONCE = {
    **{SH[parameter]: _COUNT for parameter in ("minCount", "maxCount", "maxLength")},
    SH.minLength: f'(?!"0){_COUNT}',
    **{SH[parameter]: _NODE for parameter in ("path", "in", "ignoredProperties")},
    **{SH[parameter]: _IRI for parameter in ("datatype", "severity")},
    SH.pattern: '".*"',
    SH.flags: '".+"',
    SH.nodeKind: "|".join(SH[kind] for kind in _KINDS),
    SH.closed: rf'"(true|false)"\^\^{XSD.boolean}',
}
_OFTEN = {
    **{
        SH[parameter]: _NODE
        for parameter in ("and", "or", "xone", "not", "node", "property", "sparql")
    },
    **{SH[parameter]: _IRI for parameter in ("class", "equals", "disjoint", "targetClass")},
    **{SH[parameter]: _IRI for parameter in ("targetSubjectsOf", "targetObjectsOf", "targetNode")},
    **{SH[parameter]: ".*" for parameter in ("hasValue", "name", "description", "order", "group")},
    SH.message: '".*[^>]',
}
_FORMS = {parameter: re.compile(form) for parameter, form in (_ONCE | _OFTEN).items()}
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
    """Walks a shape and those inside it, checks their form and collects what they read."""

    def __init__(self, shapes: Shapes) -> None:
        self.shapes = shapes
        self.graph = shapes.graph
        self.reads: set[Read] = set()

    def shape(self, node: Term, routes: frozenset[Route], depth: int) -> None:
        """Check a shape for the nodes that the routes reach, and record what it reads."""
        statements = self.shapes.about(node)
        self.check_form(statements, depth)
        starts = routes
        if path := self.graph.value(node, SH.path):
            steps = routes_of(self.shapes, path)
            for route in filter(None, steps):
                for position, link in enumerate(route):
                    self.read(link, extend_routes(starts, frozenset({route[:position]})))
            routes = extend_routes(starts, steps)
        for parameter, value in statements:
            if parameter in (SH.property, SH.node, SH["not"]):
                self.shape(value, routes, depth + 1)
            elif parameter in (SH["and"], SH["or"], SH.xone):
                for member in _members(self.shapes, value):
                    self.shape(member, routes, depth + 1)
            elif parameter in (SH.equals, SH.disjoint):
                self.read(Link(value), starts)
            elif parameter in SH:
                self.constraint(node, parameter, value, routes)

    def check_form(self, statements: list[tuple[Term, Term]], depth: int) -> None:
        """Raise ``UnprovenError`` unless these statements make a supported, well-formed shape."""
        parameters = [parameter for parameter, _ in statements]
        if depth > _DEEPEST or not any(parameter in SH for parameter in parameters):
            raise UnprovenError("a shape that is empty, uses itself or nests deeply")
        for parameter, value in statements:
            if parameter in self.shapes.parameters or (parameter in SH and parameter not in _FORMS):
                raise UnprovenError(prefixed(parameter))
            if parameter in SH and not self.is_well_formed(parameter, value, parameters):
                raise UnprovenError(f"an ill-formed {prefixed(parameter)}")
        has_path = SH.path in parameters
        if (RDF.type, SH.NodeShape if has_path else SH.PropertyShape) in statements:
            raise UnprovenError("a shape whose class does not fit its sh:path")
        if SH.closed in parameters and has_path:
            raise UnprovenError("sh:closed on a property shape")
        if SH.sparql in parameters and (depth or has_path):
            raise UnprovenError("a query on a property shape or on an inner shape")

    def is_well_formed(self, parameter: Term, value: Term, parameters: list[Term]) -> bool:
        """Return whether a parameter has a valid value, and fits the shape's other parameters."""
        wants_path = {SH.property: True, SH.node: False}.get(parameter)
        return bool(
            _FORMS[parameter].fullmatch(value)
            and (parameter in _OFTEN or parameters.count(parameter) == 1)
            and _NEEDS.get(parameter, parameter) in parameters
            and wants_path in (None, bool(self.graph.value(value, SH.path)))
        )

    def constraint(
        self, node: Term, parameter: Term, value: Term, routes: frozenset[Route]
    ) -> None:
        """Record what one constraint reads, or raise ``UnprovenError`` if it is unsupported."""
        if parameter == SH.pattern:
            flags = self.graph.value(node, SH.flags)
            _check_pattern(text_of(value), text_of(flags) if flags else "")
        elif parameter == SH.datatype and value in RDFS:
            raise UnprovenError(f"sh:datatype {prefixed(value)}")
        elif parameter == SH.closed:
            self.read(Link(None), routes)
        elif parameter == SH["class"]:
            self.read(Link(RDF.type), routes)
            self.reads.add(Read(None, Link(RDFS.subClassOf)))
        elif parameter in (SH["in"], SH.ignoredProperties, SH.hasValue):
            terms = [value] if parameter == SH.hasValue else _members(self.shapes, value)
            if not all(is_iri(term) or is_literal(term) for term in terms):
                raise UnprovenError(f"a blank node in {prefixed(parameter)}")

    def read(self, link: Link, routes: frozenset[Route]) -> None:
        """Record that the link is read from the end of each route."""
        self.reads.update(Read(route, link) for route in routes)


def routes_of(shapes: Shapes, path: Term, depth: int = 0) -> frozenset[Route]:
    """Return a SHACL path as routes, one for each alternative, or raise ``UnprovenError``."""
    if is_iri(path) and not shapes.graph.value(path, RDF.first):
        return frozenset({(Link(path),)})
    statements = dict(shapes.about(path))
    if depth < _DEEPEST and statements.keys() == {RDF.first, RDF.rest}:
        routes = HERE
        for position, step in enumerate(_members(shapes, path, 2), depth + 1):
            routes = extend_routes(routes, routes_of(shapes, step, position))
        return routes
    if depth < _DEEPEST and statements.keys() == {SH.alternativePath}:
        options = _members(shapes, statements[SH.alternativePath], 2)
        return frozenset().union(*(routes_of(shapes, option, depth + 1) for option in options))
    if statements.keys() == {SH.inversePath} and is_iri(statements[SH.inversePath]):
        return reverse(routes_of(shapes, statements[SH.inversePath], depth + 1))
    raise UnprovenError("a path with * + or ?, or with the inverse of several steps")


def _check_pattern(pattern: str, flags: str) -> None:
    """Raise ``UnprovenError`` for a faulty pattern, or for any flag but ``i``."""
    if flags not in ("", "i"):
        raise UnprovenError(f"the flags “{flags}”")
    parse_pattern(pattern)


def _members(shapes: Shapes, head: Term, fewest: int = 1) -> list[Term]:
    """Return the members of an RDF list, or raise ``UnprovenError`` if there are too few."""
    members = shapes.graph.items(head)
    if len(members) < fewest:
        raise UnprovenError("a list that is too short")
    return members
