"""Chooses the format of the expanded data, and writes the data in it."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from pathlib import Path
from typing import BinaryIO, NamedTuple, TypeAlias

from gmn_toolkit.model.publication import Publication
from gmn_toolkit.rdf.writing import write_ntriples, write_rdf_xml, write_turtle
from gmn_toolkit.system.atomic_files import STANDARD_OUTPUT, drafting, is_stream, replacing
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.writers.json_ld import write_json_ld
from gmn_toolkit.writers.workbook.sheet_layout import write_workbook

Publish: TypeAlias = Callable[[], dict[str, int]]
"""Puts a draft in place, and returns for each property how many statements found no room in it."""
_Write: TypeAlias = Callable[[Publication, BinaryIO], dict[str, int] | None]


class Format(NamedTuple):
    """A format in which the data can be written."""

    draft: Callable[[Publication, Path], AbstractContextManager[Publish]]
    """Writes the data to a temporary place. Nothing is published until its function is called."""
    extensions: tuple[str, ...] = ()
    """The endings that choose it, the usual one first. ``--to`` takes them as names too."""
    folder: str | None = None
    """For a format that fills a folder, the sentence that says so."""


@contextmanager
def _drafted_file(write: _Write, publication: Publication, path: Path) -> Iterator[Publish]:
    """Write a draft of one file, and yield a function that puts it at ``path``.

    A pipe or the like has no draft, and is written only when that function is called.
    """
    if is_stream(path):
        yield partial(_write_to_stream, write, publication, path)
        return
    with drafting(path) as (stream, replace):
        left_out = write(publication, stream) or {}

        def publish() -> dict[str, int]:
            replace()
            return left_out

        yield publish


def _write_to_stream(write: _Write, publication: Publication, path: Path) -> dict[str, int]:
    """Write the data straight to a pipe or the like, and return what was left out."""
    with replacing(path) as stream:
        return write(publication, stream) or {}


def _write_rdf(syntax: str, publication: Publication, stream: BinaryIO) -> None:
    """Write the CRM in an RDF syntax, stamped as the toolkit's public or internal output."""
    graph, mark = publication.expansion.graph, publication.mark
    if syntax == "jsonld":
        write_json_ld(graph, stream, mark)
    elif syntax == "rdfxml":
        write_rdf_xml(graph, stream, mark)
    else:
        stream.write(mark.in_turtle().encode())
        (write_turtle if syntax == "turtle" else write_ntriples)(graph, stream)


def _drafted_linked_art(publication: Publication, path: Path) -> AbstractContextManager[Publish]:
    """Return the draft of a Linked Art folder. Its code is loaded only now, to start faster."""
    from gmn_toolkit.writers.linked_art.exporter import drafted_linked_art

    return drafted_linked_art(publication, path)


def _drafted_site(publication: Publication, path: Path) -> AbstractContextManager[Publish]:
    """Return the draft of a static site, which offers the data in other formats as downloads."""
    from gmn_toolkit.writers.site.exporter import Download, drafted_site

    downloads = {
        "ttl": Download("All records in CIDOC CRM, as Turtle", partial(_write_rdf, "turtle")),
        "jsonld": Download("All records in CIDOC CRM, as JSON-LD", partial(_write_rdf, "jsonld")),
    }
    return drafted_site(publication, path, downloads)


FORMATS = {
    "turtle": Format(partial(_drafted_file, partial(_write_rdf, "turtle")), ("ttl",)),
    "ntriples": Format(partial(_drafted_file, partial(_write_rdf, "ntriples")), ("nt",)),
    "rdfxml": Format(partial(_drafted_file, partial(_write_rdf, "rdfxml")), ("rdf", "xml")),
    "jsonld": Format(partial(_drafted_file, partial(_write_rdf, "jsonld")), ("jsonld", "json")),
    "xlsx": Format(partial(_drafted_file, write_workbook), ("xlsx",)),
    "linked-art": Format(_drafted_linked_art, folder="Linked Art is one file for each record."),
    "html": Format(_drafted_site, folder="A site is one page for each record."),
}


def output_format(path: Path, named: str | None) -> str:
    """Return the format that ``--to`` or else the extension names, or raise ``GmnError``."""
    is_piped = str(path) == STANDARD_OUTPUT
    wanted = "".join(filter(str.isalnum, named or ("turtle" if is_piped else path.suffix))).lower()
    for name, each in FORMATS.items():
        if wanted in (name.replace("-", ""), *each.extensions) and (named or not each.folder):
            if each.folder and (is_piped or (path.exists() and not path.is_dir())):
                raise GmnError(f"{each.folder} Name a folder with -o.")
            return name
    cause = f"--to {named} names" if named else f"The extension of {path} names"
    *endings, last = (f".{each.extensions[0]}" for each in FORMATS.values() if each.extensions)
    raise GmnError(
        f"{cause} no format that can be written. End the file name in {', '.join(endings)} or "
        f"{last}, or pass --to with one of: {', '.join(FORMATS)}."
    )
