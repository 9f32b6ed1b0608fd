"""Keeps the answers given on the page in a CSV file, laid out like the workbook of questions."""

import csv
import io
import os
import threading
from itertools import count
from pathlib import Path

from gmn_toolkit.model import answers
from gmn_toolkit.model.config import FILE_NAME, Config, read_config
from gmn_toolkit.system.atomic_files import write_text
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.web.served_project import ServedProject
from gmn_toolkit.web.settings_edits import fingerprint, list_files

_HEADINGS = [
    *(answers.QUESTION, answers.FIRST, answers.SECOND, answers.ANSWER),
    f"{answers.VERSION_HEADING} {answers.FORMAT_VERSION}",
]
_SAVING = threading.Lock()


def save_answer(project: ServedProject, question: list[str], answer: str) -> str:
    """Save an answer, or take it back if it is empty, and return the name of the table.

    The question is its wording and the addresses of its two records.
    """
    with _SAVING:
        settings = project.path(FILE_NAME)
        path, rows = _open_table(project.folder, read_config(settings))
        others = [row for row in rows if row[:3] != question]
        if not answer and others == rows:
            raise GmnError("That answer was moved or edited elsewhere. Remove it in its table.")
        text = io.StringIO()
        csv.writer(text).writerows([*others, [*question, answer, ""]] if answer else others)
        write_text(path, text.getvalue())
        if not _is_input(path, read_config(settings)):  # A pattern may match only now.
            list_files(settings, fingerprint(settings), inputs=[Path(path.name)])
    return path.name


def _open_table(folder: Path, config: Config) -> tuple[Path, list[list[str]]]:
    """Return the path and the rows of the page's own table, or else of a new one.

    A file with other headings is the user's. One that is no input was set aside on purpose.
    """
    names = ("answers.csv" if number == 1 else f"answers-{number}.csv" for number in count(1))
    while os.path.lexists(path := folder / next(names)):
        if path.is_file() and not path.is_symlink() and _is_input(path, config):
            try:
                rows = list(csv.reader(io.StringIO(path.read_text("utf-8-sig"))))
            except (UnicodeDecodeError, csv.Error):
                continue
            if rows[:1] == [_HEADINGS]:
                return path, rows
    return path, [_HEADINGS]


def _is_input(path: Path, config: Config) -> bool:
    """Return whether gmn.toml has the file read: by its name, a pattern or its folder."""
    return any(path.is_relative_to(each.resolve()) for each in config.inputs)
