"""Makes one term of one Omeka value. Values are told apart by their keys, never by ``type``."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import nearest
from gmn_toolkit.rdf.identifiers import is_absolute, legal_language, resolve_id
from gmn_toolkit.rdf.namespaces import prefixed
from gmn_toolkit.rdf.terms import Term, iri, literal, local_name, text_of
from gmn_toolkit.readers.omeka.addresses import completed
from gmn_toolkit.readers.omeka.contexts import Name, Vocabulary
from gmn_toolkit.readers.omeka.literals import typed_literal
from gmn_toolkit.readers.options import ReadOptions

_UNKNOWN_PREFIX = (
    "The export does not say what the prefix {?prefix}: stands for, so its terms %s. "
    "The site's context, at {?url}, does."
)
_TEXT, _LINK = "text", "link"
_OF_ANY_VALUE = {"type", "property_id", "property_label", "is_public"}
_OF_A_LINK = {"value_resource_name", "url", "display_title"} | {
    *("thumbnail_url", "thumbnail_title", "thumbnail_type")
}
_COMPLETED = "“{?id}” is not a full address. It was completed."


class Values:
    """What it notices collects in ``hits``, for the caller to place on a record or to discard."""

    def __init__(self, vocabulary: Vocabulary, options: ReadOptions) -> None:
        self.vocabulary = vocabulary
        self.site: str | None = None
        self.hits: list[Hit] = []
        self.linked: dict[str, Term] = {}
        """What Omeka itself links to, and so shows to whoever made the export."""
        self.typed_in: set[Term] = set()
        self._options = options
        self._ids: dict[str, Term | None] = {}
        self._unknown: dict[tuple[str, str | None], Hit] = {}

    def plain(self, value: Any, name: Name) -> Term | None:
        """Most values: public text or a link, with nothing else to read and nothing to report."""
        if type(value) is not dict or value.get("is_public") is not True:
            return None
        form = _form_of(tuple(value))
        content = value.get("@id" if form is _LINK else "@value")
        if form is None or type(content) is not str:
            return None
        if form is _LINK:
            return self.linked.get(content) or self._link(content)
        if name.takes_links and ":" in content:
            return None
        if form is _TEXT:
            return literal(content)
        if type(said := value[form]) is not str:
            return None
        if form == "@language":
            return (language := legal_language(said)) and literal(content, None, language)
        datatype = self.vocabulary.name(said)
        is_known = datatype.term and not datatype.unknown_prefix
        return typed_literal(content, datatype.term) if is_known else None

    def _link(self, address: str) -> Term | None:
        if self.id(address) == iri(address):
            self.linked[address] = self._ids[address] or ""
        return self.linked.get(address)

    def term(self, value: dict[str, Any], name: Name) -> Term | None:
        if value.get("@value") is not None:
            return self._literal(value, name)
        if _is_typed_in(value):
            return self._uri(value["@id"])
        if "@id" in value or "value_resource_id" in value:
            kind = value.get("value_resource_name") or "resources"
            term = self.resource(value.get("@id"), kind, value.get("value_resource_id"))
            if term and "value_resource_id" in value:
                self.linked[text_of(term)] = term
            return term
        self.flag("omeka-value-unreadable")
        return None

    def resource(self, address: Any, kind: str, number: Any) -> Term | None:
        """A resource's IRI; without one, it is made of the site's address and the number."""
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
        if text not in self._ids:
            # A site's addresses differ only in their numbers, so one check serves them all.
            stem = text.rstrip("0123456789")
            if stem != text and stem.endswith("/") and self.id(stem) == iri(stem):
                self._ids[text] = iri(text)
            else:
                self._ids[text] = resolve_id(text, self._options.base, self.vocabulary.prefixes)
        return self._ids[text]

    def text(self, text: str, tag: Any) -> Term:
        language = legal_language(tag) if isinstance(tag, str) else None
        term = literal(text, language=language)
        if tag and language is None and str(tag).strip():
            self.flag("language-invalid", term, language=str(tag))
        return term

    def known(self, name: Name) -> Term | None:
        """The name's term. A name that no context explains is noted."""
        if name.term is None or name.unknown_prefix:
            if (name.key, self.site) not in self._unknown:
                self._unknown[name.key, self.site] = self._unknown_name(name)
            self.hits.append(self._unknown[name.key, self.site])
        return name.term

    def pass_over(self, name: Name) -> None:
        """Some module added this key. Editors cannot remove it, so it must not fail the run."""
        self.hits.append(replace(_hit("unknown-key", key=name.key), severity="warning"))

    def flag(self, rule: str, value: Term | None = None, **texts: str) -> None:
        self.hits.append(_hit(rule, value, **texts))

    def _literal(self, value: dict[str, Any], name: Name) -> Term | None:
        content = value["@value"]
        if type(content) is str:
            if name.takes_links and self._is_address(content.strip()):
                return self._uri(content)
            if tag := value.get("@language") or name.language:
                return self.text(content, tag)
        written = value.get("@type", name.datatype)
        datatype = self.known(self.vocabulary.name(written)) if isinstance(written, str) else None
        term = typed_literal(content, datatype)
        if term is None:
            self.flag("omeka-value-unreadable")
        return term

    def _is_address(self, text: str) -> bool:
        prefix = text.partition(":")[0]
        return is_absolute(text) and (
            prefix in ("http", "https") or prefix in self.vocabulary.prefixes
        )

    def _uri(self, typed: str) -> Term:
        self.typed_in.add(term := self._typed_address(typed))
        return term

    def _typed_address(self, typed: str) -> Term:
        """Omeka accepts any text as a URI. What cannot be one is kept as the text that it is."""
        text = typed.strip()
        if (full := completed(text, self.site)) and (term := self.id(full)):
            self.hits.append(replace(_hit("id-repaired", term, id=text), message=_COMPLETED))
            return term
        opening = text.split(maxsplit=1)[0] if text else ""
        looks_whole = is_absolute(text) or "://" in opening
        if looks_whole and is_absolute(opening) and self.id(text):
            return self.resource(text, "", None) or literal(text)
        self.flag("omeka-uri-invalid", literal(text))
        return literal(text)

    def _unknown_name(self, name: Name) -> Hit:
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
        """Whether a label only repeats the address, or the word that the ontology has for it."""
        shortcuts = self._options.ontology.shortcuts.values()
        chosen = (shortcut.choices.get(label.lower()) for shortcut in shortcuts if shortcut.choices)
        return label == text_of(term) or local_name(term) in map(local_name, filter(None, chosen))


@lru_cache(maxsize=256)
def _form_of(keys: tuple[str, ...]) -> str | None:
    """Of a plain value with these keys: text, a link, or the key that qualifies its text."""
    own = set(keys) - _OF_ANY_VALUE
    if own - _OF_A_LINK == {"@id", "value_resource_id"}:
        return _LINK
    if own == {"@value"}:
        return _TEXT
    return next((key for key in ("@language", "@type") if own == {"@value", key}), None)


def _is_typed_in(value: dict[str, Any]) -> bool:
    """Whether an ``@id`` is an address that an editor entered, and not a link that Omeka made."""
    return (
        "value_resource_id" not in value
        and isinstance(value.get("@id"), str)
        and ("type" in value or "property_id" in value)
        and not str(value.get("type")).startswith("resource")
    )


def _hit(rule: str, value: Term | None = None, **texts: str) -> Hit:
    return Hit(rule, value=value, details={name: literal(text) for name, text in texts.items()})
