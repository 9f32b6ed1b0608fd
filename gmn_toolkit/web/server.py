"""The steps of the page, and the server that offers them on this computer alone."""

import logging
import secrets
import socket
from pathlib import Path

from flask import Flask, render_template, request, send_file
from werkzeug.exceptions import HTTPException, NotFound
from werkzeug.middleware.dispatcher import DispatcherMiddleware
from werkzeug.serving import BaseWSGIServer, make_server

from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.resources import BASE_STYLE
from gmn_toolkit.web import columns_step, files_step, findings_step, publish_step, questions_step
from gmn_toolkit.web.request_guard import guard
from gmn_toolkit.web.served_project import ServedProject

STEPS = {
    "Files": files_step.routes,
    "Columns": columns_step.routes,
    "Findings": findings_step.routes,
    "Questions": questions_step.routes,
    "Proofread and publish": publish_step.routes,
}
"""Each step's title and routes, in order. The navigation links to the route named ``page``."""

_LOOPBACK = "127.0.0.1"


def open_server(folder: Path, port: int = 0) -> tuple[BaseWSGIServer, str]:
    """Return a server that is ready to run, and its address. The port 0 means any free one."""
    if not folder.is_dir():
        raise GmnError(f"{folder} is not a folder. Name the folder of your project.")
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except OSError as error:
        raise GmnError(f"The port {port} is not free. Choose another with --port.") from error
    logging.getLogger("werkzeug").setLevel(logging.ERROR)  # Its log would repeat the token.
    with listener:
        port = listener.getsockname()[1]
        origin = f"http://{_LOOPBACK}:{port}".removesuffix(":80")
        root, token = f"/{secrets.token_hex(8)}", secrets.token_urlsafe(24)
        app = _make_app(ServedProject(folder.resolve()), origin, token)
        elsewhere = NotFound("Open the whole address that gmn serve printed.")
        mounted = DispatcherMiddleware(elsewhere, {root: app})
        server = make_server(_LOOPBACK, port, mounted, threaded=True, fd=listener.fileno())
    return server, f"{origin}{root}/?token={token}"


def _make_app(project: ServedProject, origin: str, token: str) -> Flask:
    """Return the application, with its guard and the routes of each step."""
    app = Flask(__name__)
    app.config.update(PROJECT=project, ORIGIN=origin, TOKEN=token)
    app.jinja_env.globals.update(steps=STEPS, project=project)
    guard(app)
    app.add_url_rule("/base.css", "base_style", lambda: send_file(BASE_STYLE))
    for routes in STEPS.values():
        app.register_blueprint(routes)
    app.register_error_handler(Exception, _show_error)
    return app


def _show_error(error: Exception) -> tuple[str | dict[str, str], int]:
    """Return an error as a page, or as ``{"error": ...}`` to a script that asked for JSON."""
    if isinstance(error, GmnError):
        message, status = str(error), 400
    elif isinstance(error, HTTPException):
        message, status = error.description or error.name, error.code or 400
    elif isinstance(error, OSError) and error.strerror:
        message, status = f"{error.filename or 'Cannot go on'}: {error.strerror}.", 400
    else:
        message, status = f"A fault in gmn-toolkit stopped this ({type(error).__name__}).", 500
    if request.is_json or request.accept_mimetypes.best == "application/json":
        return {"error": message}, status
    return render_template("error.html", message=message), status
