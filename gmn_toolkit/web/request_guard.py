"""Who may use the page. It shows private cells, so only the browser that has the token may."""

import secrets

from flask import Flask, abort, current_app, redirect, request
from werkzeug.wrappers import Response

_COOKIE = "gmn_token"
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    # With "no-referrer", a browser would send our own forms with the Origin "null".
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def guard(app: Flask) -> None:
    """Make the app check each request, and restrict what a browser does with each response."""
    app.before_request(_check_request)
    app.after_request(_add_headers)


def _check_request() -> Response | None:
    """Refuse a foreign request, and exchange the token in the printed address for a cookie."""
    origin = current_app.config["ORIGIN"]
    # A browser may leave the Origin out when it reads, but never when it writes.
    assumed = origin if request.method in ("GET", "HEAD") else None
    if f"http://{request.host}" != origin or request.headers.get("Origin", assumed) != origin:
        abort(_refusal())
    if _is_token(request.args.get("token", "")):
        response = redirect(f"{request.script_root}/")
        # Cookies go to every port of a host. The random path keeps this one from other servers.
        response.set_cookie(
            _COOKIE, request.args["token"], path=request.script_root, httponly=True, samesite="Lax"
        )
        return response
    if not _is_token(request.cookies.get(_COOKIE, "")):
        abort(_refusal())
    return None


def _is_token(text: str) -> bool:
    """Return whether the text is this server's token."""
    return secrets.compare_digest(text.encode(), current_app.config["TOKEN"].encode())


def _refusal() -> Response:
    """Return a response that says nothing of the project."""
    return Response("Open the whole address that gmn serve printed.", 403)


def _add_headers(response: Response) -> Response:
    """Return the response with the headers that keep it from other sites and from caches."""
    response.headers.update(_HEADERS)
    return response
