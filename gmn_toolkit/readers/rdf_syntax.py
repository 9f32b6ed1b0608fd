"""Turtle, N-Triples, TriG, N-Quads and RDF/XML, with the line of each statement."""

import io
import re
from collections.abc import Iterator
from itertools import accumulate, chain, islice, repeat
from operator import attrgetter, sub
from types import SimpleNamespace
from typing import IO, Any, cast

import pyoxigraph

from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.syntax_errors import syntax_error
from gmn_toolkit.readers.xml_checks import check_xml
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.limits import MAX_NESTING, too_deep

_QUOTED = "<<( "
_QUOTING = re.compile(rb'""".*?"""|"(?:[^"\\\n]|\\.)*"|<<|>>|<[^<>\s]*>|#[^\n]*', re.DOTALL)


def read_turtle(file: InputFile, reading: Reading, options: ReadOptions) -> None:
    """N-Triples is a subset of Turtle, and is read as that."""
    _read_text(file, pyoxigraph.RdfFormat.TURTLE, reading, options)


def read_trig(file: InputFile, reading: Reading, options: ReadOptions) -> None:
    """All the named graphs are read as one."""
    _read_text(file, pyoxigraph.RdfFormat.TRIG, reading, options)


def read_nquads(file: InputFile, reading: Reading, options: ReadOptions) -> None:
    _read_text(file, pyoxigraph.RdfFormat.N_QUADS, reading, options)


def _read_text(
    file: InputFile, syntax: pyoxigraph.RdfFormat, reading: Reading, options: ReadOptions
) -> None:
    with file.utf8() as stream:
        content = stream.read()
    _check_quoting(content, file.name)
    parser = _parse(content, syntax, file.name, reading, options)
    if namespace := parser.prefixes.get("gmn"):
        reading.files[-1].gmn_namespaces.add(namespace)


def read_rdf_xml(file: InputFile, reading: Reading, options: ReadOptions) -> None:
    # The text is UTF-8 by now, whatever its declaration says.
    text = re.sub(r"\A(\s*)<\?xml[^>]*\?>", r"\1", file.text())
    reading.files[-1].gmn_namespaces |= check_xml(text, file.name)
    _parse(text.encode(), pyoxigraph.RdfFormat.RDF_XML, file.name, reading, options)


def _check_quoting(content: bytes, name: str) -> None:
    """Deeply quoted statements overflow the parser's stack."""
    depth = 0
    for token in _QUOTING.finditer(content) if b"<<" in content else ():
        depth += {b"<<": 1, b">>": -1}.get(token[0], 0)
        if depth > MAX_NESTING:
            raise too_deep(name, content.count(b"\n", 0, token.start()) + 1)


def _parse(
    content: bytes, syntax: pyoxigraph.RdfFormat, name: str, reading: Reading, options: ReadOptions
) -> pyoxigraph.QuadParser:
    # The parser is given a line at a time, which is the only way to learn where it is.
    stream = io.BytesIO(content)
    feed = cast(IO[bytes], SimpleNamespace(read=stream.readline))
    parser = pyoxigraph.parse(feed, syntax, base_iri=options.base, rename_blank_nodes=True)
    triples = map(attrgetter("triple"), parser) if syntax.supports_datasets else parser
    # Built from iterators that run in C: this loop sets the pace of a large run.
    rows: Iterator[Any] = chain.from_iterable(
        zip(map(str, triples), iter(stream.tell, -1), strict=False)
    )
    line, counted_to = 1, 0
    try:
        while batch := list(islice(rows, 4_000)):
            ends = list(map(sub, batch[1::2], repeat(1)))
            passed = map(content.count, repeat(ord("\n")), [counted_to, *ends], ends)
            lines = list(accumulate(passed, initial=line))[1:]
            line, counted_to = lines[-1], ends[-1]
            terms = list(chain.from_iterable(map(str.split, batch[::2], repeat(" "), repeat(2))))
            subjects, predicates, values = terms[::3], terms[1::3], terms[2::3]
            if _QUOTED in "".join(values):
                for row in zip(subjects, predicates, values, lines, strict=True):
                    _add_unquoted(*row, reading)
            else:
                reading.add_columns(subjects, predicates, values, lines)
    except SyntaxError as error:
        reached = content.count(b"\n", 0, stream.tell() - 1) + 1
        # The parser's error is left out of any traceback too.
        raise syntax_error(error, name, content, reached) from None
    return parser


def _add_unquoted(subject: Term, predicate: Term, value: Term, line: int, reading: Reading) -> None:
    """RDF 1.2's ``{| … |}`` is read as the standard reification that it abbreviates."""
    if not value.startswith(_QUOTED):
        reading.add(subject, predicate, value, line)
        return
    parts = value[len(_QUOTED) : -len(_QUOTED)].split(" ", 2)
    if predicate != RDF.reifies or parts[2].startswith(_QUOTED):
        name = reading.files[-1].name
        raise GmnError(f"{name}, line {line}: a quoted statement can only be annotated.")
    reading.add(subject, RDF.type, RDF.Statement, line)
    for word, part in zip((RDF.subject, RDF.predicate, RDF.object), parts, strict=True):
        reading.add(subject, word, part, line)
