"""``gmn ontology check``."""

from pathlib import Path
from typing import Annotated

import typer

from gmn_toolkit.cli import flags
from gmn_toolkit.cli.console import finish
from gmn_toolkit.model.options import Options
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.resources import HOME


def check(
    folder: Annotated[
        Path | None,
        typer.Argument(
            metavar="[DIR]",
            help="The folder that holds ontology/ and shapes/. Default: this one if it has "
            "ontology/, else the installed copy.",
        ),
    ] = None,
    ontology: flags.OwnOntology = None,
    shapes: flags.OwnShapes = None,
    reports: flags.Reports = None,
    fail_on: flags.FailOn = "violation",
    baseline: flags.Baseline = None,
    config: flags.Config = None,
) -> None:
    """Check the ontology, its recipes and the shapes for mistakes."""
    from gmn_toolkit.maintenance.check import check_ontology
    from gmn_toolkit.maintenance.check.sources import Sources
    from gmn_toolkit.model.config import find_config
    from gmn_toolkit.reports import renderer, write_report

    home = folder or (Path() if any(Path("ontology").glob("*.ttl")) else HOME)
    sources = Sources(home, ontology or (), shapes or ())
    for report in reports or ():
        renderer(report)
        if any(report.resolve() == document.path.resolve() for document in sources.documents):
            raise GmnError(f"{report} is also an input of this run. Choose another name or folder.")
    config = config or find_config([folder] if folder else [])
    outcome = check_ontology(sources, Options(fail_on=fail_on, baseline=baseline, config=config))
    for report in reports or ():
        write_report(outcome, report)
    finish(outcome)
