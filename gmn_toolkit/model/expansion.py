"""The data as CIDOC CRM."""

from dataclasses import dataclass

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.terms import Term


@dataclass
class Expansion:
    """The CRM graph that expansion made, and the hits that it reported on the way."""

    graph: Graph
    hits: list[Hit]
    former_labels: dict[Term, Term]
    """For each blank node of the output, its label in the input or when it was minted."""
