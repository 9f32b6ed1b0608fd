"""Evidence of whether a download saw everything. Omeka gives no sign of what it leaves out."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from gmn_toolkit.readers.omeka.detection import is_public, number_of

NOBODY = "nobody"
INSTALLER = "1"
"""The user whom Omeka's installation makes its first administrator."""


def owner_of(resource: dict[str, Any]) -> str:
    """Return the number of the user who owns a resource, or ``NOBODY``."""
    owner = resource.get("o:owner")
    return number_of(owner) if type(owner) is dict else NOBODY


def is_restricted_to_owner(resource: dict[str, Any]) -> bool:
    """Return whether a resource is private or has a private value, and is not a medium.

    Only its owner, and those who see everything, are shown such a resource.
    """
    if "o:item" in resource:  # A medium is also shown to the owner of its item.
        return False
    return not is_public(resource) or any(
        type(value) is dict and not is_public(value)
        for values in resource.values()
        if type(values) is list
        for value in values
    )


def proves_full_access(owners: Collection[str], all_seeing: Collection[str] = (INSTALLER,)) -> bool:
    """Return whether seeing these owners' private data proves that a key sees everything.

    A lesser role sees only its own. ``all_seeing`` are the users known to see everything.
    """
    return len(owners) > 1 or any(owner == NOBODY or owner in all_seeing for owner in owners)


class DownloadVisibility:
    """The evidence of how much the run's exports were shown, for each address of a site."""

    def __init__(self) -> None:
        self.recorded: dict[str, set[bool | None]] = defaultdict(set)
        """What its downloads say: that they saw everything, that they did not, or nothing."""
        self.private_owners: dict[str, set[str]] = defaultdict(set)

    def add_resource(
        self, site: str, saw_everything: bool | None, resource: dict[str, Any], is_plain: bool
    ) -> None:
        """Record what the resource's download says it saw, and who owns it if it has private data.

        ``is_plain`` says that nothing in the resource is marked private.
        """
        self.recorded[site].add(saw_everything)
        if not is_plain and is_restricted_to_owner(resource):
            self.private_owners[site].add(owner_of(resource))

    def has_proven_full_access(self, site: str) -> bool:
        """Return whether a site's exported private data proves a key that sees everything."""
        return proves_full_access(self.private_owners.get(site, ()))
