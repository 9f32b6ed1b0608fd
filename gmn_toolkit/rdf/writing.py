"""Writes a graph as N-Triples, Turtle or RDF/XML, always in the same order."""

import re
from collections.abc import Iterable, Iterator, Mapping
from operator import methodcaller
from typing import BinaryIO

import pyoxigraph

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import PREFIXES, RDF, XSD
from gmn_toolkit.rdf.terms import Term, is_literal, text_of
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.file_stamps import Mark

_Rows = Iterable[tuple[Term, list[tuple[Term, Term]]]]
_XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_RECORDS_AT_A_TIME = 2_000
_BARE_LITERAL = re.compile(
    rf'"([+-]?[0-9]+)"\^\^{XSD.integer}|"([+-]?[0-9]*\.[0-9]+)"\^\^{XSD.decimal}'
    rf'|"(true|false)"\^\^{XSD.boolean}'
)
_without_bracket = methodcaller("removesuffix", ">")
_XML_NAME_AT_END = re.compile(r"[^\W\d][\w.-]*>$")


def write_ntriples(graph: Graph, stream: BinaryIO) -> None:
    """Write the graph as N-Triples, sorted by predicate, subject and value."""
    stream.writelines(text.encode() for text in graph.ntriples(ordered=True))


def write_turtle(graph: Graph, stream: BinaryIO, prefixes: Mapping[str, str] = PREFIXES) -> None:
    """Write the graph as Turtle. A record has its class first, and its minted nodes follow it."""
    text = TurtleText(graph, prefixes)
    if graph:
        stream.write(text.prefix_lines.encode())
    ordered = in_record_order(text.subjects)
    for start in range(0, len(ordered), _RECORDS_AT_A_TIME):
        stream.write(text.about(ordered[start : start + _RECORDS_AT_A_TIME]).encode())


class TurtleText:
    """A graph as Turtle, from which the statements about any of its subjects can be taken."""

    def __init__(self, graph: Graph, prefixes: Mapping[str, str] = PREFIXES) -> None:
        shorten = _Shortener(prefixes)
        rows: dict[Term, str] = {}
        for predicate in sorted(graph.predicates(), key=lambda predicate: predicate != RDF.type):
            verb = (
                "a"
                if predicate == RDF.type
                else shorten.names([predicate]).get(predicate, predicate)
            )
            short = shorten.names(graph.objects_of(predicate)).get
            subjects, held = graph.rows(predicate)
            joint, so_far = f" ;\n\t{verb} ", rows.get
            texts = [
                f"{so_far(subject, '')}{joint}{short(value, value)}"
                if type(value) is str
                else f"{so_far(subject, '')}{joint}{' , '.join(short(v, v) for v in sorted(value))}"
                for subject, value in zip(subjects, held, strict=True)
            ]
            rows.update(zip(subjects, texts, strict=True))
        longest_first = sorted(sorted(prefixes.items()), key=lambda pair: -len(pair[1]))
        self.prefix_lines = "".join(f"@prefix {n}: <{a}> .\n" for n, a in longest_first)
        self.subjects = rows.keys()
        self._rows, self._short = rows, shorten.names(rows)

    def about(self, subjects: Iterable[Term]) -> str:
        """Return the statements about these subjects, without the prefix lines."""
        short, rows = self._short.get, self._rows
        return "".join([f"{short(s, s)} {rows[s][4:]} .\n" for s in subjects])


def in_record_order(subjects: Iterable[Term]) -> list[Term]:
    """Return the subjects sorted so that the nodes minted under a record follow it."""
    return sorted(subjects, key=_without_bracket)


class _Shortener:
    """Abbreviates terms for Turtle, with prefixes and with bare numbers and booleans."""

    def __init__(self, prefixes: Mapping[str, str]) -> None:
        self._prefix_of = {address: prefix for prefix, address in prefixes.items()}
        addresses = "|".join(map(re.escape, self._prefix_of)) or "(?!)"
        self._named = re.compile(rf'("[^"]*"\^\^)?<({addresses})(\w(?:[\w.-]*[\w-])?)?>', re.ASCII)

    def names(self, terms: Iterable[Term]) -> dict[Term, str]:
        """Return the shorter Turtle spelling of each of the terms that has one."""
        return {match[0]: self._name(match) for match in map(self._named.fullmatch, terms) if match}

    def _name(self, match: re.Match[str]) -> str:
        """Return the short spelling of one matched IRI or typed literal."""
        if match[1] and (bare := _BARE_LITERAL.fullmatch(match[0])):
            return bare[bare.lastindex or 0]
        return f"{match[1] or ''}{self._prefix_of[match[2]]}:{match[3] or ''}"


def write_rdf_xml(graph: Graph, stream: BinaryIO, mark: Mark) -> None:
    """Write the graph as RDF/XML, with the toolkit's mark in an opening comment."""
    _check_fits_xml(graph)
    stream.write(mark.in_markup(_XML_DECLARATION).encode())
    escaping = _XmlBody(stream)
    pyoxigraph.serialize(_quads(graph), escaping, pyoxigraph.RdfFormat.RDF_XML, prefixes=PREFIXES)  # type: ignore[arg-type]
    stream.write(b"\n")


class _XmlBody:
    """A stream wrapper that drops the XML declaration and escapes carriage returns.

    XML parsers would turn an unescaped return into a line feed.
    """

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self.flush = stream.flush
        self._to_drop = len(_XML_DECLARATION)

    def write(self, data: bytes) -> int:
        """Pass the bytes on, without the declaration and with returns escaped."""
        self._stream.write(data[self._to_drop :].replace(b"\r", b"&#13;"))
        self._to_drop = max(0, self._to_drop - len(data))
        return len(data)


def _check_fits_xml(graph: Graph) -> None:
    """Raise GmnError if the graph has a property or a character that RDF/XML cannot hold."""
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
    """Yield the statements as pyoxigraph quads, in the order that Turtle output has."""
    rows = (
        (subject, sorted(row, key=lambda pair: pair[0] != RDF.type))
        for subject, row in graph.by_subject(key=_without_bracket)
    )
    for text in _ntriples(rows):
        yield from pyoxigraph.parse(text, pyoxigraph.RdfFormat.N_TRIPLES, lenient=True)


def _ntriples(rows: _Rows) -> Iterator[str]:
    """Yield N-Triples text, in large pieces, for subjects with their predicates and values."""
    lines: list[str] = []
    for subject, row in rows:
        for predicate, value in row:
            lines.append(f"{subject} {predicate} {value} .\n")
        if len(lines) > 20_000:
            yield "".join(lines)
            lines.clear()
    yield "".join(lines)
