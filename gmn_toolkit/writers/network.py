"""Writes a network as GEXF, as GraphML, or as the two tables that Gephi imports."""

import io
import re
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from gmn_toolkit.model.tables import Network
from gmn_toolkit.system.atomic import STANDARD_OUTPUT, drafting, replacing
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.marks import Mark
from gmn_toolkit.writers.tables import csv_bytes

if TYPE_CHECKING:
    import networkx

FORMATS = ("gexf", "graphml", "csv")

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_TYPES: dict[object, str] = {True: "Undirected", False: "Directed"}
_TODAY = re.compile(r' lastmodifieddate="[^"]*"')


def network_format(path: Path, named: str | None) -> str:
    is_folder = str(path) != STANDARD_OUTPUT and (path.is_dir() or not path.suffix)
    name = (named or ("csv" if is_folder else path.suffix[1:] or "gexf")).lower()
    if name not in FORMATS or (name == "csv" and not (named or is_folder)):
        raise GmnError(
            "End the name after -o in .gexf or .graphml, or name a folder for nodes.csv and "
            f"edges.csv. --to takes {', '.join(FORMATS)}."
        )
    return name


def network_files(path: Path, format_name: str) -> list[Path]:
    return [path / "nodes.csv", path / "edges.csv"] if format_name == "csv" else [path]


def to_networkx(network: Network) -> "networkx.MultiDiGraph[str]":
    import networkx

    graph: networkx.MultiDiGraph[str] = networkx.MultiDiGraph()
    graph.add_nodes_from(network.nodes.items())
    for number, (source, target, attributes) in enumerate(network.edges, 1):
        graph.add_edge(source, target, number, **attributes)
    return graph


def write_network(network: Network, path: Path, format_name: str, mark: Mark) -> None:
    if format_name == "csv":
        _write_tables(network, network_files(path, format_name), mark)
        return
    import networkx

    graph, stream = to_networkx(network), io.BytesIO()
    if format_name == "gexf":
        for _, _, number, attributes in graph.edges(keys=True, data=True):
            attributes["id"] = number
        networkx.write_gexf(graph, stream)
    else:
        networkx.write_graphml_xml(graph, stream)
    text = _TODAY.sub("", stream.getvalue().decode(), count=1)
    text = _NOT_XML.sub(lambda match: ascii(match[0])[1:-1], text)
    with replacing(path) as file:
        file.write(mark.in_markup(text).encode())


def _write_tables(network: Network, paths: list[Path], mark: Mark) -> None:
    def cells(attributes: Mapping[str, object], columns: list[str]) -> list[str]:
        return [str(attributes.get(name, "")) for name in ("label", *columns)]

    nodes = csv_bytes(
        ["Id", "Label", *network.node_columns],
        ([node, *cells(each, network.node_columns)] for node, each in network.nodes.items()),
        mark,
    )
    edges = csv_bytes(
        ["Source", "Target", "Type", "Id", "Label", *network.edge_columns],
        (
            [one, other, _TYPES[each["mutual"]], str(number), *cells(each, network.edge_columns)]
            for number, (one, other, each) in enumerate(network.edges, 1)
        ),
        mark,
    )
    # Neither table is replaced until both are complete.
    with drafting(paths[0]) as (first, publish), drafting(paths[1]) as (second, publish_too):
        first.write(nodes)
        second.write(edges)
        publish()
        publish_too()
