"""The download of a whole site into one export: a JSON array of a head, then the resources."""

import gzip
import json
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any, BinaryIO, cast

import httpx

from gmn_toolkit.fetch.access import access_of
from gmn_toolkit.fetch.api_key import Key
from gmn_toolkit.fetch.client import Client, connect
from gmn_toolkit.fetch.id_list import Listing, catch_up, listing
from gmn_toolkit.fetch.paging import NotOfferedError, resources
from gmn_toolkit.fetch.site_address import site_root
from gmn_toolkit.fetch.templates import templates
from gmn_toolkit.readers.omeka.detection import DOWNLOAD, is_public
from gmn_toolkit.readers.omeka.download_visibility import is_restricted_to_owner, owner_of
from gmn_toolkit.system.atomic_files import replacing
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.write_guard import check_targets

KINDS = {"items": "items", "item_sets": "item sets", "media": "media"}
_NO_TOTALS = "The site gives no totals, so the count could not be checked."


@dataclass
class Download:
    """The summary of a finished download, for the user."""

    counts: Counter[str] = field(default_factory=Counter)
    holds_private: bool = False
    warnings: list[str] = field(default_factory=list)
    saw_everything: bool = False
    templates: int = 0
    notes: list[str] = field(default_factory=list)


def download(
    address: str, output: Path, key: Key | None, timeout: float, show: Callable[[str], None]
) -> Download:
    """Save the site at this address as an export, and return a summary.

    ``show`` is given messages of progress. The output is replaced only by a complete export.
    """
    check_targets([(output, "export")])
    with (
        connect(site_root(address), key, timeout, show) as client,
        _writing(output) as stream,
        # The head of the export is known last. This file has no name, and goes with the process.
        tempfile.TemporaryFile() as spool,
    ):
        show(f"Contacting {client.root}")
        context = _fetch_context(client)
        downloader = _Downloader(client, spool, show)
        head = {"@context": context, DOWNLOAD: downloader.gather(context)}
        stream.write(b"[" + _json_line(head))
        for line in downloader.lines():
            stream.write(b",\n" + line)
        stream.write(b"]\n")
    return downloader.result


class _Downloader:
    """A download in progress, which keeps the resources in a temporary file, the spool."""

    def __init__(self, client: Client, spool: IO[bytes], show: Callable[[str], None]) -> None:
        self.result = Download()
        self._client = client
        self._spool = spool
        self._show = show
        self._places: dict[str, dict[str, tuple[int, int]]] = {}
        """For each kind and id, where the latest copy stands in the spool, and its length."""
        self._private_owners: set[str] = set()

    def gather(self, context: dict[str, Any]) -> dict[str, Any]:
        """Download everything, and return the export's head: its visibility and templates."""
        client, result = self._client, self.result
        listings = {}
        for kind in KINDS:
            try:
                listings[kind] = self._fetch_pages(kind)
            except NotOfferedError:
                if kind == "items":
                    raise
                result.warnings.append(f"The site does not offer api/{kind}, so none were saved.")
        # Items come last, so that no new medium is saved without its item, which may be private.
        for kind, before in reversed(listings.items()):
            self._fetch_changes(kind, before)
        saved = self._templates(context)
        access = access_of(client, self._private_owners, result.holds_private)
        result.saw_everything, result.templates = access.sees_everything, len(saved)
        result.warnings += filter(None, [access.warning])
        return {"saw_everything": access.sees_everything, "templates": saved}

    def lines(self) -> Iterator[bytes]:
        """Yield the JSON of the latest copy of each resource in the spool."""
        for places in self._places.values():
            for start, length in places.values():
                self._spool.seek(start)
                yield self._spool.read(length)

    def _fetch_pages(self, kind: str) -> Listing | None:
        """Save all the pages of one kind, and return the list of ids from before the first page."""
        totals = []

        def advance(done: int, total: int | None) -> None:
            totals.append(total)
            self._show(f"Fetching {KINDS[kind]}: {done:,}" + (f" of {total:,}" if total else ""))

        before = listing(self._client, kind)
        self._save(kind, resources(self._client, kind, advance))
        if None in totals and _NO_TOTALS not in self.result.warnings:
            self.result.warnings.append(_NO_TOTALS)
        return before

    def _fetch_changes(self, kind: str, before: Listing | None) -> None:
        """List the ids again, and save what was added or edited since ``before``.

        If the site gives no list, add a note that says so.
        """
        held = self._places[kind]
        after = None if before is None else listing(self._client, kind)
        if before is not None and after is not None:
            self._save(kind, catch_up(self._client, kind, set(held), before, after))
        elif len(held) > 1 and _NO_TOTALS not in self.result.warnings:
            self.result.notes.append(
                f"The site gives no list of the ids of its {KINDS[kind]}, so only their number "
                "was checked."
            )

    def _save(self, kind: str, found: Iterable[dict[str, Any]]) -> None:
        """Write resources to the spool, count them, and note who owns the private ones."""
        places, result = self._places.setdefault(kind, {}), self.result
        for resource in found:
            number = str(resource["@id"]).rpartition("/")[2]
            places[number] = self._spool.tell(), self._spool.write(_json_line(resource))
            result.holds_private = result.holds_private or _holds_private(resource)
            if result.holds_private and "o:owner" in resource and is_restricted_to_owner(resource):
                self._private_owners.add(owner_of(resource))
        result.counts[kind] = len(places)

    def _templates(self, context: dict[str, Any]) -> list[dict[str, Any]]:
        """Return the site's resource templates, or none, with a note, if it does not offer them."""
        self._show("Fetching the resource templates")
        try:
            return templates(self._client, context)
        except NotOfferedError:
            self.result.notes.append("The site does not offer its templates, so none were saved.")
            return []


@contextmanager
def _writing(output: Path) -> Iterator[BinaryIO]:
    """Yield a stream that replaces the output on success, compressed if it ends in ``.gz``."""
    with replacing(output) as stream:
        if output.suffix.lower() == ".gz":
            with gzip.GzipFile("", "wb", 6, stream, mtime=0) as packed:
                yield cast(BinaryIO, packed)
        else:
            yield stream


def _fetch_context(client: Client) -> dict[str, Any]:
    """Return the site's JSON-LD context; raise if there is no Omeka S API at the address."""
    answer = client.get("api-context", {}, with_key=False)
    context = answer.data.get("@context") if isinstance(answer.data, dict) else None
    if answer.status != httpx.codes.OK or not isinstance(context, dict):
        raise GmnError(
            f"There is no Omeka S API at {client.root}: asked for api-context, "
            f"{client.describe(answer)}. Give the address that comes before /admin or /s/ in the "
            "site's pages."
        )
    return context


def _json_line(value: dict[str, Any]) -> bytes:
    """Return the value as one line of JSON in UTF-8."""
    text = json.dumps(value, ensure_ascii=False, separators=(",", ":"))
    return text.encode(errors="backslashreplace")


def _holds_private(value: Any) -> bool:
    """Return whether anything in a JSON value, at any depth, is marked private."""
    if isinstance(value, dict):
        return not is_public(value) or any(map(_holds_private, value.values()))
    return isinstance(value, list) and any(map(_holds_private, value))
