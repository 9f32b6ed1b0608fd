"""The commands ``gmn network`` and ``gmn query``."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gmn_toolkit.cli import flags
from gmn_toolkit.cli.console import finish, showing_progress
from gmn_toolkit.cli.project_settings import Request, resolve_project
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.progress import Progress

if TYPE_CHECKING:
    from gmn_toolkit.model.networks_and_answers import Answer
    from gmn_toolkit.pipeline.unchecked_job import UncheckedJob

_MOST_ROWS_SHOWN = 1_000


@flags.with_groups
def network(
    *,
    output: Annotated[
        Path,
        typer.Option(
            "--output",
            "-o",
            metavar="OUT",
            help="A .gexf or .graphml file, or a folder for nodes.csv and edges.csv.",
        ),
    ],
    inputs: flags.Inputs = None,
    to: Annotated[str | None, typer.Option(metavar="FORMAT", help="gexf, graphml or csv.")] = None,
    agents: Annotated[
        bool, typer.Option("--agents", help="Tie witnesses, notaries and agents in too.")
    ] = False,
    two_mode: Annotated[
        bool, typer.Option("--two-mode", help="Tie persons to their documents instead.")
    ] = False,
    years: Annotated[
        str | None,
        typer.Option(metavar="FIRST-LAST", help="Only these years: 1400-1450, 1400- or -1450."),
    ] = None,
    reporting: flags.Reporting,
    force: flags.Force = False,
    reading: flags.Reading,
    project: flags.Project,
) -> None:
    """Write who is tied to whom, by kinship, marriage and dealings, for Gephi and the like."""
    from gmn_toolkit.networks.builder import Choices
    from gmn_toolkit.networks.job import run_network
    from gmn_toolkit.networks.timeline import parse_years
    from gmn_toolkit.reports.wording import counted

    choices = Choices(agents, two_mode, None if years is None else parse_years(years))
    with showing_progress() as progress:
        request = resolve_project(inputs, reporting, reading, project)
        outcome, made = run_network(_job(request, output, to, force, progress), choices)
    typer.echo(f"{counted(len(made.nodes), 'node')}, {counted(len(made.edges), 'edge')}.", err=True)
    finish(outcome)


@flags.with_groups
def query(
    *,
    query: Annotated[
        Path,
        typer.Option("--query", "-q", metavar="FILE", help="The SPARQL; - is standard input."),
    ],
    inputs: flags.Inputs = None,
    expanded: Annotated[
        bool, typer.Option("--expanded", help="Ask the CRM, not the data as entered.")
    ] = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="OUT", help="A .csv, .xlsx or .json file."),
    ] = None,
    to: Annotated[str | None, typer.Option(metavar="FORMAT", help="csv, xlsx or json.")] = None,
    reporting: flags.Reporting,
    force: flags.Force = False,
    reading: flags.Reading,
    project: flags.Project,
) -> None:
    """Run a SPARQL query on the data. It never uses the network, and changes nothing."""
    from gmn_toolkit.queries.job import run_query
    from gmn_toolkit.reports.wording import counted
    from gmn_toolkit.system.input_file import InputFile

    if query == flags.STANDARD_STREAM and query in (inputs or ()):
        raise GmnError("Standard input can give the query or the data, not both.")
    file = InputFile(query)
    on_screen = not output and not to and sys.stdout.isatty()
    with showing_progress() as progress:
        request = resolve_project(inputs, reporting, reading, project)
        target = None if on_screen else output or flags.STANDARD_STREAM
        job = _job(request, target, to, force, progress)
        outcome, answer = run_query(job, file.text(), file.name, expanded=expanded)
    if on_screen and (outcome.passed or force):
        _print_table(answer)
        outcome.written = str(flags.STANDARD_STREAM)
    typer.echo(f"{counted(len(answer.rows), 'row')}.", err=True)
    finish(outcome)


def _job(
    request: Request, output: Path | None, to: str | None, force: bool, progress: Progress
) -> "UncheckedJob":
    """Return the job that reads the request's inputs without applying the shapes."""
    from gmn_toolkit.pipeline.unchecked_job import UncheckedJob

    return UncheckedJob(
        request.inputs,
        request.options,
        output=output,
        to=to,
        force=force,
        reports=request.reports,
        progress=progress,
    )


def _print_table(answer: "Answer") -> None:
    """Print the first 1,000 rows of a query's answer as a table in the terminal."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    from gmn_toolkit.system.plain_text import printable
    from gmn_toolkit.writers.tables import display_text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for name in answer.columns:
        table.add_column(Text(name), overflow="fold")
    for row in answer.rows[:_MOST_ROWS_SHOWN]:
        table.add_row(*(Text(printable(display_text(term))) for term in row))
    Console().print(table)
    if len(answer.rows) > _MOST_ROWS_SHOWN:
        typer.echo(f"These are the first {_MOST_ROWS_SHOWN:,} rows; -o writes all.", err=True)
