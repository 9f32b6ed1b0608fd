"""The entry to the Linked Art export, which joins the records' builder to the folder's writer."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from gmn_toolkit.model.publication import Publication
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
    facts = TrackedGraph(publication.expansion.graph, publication.ontology)
    records = RecordBuilder(facts, publication.may_hide, internal=publication.mark.internal)
    with drafting_records(folder, records) as replace:
        left_out = facts.left_out()

        def publish() -> dict[str, int]:
            replace()
            return left_out

        yield publish
