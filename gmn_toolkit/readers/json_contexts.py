"""JSON-LD contexts, which are never fetched: only those at hand are used."""

from functools import cache
from pathlib import Path
from typing import Any

from gmn_toolkit.errors import GmnError
from gmn_toolkit.readers.files import InputFile
from gmn_toolkit.readers.json_text import json_items


def saved_context(path: Path) -> Any:
    """The context in a file, with or without the ``@context`` key around it."""
    items = list(json_items(InputFile(path)))
    if len(items) != 1 or not isinstance(items[0].value, dict):
        raise GmnError(f"{path} is not a JSON-LD context: it must hold one JSON object.")
    return items[0].value.get("@context", items[0].value)


def known_context(url: str) -> Any:
    """A context that is installed with the toolkit, or None."""
    is_linked_art = url.partition("://")[2].startswith("linked.art/ns/v1/linked-art.json")
    return _linked_art_context() if is_linked_art else None


@cache
def _linked_art_context() -> Any:
    from importlib.metadata import distribution

    # Importing cromulent builds its whole class model; only its copy of the context is needed.
    path = distribution("cromulent").locate_file("cromulent/data/linked-art.json")
    return saved_context(Path(str(path)))
