"""The names by which reports call records, properties and values."""

import re
from functools import cache

from gmn_toolkit.history.dates import in_words, parse_span
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.ontology import IDENTITY_LINKS, Ontology
from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, PLACEHOLDER_BASE, RDF, RDFS, SKOS, prefixed
from gmn_toolkit.rdf.terms import Term, Triple, is_blank, is_literal, text_of

_EDTF_SIGN = re.compile(r"[.][.]|[0-9][~X]")
_BETWEEN_WORDS = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")


def property_in_words(term: Term, ontology: Ontology) -> str:
    """Return a property's label, or the words of its name if it has none: "rights holder"."""
    label = ontology.plain_label(term)
    return label if ontology.text(term, RDFS.label) else _BETWEEN_WORDS.sub(" ", label).lower()


class Labels:
    """Readable names for the records, properties and values of one dataset."""

    def __init__(self, dataset: Dataset, ontology: Ontology) -> None:
        self.graph = dataset.graph
        self._entered = dataset.entered
        self._titles = dataset.titles
        self._ontology = ontology
        self.naming = [
            *ontology.with_aspect("name"),
            *(RDFS.label, DCTERMS.title, SKOS.prefLabel),
            *ontology.with_aspect("patronymic", "source name"),
            CRM.P190_has_symbolic_content,
        ]
        self.of_property = cache(self._label_of_property)
        self._class_label = cache(self._label_of_classes)

    def own_name(self, node: Term) -> str | None:
        """Return the title or name that the data gives a record, or None if it has none."""
        if title := self._titles.get(node):
            return title
        graph = self.graph
        for holder in (node, *graph.objects(node, CRM.P1_is_identified_by)):
            for predicate in self.naming:
                for value in graph.objects(holder, predicate):
                    if is_literal(value) and text_of(value).strip():
                        return text_of(value)
        return None

    def of(self, term: Term) -> str:
        """Return what to show for a term: a literal's text, a name, a label, or else the id."""
        if is_literal(term):
            text = text_of(term)
            return in_words(text) if _EDTF_SIGN.search(text) and parse_span(text) else text
        if name := self.own_name(term):
            return name
        if term in self._ontology.properties:
            return self.of_property(term)
        if is_blank(term):
            return f"Unnamed {self.class_of(term) or 'record'}"
        short = prefixed(term)
        return text_of(term).removeprefix(PLACEHOLDER_BASE) if short == term else short

    def as_entered(self, statement: Triple) -> str:
        """Return a statement's value in the words that its editor will find in the source."""
        words = self._entered.get(statement)
        return text_of(min(words)) if words else self.of(statement[2])

    def class_of(self, node: Term) -> str | None:
        """Return the label of a node's most specific classes, or None if it has no class."""
        return self._class_label(self.graph.objects(node, RDF.type))

    def _label_of_classes(self, classes: tuple[Term, ...]) -> str | None:
        """Return the most specific classes' labels, joined by "and", preferring known classes."""
        known = self._ontology.classes.intersection(classes)
        narrowest = self._ontology.most_specific(known or classes)
        return " and ".join(map(self._ontology.plain_label, narrowest)) or None

    def _label_of_property(self, term: Term) -> str:
        """Return a property's label without its number, or its IRI if it is unknown."""
        if term == RDF.type:
            return "class"
        if term in self._ontology.properties or term in IDENTITY_LINKS:
            return self._ontology.plain_label(term)
        return prefixed(term).strip("<>")
