"""Rewriting of JSON, so that a standard JSON-LD parser loses nothing and fetches nothing."""

import math
import re
from dataclasses import dataclass
from typing import Any

from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.identifiers import DEFAULT_PREFIXES
from gmn_toolkit.readers.json_definitions import UNMAPPED, Contexts
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.system.json_text import Decimal, Item
from gmn_toolkit.system.size_limits import MAX_NESTING, too_deep

MARKER = "urn:gmn:object"
"""Added to each node object, so that its statements can be traced to its line."""

_KEYWORDS = frozenset(
    ("@context", "@id", "@type", "@value", "@language", "@direction", "@list", "@set", "@graph")
) | {"@reverse", "@index", "@included", "@nest", "@none"}
_NEXT_BRACE = re.compile(r'(?:[^"{]++|"(?:[^"\\]++|\\.)*+")*+\{')
_XSD = DEFAULT_PREFIXES["xsd"]
_NUMBERS = "Numbers with a fraction were kept as they are written, not turned into doubles."
_PREFIX = "The context does not define %s:, which was taken to mean %s."


@dataclass(frozen=True, slots=True)
class JsonObject:
    """Where a node object stands in its file: its line, and its parent's index."""

    line: int
    parent: int | None
    key: str
    """The key under which it stands in its parent."""
    item: Item
    has_context: bool
    """A context says how to read it, so any departure from the standard is reported."""

    def line_of(self, key: str) -> int:
        """Return the line on which a key is next written. It is looked up only for a finding."""
        lines = self.item.text.split("\n")[self.line - self.item.line :]
        written = re.compile(rf'"{re.escape(key)}"\s*:')
        return self.line + next((n for n, text in enumerate(lines) if written.search(text)), 0)


class Preparer:
    """A rewriter of one file's JSON for the parser. ``objects`` lists the node objects met."""

    def __init__(self, reading: Reading, options: ReadOptions) -> None:
        self._reading = reading
        self.contexts = Contexts(reading, options)
        self.objects: list[JsonObject] = []
        self._lines: dict[int, int] = {}
        self._item = Item(None, 0, "")
        self._has_context = False
        self._departures: set[str] = set()

    def prepare(self, item: Item) -> Any:
        """Return a top-level JSON value ready for the parser, or report a stray one."""
        self._lines = object_lines(item, self._reading.files[-1].name)
        if not isinstance(item.value, dict | list):
            self._reading.flag("json-stray-value", item.line)
            return None
        self.contexts.record = item.value
        self._item, self._has_context = item, self.contexts.given is not None
        return self._prepare_value(item.value, None, "", item.line)

    def depart(self, how: str, line: int) -> None:
        """Report, once for each way, that the file is not read as JSON-LD 1.1 prescribes."""
        if how not in self._departures:
            self._departures.add(how)
            self._reading.flag("json-ld-departure", line, how=how)

    def _prepare_value(self, value: Any, parent: int | None, key: str, line: int) -> Any:
        """Return a JSON value rewritten at every depth, with ``MARKER`` in each node object."""
        if isinstance(value, list):
            return [self._prepare_value(member, parent, key, line) for member in value]
        if isinstance(value, Decimal):
            return self._prepare_number(value, self.contexts.datatypes.get(key), line)
        if not isinstance(value, dict):
            return value
        line = self._lines.get(id(value), line)
        prepared: dict[str, Any] = {}
        if "@context" in value:
            prepared["@context"] = self.contexts.prepared(value["@context"], line)
            self._has_context = bool(self.contexts.defined - {"@import"})
        keywords = {str(self.contexts.aliases.get(name, name)) for name in value}
        if "@value" in keywords:
            return prepared | self._prepare_literal(value, keywords, line)
        only_wraps = keywords <= {"@context", "@graph"} and parent is None
        if not (only_wraps or key in self.contexts.maps or keywords & {"@list", "@set"}):
            self.objects.append(JsonObject(line, parent, key, self._item, self._has_context))
            parent = prepared[MARKER] = len(self.objects) - 1
        for name, member in value.items():
            if name.startswith("@") and name not in _KEYWORDS:
                name = UNMAPPED + name
            if self._has_context:
                self._report_assumed_prefixes(name, member, line)
            if name in ("@list", "@set") or (
                key in self.contexts.maps and self.contexts.datatypes.get(key)
            ):
                # The members take the datatype of the term that holds them.
                self.contexts.datatypes[f"{key} member"] = self.contexts.datatypes.get(key, "")
                prepared[name] = self._prepare_value(member, parent, f"{key} member", line)
            elif name not in self.contexts.ignored:
                prepared[name] = self._prepare_member(name, member, parent, line)
        return prepared

    def _prepare_number(self, number: Decimal, datatype: str | None, line: int) -> Any:
        """Return a number with a fraction in a form that keeps its digits, unless it is a double.

        The standard makes a double of 450.50, which loses the amount as it was written.
        """
        if datatype and datatype.endswith(("double", "float")):
            return _as_float(number)
        is_double = "e" in number.lower()
        if not datatype and self._has_context and (self.contexts.shipped or is_double):
            return _as_float(number)
        if self._has_context:
            self.depart(_NUMBERS, line)
        if datatype:
            return str(number)  # The parser gives it the datatype.
        return {"@value": number, "@type": _XSD + ("double" if is_double else "decimal")}

    def _report_assumed_prefixes(self, name: str, member: Any, line: int) -> None:
        """Report each default prefix that a key, id or type uses but no context defines."""
        names = [name]
        if self.contexts.aliases.get(name, name) in ("@id", "@type"):
            names += member if isinstance(member, list) else [member]
        for prefix, colon, _ in (each.partition(":") for each in names if isinstance(each, str)):
            if colon and prefix in DEFAULT_PREFIXES and prefix not in self.contexts.defined:
                self.depart(_PREFIX % (prefix, DEFAULT_PREFIXES[prefix]), line)

    def _prepare_member(self, name: str, member: Any, parent: int | None, line: int) -> Any:
        """Return the value under one key ready for the parser. A numeric id becomes text."""
        if name in self.contexts.opaque:
            return _with_floats(member)
        if self.contexts.aliases.get(name, name) == "@id" and type(member) is int:
            return str(member)
        return self._prepare_value(member, parent, name, line)

    def _prepare_literal(
        self, value: dict[str, Any], keywords: set[str], line: int
    ) -> dict[str, Any]:
        """Return a ``@value`` object ready for the parser, reporting and dropping unknown keys."""
        kept = {
            name: v
            for name, v in value.items()
            if self.contexts.aliases.get(name, name) in _KEYWORDS
        }
        for name in value.keys() - kept.keys():
            self._reading.flag("unknown-key", line, key=name)
        kept.pop("@context", None)
        keys = {self.contexts.aliases.get(name, name): name for name in kept}
        content, datatype = kept[keys["@value"]], kept.get(keys.get("@type", ""))
        if datatype == "@json":
            kept[keys["@value"]] = _with_floats(content)
        elif isinstance(content, Decimal):
            number = self._prepare_number(content, datatype and str(datatype), line)
            if isinstance(number, dict):
                kept["@type"], number = number["@type"], content
            kept[keys["@value"]] = number
        return kept


def _as_float(number: Decimal) -> Any:
    """Return the number as a float, or as its text if it is too large for one."""
    value = float(number)
    return value if math.isfinite(value) else str(number)


def _with_floats(value: Any) -> Any:
    """Return a JSON value with its decimals, at any depth, turned into floats."""
    if isinstance(value, dict):
        return {key: _with_floats(member) for key, member in value.items()}
    if isinstance(value, list):
        return list(map(_with_floats, value))
    return _as_float(value) if isinstance(value, Decimal) else value


def object_lines(item: Item, name: str) -> dict[int, int]:
    """Return the line on which each JSON object opens, keyed by Python's ``id`` of the object.

    Objects open in the order that a walk finds them. Raise ``GmnError`` if they nest too deeply.
    """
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
