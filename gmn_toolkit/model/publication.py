"""What a run hands to the writers of data."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.dataset_description import Description
from gmn_toolkit.model.expansion import Expansion
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.options import Options
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.system.file_stamps import Mark


class Spelling(Protocol):
    """How a plain table must be written to be read back. ``readers/tables/spelling.py`` knows."""

    def id_cell(self, record: Term) -> str | None:
        """Return the text for a record in the column ``id``, or None if it can have none."""

    def class_cell(self, term: Term) -> str | None:
        """Return the text for a class in the column ``class``, or None if it cannot be named."""

    def is_sheet_name(self, name: str) -> bool:
        """Return whether a sheet with this name is read, and published."""

    def cell(self, term: Term, value: Term, *, has_row: bool) -> tuple[str, str] | None:
        """Return a heading and a text that are read as this property and value, or else None."""


@dataclass(frozen=True)
class Publication:
    """The data to be written, both as it was entered and as CIDOC CRM, with the run's options."""

    dataset: Dataset
    expansion: Expansion
    ontology: Ontology
    options: Options
    table_spelling: Callable[[Ontology], Spelling] | None = None
    """The readers' help for a writer of tables, which may not import them."""
    description: Description | None = None

    @property
    def mark(self) -> Mark:
        """Return the stamp for the files written, which says if they may hold private data."""
        return Mark("output", self.options.include_internal)

    def may_hide(self, node: Term, path: Term) -> bool:
        """Return whether a node of the CRM may have withheld values of this property."""
        return self.dataset.may_hide(self.expansion.former_labels.get(node, node), path)
