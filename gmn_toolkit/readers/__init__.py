"""Reads any number of files, folders and graphs as one dataset. Never uses the network."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, Union

from gmn_toolkit.errors import GmnError
from gmn_toolkit.findings import Source
from gmn_toolkit.readers.files import InputFile, format_suffix
from gmn_toolkit.readers.omeka import OmekaReader, is_json_page
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.reading import Reading

if TYPE_CHECKING:
    import rdflib

Input: TypeAlias = Union[str, os.PathLike[str], "rdflib.Graph"]

FORMATS = {
    ".ttl": "turtle",
    ".turtle": "turtle",
    ".nt": "ntriples",
    ".rdf": "rdfxml",
    ".xml": "rdfxml",
    ".owl": "rdfxml",
    ".jsonld": "json",
    ".json": "json",
    ".csv": "csv",
    ".tsv": "tsv",
    ".xlsx": "xlsx",
    ".ods": "ods",
}


def read(inputs: Sequence[Input], options: ReadOptions) -> Reading:
    reading = Reading()
    paths = [Path(each) for each in inputs if isinstance(each, str | os.PathLike)]
    files = input_files(paths)
    # A saved api-context often has no extension.
    json_files = [path for path in files if FORMATS.get(format_suffix(path), "json") == "json"]
    omeka = OmekaReader(json_files, reading, options)
    for path in files:
        _read_file(InputFile(path), reading, options, omeka)
    for graph in inputs:
        if not isinstance(graph, str | os.PathLike):
            from gmn_toolkit.readers.rdflib_graphs import read_graph

            read_graph(graph, reading, options)
    omeka.finish()
    return reading


def input_files(paths: Sequence[Path]) -> list[Path]:
    """The files themselves, and those of a known format in the folders; each only once."""
    files: dict[Path, Path] = {}
    for path in paths:
        for file in _files_in(path) if path.is_dir() else [path]:
            files.setdefault(file.resolve(), file)
    return list(files.values())


def _files_in(folder: Path) -> Iterator[Path]:
    files = sorted(
        path
        for path in folder.rglob("*")
        if (format_suffix(path) in FORMATS or path.name == "api-context")
        and path.is_file()
        # Hidden files, and the lock files of open workbooks.
        and not any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
    )
    if not files:
        raise GmnError(f"The folder {folder} has no files of these kinds: {', '.join(FORMATS)}.")
    return iter(files)


def _read_file(file: InputFile, reading: Reading, options: ReadOptions, omeka: OmekaReader) -> None:
    reading.begin_file(file.name)
    name = options.input_format or FORMATS.get(file.suffix) or _recognise(file)
    if name in ("turtle", "ntriples", "rdfxml") and is_json_page(file):
        name = "json"
    if name in ("turtle", "ntriples", "rdfxml"):
        from gmn_toolkit.readers.rdf_syntax import read_rdf_xml, read_turtle

        (read_rdf_xml if name == "rdfxml" else read_turtle)(file, reading, options)
    elif name == "json":
        _read_json(file, reading, options, omeka)
    elif name in ("csv", "tsv", "xlsx", "ods"):
        from gmn_toolkit.readers.tables import read_table

        read_table(file, name, reading, options)
    else:
        raise GmnError(f"--from must be one of: {', '.join(sorted(set(FORMATS.values())))}.")
    if file.inferred_encoding:
        reading.flag("encoding-inferred", Source(file.name), encoding=file.inferred_encoding)


def _read_json(file: InputFile, reading: Reading, options: ReadOptions, omeka: OmekaReader) -> None:
    from gmn_toolkit.readers.json_ld import read_json_ld
    from gmn_toolkit.readers.json_text import json_items

    read_json_ld(omeka.take(json_items(file), file), reading, options)


def _recognise(file: InputFile) -> str:
    """For standard input and other files with no extension."""
    head = file.head()
    if file.suffix:
        raise GmnError(
            f"{file.name}: the extension {file.suffix} names no format that can be read. "
            f"Use one of {', '.join(FORMATS)}, or name the format with --from."
        )
    with file.utf8() as stream:
        start = stream.read(len(head)).decode(errors="ignore").lstrip()
    if start.startswith("{") or (start.startswith("[") and start[1:].lstrip()[:1] in ("{", "]")):
        return "json"
    return "rdfxml" if start.startswith(("<?xml", "<rdf:RDF", "<!")) else "turtle"
