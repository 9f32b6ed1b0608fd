"""Drafts the ``[[template]]`` entries of a mapping from the labels in a site's templates."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.namespaces import CRM, GMN, OTHER_GMN_NAMESPACES, prefixed
from gmn_toolkit.rdf.terms import Term, iri
from gmn_toolkit.readers.omeka.contexts import ASSUMED_PREFIXES, definitions, is_bookkeeping
from gmn_toolkit.readers.omeka.detection import DOWNLOAD, as_list, is_site_context, is_template
from gmn_toolkit.readers.omeka.label_matching import LabelMatcher, words_of
from gmn_toolkit.readers.omeka.templates import is_borrowed
from gmn_toolkit.readers.tables.vocabulary import Vocabulary
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.json_text import json_items

_HEADING = """\
# Drafted from the labels of the site's templates: check each line against the label beside it.
# A line that begins with # is undecided. Name its property and remove the #, or put its key
# in the template's list: ignore = ["…"].
"""


@dataclass
class _Row:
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
class _Template:
    name: str | None
    number: str | None
    class_name: str | None
    rows: dict[tuple[str, str], _Row] = field(default_factory=dict)
    labels: dict[str, dict[str, Any]] = field(default_factory=dict)
    """The rows that name their property only by its number."""


def draft_templates(paths: Sequence[Path], ontology: Ontology) -> str:
    """For exports and template files. Nothing, if the site's templates already use shortcuts."""
    templates = {
        template.name or template.number: template
        for path in paths
        for template in _templates_in(InputFile(path))
        if not any(row.is_gmn for row in template.rows.values())
    }.values()
    rows = [row for template in templates for row in template.rows.values()]
    if not any(row.is_relabelled or is_borrowed(row.namespace) for row in rows):
        return ""
    drafter = _Drafter(ontology)
    return _HEADING + "".join(f"\n{line}" for each in templates for line in drafter.lines(each))


def _templates_in(file: InputFile) -> list[_Template]:
    """Each with its own rows, and with the properties that its items use besides."""
    found: dict[object, _Template] = {}
    prefixes = dict(ASSUMED_PREFIXES)
    for value, _, _ in json_items(file):
        saved = [value]
        if is_site_context(value):
            prefixes |= definitions(value["@context"])
            saved = as_list(_part(value, DOWNLOAD).get("templates"))
        for template in map(_template, filter(is_template, saved)):
            found[template.number or template.name] = template
        if number := _part(value, "o:resource_template").get("o:id"):
            of = str(as_list(value.get("@type"))[-1]).partition(":")[2]
            template = found.setdefault(str(number), _Template(None, str(number), of))
            template.class_name = template.class_name or of
            _add_used(template, value, prefixes)
    return list(found.values())


def _template(saved: dict[str, Any]) -> _Template:
    name, number = (saved.get(key) and str(saved[key]) for key in ("o:label", "o:id"))
    template = _Template(name, number, _part(saved, "o:resource_class").get("local_name"))
    for row in as_list(saved["o:resource_template_property"]):
        if isinstance(row, dict) and row.get("local_name"):
            key = str(row.get("vocabulary_namespace_uri") or ""), str(row["local_name"])
            template.rows[key] = _row(*key, row)
        elif number := _part(row, "o:property").get("o:id"):
            template.labels[str(number)] = row
    return template


def _row(namespace: str, name: str, said: dict[str, Any]) -> _Row:
    types = said.get("data_types") or said.get("o:data_type") or said.get("data_type_name") or []
    return _Row(
        namespace,
        name,
        str(said.get("o:alternate_label") or said.get("label") or name),
        bool(said.get("o:alternate_label")),
        [str(each.get("name") if isinstance(each, dict) else each) for each in as_list(types)],
        bool(said.get("o:is_private")),
    )


def _add_used(template: _Template, item: dict[str, Any], prefixes: dict[str, str]) -> None:
    for key, values in item.items():
        prefix, colon, name = key.partition(":")
        identity = prefixes.get(prefix, f"{prefix}:"), name
        if colon and not is_bookkeeping(key) and identity not in template.rows:
            value = next((each for each in as_list(values) if isinstance(each, dict)), {})
            own = {"label": value.get("property_label"), "data_types": value.get("type")}
            said = template.labels.get(str(value.get("property_id")), {})
            template.rows[identity] = _row(*identity, own | said)


def _part(value: Any, key: str) -> dict[str, Any]:
    part = value.get(key) if isinstance(value, dict) else None
    return part if isinstance(part, dict) else {}


class _Drafter:
    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._matcher = LabelMatcher(ontology)
        self._vocabulary = Vocabulary(ontology)

    def lines(self, template: _Template) -> Iterator[str]:
        classes = self._vocabulary.classes
        own = classes.find(template.class_name or "", {})
        of = self._matcher.class_for(template.name or "", own)
        yield "[[template]]"
        if template.name:
            yield f"name = {_quoted(template.name)}"
        else:
            yield f"id = {_quoted(template.number or '')}  # The export does not name it."
        yield f"class = {_quoted(classes.spelling(of))}" if of else '# class = ""'
        yield "\n[template.properties]"
        uses = Counter(row.name for row in template.rows.values())
        for row in template.rows.values():
            key = row.name if uses[row.name] == 1 else row.namespace + row.name
            key = key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _quoted(key)
            label = " ".join("".join(c if c.isprintable() else " " for c in row.label).split())
            meant, near = self._meaning(row, of, knows_labels=bool(template.name))
            if meant:
                yield f"{key} = {_quoted(self._spelled(meant, row))}  # {label}"
            else:
                offers = " or ".join(f"“{self._spelled(term, row)}”" for term in near)
                mark = " [private]" if row.is_private else ""
                yield f'# {key} = ""  # {label}{mark}' + (f"; perhaps {offers}" if near else "")
        yield ""

    def _meaning(
        self, row: _Row, of: Term | None, knows_labels: bool
    ) -> tuple[Term | None, list[Term]]:
        ontology = self._ontology
        meant, near = self._matcher.shortcut_for(row.label, of, row.data_types)
        if meant:
            return meant, []
        own = iri(row.namespace + row.name)
        means_itself = not row.is_relabelled or words_of(row.label) == words_of(row.name)
        if own in CRM:
            holds_links = any(name.startswith(("resource", "uri")) for name in row.data_types)
            fits = ontology.is_a([of or ""], ontology.domain(own))
            if means_itself and knows_labels and fits and ontology.takes_links(own) == holds_links:
                return own, []
        elif means_itself and "://" in row.namespace and not is_borrowed(row.namespace):
            return own, []
        plain = re.sub(r"^has (unique )?", "", row.label.lower())
        common = self._vocabulary.properties.find(f"dcterms:{plain}", ASSUMED_PREFIXES)
        return (common, []) if common else (None, near)

    def _spelled(self, term: Term, row: _Row) -> str:
        name = (
            self._vocabulary.properties.spelling(term)
            if term in GMN
            else prefixed(term).strip("<>")
        )
        needs_mark = row.is_private and not self._ontology.is_internal(term)
        return f"{name} [private]" if needs_mark else name


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
