"""GEDCOM's lines as trees, one for each record. No message quotes a line: it may be private."""

import re
from collections.abc import Iterator

from gmn_toolkit.model.reading import Reading
from gmn_toolkit.system.errors import GmnError

_LINE = re.compile(r"[ \t]*([0-9]{1,2})[ \t]+(?:(@[^@]+@)[ \t]*)?(\w+)(?:[ \t](.*))?")
_POINTER = re.compile(r"@[^@#][^@]*@")
PRIVACY_TAG = re.compile(r"(?<![A-Z])_?RESN|_+PRIV\w*|_+CONFIDENTIAL")
NOTES = ("NOTE", "SNOTE")


class Node:
    """A GEDCOM line with those below it. Lines that are never marked as read get reported."""

    __slots__ = (
        "children",
        "is_private",
        "is_read",
        "is_rejected",
        "line",
        "tag",
        "value",
        "xref",
    )

    def __init__(self, tag: str, value: str, line: int, xref: str | None = None) -> None:
        self.tag = tag
        self.value = value
        self.line = line
        self.xref = xref
        self.children: list[Node] = []
        self.is_private = self.is_rejected = self.is_read = False

    @property
    def text(self) -> str:
        """Return the value on one line, with single spaces."""
        return " ".join(self.value.split())

    @property
    def pointer(self) -> str | None:
        """Return the value if it is a pointer such as ``@I1@``, else None."""
        value = self.value.strip()
        return value if _POINTER.fullmatch(value) else None

    @property
    def says_no(self) -> bool:
        """Return whether the line denies what its tag says, as ``DIV N`` does."""
        return self.text.upper() in ("N", "NO", "0", "FALSE", "NONE")

    @property
    def words(self) -> str:
        """Return the value's words in lower case, with no punctuation."""
        return words_of(self.value)

    def find(self, *tags: str) -> list["Node"]:
        """Return the lines directly below that have one of the tags and are not rejected."""
        return [child for child in self.children if child.tag in tags and not child.is_rejected]

    def take(self, *tags: str) -> list["Node"]:
        """Return the lines that ``find`` gives for these tags, and mark them as read."""
        found = self.find(*tags)
        for child in found:
            child.is_read = True
        return found

    def walk(self) -> Iterator["Node"]:
        """Yield this line and all those below it, in the file's order."""
        yield self
        for child in self.children:
            yield from child.walk()

    def make_private(self) -> None:
        """Mark this line and all those below it as private."""
        for node in self.walk():
            node.is_private = True


def words_of(text: str) -> str:
    """Return the words in lower case, with a space between: ``REL_PARTNERS`` has two."""
    return " ".join(re.findall(r"[^\W_]+", text.lower()))


def parse(text: str, name: str, reading: Reading) -> tuple[list[Node], list[Node]]:
    """Return the records, and those of them with a damaged line that may be a mark of privacy."""
    records: list[Node] = []
    restricted: list[Node] = []
    above: list[Node] = []
    continued: dict[Node, list[str]] = {}
    is_skipping = False
    for number, line in enumerate(text.split("\n"), 1):
        parts = _LINE.fullmatch(line)
        level = int(parts[1]) if parts else -1
        if not parts or level > len(above) or (is_skipping and level):
            if not line.strip():
                continue
            if not records:
                raise GmnError(f"{name} is not a GEDCOM file: it does not begin with “0 HEAD”.")
            if PRIVACY_TAG.search(line.upper()):
                restricted.append(records[-1])
            if not parts and not is_skipping and above[-1].tag in NOTES and _is_prose(line):
                continued.setdefault(above[-1], []).append(f"\n{line}")  # A line break, as typed.
            elif not is_skipping:  # What follows may belong to another line, or to another person.
                reading.flag("gedcom-line-invalid", number)
                is_skipping = True
            continue
        is_skipping = False
        del above[level:]
        tag, value = parts[3].upper(), parts[4] or ""
        if level and tag in ("CONC", "CONT"):
            continued.setdefault(above[-1], []).append(value if tag == "CONC" else f"\n{value}")
            continue
        node = Node(tag, value, number, parts[2])
        (above[-1].children if level else records).append(node)
        above.append(node)
    for node, rest in continued.items():
        node.value += "".join(rest)
    return records, restricted


def _is_prose(line: str) -> bool:
    """Return whether a line with no level is free text, and not a mistyped ``O @I1@ INDI``."""
    return not re.match(r"\s*(?:[0-9]{1,2}[A-Z_@]|\S{0,2} *@\S+@)", line)
