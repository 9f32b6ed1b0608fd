"""``gmn build``, ``validate`` and ``expand``."""

from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from gmn_toolkit.cli import flags
from gmn_toolkit.cli.console import finish, showing_progress
from gmn_toolkit.cli.project_settings import project_of

_STANDARD_OUTPUT = Path("-")


def build(
    inputs: flags.Inputs = None,
    output: flags.Output = None,
    to: flags.To = None,
    reports: flags.Reports = None,
    fail_on: flags.FailOn = "violation",
    force: flags.Force = False,
    include_internal: flags.IncludeInternal = False,
    base: flags.Base = None,
    context: flags.Context = None,
    date_order: flags.DateOrder = None,
    input_format: flags.From = None,
    encoding: flags.Encoding = None,
    mapping: flags.Mappings = None,
    shapes: flags.OwnShapes = None,
    ontology: flags.OwnOntology = None,
    engine: flags.Engine = "auto",
    baseline: flags.Baseline = None,
    config: flags.Config = None,
    timings: flags.Timings = False,
) -> None:
    """Check the data, expand it to CIDOC CRM, check that, and write it."""
    _run("build", locals())


def validate(
    inputs: flags.Inputs = None,
    crm: Annotated[bool, typer.Option("--crm", help="The data is already CIDOC CRM.")] = False,
    reports: flags.Reports = None,
    fail_on: flags.FailOn = "violation",
    include_internal: flags.IncludeInternal = False,
    base: flags.Base = None,
    context: flags.Context = None,
    date_order: flags.DateOrder = None,
    input_format: flags.From = None,
    encoding: flags.Encoding = None,
    mapping: flags.Mappings = None,
    shapes: flags.OwnShapes = None,
    ontology: flags.OwnOntology = None,
    engine: flags.Engine = "auto",
    baseline: flags.Baseline = None,
    config: flags.Config = None,
    timings: flags.Timings = False,
) -> None:
    """Run all the checks of build, and write no data."""
    _run("crm" if crm else "build", locals())


def expand(
    inputs: flags.Inputs = None,
    output: flags.Output = None,
    to: flags.To = None,
    reports: flags.Reports = None,
    fail_on: flags.FailOn = "violation",
    force: flags.Force = False,
    include_internal: flags.IncludeInternal = False,
    base: flags.Base = None,
    context: flags.Context = None,
    date_order: flags.DateOrder = None,
    input_format: flags.From = None,
    encoding: flags.Encoding = None,
    mapping: flags.Mappings = None,
    ontology: flags.OwnOntology = None,
    config: flags.Config = None,
) -> None:
    """Expand the shortcuts without checking the data against the shapes."""
    _run("expand", locals())


def _run(kind: Literal["build", "expand", "crm"], given: dict[str, Any]) -> None:
    from gmn_toolkit.pipeline.jobs import run_job

    inputs, options, config = project_of(given)
    output, to, reports = given.get("output"), given.get("to"), given["reports"] or ()
    # The project's own files are for the project's own run: a trial must not replace them.
    if not (given["inputs"] or options.include_internal or kind == "expand"):
        reports = reports or config.reports
        if "output" in given and not output and to in (None, config.to):
            output, to = config.output, config.to
    if "output" in given:
        output = output or _STANDARD_OUTPUT
    with showing_progress() as progress:
        outcome, _ = run_job(
            kind,
            inputs,
            options,
            output=output,
            to=to,
            force=given.get("force", False),
            reports=reports,
            progress=progress,
        )
    if given.get("timings"):
        for stage, seconds in progress.seconds.items():
            typer.echo(f"{stage}: {seconds:.2f} s", err=True)
    finish(outcome)
