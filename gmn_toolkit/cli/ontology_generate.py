"""``gmn ontology docs`` and ``export``: what is generated from the ontology."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from gmn_toolkit.cli import flags
from gmn_toolkit.system.errors import GmnError

_Folder = Annotated[
    Path,
    typer.Option(
        "--output", "-o", metavar="DIR", help="The folder to write to. Its other files stay."
    ),
]


def docs(output: _Folder, ontology: flags.OwnOntology = None) -> None:
    """Write an HTML reference to the classes, shortcuts and rules."""
    from gmn_toolkit.maintenance.reference import reference_files
    from gmn_toolkit.model.ontology import Ontology

    files = reference_files(Ontology.load(ontology or ()))
    _write(files, output, ontology or ())
    typer.echo(f"Wrote {len(files)} files. Open {output / 'index.html'}.", err=True)


def export(output: _Folder, ontology: flags.OwnOntology = None) -> None:
    """Write Omeka S vocabularies and resource templates, and a blank workbook."""
    from gmn_toolkit.maintenance.export import entry_files
    from gmn_toolkit.model.ontology import Ontology

    files = entry_files(Ontology.load(ontology or ()), output)
    _write(files, output, ontology or ())
    for name in files:
        typer.echo(f"Wrote {output / name}", err=True)


def _write(files: dict[str, bytes], folder: Path, inputs: Sequence[Path]) -> None:
    from gmn_toolkit.system.atomic import replacing

    if folder.exists() and not folder.is_dir():
        raise GmnError(f"{folder} is a file. Name a folder after -o.")
    targets = {(folder / name).resolve() for name in files}
    for path in inputs:
        if path.resolve() in targets:
            raise GmnError(f"{path} is also an input of this run. Choose another folder.")
    for name, content in files.items():
        with replacing(folder / name) as stream:
            stream.write(content)
