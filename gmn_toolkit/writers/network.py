"""Writes a network as GEXF, as GraphML, or as the two tables that Gephi imports."""

import io
import re
from pathlib import Path
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from gmn_toolkit.model.networks_and_answers import Attributes, Network
from gmn_toolkit.system.atomic_files import STANDARD_OUTPUT, drafting, replacing
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.file_stamps import Mark
from gmn_toolkit.writers.tables import csv_bytes

if TYPE_CHECKING:
    import networkx

FORMATS = ("gexf", "graphml", "csv")

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_GEXF_TYPES = {str: "string", int: "long", float: "double", bool: "boolean"}


def network_format(path: Path, named: str | None) -> str:
    """Return the network format that ``--to`` or the path calls for, or raise ``GmnError``."""
    is_folder = str(path) != STANDARD_OUTPUT and (path.is_dir() or not path.suffix)
    name = (named or ("csv" if is_folder else path.suffix[1:] or "gexf")).lower()
    if name not in FORMATS or (name == "csv" and not (named or is_folder)):
        raise GmnError(
            "End the name after -o in .gexf or .graphml, or name a folder for nodes.csv and "
            f"edges.csv. --to takes {', '.join(FORMATS)}."
        )
    return name


def network_files(path: Path, format_name: str) -> list[Path]:
    """Return the files that a network is written to: two tables for CSV, else the path itself."""
    return [path / "nodes.csv", path / "edges.csv"] if format_name == "csv" else [path]


def to_networkx(network: Network) -> "networkx.MultiDiGraph[str]":
    """Return the network as a NetworkX multigraph, with its edges keyed by number from 1."""
    import networkx

    graph: networkx.MultiDiGraph[str] = networkx.MultiDiGraph()
    graph.add_nodes_from(network.nodes.items())
    for number, (source, target, attributes) in enumerate(network.edges, 1):
        graph.add_edge(source, target, number, **attributes)
    return graph


def write_network(network: Network, path: Path, format_name: str, mark: Mark) -> None:
    """Write a network to ``path`` as GEXF, GraphML or two CSV tables, with the toolkit's stamp."""
    if format_name == "csv":
        _write_tables(network, network_files(path, format_name), mark)
        return
    text = _gexf(network) if format_name == "gexf" else _graphml(network)
    text = _NOT_XML.sub(lambda match: ascii(match[0])[1:-1], text)
    with replacing(path) as file:
        file.write(mark.in_markup(text).encode())


def _graphml(network: Network) -> str:
    """Return the network as a GraphML document."""
    import networkx

    stream = io.BytesIO()
    networkx.write_graphml_xml(to_networkx(network), stream)
    return stream.getvalue().decode()


def _gexf(network: Network) -> str:
    """Return GEXF 1.2. NetworkX's writer is not used, since the schema refuses what it writes."""
    nodes = [({"id": node}, each) for node, each in network.nodes.items()]
    edges = [
        (
            {"id": str(number), "source": one, "target": other, "type": _edge_type(each).lower()},
            each,
        )
        for number, (one, other, each) in enumerate(network.edges, 1)
    ]
    root = Element("gexf", xmlns="http://www.gexf.net/1.2draft", version="1.2")
    graph = SubElement(root, "graph", defaultedgetype="directed", mode="static")
    if any("start" in each for _, each in nodes + edges):
        graph.attrib |= {"mode": "dynamic", "timeformat": "date"}
    node_columns, node_list = _gexf_elements("node", nodes)
    edge_columns, edge_list = _gexf_elements("edge", edges)
    graph.extend([node_columns, edge_columns, node_list, edge_list])
    indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{tostring(root, "unicode")}\n'


def _gexf_elements(
    tag: str, items: list[tuple[dict[str, str], Attributes]]
) -> tuple[Element, Element]:
    """Return the declaration of the nodes' or edges' attributes, and the list of them."""
    columns, elements = Element("attributes", {"class": tag, "mode": "static"}), Element(f"{tag}s")
    ids: dict[str, str] = {}
    for identity, attributes in items:
        element = SubElement(elements, tag, identity)
        values = SubElement(element, "attvalues")
        for name, value in attributes.items():
            text = str(value).lower() if isinstance(value, bool) else str(value)
            if name in ("label", "start", "end"):
                element.set(name, text)
                continue
            if name not in ids:
                ids[name] = f"{tag[0]}{len(ids)}"
                SubElement(
                    columns, "attribute", id=ids[name], title=name, type=_GEXF_TYPES[type(value)]
                )
            SubElement(values, "attvalue", {"for": ids[name], "value": text})
    return columns, elements


def _edge_type(edge: Attributes) -> str:
    """Return Gephi's type for an edge: "Undirected" if the tie is mutual, else "Directed"."""
    return "Undirected" if edge["mutual"] else "Directed"


def _timeset(attributes: Attributes) -> str:
    """Return ``start`` and ``end`` as an interval that Gephi puts on its timeline."""
    if "start" not in attributes:
        return ""
    return f"<[{attributes['start']}, {attributes.get('end', 'Infinity')}]>"


def _write_tables(network: Network, paths: list[Path], mark: Mark) -> None:
    """Write the table of nodes and the table of edges, as Gephi imports them, to the two paths."""

    def cells(attributes: Attributes, columns: list[str]) -> list[str]:
        texts = [str(attributes.get(name, "")) for name in ("label", *columns)]
        return [*texts, _timeset(attributes)]

    nodes = csv_bytes(
        ["Id", "Label", *network.node_columns, "timeset"],
        ([node, *cells(each, network.node_columns)] for node, each in network.nodes.items()),
        mark,
    )
    # Gephi takes “kind” for its own type of edge, so the kind stands again under another heading.
    edges = csv_bytes(
        ["Source", "Target", "Type", "Id", "Label", *network.edge_columns, "timeset", "tie_kind"],
        (
            [
                one,
                other,
                _edge_type(each),
                str(n),
                *cells(each, network.edge_columns),
                str(each["kind"]),
            ]
            for n, (one, other, each) in enumerate(network.edges, 1)
        ),
        mark,
    )
    # Neither table is replaced until both are complete.
    with drafting(paths[0]) as (first, publish), drafting(paths[1]) as (second, publish_too):
        first.write(nodes)
        second.write(edges)
        publish()
        publish_too()
