"""Which nodes get a record, what each is called, and how others refer to it."""

import textwrap
import uuid
from collections import Counter
from collections.abc import Collection
from functools import cache, lru_cache
from urllib.parse import quote

from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, GMN, RDF, RDFS, SKOS
from gmn_toolkit.rdf.terms import Term, iri, is_blank, is_literal, text_of
from gmn_toolkit.writers.linked_art.tracked_graph import TrackedGraph
from gmn_toolkit.writers.linked_art.vocabulary import EVENTS, PRIMARY_NAME, Json, display_title

NAMING = (CRM.P1_is_identified_by, CRM.P102_has_title)
LABELLING = (RDFS.label, DCTERMS.title, SKOS.prefLabel)

_ALWAYS_EMBEDDED = (
    CRM.P98i_was_born,
    CRM.P100i_died_in,
    CRM.P94i_was_created_by,
    CRM.P108i_was_produced_by,
    CRM.P140i_was_attributed_by,
)
_LENDS_ITS_NAME = (CRM.P70_documents, CRM.P128i_is_carried_by, CRM.P156_occupies)
_MOST_NAMES_IN_LABEL = 4
_LONGEST_QUOTE = 80


class Catalogue:
    """The set of nodes that get a record, and each node's id, label and reference."""

    def __init__(self, facts: TrackedGraph) -> None:
        self._facts = facts
        self._graph = facts.graph
        self._ontology = ontology = facts.ontology
        preferred = [
            kind
            for shortcut in ontology.with_aspect("name", "patronymic", "source name")
            for kind in ontology.graph.objects(shortcut, GMN.hasImplicitType)
        ]
        self._preferred = [iri(PRIMARY_NAME["id"]), *preferred]
        self.primary_name = lru_cache(1 << 8)(self._primary_name)
        self.name_of = cache(self._name_of)
        self.label = cache(self._label)
        self.concept = cache(self._concept)
        self.heading = cache(lambda term: [display_title(ontology.plain_label(term))])
        self._references = cache(self._reference)
        self._rank = cache(self._name_rank)
        self._named = set[Term]().union(*map(facts.graph.subjects_of, (*NAMING, *LABELLING)))
        self.records = self._find_records()

    def address(self, term: Term) -> str:
        """Return a node's Linked Art ``id``, which must be a URI.

        A blank node gets a UUID. Accents are percent-encoded, unless that gives another node's id.
        """
        if is_blank(term):
            return uuid.uuid5(uuid.NAMESPACE_URL, GMN.address + term).urn
        if term.isascii():
            return term[1:-1]
        encoded = quote(term[1:-1], safe="%/:?#[]@!$&'()*+,;=")
        return term[1:-1] if self._graph.describes(iri(encoded)) else encoded

    def reference(self, term: Term) -> Json:
        """Return a new JSON reference to a node, which the caller may change."""
        return self._references(term).copy()

    def _reference(self, term: Term) -> Json:
        """Return a node's ``id``, with its ``type`` and ``_label`` where they are known."""
        facts = self._facts
        facts.mention(term)
        term = facts.same_event_ids(term)[0]
        reference = {"id": self.address(term)}
        if kind := facts.type_of(term) or facts.crm_type(term):
            reference["type"] = kind
        if term in self.records or self.name_of(term):
            reference["_label"] = self.label(term)
        return reference

    def can_refer_to(self, term: Term, types: Collection[str]) -> bool:
        """Return whether a node is of one of these types, and a bare reference to it loses nothing.

        That is so if it has a record, or if nothing is known of it but its class.
        """
        facts = self._facts
        return facts.type_of(term) in types and (
            term in self.records
            or term not in facts.described
            or facts.same_event_ids(term)[0] in self.records
        )

    def _primary_name(self, term: Term) -> Term | None:
        """Return the node of the name that the ontology ranks first, or None if it has none."""
        facts, ranked = self._facts, []
        for predicate in NAMING:
            for name in facts.values(term, predicate):
                types = self._graph.objects(name, CRM.P2_has_type)
                rank, text = self._rank(types, facts.classes(name)), self.content(name)
                if rank and text:
                    ranked.append((rank, text, name))
        return min(ranked)[-1] if ranked else None

    def content(self, term: Term) -> Term | None:
        """Return the literal that a name or note has as its ``P190`` content, or None."""
        text = self._graph.value(term, CRM.P190_has_symbolic_content)
        return text if text and is_literal(text) else None

    def participants(self, event: Term) -> list[Term]:
        """Return all who took part in an event, under any of its ids and stated from either end."""
        facts = self._facts
        holders = facts.holders(CRM.P11i_participated_in)
        people = {
            person
            for twin in facts.same_event_ids(event)
            for person in (*holders.get(twin, ()), *facts.values(twin, CRM.P11_had_participant))
        }
        return sorted(people)

    def _name_rank(
        self, types: tuple[Term, ...], classes: tuple[Term, ...]
    ) -> tuple[int, bool] | None:
        """Return a sort key for a name with these types and classes, or None for an identifier.

        The lowest key is the primary name's.
        """
        is_a, last = self._ontology.is_a, len(self._preferred)
        if is_a(classes, [CRM.E42_Identifier]):
            return None
        place = next((n for n, kind in enumerate(self._preferred) if kind in types), last)
        return place, not is_a(classes, [CRM.E35_Title])

    def _name_of(self, term: Term) -> Term | None:
        """Return the literal of a node's primary name, or else of a label, or None."""
        if name := self.primary_name(term):
            return self.content(name)
        labels = (label for word in LABELLING for label in self._graph.objects(term, word))
        return next(filter(is_literal, labels), None)

    def _label(self, term: Term) -> str:
        """Return a node's ``_label``: its name, or else its kind and what it is about."""
        if name := self.name_of(term):
            return text_of(name)
        kind, about = self._kind_label(term), []
        for predicate in _LENDS_ITS_NAME:
            about += self._facts.holders(predicate).get(term, [])[:1]
        if term in self._facts.holders(CRM.P148_has_component):
            if text := self.content(term):
                return f"{kind}: {textwrap.shorten(text_of(text), _LONGEST_QUOTE, placeholder='…')}"
            about = list(self._facts.values(term, CRM.P67_refers_to))[:_MOST_NAMES_IN_LABEL]
        if not about and self._facts.type_of(term) in EVENTS:
            about = self.participants(term)[:_MOST_NAMES_IN_LABEL]
        names = [text_of(name) for each in about if (name := self.name_of(each))]
        return f"{kind}: {' and '.join(names) or self.address(term)}"

    def _kind_label(self, term: Term) -> str:
        """Return a word for what a node is: the label of its type or class, or else "Record"."""
        for kind in self._graph.objects(term, CRM.P2_has_type):
            if not is_literal(kind) and (label := self.concept(kind).get("_label")):
                return str(label)
        classes = self._ontology.most_specific(self._facts.classes(term))
        return self._ontology.plain_label(classes[0]) if classes else "Record"

    def _concept(self, term: Term) -> Json:
        """Return a type, class or property as a ``Type`` reference for ``classified_as``."""
        self._facts.mention(term)
        concept = {"id": self.address(term), "type": "Type"}
        if self._ontology.text(term, RDFS.label) or term in CRM:
            concept["_label"] = self._ontology.plain_label(term)
        elif name := self.name_of(term):
            concept["_label"] = text_of(name)
        elif label := self._ontology.text(term, SKOS.altLabel):
            concept["_label"] = label
        return concept

    def _find_records(self) -> set[Term]:
        """Return the nodes that get a file, and are not just embedded in another or linked to."""
        facts = self._facts
        candidates = facts.types.keys()
        mentions: Counter[Term] = Counter()
        embeddable: set[Term] = set()
        for predicate in facts.predicates():
            if self._ontology.range(predicate) != (RDFS.Literal,) and predicate != RDF.type:
                ends = list(filter(candidates.__contains__, facts.ends(predicate)))
                mentions.update(ends)
                embeddable.update(end for end in set(ends) if self._is_part(end, predicate))
        return {
            term
            for term in candidates
            if (term in facts.described or not mentions[term])
            and not (mentions[term] == 1 and term in embeddable)
            and facts.same_event_ids(term)[0] == term
        }

    def _is_part(self, term: Term, reached_by: Term) -> bool:
        """Return whether a node belongs inside the record that links to it, if no other does."""
        graph = self._graph
        if reached_by == CRM.P67i_is_referred_to_by:
            return bool(self.content(term))
        if self._facts.type_of(term) not in EVENTS or len(self._facts.same_event_ids(term)) > 1:
            return False
        if reached_by in _ALWAYS_EMBEDDED:
            return True
        is_shared = reached_by == CRM.P11i_participated_in and graph.value(
            term, CRM.P11_had_participant
        )
        return not (is_shared or term in self._named or reached_by == CRM.P70_documents)
