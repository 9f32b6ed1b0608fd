"""The commands ``gmn build``, ``gmn validate`` and ``gmn expand``."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Literal

import typer

from gmn_toolkit.cli import flags
from gmn_toolkit.cli.console import finish, showing_progress
from gmn_toolkit.cli.project_settings import Request, resolve_project


@flags.with_groups
def build(
    *,
    inputs: flags.Inputs = None,
    output: flags.Output = None,
    to: flags.To = None,
    reporting: flags.Reporting,
    force: flags.Force = False,
    reading: flags.Reading,
    checking: flags.Checking,
) -> None:
    """Check the data, expand it to CIDOC CRM, check that, and write it."""
    request = resolve_project(inputs, reporting, reading, checking)
    config = request.config
    if request.is_projects_own_run and not output and to in (None, config.to):
        output, to = config.output, config.to
    output = output or flags.STANDARD_STREAM
    _run("build", request, _reports(request), output, to, force, timings=checking.timings)


@flags.with_groups
def validate(
    *,
    inputs: flags.Inputs = None,
    crm: Annotated[bool, typer.Option("--crm", help="The data is already CIDOC CRM.")] = False,
    reporting: flags.Reporting,
    reading: flags.Reading,
    checking: flags.Checking,
) -> None:
    """Run all the checks of build, and write no data."""
    request = resolve_project(inputs, reporting, reading, checking)
    _run("crm" if crm else "build", request, _reports(request), timings=checking.timings)


@flags.with_groups
def expand(
    *,
    inputs: flags.Inputs = None,
    output: flags.Output = None,
    to: flags.To = None,
    reporting: flags.Reporting,
    force: flags.Force = False,
    reading: flags.Reading,
    project: flags.Project,
) -> None:
    """Expand the shortcuts without checking the data against the shapes."""
    request = resolve_project(inputs, reporting, reading, project)
    _run("expand", request, request.reports, output or flags.STANDARD_STREAM, to, force)


def _reports(request: Request) -> Sequence[Path]:
    """Return the reports named by ``--report``, or else, in the project's own run, by gmn.toml."""
    return request.reports or (request.config.reports if request.is_projects_own_run else ())


def _run(
    kind: Literal["build", "expand", "crm"],
    request: Request,
    reports: Sequence[Path],
    output: Path | None = None,
    to: str | None = None,
    force: bool = False,
    *,
    timings: bool = False,
) -> None:
    """Run the job while showing its progress, then print the summary and exit."""
    from gmn_toolkit.pipeline.jobs import run_job

    with showing_progress() as progress:
        outcome, _ = run_job(
            kind,
            request.inputs,
            request.options,
            output=output,
            to=to,
            force=force,
            reports=reports,
            progress=progress,
        )
    if timings:
        for stage, seconds in progress.seconds.items():
            typer.echo(f"{stage}: {seconds:.2f} s", err=True)
    finish(outcome)
