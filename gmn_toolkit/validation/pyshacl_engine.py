"""Runs shapes on pySHACL, whose results define what is right."""

import json
import re
import sys
import threading
import warnings
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache
from itertools import chain
from typing import Any

import pyshacl
import rdflib
from rdflib.plugins.sparql import prepareQuery
from rdflib.query import Result

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDFS, SH
from gmn_toolkit.rdf.rdflib_bridge import from_node, to_rdflib
from gmn_toolkit.rdf.terms import Term, is_iri, literal, text_of
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.shapes import CONSTRAINT, TARGETS, Breach, Shapes
from gmn_toolkit.validation.sparql_queries import query_text

_in_use = threading.Lock()
_CONSTRAINT_MARK = "\n# An sh:sparql constraint"
_PACKED = "urn:gmn:packed:"
_PACKED_BINDINGS = re.compile(f"{_PACKED}7b[0-9a-f]+")  # 7b is the brace that opens the JSON.
_RESULT_VARIABLES = ("this", "path", "value", "failure")
"""Those that pySHACL reads from a row."""


def run_pyshacl(
    shapes: Shapes,
    targets: Mapping[Term, Collection[Term] | None],
    data: Data,
    skip: Collection[Term] = (),
) -> list[Breach]:
    """Run each root shape on the nodes given for it, or on its own targets where that is None.

    The SHACL properties in ``skip`` are left out of the shapes.
    """
    part = Graph(shapes.closure([*targets, *shapes.graph.subjects_of(SH.parameter)], skip))
    part.add_pairs(RDFS.subClassOf, shapes.graph.pairs(RDFS.subClassOf))
    for root, nodes in targets.items():
        if nodes is not None:
            for word, value in shapes.about(root):
                if word in TARGETS:
                    part.discard(root, word, value)
            part.add_pairs(SH.targetNode, ((root, node) for node in nodes))
    for constraint in part.objects_of(SH.sparql):
        part.add(constraint, SH.message, literal("{?bindings}"))
        # Both engines read the very same text.
        if select := part.value(constraint, SH.select):
            part.discard(constraint, SH.select, select)
            text = query_text(shapes.graph, constraint) + _CONSTRAINT_MARK
            part.add(constraint, SH.select, literal(text))
    try:
        with _in_use, _deep_recursion(), warnings.catch_warnings(action="ignore"):
            _, report, _ = pyshacl.validate(
                to_rdflib(chain(*data.graphs), QueriedGraph),
                shacl_graph=to_rdflib(part),
                advanced=bool(part.subjects_of(SH.target)),
                inplace=True,
            )
    except Exception as error:  # pySHACL and rdflib raise many kinds for a faulty shape.
        raise GmnError(f"The shapes cannot be run: {error}") from error
    if not isinstance(report, rdflib.Graph):
        raise GmnError(f"The shapes cannot be run: {report}")
    results = Graph((from_node(s), from_node(p), from_node(o)) for s, p, o in report)
    return [_breach(results, node) for node in results.objects_of(SH.result)]


@contextmanager
def _deep_recursion() -> Iterator[None]:
    """Lift the recursion limit for a while: rdflib follows a line of ancestors by recursion."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(max(limit, 10_000))
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


class QueriedGraph(rdflib.Graph):
    """The data graph for pySHACL: it caches parsed queries, and keeps the variables of each row."""

    def query(self, query_object: Any, *args: Any, **kwargs: Any) -> Result:
        """Answer a query, parsing each text only once, and pack the rows of a constraint.

        pySHACL sends the same text for each focus node, and parsing would take nearly all its time.
        """
        text = str(query_object)
        undeclared = tuple(
            (prefix, address)
            for prefix, address in self.namespaces()
            if f"{prefix}:" in text and f"PREFIX {prefix}:" not in text
        )
        result = super().query(_prepared(text, undeclared), *args, **kwargs)
        if not text.endswith(_CONSTRAINT_MARK) or result.type != "SELECT":
            return result
        packed = Result("SELECT")
        packed.vars = [rdflib.Variable(name) for name in (*_RESULT_VARIABLES, "bindings")]
        packed.bindings = [_packed_row(row) for row in result]
        return packed


@lru_cache(maxsize=512)
def _prepared(text: str, prefixes: tuple[tuple[str, str], ...]) -> Any:
    """Return the parsed form of a query."""
    return prepareQuery(text, dict(prefixes))


def _packed_row(row: Any) -> dict[rdflib.Variable, Any]:
    """Return a constraint's row with the rule's own variables packed into one, ``?bindings``.

    pySHACL gives variables back only by filling them into a message, and fails there on a
    backslash. So literals are packed too.
    """
    values = row.asdict()
    standard = {name: values[name] for name in _RESULT_VARIABLES if name in values}
    # pySHACL takes no path or value from a row that reports a failure.
    for name in ["failure"] if "failure" in standard else standard:
        del values[name]
    for name, node in standard.items():
        if isinstance(node, rdflib.Literal):
            standard[name] = _pack(from_node(node))
    own = json.dumps({name: from_node(node) for name, node in values.items()})
    return {rdflib.Variable(n): node for n, node in (standard | {"bindings": _pack(own)}).items()}


def _pack(text: str) -> rdflib.URIRef:
    """Return an IRI that holds the text as hexadecimal digits."""
    return rdflib.URIRef(_PACKED + text.encode().hex())


def _unpack(term: Term) -> str:
    """Return the text that ``_pack`` put into a term, or else the term itself."""
    found = re.fullmatch(f"{_PACKED}((?:[0-9a-f]{{2}})+)", text_of(term))
    return bytes.fromhex(found[1]).decode(errors="replace") if found else term


def _breach(report: Graph, node: Term) -> Breach:
    """Return one result of pySHACL's report as a ``Breach``."""

    def one(predicate: Term) -> Term:
        return report.objects(node, predicate)[0]

    focus, component = one(SH.focusNode), one(SH.sourceConstraintComponent)
    path, value = report.value(node, SH.resultPath), report.value(node, SH.value)
    bindings: dict[str, Term] = {}
    if component == SH.SPARQLConstraintComponent:
        focus, path, value = _unpack(focus), path and _unpack(path), value and _unpack(value)
        messages = report.objects(node, SH.resultMessage)
        packed = (each for each in messages if _PACKED_BINDINGS.fullmatch(text_of(each)))
        own = json.loads(next(map(_unpack, packed), "{}"))
        bindings = own | {CONSTRAINT: one(SH.sourceConstraint)}
    return Breach(
        shape=one(SH.sourceShape),
        focus=focus,
        path=path if path and is_iri(path) else None,
        value=value,
        component=component,
        bindings=tuple(sorted(bindings.items())),
    )
