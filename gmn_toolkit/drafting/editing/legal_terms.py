"""The classes and properties that a user may choose for a record, with their definitions."""

from collections.abc import Iterable
from typing import NamedTuple

from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, GMN, RDFS, SKOS
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.tables.columns import Headings


class Choice(NamedTuple):
    """A term as a mapping spells it, with its definition."""

    name: str
    definition: str


_ID = Choice("id", "A number or code that names the record. Rows with one id give one record.")
_GENERAL = (DCTERMS.identifier, DCTERMS.description, DCTERMS.source)


class LegalTerms:
    """The terms of the ontology and of a project's extensions, by where they may stand."""

    def __init__(self, headings: Headings) -> None:
        self._headings = headings
        self._vocabulary = headings.vocabulary
        self._ontology = headings.vocabulary.ontology

    def classes(self) -> list[Choice]:
        """Return the classes for records: the ontology's own, and those that its shortcuts use."""
        ontology, classes = self._ontology, self._vocabulary.classes
        used = {term for each in ontology.shortcuts.values() for term in each.domain + each.range}
        terms = [term for term in ontology.classes if term in used or term not in CRM]
        current = [term for term in terms if term in classes and term not in ontology.successors]
        return sorted(Choice(classes.spelling(term), self._definition(term)) for term in current)

    def properties(self, class_name: str, *, is_party: bool = False) -> list[Choice]:
        """Return what a column may say of a record of the class, or of the link to a party."""
        terms = self._shortcuts(self._class(class_name))
        terms += self._shortcuts(GMN.Annotation) if is_party else []
        return [_ID, *self._choices({*terms, *_GENERAL})]

    def roles(self, class_name: str) -> list[Choice]:
        """Return the properties by which a record of the class may link to another record."""
        shortcuts = self._ontology.shortcuts
        links = [shortcuts[term] for term in self._shortcuts(self._class(class_name))]
        return self._choices(s.term for s in links if s.kind == "link" and not s.choices)

    def class_of_party(self, role: str) -> str:
        """Return the class that a new party gets: a person, wherever the role allows one."""
        wanted = self._ontology.range(self._headings.column(role).term)
        is_person = not wanted or self._ontology.is_a([CRM.E21_Person], wanted)
        return self._vocabulary.classes.spelling(CRM.E21_Person if is_person else wanted[0])

    def is_annotation(self, key: str) -> bool:
        """Return whether the property, as "stated age" does, belongs to a link and no record."""
        return self._ontology.domain(self._headings.column(key).term) == (GMN.Annotation,)

    def _class(self, name: str) -> Term:
        """Return the class of that name, or the most general one if there is none."""
        return self._vocabulary.classes.find(name, self._headings.prefixes) or CRM.E1_CRM_Entity

    def _shortcuts(self, record_class: Term) -> list[Term]:
        """Return the current shortcuts that a record of the class may have."""
        ontology = self._ontology
        return [
            term
            for term, shortcut in ontology.shortcuts.items()
            if ontology.is_a([record_class], shortcut.domain) and term not in ontology.successors
        ]

    def _choices(self, terms: Iterable[Term]) -> list[Choice]:
        """Return the properties that a mapping can name, in alphabetical order."""
        known = self._vocabulary.properties
        return sorted(Choice(known.spelling(t), self._definition(t)) for t in terms if t in known)

    def _definition(self, term: Term) -> str:
        """Return the first paragraph of a term's definition."""
        text = self._ontology.text(term, SKOS.definition) or self._ontology.text(term, RDFS.comment)
        return (text or "").strip().partition("\n")[0]
