"""The data as CIDOC CRM."""

from dataclasses import dataclass

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDFS
from gmn_toolkit.rdf.terms import Term


@dataclass
class Expansion:
    """The CRM graph that expansion made, and the hits that it reported on the way."""

    graph: Graph
    hits: list[Hit]
    former_labels: dict[Term, Term]
    """For each blank node of the output, its label in the input or when it was minted."""
    added_labels: list[tuple[Term, Term]]
    """The records and concepts that were given an ``rdfs:label``, each with that label."""

    def without_added_labels(self) -> Graph:
        """Return a copy of the graph for a format that makes labels of its own."""
        graph = self.graph.copy()
        for node, label in self.added_labels:
            graph.discard(node, RDFS.label, label)
        return graph
