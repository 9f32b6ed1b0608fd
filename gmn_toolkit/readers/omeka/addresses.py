"""Parsing of the many addresses of an Omeka resource, and of the addresses that editors type."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import unquote, urljoin

_SITE = r"(?P<site>(?i:https?)://[^?#\s]+?)(?:/index\.php)?"
_API = re.compile(
    _SITE
    + r"/api(?:-local)?/(?P<kind>items|item_sets|media|resources)/(?P<number>[0-9]+)/?(?:[?#].*)?"
)
_PAGE = re.compile(
    _SITE + r"/(?:admin|s/[^/]+)/(?P<kind>item|item-set|media)/(?P<number>[0-9]+)(?:[/?#].*)?"
)
_ROUTE = re.compile(
    r"/+(?:index\.php/)?(?:"
    r"(?:(?P<omekas>api(?:-local)?/(?:items|item_sets|media|resources)(?:/|/?\?id(?:\[\d*\])?=)"
    r"|(?:admin|s/[^/]+)/(?:item|item-set|media|resource)/)"
    # Modules add these, but so do sites that are no Omeka.
    r"|(?:item|item-set|media)/|iiif[\w-]*/(?:[23]/)?(?:(?:item|item-set|collection|set)/)?"
    r")0*(?P<number>[0-9]+)(?![0-9A-Za-z])"
    r"|(?:files/)?(?:original|large|medium|square)/(?P<file>[0-9a-f]{40})\b)"
)
_START = re.compile(r"(?i:https?://)|[\s(\[<\"'“‘,;]")
_LONGEST_SITE = 300
_CONTROLLERS = {"items": "item", "item_sets": "item-set", "media": "media"}
_NO_SCHEME = re.compile(r"www\.[\w-]+\.\S+|(?:[a-z0-9-]+\.)+[a-z]{2,}/\S*", re.IGNORECASE)


class Address(NamedTuple):
    """A resource's address in parts, such as ``https://example.org``, ``items`` and ``7``."""

    site: str
    kind: str
    number: str

    @property
    def key(self) -> tuple[str, str]:
        """Return a key that all addresses of this resource share.

        It leaves out the kind, since items, item sets and media share one numbering.
        """
        return site_key(self.site), self.number

    @property
    def edit_page(self) -> str | None:
        """Return the URL of the resource's edit page, or None if its kind has none."""
        controller = _CONTROLLERS.get(self.kind)
        return controller and f"{self.site}/admin/{controller}/{self.number}/edit"


class Mention(NamedTuple):
    """The address of a resource or of a stored file, found inside a text."""

    site: str
    id: str
    """A resource's number, or the name under which a file is stored."""
    is_file: bool
    is_omeka_route: bool
    """The address has a form that only Omeka sites use."""


@lru_cache(maxsize=1024)
def site_key(site: str) -> str:
    """Return a site's address in lower case, without scheme, ``www.`` or the usual port."""
    host, slash, path = site.split("://", 1)[-1].lower().partition("/")
    host = re.sub(r"\.?(:(80|443))?$", "", host.rpartition("@")[2]).removeprefix("www.")
    return f"{host}{slash}{path}".rstrip("/").removesuffix("/index.php")


def mentions(text: str) -> Iterator[Mention]:
    """Yield each resource or stored file whose address occurs anywhere in the text."""
    text = unquote(text)
    for route in _ROUTE.finditer(text):
        site = _START.split(text[max(0, route.start() - _LONGEST_SITE) : route.start()])[-1]
        yield Mention(
            site, route["number"] or route["file"], bool(route["file"]), bool(route["omekas"])
        )


def api_address(text: str) -> Address | None:
    """Parse an address such as ``https://example.org/api/items/7``; return None for any other."""
    stem, _, number = text.rpartition("/")
    if number.isdecimal() and number.isascii() and (first := _parse_api_stem(stem)):
        return Address(first.site, first.kind, number)
    match = _API.fullmatch(text)
    return Address(*match.groups()) if match else None


@lru_cache(maxsize=256)
def _parse_api_stem(stem: str) -> Address | None:
    """Parse ``stem + "/1"`` as an API address; return None if it is not one.

    A site's many addresses differ only in their numbers, so one cached result serves them all.
    """
    match = _API.fullmatch(f"{stem}/1")
    return Address(*match.groups()) if match and match.start("number") > len(stem) else None


def page_address(text: str) -> Address | None:
    """Parse the address of a resource's public or admin page; return None for any other."""
    match = _PAGE.fullmatch(text)
    return Address(*match.groups()) if match else None


def complete_address(text: str, site: str | None) -> str | None:
    """Return the full URL that ``www.example.org`` or ``/s/genoa/item/7`` stands for, or None."""
    if _NO_SCHEME.fullmatch(text):
        return f"https://{text}"
    try:
        return urljoin(site, text) if site and text.startswith("/") else None
    except ValueError:
        return None
