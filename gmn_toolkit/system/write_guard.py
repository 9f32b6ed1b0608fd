"""Decides, before any work is done, whether a run may write its files. Every command asks here."""

import os
import stat
from collections.abc import Iterable
from pathlib import Path

from gmn_toolkit.system.atomic_files import (
    check_standard_output,
    is_stream,
    nearest_folder,
    reporting_write_errors,
)
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.file_stamps import Kind
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.own_files import own_mark

_KIND_IN_WORDS: dict[Kind, str] = {
    "output": "data that gmn wrote",
    "report": "a report",
    "questions": "an unchanged workbook of questions",
    "network": "a network that gmn wrote",
    "query result": "the result of a query",
    "export": "an export that gmn fetched",
    "addresses": "a register of addresses",
    "generated": "a file that gmn made from the ontology",
}


def check_targets(
    targets: Iterable[tuple[Path, Kind]], inputs: Iterable[str | os.PathLike[str] | None] = ()
) -> None:
    """Raise GmnError unless each target, a path and its kind of file, may be written.

    A target may replace only an empty file, or one of the same kind that the toolkit wrote. It may
    not be one of the ``inputs``, or another target.
    """
    taken = {_identity(Path(each)): "an input" for each in inputs if each and str(each) != "-"}
    for path, kind in targets:
        with reporting_write_errors(path):
            if str(path) == "-":
                check_standard_output()
            elif path.is_dir():
                raise GmnError(f"{path} is a folder. Name a file.")
            if is_stream(path):
                continue
            if role := taken.get(_identity(path)):
                raise GmnError(f"{path} is also {role} of this run. Choose another name or folder.")
            taken[_identity(path)] = "another output"
            _check_creatable(path)
            if path.exists():
                _check_replaceable(path, kind)


def check_folder(folder: Path) -> None:
    """Raise GmnError unless the path is, or can become, a folder in which files may be made."""
    with reporting_write_errors(folder):
        if str(folder) == "-" or (folder.exists() and not folder.is_dir()):
            raise GmnError(f"{folder} is a file. Name a folder after -o.")
        _check_creatable(folder / "file")


def _identity(path: Path) -> object:
    """Return a key that is equal for all names of one file.

    Names differ through links, and by letter case on disks that ignore it.
    """
    try:
        status = path.stat()
    except (OSError, ValueError):
        return os.path.normcase(os.path.realpath(path))
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path)


def _check_creatable(path: Path) -> None:
    """Raise an error if no file can be created at the path."""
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
    """Raise GmnError unless the file is writable, and empty or the toolkit's own of this kind."""
    status = path.stat()
    if not (status.st_mode & stat.S_IWUSR and os.access(path, os.W_OK)):
        raise GmnError(f"{path} is read-only, so it was not replaced. Choose another name.")
    if not status.st_size:
        return
    found = own_mark(InputFile(path))
    if found is None or found.kind != kind:
        what = f"{_KIND_IN_WORDS[found.kind]}, not" if found else "not"
        raise GmnError(
            f"{path} exists and is {what} {_KIND_IN_WORDS[kind]}, so it was not replaced. Was the "
            "name of the new file left out? Choose another name, or remove this file first."
        )
