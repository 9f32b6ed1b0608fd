"""The command ``gmn diff``."""

from pathlib import Path
from typing import Annotated

import typer

from gmn_toolkit.cli import flags
from gmn_toolkit.cli.console import finish, showing_progress
from gmn_toolkit.model.options import Options


@flags.with_groups
def diff(
    *,
    old: Annotated[Path, typer.Argument(metavar="OLD", help="The edition that was published.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The edition that is to follow it.")],
    reports: Annotated[
        list[Path] | None,
        typer.Option(
            "--report", metavar="FILE", help="Write a report: .html, .md or .json. Repeatable."
        ),
    ] = None,
    fail_on: flags.FailOn = "violation",
    baseline: flags.Baseline = None,
    include_internal: Annotated[
        bool, typer.Option("--include-internal", help="Compare editions that hold private data.")
    ] = False,
    project: flags.Project,
) -> None:
    """Say what was added, removed and changed between two published editions."""
    from gmn_toolkit.editions.change_reports import terminal_text
    from gmn_toolkit.editions.job import run_diff
    from gmn_toolkit.model.config import find_config

    options = Options(
        fail_on=fail_on,
        baseline=baseline,
        include_internal=include_internal,
        ontology=project.ontology or (),
        config=project.config or find_config([new, old]),
    )
    with showing_progress() as progress, progress.stage("Comparing"):
        outcome, changes = run_diff(old, new, options, reports or ())
    typer.echo(terminal_text(changes))
    finish(outcome)
