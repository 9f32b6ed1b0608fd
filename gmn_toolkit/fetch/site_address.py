"""The root of an Omeka S installation, found in the address that a user gives."""

import re

import httpx

from gmn_toolkit.fetch.api_key import CREDENTIAL, IDENTITY, PARAMETERS
from gmn_toolkit.system.errors import GmnError

_BELOW_THE_ROOT = re.compile(r"/(?:api-context|api(?:/items|/item_sets|/media)?|admin)$")
_IGNORED_PARAMETERS = {"page", "per_page", "sort_by", "sort_order", "pretty_print"}


def site_root(address: str) -> httpx.URL:
    """Return the installation's root URL: the address without a final ``/api`` or ``/admin``.

    Raise ``GmnError`` if it is no web address, or holds a key, a password or a search. No message
    repeats the address, which may hold a key.
    """
    address = address.strip()
    try:
        url = httpx.URL(address if "://" in address else f"https://{address}")
    except httpx.InvalidURL:
        url = httpx.URL()
    if url.scheme not in ("http", "https") or not url.host:
        raise GmnError("The URL must be a web address, such as https://example.org/omeka.")
    if url.userinfo or any(name in url.params for name in PARAMETERS):
        raise GmnError(
            "The URL must not hold a key or a password, since command lines are logged. "
            f"Put an API key in the variables {IDENTITY} and {CREDENTIAL}."
        )
    if set(url.params) - _IGNORED_PARAMETERS:
        raise GmnError(
            "The whole site is downloaded, since part of it would not show which linked items "
            "are private. Leave out the search after the ? in the URL."
        )
    path = _BELOW_THE_ROOT.sub("", url.path.rstrip("/"))
    return url.copy_with(path=f"{path}/", query=None, fragment=None)
