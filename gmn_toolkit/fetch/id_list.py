"""Holds a download against the site's list of ids, which one answer gives whole."""

from collections.abc import Collection, Iterator
from typing import Any, TypeAlias

import httpx

from gmn_toolkit.fetch.client import Client
from gmn_toolkit.fetch.paging import incomplete, is_page, total_of

Listing: TypeAlias = dict[str, object]
"""Each id, with the time of its last change where the site gives that."""

_ROOM_FOR_NEW = 1000
_TELLS_CHANGES = (4, 2)


def listing(client: Client, kind: str) -> Listing | None:
    """None if the site is too old to give one."""
    # One that ignores return_scalar sends whole records, so the first question is a small one.
    query: dict[str, str | int] = {"return_scalar": "id", "page": 1, "per_page": 1}
    probe = client.get(f"api/{kind}", query)
    total = total_of(probe)
    if probe.status != httpx.codes.OK or total is None or _listed(probe.data) is None:
        return None
    if _version(probe.headers) >= _TELLS_CHANGES:
        query["return_scalar"] = "modified"
    answer = client.get(f"api/{kind}", query | {"per_page": total + _ROOM_FOR_NEW})
    listed = _listed(answer.data) if answer.status == httpx.codes.OK else None
    return listed if listed is not None and len(listed) == total_of(answer) else None


def catch_up(
    client: Client, kind: str, held: Collection[str], before: Listing, after: Listing
) -> Iterator[dict[str, Any]]:
    """What was edited or made while the pages came, and what the pages skipped."""
    # What was read earlier may link to a record that is gone, or that has been made private.
    if gone := {*held, *before} - after.keys():
        raise incomplete(client, kind, f"{len(gone):,} of them went while it ran")
    for number, changed in after.items():
        # Of a record that is new, nothing tells whether it was edited after its page came.
        if number not in held or number not in before or before[number] != changed:
            answer = client.get(f"api/{kind}/{number}", {})
            if answer.status != httpx.codes.OK or not is_page([answer.data]):
                cause = f"it lists number {number}, but asked for that, {client.describe(answer)}"
                raise incomplete(client, kind, cause)
            yield answer.data


def _listed(data: Any) -> Listing | None:
    if isinstance(data, list):
        data = dict.fromkeys(map(str, data))
    is_listing = isinstance(data, dict) and all(map(str.isdecimal, data))
    return data if is_listing else None


def _version(headers: httpx.Headers) -> tuple[int, ...]:
    parts = headers.get("Omeka-S-Version", "").split(".")[:2]
    return tuple(int(part) for part in parts if part.isdecimal())
