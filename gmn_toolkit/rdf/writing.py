"""N-Triples, Turtle and RDF/XML."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import BinaryIO

import pyoxigraph

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import PREFIXES, RDF
from gmn_toolkit.rdf.terms import Term, is_literal, text_of
from gmn_toolkit.system.errors import GmnError

_Rows = Iterable[tuple[Term, list[tuple[Term, Term]]]]
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_XML_NAME_AT_END = re.compile(r"[^\W\d][\w.-]*>$")


def write_ntriples(graph: Graph, stream: BinaryIO) -> None:
    stream.writelines(text.encode() for text in graph.ntriples(ordered=True))


def write_turtle(graph: Graph, stream: BinaryIO, prefixes: Mapping[str, str] = PREFIXES) -> None:
    pyoxigraph.serialize(
        _quads(graph), stream, pyoxigraph.RdfFormat.TURTLE, prefixes=dict(prefixes)
    )


def write_rdf_xml(graph: Graph, stream: BinaryIO) -> None:
    _check_fits_xml(graph)
    escaping = _EscapingReturns(stream)
    pyoxigraph.serialize(_quads(graph), escaping, pyoxigraph.RdfFormat.RDF_XML, prefixes=PREFIXES)  # type: ignore[arg-type]
    stream.write(b"\n")


class _EscapingReturns:
    """XML parsers turn a bare carriage return into a line feed."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self.flush = stream.flush

    def write(self, data: bytes) -> int:
        self._stream.write(data.replace(b"\r", b"&#13;"))
        return len(data)


def _check_fits_xml(graph: Graph) -> None:
    advice = "Write Turtle, N-Triples or JSON-LD instead."
    for predicate in graph.predicates():
        if not _XML_NAME_AT_END.search(predicate):
            raise GmnError(f"RDF/XML has no way to write the property {predicate}. {advice}")
        for subject, value in graph.pairs(predicate):
            if "\\" in value and is_literal(value) and _NOT_IN_XML.search(text_of(value)):
                raise GmnError(
                    f"XML cannot hold a control character in the text of {subject}. {advice}"
                )


def _quads(graph: Graph) -> Iterator[pyoxigraph.Quad]:
    """Each record with its class first, and followed by the nodes minted under it."""
    rows = (
        (subject, sorted(row, key=lambda pair: pair[0] != RDF.type))
        for subject, row in graph.by_subject(key=lambda subject: subject.removesuffix(">"))
    )
    for text in _ntriples(rows):
        yield from pyoxigraph.parse(text, pyoxigraph.RdfFormat.N_TRIPLES, lenient=True)


def _ntriples(rows: _Rows) -> Iterator[str]:
    lines: list[str] = []
    for subject, row in rows:
        for predicate, value in row:
            lines.append(f"{subject} {predicate} {value} .\n")
        if len(lines) > 20_000:
            yield "".join(lines)
            lines.clear()
    yield "".join(lines)
