"""Finds the files that an argument names: a file, a folder, or either at a git revision."""

import io
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from pathlib import Path, PurePosixPath
from typing import BinaryIO

from gmn_toolkit.pipeline.vocabulary.files import choose_files, find_files, statements_of
from gmn_toolkit.rdf.terms import Triple
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile


class Document(InputFile):
    """An ontology or shape file that is held in memory, since it may come from git."""

    def __init__(self, name: str, place: PurePosixPath, content: bytes, lone: bool = False) -> None:
        super().__init__(Path(place))
        self.name = name
        """What the user calls it, such as ``main:ontology/gmn.ttl``."""
        self.place = place
        """Where it belongs in a folder that holds ``ontology/`` and ``shapes/``."""
        self.group = place.parts[1] if place.parts[0] == "shapes" else None
        self.lone = lone
        """It did not come with such a folder."""
        self._content = content

    @cached_property
    def statements(self) -> dict[Triple, int]:
        """Return the file's statements, each with its line."""
        return statements_of(self)

    def content(self) -> bytes:
        return self._content

    @contextmanager
    def utf8(self) -> Iterator[BinaryIO]:
        yield io.BytesIO(self._content)


def find_documents(argument: str) -> list[Document]:
    """Return the ontology and shape files of a file, a folder or a git revision.

    A path that exists is preferred to a revision of the same name. Raise GmnError if there is no
    ontology.
    """
    path = Path(argument)
    if argument and path.is_dir():
        documents = folder_documents(path)
    elif argument and path.exists():
        documents = [_lone_document(path.as_posix(), path.name, _read(path))]
    else:
        documents = _from_git(argument)
    if all(document.group for document in documents):
        raise GmnError(f"{argument} has no Turtle files in ontology/, and no ontology at its top.")
    return documents


def folder_documents(folder: Path) -> list[Document]:
    """Return the ontology and shape files of a folder on disk."""
    found = find_files(folder)
    return [
        _document(path.as_posix(), PurePosixPath(path.relative_to(folder)), _read(path), is_shape)
        for is_shape, paths in enumerate((found.ontology, found.shapes))
        for path in paths
    ]


def _read(path: Path) -> bytes:
    """Return a file's text as UTF-8 bytes."""
    return InputFile(path).text().encode()


def _lone_document(name: str, file_name: str, content: bytes) -> Document:
    """Return the document for an ontology file that is in no ``ontology/`` folder."""
    return Document(name, PurePosixPath("ontology", file_name), content, lone=True)


def _document(name: str, place: PurePosixPath, content: bytes, is_shape: int) -> Document:
    """Return the document for a file of a folder. Shapes in no subfolder go to ``project``."""
    if is_shape:
        within = place if len(place.parts) > 2 else PurePosixPath("shapes/project", place.name)
        return Document(name, within, content)
    return (
        Document(name, place, content)
        if place.parts[1:]
        else _lone_document(name, place.name, content)
    )


def _from_git(argument: str) -> list[Document]:
    """Return the ontology and shape files at ``REVISION`` or ``REVISION:PATH``."""
    # Only this call sees the user's text. The others get the object's hash.
    found = not argument.startswith("-") and _git(
        "rev-parse", "--verify", "--quiet", "--end-of-options", argument
    )
    if not found or not found.strip().isalnum():
        raise GmnError(
            f"{argument or 'An empty name'} is no file or folder, and no revision of a git "
            "repository here. In CI, fetch the history first."
        )
    name = found.decode().strip()
    if _git("cat-file", "-t", name) == b"blob\n":
        file_name = PurePosixPath(argument.partition(":")[2]).name
        return [_lone_document(argument, file_name or argument, _blob(name, argument))]
    listing = _git("ls-tree", "-r", "-z", "--full-tree", name) or b""
    entries = (row.partition("\t") for row in listing.decode(errors="replace").split("\0") if row)
    blobs = {path: about.split()[2] for about, _, path in entries}
    opening = f"{argument.rstrip('/')}/" if argument.partition(":")[2] else f"{argument}:"
    here = (_git("rev-parse", "--show-prefix") or b"").decode(errors="replace").strip()

    def documents(top: str) -> list[Document]:
        @cache
        def read(place: PurePosixPath) -> bytes:
            return _blob(blobs[f"{top}{place}"], f"{top}{place}")

        found = choose_files([p.removeprefix(top) for p in blobs if p.startswith(top)], read)
        return [
            _document(f"{opening}{top}{place}", place, read(place), is_shape)
            for is_shape, places in enumerate((found.ontology, found.shapes))
            for place in (places if found.ontology else ())
        ]

    return (documents(here) if here and ":" not in argument else []) or documents("")


def _blob(name: str, shown: str) -> bytes:
    """Return a git blob without byte-order mark or CRLF. ``shown`` names it in an error."""
    content = _git("cat-file", "blob", name)
    if content is None:
        raise GmnError(f"git cannot read {shown}. Fetch the repository in full.")
    return content.removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n")


def _git(*arguments: str) -> bytes | None:
    """Run git and return its output, or None if it fails or is not installed."""
    try:
        run = subprocess.run(["git", *arguments], capture_output=True, stdin=subprocess.DEVNULL)
    except OSError:
        return None
    return None if run.returncode else run.stdout
