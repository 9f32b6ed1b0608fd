"""A site's templates, and the properties that its public items use, collected for a draft."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gmn_toolkit.rdf.namespaces import GMN, OTHER_GMN_NAMESPACES
from gmn_toolkit.readers.omeka.contexts import ASSUMED_PREFIXES, definitions, is_bookkeeping
from gmn_toolkit.readers.omeka.detection import (
    DOWNLOAD,
    as_list,
    class_of,
    is_public,
    is_site_context,
    is_template,
)
from gmn_toolkit.readers.omeka.nested_values import is_private
from gmn_toolkit.readers.omeka.templates import is_borrowed, uses_shortcuts
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.json_text import json_items

Property = tuple[str, str]
"""A namespace and a local name."""


@dataclass
class Row:
    """One field of a template."""

    namespace: str
    name: str
    label: str
    is_relabelled: bool = False
    data_types: list[str] = field(default_factory=list)
    is_private: bool = False

    @property
    def is_gmn(self) -> bool:
        return self.namespace in (GMN.address, *OTHER_GMN_NAMESPACES)


@dataclass
class SiteTemplate:
    """A template, or what stands in for one: the items of one class that have none."""

    name: str | None = None
    number: str | None = None
    for_class: str | None = None
    class_name: str | None = None
    rows: dict[Property, Row] = field(default_factory=dict)
    annotations: dict[Property, Row] = field(default_factory=dict)
    labels: dict[str, dict[str, Any]] = field(default_factory=dict)
    """The rows that name their property only by its number."""


def templates_to_map(paths: Sequence[Path]) -> list[SiteTemplate]:
    """Return the templates in exports and template files, except those that use shortcuts."""
    private = {
        str(each.get("@id"))
        for path in paths
        for value, _, _ in json_items(InputFile(path))
        if isinstance(value, dict) and not is_public(value)
        for each in (value, *as_list(value.get("o:media")))
        if isinstance(each, dict)
    }
    collector = _Collector(private)
    for path in paths:
        collector.read(InputFile(path))
    return collector.templates()


class _Collector:
    """A collector of templates, and of the fields that public items use, from several files."""

    def __init__(self, private: Collection[str]) -> None:
        """Start empty. ``private`` has the addresses of the private resources."""
        self._private = private
        self._prefixes: dict[str, str] = {}
        self._by_name: dict[str | None, SiteTemplate] = {}
        self._by_class: dict[str, SiteTemplate] = {}
        self._classes_to_map: set[str] = set()

    def templates(self) -> list[SiteTemplate]:
        """Return the templates without shortcuts, then the classes that need an entry."""
        named = [t for t in self._by_name.values() if not any(r.is_gmn for r in t.rows.values())]
        return named + [self._by_class[name] for name in sorted(self._classes_to_map)]

    def read(self, file: InputFile) -> None:
        """Collect the templates in one file, and the fields of its public resources."""
        by_number: dict[str | None, SiteTemplate] = {}
        self._prefixes = dict(ASSUMED_PREFIXES)
        for value, _, _ in json_items(file):
            saved = [value]
            if is_site_context(value):
                self._prefixes |= definitions(value["@context"])
                saved = as_list(_object_at(value, DOWNLOAD).get("templates"))
            for template in map(_parse_template, filter(is_template, saved)):
                by_number[template.number or template.name] = template
            if self._is_public_resource(value):
                self._add_item(value, by_number)
        self._by_name |= {each.name or each.number: each for each in by_number.values()}

    def _is_public_resource(self, value: Any) -> bool:
        """Return whether this is a resource that is neither private nor a private item's medium."""
        if not isinstance(value, dict) or value.keys().isdisjoint(("o:id", "o:resource_template")):
            return False
        return is_public(value) and not any(
            map(self._refers_to_private, (value, value.get("o:item")))
        )

    def _refers_to_private(self, node: Any) -> bool:
        """Return whether a JSON object's ``@id`` is that of a private resource."""
        return isinstance(node, dict) and "@id" in node and str(node["@id"]) in self._private

    def _add_item(self, item: dict[str, Any], by_number: dict[str | None, SiteTemplate]) -> None:
        """Add an item's public properties and annotations to its template, or else to its class."""
        item_class = class_of(item)
        values = list(self._public_values(item))
        if number := _object_at(item, "o:resource_template").get("o:id"):
            template = by_number.setdefault(str(number), SiteTemplate(number=str(number)))
        else:
            template = self._by_class.setdefault(item_class, SiteTemplate(for_class=item_class))
            if not uses_shortcuts(item) and any(is_borrowed(key[0]) for key, _ in values):
                self._classes_to_map.add(item_class)
        if not (template.class_name or is_bookkeeping(item_class)):
            template.class_name = item_class.partition(":")[2]
        for key, value in values:
            if key not in template.rows:
                settings = template.labels.get(str(value.get("property_id")), {})
                template.rows[key] = _used_row(key, value, settings)
            if not self._refers_to_private(value):
                for inner, annotation in self._public_values(_object_at(value, "@annotation")):
                    template.annotations.setdefault(inner, _used_row(inner, annotation, {}))

    def _public_values(self, node: dict[str, Any]) -> Iterator[tuple[Property, dict[str, Any]]]:
        """Yield each public value of an item or annotation, with its property."""
        for key, values in node.items():
            prefix, colon, name = key.partition(":")
            for value in as_list(values) if colon and not is_bookkeeping(key) else ():
                value = value if isinstance(value, dict) else {}
                if not is_private(value):
                    yield (self._prefixes.get(prefix, f"{prefix}:"), name), value


def _parse_template(saved: dict[str, Any]) -> SiteTemplate:
    """Return a template's name, class and fields, from its JSON."""
    name, number = (saved.get(key) and str(saved[key]) for key in ("o:label", "o:id"))
    class_name = _object_at(saved, "o:resource_class").get("local_name")
    template = SiteTemplate(name, number, class_name=class_name)
    for row in as_list(saved["o:resource_template_property"]):
        if isinstance(row, dict) and row.get("local_name"):
            key = str(row.get("vocabulary_namespace_uri") or ""), str(row["local_name"])
            template.rows[key] = _row(*key, row)
        elif number := _object_at(row, "o:property").get("o:id"):
            template.labels[str(number)] = row
    return template


def _used_row(key: Property, value: dict[str, Any], settings: dict[str, Any]) -> Row:
    """Return the field for a property, from one of its values and its template's settings."""
    return _row(
        *key, {"label": value.get("property_label"), "data_types": value.get("type")} | settings
    )


def _row(namespace: str, name: str, settings: dict[str, Any]) -> Row:
    """Return the field that a template row's JSON describes: its label, types and privacy."""
    types = (
        settings.get("data_types")
        or settings.get("o:data_type")
        or settings.get("data_type_name")
        or []
    )
    return Row(
        namespace,
        name,
        str(settings.get("o:alternate_label") or settings.get("label") or name),
        bool(settings.get("o:alternate_label")),
        [str(each.get("name") if isinstance(each, dict) else each) for each in as_list(types)],
        bool(settings.get("o:is_private")),
    )


def _object_at(value: Any, key: str) -> dict[str, Any]:
    """Return the JSON object under a key, or an empty one if there is none."""
    part = value.get(key) if isinstance(value, dict) else None
    return part if isinstance(part, dict) else {}
