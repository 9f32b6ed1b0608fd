"""The mark “Written by gmn-toolkit”, which the toolkit puts in its files and finds again."""

import hashlib
import re
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

Kind: TypeAlias = Literal[
    "output", "report", "questions", "network", "query result", "export", "generated", "addresses"
]
"""``export`` is what ``gmn fetch`` saves; ``generated`` is what is made from the ontology."""

# No colon, comma, slash or double hyphen, so that it fits a comment, a heading or a JSON-LD term.
_INTERNAL = ". INTERNAL - may hold private data - do not publish"
_WORDS = (
    rb"Written by gmn-toolkit \((output|report|questions|network|query result|export|generated)\)"
)
_MARK = _WORDS + b"(%s)?" % re.escape(_INTERNAL.encode())
INTERNAL_MARK = re.compile(_WORDS + re.escape(_INTERNAL.encode()))
# Only where a writer puts it: a record that quotes the words is still the user's.
_AT_START = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:#|/\*|//|(?:<[?!][^<>]*>\s*)?<!--"
    rb'|\{\s*(?:"@context":\s*\{\s*|"written_by":\s*)"|[^\n]*[,;\t]"?#) ?' + _MARK
)
_XML_OPENING = re.compile(r"<[?!][^<>]*>\n?")


class Mark(NamedTuple):
    """The note that the toolkit wrote a file: its kind, and whether it may hold private data."""

    kind: Kind
    internal: bool = False

    def __str__(self) -> str:
        return f"Written by gmn-toolkit ({self.kind}){_INTERNAL if self.internal else ''}"

    def in_turtle(self, text: str = "") -> str:
        """Return the text with the mark before it, as a ``#`` comment."""
        return f"# {self}\n{text}"

    def in_markup(self, text: str) -> str:
        """Return XML, HTML or Markdown with the mark as a comment, after any declaration."""
        start = opening.end() if (opening := _XML_OPENING.match(text)) else 0
        return f"{text[:start]}<!-- {self} -->\n{text[start:]}"

    def as_heading(self) -> str:
        """Return the mark as the heading of a last, empty column of a CSV file."""
        return f"# {self}"

    def put_beside(self, path: Path) -> None:
        """Write the mark to a hidden file beside ``path``, for a format with no room for it.

        The hidden file has the content's hash, so the mark holds only until the file is edited.
        """
        from gmn_toolkit.system.atomic_files import is_stream, write_text

        if not is_stream(path):
            write_text(_sidecar_path(path), self.in_turtle(f"{_digest(path)}\n"))


def mark_at_start(head: bytes) -> Mark | None:
    """Return the toolkit's mark if a file's first bytes have one, or None."""
    if found := _AT_START.match(head):
        return Mark(found[1].decode(), bool(found[2]))  # type: ignore[arg-type]
    return None


def mark_beside(path: Path) -> Mark | None:
    """Return the mark in the hidden file beside ``path``, or None if absent or out of date."""
    try:
        note = _sidecar_path(path).read_bytes()
        return mark_at_start(note) if _digest(path).encode() in note else None
    except OSError:
        return None


def _sidecar_path(path: Path) -> Path:
    """Return the path of the hidden file that holds this file's mark."""
    return path.with_name(f".{path.name}.gmn")


def _digest(path: Path) -> str:
    """Return the SHA-256 hash of the file's content."""
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
