"""Tells whoever is waiting which stage a run is in, and keeps each stage's time."""

import time
from collections.abc import Iterator
from contextlib import contextmanager


class Progress:
    """Silent. The command line shows a spinner by overriding ``show``."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}
        self._running: list[str] = []

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        started = time.perf_counter()
        self._running.append(name)
        self.show(self._running)
        try:
            yield
        finally:
            self._running.remove(name)
            self.seconds[name] = self.seconds.get(name, 0) + time.perf_counter() - started
            self.show(self._running)

    def show(self, running: list[str]) -> None:
        """Called whenever a stage begins or ends, possibly from another thread."""
