"""How a table or an Omeka template was read: what the readers note down for the user to check."""

from collections.abc import Sequence
from typing import NamedTuple

from gmn_toolkit.model.findings import Source
from gmn_toolkit.rdf.terms import Term

PRIVATE_COLUMN = "It is private."


class ColumnReading(NamedTuple):
    """What became of one column of a table, or one field of a template."""

    letter: str
    """Empty for a field."""
    heading: str
    meanings: tuple[str, ...] = ()
    """What it is published as, such as "seller: has name"."""
    why_unpublished: str = ""


class TableReading(NamedTuple):
    """One table, or one template, with what became of its columns."""

    name: str
    columns: Sequence[ColumnReading]
    header: Source | None = None
    """The file, sheet and row of a table's headings. None for a template."""
    mapping: str | None = None
    """The mapping's file. None for a plain table."""
    is_confirmed: bool = True
    items: Sequence[Term] = ()
    """The records that were read through a template. Some may turn out to be private."""
