"""The line by which a file says that the toolkit wrote it, and whether it is internal."""

import hashlib
import re
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

Kind: TypeAlias = Literal["output", "report", "network", "query result", "export", "generated"]
"""``export`` is what ``gmn fetch`` saves; ``generated`` is what is made from the ontology."""

# No colon, comma, slash or double hyphen, so that it fits a comment, a heading or a JSON-LD term.
_INTERNAL = ". INTERNAL - may hold private data - do not publish"
_WORDS = rb"Written by gmn-toolkit \((output|report|network|query result|export|generated)\)"
_MARK = _WORDS + b"(%s)?" % re.escape(_INTERNAL.encode())
INTERNAL_MARK = re.compile(_WORDS + re.escape(_INTERNAL.encode()))
# Only where a writer puts it: a record that quotes the words is still the user's.
_AT_START = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:#|/\*|//|(?:<[?!][^<>]*>\s*)?<!--"
    rb'|\{\s*(?:"@context":\s*\{\s*|"written_by":\s*)"|[^\n]*[,;\t]"?#) ?' + _MARK
)
_XML_OPENING = re.compile(r"<[?!][^<>]*>\n?")


class Mark(NamedTuple):
    kind: Kind
    internal: bool = False

    def __str__(self) -> str:
        return f"Written by gmn-toolkit ({self.kind}){_INTERNAL if self.internal else ''}"

    def in_turtle(self, text: str = "") -> str:
        return f"# {self}\n{text}"

    def in_markup(self, text: str) -> str:
        """For XML, HTML and Markdown: a comment, after any declaration."""
        start = opening.end() if (opening := _XML_OPENING.match(text)) else 0
        return f"{text[:start]}<!-- {self} -->\n{text[start:]}"

    def as_heading(self) -> str:
        """For a last, empty column of a CSV file."""
        return f"# {self}"

    def put_beside(self, path: Path) -> None:
        """For a format with no room for a mark. It holds until the file is edited."""
        from gmn_toolkit.system.atomic_files import is_stream, write_text

        if not is_stream(path):
            write_text(_beside(path), self.in_turtle(f"{_digest(path)}\n"))


def mark_at_start(head: bytes) -> Mark | None:
    if found := _AT_START.match(head):
        return Mark(found[1].decode(), bool(found[2]))  # type: ignore[arg-type]
    return None


def mark_beside(path: Path) -> Mark | None:
    try:
        note = _beside(path).read_bytes()
        return mark_at_start(note) if _digest(path).encode() in note else None
    except OSError:
        return None


def _beside(path: Path) -> Path:
    return path.with_name(f".{path.name}.gmn")


def _digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
