"""The contexts of a JSON-LD file, rewritten so that the parser fetches and drops nothing."""

import re
from typing import Any

from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.identifiers import DEFAULT_PREFIXES, resolve_id
from gmn_toolkit.rdf.json_contexts import (
    is_linked_art,
    linked_art_context,
    linked_art_context_for,
    saved_context,
)
from gmn_toolkit.rdf.terms import text_of
from gmn_toolkit.readers.options import ReadOptions

UNMAPPED = "urn:gmn:unmapped:"
"""The vocabulary of last resort: keys that a parser would drop come out under it."""


class Contexts:
    """The contexts met so far in one file, and what they define."""

    def __init__(self, reading: Reading, options: ReadOptions) -> None:
        self._reading = reading
        self._unread_urls: set[str] = set()
        self.given = saved_context(options.context) if options.context else None
        self.shipped: dict[str, Any] = {}
        """Linked Art's context, once the file has named it."""
        self.record: Any = None
        """The record being read."""
        self.base = options.base
        self.prefixes = dict(DEFAULT_PREFIXES)
        self.defined: set[str] = set()
        self.aliases: dict[str, str] = {}
        """The keyword that each term stands for, as ``id`` may for ``@id``."""
        self.datatypes: dict[str, str] = {}
        self.maps = {"@reverse", "@nest"}
        """The keys whose object is a map of values, and not a node."""
        self.opaque: set[str] = set()
        """The keys whose value is a JSON literal."""
        self.ignored = {"@context"}

    def outermost(self) -> list[Any]:
        """Return the context around the whole file: the default prefixes, then ``--context``."""
        given = self.prepared(self.given, 0) if self.given else []
        return [DEFAULT_PREFIXES | {"@vocab": UNMAPPED}, *given]

    def prepared(self, context: Any, line: int) -> list[Any]:
        """Return a context as a list of objects, with each URL replaced or left out."""
        parts: list[Any] = []
        for part in context if isinstance(context, list) else [context]:
            if isinstance(part, str):
                parts += self._context_at(part, line)
            elif isinstance(part, dict):
                imported = part.get("@import")
                parts += self._context_at(imported, line) if isinstance(imported, str) else []
                parts.append(self._prepare_definitions(part, line))
            else:
                parts += [part, {"@vocab": UNMAPPED}]
        return parts

    def _context_at(self, url: str, line: int) -> list[Any]:
        """Return the shipped Linked Art context for its URL, and nothing for any other URL.

        Another URL is reported once, unless ``--context`` stands in for it.
        """
        if is_linked_art(url):
            self._reading.files[-1].is_linked_art = True
            self.ignored.add("_complete")  # A hint to clients, which is given no meaning.
            record, self.shipped = self.record, linked_art_context()
            return self.prepared(
                linked_art_context_for(record) if record else linked_art_context(), line
            )
        if url not in self._unread_urls and self.given is None:
            self._unread_urls.add(url)
            self._reading.flag("context-not-read", line, url=url)
        return []

    def _prepare_definitions(self, context: dict[str, Any], line: int) -> dict[str, Any]:
        """Record one context object's definitions, and return them as the parser needs them.

        A term defined as null is put under ``UNMAPPED``, so that its use can be reported.
        """
        prepared = {}
        for term, definition in sorted(context.items(), key=lambda pair: pair[0] != "@base"):
            meaning = definition.get("@id") if isinstance(definition, dict) else definition
            self._record_definition(
                term, meaning, definition if isinstance(definition, dict) else {}
            )
            if isinstance(definition, dict) and "@context" in definition:
                definition = definition | {"@context": self.prepared(definition["@context"], line)}
            if term == "@base" and isinstance(definition, str):
                self.base = _resolved(definition, self.base)
            elif term == "@vocab" and isinstance(definition, str) and self._is_relative(definition):
                definition = _resolved(definition, self.base)  # Not against the last resort.
            if term == "@version":
                definition = 1.1
            elif definition is None and term not in ("@base", "@language", "@direction"):
                definition = (
                    UNMAPPED + ("" if term == "@vocab" else term) if ":" not in term else None
                )
            if term != "@import":
                prepared[term] = definition
        return prepared

    def _is_relative(self, address: str) -> bool:
        """Return whether an address has no scheme or prefix, and is no defined term."""
        return ":" not in address and address not in self.defined

    def _record_definition(self, term: str, meaning: Any, definition: dict[str, Any]) -> None:
        """Record a term's datatype, and whether it is an alias, prefix, map or JSON literal."""
        self.defined.add(term)
        datatype = definition.get("@type")
        is_coerced = isinstance(datatype, str) and not datatype.startswith("@")
        self.datatypes[term] = str(datatype) if is_coerced else ""
        if isinstance(meaning, str) and meaning.startswith("@"):
            self.aliases[term] = meaning
        elif isinstance(meaning, str) and meaning.endswith(("/", "#", ":")) and term[:1] != "@":
            self.prefixes[term] = meaning
            if term == "gmn":
                self._reading.files[-1].gmn_namespaces.add(meaning)
        container = str(definition.get("@container", ""))
        if meaning == "@nest" or re.search("@(language|index|id|type)", container):
            self.maps.add(term)
        if definition.get("@type") == "@json":
            self.opaque.add(term)


def _resolved(address: str, base: str) -> str:
    """Return an address resolved against the base, keeping a final ``#``."""
    resolved = resolve_id(address, base, {})
    return text_of(resolved) + "#" * (address[-1:] == "#" != resolved[-2]) if resolved else address
