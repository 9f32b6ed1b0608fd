"""Puts some records of an edition into words, through the view that all of the toolkit uses."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from gmn_toolkit.editions.edition import Edition
from gmn_toolkit.editions.shortcut_recovery import Recovered, ShortcutRecovery
from gmn_toolkit.model.dataset import Dataset, Origins
from gmn_toolkit.model.labels import property_in_words
from gmn_toolkit.model.record_view import RecordViews
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, OWL, RDF, RDFS, SKOS
from gmn_toolkit.rdf.terms import (
    Term,
    Triple,
    datatype_of,
    is_iri,
    is_literal,
    language_of,
    literal,
    local_name,
    text_of,
)


class Line(NamedTuple):
    """One thing that an edition says of a record."""

    key: tuple[Term, ...]
    """Equal for lines that say the same. A link is the same even if its target was renamed."""
    label: str
    text: str
    detail: str
    """What tells it from another value with the same text, such as its address."""
    made: Collection[Triple]
    """The statements that it stands for."""
    implied: Collection[Triple] = ()
    is_expanded: bool = True


class RecordLines:
    """The names and facts of the chosen records. ``dataset`` has them as shortcuts again."""

    def __init__(self, edition: Edition, records: Collection[Term]) -> None:
        self._edition = edition
        self._recovery = ShortcutRecovery(edition)
        self._amounts = defaultdict(set)
        """For each property that gives a currency, the amounts that it goes with."""
        for term, shortcut in edition.ontology.shortcuts.items():
            self._amounts[shortcut.recipe.currency_in].add(term)
        self.dataset = Dataset(Graph(), Origins([], [], [], [], [], []))
        self.statements = {record: edition.statements(record) for record in records}
        self._found = {record: self._add(record, said) for record, said in self.statements.items()}
        # The records that these link to are needed for their names.
        values = {value for said in self.statements.values() for _, _, value in said}
        for value in set(map(edition.owner, values & edition.subjects)).difference(records):
            if edition.is_text_node(value) or not edition.is_vocabulary(value):
                self._add(value, edition.statements(value))
        self._views = RecordViews(self.dataset, edition.ontology)

    def name(self, record: Term) -> str:
        """Return a record's name, or else words for it, such as "Person p17"."""
        return self._views.labels.own_name(record) or self._views.description(record)

    def kind(self, record: Term) -> str:
        """Return what running text calls a record of this one's class: "sale"."""
        return self._views.kind(record)

    def facts(self, record: Term) -> list[Line]:
        """Return a line for each of a record's shortcuts, and for each remark on one."""
        lines = []
        for found in self._found[record]:
            if line := self._fact(found):
                lines.append(line)
                for remark in filter(None, map(self._fact, found.remarks)):
                    label = f"{remark.label} ({line.label} {line.text})"
                    lines.append(remark._replace(key=line.key[:2] + remark.key, label=label))
        return lines

    def plain(self, statements: Collection[Triple]) -> Iterator[Line]:
        """Yield lines for statements that no shortcut explains, in the CRM's own words.

        A part is not listed, but is named before what is said of it: "birth, took place at".
        """
        edition, views = self._edition, self._views
        for statement in sorted(statements):
            node, term, value = statement
            if edition.parents.get(value, ("",))[0] == node:
                continue
            label = "class" if term == RDF.type else property_in_words(term, edition.ontology)
            label = ", ".join([*self._way_to(node), "same as" if term == OWL.sameAs else label])
            text = views.labels.of(value) if is_literal(value) else self._link_text(value)
            key = text if value in edition.parents else value
            yield Line((label, key), label, text, _detail(value), [statement])

    def _add(self, record: Term, statements: list[Triple]) -> list[Recovered]:
        """Add a record to the dataset with its shortcuts in place of its parts, and return them."""
        dataset, found = self.dataset, self._recovery.recover(record, statements)
        made = set[Triple]().union(*(each.made for each in found))
        dataset.graph.update(s for s in statements if s[0] == record and s not in made)
        remarks = [remark for each in found for remark in each.remarks]
        dataset.graph.update((e.subject, e.shortcut.term, e.value) for e in (*found, *remarks))
        return found

    def _fact(self, found: Recovered) -> Line | None:
        """Return the line for a shortcut, or None for a currency, which goes with its amount."""
        _, term, value = statement = found.subject, found.shortcut.term, found.value
        if term in self._amounts and self._beside(found, self._amounts[term]):
            return None
        field = found.shortcut.recipe.currency_in
        if currencies := self._beside(found, {field}) if field else []:
            self.dataset.paired_with[statement] = {each.value for each in currencies}
        fact = self._views.fact(statement)
        is_record = value in self._views.records and not found.shortcut.choices
        text = self._link_text(value) if is_record else fact.text
        words = " | ".join(sorted(map(text_of, found.words)))
        detail = f"entered as “{words}”" if words else _detail(value)
        # The text of an amount has its unit, and a text node is no more than its text.
        goes_by_text = found.shortcut.measure or self._edition.is_text_node(value)
        key = (term, literal(text) if goes_by_text else value, words)
        made = found.made.union(*(each.made for each in currencies))
        return Line(key, fact.label, text, detail, made, found.implied, found.is_expanded)

    def _beside(self, found: Recovered, terms: Collection[Term]) -> list[Recovered]:
        """Return those of a record's shortcuts among ``terms`` that share this one's node."""
        others = self._found.get(found.subject, ())
        return [
            each for each in others if each.shortcut.term in terms and each.chain == found.chain
        ]

    def _link_text(self, value: Term) -> str:
        """Return the words for a link's target: a record's name, a term's label, or an address."""
        edition, views = self._edition, self._views
        if value in edition.parents:
            return f"{', '.join(self._way_to(value))} of {self.name(edition.owner(value))}"
        if value in edition.ontology.classes or value in edition.ontology.properties:
            return edition.ontology.plain_label(value)
        return self.name(value) if value in views.records else views.name(value)

    def _way_to(self, node: Term) -> list[str]:
        """Return the words for the parts that lead from a record to this one: birth, time-span."""
        edition, ontology = self._edition, self._edition.ontology
        if node not in edition.parents:
            return []
        parent, step = edition.parents[node]
        types = set(edition.graph.objects(node, CRM.P2_has_type)).intersection(step.types)
        labels = (
            ontology.text(t, word) for t in sorted(types) for word in (RDFS.label, SKOS.altLabel)
        )
        words = next(filter(None, labels), ontology.plain_label(step.classes[0]))
        return [*self._way_to(parent), words.lower()]


def _detail(value: Term) -> str:
    """Return a value's address, language or datatype, or "" for plain text and blank nodes."""
    if is_iri(value):
        return text_of(value)
    if language := language_of(value):
        return f"language: {language}"
    return f"as {local_name(datatype_of(value) or '')}" if value.endswith(">") else ""
