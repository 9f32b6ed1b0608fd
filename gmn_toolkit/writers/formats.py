"""Chooses the format of the expanded data, and writes the data in it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import BinaryIO

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.writing import write_ntriples, write_rdf_xml, write_turtle
from gmn_toolkit.system.atomic_files import STANDARD_OUTPUT, drafting, is_stream, replacing
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.file_stamps import Mark
from gmn_toolkit.writers.json_ld import write_json_ld

_SYNTAXES = ("turtle", "ntriples", "rdfxml", "jsonld")
_LINKED_ART = "linked-art"
_OTHER_NAMES = {
    "ttl": "turtle",
    "nt": "ntriples",
    "rdf": "rdfxml",
    "xml": "rdfxml",
    "json": "jsonld",
}


def output_format(path: Path, named: str | None) -> str:
    """Return the format that ``--to`` or else the extension names, or raise ``GmnError``."""
    default = "turtle" if str(path) == STANDARD_OUTPUT else path.suffix
    name = "".join(filter(str.isalnum, named or default)).lower()
    name = _OTHER_NAMES.get(name, name)
    if named and name == "linkedart":
        if str(path) == STANDARD_OUTPUT or (path.exists() and not path.is_dir()):
            raise GmnError("Linked Art is one file for each record. Name a folder with -o.")
        return _LINKED_ART
    if name not in _SYNTAXES:
        cause = f"--to {named} names" if named else f"The extension of {path} names"
        raise GmnError(
            f"{cause} no format that can be written. End the file name in .ttl, .nt, .rdf or "
            f".jsonld, or pass --to with one of: {', '.join([*_SYNTAXES, _LINKED_ART])}."
        )
    return name


@contextmanager
def drafted_output(
    graph: Graph,
    path: Path,
    format_name: str,
    ontology: Ontology,
    *,
    internal: bool = False,
    may_hide: Callable[[str, str], bool] = lambda *_: False,
) -> Iterator[Callable[[], dict[str, int]]]:
    """Write the graph to a temporary place, and yield a function that puts it at ``path``.

    Unless that function is called, nothing is published. It returns, for each property, how many
    statements the format had no place for. A stream has no draft, and is written only then.
    """
    if format_name == _LINKED_ART:
        from gmn_toolkit.writers.linked_art.exporter import drafted_linked_art

        with drafted_linked_art(graph, path, ontology, may_hide, internal=internal) as published:
            yield published
        return
    if is_stream(path):
        yield partial(_write_to_stream, graph, path, format_name, internal)
        return
    with drafting(path) as (stream, replace):
        _serialise(graph, stream, format_name, internal)

        def publish() -> dict[str, int]:
            replace()
            return {}

        yield publish


def _write_to_stream(graph: Graph, path: Path, syntax: str, internal: bool) -> dict[str, int]:
    """Write the graph straight to a pipe or the like, and return {}: nothing is left out."""
    with replacing(path) as stream:
        _serialise(graph, stream, syntax, internal)
    return {}


def _serialise(graph: Graph, stream: BinaryIO, syntax: str, internal: bool) -> None:
    """Write the graph in an RDF syntax, stamped as the toolkit's public or internal output."""
    mark = Mark("output", internal)
    if syntax == "jsonld":
        write_json_ld(graph, stream, mark)
    elif syntax == "rdfxml":
        write_rdf_xml(graph, stream, mark)
    else:
        stream.write(mark.in_turtle().encode())
        (write_turtle if syntax == "turtle" else write_ntriples)(graph, stream)
