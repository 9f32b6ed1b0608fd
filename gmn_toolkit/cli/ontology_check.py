"""The command ``gmn ontology check``."""

from pathlib import Path

import typer

from gmn_toolkit.cli import flags
from gmn_toolkit.cli.ontology_files import Folder, files_of, say_passed_over, say_read
from gmn_toolkit.model.options import Options
from gmn_toolkit.system.resources import HOME


def check(
    folder: Folder = None,
    ontology: flags.OwnOntology = None,
    shapes: flags.OwnShapes = None,
    reports: flags.Reports = None,
    fail_on: flags.FailOn = "violation",
    baseline: flags.Baseline = None,
    config: flags.Config = None,
) -> None:
    """Check the ontology, its recipes and the shapes for mistakes."""
    from gmn_toolkit.maintenance.check.checker import check_ontology
    from gmn_toolkit.maintenance.check.source_files import Sources
    from gmn_toolkit.model.config import find_config, read_config
    from gmn_toolkit.reports.formats import check_reports, write_report
    from gmn_toolkit.reports.terminal import summary

    project = read_config(config or find_config([folder] if folder else []))
    found = files_of(folder, ontology or project.ontology, shapes or project.shapes)
    if not (found.ontology or found.shapes):
        typer.echo("This folder has no ontology, so the installed copy is checked.", err=True)
        folder, found = HOME, files_of(HOME, (), ())
    check_reports(reports or (), [*found.ontology, *found.shapes])
    sources = Sources(found.ontology, found.shapes, folder or Path())
    options = Options(fail_on=fail_on, baseline=baseline, config=project.path)
    outcome = check_ontology(sources, options)
    for report in reports or ():
        write_report(outcome, report)
    typer.echo(summary(outcome), err=True)
    say_read("Checked", outcome.inputs)
    say_passed_over(found)
    if outcome.extra["supplied"]:
        typer.echo("What these files lack was taken from the installed toolkit.", err=True)
    if not sources.has_shortcuts:
        typer.echo("There are no shortcuts, so recipes and house style are not demanded.", err=True)
    raise typer.Exit(0 if outcome.passed else 1)
