"""Results that are tables: the rows of a query, and the nodes and edges of a network."""

from typing import NamedTuple, TypeAlias

from gmn_toolkit.rdf.terms import Term

Attributes: TypeAlias = dict[str, str | int | float | bool]


class Answer(NamedTuple):
    """The result of a SPARQL query: its column names and rows. An unbound cell is None."""

    columns: list[str]
    rows: list[tuple[Term | None, ...]]
    truth: bool | None = None
    """The answer to an ASK, which is also its one row."""


class Network(NamedTuple):
    """Nodes by id, and edges as source, target and attributes. Unknown attributes are left out."""

    nodes: dict[str, Attributes]
    edges: list[tuple[str, str, Attributes]]
    node_columns: list[str]
    edge_columns: list[str]
