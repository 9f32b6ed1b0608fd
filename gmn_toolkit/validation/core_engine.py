"""SHACL Core on the ``shacl`` library. Nothing else in the toolkit knows that library.

The data reaches it as text in memory: no copy is ever written to disk.
"""

import importlib.util
import re
from collections.abc import Collection, Mapping
from concurrent.futures import Future
from typing import Any

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDF, SH, XSD
from gmn_toolkit.rdf.terms import Term, iri, is_blank, literal
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.threads import in_background
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.shapes import TARGETS, Breach, Shapes

_SIMPLE_PATH = re.compile(r"<[^<>]*>")
_PROBE = "<urn:gmn:label:>"


def is_available() -> bool:
    return importlib.util.find_spec("shacl") is not None


def start_core(
    shapes: Shapes,
    targets: Mapping[Term, Collection[Term]],
    data: Data,
    after: "Collection[Future[list[Breach]]]",
) -> "Future[list[Breach]]":
    """Runs each root shape on the nodes given for it, and returns while the library works."""
    part = Graph(shapes.closure(targets, skip=[SH.sparql, *TARGETS]))
    # The library cannot take a blank node as a target, but it can follow a link to one.
    pointers = Graph()
    for number, (root, nodes) in enumerate(targets.items()):
        pointer = f"<urn:gmn:target:{number}>"
        part.add(root, SH.targetObjectsOf, pointer)
        pointers.add_pairs(pointer, ((pointer, node) for node in nodes))
    _spell_out_nested_classes(part, data)
    ends = (end for s, _, o in data.graph.with_blank_nodes() for end in (s, o))
    blank_nodes = sorted(filter(is_blank, set(ends).union(*targets.values())))
    labels = (f"{_label(node)} {_PROBE} {node} .\n" for node in blank_nodes)
    text = "".join([*labels, *pointers.ntriples(), *data.ntriples()])
    rules = "".join(part.ntriples())
    return in_background(lambda: _validate(rules, text, blank_nodes), after)


def _validate(rules: str, text: str, nodes: list[Term]) -> list[Breach]:
    # Each result is costly, so a few nodes confirm the numbering. Failing that, all are asked.
    found, confirmed = _run(rules, text, nodes[:: len(nodes) // 100 + 1] + nodes[-1:])
    labels = _counted_on(confirmed, nodes)
    if not confirmed.items() <= labels.items():
        found, labels = _run(rules, text, nodes)
    return [
        Breach(
            shape=result.source_shape or "",
            focus=labels.get(result.focus_node, result.focus_node),
            path=result.path if result.path and _SIMPLE_PATH.fullmatch(result.path) else None,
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


def _run(rules: str, text: str, probed: list[Term]) -> tuple[list[Any], dict[Term, Term]]:
    """The library's results, and the probed blank nodes by the names that it gave them."""
    import shacl

    # This shape fails for each of the nodes, and so tells what the library calls it.
    nodes = {_label(node): node for node in probed}
    targets = "".join(f"{SH.targetNode} {label} ; " for label in nodes)
    probe = f"{_PROBE} {targets}{SH.path} {_PROBE} ; {SH['in']} () ."
    try:
        found = shacl.Shapes.from_turtle(rules + probe).validate_text(text, "ntriples").results
    except ValueError as error:
        raise GmnError(f"The shapes cannot be run: {error}") from error
    labels = {str(r.value): nodes[r.focus_node] for r in found if r.source_shape == _PROBE}
    return [result for result in found if result.source_shape != _PROBE], labels


def _label(node: Term) -> Term:
    return f"{_PROBE[:-1]}{node}>"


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
