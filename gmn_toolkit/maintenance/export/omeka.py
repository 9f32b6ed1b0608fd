"""Vocabularies, resource templates and custom vocabularies, as Omeka S imports them."""

import io
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from gmn_toolkit.maintenance.export.forms import (
    Field,
    Form,
    current_shortcuts,
    definition,
    unique_names,
)
from gmn_toolkit.model.ontology import Ontology, Shortcut
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, GMN, PREFIXES, RDF, RDFS
from gmn_toolkit.rdf.terms import Term, literal, local_name, text_of
from gmn_toolkit.rdf.writing import write_turtle
from gmn_toolkit.system.input_file import InputFile

_LABELS = {GMN.address: "Genoese Merchant Networks", CRM.address: "CIDOC CRM"}
_PREFIX = re.compile(
    r"""(?:\bprefix\s+|\bxmlns:)(?!o\b)([a-z][\w-]*)(?::\s*<|=["'])([^>"']+)""", re.I | re.ASCII
)
_LONGEST_LABEL = 255
_LONGEST_LIST_LABEL = 190
# Only core data types: those of modules would have to be chosen again at each import.
_DATA_TYPES = {"literal": "Text", "uri": "URI", "resource:item": "Item", "resource:media": "Media"}


@dataclass(frozen=True)
class _Vocabulary:
    """A namespace as Omeka imports it."""

    namespace: str
    prefix: str

    @property
    def label(self) -> str:
        """Return the name under which Omeka lists the vocabulary."""
        return _LABELS.get(self.namespace, self.prefix)


def omeka_files(forms: list[Form], ontology: Ontology) -> Iterator[tuple[str, bytes]]:
    """Yield the path and content of each vocabulary, template and custom vocabulary file."""
    kinds = {form.term: RDFS.Class for form in forms}
    # Omeka skips some kinds of OWL property. Shortcuts on annotations belong to no template.
    kinds |= {field.term: RDF.Property for form in forms for field in form.fields}
    kinds |= {shortcut.term: RDF.Property for shortcut in current_shortcuts(ontology)}
    vocabularies = _vocabularies({_namespace(term) for term in kinds}, ontology)
    for namespace, vocabulary in vocabularies.items():
        terms = {term: kind for term, kind in kinds.items() if _namespace(term) == namespace}
        yield f"vocabularies/{vocabulary.prefix}.ttl", _vocabulary_file(vocabulary, terms, ontology)
    for form, name in zip(forms, _file_names(forms), strict=True):
        yield f"templates/{name}.json", _json(_template(form, vocabularies, ontology))
    closed = [shortcut for shortcut in current_shortcuts(ontology) if shortcut.choices]
    labels = unique_names(
        [_label(shortcut.term, ontology) for shortcut in closed], _LONGEST_LIST_LABEL
    )
    for shortcut, name, label in zip(closed, _file_names(closed), labels, strict=True):
        words = {"o:label": label, "o:lang": None, "o:terms": sorted(shortcut.choices)}
        yield f"custom-vocabularies/{name}.json", _json(words)


def _file_names(entries: Sequence[Form | Shortcut]) -> list[str]:
    """Return a safe, unique file name for each form or shortcut, without a suffix."""
    return unique_names([re.sub(r"[^\w-]", "_", local_name(each.term)) for each in entries])


def _json(content: object) -> bytes:
    """Return the content as indented JSON in UTF-8."""
    return f"{json.dumps(content, ensure_ascii=False, indent=2)}\n".encode()


def _namespace(term: Term) -> str:
    """Return the term's IRI without its local name."""
    return text_of(term).removesuffix(local_name(term))


def _vocabularies(namespaces: set[str], ontology: Ontology) -> dict[str, _Vocabulary]:
    """Return a vocabulary with a unique prefix for each namespace."""
    prefixes = {address: prefix for prefix, address in PREFIXES.items()}
    unknown = sorted(namespaces - prefixes.keys())
    declared = _declared_prefixes(ontology)
    words = [declared.get(each) or _last_word(each) for each in unknown]
    prefixes |= zip(unknown, unique_names(words, 40, PREFIXES), strict=True)
    return {each: _Vocabulary(each, prefixes[each]) for each in sorted(namespaces)}


def _declared_prefixes(ontology: Ontology) -> dict[str, str]:
    """Return the prefixes that the project's own files declare and Omeka accepts, by namespace."""
    texts = (InputFile(path).text() for path in ontology.extensions)
    return {address: prefix for text in texts for prefix, address in _PREFIX.findall(text)}


def _last_word(namespace: str) -> str:
    """Return the last word of a namespace, to serve as its prefix if none is declared."""
    words: list[str] = re.findall(r"[a-z][a-z0-9]+", namespace.lower())
    return words[-1] if words else "own"


def _vocabulary_file(vocabulary: _Vocabulary, terms: dict[Term, Term], ontology: Ontology) -> bytes:
    """Return a Turtle file with the type, label and definition of each of the terms."""
    graph = Graph()
    for term, kind in terms.items():
        graph.add(term, RDF.type, kind)
        graph.add(term, RDFS.label, literal(_label(term, ontology), language="en"))
        if comment := definition(term, ontology):
            graph.add(term, RDFS.comment, literal(comment, language="en"))
    stream = io.BytesIO()
    prefixes = {vocabulary.prefix: vocabulary.namespace, "rdf": RDF.address, "rdfs": RDFS.address}
    stream.write(
        f"# Label: {vocabulary.label}\n# Namespace URI: {vocabulary.namespace}\n"
        f"# Namespace prefix: {vocabulary.prefix}\n".encode()
    )
    write_turtle(graph, stream, prefixes)
    return stream.getvalue()


def _label(term: Term, ontology: Ontology) -> str:
    """Return the term's label, cut to the length that Omeka allows."""
    return ontology.label(term)[:_LONGEST_LABEL]


def _template(
    form: Form, vocabularies: dict[str, _Vocabulary], ontology: Ontology
) -> dict[str, object]:
    """Return a form as the JSON of an Omeka S resource template."""

    def member(term: Term) -> dict[str, str]:
        """Return the keys by which a template names a class or property."""
        return {
            "vocabulary_namespace_uri": _namespace(term),
            "vocabulary_label": vocabularies[_namespace(term)].label,
            "local_name": local_name(term),
            "label": _label(term, ontology),
        }

    title = form.fields[0]
    rows = [
        {
            "o:alternate_label": None,
            "o:alternate_comment": f"{field.definition} {field.hint}".strip()
            + (" Omeka shows this as the item's title." if field is title else ""),
            "o:is_required": False,
            "o:is_private": bool(field.shortcut and field.shortcut.internal),
            "o:default_lang": None,
            "data_types": [
                {"name": name, "label": _DATA_TYPES[name]} for name in _data_types(field)
            ],
            **member(field.term),
        }
        for field in form.fields
    ]
    return {
        "o:label": form.name,
        "o:resource_class": member(form.term),
        "o:title_property": member(title.term),
        "o:resource_template_property": rows,
    }


def _data_types(field: Field) -> list[str]:
    """Return the names of the Omeka data types that the field accepts."""
    shortcut = field.shortcut
    if not shortcut:
        return ["resource:item"]
    if shortcut.kind != "link":
        return ["literal"]
    if shortcut.choices:
        return ["literal", "uri"]
    is_concept = shortcut.range == (CRM.E55_Type,)
    outside = (["uri"] if is_concept else ["resource:media", "uri"]) * shortcut.links_outside
    return ["resource:item", *outside, *["literal"] * shortcut.accepts_text]
