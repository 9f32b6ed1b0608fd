"""What the commands show while they run and when they end."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NoReturn

import typer

from gmn_toolkit.progress import Progress

if TYPE_CHECKING:
    from gmn_toolkit.outcome import Outcome

_QUIET_SECONDS = 1.0


class _Spinner(Progress):
    def __init__(self) -> None:
        super().__init__()
        self._text = ""
        self.done = threading.Event()

    def show(self, running: list[str]) -> None:
        self._text = f"{', '.join(running)} …"

    def spin(self) -> None:
        """Short runs end before rich is even imported."""
        if self.done.wait(_QUIET_SECONDS):
            return
        from rich.console import Console
        from rich.progress import Progress as Bar
        from rich.progress import SpinnerColumn, TextColumn, TimeElapsedColumn

        columns = (
            SpinnerColumn(),
            TimeElapsedColumn(),
            TextColumn("{task.description}", markup=False),
        )
        with Bar(
            *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
        ) as bar:
            task = bar.add_task(self._text, total=None)
            while not self.done.wait(0.2):
                bar.update(task, description=self._text)


@contextmanager
def showing_progress() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield Progress()
        return
    spinner = _Spinner()
    thread = threading.Thread(target=spinner.spin, daemon=True)
    thread.start()
    try:
        yield spinner
    finally:
        spinner.done.set()
        thread.join()


def finish(outcome: "Outcome") -> NoReturn:
    from gmn_toolkit.reports.terminal import summary

    typer.echo(summary(outcome), err=True)
    raise typer.Exit(0 if outcome.passed else 1)
