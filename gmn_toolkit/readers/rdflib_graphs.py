"""Graphs that a Python program passes in."""

import rdflib

from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.identifiers import resolve_id
from gmn_toolkit.rdf.rdflib_bridge import from_node
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.system.errors import GmnError


def read_graph(graph: rdflib.Graph, reading: Reading, options: ReadOptions) -> None:
    """Add an rdflib graph or dataset to the reading; raise ``GmnError`` for an illegal IRI."""
    file = reading.begin_file("rdflib graph")
    file.gmn_namespaces.update(str(name) for prefix, name in graph.namespaces() if prefix == "gmn")
    terms: dict[rdflib.term.Node, Term] = {}

    def term(node: rdflib.term.Node) -> Term:
        """Return the toolkit's term for an rdflib node."""
        if isinstance(node, rdflib.Literal):
            return from_node(node)
        if node not in terms:
            is_blank = isinstance(node, rdflib.BNode)
            made = reading.new_blank_node() if is_blank else resolve_id(str(node), options.base, {})
            if made is None:
                raise GmnError(f"The graph has an IRI that is not legal: {node}")
            terms[node] = made
        return terms[node]

    is_dataset = isinstance(graph, rdflib.Dataset)
    for statement in graph if is_dataset else graph.triples((None, None, None)):
        reading.add(term(statement[0]), term(statement[1]), term(statement[2]), 0)
