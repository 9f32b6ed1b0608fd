"""Collects a site's templates, and the properties that its public items use, for a draft."""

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
    def __init__(self, private: Collection[str]) -> None:
        """``private`` has the addresses of the private resources."""
        self._private = private
        self._prefixes: dict[str, str] = {}
        self._by_name: dict[str | None, SiteTemplate] = {}
        self._by_class: dict[str, SiteTemplate] = {}
        self._classes_to_map: set[str] = set()

    def templates(self) -> list[SiteTemplate]:
        named = [t for t in self._by_name.values() if not any(r.is_gmn for r in t.rows.values())]
        return named + [self._by_class[name] for name in sorted(self._classes_to_map)]

    def read(self, file: InputFile) -> None:
        by_number: dict[str | None, SiteTemplate] = {}
        self._prefixes = dict(ASSUMED_PREFIXES)
        for value, _, _ in json_items(file):
            saved = [value]
            if is_site_context(value):
                self._prefixes |= definitions(value["@context"])
                saved = as_list(_part(value, DOWNLOAD).get("templates"))
            for template in map(_template, filter(is_template, saved)):
                by_number[template.number or template.name] = template
            if self._is_public_resource(value):
                self._add_item(value, by_number)
        self._by_name |= {each.name or each.number: each for each in by_number.values()}

    def _is_public_resource(self, value: Any) -> bool:
        """Tell whether this is a resource that is neither private nor a private item's medium."""
        if not isinstance(value, dict) or value.keys().isdisjoint(("o:id", "o:resource_template")):
            return False
        return is_public(value) and not any(map(self._names_private, (value, value.get("o:item"))))

    def _names_private(self, node: Any) -> bool:
        return isinstance(node, dict) and "@id" in node and str(node["@id"]) in self._private

    def _add_item(self, item: dict[str, Any], by_number: dict[str | None, SiteTemplate]) -> None:
        of = class_of(item)
        values = list(self._public_values(item))
        if number := _part(item, "o:resource_template").get("o:id"):
            template = by_number.setdefault(str(number), SiteTemplate(number=str(number)))
        else:
            template = self._by_class.setdefault(of, SiteTemplate(for_class=of))
            if not uses_shortcuts(item) and any(is_borrowed(key[0]) for key, _ in values):
                self._classes_to_map.add(of)
        if not (template.class_name or is_bookkeeping(of)):
            template.class_name = of.partition(":")[2]
        for key, value in values:
            if key not in template.rows:
                said = template.labels.get(str(value.get("property_id")), {})
                template.rows[key] = _used_row(key, value, said)
            if not self._names_private(value):
                for inner, remark in self._public_values(_part(value, "@annotation")):
                    template.annotations.setdefault(inner, _used_row(inner, remark, {}))

    def _public_values(self, node: dict[str, Any]) -> Iterator[tuple[Property, dict[str, Any]]]:
        for key, values in node.items():
            prefix, colon, name = key.partition(":")
            for value in as_list(values) if colon and not is_bookkeeping(key) else ():
                value = value if isinstance(value, dict) else {}
                if not is_private(value):
                    yield (self._prefixes.get(prefix, f"{prefix}:"), name), value


def _template(saved: dict[str, Any]) -> SiteTemplate:
    name, number = (saved.get(key) and str(saved[key]) for key in ("o:label", "o:id"))
    class_name = _part(saved, "o:resource_class").get("local_name")
    template = SiteTemplate(name, number, class_name=class_name)
    for row in as_list(saved["o:resource_template_property"]):
        if isinstance(row, dict) and row.get("local_name"):
            key = str(row.get("vocabulary_namespace_uri") or ""), str(row["local_name"])
            template.rows[key] = _row(*key, row)
        elif number := _part(row, "o:property").get("o:id"):
            template.labels[str(number)] = row
    return template


def _used_row(key: Property, value: dict[str, Any], said: dict[str, Any]) -> Row:
    """Describe a property by one of its values, and by what its template says of it."""
    return _row(
        *key, {"label": value.get("property_label"), "data_types": value.get("type")} | said
    )


def _row(namespace: str, name: str, said: dict[str, Any]) -> Row:
    types = said.get("data_types") or said.get("o:data_type") or said.get("data_type_name") or []
    return Row(
        namespace,
        name,
        str(said.get("o:alternate_label") or said.get("label") or name),
        bool(said.get("o:alternate_label")),
        [str(each.get("name") if isinstance(each, dict) else each) for each in as_list(types)],
        bool(said.get("o:is_private")),
    )


def _part(value: Any, key: str) -> dict[str, Any]:
    part = value.get(key) if isinstance(value, dict) else None
    return part if isinstance(part, dict) else {}
