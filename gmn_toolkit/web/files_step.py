"""The step “Files”: adds the user's files to the folder, and drafts a project from them."""

import re
import shutil
from pathlib import Path

from flask import Blueprint, render_template, request
from werkzeug.datastructures import FileStorage

from gmn_toolkit.drafting.new_project import start_project
from gmn_toolkit.model.config import FILE_NAME, read_config
from gmn_toolkit.model.options import Options
from gmn_toolkit.readers.formats import FORMATS
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.web.dataset_form import fingerprint, save_description
from gmn_toolkit.web.served_project import current_project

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
        readable=[] if FILE_NAME in names else list(filter(_is_data, names)),
        fingerprint=settings and fingerprint(settings),
        dataset=settings and read_config(settings).dataset,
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
    """Draft gmn.toml and a mapping for the ticked files, as ``gmn init`` does."""
    project = current_project()
    inputs = [Path(name) for name in project.file_names() if name in request.form.getlist("inputs")]
    if not inputs:
        raise GmnError("Tick at least one file.")
    options = Options(base=request.form.get("base") or None)
    return page(project.run(start_project, inputs, None, options))


@routes.post("/description")
def describe() -> str:
    """Save the dataset's description in gmn.toml."""
    save_description(current_project().path(FILE_NAME), request.form)
    return page(["The description is saved."])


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
