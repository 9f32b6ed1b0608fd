"""The command ``gmn init``."""

from pathlib import Path
from typing import Annotated

import typer

from gmn_toolkit.cli import flags


def init(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="Your tables, Omeka exports or templates; folders."),
    ],
    mapping: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A name for the new mapping. Default: mapping.toml."),
    ] = None,
    base: flags.Base = None,
    ontology: flags.OwnOntology = None,
    encoding: flags.Encoding = None,
) -> None:
    """Draft gmn.toml and a mapping for these files, in this folder. Nothing is overwritten."""
    from gmn_toolkit.drafting.new_project import start_project
    from gmn_toolkit.model.options import Options
    from gmn_toolkit.system.plain_text import printable

    options = Options(base=base, ontology=ontology or (), encoding=encoding)
    for line in start_project(files, mapping, options):
        typer.echo(printable(line), err=True)
