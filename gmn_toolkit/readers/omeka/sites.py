"""The addresses that name one site. Omeka builds them from the host that it was asked under."""

import ipaddress
from collections.abc import Collection
from functools import cache
from urllib.parse import urlsplit

from gmn_toolkit.model.config import OmekaSite
from gmn_toolkit.readers.omeka.addresses import site_key

HOME = "the project's site"
_LOCAL_ENDINGS = (".localhost", ".local", ".internal", ".lan")


@cache
def is_local(site: str) -> bool:
    """Return whether the address works only on one machine or in one network."""
    try:
        host = urlsplit(f"//{site_key(site)}").hostname or ""
    except ValueError:
        return False
    try:
        return not ipaddress.ip_address(host).is_global
    except ValueError:
        return "." not in host or host.endswith(_LOCAL_ENDINGS)


class Sites:
    """The sites in the input, with the addresses of the project's own site taken as one."""

    def __init__(self, settings: OmekaSite, exported: Collection[str]) -> None:
        """Find the project's site among ``exported``, the sites that the input describes."""
        self.settings = settings
        self._exported = set(map(site_key, exported))
        self._home = {site_key(site) for site in (settings.site, *settings.aliases) if site}
        # A project's one local site is its own; of two, either might be a different one.
        unlisted = self._exported - self._home
        own = set(filter(is_local, unlisted)) if settings.site else unlisted
        if self._home and len(own) == 1:
            self._home |= own

    def name(self, site: str) -> str:
        """Return the name shared by a site's known addresses: ``HOME``, or its ``site_key``."""
        key = site_key(site)
        return HOME if key in self._home else key

    def public(self, site: str) -> str:
        """Return the address under which a site's records are published."""
        is_moved = self.settings.site and self.name(site) == HOME
        return str(self.settings.site).rstrip("/") if is_moved else site

    def may_be(self, site: str, name: str) -> bool:
        """Return whether ``site`` may be an unlisted address of the site called ``name``."""
        if site_key(site) in self._exported:
            return name != HOME and self.name(site) != HOME and is_local(site) != is_local(name)
        return name != HOME or is_local(site)

    def has_nothing_private(self, site: str) -> bool:
        """Return whether ``nothing_private`` in ``gmn.toml`` applies to this site."""
        return self.settings.nothing_private and (not self._home or self.name(site) == HOME)
