"""The process that does the server's work, one job at a time.

The commands' functions fork and use the working folder. Neither is safe among a server's threads.
"""

import multiprocessing
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import TypeVar

from gmn_toolkit.system.errors import GmnError

T = TypeVar("T")


class Worker:
    """A process that works in a folder. It stays between jobs, so imports are paid for once."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._turn = threading.Lock()
        self._running: tuple[BaseProcess, Connection] | None = None

    def run(self, job: Callable[..., T], *arguments: object) -> T:
        """Return what the job returns in the process, or raise what it raises."""
        with self._turn:
            if not self._running or not self._running[0].is_alive():
                self._running = self._start()
            pipe = self._running[1]
            try:
                pipe.send((job, arguments))
                result: T
                result, error = pipe.recv()
            except (EOFError, OSError) as cause:
                self.stop()
                raise GmnError("The work was cut short, perhaps for lack of memory.") from cause
        if error:
            raise error
        return result

    def stop(self) -> None:
        """End the process. The next job starts a new one."""
        running, self._running = self._running, None
        if running:
            running[0].terminate()
            running[0].join()

    def _start(self) -> tuple[BaseProcess, Connection]:
        """Return a new process, and our end of the pipe to it."""
        spawn = multiprocessing.get_context("spawn")
        ours, theirs = spawn.Pipe()
        process = spawn.Process(target=_work, args=(self._folder, theirs), daemon=True)
        with theirs:
            process.start()
        return process, ours


def _work(folder: Path, pipe: Connection) -> None:
    """Do each job that comes through the pipe, until the server is gone."""
    with suppress(EOFError, ConnectionError, KeyboardInterrupt):
        while True:
            job, arguments = pipe.recv()
            try:
                os.chdir(folder)
                pipe.send((job(*arguments), None))
            except Exception as error:
                pipe.send((None, error))
