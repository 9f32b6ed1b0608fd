"""Finds the ontology files that a command works on, and tells the user which they are."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gmn_toolkit.model.options import PathLike
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.plain_text import printable

if TYPE_CHECKING:
    from gmn_toolkit.pipeline.vocabulary.files import FoundFiles

Folder = Annotated[
    Path | None,
    typer.Argument(
        metavar="[DIR]",
        help="A folder with ontology/ and shapes/, or with an ontology in Turtle or RDF/XML. "
        "Default: this one if it has either, else the installed copy.",
    ),
]


def files_of(
    folder: Path | None, ontology: Sequence[Path], shapes: Sequence[Path]
) -> "FoundFiles[Path]":
    """Return the folder's ontology and shape files, plus those that flags name.

    ``folder`` may also be one file; None is the working folder. Raise GmnError if a folder that the
    user named has no such files.
    """
    from gmn_toolkit.pipeline.vocabulary.files import FoundFiles, classify_file, find_files

    found = classify_file(folder) if folder and folder.is_file() else find_files(folder or Path())
    if folder and not (found.ontology or found.shapes):
        raise GmnError(
            f"{folder} has no Turtle files in ontology/ or shapes/, and no ontology of its own in "
            "Turtle or RDF/XML. Name the folder that has, or the file."
        )
    if not folder and not any(len(path.parts) > 1 for path in found.ontology):
        # Beside files that are named, the others of a flat folder may be anything.
        loose = [] if ontology or shapes or not found.ontology else found.shapes
        found = FoundFiles([], [], {}) if ontology else found._replace(shapes=loose)
    return FoundFiles([*found.ontology, *ontology], [*found.shapes, *shapes], found.passed_over)


def say_read(heading: str, names: Iterable[PathLike]) -> None:
    """Print the files that were read, as in ``Checked: shapes/input/ (life.ttl, …)``."""
    folders: dict[str, list[str]] = {}
    for name in dict.fromkeys(str(name).replace("\\", "/") for name in names):
        folder, slash, file = name.rpartition("/")
        folders.setdefault(folder + slash, []).append(file)
    parts = [
        f"{folder} ({', '.join(files)})"
        if folder and len(files) > 3
        else ", ".join(folder + file for file in files)
        for folder, files in folders.items()
    ]
    if parts:
        typer.echo(f"{heading}: {printable(', '.join(parts))}.", err=True)


def say_passed_over(found: "FoundFiles[Path]") -> None:
    """Print each file that was found but not read, with the reason."""
    for path, reason in found.passed_over.items():
        typer.echo(printable(f"Not read: {path.as_posix()}; {reason}."), err=True)


def note_other_vocabulary(used: Iterable[PathLike] = ()) -> None:
    """Print a note if the working folder has a vocabulary that this run does not use."""
    from gmn_toolkit.pipeline.vocabulary.loading import other_vocabulary

    if others := [printable(path.as_posix()) for path in other_vocabulary(used)]:
        flags = " ".join(f"--ontology {name}" for name in others)
        typer.echo(
            f"Note: this run uses the installed vocabulary, not {', '.join(others)} in the working "
            f"folder. Pass {flags} to use that; “gmn ontology check” checks it.",
            err=True,
        )
