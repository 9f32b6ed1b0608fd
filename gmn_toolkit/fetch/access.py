"""Tests of how much an API key is shown. Omeka does not say whose key it is."""

from collections.abc import Collection
from typing import NamedTuple

import httpx

from gmn_toolkit.fetch.api_key import CREDENTIAL, IDENTITY
from gmn_toolkit.fetch.client import Client
from gmn_toolkit.fetch.paging import is_page, total_of
from gmn_toolkit.readers.omeka.download_visibility import INSTALLER, proves_full_access
from gmn_toolkit.system.errors import GmnError

_ALL_SEEING = ("global_admin", "site_admin", "editor", "reviewer")
_REFUSALS = (httpx.codes.UNAUTHORIZED, httpx.codes.FORBIDDEN)
_MOST_USERS = 1000
_CHECK_THE_KEY = f"Check {IDENTITY} and {CREDENTIAL}"


class Access(NamedTuple):
    """Whether a key is proven to see everything, and any warning about the key."""

    sees_everything: bool
    warning: str | None = None


def access_of(client: Client, private_owners: Collection[str], holds_private: bool) -> Access:
    """Ask the site whether the client's key sees everything; raise if the site ignores it.

    ``private_owners`` are the users whose private items or values the download was shown.
    """
    if client.key is None:
        return Access(False)
    if len(private_owners) > 1:
        return Access(True)
    # Only administrators may list jobs, but editors and reviewers see everything too.
    jobs = _key_unlocks(client, "api/jobs")
    if jobs:
        return Access(True)
    if not holds_private:
        is_valid = _key_unlocks(client, "api/users")
        if is_valid is False:
            raise GmnError(
                f"{client.root} ignored the key: it showed nothing private, and refused the list "
                f"of users as it does to any visitor. {_CHECK_THE_KEY}, or unset them to fetch "
                "the public data."
            )
        if not is_valid:
            return Access(
                False,
                "The key made no difference: the site showed nothing private. Either Omeka "
                "ignored the key, as it does a wrong one, or its owner may see nothing private. "
                f"{_CHECK_THE_KEY}.",
            )
    roles, are_all = _roles(client)
    all_seeing = {user for user, role in roles.items() if role in _ALL_SEEING}
    if jobs is None and not roles:
        all_seeing = {INSTALLER}
    return Access(
        proves_full_access(private_owners, all_seeing) or (are_all and all_seeing == roles.keys())
    )


def _key_unlocks(client: Client, path: str) -> bool | None:
    """Return True if only the key opens an API path, False if it is refused, else None."""
    status = client.get(path, {"per_page": 1}).status
    if status in _REFUSALS:
        return False
    if status != httpx.codes.OK:
        return None
    return client.get(path, {"per_page": 1}, with_key=False).status != httpx.codes.OK or None


def _roles(client: Client) -> tuple[dict[str, object], bool]:
    """Return each user's role by id, and whether those are all the users."""
    answer = client.get("api/users", {"page": 1, "per_page": _MOST_USERS})
    if answer.status != httpx.codes.OK or not is_page(answer.data):
        return {}, False
    roles = {str(user.get("o:id")): user.get("o:role") for user in answer.data}
    return roles, bool(roles) and len(roles) == total_of(answer)
