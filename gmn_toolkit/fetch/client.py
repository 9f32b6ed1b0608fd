"""Asks one Omeka site for JSON, patiently, and without ever letting the key stray."""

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
_PASSING_FAULTS = (408, 429, 500, 502, 503, 504)
_MAINTENANCE = re.compile(r"/(maintenance|migrate)/?$")


class Answer(NamedTuple):
    status: int
    headers: httpx.Headers
    data: Any
    """None if the answer is not JSON."""


class Client:
    def __init__(
        self, http: httpx.Client, root: httpx.URL, key: Key | None, waiting: Callable[[str], None]
    ) -> None:
        self.root = root
        self.key = key
        self._http = http
        self._waiting = waiting

    def get(self, path: str, query: Mapping[str, str | int], *, with_key: bool = True) -> Answer:
        """Retries what may pass. A lasting refusal is the caller's to judge."""
        url = self.root.join(path).copy_merge_params(dict(query))
        pauses = iter(_PAUSES)
        while True:
            asked_for = 0.0
            try:
                answer = self._follow(url, self.key if with_key else None)
            except httpx.TimeoutException:
                fault = "it did not answer in time (see --timeout)"
            except httpx.HTTPError as error:
                fault = f"the connection failed ({self._quoted(str(error))})"
            else:
                if answer.status not in _PASSING_FAULTS:
                    return answer
                fault, asked_for = self.describe(answer), _retry_after(answer.headers)
            pause = next(pauses, None)
            if pause is None or asked_for > _LONGEST_PAUSE:
                raise GmnError(f"Cannot download {_shown(url)}: {fault}. Try again later.")
            self._waiting(f"Trying again in {max(pause, asked_for):.0f} s: {fault}")
            time.sleep(max(pause, asked_for))

    def describe(self, answer: Answer) -> str:
        if reason := error_text(answer.data):
            return f"it answered {answer.status}, “{self._quoted(reason)}”"
        if answer.status == httpx.codes.OK:
            return "its answer is not the JSON that Omeka S sends"
        return f"it answered {answer.status} {httpx.codes.get_reason_phrase(answer.status)}".strip()

    def _follow(self, url: httpx.URL, key: Key | None) -> Answer:
        for _ in range(_MOST_REDIRECTS + 1):
            with self._http.stream("GET", url.copy_merge_params(key.query if key else {})) as reply:
                if not reply.has_redirect_location:
                    return Answer(reply.status_code, reply.headers, self._data(reply))
                url = self._redirected(url, reply.headers["Location"])
        raise GmnError(f"{self.root} redirects in a circle. Check the address in a browser.")

    def _redirected(self, url: httpx.URL, location: str) -> httpx.URL:
        target = url.join(location)
        for name in PARAMETERS:  # A redirect usually repeats the query.
            target = target.copy_remove_param(name)
        if _MAINTENANCE.search(target.path):
            raise GmnError(
                f"{self.root} is down for maintenance. Try again when its administrator has "
                "finished the update."
            )
        if self.key and not _is_as_safe(url, target):
            raise GmnError(
                f"{self.root} redirects to {self._quoted(_shown(target))}. The key is never "
                "sent to another host, or from https to http. If you trust that address, fetch "
                "from there."
            )
        return target if target.query else target.copy_with(params=url.params)

    def _data(self, reply: httpx.Response) -> Any:
        content = bytearray()
        for chunk in reply.iter_bytes():
            content += chunk
            if len(content) > _LARGEST_ANSWER:
                raise GmnError(
                    f"An answer of {self.root} is over the limit of {_LARGEST_ANSWER // MIB} MiB."
                )
        try:
            text = content.decode("utf-8-sig")
            return json.loads(self.key.out_of_data(text) if self.key else text)
        except (ValueError, RecursionError):
            return None

    def _quoted(self, text: str) -> str:
        return (self.key.out_of_message(text) if self.key else text)[:_LONGEST_QUOTE]


@contextmanager
def connect(
    root: httpx.URL, key: Key | None, timeout: float, waiting: Callable[[str], None]
) -> Iterator[Client]:
    # These log whole addresses and headers, and so the key.
    for name in ("httpx", "httpcore"):
        logging.getLogger(name).setLevel(logging.WARNING)
    headers = {
        "Accept": "application/ld+json, application/json",
        "User-Agent": f"gmn-toolkit/{__version__}",
    }
    with httpx.Client(timeout=timeout, headers=headers) as http:
        yield Client(http, root, key, waiting)


def _is_as_safe(old: httpx.URL, new: httpx.URL) -> bool:
    """The same server, or its usual https port."""
    is_upgrade = (old.scheme, old.port, new.scheme, new.port) == ("http", None, "https", None)
    return new.host == old.host and (is_upgrade or (new.scheme, new.port) == (old.scheme, old.port))


def _shown(url: httpx.URL) -> str:
    return str(url.copy_with(query=None, fragment=None, userinfo=b""))


def _retry_after(headers: httpx.Headers) -> float:
    """The header gives seconds or a date."""
    text = headers.get("Retry-After", "").strip()
    if text.isdecimal():
        return float(text)
    moment = parsedate_tz(text)
    return mktime_tz(moment) - time.time() if moment else 0
