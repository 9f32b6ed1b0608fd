"""``gmn build``, ``validate`` and ``expand``."""

from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from gmn_toolkit.cli import flags
from gmn_toolkit.cli.console import finish, showing_progress
from gmn_toolkit.model.options import Options

_STANDARD_OUTPUT = Path("-")


def build(
    inputs: flags.Inputs,
    output: flags.Output = _STANDARD_OUTPUT,
    to: flags.To = None,
    reports: flags.Reports = None,
    fail_on: flags.FailOn = "violation",
    force: flags.Force = False,
    include_internal: flags.IncludeInternal = False,
    base: flags.Base = None,
    context: flags.Context = None,
    date_order: flags.DateOrder = None,
    input_format: flags.From = None,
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
    inputs: flags.Inputs,
    crm: Annotated[bool, typer.Option("--crm", help="The data is already CIDOC CRM.")] = False,
    reports: flags.Reports = None,
    fail_on: flags.FailOn = "violation",
    include_internal: flags.IncludeInternal = False,
    base: flags.Base = None,
    context: flags.Context = None,
    date_order: flags.DateOrder = None,
    input_format: flags.From = None,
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
    inputs: flags.Inputs,
    output: flags.Output = _STANDARD_OUTPUT,
    to: flags.To = None,
    reports: flags.Reports = None,
    fail_on: flags.FailOn = "violation",
    force: flags.Force = False,
    include_internal: flags.IncludeInternal = False,
    base: flags.Base = None,
    context: flags.Context = None,
    date_order: flags.DateOrder = None,
    input_format: flags.From = None,
    ontology: flags.OwnOntology = None,
    config: flags.Config = None,
) -> None:
    """Expand the shortcuts without checking the data against the shapes."""
    _run("expand", locals())


def _run(kind: Literal["build", "expand", "crm"], given: dict[str, Any]) -> None:
    """``given`` holds the command's arguments; most are named after a field of ``Options``."""
    from gmn_toolkit.model.config import find_config
    from gmn_toolkit.pipeline.jobs import run_job

    given["config"] = given["config"] or find_config(given["inputs"])
    options = Options(**{f.name: given[f.name] for f in fields(Options) if given.get(f.name)})
    with showing_progress() as progress:
        outcome, _ = run_job(
            kind,
            given["inputs"],
            options,
            output=given.get("output"),
            to=given.get("to"),
            force=given.get("force", False),
            reports=given["reports"] or (),
            progress=progress,
        )
    if given.get("timings"):
        for stage, seconds in progress.seconds.items():
            typer.echo(f"{stage}: {seconds:.2f} s", err=True)
    finish(outcome)
