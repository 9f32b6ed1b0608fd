"""The readers of Turtle, N-Triples, TriG, N-Quads and RDF/XML, which keep each statement's line."""

import io
import re
import sys
from array import array
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate, chain, islice, repeat
from operator import attrgetter, sub
from types import SimpleNamespace
from typing import Any, cast

import pyoxigraph

from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import PLACEHOLDER_BASE, RDF
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.syntax_errors import syntax_error
from gmn_toolkit.readers.xml_checks import check_xml
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.json_text import json_items
from gmn_toolkit.system.processes import can_fork, in_another_process
from gmn_toolkit.system.size_limits import MAX_NESTING, too_deep

_SYNTAXES = {
    "turtle": pyoxigraph.RdfFormat.TURTLE,
    "ntriples": pyoxigraph.RdfFormat.TURTLE,
    "trig": pyoxigraph.RdfFormat.TRIG,
    "nquads": pyoxigraph.RdfFormat.N_QUADS,
    "rdfxml": pyoxigraph.RdfFormat.RDF_XML,
    "json": pyoxigraph.RdfFormat.JSON_LD,
}
RDF_FORMATS = _SYNTAXES.keys()
_BATCH = 2_000
_WORTH_A_PROCESS = 1_000_000
"""The size in bytes above which a second process finds the lines."""
_QUOTED = "<<( "
_QUOTING = re.compile(rb'""".*?"""|"(?:[^"\\\n]|\\.)*"|<<|>>|<[^<>\s]*>|#[^\n]*', re.DOTALL)


def read_turtle(file: InputFile, reading: Reading, options: ReadOptions) -> None:
    """Add a Turtle file to the reading. N-Triples is a subset, and is read this way too."""
    _read_text(file, pyoxigraph.RdfFormat.TURTLE, reading, options)


def read_trig(file: InputFile, reading: Reading, options: ReadOptions) -> None:
    """Add a TriG file to the reading, with all its named graphs merged."""
    _read_text(file, pyoxigraph.RdfFormat.TRIG, reading, options)


def read_nquads(file: InputFile, reading: Reading, options: ReadOptions) -> None:
    """Add an N-Quads file to the reading, with all its named graphs merged."""
    _read_text(file, pyoxigraph.RdfFormat.N_QUADS, reading, options)


def _read_text(
    file: InputFile, syntax: pyoxigraph.RdfFormat, reading: Reading, options: ReadOptions
) -> None:
    """Add a file in Turtle or a related syntax to the reading, and note its ``gmn:`` prefix."""
    with file.utf8() as stream:
        content = stream.read()
    _check_quoting_depth(content, file.name)
    parser = _parse(content, syntax, file.name, reading, options)
    if namespace := parser.prefixes.get("gmn"):
        reading.files[-1].gmn_namespaces.add(namespace)


def read_rdf_xml(file: InputFile, reading: Reading, options: ReadOptions) -> None:
    """Check that an RDF/XML file is sound XML, and add it to the reading."""
    text = _xml_text(file)
    reading.files[-1].gmn_namespaces |= check_xml(text, file.name)
    _parse(text.encode(), pyoxigraph.RdfFormat.RDF_XML, file.name, reading, options)


def read_as_written(file: InputFile, name: str) -> Graph:
    """Return just the statements of a file in the RDF format called ``name``, JSON-LD included.

    Nothing is mended or withheld, and no lines are kept. Raise ``GmnError`` for faulty syntax.
    """
    if name == "rdfxml":
        check_xml(text := _xml_text(file), file.name)
        content = text.encode()
    else:
        with file.utf8() as stream:
            content = stream.read()
        if name == "json":
            deque(json_items(file), maxlen=0)  # Raises for nesting that the parser cannot bear.
        else:
            _check_quoting_depth(content, file.name)
    syntax = _SYNTAXES[name]
    quads = pyoxigraph.parse(content, syntax, base_iri=PLACEHOLDER_BASE, rename_blank_nodes=True)
    rows = map(str, map(attrgetter("triple"), quads) if syntax.supports_datasets else quads)
    terms = map(sys.intern, chain.from_iterable(map(str.split, rows, repeat(" "), repeat(2))))
    try:
        return Graph(zip(terms, terms, terms, strict=True))
    except SyntaxError as error:
        raise syntax_error(error, file.name, content, error.lineno or 1) from None


def _xml_text(file: InputFile) -> str:
    """Return XML without its declaration: the text is UTF-8 by now, whatever that says."""
    return re.sub(r"\A(\s*)<\?xml[^>]*\?>", r"\1", file.text())


def _check_quoting_depth(content: bytes, name: str) -> None:
    """Raise ``GmnError`` if ``<< >>`` nests so deeply that it would overflow the parser's stack."""
    depth = 0
    for token in _QUOTING.finditer(content) if b"<<" in content else ():
        depth += {b"<<": 1, b">>": -1}.get(token[0], 0)
        if depth > MAX_NESTING:
            raise too_deep(name, content.count(b"\n", 0, token.start()) + 1)


def _parse(
    content: bytes, syntax: pyoxigraph.RdfFormat, name: str, reading: Reading, options: ReadOptions
) -> pyoxigraph.QuadParser:
    """Add the content's statements to the reading, with their lines; return the used parser.

    Following the parser line by line slows it by half, so a second process does that for a large
    file.
    """
    parse = partial(pyoxigraph.parse, format=syntax, base_iri=options.base, rename_blank_nodes=True)
    tracker, start = _LineTracker(content, name, parse), len(reading.places)
    if len(content) > _WORTH_A_PROCESS and can_fork():
        lines, parser = in_another_process(tracker.all_lines), parse(content)
        batches = iter(lambda: list(islice(parser, _BATCH)), [])
    else:
        lines, parser, batches = lambda: tracker.lines, tracker.parser, tracker.batches()
    done = 0
    try:
        for quads in batches:
            # Built from iterators that run in C: this loop sets the pace of a large run.
            rows = map(str, map(attrgetter("triple"), quads) if syntax.supports_datasets else quads)
            terms = list(chain.from_iterable(map(str.split, rows, repeat(" "), repeat(2))))
            columns = terms[::3], terms[1::3], terms[2::3], range(done, done + len(quads))
            done += len(quads)
            if _QUOTED not in "".join(columns[2]):
                reading.add_columns(*columns)
                continue
            for subject, predicate, value, number in zip(*columns, strict=True):
                if not _add_unquoted(subject, predicate, value, number, reading):
                    where = f"{name}, line {lines()[number]}"
                    raise GmnError(f"{where}: a quoted statement can only be annotated.")
    except SyntaxError:
        lines()  # Meets the same error, and knows its line.
        raise
    # Until now, each statement's place was its number in the file.
    reading.places[start:] = map(lines().__getitem__, cast(list[int], reading.places[start:]))
    return parser


class _LineTracker:
    """A parser that is fed a line at a time, which is the only way to learn where it is."""

    def __init__(
        self, content: bytes, name: str, parse: Callable[..., pyoxigraph.QuadParser]
    ) -> None:
        self._content = content
        self._name = name
        self._stream = io.BytesIO(content)
        self.parser = parse(SimpleNamespace(read=self._stream.readline))
        self.lines = array("L")
        """The line of each statement parsed so far."""

    def batches(self) -> Iterator[list[pyoxigraph.Quad]]:
        """Yield the statements in batches, adding to ``lines``; raise at a syntax error."""
        content, tell = self._content, self._stream.tell
        rows: Iterator[Any] = chain.from_iterable(zip(self.parser, iter(tell, -1), strict=False))
        line, counted_to = 1, 0
        try:
            while batch := list(islice(rows, 2 * _BATCH)):
                ends = list(map(sub, batch[1::2], repeat(1)))
                passed = map(content.count, repeat(ord("\n")), [counted_to, *ends], ends)
                self.lines.extend(islice(accumulate(passed, initial=line), 1, None))
                line, counted_to = self.lines[-1], ends[-1]
                yield batch[::2]
        except SyntaxError as error:
            reached = content.count(b"\n", 0, tell() - 1) + 1
            # The parser's error is left out of any traceback too.
            raise syntax_error(error, self._name, content, reached) from None

    def all_lines(self) -> "array[int]":
        """Parse to the end, and return the line of every statement."""
        deque(self.batches(), maxlen=0)
        return self.lines


def _add_unquoted(
    subject: Term, predicate: Term, value: Term, place: int, reading: Reading
) -> bool:
    """Add a statement, with RDF 1.2's ``{| … |}`` as the reification that it stands for.

    Return False, and add nothing, for any other use of a quoted statement.
    """
    if not value.startswith(_QUOTED):
        reading.add(subject, predicate, value, place)
        return True
    parts = value[len(_QUOTED) : -len(_QUOTED)].split(" ", 2)
    if predicate != RDF.reifies or parts[2].startswith(_QUOTED):
        return False
    reading.add(subject, RDF.type, RDF.Statement, place)
    for word, part in zip((RDF.subject, RDF.predicate, RDF.object), parts, strict=True):
        reading.add(subject, word, part, place)
    return True
