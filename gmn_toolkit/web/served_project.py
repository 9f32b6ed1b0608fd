"""The folder that is served, and the only way in which a route reaches its files."""

import multiprocessing
import os
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from flask import current_app

from gmn_toolkit.system.errors import GmnError

T = TypeVar("T")


@dataclass(frozen=True)
class ServedProject:
    """A project's folder. All the state is in its files."""

    folder: Path

    def path(self, name: str | Path) -> Path:
        """Return the real path of a file of the project, and refuse one that leads outside."""
        path = (self.folder / name).resolve()
        if not path.is_relative_to(self.folder):
            raise GmnError(f"{name} leads outside the project's folder. Copy the file into it.")
        return path

    def run(self, job: Callable[..., T], *arguments: object) -> T:
        """Return what the job returns, when run in a new process that works in the folder.

        The commands' functions fork and use the working folder. Neither is safe among threads.
        """
        spawn = multiprocessing.get_context("spawn")
        with ProcessPoolExecutor(1, spawn, os.chdir, (self.folder,)) as worker:
            return worker.submit(job, *arguments).result()

    def file_names(self) -> list[str]:
        """Return the names of the folder's files, without hidden ones and links that lead out."""
        return sorted(
            path.name
            for path in self.folder.iterdir()
            if path.is_file()
            and not path.name.startswith((".", "~$"))
            and path.resolve().is_relative_to(self.folder)
        )


def current_project() -> ServedProject:
    """Return the project that the present request is about."""
    project: ServedProject = current_app.config["PROJECT"]
    return project
