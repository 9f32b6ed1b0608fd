"""The step “Files”: adds the user's files to the folder, and drafts a project from them."""

import re
import shutil
from pathlib import Path

from flask import Blueprint, render_template, request
from werkzeug.datastructures import FileStorage

from gmn_toolkit.model.config import FILE_NAME, read_config
from gmn_toolkit.readers.formats import FORMATS
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.own_files import evident_mark
from gmn_toolkit.system.resources import EXAMPLE_TABLE
from gmn_toolkit.web.added_inputs import add_inputs
from gmn_toolkit.web.served_project import current_project
from gmn_toolkit.web.settings_edits import fingerprint, save_base_and_date_order, save_description

routes = Blueprint("files", __name__)

UPLOAD_MEGABYTES = 200
_PLAIN_NAME = re.compile(r'(?![.~])[^\x00-\x1f/\\:*?"<>|]+')


@routes.get("/")
def page(messages: list[str] | None = None) -> str:
    """Show the project's files, below the messages about what was just done."""
    names = current_project().file_names()
    settings = current_project().path(FILE_NAME) if FILE_NAME in names else None
    return render_template(
        "files.html",
        messages=messages,
        names=names,
        unread=_unread(),
        fingerprint=settings and fingerprint(settings),
        config=read_config(settings),
        megabytes=UPLOAD_MEGABYTES,
    )


@routes.post("/files")
def add() -> str:
    """Copy the uploaded files into the folder, and say what became of each."""
    request.max_content_length = UPLOAD_MEGABYTES * 1_000_000
    if (request.content_length or 0) > request.max_content_length:
        raise GmnError(f"That is over {UPLOAD_MEGABYTES} MB. Copy it into the folder yourself.")
    return page([_save(upload) for upload in request.files.getlist("files")])


@routes.post("/draft")
def draft() -> str:
    """Draft a mapping for the ticked files, and name them in gmn.toml, which may be new."""
    inputs = [Path(name) for name in _unread() if name in request.form.getlist("inputs")]
    if not inputs:
        raise GmnError("Tick at least one file.")
    return page(current_project().run(add_inputs, inputs, request.form.get("base") or None))


@routes.post("/example")
def try_example() -> str:
    """Start a project with the example table, in a folder that has no files."""
    project, name = current_project(), Path(EXAMPLE_TABLE.name)
    if project.file_names():
        raise GmnError("The example needs an empty folder, so that it stays out of your data.")
    with (project.folder / name).open("xb") as stream:
        stream.write(EXAMPLE_TABLE.read_bytes())
    messages = project.run(add_inputs, [name], "https://example.org/")
    return page([f"Added {name}, a table of invented sales.", *messages])


@routes.post("/settings")
def change_settings() -> str:
    """Save the base address and the order of dates in gmn.toml."""
    save_base_and_date_order(current_project().path(FILE_NAME), request.form)
    return page(["The settings are saved."])


@routes.post("/description")
def describe() -> str:
    """Save the dataset's description in gmn.toml."""
    save_description(current_project().path(FILE_NAME), request.form)
    return page(["The description is saved."])


def _unread() -> list[str]:
    """Return the names of the user's data files that the project does not read."""
    project = current_project()
    read = set(project.source_paths())
    return [
        name
        for name in filter(_is_data, project.file_names())
        if (path := project.path(name)) not in read and not _is_made_by_gmn(path)
    ]


def _is_made_by_gmn(path: Path) -> bool:
    """Return whether the file is an output or a report. Exports and answers are the user's data."""
    try:
        mark = evident_mark(InputFile(path))
    except GmnError:
        return False
    return mark is not None and mark.kind not in ("export", "questions")


def _is_data(name: str) -> bool:
    """Return whether the name ends like that of a file that the toolkit reads."""
    return Path(name).suffix.lower() in FORMATS


def _save(upload: FileStorage) -> str:
    """Save an upload as a new file if it may be one, and return what to tell the user."""
    name = upload.filename or ""
    if not _PLAIN_NAME.fullmatch(name):
        return f"“{name}” was not added. Give it a plain name, such as sales.xlsx."
    if not _is_data(name):
        return f"{name} was not added. Its name must end in one of {', '.join(FORMATS)}."
    path = current_project().folder / name
    try:
        stream = path.open("xb")  # This also refuses a link, wherever it leads.
    except FileExistsError:
        return f"{name} is there already, and was not replaced. Rename the new file to add it."
    try:
        with stream:
            shutil.copyfileobj(upload.stream, stream)
    except OSError:
        path.unlink()  # Half a table would pass for a whole one.
        raise
    return f"Added {name}."
