"""Downloads an Omeka S site into one export: a JSON array of its context, then its resources."""

import gzip
import json
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO, cast

import httpx

from gmn_toolkit.fetch.client import Client, connect
from gmn_toolkit.fetch.key import CREDENTIAL, IDENTITY, Key
from gmn_toolkit.fetch.paging import NotOfferedError, resources
from gmn_toolkit.fetch.site import site_root
from gmn_toolkit.readers.omeka.detection import is_public
from gmn_toolkit.system.atomic import replacing
from gmn_toolkit.system.errors import GmnError

KINDS = {"items": "items", "item_sets": "item sets", "media": "media"}


@dataclass
class Download:
    counts: Counter[str] = field(default_factory=Counter)
    holds_private: bool = False
    warnings: list[str] = field(default_factory=list)


def download(
    address: str, output: Path, key: Key | None, timeout: float, show: Callable[[str], None]
) -> Download:
    """``show`` is told what is going on. The output is replaced only by a complete export."""
    result = Download()
    totals: dict[str, int | None] = {}

    def advance(kind: str, done: int, total: int | None) -> None:
        totals[kind] = total
        show(f"Fetching {KINDS[kind]}: {done:,}" + (f" of {total:,}" if total else ""))

    with connect(site_root(address), key, timeout, show) as client, _writing(output) as stream:
        show(f"Contacting {client.root}")
        stream.write(b"[" + _line(_context(client)))
        for kind in KINDS:
            try:
                for resource in resources(client, kind, partial(advance, kind)):
                    stream.write(b",\n" + _line(resource))
                    result.counts[kind] += 1
                    result.holds_private = result.holds_private or _holds_private(resource)
            except NotOfferedError:
                if kind == "items":
                    raise
                result.warnings.append(f"The site does not offer api/{kind}, so none were saved.")
        if key and not result.holds_private:
            result.warnings += _doubts_about_the_key(client)
        stream.write(b"]\n")
    if None in totals.values():
        result.warnings.append("The site gives no totals, so the count could not be checked.")
    return result


@contextmanager
def _writing(output: Path) -> Iterator[BinaryIO]:
    with replacing(output) as stream:
        if output.suffix.lower() == ".gz":
            with gzip.GzipFile("", "wb", 6, stream, mtime=0) as packed:
                yield cast(BinaryIO, packed)
        else:
            yield stream


def _context(client: Client) -> dict[str, Any]:
    answer = client.get("api-context", {}, with_key=False)
    context = answer.data.get("@context") if isinstance(answer.data, dict) else None
    if answer.status != httpx.codes.OK or not isinstance(context, dict):
        raise GmnError(
            f"There is no Omeka S API at {client.root}: asked for api-context, "
            f"{client.describe(answer)}. Give the address that comes before /admin or /s/ in the "
            "site's pages."
        )
    return {"@context": context}


def _line(value: dict[str, Any]) -> bytes:
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return text.encode(errors="backslashreplace")


def _holds_private(value: Any) -> bool:
    if isinstance(value, dict):
        return not is_public(value) or any(map(_holds_private, value.values()))
    return isinstance(value, list) and any(map(_holds_private, value))


def _doubts_about_the_key(client: Client) -> list[str]:
    """Omeka takes a caller with a wrong key for a visitor, and gives no sign of it."""
    with_key, without = (
        client.get("api/users", {"per_page": 1}, with_key=wanted).status for wanted in (True, False)
    )
    advice = f"Check {IDENTITY} and {CREDENTIAL}"
    if with_key in (httpx.codes.UNAUTHORIZED, httpx.codes.FORBIDDEN):
        raise GmnError(
            f"{client.root} ignored the key: it showed nothing private, and refused the list of "
            f"users as it does to any visitor. {advice}, or unset them to fetch the public data."
        )
    if with_key == httpx.codes.OK and without != httpx.codes.OK:
        return []
    return [
        "The key made no difference: the site showed nothing private. Either Omeka ignored the "
        f"key, as it does a wrong one, or its owner may see nothing private. {advice}."
    ]
