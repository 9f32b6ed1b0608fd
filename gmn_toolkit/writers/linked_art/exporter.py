"""Linked Art: a folder with one JSON file a record, built from CRM patterns alone."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.writers.linked_art.folder import drafting_folder
from gmn_toolkit.writers.linked_art.provenance import MayHide
from gmn_toolkit.writers.linked_art.record_json import Records
from gmn_toolkit.writers.linked_art.tracked_graph import Facts


@contextmanager
def drafted_linked_art(
    graph: Graph, folder: Path, ontology: Ontology, may_hide: MayHide, *, internal: bool
) -> Iterator[Callable[[], dict[str, int]]]:
    """Gives the function that publishes; that tells how many statements found no place."""
    facts = Facts(graph, ontology)
    with drafting_folder(folder, Records(facts, may_hide, internal=internal)) as replace:
        left_out = facts.left_out()

        def publish() -> dict[str, int]:
            replace()
            return left_out

        yield publish
