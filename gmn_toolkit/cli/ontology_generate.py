"""The commands ``gmn ontology docs`` and ``export``, which generate files from the ontology."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gmn_toolkit.cli import flags
from gmn_toolkit.cli.ontology_files import Folder, files_of, say_passed_over, say_read

if TYPE_CHECKING:
    from gmn_toolkit.model.ontology import Ontology

_Output = Annotated[
    Path,
    typer.Option(
        "--output", "-o", metavar="DIR", help="The folder to write to. Its other files stay."
    ),
]


def docs(output: _Output, folder: Folder = None, ontology: flags.OwnOntology = None) -> None:
    """Write an HTML reference to the classes, shortcuts and rules."""
    from gmn_toolkit.maintenance.reference.pages import reference_files

    vocabulary, read = _load(folder, ontology or ())
    files = reference_files(vocabulary)
    _write(files, output, read)
    typer.echo(f"Wrote {len(files)} files. Open {output / 'index.html'}.", err=True)


def export(output: _Output, folder: Folder = None, ontology: flags.OwnOntology = None) -> None:
    """Write Omeka S vocabularies and resource templates, and a blank workbook."""
    from gmn_toolkit.maintenance.export.exporter import entry_files

    vocabulary, read = _load(folder, ontology or ())
    files = entry_files(vocabulary, output)
    _write(files, output, read)
    for name in files:
        typer.echo(f"Wrote {output / name}", err=True)


def _load(folder: Path | None, named: Sequence[Path]) -> tuple["Ontology", list[Path]]:
    """Return the ontology of the folder and the named files, with its paths, and print those."""
    from gmn_toolkit.model.config import find_config, read_config
    from gmn_toolkit.pipeline.vocabulary.loading import load_ontology

    project = read_config(find_config([folder] if folder else []))
    found = files_of(folder, named or project.ontology, ())
    say_read("Read", found.ontology or ["the installed vocabulary"])
    say_passed_over(found)
    return load_ontology(found.ontology, alone=True), found.ontology


def _write(files: dict[str, bytes], folder: Path, inputs: Sequence[Path]) -> None:
    """Write the generated files into the folder, unless one would replace a file of the user's."""
    from gmn_toolkit.system.atomic_files import replacing
    from gmn_toolkit.system.write_guard import check_folder, check_targets

    check_folder(folder)
    # The export has made sure itself that the workbook holds nobody's records.
    names = [name for name in files if not name.endswith(".xlsx")]
    check_targets([(folder / name, "generated") for name in names], inputs)
    for name, content in files.items():
        with replacing(folder / name) as stream:
            stream.write(content)
