"""The meaning of an item's keys: their own, or the one that a mapping gives for its template."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache, cached_property
from typing import Any, NamedTuple

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.model.table_readings import TableReading
from gmn_toolkit.rdf.namespaces import GMN
from gmn_toolkit.rdf.terms import Term, literal
from gmn_toolkit.readers.mapping_files import closest
from gmn_toolkit.readers.omeka.contexts import ResolvedKey, SavedPages, Vocabulary, is_bookkeeping
from gmn_toolkit.readers.omeka.detection import class_of, number_of
from gmn_toolkit.readers.omeka.template_entries import TemplateEntry, fold_name, template_entries
from gmn_toolkit.readers.options import ReadOptions

_NOT_PROPERTIES = frozenset(
    ("@context", "@id", "@type", "is_public", "thumbnail_display_urls", "data")
)
_BORROWED_NAMESPACES = ("cidoc-crm.org/", "schema.org/", "erlangen-crm.org/")
_KEPT = (
    "The mapping of the template “{?template}” does not name {?key}, so it was read as it stands."
)
_IN_ANNOTATION = (
    "The mapping of the template “{?template}” does not say what {?key} stands for in an "
    "annotation, so those annotations cannot be published."
)
_KEPT_IN_ANNOTATION = (
    "The mapping of the template “{?template}” does not say what {?key} stands for in an "
    "annotation, so there it was read as it stands."
)
_NO_TEMPLATE = (
    "The mapping has no entry for items of class {?class} that have no template, so they were "
    "read as they stand."
)
_NAMELESS = (
    "The export does not say what its template number {?template} is called, so the mapping "
    "could not be applied to its items."
)


class Field(NamedTuple):
    """How to read the values under one key."""

    name: ResolvedKey
    plain_predicate: Term | None = None
    """The predicate, if ordinary values can take the fast path, ``ValueReader.plain_term``."""
    hit: Hit | None = None
    is_left_out: bool = False


class _Fields(dict[str, Field | None]):
    """A cache of each key's field; None means skip the key. A dictionary is the quickest cache."""

    def __init__(self, find: Callable[[str], Field | None]) -> None:
        self._find = find

    def __missing__(self, key: str) -> Field | None:
        return self.setdefault(key, self._find(key))


class Template:
    """How to read the items of one template: ``fields[key]`` and ``annotations[key]``."""

    def __init__(self, vocabulary: Vocabulary, entry: TemplateEntry | None = None) -> None:
        self._vocabulary = vocabulary
        self._entry = entry
        self.item_class = entry.item_class if entry else None
        self.items: list[Term] = []
        """The records that were read this way."""
        self.fields = _Fields(self._field)
        self.annotations = _Fields(self._annotation)
        self.unmapped: Template = Template(vocabulary) if entry else self
        """The same with no mapping, for a record that is written out inside an item."""

    def _field(self, key: str) -> Field | None:
        """Return how to read an item's values under this key, or None to skip them."""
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
        hit = _unmapped_property(entry, key)
        if _needs_mapping(name):
            return Field(name, hit=hit, is_left_out=True)
        return Field(name, hit=replace(hit, message=_KEPT, severity="warning"))

    def _annotation(self, key: str) -> Field | None:
        """Return how to read an annotation's values under this key, or None to skip them."""
        name, entry = self._vocabulary.name(key), self._entry
        if entry is None:
            return Field(name)
        if meaning := entry.annotations.get(entry.key_for(name, entry.annotations)):
            return self._mapped(key, meaning)
        if entry.key_for(name, entry.ignored):
            return None
        hit = _unmapped_property(entry, key)
        if _needs_mapping(name):
            left_out = Field(name, hit=replace(hit, message=_IN_ANNOTATION), is_left_out=True)
            return None if "*" in entry.ignored else left_out
        if entry.key_for(name, entry.properties):  # The template lends it another meaning.
            return Field(name, hit=replace(hit, message=_KEPT_IN_ANNOTATION, severity="warning"))
        return Field(name)

    def _mapped(self, key: str, meaning: ResolvedKey) -> Field:
        """Return the field that reads a key as the property to which it is mapped."""
        term = meaning.term or ""
        return _field_for(
            self._vocabulary.key_for_term(key, term, term)._replace(
                private=meaning.private, language=meaning.language, datatype=meaning.datatype
            )
        )


def _field_for(name: ResolvedKey) -> Field:
    """Return the key's field, with the fast path open unless its values need special care."""
    is_plain = not any(
        (name.unknown_prefix, name.is_note, name.private, name.language, name.datatype)
    )
    return Field(name, name.term if is_plain else None)


def _unmapped_property(entry: TemplateEntry, key: str) -> Hit:
    """Return the finding that a template's entry does not map this key."""
    details = {"template": literal(entry.label), "key": literal(key)}
    return Hit("template-property-unmapped", details=details)


def _needs_mapping(name: ResolvedKey) -> bool:
    """Return whether a key is unsafe to read unmapped: it is borrowed, or its prefix unknown."""
    return bool(name.unknown_prefix) or is_borrowed(name.term or "")


def is_borrowed(address: str) -> bool:
    """Return whether an IRI belongs to the CRM or schema.org.

    A template lends such properties meanings of its own, so as they stand they may be false.
    """
    return any(site in address for site in _BORROWED_NAMESPACES)


def uses_shortcuts(item: dict[str, Any]) -> bool:
    """Return whether the item has any ``gmn:`` key."""
    return any(key.startswith("gmn:") for key in item)


def template_names_by_number(templates: Iterable[Any]) -> dict[str, str]:
    """Return each template's name by its number, which is all that items give."""
    return {
        number_of(each): str(each["o:label"])
        for each in templates
        if type(each) is dict and each.keys() >= {"o:id", "o:label"}
    }


class Templates:
    """The ``[[template]]`` entries of a run's mappings."""

    def __init__(self, options: ReadOptions, saved: SavedPages) -> None:
        self._entries = template_entries(options.mapping, options.ontology)
        self._by_name = {fold_name(entry.name): entry for entry in self._entries if entry.name}
        self._by_number = {entry.number: entry for entry in self._entries if entry.number}
        self._by_class = {name: entry for entry in self._entries for name in entry.for_classes}
        self._saved = saved
        self._items: dict[TemplateEntry | None, list[Term]] = {}
        self._options = options
        self._template = cache(self._new_template)
        self._cached_unmapped_hit = cache(self._unmapped_template_hit)

    def for_item(
        self, item: dict[str, Any], vocabulary: Vocabulary, names: Mapping[str, str]
    ) -> tuple[Template, Hit | None]:
        """Return how to read the item, and a finding if its template lacks an entry that it needs.

        ``names`` has the names of the templates that were saved with the item, by number.
        """
        if not self._entries:
            return self._template(vocabulary, None), None
        if not (used := item.get("o:resource_template")):
            return self._for_class(item, vocabulary)
        used = used if type(used) is dict else {"o:label": used}
        number = number_of(used)
        name = names.get(number) or used.get("o:label") or self._saved_names.get(number)
        entry = self._by_number.get(number) or self._by_name.get(fold_name(str(name or "")))
        needs_none = entry or uses_shortcuts(item)
        hit = None if needs_none else self._cached_unmapped_hit(name and str(name), number)
        return self._template(vocabulary, entry), hit

    def report(self, reading: Reading) -> None:
        """Note down how each entry in use reads its items, and warn of those not yet confirmed."""
        for entry in filter(self._items.__contains__, self._entries):
            hit = entry.written.unconfirmed(f"the template “{entry.label}”")
            reading.hits += [hit] if hit else []
            items = [reading.renamed.get(item, item) for item in self._items[entry]]
            name, fields = f"Template “{entry.label}”", entry.field_readings(self._options)
            reading.tables.append(
                TableReading(name, fields, None, entry.written.file, not hit, items)
            )

    def _new_template(self, vocabulary: Vocabulary, entry: TemplateEntry | None) -> Template:
        """Return how to read items through this entry, and note that it is in use."""
        template = Template(vocabulary, entry)
        template.items = self._items.setdefault(entry, [])
        return template

    def _for_class(
        self, item: dict[str, Any], vocabulary: Vocabulary
    ) -> tuple[Template, Hit | None]:
        """Return how to read an item with no template, and a hint if it may need an entry."""
        name = vocabulary.name(class_of(item))
        entry = self._by_class.get(TemplateEntry.key_for(name, self._by_class))
        hit = None
        if not (entry or uses_shortcuts(item)) and any(
            is_borrowed(vocabulary.name(key).term or "") for key in item
        ):
            details = {"class": literal(name.key)}
            hit = Hit("template-unmapped", details=details, message=_NO_TEMPLATE, severity="info")
        return self._template(vocabulary, entry), hit

    @cached_property
    def _saved_names(self) -> dict[str, str]:
        """Return the names of the templates in saved pages, by number."""
        return template_names_by_number(self._saved.templates)

    def _unmapped_template_hit(self, name: str | None, number: str) -> Hit:
        """Return the finding that no entry maps a template, suggesting a name that is close."""
        details = {"template": literal(name or number)}
        if name and (meant := closest(name, (e.name for e in self._entries if e.name))):
            details["suggestion"] = literal(f'name = "{name}" in place of "{meant}"')
        hit = Hit("template-unmapped", details=details)
        # The entry that was meant may mark a property as private.
        is_missed = not name and any(entry.name and not entry.number for entry in self._entries)
        return (
            hit
            if name
            else replace(hit, message=_NAMELESS, severity="violation" if is_missed else None)
        )
