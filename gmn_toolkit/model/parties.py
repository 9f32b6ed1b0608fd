"""The parties to documents, with their names in a form that can be compared across documents."""

from collections.abc import Iterator
from functools import cache, cached_property
from typing import NamedTuple

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.labels import Labels
from gmn_toolkit.model.names import grammar_of
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.ties import roles_of
from gmn_toolkit.rdf.namespaces import CRM, RDF
from gmn_toolkit.rdf.terms import Term, is_literal, text_of

_TELLING_ASPECTS = ("gender", "provenance", "birth")


class PartyName(NamedTuple):
    """A name without its spelling: Iacobus de Pinascho and Giacomo Pinasco give the same."""

    given: str
    family: str


class Party(NamedTuple):
    """Someone in one role in one document."""

    document: Term
    role: Term
    record: Term
    name: PartyName | None
    forefathers: tuple[str, ...]


class Parties:
    """Lists a document's parties, and tells namesakes apart."""

    def __init__(self, dataset: Dataset, ontology: Ontology) -> None:
        self._graph, self._ontology = dataset.graph, ontology
        self._labels = Labels(dataset, ontology)
        used = set(self._graph.predicates())
        roles = [role for role in roles_of(ontology) if role.term in used and not role.is_direct]
        self.main_roles = {
            role.term: role.name for role in roles if role.place not in ("agent", "category")
        }
        """The name of each role that makes a deed what it is: the seller's, but no witness's."""
        self.roles = {*(role.term for role in roles), *ontology.with_aspect("notary", "witness")}
        self._telling = ontology.with_aspect(*_TELLING_ASPECTS)
        self._patronymics = ontology.with_aspect("patronymic")
        self._name = cache(self._read_name)

    def of(self, document: Term, role: Term) -> list[Party]:
        """Return those who have this role in the document."""
        records = self._graph.objects(document, role)
        return [Party(document, role, record, *self._name(record)) for record in sorted(records)]

    def differ(self, one: Party, other: Party) -> bool:
        """Return whether patronymic, gender, origin, birth or stated age tells the two apart."""
        values = self._graph.objects
        facts = [(values(one.record, term), values(other.record, term)) for term in self._telling]
        facts.append((self._ages.get(one[:3], ()), self._ages.get(other[:3], ())))
        return any(a and b and set(a).isdisjoint(b) for a, b in facts) or any(
            a != b for a, b in zip(one.forefathers, other.forefathers, strict=False)
        )

    def namesakes(self, first: Term, second: Term) -> Iterator[tuple[Party, Party]]:
        """Yield the pairs of parties who have one role and one name in the two documents."""
        for role in sorted(self.roles):
            others = self.of(second, role)
            for one in self.of(first, role):
                yield from ((one, other) for other in others if one.name and one.name == other.name)

    def _read_name(self, record: Term) -> tuple[PartyName | None, tuple[str, ...]]:
        """Return a party's name, or None for a placeholder, and the forefathers' given names."""
        text = text_of(record) if is_literal(record) else self._labels.own_name(record)
        if not text:
            return None, ()
        classes = self._graph.objects(record, RDF.type)
        if classes and not self._ontology.is_a(classes, [CRM.E21_Person]):
            return PartyName(" ".join(text.casefold().split()), ""), ()
        grammar = grammar_of(self._ontology)

        def key(given: tuple[str, ...]) -> str:
            return " ".join(grammar.given.of(word).key for word in given)

        own = grammar.read(text).own
        longer = (v for term in self._patronymics for v in self._graph.objects(record, term))
        lines = [grammar.read(each).forefathers for each in (text, *map(text_of, sorted(longer)))]
        forefathers = tuple(key(part.given) for part in max(lines, key=len))
        name = PartyName(key(own.given), " ".join(own.family))
        return (name if any(name) else None), forefathers

    @cached_property
    def _ages(self) -> dict[tuple[Term | None, ...], tuple[Term, ...]]:
        """The stated ages, by document, role and person."""
        graph, frame = self._graph, (RDF.subject, RDF.predicate, RDF.object)
        return {
            tuple(graph.value(node, part) for part in frame): graph.objects(node, term)
            for term in self._ontology.with_aspect("stated age")
            for node in graph.subjects_of(term)
        }
