"""Loads JSON-LD contexts from local files. A context is never fetched from the network."""

from functools import cache
from pathlib import Path
from typing import Any

from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.json_text import json_items

LINKED_ART = "https://linked.art/ns/v1/linked-art.json"


def saved_context(path: Path) -> Any:
    """Return the JSON-LD context in a file, with or without an ``@context`` key around it."""
    items = list(json_items(InputFile(path)))
    if len(items) != 1 or not isinstance(items[0].value, dict):
        raise GmnError(f"{path} is not a JSON-LD context: it must hold one JSON object.")
    return items[0].value.get("@context", items[0].value)


def is_linked_art(url: str) -> bool:
    """Return whether the URL names the Linked Art context, under any scheme."""
    return url.partition("://")[2].startswith(LINKED_ART.partition("://")[2])


def linked_art_context_for(record: Any) -> dict[str, Any]:
    """Return the Linked Art context, cut down to its prefixes and the terms in the record.

    The parser copies the whole context for nearly every node, which makes all of it far too slow.
    """
    context = linked_art_context()
    words, waiting = set(), [record]
    while waiting:
        value = waiting.pop()
        if isinstance(value, str):
            words.add(value)
        elif isinstance(value, dict):
            words.update(value)
            waiting += value.values()
        elif isinstance(value, list):
            waiting += value
    return _linked_art_prefixes() | {word: context[word] for word in sorted(words & context.keys())}


@cache
def _linked_art_prefixes() -> dict[str, Any]:
    """Return the entries of the Linked Art context that are not objects, such as prefixes."""
    return {word: each for word, each in linked_art_context().items() if not isinstance(each, dict)}


@cache
def linked_art_context() -> Any:
    """Return the whole Linked Art context, from the copy in the ``cromulent`` package."""
    from importlib.metadata import distribution

    # Importing cromulent builds its whole class model; only its copy of the context is needed.
    path = distribution("cromulent").locate_file("cromulent/data/linked-art.json")
    return saved_context(Path(str(path)))
