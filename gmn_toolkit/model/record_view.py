"""One record in words: its name, its kind, its facts, and the records that point to it.

The sample sentences, the published pages and the workbook all show this view, so they agree. The
words come from the ontology's labels, and a project's own terms appear with no code.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, cached_property
from typing import NamedTuple

from gmn_toolkit.history.dates import Span, in_prose
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.dates import span_of
from gmn_toolkit.model.labels import Labels, property_in_words
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.ties import OPENING_VERB, kind_in_words, roles_of
from gmn_toolkit.rdf.namespaces import CRM, GMN, RDF, RDFS
from gmn_toolkit.rdf.terms import (
    Term,
    Triple,
    datatype_of,
    is_blank,
    is_literal,
    local_name,
    text_of,
)

_PHRASE = re.compile(r"(?:is|was|refers) .*|.* (?:of|to|by|in|on|at|with|for|from|through)")
_ANNOTATION_FRAME = (RDF.type, RDF.subject, RDF.predicate, RDF.object)


def is_phrase(label: str) -> bool:
    """Return whether a fact's label has a verb, as "is contained in" does, and so is no noun."""
    return _PHRASE.fullmatch(label) is not None


class Fact(NamedTuple):
    """One thing that is said of a record."""

    property: Term
    label: str
    """A noun such as "seller", or else the property's own phrase, such as "is contained in"."""
    value: Term
    text: str
    """The value as it is published: "18 September 1441", "87.5 lire", or a record's name."""
    entered: str | None = None
    """The editor's words, where the value was worked out from them: "87 l. 10 s."."""
    remarks: tuple["Fact", ...] = ()
    """What annotations say of this value, such as a stated age."""

    def in_words(self) -> str:
        """Return the fact with its remarks: "person sold: Maria (stated age: 25 years)"."""
        remarks = "".join(f" ({remark.in_words()})" for remark in self.remarks)
        return f"{self.label}: {self.text}{remarks}"


class Mention(NamedTuple):
    """Another record's link to this one. The fact's label is this record's role there."""

    record: Term
    fact: Fact


class RecordView(NamedTuple):
    term: Term
    name: str
    kind: str
    """Its class in running text: "sale", "person"."""
    facts: list[Fact]
    """Names first, then dates, links to other records, and the rest."""

    def facts_beyond_name(self) -> list[Fact]:
        """Return the facts, less the one that only repeats the record's name."""
        return [f for f in self.facts if f.text != self.name or not is_literal(f.value)]


class RecordViews:
    """The views of a dataset's records. The dataset holds nothing private, so neither do they."""

    def __init__(self, dataset: Dataset, ontology: Ontology) -> None:
        self.ontology = ontology
        self.labels = Labels(dataset, ontology)
        self._dataset, self._graph = dataset, dataset.graph
        self._names = set(ontology.with_aspect("name", "patronymic", "source name"))
        self._enactment = ontology.with_aspect("enactment")
        self._roles = {role.term: role for role in roles_of(ontology)}
        self.name = cache(self._name)
        self.classes = cache(self._classes)
        self.is_person = cache(self._is_person)
        self._kind_of_classes = cache(self._kind)
        self._label = cache(self._label_of)

    @classmethod
    def for_publishing(cls, dataset: Dataset, ontology: Ontology) -> "RecordViews":
        """Return views that ignore Omeka's titles, which a site may make from private values."""
        return cls(replace(dataset, titles={}), ontology)

    @cached_property
    def records(self) -> set[Term]:
        """Everything that the data describes, less the annotations."""
        annotations = {node for nodes in self._annotations.values() for node in nodes}
        return self._graph.subjects() - annotations

    def of(self, record: Term) -> RecordView:
        """Return the view of one record."""
        return RecordView(record, self.name(record), self.kind(record), self._facts(record))

    def kind(self, record: Term) -> str:
        """Return what running text calls a record of this one's class: "sale", "person"."""
        return self._kind_of_classes(self.classes(record))

    def _is_person(self, record: Term) -> bool:
        return self.ontology.is_a(self.classes(record), [CRM.E21_Person])

    def date(self, record: Term) -> tuple[Span, str] | None:
        """Return a document's date of enactment, as days and in words. Of several, the first."""
        dates = (value for term in self._enactment for value in self._graph.objects(record, term))
        return next(((span, in_prose(text_of(d))) for d in dates if (span := span_of(d))), None)

    def description(self, record: Term) -> str:
        """Return words for a record with no public name: "Sale of 3 May 1441", "Person p17".

        They do not call it unnamed, since its name may be private or recorded elsewhere.
        """
        kind = self.kind(record).capitalize()
        if date := self.date(record):
            return f"{kind} of {date[1]}"
        return kind if is_blank(record) else f"{kind} {local_name(record)}".strip()

    def facts_with(self, record: Term, terms: list[Term]) -> list[Fact]:
        """Return the record's facts for these properties alone, which is quicker than ``of``."""
        values = self._graph.objects
        return [self.fact((record, term, v)) for term in terms for v in values(record, term)]

    def mentions(self, record: Term) -> list[Mention]:
        """Return the links that lead to the record from others."""
        return [Mention(s, self.fact((s, p, record))) for s, p in self._links_to.get(record, ())]

    def _classes(self, record: Term) -> tuple[Term, ...]:
        """Return the record's narrowest classes, or else those that its shortcuts imply."""
        classes = set(self._graph.objects(record, RDF.type))
        if not classes:
            shortcuts = self.ontology.shortcuts
            own = (
                shortcuts[p].assumed_subject for p, _ in self._graph.about(record) if p in shortcuts
            )
            given = (
                shortcuts[p].assumed_value
                for _, p in self._links_to.get(record, ())
                if p in shortcuts
            )
            classes = {term for term in (*own, *given) if term and term != CRM.E1_CRM_Entity}
        return tuple(self.ontology.most_specific(classes & self.ontology.classes or classes))

    def _kind(self, classes: tuple[Term, ...]) -> str:
        """Return the kind of a record of these classes, or "record" if it has none."""
        return kind_in_words(classes, self.ontology) or "record"

    def _name(self, record: Term) -> str:
        """Return the record's own name, or else what can stand for one: "Unnamed person"."""
        if name := self.labels.own_name(record):
            return name
        if record not in self.records:
            return self.ontology.text(record, RDFS.label) or self.labels.of(record)
        if date := self.date(record):
            return f"{self.kind(record).capitalize()} of {date[1]}"
        return f"Unnamed {self.kind(record)}"

    def _facts(self, record: Term) -> list[Fact]:
        statements = [(record, p, value) for p, value in self._graph.about(record) if p != RDF.type]
        # A currency is shown with its amount.
        shown = {
            (self._currency_property(s[1]), currency)
            for s in statements
            for currency in self._currencies(s)
        }
        facts = [self.fact(each) for each in statements if each[1:] not in shown]
        return sorted(facts, key=self._place_in_view)

    def _place_in_view(self, fact: Fact) -> tuple[int, tuple[int, ...]]:
        """Return a sort key. Within a group, facts go by the numbers of their properties."""
        shortcut = self.ontology.shortcuts.get(fact.property)
        groups = (
            fact.property in self._names,
            shortcut is not None and shortcut.kind == "date",
            fact.value in self.records,
            True,
        )
        return groups.index(True), _numbers_in(fact.property)

    def fact(self, statement: Triple) -> Fact:
        """Return one statement in words, with what annotations say of it."""
        _, term, value = statement
        remarks = tuple(
            self.fact((node, path, remark))
            for node in self._annotations.get(statement, ())
            for path, remark in self._graph.about(node)
            if path not in _ANNOTATION_FRAME
        )
        text = self._text(statement)
        words = self._dataset.entered.get(statement)
        entered = " | ".join(sorted(map(text_of, words))) if words else text
        label = self._label(term, not is_literal(value) and self.is_person(value))
        return Fact(term, label, value, text, None if entered == text else entered, remarks)

    def _label_of(self, term: Term, leads_to_person: bool) -> str:
        """Return what a value is called. Roles such as "person sold" are for persons alone."""
        role = self._roles.get(term)
        if role and (leads_to_person or role.place != "concerned") and not is_phrase(role.name):
            return role.name
        label = property_in_words(term, self.ontology)
        noun = OPENING_VERB.sub("", label)
        return label if is_phrase(noun) else noun

    def _text(self, statement: Triple) -> str:
        """Return a value in words, with the unit in which it is published."""
        _, term, value = statement
        shortcut = self.ontology.shortcuts.get(term)
        if shortcut and (
            word := next((w for w, v in shortcut.choices.items() if v == value), None)
        ):
            return word
        if not is_literal(value):
            return self.name(value)
        text = text_of(value)
        if shortcut and shortcut.kind == "date" and span_of(value):
            return in_prose(text)
        if shortcut and shortcut.measure == "money":
            currencies = (self._text((statement[0], "", c)) for c in self._currencies(statement))
            return f"{text} {' or '.join(currencies)}".strip()
        is_number = datatype_of(value) not in (GMN.Duration, None) and text[:1].isdigit()
        if shortcut and shortcut.measure and is_number:
            return f"{text} year" if text == "1" else f"{text} years"
        return text

    def _currency_property(self, amount: Term) -> Term | None:
        shortcut = self.ontology.shortcuts.get(amount)
        return shortcut.recipe.currency_in if shortcut else None

    def _currencies(self, statement: Triple) -> list[Term]:
        """Return the currencies of an amount; nothing for any other statement."""
        if not (term := self._currency_property(statement[1])):
            return []
        return sorted(
            self._dataset.paired_with.get(statement, self._graph.objects(statement[0], term))
        )

    @cached_property
    def _annotations(self) -> dict[Triple, list[Term]]:
        """The annotation nodes of each statement that has any."""
        nodes = defaultdict(list)
        for node in self._graph.subjects_with(RDF.type, GMN.Annotation):
            subject, term, value = (self._graph.value(node, p) or "" for p in _ANNOTATION_FRAME[1:])
            nodes[subject, term, value].append(node)
        return nodes

    @cached_property
    def _links_to(self) -> dict[Term, list[tuple[Term, Term]]]:
        """For each value that is no literal, the records and properties that lead to it."""
        links = defaultdict(list)
        for record, term, value in sorted(self._links()):
            links[value].append((record, term))
        return links

    def _links(self) -> Iterator[Triple]:
        for term in self._graph.predicates():
            for record, value in self._graph.pairs(term) if term != RDF.type else ():
                if not is_literal(value) and record in self.records:
                    yield record, term, value


@cache
def _numbers_in(term: Term) -> tuple[int, ...]:
    """Return the numbers in a property's name: (70, 1) for P70.1."""
    return tuple(map(int, re.findall("[0-9]+", local_name(term))))
