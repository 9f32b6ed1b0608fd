"""The reading of one resource's values. What is marked private never enters the reading."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.identifiers import is_absolute
from gmn_toolkit.rdf.namespaces import CRM, OWL, RDF
from gmn_toolkit.rdf.terms import Term, literal, text_of
from gmn_toolkit.readers.omeka.contexts import ResolvedKey, is_bookkeeping
from gmn_toolkit.readers.omeka.detection import (
    as_list,
    is_hidden_link,
    is_omeka,
    is_public,
    only_mirrors_links,
)
from gmn_toolkit.readers.omeka.nested_values import PARTS, is_private, parts_of
from gmn_toolkit.readers.omeka.resource_copies import REPORTED_ONCE, PrivateValue, ResourceCopy
from gmn_toolkit.readers.omeka.templates import Field, Template
from gmn_toolkit.readers.omeka.value_terms import ValueReader
from gmn_toolkit.system.size_limits import MAX_NESTING, too_deep

_VALUE_KEYS = frozenset(
    ("type", "property_id", "property_label", "is_public", "@annotation", "@value", "@language")
) | {
    *("@id", "o:label", "o:lang", "value_resource_id", "value_resource_name", "url"),
    *("display_title", "thumbnail_url", "thumbnail_title", "thumbnail_type"),
}


class FieldReader:
    """A reader that turns the fields of one public resource into statements.

    In its methods, ``annotated`` is the value whose annotation is being read, or None outside an
    annotation.
    """

    def __init__(
        self,
        copy: ResourceCopy,
        values: ValueReader,
        template: Template,
        reading: Reading,
        keep_private: bool,
    ) -> None:
        self._template = template
        self._copy = copy
        self._source: Source = copy.source
        self._values = values
        self._name = values.vocabulary.name
        self._reading = reading
        self._keep_private = keep_private
        self._depth = 0

    def read(self, node: dict[str, Any]) -> None:
        """Add the resource's statements to the reading, and set its copy's rows and title."""
        copy = self._copy
        start = len(self._reading.subjects)
        self._read_fields(copy.record, node, self._template)
        copy.rows = range(start, len(self._reading.subjects))
        title = node.get("o:title")
        if isinstance(title, str) and (self._keep_private or self._find_public_title(title)):
            copy.title = title.strip()

    def _find_public_title(self, title: str) -> bool:
        """Return whether a public value has the title's text, and note that value on the copy.

        Omeka takes a title from any value; it is safe only if a public value says the same.
        """
        reading, copy = self._reading, self._copy
        opening = literal(title)
        is_like_a_note = self._values.vocabulary.is_like_a_note
        for row in copy.rows:
            if (
                reading.objects[row].startswith(opening)
                and reading.subjects[row] == copy.record
                and not is_like_a_note(reading.predicates[row])
            ):
                copy.title_value = reading.objects[row]
                return True
        return False

    def _read_fields(self, subject: Term, node: dict[str, Any], template: Template) -> None:
        """Add the classes and the values of a JSON object as statements about the subject."""
        terms = self._classes(node, template)
        predicates = [RDF.type] * len(terms)
        if self._values.hits:
            self._place_hits(subject, None)
        fields, plain_term = template.fields, self._values.plain_term
        for key, values in node.items():
            if (field := fields[key]) is None:
                continue
            name = field.name
            if field.plain_predicate and type(values) is list:
                for value in values:
                    if term := plain_term(value, name):
                        predicates.append(field.plain_predicate)
                        terms.append(term)
                    else:
                        self._read_value(subject, name, value)
            elif key == "@reverse" and ("o:id" in node or only_mirrors_links(values)):
                continue
            elif ":" not in key and not name.term and "o:id" in node and not is_omeka(values):
                self._values.warn_of_module_key(name)
                self._place_hits(subject, None)
            else:
                for value in as_list(values):
                    self._read_field(subject, field, value)
        self._reading.add_about(subject, predicates, terms, self._source)

    def _classes(self, node: dict[str, Any], template: Template) -> list[Term]:
        """Return the class that the template's mapping gives, or else those under ``@type``."""
        if template.item_class:
            return [template.item_class]
        terms = []
        for written in as_list(node.get("@type")):
            field = template.unmapped.fields[written] if type(written) is str else None
            if field and (term := field.plain_predicate or self._values.checked_term(field.name)):
                terms.append(term)
        return terms

    def _read_field(
        self, subject: Term, field: Field | None, value: Any, annotated: Term | None = None
    ) -> None:
        """Read one value of a field, unless the mapping leaves it out; report an unmapped field."""
        if field is None:
            return
        # A private value is withheld whatever it stands for, so its key needs no mapping.
        is_withheld = not self._keep_private and type(value) is dict and is_private(value)
        if field.hit and not is_withheld:
            self._values.hits.append(field.hit)
            self._place_hits(self._copy.record, None, annotated)
        if field.is_left_out and not annotated:
            self._reading.unread.add((self._copy.record, None))
        if is_withheld or not field.is_left_out:
            self._read_value(subject, field.name, value, annotated)

    def _read_value(
        self, subject: Term, name: ResolvedKey, value: Any, annotated: Term | None = None
    ) -> None:
        """Add one value as a statement, with its annotations, or withhold it if it is private."""
        if type(value) is not dict:
            self._read_bare_value(subject, name, value, annotated)
            return
        values = self._values
        is_withheld = not self._keep_private and (name.private or is_private(value))
        if is_withheld or is_hidden_link(value):
            self._withhold(subject, name, value)
            return
        predicate = name.term
        term = self._term(value, name) if predicate else None
        if predicate and term:
            self._reading.add(subject, predicate, term, self._source)
            if name.is_note and not self._keep_private:
                values.hits.clear()  # The note is counted and removed later; nothing may echo it.
                return
        if predicate is None or name.unknown_prefix:
            values.checked_term(name)
        if values.hits:
            self._place_hits(self._copy.record if annotated else subject, predicate, annotated)
        is_plain = value.keys() <= _VALUE_KEYS and "@annotation" not in value
        if predicate and term and not (is_plain and "o:label" not in value):
            self._read_annotations((subject, predicate, term), value, annotated)

    def _term(self, value: dict[str, Any], name: ResolvedKey) -> Term | None:
        """Return the value's term, which is a new blank node for an inline record with no id."""
        is_inline_record = "@type" in value and value.keys().isdisjoint(("@value", "@id"))
        return (
            self._reading.new_blank_node() if is_inline_record else self._values.term(value, name)
        )

    def _read_bare_value(
        self, subject: Term, name: ResolvedKey, value: Any, annotated: Term | None
    ) -> None:
        """Read a value that is a bare string or number instead of an object; report a list.

        Omeka writes none of these, but people who edit an export do.
        """
        if value is None:
            return
        if type(value) is list:
            self._values.flag("omeka-value-unreadable")
            self._place_hits(self._copy.record, name.term, annotated)
        elif name.private or not (
            name.takes_links and type(value) is str and (link := self._values.id(value))
        ):
            self._read_value(subject, name, {"@value": value}, annotated)
        elif is_absolute(value.strip()):
            self._read_value(subject, name, {"@id": value}, annotated)
        elif name.term and value.strip() and not name.unknown_prefix:
            self._reading.add_text_or_link(subject, name.term, literal(value), link, self._source)
        else:
            self._read_value(subject, name, {"@value": value}, annotated)

    def _withhold(self, subject: Term, name: ResolvedKey, value: dict[str, Any]) -> None:
        """Record a private value on the copy, and withhold its target if it marks that private."""
        links = list(links_in(value, self._values))
        content = value.get("@value", value.get("@id"))
        text = str(content).strip() if isinstance(content, str | int) else None
        self._copy.private_values.append(PrivateValue(subject, name.term or RDF.value, links, text))
        if name.term == OWL.sameAs:
            self._reading.same_as.update((subject, t) for t in targets_of(value, self._values))
        marks_its_target = "o:is_public" in value and not is_public(value)
        if marks_its_target and "@id" in value and (target := self._values.id(str(value["@id"]))):
            self._reading.withhold_record(target)

    def _read_annotations(
        self, statement: tuple[Term, Term, Term], value: dict[str, Any], annotated: Term | None
    ) -> None:
        """Read what a value holds besides itself: annotations, a label, or an inline record."""
        subject, predicate, term = statement
        annotations, nested = self._split_extra_keys(value, term)
        label = self._label(value, term, annotated)
        if annotations and annotated:
            self._values.flag("omeka-value-unreadable")
        self._place_hits(self._copy.record, predicate, annotated or term)
        if annotated or annotations or label:
            node = subject if annotated else self._reading.annotate(statement, self._source)
            if label:
                self._copy.labels.append((len(self._reading.subjects), term))
                self._reading.add(node, CRM.P3_has_note, label, self._source)
            for key, member in () if annotated else annotations:
                for each in as_list(member):
                    self._read_field(node, self._template.annotations[key], each, term)
        if nested:
            self._depth += 1
            if self._depth * 2 > MAX_NESTING:
                raise too_deep(self._source.file, self._source.line)
            self._read_fields(term, nested, self._template.unmapped)
            self._depth -= 1

    def _split_extra_keys(
        self, value: dict[str, Any], term: Term
    ) -> tuple[list[tuple[str, Any]], dict[str, Any]]:
        """Return a value's annotations as (key, values), and the fields of its inline record."""
        annotation = value.get("@annotation") or {}
        annotations = list(annotation.items()) if type(annotation) is dict else []
        if type(annotation) is not dict:
            self._values.flag("omeka-value-unreadable")
        nested = {}
        is_text = term[0] == '"'
        for key, member in value.items():
            if key in _VALUE_KEYS or is_bookkeeping(key):
                continue
            if "property_id" in value and ":" not in key and key != "@type":  # A module's key.
                if key == PARTS and (parts := parts_of(value)):
                    annotations += parts
                    self._copy.quoted_titles += [(term, to) for to in links_in(value, self._values)]
                elif member and type(member) in (list, dict):
                    self._values.warn_of_module_key(self._name(key))
            elif not (is_text or self._name(key).annotates):
                nested[key] = member
            elif key != "@type":
                annotations.append((key, member))
        return annotations, nested

    def _label(self, value: dict[str, Any], term: Term, annotated: Term | None) -> Term | None:
        """Return a link's ``o:label`` as the text of a note, or None if it adds nothing.

        An editor's words for a link are a note on it. They need not be the target's name.
        """
        label = str(value.get("o:label") or "").strip()
        if not label or self._values.is_word_for(label, term):
            return None
        # An annotation cannot be annotated in its turn, so its note says which link is meant.
        text = f"{label} ({text_of(term)})" if annotated else label
        return self._values.text(text, value.get("o:lang") or value.get("@language"))

    def _place_hits(self, record: Term, path: Term | None, annotated: Term | None = None) -> None:
        """Move the value reader's pending findings to the copy, set on this record and property."""
        for hit in self._values.hits:
            is_about_a_key = hit.rule in REPORTED_ONCE
            placed = replace(
                hit, focus=record, path=None if is_about_a_key else path, source=self._source
            )
            self._copy.hits.append((placed, annotated))
        self._values.hits.clear()


def targets_of(value: Any, values: ValueReader) -> Iterator[Term]:
    """Yield what the values of a property that takes links lead to, be they links or text.

    It is used on private data, so faulty addresses are not reported.
    """
    for each in as_list(value):
        text = each.get("@id", each.get("@value")) if type(each) is dict else each
        if isinstance(text, str) and text.strip() and (term := values.id(text.strip())):
            yield term


def links_in(node: dict[str, Any], values: ValueReader) -> Iterator[Term]:
    """Yield every ``@id`` at any depth, outside ``@reverse`` and ``o:`` keys.

    It is used on private data, so faulty addresses are not reported.
    """
    waiting: list[Any] = [node]
    while waiting:
        each = waiting.pop()
        if type(each) is list:
            waiting += each
        elif type(each) is dict:
            address = each.get("@id")
            if isinstance(address, str) and (term := values.id(address)):
                yield term
            waiting += [v for key, v in each.items() if key != "@reverse" and key[:2] != "o:"]
