"""The entry to the Linked Art export, which joins the records' builder to the folder's writer."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from gmn_toolkit.model.publication import Publication
from gmn_toolkit.rdf.blank_nodes import relabel
from gmn_toolkit.writers.linked_art.folder import drafting_records
from gmn_toolkit.writers.linked_art.record_json import RecordBuilder
from gmn_toolkit.writers.linked_art.tracked_graph import TrackedGraph


@contextmanager
def drafted_linked_art(
    publication: Publication, folder: Path
) -> Iterator[Callable[[], dict[str, int]]]:
    """Write the records to a draft folder, and yield a function that publishes them.

    That function returns, for each property, how many statements found no place.
    """
    # Linked Art would take a label such as "Person p17" for the record's name.
    graph = publication.expansion.without_added_labels()
    # A blank node's UUID follows from its content, of which those labels are no part.
    renamed = relabel(graph) if publication.dataset.has_blank_nodes else {}
    in_crm = {new: old for old, new in renamed.items()}
    facts = TrackedGraph(graph, publication.ontology)
    records = RecordBuilder(
        facts,
        lambda node, path: publication.may_hide(in_crm.get(node, node), path),
        internal=publication.mark.internal,
    )
    with drafting_records(folder, records) as replace:
        left_out = facts.left_out()

        def publish() -> dict[str, int]:
            replace()
            return left_out

        yield publish
