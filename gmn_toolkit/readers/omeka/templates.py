"""What the keys of an item mean: what they say, or what a mapping says for the item's template."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache, cached_property
from typing import Any, NamedTuple

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.rdf.namespaces import GMN
from gmn_toolkit.rdf.terms import Term, literal
from gmn_toolkit.readers.mapping_files import closest
from gmn_toolkit.readers.omeka.contexts import Name, SavedPages, Vocabulary, is_bookkeeping
from gmn_toolkit.readers.omeka.detection import number_of
from gmn_toolkit.readers.omeka.template_entries import TemplateEntry, folded, template_entries
from gmn_toolkit.readers.options import ReadOptions

_NOT_PROPERTIES = frozenset(
    ("@context", "@id", "@type", "is_public", "thumbnail_display_urls", "data")
)
_BORROWED = ("cidoc-crm.org/", "schema.org/", "erlangen-crm.org/")
_KEPT = (
    "The mapping of the template “{?template}” does not name {?key}, so it was read as it stands."
)
_NAMELESS = (
    "The export does not say what its template number {?template} is called, so the mapping "
    "could not be applied to its items."
)


class Field(NamedTuple):
    """How to read the values under one key."""

    name: Name
    plain_as: Term | None = None
    """The property, if an ordinary value needs no further look."""
    hit: Hit | None = None
    is_left_out: bool = False


class _Fields(dict[str, Field | None]):
    """None for a key that is passed over. A dictionary is the quickest cache."""

    def __init__(self, find: Callable[[str], Field | None]) -> None:
        self._find = find

    def __missing__(self, key: str) -> Field | None:
        return self.setdefault(key, self._find(key))


class Template:
    def __init__(self, vocabulary: Vocabulary, entry: TemplateEntry | None = None) -> None:
        self._vocabulary = vocabulary
        self._entry = entry
        self.item_class = entry.item_class if entry else None
        self.fields = _Fields(self._field)
        self.annotations = _Fields(self._annotation)
        self.none: Template = Template(vocabulary) if entry else self
        """For a record that is written out inside an item."""

    def _field(self, key: str) -> Field | None:
        if is_bookkeeping(key) or key in _NOT_PROPERTIES:
            return None
        name, entry = self._vocabulary.name(key), self._entry
        if entry is None or ":" not in key:
            return _field_for(name)
        if meaning := entry.properties.get(entry.key_for(name, entry.properties)):
            return self._mapped(key, meaning)
        if key.startswith("gmn:") or (name.term and name.term in GMN):
            is_ignored = entry.key_for(name, entry.ignored)
            return None if is_ignored else _field_for(name)
        if "*" in entry.ignored or entry.key_for(name, entry.ignored):
            return None
        details = {"template": literal(entry.name), "key": literal(key)}
        hit = Hit("template-property-unmapped", details=details)
        if name.unknown_prefix or is_borrowed(name.term or ""):
            return Field(name, hit=hit, is_left_out=True)
        return Field(name, hit=replace(hit, message=_KEPT, severity="warning"))

    def _annotation(self, key: str) -> Field | None:
        name, entry = self._vocabulary.name(key), self._entry
        if entry is None:
            return Field(name)
        if meaning := entry.annotations.get(entry.key_for(name, entry.annotations)):
            return self._mapped(key, meaning)
        return None if entry.key_for(name, entry.ignored) else Field(name)

    def _mapped(self, key: str, meaning: Name) -> Field:
        term = meaning.term or ""
        return _field_for(
            self._vocabulary.named(key, term, term)._replace(
                private=meaning.private, language=meaning.language, datatype=meaning.datatype
            )
        )


def _field_for(name: Name) -> Field:
    is_plain = not any(
        (name.unknown_prefix, name.is_note, name.private, name.language, name.datatype)
    )
    return Field(name, name.term if is_plain else None)


def is_borrowed(address: str) -> bool:
    """A template lends such properties meanings of its own, so as they stand they may be false."""
    return any(site in address for site in _BORROWED)


def names_of(templates: Iterable[Any]) -> dict[str, str]:
    """Items know their template only by its number."""
    return {
        number_of(each): str(each["o:label"])
        for each in templates
        if type(each) is dict and each.keys() >= {"o:id", "o:label"}
    }


class Templates:
    """The ``[[template]]`` entries of a run's mappings."""

    def __init__(self, options: ReadOptions, saved: SavedPages) -> None:
        self._entries = template_entries(options.mapping, options.ontology)
        self._by_name = {folded(entry.name): entry for entry in self._entries}
        self._by_number = {entry.number: entry for entry in self._entries if entry.number}
        self._saved = saved
        self._template = cache(lambda vocabulary, entry: Template(vocabulary, entry))
        self._unmapped = cache(self._hit_for)

    def of(
        self, item: dict[str, Any], vocabulary: Vocabulary, names: Mapping[str, str]
    ) -> tuple[Template, Hit | None]:
        """``names`` are those of the templates that were saved with the item."""
        used = item.get("o:resource_template") if self._entries else None
        if not used:
            return self._template(vocabulary, None), None
        used = used if type(used) is dict else {"o:label": used}
        number = number_of(used)
        name = names.get(number) or used.get("o:label") or self._saved_names.get(number)
        entry = self._by_number.get(number) or self._by_name.get(folded(str(name or "")))
        needs_none = entry or any(key.startswith("gmn:") for key in item)
        hit = None if needs_none else self._unmapped(name and str(name), number)
        return self._template(vocabulary, entry), hit

    @cached_property
    def _saved_names(self) -> dict[str, str]:
        return names_of(self._saved.templates)

    def _hit_for(self, name: str | None, number: str) -> Hit:
        details = {"template": literal(name or number)}
        if name and (meant := closest(name, (entry.name for entry in self._entries))):
            details["suggestion"] = literal(f'name = "{name}" in place of "{meant}"')
        hit = Hit("template-unmapped", details=details)
        # The entry that was meant may mark a property as private.
        is_missed = not name and len(self._by_number) < len(self._entries)
        return (
            hit
            if name
            else replace(hit, message=_NAMELESS, severity="violation" if is_missed else None)
        )
