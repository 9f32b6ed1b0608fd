"""A stand-in for an Omeka S site, on loopback. It answers as releases 4.0.4 and 4.2.0 do."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

from tests.readers.omeka_export import CONTEXT, SITE, reference

IDENTITY, CREDENTIAL = "invented-identity", "invented/credential+1"
ADMINISTRATORS = ("global_admin", "site_admin")
ALL_SEEING = (*ADMINISTRATORS, "editor", "reviewer")
RESOURCES = ("items", "item_sets", "media")


class Site:
    def __init__(self):
        lists = (*RESOURCES, "resource_templates", "properties", "resource_classes")
        self.resources = {kind: [] for kind in lists}
        self.context = dict(CONTEXT)
        self.version = "4.2.0"
        self.roles = {1: "global_admin", 2: "reviewer", 3: "author", 4: "researcher"}
        self.key_owner = 1
        self.page_size = 2
        """The most whole records that it sends at once, so that a few make several pages."""
        self.sends_totals = True
        self.lists_ids = True
        self.has_users = True
        self.uses_request_host = False
        """A real site always builds its addresses from the host that it was asked under."""
        self.requests = []
        self.intercept = lambda path, query: None
        """May answer in the site's place: ``(status, headers, body)``."""
        self.url = ""

    def answer(self, target):
        parts = urlsplit(target)
        path, query = parts.path.removeprefix("/omeka/"), dict(parse_qsl(parts.query))
        self.requests.append((path, query))
        if answer := self.intercept(path, query):
            return answer
        status, headers, body = self._answer(path, query)
        text = json.dumps(body, separators=(",", ":"))
        text = text.replace(SITE, self.url) if self.uses_request_host else text
        is_new = self.version >= "4.1"
        headers["Content-Type"] = "application/ld+json" if is_new else "application/json"
        headers["Omeka-S-Version"] = self.version
        return status, headers, text.replace("/", r"\/").encode()

    def _answer(self, path, query):
        has_key = (query.get("key_identity"), query.get("key_credential")) == (IDENTITY, CREDENTIAL)
        user = self.key_owner if has_key else None
        kind, _, number = path.removeprefix("api/").partition("/")
        if path == "api-context":
            return 200, {}, {"@context": self.context}
        if kind in ("users", "jobs") and self.has_users:
            if not user or (kind == "jobs" and self.roles[user] not in ADMINISTRATORS):
                adapter = f"Omeka\\Api\\Adapter\\{kind[:-1].title()}Adapter"
                error = f"Permission denied for the current user to search the {adapter} resource."
                return 403, {}, {"errors": {"error": error}}
            users = [reference(n, kind) | {"o:role": role} for n, role in self.roles.items()]
            return self._page(path, query, users if kind == "users" else [], 1000)
        found = self.shown_to(user, kind) if kind in self.resources else None
        if found is not None and not number:
            return self._page(path, query, found, self.page_size)
        if one := [each for each in found or () if str(each["o:id"]) == number]:
            return 200, {}, one[0]
        return 404, {}, {"errors": {"error": "Not found"}}

    def _page(self, path, query, found, most):
        scalar = self.lists_ids and query.get("return_scalar")
        size, page = int(query.get("per_page", 25)), int(query.get("page", 1))
        size = size if scalar else min(size, most)
        last = max(1, -(-len(found) // size))
        pages = {"first": 1, "prev": page - 1, "next": page + 1, "last": last}
        links = [
            f'<{self.url}/{path}?{urlencode(query | {"page": n})}>; rel="{name}"'
            for name, n in pages.items()
            if 1 <= n <= last
        ]
        headers = {"Link": ", ".join(links)}
        if self.sends_totals:
            headers["Omeka-S-Total-Results"] = len(found)
        body = found[(page - 1) * size : page * size]
        if scalar and body:
            body = {each["o:id"]: _scalar(each, scalar) for each in body}
        return 200, headers, body

    def shown_to(self, user, kind):
        if self.roles.get(user) in ALL_SEEING:
            return list(self.resources[kind])

        def is_own(resource):
            return user is not None and (resource.get("o:owner") or {}).get("o:id") == user

        def is_shown(resource):
            return resource.get("o:is_public", True) or is_own(resource)

        hidden = {
            each["o:id"]
            for name in RESOURCES
            for each in self.resources.get(name, ())
            if not is_shown(each)
        }
        return [_part(r, hidden, is_own(r)) for r in self.resources[kind] if is_shown(r)]


def _scalar(resource, field):
    if field == "id":
        return resource["o:id"]
    return (resource["o:modified"] or resource["o:created"])["@value"][:19].replace("T", " ")


def _part(node, hidden, is_own):
    """Without the private values of others, and without links to what is hidden."""
    part = {}
    for key, values in node.items():
        if key == "@annotation":
            values = _part(values, hidden, is_own)
        elif key == "@reverse":
            values = {
                term: kept
                for term, links in values.items()
                if (kept := [r for r in links if int(r["@id"].rpartition("/")[2]) not in hidden])
            }
        elif ":" in key and not key.startswith(("o:", "o-")):
            values = [
                _part(value, hidden, is_own)
                for value in values
                if (value["is_public"] or is_own) and value.get("value_resource_id") not in hidden
            ]
        else:
            part[key] = values
            continue
        if values:
            part[key] = values
    return part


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
