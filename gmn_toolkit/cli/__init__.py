"""The ``gmn`` command. Commands import what they need when they run, so that it starts fast."""

import contextlib
import os
import signal
import sys
from typing import Annotated

import typer

from gmn_toolkit.cli import data, fetch, init, ontology, rules, views
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.version import __version__

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    *(data.build, data.validate, data.expand, views.network, views.query),
    *(init.init, fetch.fetch, rules.rules, rules.shapes),
):
    app.command()(command)
app.add_typer(ontology.app, name="ontology", help="Check, compare and document the vocabulary.")


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"gmn-toolkit {__version__}")
        raise typer.Exit


@app.callback()
def _gmn(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Check Genoese Merchant Networks data, and publish it as CIDOC CRM.

    Exit codes: 0 passed, 1 findings at or above --fail-on, 2 could not run.
    """


def main() -> None:
    # A polite kill should tidy up half-written files just as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        app(prog_name="gmn")
    except GmnError as error:
        _give_up(str(error))
    except MemoryError:
        _give_up("The machine ran out of memory. No file was changed.")
    except Exception as error:
        if os.environ.get("GMN_DEBUG"):
            raise
        _give_up(
            f"A fault in gmn-toolkit stopped the run ({error!r}). Set GMN_DEBUG=1 to see where."
        )


def run_and_leave() -> None:
    """The installed command. Freeing millions of statements would only delay its exit."""
    try:
        main()
    except SystemExit as stop:
        if stop.code in (0, 1):
            with contextlib.suppress(OSError):
                sys.stdout.flush()
                sys.stderr.flush()
                os._exit(stop.code)
        raise


def _give_up(message: str) -> None:
    from gmn_toolkit.reports.terminal import printable

    typer.echo(f"Error: {printable(message)}", err=True)
    sys.exit(2)
