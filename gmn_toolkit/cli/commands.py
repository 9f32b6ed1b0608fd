"""The list of commands. Each imports what it needs when it runs, so that ``gmn`` starts fast."""

import contextlib
import os
import sys
import traceback
from pathlib import Path
from typing import Annotated

import typer

from gmn_toolkit.cli import build, diff, fetch, init, network_and_query, ontology, rules, serve
from gmn_toolkit.cli.streams import prepare_streams
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.version import __version__

_OUT_OF_MEMORY = ("can't start new thread", "failed to map segment", "Cannot allocate memory")

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    build.build,
    build.validate,
    build.expand,
    network_and_query.network,
    network_and_query.query,
    diff.diff,
    init.init,
    serve.serve,
    fetch.fetch,
    rules.rules,
    rules.shapes,
):
    app.command()(command)
app.add_typer(ontology.app, name="ontology", help="Check, compare and document the vocabulary.")


def _show_version(wanted: bool) -> None:
    """Print the version and exit, if ``--version`` was given."""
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


def run_command() -> None:
    """Run the command line, and turn any error into one sentence and the exit code 2."""
    prepare_streams()
    try:
        app(prog_name="gmn")
    except GmnError as error:
        _exit_with_error(str(error))
    except (SystemExit, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in a library written in Rust is no Exception.
        if os.environ.get("GMN_DEBUG") and not isinstance(error, MemoryError):
            raise
        _exit_with_error(_error_message(error))


def _error_message(error: BaseException) -> str:
    """Return what to tell the user about an unexpected error."""
    if isinstance(error, MemoryError) or any(words in str(error) for words in _OUT_OF_MEMORY):
        return "The machine ran out of memory. No file was left half-written."
    if isinstance(error, OSError) and error.strerror:
        if not _working_folder_exists():
            return "The working folder no longer exists. Change to one that does."
        return f"{error.filename or 'Cannot go on'}: {error.strerror}."
    # The error's own words are left out, since they may quote private data.
    place = traceback.extract_tb(error.__traceback__)[-1]
    return (
        f"A fault in gmn-toolkit stopped the run ({type(error).__name__} in "
        f"{Path(place.filename).name}, line {place.lineno}). Set GMN_DEBUG=1 to see more."
    )


def _working_folder_exists() -> bool:
    """Return whether the working folder is still there; it may have been deleted."""
    try:
        return bool(Path.cwd())
    except FileNotFoundError:
        return False


def _exit_with_error(message: str) -> None:
    """Print the message on standard error and exit with the code 2."""
    from gmn_toolkit.system.plain_text import printable

    with contextlib.suppress(OSError):
        typer.echo(f"Error: {printable(message)}", err=True)
    sys.exit(2)
