"""What the commands show while they run and when they end."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NoReturn

import typer

from gmn_toolkit.system.progress import Progress

if TYPE_CHECKING:
    from gmn_toolkit.model.outcome import Outcome

_QUIET_SECONDS = 1.0


@contextmanager
def showing_progress() -> Iterator[Progress]:
    """Yield a ``Progress`` whose current stage is shown in the terminal until the block ends."""
    progress, done = Progress(), threading.Event()
    spinner = threading.Thread(target=_show_spinner, args=(progress, done), daemon=True)
    spinner.start()
    try:
        yield progress
    finally:
        done.set()
        spinner.join()


def _show_spinner(progress: Progress, done: threading.Event) -> None:
    """Show a spinner with the current stage until ``done`` is set, if there is a terminal.

    It waits a second first, so that short runs end before rich is even imported.
    """
    if not (sys.stderr and sys.stderr.isatty()) or done.wait(_QUIET_SECONDS):
        return
    from rich.console import Console
    from rich.progress import Progress as Bar
    from rich.progress import SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = (
        SpinnerColumn("dots" if sys.stderr.encoding.lower().startswith("utf") else "line"),
        TimeElapsedColumn(),
        TextColumn("{task.description} …", markup=False),
    )
    with Bar(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(progress.current, total=None)
        while not done.wait(0.2):
            bar.update(task, description=progress.current)


def finish(outcome: "Outcome") -> NoReturn:
    """Print the outcome's summary, and exit with 0 if the run passed and with 1 if not."""
    from gmn_toolkit.reports.terminal import summary

    typer.echo(summary(outcome), err=True)
    raise typer.Exit(0 if outcome.passed else 1)
