"""The entry to the readers: it sends each input to the reader for its format."""

import os
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias, Union

from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.readers.file_selection import Selection
from gmn_toolkit.readers.formats import FORMATS, format_of
from gmn_toolkit.readers.json_ld import read_json_ld
from gmn_toolkit.readers.omeka.reader import OmekaReader, is_json_page
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.rdf_syntax import read_nquads, read_rdf_xml, read_trig, read_turtle
from gmn_toolkit.system.encodings import is_binary, known_encoding
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.file_stamps import INTERNAL_MARK
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.json_text import json_items
from gmn_toolkit.system.own_files import evident_mark

if TYPE_CHECKING:
    import rdflib

    from gmn_toolkit.readers.gedcom.trees import TreeReader
    from gmn_toolkit.readers.tables.reader import TableReader

Input: TypeAlias = Union[str, os.PathLike[str], Selection, "rdflib.Graph"]

_RDF_READERS = {
    "turtle": read_turtle,
    "ntriples": read_turtle,
    "trig": read_trig,
    "nquads": read_nquads,
    "rdfxml": read_rdf_xml,
}


def read(inputs: Sequence[Input], options: ReadOptions) -> Reading:
    """Read all the files, folders and graphs into one ``Reading``, and return it."""
    paths = [Path(each) for each in inputs if isinstance(each, str | os.PathLike)]
    selections = [each for each in inputs if isinstance(each, Selection)]
    selections.append(Selection(paths, include_internal=options.include_internal))
    files = [file for selection in selections for file in selection.files]
    readers = _Readers(files, options)
    readers.reading.hits += [hit for selection in selections for hit in selection.hits]
    trees = []
    for file in files:
        file.encoding = options.encoding and known_encoding(options.encoding)
        if (name := format_of(file, options.input_format)) == "gedcom":
            trees.append(file)
        else:
            readers.read_file(file, name)
    for graph in inputs:
        if not isinstance(graph, str | os.PathLike | Selection):
            from gmn_toolkit.readers.rdflib_graphs import read_graph

            read_graph(graph, readers.reading, options)
    for file in trees:  # Last, since any other input may mark a tree's records as private.
        readers.read_file(file, "gedcom")
    readers.omeka.finish()
    if "tables" in vars(readers):  # Their reader is made only where there are tables.
        readers.tables.finish()
    return readers.reading


class _Readers:
    """The readers of one run, which remember something from one file to the next."""

    def __init__(self, files: list[InputFile], options: ReadOptions) -> None:
        self.reading = Reading()
        self.options = options
        self._files = files
        json_files = [file for file in files if FORMATS.get(file.suffix, "json") == "json"]
        self.omeka = OmekaReader(json_files, self.reading, options)

    @cached_property
    def tables(self) -> "TableReader":
        """Return the reader of tables, which is imported only if there are any."""
        from gmn_toolkit.readers.tables.reader import TableReader

        return TableReader(self.reading, self.options)

    @cached_property
    def trees(self) -> "TreeReader":
        """Return the reader of GEDCOM files, which is imported only if there are any."""
        from gmn_toolkit.readers.gedcom.trees import TreeReader

        return TreeReader(self._files, self.reading, self.options)

    def read_file(self, file: InputFile, name: str) -> None:
        """Add a file to the reading, with the reader for the format called ``name``.

        Raise ``GmnError`` for internal output, unless this run includes internal data too.
        """
        reading, options = self.reading, self.options
        reading.begin_file(file.name)
        if not options.include_internal and _is_internal(file):
            raise GmnError(
                f"{file.name} was written with --include-internal, and what is private in it can "
                "no longer be told from the rest. Use the data that it was made from, or pass "
                "--include-internal again."
            )
        if name == "json" or (name in _RDF_READERS and is_json_page(file)):
            read_json_ld(self.omeka.take(json_items(file), file), reading, options)
        elif name in _RDF_READERS:
            _RDF_READERS[name](file, reading, options)
        elif name == "gedcom":
            reading.files[-1].is_family_tree = True
            self.trees.read(file)
        else:
            self.tables.read(file, name)
        if file.inferred_encoding:
            reading.flag("encoding-inferred", Source(file.name), encoding=file.inferred_encoding)
        file.release()


def _is_internal(file: InputFile) -> bool:
    """Return whether gmn wrote the file with ``--include-internal``.

    The mark may stand anywhere, since files get joined and sorted.
    """
    head = file.head()
    if is_binary(head):
        # Of a workbook of questions only the answers are read.
        return bool((mark := evident_mark(file)) and mark.internal and mark.kind != "questions")
    return file.holds(INTERNAL_MARK)
