"""The check of a download against the site's list of ids, which one answer gives whole."""

from collections.abc import Collection, Iterator
from typing import Any, TypeAlias

import httpx

from gmn_toolkit.fetch.client import Client
from gmn_toolkit.fetch.paging import incomplete_error, is_page, total_of

Listing: TypeAlias = dict[str, object]
"""Each id, with the time of its last change where the site gives that."""

_ROOM_FOR_NEW = 1000
_FIRST_VERSION_WITH_MODIFIED = (4, 2)


def listing(client: Client, kind: str) -> Listing | None:
    """Fetch the ids of all resources of one kind; return None if the site gives no full list."""
    # One that ignores return_scalar sends whole records, so the first question is a small one.
    query: dict[str, str | int] = {"return_scalar": "id", "page": 1, "per_page": 1}
    probe = client.get(f"api/{kind}", query)
    total = total_of(probe)
    if probe.status != httpx.codes.OK or total is None or _parse_listing(probe.data) is None:
        return None
    if _version(probe.headers) >= _FIRST_VERSION_WITH_MODIFIED:
        query["return_scalar"] = "modified"
    answer = client.get(f"api/{kind}", query | {"per_page": total + _ROOM_FOR_NEW})
    listed = _parse_listing(answer.data) if answer.status == httpx.codes.OK else None
    return listed if listed is not None and len(listed) == total_of(answer) else None


def catch_up(
    client: Client, kind: str, held: Collection[str], before: Listing, after: Listing
) -> Iterator[dict[str, Any]]:
    """Fetch and yield the resources that were edited, added or skipped during the download.

    ``held`` has the ids downloaded. Raise ``GmnError`` if a resource has gone meanwhile.
    """
    # What was read earlier may link to a record that is gone, or that has been made private.
    if gone := {*held, *before} - after.keys():
        raise incomplete_error(client, kind, f"{len(gone):,} of them went while it ran")
    for number, changed in after.items():
        # Of a record that is new, nothing tells whether it was edited after its page came.
        if number not in held or number not in before or before[number] != changed:
            answer = client.get(f"api/{kind}/{number}", {})
            if answer.status != httpx.codes.OK or not is_page([answer.data]):
                cause = f"it lists number {number}, but asked for that, {client.describe(answer)}"
                raise incomplete_error(client, kind, cause)
            yield answer.data


def _parse_listing(data: Any) -> Listing | None:
    """Return an answer's JSON as a listing, or None if it is not a list or map of ids."""
    if isinstance(data, list):
        data = dict.fromkeys(map(str, data))
    is_listing = isinstance(data, dict) and all(map(str.isdecimal, data))
    return data if is_listing else None


def _version(headers: httpx.Headers) -> tuple[int, ...]:
    """Return the site's major and minor version of Omeka S, or () if it does not say."""
    parts = headers.get("Omeka-S-Version", "").split(".")[:2]
    return tuple(int(part) for part in parts if part.isdecimal())
