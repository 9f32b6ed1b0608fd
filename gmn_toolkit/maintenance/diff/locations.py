"""Finds the Turtle files that an argument names: a file, a folder, or either at a git revision."""

import io
import subprocess
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import BinaryIO

from gmn_toolkit.model.rules import DERIVED_FILE
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile


class Document(InputFile):
    """A Turtle file that is held in memory."""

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

    def content(self) -> bytes:
        return self._content

    @contextmanager
    def utf8(self) -> Iterator[BinaryIO]:
        yield io.BytesIO(self._content)


def find_documents(argument: str) -> list[Document]:
    """A path that exists is preferred to a revision of the same name."""
    path = Path(argument)
    if argument and path.is_dir():
        documents = folder_documents(path)
    elif argument and path.exists():
        documents = [_lone(path.as_posix(), path.name, _read(path))]
    else:
        documents = _from_git(argument)
    if all(document.group for document in documents):
        raise GmnError(f"{argument} has no Turtle files, of its own or in a folder ontology/.")
    return documents


def folder_documents(folder: Path) -> list[Document]:
    patterns = ("*.ttl", "ontology/*.ttl", "shapes/**/*.ttl")
    names = [p.relative_to(folder).as_posix() for each in patterns for p in folder.glob(each)]
    return _chosen(
        names, lambda name: (folder / name).as_posix(), lambda name: _read(folder / name)
    )


def _read(path: Path) -> bytes:
    return InputFile(path).text().encode()


def _lone(name: str, file_name: str, content: bytes) -> Document:
    return Document(name, PurePosixPath("ontology", file_name), content, lone=True)


def _chosen(
    names: Collection[str], shown: Callable[[str], str], read: Callable[[str], bytes]
) -> list[Document]:
    """``ontology/`` and ``shapes/``; failing those, the folder is itself taken for the first."""
    paths = sorted(
        path
        for path in map(PurePosixPath, names)
        if path.suffix == ".ttl" and path.name != DERIVED_FILE
        if not path.is_absolute() and ".." not in path.parts
    )
    ontology = [path for path in paths if path.parts[:-1] == ("ontology",)]
    if not ontology:
        loose = [str(path) for path in paths if len(path.parts) == 1]
        return [_lone(shown(name), name, read(name)) for name in loose]
    shapes = [path for path in paths if path.parts[0] == "shapes" and len(path.parts) > 2]
    return [Document(shown(str(path)), path, read(str(path))) for path in (*ontology, *shapes)]


def _from_git(argument: str) -> list[Document]:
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
        return [_lone(argument, file_name or argument, _blob(name, argument))]
    listing = _git("ls-tree", "-r", "-z", "--full-tree", name) or b""
    entries = (row.partition("\t") for row in listing.decode(errors="replace").split("\0") if row)
    blobs = {path: about.split()[2] for about, _, path in entries}
    opening = f"{argument.rstrip('/')}/" if argument.partition(":")[2] else f"{argument}:"
    here = (_git("rev-parse", "--show-prefix") or b"").decode(errors="replace").strip()
    if ":" not in argument and any(path.startswith(f"{here}ontology/") for path in blobs):
        blobs = {p.removeprefix(here): blob for p, blob in blobs.items() if p.startswith(here)}
        opening += here
    return _chosen(blobs, lambda path: opening + path, lambda path: _blob(blobs[path], path))


def _blob(name: str, shown: str) -> bytes:
    content = _git("cat-file", "blob", name)
    if content is None:
        raise GmnError(f"git cannot read {shown}. Fetch the repository in full.")
    return content.removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n")


def _git(*arguments: str) -> bytes | None:
    """None if git refuses, or is not installed."""
    try:
        run = subprocess.run(["git", *arguments], capture_output=True, stdin=subprocess.DEVNULL)
    except OSError:
        return None
    return None if run.returncode else run.stdout
