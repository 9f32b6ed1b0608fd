"""The RDF term for one Omeka value. Values are told apart by their keys, never by ``type``."""

import re
from dataclasses import replace
from functools import lru_cache
from typing import Any

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import nearest
from gmn_toolkit.rdf.identifiers import is_absolute, legal_language, resolve_id
from gmn_toolkit.rdf.namespaces import XSD, prefixed
from gmn_toolkit.rdf.terms import Term, iri, literal, local_name, text_of
from gmn_toolkit.readers.omeka.addresses import complete_address
from gmn_toolkit.readers.omeka.contexts import ResolvedKey, Vocabulary
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.system.json_text import Decimal

_UNKNOWN_PREFIX = (
    "The export does not say what the prefix {?prefix}: stands for, so its terms %s. "
    "The site's context, at {?url}, does."
)
_WITH_SECONDS = re.compile(r"T[0-9]{2}:[0-9]{2}:[0-9]{2}")
_TEXT, _LINK = "text", "link"
_OF_ANY_VALUE = {"type", "property_id", "property_label", "is_public"}
_OF_A_LINK = {"value_resource_name", "url", "display_title"} | {
    *("thumbnail_url", "thumbnail_title", "thumbnail_type")
}
_COMPLETED = "“{?id}” is not a full address. It was completed."


class ValueReader:
    """A converter of Omeka's value objects to terms, under the prefixes of one context.

    Findings collect in ``hits``, for the caller to place on a record or to discard.
    """

    def __init__(self, vocabulary: Vocabulary, options: ReadOptions) -> None:
        self.vocabulary = vocabulary
        self.site: str | None = None
        self.hits: list[Hit] = []
        self.linked: dict[str, Term] = {}
        """What Omeka itself links to, and so shows to whoever made the export."""
        self.typed_in: set[Term] = set()
        """The addresses that editors typed, which prove nothing about what is public."""
        self._options = options
        self._ids: dict[str, Term | None] = {}
        self._unknown: dict[tuple[str, str | None], Hit] = {}

    def plain_term(self, value: Any, name: ResolvedKey) -> Term | None:
        """Return the term of an ordinary public text or link, or None if it needs a full reading.

        This is the fast path for most values, which have nothing else to read and nothing to
        report.
        """
        if type(value) is not dict or value.get("is_public") is not True:
            return None
        form = _plain_form(tuple(value))
        content = value.get("@id" if form is _LINK else "@value")
        if form is None or type(content) is not str:
            return None
        if form is _LINK:
            return self.linked.get(content) or self._remember_link(content)
        if name.takes_links and ":" in content:
            return None
        if form is _TEXT:
            return literal(content)
        if type(qualifier := value[form]) is not str:
            return None
        if form == "@language":
            return (language := legal_language(qualifier)) and literal(content, None, language)
        datatype = self.vocabulary.name(qualifier)
        is_known = datatype.term and not datatype.unknown_prefix
        return _typed_literal(content, datatype.term) if is_known else None

    def _remember_link(self, address: str) -> Term | None:
        """Return the IRI of a link that Omeka made, and add it to ``linked``; None if faulty."""
        if self.id(address) == iri(address):
            self.linked[address] = self._ids[address] or ""
        return self.linked.get(address)

    def term(self, value: dict[str, Any], name: ResolvedKey) -> Term | None:
        """Return the literal or IRI that a value stands for, or report it and return None."""
        if value.get("@value") is not None:
            return self._literal(value, name)
        if _is_typed_in(value):
            return self._read_typed_uri(value["@id"])
        if "@id" in value or "value_resource_id" in value:
            kind = value.get("value_resource_name") or "resources"
            term = self.resource(value.get("@id"), kind, value.get("value_resource_id"))
            if term and "value_resource_id" in value:
                self.linked[text_of(term)] = term
            return term
        self.flag("omeka-value-unreadable")
        return None

    def resource(self, address: Any, kind: str, number: Any) -> Term | None:
        """Return a resource's IRI, reporting an address that is invalid or had to be repaired.

        With no address, the IRI is made of the site's address, the kind and the number.
        """
        if address is None:
            address = f"{self.site}/api/{kind}/{number}" if self.site else number
        text = str(address)
        term = self.id(text) if isinstance(address, str | int) else None
        if term is None:
            self.flag("id-invalid", id=text if isinstance(address, str) else "…")
        elif "%" in term and term.count("%") > text.count("%"):
            self.flag("id-repaired", term, id=text)
        return term

    def id(self, text: str) -> Term | None:
        """Return the IRI for a full, prefixed or relative id, or None. Nothing is reported."""
        if text not in self._ids:
            # A site's addresses differ only in their numbers, so one check serves them all.
            stem = text.rstrip("0123456789")
            if stem != text and stem.endswith("/") and self.id(stem) == iri(stem):
                self._ids[text] = iri(text)
            else:
                self._ids[text] = resolve_id(text, self._options.base, self.vocabulary.prefixes)
        return self._ids[text]

    def text(self, text: str, tag: Any) -> Term:
        """Return a literal with this language tag. An invalid tag is reported and left off."""
        language = legal_language(tag) if isinstance(tag, str) else None
        term = literal(text, language=language)
        if tag and language is None and str(tag).strip():
            self.flag("language-invalid", term, language=str(tag))
        return term

    def checked_term(self, name: ResolvedKey) -> Term | None:
        """Return the key's IRI, if it has one, and report a key or prefix that is undefined."""
        if name.term is None or name.unknown_prefix:
            if (name.key, self.site) not in self._unknown:
                self._unknown[name.key, self.site] = self._unknown_name(name)
            self.hits.append(self._unknown[name.key, self.site])
        return name.term

    def warn_of_module_key(self, name: ResolvedKey) -> None:
        """Warn that a key which some module added is not read.

        Editors cannot remove it, so it must not fail the run.
        """
        self.hits.append(replace(_hit("unknown-key", key=name.key), severity="warning"))

    def flag(self, rule: str, value: Term | None = None, **texts: str) -> None:
        """Add a pending finding of this rule, with ``texts`` as its details."""
        self.hits.append(_hit(rule, value, **texts))

    def _literal(self, value: dict[str, Any], name: ResolvedKey) -> Term | None:
        """Return the term for ``@value``: a literal, or an IRI where the property takes links."""
        content = value["@value"]
        if type(content) is str:
            if name.takes_links and self._is_address(content.strip()):
                return self._read_typed_uri(content)
            if tag := value.get("@language") or name.language:
                return self.text(content, tag)
        written = value.get("@type", name.datatype)
        datatype = (
            self.checked_term(self.vocabulary.name(written)) if isinstance(written, str) else None
        )
        term = _typed_literal(content, datatype)
        if term is None:
            self.flag("omeka-value-unreadable")
        return term

    def _is_address(self, text: str) -> bool:
        """Return whether the text is an http(s) URL, or a name with a known prefix."""
        prefix = text.partition(":")[0]
        return is_absolute(text) and (
            prefix in ("http", "https") or prefix in self.vocabulary.prefixes
        )

    def _read_typed_uri(self, typed: str) -> Term:
        """Return the term for a URI that an editor typed, and add it to ``typed_in``."""
        self.typed_in.add(term := self._typed_address(typed))
        return term

    def _typed_address(self, typed: str) -> Term:
        """Return the IRI for a typed URI, repaired if need be, or else report it and return text.

        Omeka accepts any text as a URI.
        """
        text = typed.strip()
        if (full := complete_address(text, self.site)) and (term := self.id(full)):
            self.hits.append(replace(_hit("id-repaired", term, id=text), message=_COMPLETED))
            return term
        opening = text.split(maxsplit=1)[0] if text else ""
        looks_whole = is_absolute(text) or "://" in opening
        if looks_whole and is_absolute(opening) and self.id(text):
            return self.resource(text, "", None) or literal(text)
        self.flag("omeka-uri-invalid", literal(text))
        return literal(text)

    def _unknown_name(self, name: ResolvedKey) -> Hit:
        """Return the finding for an undefined prefix, or for an unknown key with a suggestion."""
        if name.unknown_prefix:
            url = f"{self.site or '…'}/api-context"
            return replace(
                _hit("unknown-prefix", prefix=name.unknown_prefix, url=url),
                message=_UNKNOWN_PREFIX
                % ("were kept as written" if name.term else "were left out"),
                severity=None if name.term else "violation",
            )
        ontology = self._options.ontology
        meant = nearest(iri(name.key), [*ontology.shortcuts, *ontology.classes])
        suggestion = {"suggestion": prefixed(meant)} if meant else {}
        return _hit("unknown-key", None, key=name.key, **suggestion)

    def is_word_for(self, label: str, term: Term) -> bool:
        """Return whether a label only repeats the address, or the ontology's word for it."""
        shortcuts = self._options.ontology.shortcuts.values()
        chosen = (shortcut.choices.get(label.lower()) for shortcut in shortcuts if shortcut.choices)
        return label == text_of(term) or local_name(term) in map(local_name, filter(None, chosen))


def _typed_literal(value: Any, datatype: Term | None) -> Term | None:
    """Return the literal for a JSON string, number or boolean, or None for any other value."""
    if isinstance(value, Decimal):
        return literal(value, datatype or (XSD.double if "e" in value.lower() else XSD.decimal))
    if isinstance(value, bool):
        return literal(str(value).lower(), datatype or XSD.boolean)
    if isinstance(value, int):
        return literal(str(value), datatype or XSD.integer)
    if not isinstance(value, str):
        return None
    if datatype == XSD.dateTime and not _WITH_SECONDS.search(value):
        # NumericDataTypes calls 10:30+01:00 a dateTime. Adding seconds would invent precision.
        return literal(value)
    return literal(value, datatype)


@lru_cache(maxsize=256)
def _plain_form(keys: tuple[str, ...]) -> str | None:
    """Return the form of a value with these keys, or None if it is not a plain value.

    The form is ``_TEXT``, ``_LINK``, or the key that qualifies the text: ``@language`` or
    ``@type``.
    """
    own = set(keys) - _OF_ANY_VALUE
    if own - _OF_A_LINK == {"@id", "value_resource_id"}:
        return _LINK
    if own == {"@value"}:
        return _TEXT
    return next((key for key in ("@language", "@type") if own == {"@value", key}), None)


def _is_typed_in(value: dict[str, Any]) -> bool:
    """Return whether an ``@id`` is an address that an editor typed, not a link that Omeka made."""
    return (
        "value_resource_id" not in value
        and isinstance(value.get("@id"), str)
        and ("type" in value or "property_id" in value)
        and not str(value.get("type")).startswith("resource")
    )


def _hit(rule: str, value: Term | None = None, **texts: str) -> Hit:
    """Return a finding of this rule, with ``texts`` as its details."""
    return Hit(rule, value=value, details={name: literal(text) for name, text in texts.items()})
