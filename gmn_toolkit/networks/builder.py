"""Makes the ties of a dataset into nodes and edges, with all that is known of each."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.labels import Labels
from gmn_toolkit.model.networks_and_answers import Attributes, Network
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.ties import Tie, Ties
from gmn_toolkit.networks.timeline import Timeline, Years, joined
from gmn_toolkit.rdf.namespaces import CRM, RDF
from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.writers.tables import display_text

_NUMBER = re.compile(r"[+-]?[0-9]*\.?[0-9]+")
_NODE_COLUMNS = ["class", "gender", "categories", "first_date", "last_date", "start", "end"]
_EDGE_COLUMNS = [
    *("kind", "source_role", "target_role", "mutual", "document", "document_title", "date", "year"),
    *("amount", "currency", "amount_as_entered", "start", "end"),
]


@dataclass(frozen=True)
class Choices:
    """The options of ``gmn network``: ``--agents``, ``--two-mode`` and ``--years``."""

    agents: bool = False
    two_mode: bool = False
    years: Years | None = None

    def __post_init__(self) -> None:
        """Raise an error unless ``years`` is None or a pair in rising order."""
        if self.years is not None and (isinstance(self.years, str | int) or len(self.years) != 2):
            raise GmnError("years must be a pair, such as (1400, 1450) or (None, 1450).")
        first, last = self.years or (None, None)
        if first is not None and last is not None and first > last:
            raise GmnError(f"The span of years ends in {last}, before it begins in {first}.")


class NetworkBuilder:
    """Builds the network of a dataset. ``hits`` reports what had to be left out."""

    def __init__(self, dataset: Dataset, ontology: Ontology, choices: Choices) -> None:
        self._dataset, self._graph = dataset, dataset.graph
        self._ontology, self._choices = ontology, choices
        self._ties = ties = Ties(dataset, ontology)
        self._labels = Labels(dataset, ontology)
        self._categories = [role for role in ties.roles if role.place == "category"]
        self.hits = [Hit("tie-left-out", *statement) for statement in sorted(ties.left_out)]
        self._aspect = cache(ontology.with_aspect)
        self._of_document = cache(self._document_attributes)
        self._timeline = Timeline(dataset, ontology, ties)

    def build(self) -> Network:
        """Return the sorted nodes and edges with their attributes, within any chosen years."""
        ties, choices = self._ties, self._choices
        edges = list(self._all_ties())
        if not edges and self._graph:
            self.hits.append(Hit("no-ties"))
        categories = set().union(*(self._graph.objects_of(role.term) for role in self._categories))
        ranges = [each for role in self._categories for each in self._category_classes(role.term)]
        nodes = {
            actor
            for actor in ties.actors - categories
            if actor in ties.persons or not self._ontology.is_a(self._classes(actor), ranges)
        }
        self._timeline.stretch_to_meet(edges)
        if choices.years:
            nodes, edges = self._timeline.within(choices.years, nodes, edges)
        self.hits += self._timeline.hits
        nodes.update(end for tie in edges for end in tie[:2])
        edges.sort(key=lambda tie: (*tie[:5], tie.document or ""))
        columns = [
            *_NODE_COLUMNS,
            *dict.fromkeys(_column_name(role.name) for role in self._categories),
        ]
        return Network(
            {display_text(node): self._node_attributes(node) for node in sorted(nodes)},
            [
                (display_text(tie.source), display_text(tie.target), self._edge_attributes(tie))
                for tie in edges
            ],
            columns,
            _EDGE_COLUMNS,
        )

    def _all_ties(self) -> Iterator[Tie]:
        """Yield the ties that become edges, and report documents too crowded to tie pairwise."""
        ties, agents = self._ties, self._choices.agents
        if not self._choices.two_mode:
            yield from ties.direct(agents=agents)
        for document in sorted(ties.members):
            if self._choices.two_mode:
                yield from ties.with_document(document, agents=agents)
                continue
            found = ties.through(document, agents=agents)
            if found and found[0].target == document:
                self.hits.append(Hit("crowded-document", document))
            yield from found

    def _node_attributes(self, node: Term) -> Attributes:
        """Return a node's label, class, gender, categories and dates, without empty values."""
        labels, graph = self._labels, self._graph
        is_document = node in self._ties.members and node not in self._ties.actors
        kind = (
            "person" if node in self._ties.persons else "group" if node in self._ties.actors else ""
        )
        genders = {
            word
            for term in self._aspect("gender")
            for word, value in self._ontology.shortcuts[term].choices.items()
            if (node, term, value) in graph
        }
        by_column: dict[str, list[str]] = defaultdict(list)
        for role in self._categories:
            by_column[_column_name(role.name)] += sorted(
                map(labels.of, graph.objects(node, role.term))
            )
        attributes: Attributes = {
            "label": labels.own_name(node) or display_text(node),
            "class": "document" if is_document else kind or "unknown",
            "gender": joined(sorted(genders)),
            "categories": joined(name for names in by_column.values() for name in names),
            **{column: joined(names) for column, names in by_column.items()},
        }
        attributes |= self._timeline.node_attributes(node)
        return {name: value for name, value in attributes.items() if value}

    def _edge_attributes(self, tie: Tie) -> Attributes:
        """Return an edge's kind, roles, dates and document, without empty values."""
        attributes: Attributes = {"label": tie.kind, "kind": tie.kind, "mutual": tie.is_mutual}
        attributes |= {"source_role": tie.source_role, "target_role": tie.target_role}
        if tie.document:
            attributes |= self._of_document(tie.document)
        else:
            attributes |= self._timeline.kin_attributes(tie)
        return {name: value for name, value in attributes.items() if value != ""}

    def _document_attributes(self, document: Term) -> Attributes:
        """Return the attributes that a document gives its edges: id, title, amount and dates."""
        graph, dataset = self._graph, self._dataset
        stated = [v for term in self._aspect("currency") for v in graph.objects(document, term)]
        sums = []
        for term in self._aspect("amount"):
            for value in graph.objects(document, term):
                row = (document, term, value)
                currency = joined(
                    map(self._currency_label, sorted(dataset.paired_with.get(row, stated)))
                )
                words = joined(map(text_of, sorted(dataset.entered.get(row, ()))))
                sums.append(
                    (text_of(value), currency, words or f"{text_of(value)} {currency}".strip())
                )
        attributes: Attributes = {
            "document": display_text(document),
            "document_title": self._labels.own_name(document) or "",
            "amount_as_entered": joined(words for _, _, words in sums),
        }
        # Several sums, perhaps in several currencies, cannot be added up.
        if len(sums) == 1 and _NUMBER.fullmatch(sums[0][0]):
            attributes |= {"amount": float(sums[0][0]), "currency": sums[0][1]}
        return attributes | self._timeline.document_attributes(document)

    def _currency_label(self, value: Term) -> str:
        """Return a currency's label from the ontology, or else from the data."""
        known = self._ontology.graph.describes(value)
        return self._ontology.label(value) if known else self._labels.of(value)

    def _classes(self, node: Term) -> tuple[Term, ...]:
        return self._graph.objects(node, RDF.type)

    def _category_classes(self, term: Term) -> list[Term]:
        """Return the non-CRM classes in a category's range, whose members are not nodes."""
        return [each for each in self._ontology.shortcuts[term].range if each not in CRM]


def _column_name(name: str) -> str:
    """Turn a role's name into a column heading, adding ``_`` if the heading is reserved."""
    column = re.sub(r"\W+", "_", name.lower())
    is_taken = column in (*_NODE_COLUMNS, "id", "label", "pid", "viz", "timeset")
    return f"{column}_" if is_taken else column
