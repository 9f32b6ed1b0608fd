"""An HTTP client for one Omeka site, which retries and never lets the key leak."""

import json
import logging
import re
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from email.utils import mktime_tz, parsedate_tz
from typing import Any, NamedTuple

import httpx

from gmn_toolkit.fetch.api_key import PARAMETERS, Key
from gmn_toolkit.readers.omeka.detection import error_text
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.size_limits import MIB
from gmn_toolkit.system.version import __version__

_PAUSES = (0.5, 1, 2, 4, 8)
_LONGEST_PAUSE = 300
_MOST_REDIRECTS = 5
_LARGEST_ANSWER = 256 * MIB
_LONGEST_QUOTE = 300
_TRANSIENT_STATUSES = (408, 429, 500, 502, 503, 504)
_MAINTENANCE = re.compile(r"/(maintenance|migrate)/?$")


class Answer(NamedTuple):
    """An HTTP response, with its body parsed as JSON."""

    status: int
    headers: httpx.Headers
    data: Any
    """None if the answer is not JSON."""


class Client:
    """A connection to one site's API. ``on_retry`` is given a message before each pause."""

    def __init__(
        self, http: httpx.Client, root: httpx.URL, key: Key | None, on_retry: Callable[[str], None]
    ) -> None:
        self.root = root
        self.key = key
        self._http = http
        self._on_retry = on_retry

    def get(self, path: str, query: Mapping[str, str | int], *, with_key: bool = True) -> Answer:
        """Return the site's answer for a path, retrying after transient faults.

        Raise ``GmnError`` when the retries run out. A refusal such as 403 is returned, for the
        caller to judge.
        """
        url = self.root.join(path).copy_merge_params(dict(query))
        pauses = iter(_PAUSES)
        while True:
            asked_for = 0.0
            try:
                answer = self._follow(url, self.key if with_key else None)
            except httpx.TimeoutException:
                fault = "it did not answer in time (see --timeout)"
            except httpx.HTTPError as error:
                fault = f"the connection failed ({self._redact_and_shorten(str(error))})"
            else:
                if answer.status not in _TRANSIENT_STATUSES:
                    return answer
                fault, asked_for = self.describe(answer), _retry_after(answer.headers)
            pause = next(pauses, None)
            if pause is None or asked_for > _LONGEST_PAUSE:
                raise GmnError(
                    f"Cannot download {_without_secrets(url)}: {fault}. Try again later."
                )
            self._on_retry(f"Trying again in {max(pause, asked_for):.0f} s: {fault}")
            time.sleep(max(pause, asked_for))

    def describe(self, answer: Answer) -> str:
        """Return what the site sent, as a clause for a message: "it answered 404 Not Found"."""
        if reason := error_text(answer.data):
            return f"it answered {answer.status}, “{self._redact_and_shorten(reason)}”"
        if answer.status == httpx.codes.OK:
            return "its answer is not the JSON that Omeka S sends"
        return f"it answered {answer.status} {httpx.codes.get_reason_phrase(answer.status)}".strip()

    def _follow(self, url: httpx.URL, key: Key | None) -> Answer:
        """Request a URL, follow its redirects, and return the last answer."""
        for _ in range(_MOST_REDIRECTS + 1):
            with self._http.stream("GET", url.copy_merge_params(key.query if key else {})) as reply:
                if not reply.has_redirect_location:
                    return Answer(reply.status_code, reply.headers, self._data(reply))
                url = self._redirected(url, reply.headers["Location"])
        raise GmnError(f"{self.root} redirects in a circle. Check the address in a browser.")

    def _redirected(self, url: httpx.URL, location: str) -> httpx.URL:
        """Return the URL that a redirect leads to, without the key.

        Raise ``GmnError`` if it is the maintenance page, or if the key may not be sent there.
        """
        target = url.join(location)
        for name in PARAMETERS:  # A redirect usually repeats the query.
            target = target.copy_remove_param(name)
        if _MAINTENANCE.search(target.path):
            raise GmnError(
                f"{self.root} is down for maintenance. Try again when its administrator has "
                "finished the update."
            )
        if self.key and not _may_send_key(url, target):
            shown = self._redact_and_shorten(_without_secrets(target))
            raise GmnError(
                f"{self.root} redirects to {shown}. The key is never "
                "sent to another host, or from https to http. If you trust that address, fetch "
                "from there."
            )
        return target if target.query else target.copy_with(params=url.params)

    def _data(self, reply: httpx.Response) -> Any:
        """Return the body as JSON with the key redacted, or None; raise if it is too large."""
        content = bytearray()
        for chunk in reply.iter_bytes():
            content += chunk
            if len(content) > _LARGEST_ANSWER:
                raise GmnError(
                    f"An answer of {self.root} is over the limit of {_LARGEST_ANSWER // MIB} MiB."
                )
        try:
            text = content.decode("utf-8-sig")
            return json.loads(self.key.redact_data(text) if self.key else text)
        except (ValueError, RecursionError):
            return None

    def _redact_and_shorten(self, text: str) -> str:
        """Return outside text fit for a message: without the key, and cut to length."""
        return (self.key.redact_message(text) if self.key else text)[:_LONGEST_QUOTE]


@contextmanager
def connect(
    root: httpx.URL, key: Key | None, timeout: float, on_retry: Callable[[str], None]
) -> Iterator[Client]:
    """Yield a client for the site, and silence the HTTP logs that would show the key."""
    # These log whole addresses and headers, and so the key.
    for name in ("httpx", "httpcore"):
        logging.getLogger(name).setLevel(logging.WARNING)
    headers = {
        "Accept": "application/ld+json, application/json",
        "User-Agent": f"gmn-toolkit/{__version__}",
    }
    with httpx.Client(timeout=timeout, headers=headers) as http:
        yield Client(http, root, key, on_retry)


def _may_send_key(old: httpx.URL, new: httpx.URL) -> bool:
    """Return whether a redirect stays on the same server, or only moves from http to https."""
    is_upgrade = (old.scheme, old.port, new.scheme, new.port) == ("http", None, "https", None)
    return new.host == old.host and (is_upgrade or (new.scheme, new.port) == (old.scheme, old.port))


def _without_secrets(url: httpx.URL) -> str:
    """Return the URL without its query, fragment and user, for a message."""
    return str(url.copy_with(query=None, fragment=None, userinfo=b""))


def _retry_after(headers: httpx.Headers) -> float:
    """Return the seconds to wait that ``Retry-After`` asks for, as a number or a date, or 0."""
    text = headers.get("Retry-After", "").strip()
    if text.isdecimal():
        return float(text)
    moment = parsedate_tz(text)
    return mktime_tz(moment) - time.time() if moment else 0
