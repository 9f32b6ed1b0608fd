"""SHACL Core on the ``shacl`` library. Nothing else in the toolkit knows that library."""

import importlib.util
import re
from collections.abc import Collection
from concurrent.futures import Future
from typing import Any

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import OWL, RDF, RDFS, SH, XSD
from gmn_toolkit.rdf.terms import Term, iri, literal, text_of
from gmn_toolkit.system.background import in_background
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.validation.core_file import PROBE, CoreFile, probe, probed_node
from gmn_toolkit.validation.data import Data
from gmn_toolkit.validation.shapes import TARGETS, Result, Shapes

# Words on which this engine and pySHACL agree whatever the data. They differ on ill-typed
# literals and on comparing dates, so sh:datatype and the comparisons are not among them.
_AGREED = frozenset(
    SH[name]
    for name in (
        *("and", "or", "not", "xone", "node", "property", "class", "nodeKind", "closed"),
        *("minCount", "maxCount", "minLength", "maxLength", "pattern", "flags"),
        *("in", "hasValue", "equals", "disjoint", "ignoredProperties"),
        *("path", "inversePath", "alternativePath", "zeroOrMorePath", "oneOrMorePath"),
        *("zeroOrOnePath", "severity", "message", "name", "description", "order", "group"),
        *("targetClass", "targetNode", "targetSubjectsOf", "targetObjectsOf"),
    )
)
# Look-around, back-references and classes that Python's and Rust's expressions treat differently.
DIALECT = re.compile(r"\(\?[=!<P]|\\[1-9pPwWbBZ]")
_SIMPLE_PATH = re.compile(r"<[^<>]*>")


def is_available() -> bool:
    return importlib.util.find_spec("shacl") is not None


def agrees_with_reference(shapes: Shapes, root: Term) -> bool:
    """For a project's own shape. The shipped ones are held to pySHACL by tests instead."""
    return all(
        (predicate in _AGREED or predicate not in SH)
        and (predicate, value) not in ((RDF.type, RDFS.Class), (RDF.type, OWL.Class))
        and not (predicate == SH.pattern and DIALECT.search(text_of(value)))
        for _, predicate, value in shapes.closure([root], skip=[SH.sparql])
    ) and not shapes.is_recursive(root)


def start_core(shapes: Shapes, roots: Collection[Term], data: Data) -> "Future[list[Result]]":
    """Hands the data over, and returns while the library works."""
    part = Graph(shapes.closure(roots, skip=[SH.sparql]))
    _spell_out_nested_classes(part, data)
    file = CoreFile(part, data)
    return in_background(lambda: _validate(file))


def _validate(file: CoreFile) -> list[Result]:
    nodes = file.blank_nodes
    with file.folder:
        # Each result is costly, so a few nodes confirm the numbering. Failing that, all are asked.
        found, confirmed = _run(file, nodes[:: len(nodes) // 100 + 1] + nodes[-1:])
        labels = _counted_on(confirmed, nodes)
        if not confirmed.items() <= labels.items():
            found, labels = _run(file, nodes)
    return [
        Result(
            shape=result.source_shape or "",
            focus=labels.get(result.focus_node, result.focus_node),
            path=file.predicates.get(result.path, result.path)
            if result.path and _SIMPLE_PATH.fullmatch(result.path)
            else None,
            value=labels.get(result.value, result.value),
            component=iri(result.component_iri),
        )
        for result in found
    ]


def _counted_on(confirmed: dict[Term, Term], nodes: list[Term]) -> dict[Term, Term]:
    """The library numbers blank nodes as they appear, so the first one's name gives the rest."""
    first = next((name for name, node in confirmed.items() if node == nodes[0]), "")
    stem = first.rstrip("0123456789")
    start = int(first[len(stem) :] or 0)
    return {f"{stem}{number}": node for number, node in enumerate(nodes, start)}


def _run(file: CoreFile, probed: list[Term]) -> tuple[list[Any], dict[Term, Term]]:
    """The library's results, and the probed blank nodes by the names that it gave them."""
    import shacl

    try:
        shapes = shacl.Shapes.from_turtle(file.shapes + probe(probed))
        found = shapes.validate_file(str(file.path)).results
    except ValueError as error:
        raise GmnError(f"The shapes cannot be run: {error}") from error
    labels = {str(r.value): probed_node(r.focus_node) for r in found if r.source_shape == PROBE}
    return [result for result in found if result.source_shape != PROBE], labels


def _spell_out_nested_classes(part: Graph, data: Data) -> None:
    """Rewrites ``sh:class`` inside ``sh:or`` and the like as a test of ``rdf:type``.

    There, the library lists all of a class's instances anew for each value: quadratic time.
    """
    reporting = {shape for target in TARGETS for shape in part.subjects_of(target)}
    waiting = list(reporting)
    for shape in waiting:
        below = set(part.objects(shape, SH.property)) - reporting
        reporting |= below
        waiting += below
    for number, (shape, wanted) in enumerate(list(part.pairs(SH["class"]))):
        if shape not in reporting:
            test, members = f"_:class{number}", RDF.nil
            for position, term in enumerate(data.subclasses([wanted]) & data.classes_in_use):
                cell = f"{test}x{position}"
                part.update([(cell, RDF.first, term), (cell, RDF.rest, members)])
                members = cell
            part.discard(shape, SH["class"], wanted)
            part.update(
                [
                    (shape, SH.property, test),
                    (test, SH.path, RDF.type),
                    (test, SH.qualifiedMinCount, literal("1", XSD.integer)),
                    (test, SH.qualifiedValueShape, f"{test}value"),
                    (f"{test}value", SH["in"], members),
                ]
            )
