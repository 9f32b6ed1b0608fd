"""The data as CIDOC CRM."""

from dataclasses import dataclass, field

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDFS
from gmn_toolkit.rdf.terms import Term, Triple


@dataclass
class Expansion:
    """The CRM graph that expansion made, and the hits that it reported on the way."""

    graph: Graph
    hits: list[Hit]
    former_labels: dict[Term, Term]
    """For each blank node of the output, its label in the input or when it was minted."""
    added_labels: list[tuple[Term, Term]]
    """The records and concepts that were given an ``rdfs:label``, each with that label."""
    description: list[Triple] = field(default_factory=list)
    """The statements of the graph that describe the dataset as a whole."""

    def without_added_labels(self) -> Graph:
        """Return a copy of the graph for a format of records that makes labels of its own.

        The dataset's description is no record, and is left out too.
        """
        graph = self.graph.copy()
        for node, label in self.added_labels:
            graph.discard(node, RDFS.label, label)
        for statement in self.description:
            graph.discard(*statement)
        return graph
