"""Tells whoever is waiting which stage a run is in, and keeps each stage's time."""

import time
from collections.abc import Iterator
from contextlib import contextmanager


class Progress:
    def __init__(self) -> None:
        self.current = ""
        self.seconds: dict[str, float] = {}

    def show(self, text: str) -> None:
        self.current = text

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        self.current, started = name, time.perf_counter()
        yield
        self.seconds[name] = self.seconds.get(name, 0) + time.perf_counter() - started
