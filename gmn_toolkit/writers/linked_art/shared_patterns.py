"""The patterns that all of Linked Art shares: names, types, statements and assignments."""

from collections.abc import Collection
from functools import cache

from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, GMN, RDF
from gmn_toolkit.rdf.terms import Term, iri, is_blank, is_literal, text_of
from gmn_toolkit.writers.linked_art.catalogue import NAMING, Catalogue
from gmn_toolkit.writers.linked_art.patronymics import Patronymics
from gmn_toolkit.writers.linked_art.tracked_graph import Node, TrackedGraph
from gmn_toolkit.writers.linked_art.vocabulary import (
    GIVEN_NAME,
    PRIMARY_NAME,
    SOURCE_STATEMENT,
    Json,
    add,
    with_text,
)

MAX_DEPTH = 8
"""Ends chains and cycles of nodes that have no record. What lies deeper is counted as left out."""

_CONTENT, _HAS_TYPE, _CLASS = CRM.P190_has_symbolic_content, CRM.P2_has_type, RDF.type
_PRIMARY = iri(PRIMARY_NAME["id"])


class Describer:
    """Moves a node's statements into its JSON: call ``begin``, then ``link``, then ``finish``."""

    def __init__(self, facts: TrackedGraph, catalogue: Catalogue) -> None:
        self.facts = facts
        self.catalogue = catalogue
        self._patronymics = Patronymics(facts.ontology)
        self._sources = {DCTERMS.source, *facts.ontology.with_aspect("source")}
        self._classification = cache(self._classify)
        self._enclosing: set[Term] = set()

    def begin(self, node: Node, described: Json, depth: int) -> Json:
        """Move a node's names, types and notes into ``described``, and return it."""
        self.identify(node, described, depth)
        if CRM.P67i_is_referred_to_by in node.rest and depth < MAX_DEPTH:
            notes = node.take(CRM.P67i_is_referred_to_by, self._is_note)
            add(described, "referred_to_by", [self._note(note, depth + 1) for note in notes])
        return described

    def identify(self, node: Node, described: Json, depth: int) -> None:
        """Move a node's types to ``classified_as`` and its names to ``identified_by``."""
        rest = node.rest
        concepts, texts = self._classification(
            tuple(rest.pop(_HAS_TYPE, ())), tuple(rest.pop(_CLASS, ())), described["type"]
        )
        if concepts:
            add(described, "classified_as", concepts)
        if texts:
            rest.update(texts)
        if rest and depth < MAX_DEPTH and not rest.keys().isdisjoint(NAMING):
            names = dict.fromkeys(
                name for word in NAMING for name in node.take(word, self._has_text)
            )
            primary = self.catalogue.primary_name(node.term) if depth == 0 else None
            named = (
                [self._name(primary, depth + 1, is_primary=True)]
                if primary and primary in names
                else []
            )
            named += [self._name(name, depth + 1) for name in names if name != primary]
            add(described, "identified_by", named)

    def _classify(
        self, types: tuple[Term, ...], classes: tuple[Term, ...], kind: str
    ) -> tuple[list[Json], dict[Term, list[Term]]]:
        """Return the concepts for ``classified_as``, and any text that stands where one should.

        A class is included only if it says more than the Linked Art type ``kind`` does.
        """
        linked = tuple(term for term in classes if not is_literal(term))
        terms = [
            *(t for t in types if not is_literal(t)),
            *self.facts.narrower_classes(linked, kind),
        ]
        texts = {_HAS_TYPE: [*filter(is_literal, types)], _CLASS: [*filter(is_literal, classes)]}
        return [*map(self.catalogue.concept, terms)], {k: v for k, v in texts.items() if v}

    def link(
        self, node: Node, described: Json, predicate: Term, key: str, types: Collection[str]
    ) -> None:
        """Move to ``key`` those of the predicate's values that are of the types allowed there."""
        if predicate in node.rest:
            values = node.take(predicate, lambda value: self.catalogue.can_refer_to(value, types))
            add(described, key, [self.catalogue.reference(value) for value in values])

    def finish(self, node: Node, described: Json, depth: int) -> Json:
        """Add all that remains of a node to ``referred_to_by``, and return ``described``."""
        if node.rest:
            add(described, "referred_to_by", self.statements(node, depth))
        return described

    def statements(self, node: Node, depth: int) -> list[Json]:
        """Take all that remains of a node, and return it as Linked Art statements."""
        return [
            self.statement(predicate, value, depth + 1)
            for predicate in sorted(node.rest)
            for value in node.take(predicate)
        ]

    def statement(self, predicate: Term, value: Term, depth: int) -> Json:
        """Return one fact as a Linked Art statement: words, classified with the property."""
        if is_literal(value):
            statement = with_text("LinguisticObject", value)
        else:
            statement = {"type": "LinguisticObject", "content": self._in_words(value)}
        source = [SOURCE_STATEMENT] if predicate in self._sources else []
        statement["classified_as"] = [*source, self.catalogue.concept(predicate)]
        statement["identified_by"] = self.catalogue.heading(predicate)
        if self.needs_describing(value, depth):
            node = self.facts.open(value)
            classes = node.take(RDF.type)
            told = [self.statement(RDF.type, term, MAX_DEPTH) for term in classes]
            add(statement, "referred_to_by", told + self.statements(node, depth))
        return statement

    def needs_describing(self, term: Term, depth: int) -> bool:
        """Return whether a node must be described here: it has no record and was not met before."""
        facts = self.facts
        return (
            depth < MAX_DEPTH
            and term in facts.described
            and facts.is_unused(term)
            and facts.same_event_ids(term)[0] not in self.catalogue.records
        )

    def _in_words(self, term: Term) -> str:
        """Return a linked node as text for a statement, such as ``Genoa <https://…>``."""
        catalogue = self.catalogue
        reference = catalogue.reference(term)
        content = catalogue.content(term) if term not in catalogue.records else None
        label = reference.get("_label") or (content and text_of(content))
        if is_blank(term) and self.facts.same_event_ids(term)[0] not in catalogue.records:
            return label or reference.get("type") or "unnamed"
        return f"{label} <{reference['id']}>" if label else f"<{reference['id']}>"

    def _name(self, term: Term, depth: int, *, is_primary: bool = False) -> Json:
        """Return the JSON of a name node, and meanwhile keep it from being nested in itself."""
        self._enclosing.add(term)
        name = self._described_name(self.facts.open(term), depth, is_primary)
        self._enclosing.remove(term)
        return name

    def _described_name(self, node: Node, depth: int, is_primary: bool) -> Json:
        """Return a name node as a ``Name`` or an ``Identifier``, with its languages and parts."""
        term = node.term
        text = node.take(_CONTENT, is_literal, one=True)[0]
        if self.facts.is_a(term, CRM.E42_Identifier):
            identifier = {"type": "Identifier", "content": text_of(text)}
            return self.finish(node, self.begin(node, identifier, depth), depth)
        name = with_text("Name", text)
        types = node.rest.get(_HAS_TYPE, ())
        if is_primary:
            name["classified_as"] = [PRIMARY_NAME]
            if _PRIMARY in types:
                self.facts.mention(*node.take(_HAS_TYPE, _PRIMARY.__eq__))
        if self._patronymics.is_patrilineal(term, types):
            self._mark_patrilineal(node, name)
        self.begin(node, name, depth)
        if not node.rest:
            return name
        self._add_languages(node, name)
        if CRM.P106_is_composed_of in node.rest and depth < MAX_DEPTH:
            parts = node.take(CRM.P106_is_composed_of, self._is_name)
            add(name, "part", [self._name(part, depth + 1) for part in parts])
        return self.finish(node, name, depth)

    def _mark_patrilineal(self, node: Node, name: Json) -> None:
        """Classify a name as patrilineal, not as a given name, and add its generations as parts."""
        concept = self.catalogue.concept
        for replaced in node.take(CRM.P2_has_type, {GIVEN_NAME, GMN.name_patrilineal}.__contains__):
            self.facts.mention(replaced)
        add(name, "classified_as", [concept(GMN.name_patrilineal)])
        if CRM.P106_is_composed_of in node.rest:
            return
        kinds = (GMN.name_own, GMN.name_father, GMN.name_forefather)
        language = {"language": name["language"]} if "language" in name else {}
        parts = [
            {
                "type": "Name",
                "_label": f"generation {number}",
                "content": part,
                "classified_as": [concept(kinds[min(number, 2)])],
                **language,
            }
            for number, part in enumerate(self._patronymics.generations(name["content"]))
        ]
        add(name, "part", parts)

    def _note(self, term: Term, depth: int) -> Json:
        """Return a note's node as an embedded ``LinguisticObject``."""
        node = self.facts.open(term)
        note = with_text("LinguisticObject", node.take(_CONTENT, is_literal, one=True)[0])
        self._add_languages(node, self.begin(node, note, depth))
        return self.finish(node, note, depth)

    def _add_languages(self, node: Node, described: Json) -> None:
        """Move a node's ``P72_has_language`` values to ``language``, with none repeated."""
        if CRM.P72_has_language in node.rest:
            self.link(node, described, CRM.P72_has_language, "language", {"Language"})
            unique = {each["id"]: each for each in described.pop("language", [])}
            add(described, "language", list(unique.values()))

    def _is_name(self, term: Term) -> bool:
        """Return whether a node is a name with a text, and no identifier."""
        is_a = self.facts.is_a
        is_name = is_a(term, CRM.E41_Appellation) and not is_a(term, CRM.E42_Identifier)
        return is_name and self._has_text(term)

    def _has_text(self, name: Term) -> bool:
        """Return whether a name has a text, and is not already being written further out."""
        return name not in self._enclosing and bool(self.catalogue.content(name))

    def _is_note(self, term: Term) -> bool:
        """Return whether a node has a text and no record, so that it can be embedded as a note."""
        return term not in self.catalogue.records and bool(self.catalogue.content(term))
