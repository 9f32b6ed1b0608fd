"""What a reader needs to know besides the file."""

from dataclasses import dataclass
from pathlib import Path

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.options import DateOrder
from gmn_toolkit.rdf.namespaces import PLACEHOLDER_BASE


@dataclass(frozen=True)
class ReadOptions:
    ontology: Ontology
    base: str = PLACEHOLDER_BASE
    include_internal: bool = False
    context: Path | None = None
    """A saved JSON-LD context, used where a file names its context only by URL."""
    date_order: DateOrder | None = None
    input_format: str | None = None
    """Overrides the file extension; standard input has none."""
