"""Values of the NestedDataType module: a text, and the parts of which it was put together."""

from typing import Any

from gmn_toolkit.readers.omeka.detection import as_list, is_public

PARTS = "properties"


def parts_of(value: dict[str, Any]) -> list[tuple[str, Any]]:
    """Return the parts of a nested value as (key, values) pairs, like those of an annotation.

    The class of the whole becomes a ``dcterms:type`` part.
    """
    groups = as_list(value.get(PARTS))
    if not all(type(group) is dict for group in groups):
        return []
    return [
        ("dcterms:type", [{"@id": name} for name in as_list(content)])
        if key == "@type"
        else (key, list(map(_without_title, as_list(content))))
        for group in groups
        for key, content in group.items()
    ]


def is_private(value: dict[str, Any]) -> bool:
    """Return whether a value is private, or has a private part, which its text repeats."""
    if not is_public(value):
        return True
    waiting = [value.get(PARTS)]
    while waiting:
        each = waiting.pop()
        if type(each) is dict and not is_public(each):
            return True
        waiting += each.values() if type(each) is dict else each if type(each) is list else ()
    return False


def _without_title(part: Any) -> Any:
    """Return a part without its ``label`` if it is a link.

    ``label`` repeats a linked item's title, which may come from a private value.
    """
    is_link = type(part) is dict and "@id" in part
    return {key: content for key, content in part.items() if key != "label"} if is_link else part
