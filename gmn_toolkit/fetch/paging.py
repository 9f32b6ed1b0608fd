"""Paging through one kind of resource, with checks that none was missed."""

from collections.abc import Callable, Iterator
from itertools import count
from typing import Any

import httpx

from gmn_toolkit.fetch.client import Answer, Client
from gmn_toolkit.system.errors import GmnError

_PAGE_SIZE = 100
_NOT_OFFERED = (httpx.codes.NOT_FOUND, httpx.codes.FORBIDDEN)


class NotOfferedError(GmnError):
    """The site refuses a whole kind: a server in front of Omeka may pass on only some."""


def resources(
    client: Client, kind: str, advance: Callable[[int, int | None], None] | None = None
) -> Iterator[dict[str, Any]]:
    """Yield each resource of one kind once; raise ``GmnError`` if any may have been missed.

    ``advance`` is given the count so far and the total after each page. Pages are asked for by
    number: the addresses in ``Link`` headers are never used.
    """
    seen: set[str] = set()
    total: int | None = None
    for page in count(1):
        query = {"page": page, "per_page": _PAGE_SIZE, "sort_by": "id", "sort_order": "asc"}
        answer = client.get(f"api/{kind}", {name: str(value) for name, value in query.items()})
        if answer.status != httpx.codes.OK or not is_page(answer.data):
            is_absent = page == 1 and answer.status in _NOT_OFFERED
            raise (NotOfferedError if is_absent else GmnError)(
                f"Cannot download page {page} of {client.root}api/{kind}: "
                f"{client.describe(answer)}."
            )
        earlier, total = total, total_of(answer)
        # A deletion moves the later pages up, so that a record slips between two of them.
        if earlier is not None and total is not None and total < earlier:
            raise incomplete_error(client, kind, f"their number fell from {earlier:,} to {total:,}")
        new = {str(each["@id"]): each for each in answer.data if str(each["@id"]) not in seen}
        seen.update(new)
        yield from new.values()
        if advance:
            advance(len(seen), total)
        if answer.data and not new:
            raise incomplete_error(client, kind, f"page {page} only repeats earlier pages")
        if not new or len(seen) == total:
            break
    if total is not None and len(seen) != total:
        raise incomplete_error(client, kind, f"it counts {total:,}, but sent {len(seen):,}")


def is_page(data: Any) -> bool:
    """Return whether the JSON is a list of resources, each with an ``@id``."""
    return isinstance(data, list) and all(isinstance(each, dict) and "@id" in each for each in data)


def total_of(answer: Answer) -> int | None:
    """Return the total number of results, which Omeka S sends from release 3.0, or None."""
    text = answer.headers.get("Omeka-S-Total-Results", "").strip()
    return int(text) if text.isdecimal() else None


def incomplete_error(client: Client, kind: str, cause: str) -> GmnError:
    """Return the error that says the download would be incomplete, and why."""
    return GmnError(
        f"The download of {client.root}api/{kind} would be incomplete: {cause}. Someone may be "
        "editing the site. Nothing was saved; try again."
    )
