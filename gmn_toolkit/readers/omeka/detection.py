"""Tests that recognise Omeka's JSON and its parts. A private mark counts wherever it stands."""

import re
from typing import Any

from gmn_toolkit.readers.omeka.addresses import api_address

RESOURCE_TYPES = ("o:Item", "o:ItemSet", "o:Media")
DOWNLOAD = "o-gmn:download"
"""Under this key, beside the site's context, ``gmn fetch`` records what it was shown."""

_KEYS = frozenset(
    ("o:id", "o:is_public", "is_public", "property_id", "value_resource_id", "@annotation")
)
_CONTEXT_URL = re.compile(r"(.*)/api-context/?(?:[?#].*)?")
# The last alternative is a letter written as an escape, behind which any key could hide.
_HINT = re.compile(rf'"o:|api-context|{"|".join(sorted(_KEYS))}|\\u00[2-7]')
_PUBLIC = (True, "true", "1")


def as_list(value: Any) -> list[Any]:
    """Return a list as it is, and any other value, even None, as a list of one."""
    return value if type(value) is list else [value]


def may_hold_omeka(text: str) -> bool:
    """Return whether JSON text may be Omeka's: a quick test before the slower ``is_omeka``."""
    return _HINT.search(text) is not None


def is_omeka(value: Any) -> bool:
    """Return whether a JSON value has one of Omeka's keys, classes or contexts at any depth."""
    waiting = [value]
    while waiting:
        value = waiting.pop()
        if isinstance(value, list):
            waiting += value
        elif isinstance(value, dict):
            if (
                not _KEYS.isdisjoint(value)
                or any(name in RESOURCE_TYPES for name in as_list(value.get("@type")))
                or site_of_context(value.get("@context")) is not None
            ):
                return True
            waiting += [inner for key, inner in value.items() if key != "@context"]
    return False


def is_public(node: dict[str, Any]) -> bool:
    """Return whether a resource or value is public. A mark that is unclear means private."""
    return node.get("is_public", True) in _PUBLIC and node.get("o:is_public", True) in _PUBLIC


def is_site_context(value: Any) -> bool:
    """Return whether this is what ``/api-context`` answers, or the head of a fetched export."""
    return (
        isinstance(value, dict)
        and value.keys() - {DOWNLOAD} == {"@context"}
        and isinstance(value["@context"], dict)
    )


def number_of(reference: dict[str, Any]) -> str:
    """Return the Omeka id of a resource or reference: its ``o:id``, or the end of its ``@id``.

    Some programs that save JSON again write 7 as 7.0.
    """
    number = reference.get("o:id") or str(reference.get("@id", "")).rpartition("/")[2]
    return str(number).removesuffix(".0")


def class_of(resource: dict[str, Any]) -> str:
    """Return a resource's class as the site writes it: ``crm:E53_Place``, or else ``o:Item``."""
    names = [str(name) for name in as_list(resource.get("@type") or "o:Item")]
    return next((name for name in names if not name.startswith(("o:", "o-"))), names[0])


def is_template(value: Any) -> bool:
    """Return whether this is a resource template, as the API gives it or as Omeka exports it."""
    return isinstance(value, dict) and "o:resource_template_property" in value


def site_of_context(context: Any) -> str | None:
    """Return the site's address if the context is a URL ending in ``/api-context``, else None."""
    for part in as_list(context):
        if isinstance(part, str) and (match := _CONTEXT_URL.fullmatch(part)):
            return match[1]
    return None


def error_text(value: Any) -> str | None:
    """Return the message of an Omeka error page, or None if the value is not one."""
    if not isinstance(value, dict) or value.keys() != {"errors"}:
        return None
    errors = value["errors"]
    groups = errors.values() if isinstance(errors, dict) else [errors]
    texts = [text for group in groups for text in as_list(group) if isinstance(text, str)]
    return " ".join(texts).rstrip(".") or "no reason given"


def is_hidden_link(value: dict[str, Any]) -> bool:
    """Return whether a value is the empty stub of a link to an item the exporter could not see."""
    return (
        value.get("@value") is None
        and value.get("@id") is None
        and value.get("value_resource_id") is None
        and ("@value" in value or "@id" in value)
    )


def only_mirrors_links(reverse: Any) -> bool:
    """Return whether every entry under ``@reverse`` is an Omeka resource.

    Omeka's ``@reverse`` repeats other items' links, without saying which of them are private.
    """
    groups = reverse.values() if type(reverse) is dict else [reverse or []]
    return all(
        type(entry) is dict and api_address(str(entry.get("@id")))
        for group in groups
        for entry in as_list(group)
    )
