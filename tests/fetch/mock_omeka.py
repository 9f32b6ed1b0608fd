"""A stand-in for an Omeka S site, on loopback."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from tests.readers.omeka_export import CONTEXT

IDENTITY, CREDENTIAL = "invented-identity", "invented/credential+1"


class Site:
    def __init__(self):
        self.resources = {"items": [], "item_sets": [], "media": []}
        self.context = dict(CONTEXT)
        self.page_size = 2
        self.sends_totals = True
        self.has_users = True
        self.requests = []
        self.intercept = lambda path, query: None
        """May answer in the site's place: ``(status, headers, body)``."""
        self.url = ""

    def answer(self, target):
        parts = urlsplit(target)
        path, query = parts.path.removeprefix("/omeka/"), dict(parse_qsl(parts.query))
        self.requests.append((path, query))
        key = (query.get("key_identity"), query.get("key_credential"))
        kind = path.removeprefix("api/")
        if answer := self.intercept(path, query):
            return answer
        if path == "api-context":
            return 200, {}, {"@context": self.context}
        if kind == "users" and self.has_users:
            denied = 403, {}, {"errors": {"error": "Permission denied"}}
            return (200, {}, []) if key == (IDENTITY, CREDENTIAL) else denied
        if kind not in self.resources:
            return 404, {}, {"errors": {"error": "Not found"}}
        visible = self.resources[kind]
        if key != (IDENTITY, CREDENTIAL):
            visible = [_public_part(each) for each in visible if each["o:is_public"]]
        start = (int(query["page"]) - 1) * self.page_size
        headers = {"Link": f'<{self.url}/{path}?{parts.query}>; rel="next"'}
        if self.sends_totals:
            headers["Omeka-S-Total-Results"] = len(visible)
        return 200, headers, visible[start : start + self.page_size]


def _public_part(resource):
    return {
        key: [v for v in values if v["is_public"]] if key.startswith("gmn:") else values
        for key, values in resource.items()
    }


@contextmanager
def serving():
    site = Site()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            status, headers, body = site.answer(self.path)
            content = body if isinstance(body, bytes) else json.dumps(body).encode()
            self.send_response(status)
            for name, value in ({"Content-Length": len(content)} | headers).items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(content)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.handle_error = lambda *_: None  # A client that has given up waiting.
        site.url = f"http://127.0.0.1:{server.server_port}/omeka"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield site
        finally:
            server.shutdown()
