"""The folder that is served, and the only way in which a route reaches its files."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from flask import current_app

from gmn_toolkit.model.config import FILE_NAME, read_config
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.web.worker_process import Worker

T = TypeVar("T")

_HIDDEN = (".", "~$")  # Among them are the lock files of open workbooks.


class ServedProject:
    """A project's folder. All the state is in its files."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.worker = Worker(folder)

    def path(self, name: str | Path) -> Path:
        """Return the real path of a file of the project, and refuse one that leads outside."""
        path = (self.folder / name).resolve()
        if not path.is_relative_to(self.folder):
            raise GmnError(f"{name} leads outside the project's folder. Copy the file into it.")
        return path

    def run(self, job: Callable[..., T], *arguments: object) -> T:
        """Return what the job returns, when run in a process that works in the folder.

        Nothing is run while gmn.toml names a path that leads outside the folder.
        """
        self.source_paths()
        return self.worker.run(job, *arguments)

    def source_paths(self) -> list[Path]:
        """Return the real paths of gmn.toml and of all that it says to read.

        Raise GmnError if any path in it leads outside the folder, even one that is only written.
        """
        if not self.path(FILE_NAME).exists():
            return []
        config = read_config(self.folder / FILE_NAME)
        named = [
            each
            for value in vars(config).values()
            for each in (value if isinstance(value, tuple) else [value])
            if isinstance(each, Path)
        ]
        written = {self.path(path) for path in (config.output, *config.reports) if path}
        return self._with_contents([path for path in named if self.path(path) not in written])

    def _with_contents(self, paths: list[Path]) -> list[Path]:
        """Return the real paths, and those within the folders among them, each once."""
        found: dict[Path, None] = {}
        while paths:
            path = self.path(paths.pop())
            if path not in found and path.is_dir():
                paths += [each for each in path.iterdir() if not each.name.startswith(_HIDDEN)]
            found[path] = None
        return list(found)

    def file_names(self) -> list[str]:
        """Return the names of the folder's files, without hidden ones and links that lead out."""
        return sorted(
            path.name
            for path in self.folder.iterdir()
            if path.is_file()
            and not path.name.startswith(_HIDDEN)
            and path.resolve().is_relative_to(self.folder)
        )


def current_project() -> ServedProject:
    """Return the project that the present request is about."""
    project: ServedProject = current_app.config["PROJECT"]
    return project
