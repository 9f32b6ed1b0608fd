"""The step “Files”: what the project's folder holds."""

from flask import Blueprint, render_template

from gmn_toolkit.web.served_project import current_project

routes = Blueprint("files", __name__)


@routes.get("/")
def page() -> str:
    """Show the project's files."""
    return render_template("files.html", names=current_project().file_names())
