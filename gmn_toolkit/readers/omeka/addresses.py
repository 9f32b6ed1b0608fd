"""The many addresses of one Omeka resource, and the addresses that editors type."""

import re
from typing import NamedTuple
from urllib.parse import urljoin

_SITE = r"(?P<site>(?i:https?)://[^?#\s]+?)(?:/index\.php)?"
_API = re.compile(
    _SITE + r"/api/(?P<kind>items|item_sets|media|resources)/(?P<number>[0-9]+)/?(?:[?#].*)?"
)
_PAGE = re.compile(
    _SITE + r"/(?:admin|s/[^/]+)/(?P<kind>item|item-set|media)/(?P<number>[0-9]+)(?:[/?#].*)?"
)
_CONTROLLERS = {"items": "item", "item_sets": "item-set", "media": "media"}
_NO_SCHEME = re.compile(r"www\.[\w-]+\.\S+|(?:[a-z0-9-]+\.)+[a-z]{2,}/\S*", re.IGNORECASE)


class Address(NamedTuple):
    site: str
    kind: str
    number: str

    @property
    def key(self) -> tuple[str, str]:
        """The same for all addresses of a resource: items, sets and media share one numbering."""
        return self.site.partition("://")[2].lower().removeprefix("www."), self.number

    @property
    def edit_page(self) -> str | None:
        controller = _CONTROLLERS.get(self.kind)
        return controller and f"{self.site}/admin/{controller}/{self.number}/edit"


def api_address(text: str) -> Address | None:
    match = _API.fullmatch(text)
    return Address(*match.groups()) if match else None


def page_address(text: str) -> Address | None:
    """A resource's page on a public site or in the administration."""
    match = _PAGE.fullmatch(text)
    return Address(*match.groups()) if match else None


def completed(text: str, site: str | None) -> str | None:
    """The full address that ``www.example.org`` or ``/s/genoa/item/7`` plainly stands for."""
    if _NO_SCHEME.fullmatch(text):
        return f"https://{text}"
    try:
        return urljoin(site, text) if site and text.startswith("/") else None
    except ValueError:
        return None
