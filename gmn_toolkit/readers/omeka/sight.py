"""Whether a download was shown everything. Omeka gives no sign of what it leaves out."""

from collections.abc import Collection
from typing import Any

from gmn_toolkit.readers.omeka.detection import is_public

NOBODY = "nobody"
INSTALLER = "1"
"""The user whom Omeka's installation makes its first administrator."""


def owner_of(resource: dict[str, Any]) -> str:
    owner = resource.get("o:owner")
    if type(owner) is not dict:
        return NOBODY
    return str(owner.get("o:id") or str(owner.get("@id")).rpartition("/")[2])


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
