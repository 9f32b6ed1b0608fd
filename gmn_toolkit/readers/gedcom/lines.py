"""GEDCOM's lines as trees, one for each record. No message quotes a line: it may be private."""

import re
from collections.abc import Iterator

from gmn_toolkit.model.reading import Reading
from gmn_toolkit.system.errors import GmnError

_LINE = re.compile(r"[ \t]*([0-9]{1,2})[ \t]+(?:(@[^@]+@)[ \t]*)?(\w+)(?:[ \t](.*))?")
_POINTER = re.compile(r"@[^@#][^@]*@")
_PRIVACY_TAG = re.compile(r"(?<![A-Z])RESN|_PRIV\w*|_CONFIDENTIAL")
# "Locked" only forbids changes. Any other word withholds, one that is not known too.
_NOT_PRIVATE = frozenset(("locked", "none", "n", "no", "0", "false", "public"))
NOTES = ("NOTE", "SNOTE")


class Node:
    """A line with those below it. ``take`` notes what has found a place."""

    __slots__ = ("children", "is_private", "is_taken", "line", "tag", "value", "xref")

    def __init__(self, tag: str, value: str, line: int, xref: str | None = None) -> None:
        self.tag = tag
        self.value = value
        self.line = line
        self.xref = xref
        self.children: list[Node] = []
        self.is_private = self.is_taken = False

    @property
    def text(self) -> str:
        """On one line, with single spaces."""
        return " ".join(self.value.split())

    @property
    def pointer(self) -> str | None:
        value = self.value.strip()
        return value if _POINTER.fullmatch(value) else None

    def find(self, *tags: str) -> list["Node"]:
        return [child for child in self.children if child.tag in tags]

    def take(self, *tags: str) -> list["Node"]:
        found = self.find(*tags)
        for child in found:
            child.is_taken = True
        return found

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def make_private(self) -> None:
        for node in self.walk():
            node.is_private = True


def parse(text: str, name: str, reading: Reading) -> tuple[list[Node], list[Node]]:
    """The records, and the nodes in them that are marked as private."""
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
            if _PRIVACY_TAG.search(line.upper()):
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
        if level and _PRIVACY_TAG.fullmatch(tag):
            node.is_taken = True
            if not _NOT_PRIVATE.issuperset(re.split(r"\W+", node.text.lower())):
                restricted.append(above[-1])
        above.append(node)
    for node, rest in continued.items():
        node.value += "".join(rest)
    return records, restricted


def _is_prose(line: str) -> bool:
    """Not a mistyped line, such as one that opens a record with the letter O."""
    return not re.match(r"\s*(?:[0-9]{1,2}[A-Z_@]|\S{0,2} *@\S+@)", line)
