"""Reads any number of files, folders and graphs as one dataset. Never uses the network."""

import os
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, Union

from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.readers.formats import FORMATS, format_of, input_files
from gmn_toolkit.readers.json_ld import read_json_ld
from gmn_toolkit.readers.omeka import OmekaReader, is_json_page
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.rdf_syntax import read_rdf_xml, read_turtle
from gmn_toolkit.system.input_file import InputFile, format_suffix
from gmn_toolkit.system.json_text import json_items

if TYPE_CHECKING:
    import rdflib

    from gmn_toolkit.readers.tables import TableReader

Input: TypeAlias = Union[str, os.PathLike[str], "rdflib.Graph"]

_RDF_READERS = {"turtle": read_turtle, "ntriples": read_turtle, "rdfxml": read_rdf_xml}


def read(inputs: Sequence[Input], options: ReadOptions) -> Reading:
    files = input_files([Path(each) for each in inputs if isinstance(each, str | os.PathLike)])
    run = _Run(files, options)
    for path in files:
        run.read_file(InputFile(path))
    for graph in inputs:
        if not isinstance(graph, str | os.PathLike):
            from gmn_toolkit.readers.rdflib_graphs import read_graph

            read_graph(graph, run.reading, options)
    run.omeka.finish()
    return run.reading


class _Run:
    """Holds the readers that remember something from one file to the next."""

    def __init__(self, files: list[Path], options: ReadOptions) -> None:
        self.reading = Reading()
        self.options = options
        json_files = [path for path in files if FORMATS.get(format_suffix(path), "json") == "json"]
        self.omeka = OmekaReader(json_files, self.reading, options)

    @cached_property
    def tables(self) -> "TableReader":
        from gmn_toolkit.readers.tables import TableReader

        return TableReader(self.reading, self.options)

    def read_file(self, file: InputFile) -> None:
        reading, options = self.reading, self.options
        reading.begin_file(file.name)
        name = format_of(file, options.input_format)
        if name == "json" or (name in _RDF_READERS and is_json_page(file)):
            read_json_ld(self.omeka.take(json_items(file), file), reading, options)
        elif name in _RDF_READERS:
            _RDF_READERS[name](file, reading, options)
        else:
            self.tables.read(file, name)
        if file.inferred_encoding:
            reading.flag("encoding-inferred", Source(file.name), encoding=file.inferred_encoding)
