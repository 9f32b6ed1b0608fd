"""The command ``gmn ontology diff``."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from gmn_toolkit.cli import flags
from gmn_toolkit.cli.console import finish
from gmn_toolkit.cli.ontology_files import say_read
from gmn_toolkit.model.options import Options
from gmn_toolkit.system.errors import GmnError

_SIDE = "a file, a folder, a git revision, or REVISION:PATH."


def diff(
    old: Annotated[str, typer.Argument(metavar="OLD", help=f"Before: {_SIDE}")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="After; . is the working folder.")],
    data: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Show what the edit does to this data. Repeatable."),
    ] = None,
    reports: flags.Reports = None,
    fail_on: flags.FailOn = "violation",
    base: flags.Base = None,
    context: flags.Context = None,
    date_order: flags.DateOrder = None,
    mapping: flags.Mappings = None,
) -> None:
    """List what an edit changes, and check that the version number rises to match."""
    from gmn_toolkit.maintenance.diff.comparison import compare_sides
    from gmn_toolkit.maintenance.diff.sides import load_sides
    from gmn_toolkit.maintenance.diff.terminal_text import listing
    from gmn_toolkit.reports.formats import check_reports, write_report

    data = data or []
    if Path("-") in data:
        raise GmnError("The data is read twice, so it cannot come from standard input.")
    sides = load_sides(old, new)
    read = [[document.name for document in side.documents] for side in sides]
    check_reports(reports or (), [*read[0], *read[1], *data, context, *(mapping or ())])
    say_read("Before", read[0])
    say_read("After", read[1])
    options = Options(
        fail_on=fail_on, base=base, context=context, date_order=date_order, mapping=mapping or ()
    )
    outcome = compare_sides(*sides, data, options)
    for report in reports or ():
        write_report(outcome, report)
    typer.echo(listing(outcome))
    if not outcome.passed:  # The listing has shown the rest, and in full.
        finish(replace(outcome, findings=outcome.failing))
