"""Decides, before any work is done, whether a run may write its files. Every command asks here."""

import os
import stat
from collections.abc import Iterable
from pathlib import Path

from gmn_toolkit.system.atomic_files import (
    check_standard_output,
    explaining,
    is_stream,
    nearest_folder,
)
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.file_stamps import Kind
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.own_files import own_mark

_NAMES: dict[Kind, str] = {
    "output": "data that gmn wrote",
    "report": "a report",
    "network": "a network that gmn wrote",
    "query result": "the result of a query",
    "export": "an export that gmn fetched",
    "generated": "a file that gmn made from the ontology",
}


def check_targets(
    targets: Iterable[tuple[Path, Kind]], inputs: Iterable[str | os.PathLike[str] | None] = ()
) -> None:
    """A file may replace only an empty one, or one of its own kind that the run does not read."""
    taken = {_identity(Path(each)): "an input" for each in inputs if each and str(each) != "-"}
    for path, kind in targets:
        with explaining(path):
            if str(path) == "-":
                check_standard_output()
            elif path.is_dir():
                raise GmnError(f"{path} is a folder. Name a file.")
            if is_stream(path):
                continue
            if role := taken.get(_identity(path)):
                raise GmnError(f"{path} is also {role} of this run. Choose another name or folder.")
            taken[_identity(path)] = "another output"
            _check_place(path)
            if path.exists():
                _check_replaceable(path, kind)


def check_folder(folder: Path) -> None:
    """For a command that fills a folder."""
    with explaining(folder):
        if str(folder) == "-" or (folder.exists() and not folder.is_dir()):
            raise GmnError(f"{folder} is a file. Name a folder after -o.")
        _check_place(folder / "file")


def _identity(path: Path) -> object:
    """The same for all of a file's names: links, and other cases where the disk ignores case."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return os.path.normcase(os.path.realpath(path))
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path)


def _check_place(path: Path) -> None:
    target = Path(os.path.realpath(path))
    folder = nearest_folder(target)
    if not folder.is_dir():
        raise GmnError(f"Cannot write {path}: {folder.name} is a file, not a folder.")
    if not os.access(folder, os.W_OK | os.X_OK):
        raise GmnError(f"Cannot write {path}: you may not make files in its folder.")
    for name in target.relative_to(folder).parts:
        try:  # Raises for a name that is too long, and for a link that leads to itself.
            (folder / name).stat()
        except FileNotFoundError:
            continue


def _check_replaceable(path: Path, kind: Kind) -> None:
    status = path.stat()
    if not (status.st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        raise GmnError(f"{path} is read-only, so it was not replaced. Choose another name.")
    if not status.st_size:
        return
    found = own_mark(InputFile(path))
    if found is None or found.kind != kind:
        what = f"{_NAMES[found.kind]}, not" if found else "not"
        raise GmnError(
            f"{path} exists and is {what} {_NAMES[kind]}, so it was not replaced. Was the name "
            "of the new file left out? Choose another name, or remove this file first."
        )
