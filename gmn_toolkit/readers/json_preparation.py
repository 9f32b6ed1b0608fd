"""Prepares JSON so that a standard JSON-LD parser loses nothing and reaches for nothing."""

import re
from dataclasses import dataclass
from typing import Any

from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.identifiers import DEFAULT_PREFIXES
from gmn_toolkit.rdf.json_contexts import (
    is_linked_art,
    linked_art_context,
    linked_art_context_for,
    saved_context,
)
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.system.json_text import Decimal, Item
from gmn_toolkit.system.limits import MAX_NESTING, too_deep

MARKER = "urn:gmn:object"
"""Added to each node object, so that its statements can be traced to its line."""
UNMAPPED = "urn:gmn:unmapped:"
"""The vocabulary of last resort: keys that a parser would drop come out under it."""

_KEYWORDS = frozenset(
    ("@context", "@id", "@type", "@value", "@language", "@direction", "@list", "@set", "@graph")
) | {"@reverse", "@index", "@included", "@nest", "@none"}
_NEXT_BRACE = re.compile(r'(?:[^"{]++|"(?:[^"\\]++|\\.)*+")*+\{')
_XSD = DEFAULT_PREFIXES["xsd"]


@dataclass(frozen=True, slots=True)
class JsonObject:
    line: int
    parent: int | None
    key: str
    """The key under which it stands in its parent."""


class Preparer:
    def __init__(self, reading: Reading, options: ReadOptions) -> None:
        self._reading = reading
        self._given_context = saved_context(options.context) if options.context else None
        self.objects: list[JsonObject] = []
        self.prefixes = dict(DEFAULT_PREFIXES)
        self._aliases: dict[str, str] = {}
        self._maps: set[str] = {"@reverse", "@nest"}
        self._opaque: set[str] = set()
        self._unread: set[str] = set()
        self._lines: dict[int, int] = {}
        self._record: Any = None
        self._ignored = {"@context"}

    def outer_context(self) -> list[Any]:
        given = self._context(self._given_context, 0) if self._given_context else []
        return [DEFAULT_PREFIXES | {"@vocab": UNMAPPED}, *given]

    def prepare(self, item: Item) -> Any:
        self._lines = object_lines(item, self._reading.files[-1].name)
        if not isinstance(item.value, dict | list):
            self._reading.flag("json-stray-value", item.line)
            return None
        self._record = item.value
        return self._value(item.value, None, "", item.line)

    def _value(self, value: Any, parent: int | None, key: str, line: int) -> Any:
        if isinstance(value, list):
            return [self._value(member, parent, key, line) for member in value]
        if isinstance(value, Decimal):
            return {
                "@value": value,
                "@type": _XSD + ("double" if "e" in value.lower() else "decimal"),
            }
        if not isinstance(value, dict):
            return value
        line = self._lines.get(id(value), line)
        prepared: dict[str, Any] = {}
        if "@context" in value:
            prepared["@context"] = self._context(value["@context"], line)
        keywords = {str(self._aliases.get(name, name)) for name in value}
        if "@value" in keywords:
            return prepared | self._literal(value, keywords, line)
        only_wraps = keywords <= {"@context", "@graph"} and parent is None
        if not (only_wraps or key in self._maps or keywords & {"@list", "@set"}):
            self.objects.append(JsonObject(line, parent, key))
            parent = prepared[MARKER] = len(self.objects) - 1
        for name, member in value.items():
            if name.startswith("@") and name not in _KEYWORDS:
                name = UNMAPPED + name
            if name not in self._ignored:
                prepared[name] = self._member(name, member, parent, line)
        return prepared

    def _member(self, name: str, member: Any, parent: int | None, line: int) -> Any:
        if name in self._opaque:
            return member
        if self._aliases.get(name, name) == "@id" and type(member) is int:
            return str(member)
        return self._value(member, parent, name, line)

    def _literal(self, value: dict[str, Any], keywords: set[str], line: int) -> dict[str, Any]:
        kept = {name: v for name, v in value.items() if self._aliases.get(name, name) in _KEYWORDS}
        for name in value.keys() - kept.keys():
            self._reading.flag("unknown-key", line, key=name)
        kept.pop("@context", None)
        if isinstance(kept.get("@value"), Decimal) and "@type" not in keywords:
            kept["@type"] = _XSD + "decimal"
        return kept

    def _context(self, context: Any, line: int) -> list[Any]:
        """The context as a list of objects, with each URL replaced by what is at hand for it."""
        parts: list[Any] = []
        for part in context if isinstance(context, list) else [context]:
            if isinstance(part, str):
                parts += self._context_at(part, line)
            elif isinstance(part, dict):
                imported = part.get("@import")
                parts += self._context_at(imported, line) if isinstance(imported, str) else []
                parts.append(self._definitions(part, line))
            else:
                parts += [part, {"@vocab": UNMAPPED}]
        return parts

    def _context_at(self, url: str, line: int) -> list[Any]:
        if is_linked_art(url):
            self._ignored.add("_complete")  # A hint to clients, which is given no meaning.
            record = self._record
            return self._context(
                linked_art_context_for(record) if record else linked_art_context(), line
            )
        if url not in self._unread and self._given_context is None:
            self._unread.add(url)
            self._reading.flag("context-not-read", line, url=url)
        return []

    def _definitions(self, context: dict[str, Any], line: int) -> dict[str, Any]:
        prepared = {}
        for term, definition in context.items():
            meaning = definition.get("@id") if isinstance(definition, dict) else definition
            self._note(term, meaning, definition if isinstance(definition, dict) else {})
            if isinstance(definition, dict) and "@context" in definition:
                definition = definition | {"@context": self._context(definition["@context"], line)}
            if term == "@version":
                definition = 1.1
            elif definition is None and term not in ("@base", "@language", "@direction"):
                definition = (
                    UNMAPPED + ("" if term == "@vocab" else term) if ":" not in term else None
                )
            if term != "@import":
                prepared[term] = definition
        return prepared

    def _note(self, term: str, meaning: Any, definition: dict[str, Any]) -> None:
        if isinstance(meaning, str) and meaning.startswith("@"):
            self._aliases[term] = meaning
        elif isinstance(meaning, str) and meaning.endswith(("/", "#", ":")) and term[:1] != "@":
            self.prefixes[term] = meaning
            if term == "gmn":
                self._reading.files[-1].gmn_namespaces.add(meaning)
        container = str(definition.get("@container", ""))
        if meaning == "@nest" or re.search("@(language|index|id|type)", container):
            self._maps.add(term)
        if definition.get("@type") == "@json":
            self._opaque.add(term)


def object_lines(item: Item, name: str) -> dict[int, int]:
    """The line of each object, by its ``id``. Objects open in the order that a walk finds them."""
    lines = {}
    position, line = 0, item.line
    waiting = [(item.value, 1)]
    while waiting:
        value, depth = waiting.pop()
        if depth > MAX_NESTING:
            raise too_deep(name, line)
        if isinstance(value, dict):
            if brace := _NEXT_BRACE.match(item.text, position):
                line += item.text.count("\n", position, brace.end())
                position = brace.end()
            lines[id(value)] = line
            value = list(value.values())
        if isinstance(value, list):
            waiting += [
                (inner, depth + 1) for inner in reversed(value) if isinstance(inner, dict | list)
            ]
    return lines
