"""Linked Art: a folder with one JSON file a record, built from CRM patterns alone."""

from pathlib import Path

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.writers.linked_art.facts import Facts
from gmn_toolkit.writers.linked_art.folder import write_folder
from gmn_toolkit.writers.linked_art.records import Records


def write_linked_art(graph: Graph, folder: Path, ontology: Ontology) -> dict[str, int]:
    """Returns, for each property, how many statements found no place."""
    facts = Facts(graph, ontology)
    write_folder(folder, Records(facts))
    return facts.left_out()
