"""Turtle, N-Triples and RDF/XML, with the line of each statement."""

import io
import re
from itertools import islice, repeat
from operator import attrgetter, methodcaller
from typing import IO, BinaryIO, cast

import pyoxigraph

from gmn_toolkit.errors import GmnError
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.files import InputFile
from gmn_toolkit.readers.limits import MAX_NESTING, too_deep
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.reading import Reading
from gmn_toolkit.readers.xml_checks import check_xml

_SPLIT = methodcaller("split", " ", 2)
_QUOTED = "<<( "
_POSITION = re.compile(r"^Parser error (at|between) line[^:]*: ")


class _LineFeed:
    """Gives the parser a line at a time, which is the only way to learn where it is."""

    def __init__(self, stream: BinaryIO, name: str) -> None:
        self._readline = stream.readline
        self._name = name
        self._next_line = 1
        self._quoting = 0
        self.line = 1

    def read(self, size: int) -> bytes:
        data = self._readline(size)
        if data:
            self.line = self._next_line
            self._next_line += data[-1] == 10
        if b"<<" in data:  # Deeply quoted statements overflow the parser's stack.
            self._quoting += data.count(b"<<") - data.count(b">>")
            if self._quoting > MAX_NESTING or b"<<" * MAX_NESTING in data:
                raise too_deep(self._name, self.line)
        return data


def read_turtle(file: InputFile, reading: Reading, options: ReadOptions) -> None:
    """N-Triples is a subset of Turtle, and is read as that."""
    with file.utf8() as stream:
        parser = _parse(stream, pyoxigraph.RdfFormat.TURTLE, file.name, reading, options)
    if namespace := parser.prefixes.get("gmn"):
        reading.files[-1].gmn_namespaces.add(namespace)


def read_rdf_xml(file: InputFile, reading: Reading, options: ReadOptions) -> None:
    # The text is UTF-8 by now, whatever its declaration says.
    text = re.sub(r"\A(\s*)<\?xml[^>]*\?>", r"\1", file.text())
    reading.files[-1].gmn_namespaces |= check_xml(text, file.name)
    _parse(io.BytesIO(text.encode()), pyoxigraph.RdfFormat.RDF_XML, file.name, reading, options)


def _parse(
    stream: BinaryIO,
    syntax: pyoxigraph.RdfFormat,
    name: str,
    reading: Reading,
    options: ReadOptions,
) -> pyoxigraph.QuadParser:
    feed = _LineFeed(stream, name)
    parser = pyoxigraph.parse(
        cast(IO[bytes], feed), syntax, base_iri=options.base, rename_blank_nodes=True
    )
    # Built from iterators that run in C: this loop sets the pace of a large run.
    rows = zip(map(str, parser), map(attrgetter("line"), repeat(feed)), strict=False)
    try:
        while batch := list(islice(rows, 10_000)):
            texts, lines = zip(*batch, strict=True)
            subjects, predicates, values = zip(*map(_SPLIT, texts), strict=True)
            if _QUOTED in "".join(values):
                for row in zip(subjects, predicates, values, lines, strict=True):
                    _add_unquoted(*row, reading)
            else:
                reading.add_columns(subjects, predicates, values, lines)
    except SyntaxError as error:
        cause = _POSITION.sub("", error.msg).rstrip(".")
        raise GmnError(f"{name}, line {error.lineno or feed.line}: {cause}.") from error
    return parser


def _add_unquoted(subject: Term, predicate: Term, value: Term, line: int, reading: Reading) -> None:
    """RDF 1.2's ``{| … |}`` is read as the standard reification that it abbreviates."""
    if not value.startswith(_QUOTED):
        reading.add(subject, predicate, value, line)
        return
    parts = _SPLIT(value[len(_QUOTED) : -len(_QUOTED)])
    if predicate != RDF.reifies or parts[2].startswith(_QUOTED):
        name = reading.files[-1].name
        raise GmnError(f"{name}, line {line}: a quoted statement can only be annotated.")
    reading.add(subject, RDF.type, RDF.Statement, line)
    for word, part in zip((RDF.subject, RDF.predicate, RDF.object), parts, strict=True):
        reading.add(subject, word, part, line)
