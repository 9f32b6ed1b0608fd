"""What a run hands to the writers of data."""

from dataclasses import dataclass

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.expansion import Expansion
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.options import Options
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.system.file_stamps import Mark


@dataclass(frozen=True)
class Publication:
    """The data to be written, both as it was entered and as CIDOC CRM, with the run's options."""

    dataset: Dataset
    expansion: Expansion
    ontology: Ontology
    options: Options

    @property
    def mark(self) -> Mark:
        """Return the stamp for the files written, which says if they may hold private data."""
        return Mark("output", self.options.include_internal)

    def may_hide(self, node: Term, path: Term) -> bool:
        """Return whether a node of the CRM may have withheld values of this property."""
        return self.dataset.may_hide(self.expansion.former_labels.get(node, node), path)
