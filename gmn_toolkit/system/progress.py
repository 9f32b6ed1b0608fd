"""Tells whoever is waiting which stage a run is in, and keeps each stage's time."""

import time
from collections.abc import Iterator
from contextlib import contextmanager


class Progress:
    """The current stage of a run, for display, and the seconds that each stage took."""

    def __init__(self) -> None:
        self.current = ""
        self.seconds: dict[str, float] = {}

    def show(self, text: str) -> None:
        """Set the text that the progress display shows."""
        self.current = text

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        """Show the stage's name while the block runs, and add the block's time to its total."""
        self.current, started = name, time.perf_counter()
        yield
        self.seconds[name] = self.seconds.get(name, 0) + time.perf_counter() - started
