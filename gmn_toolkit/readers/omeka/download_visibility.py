"""Whether a download was shown everything. Omeka gives no sign of what it leaves out."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from gmn_toolkit.readers.omeka.detection import is_public, number_of

NOBODY = "nobody"
INSTALLER = "1"
"""The user whom Omeka's installation makes its first administrator."""


def owner_of(resource: dict[str, Any]) -> str:
    owner = resource.get("o:owner")
    return number_of(owner) if type(owner) is dict else NOBODY


def is_for_its_owner(resource: dict[str, Any]) -> bool:
    """Whether only its owner, and those who see everything, are shown an item as it is here."""
    if "o:item" in resource:  # A medium is also shown to the owner of its item.
        return False
    return not is_public(resource) or any(
        type(value) is dict and not is_public(value)
        for values in resource.values()
        if type(values) is list
        for value in values
    )


def proves_full_sight(owners: Collection[str], all_seeing: Collection[str] = (INSTALLER,)) -> bool:
    """Given the owners of the private data that was shown. A lesser role sees only its own."""
    return len(owners) > 1 or any(owner == NOBODY or owner in all_seeing for owner in owners)


class Sight:
    """What the exports of one run were shown, for each address of a site."""

    def __init__(self) -> None:
        self.recorded: dict[str, set[bool | None]] = defaultdict(set)
        """What its downloads say: that they saw everything, that they did not, or nothing."""
        self.private_owners: dict[str, set[str]] = defaultdict(set)

    def note(
        self, site: str, saw_everything: bool | None, resource: dict[str, Any], is_plain: bool
    ) -> None:
        self.recorded[site].add(saw_everything)
        if not is_plain and is_for_its_owner(resource):
            self.private_owners[site].add(owner_of(resource))

    def is_proven(self, site: str) -> bool:
        """For an export that does not say: whether its private data shows a key that sees all."""
        return proves_full_sight(self.private_owners.get(site, ()))
