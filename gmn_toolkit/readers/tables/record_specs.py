"""Which records a table's rows give, and which cells give each value.

A mapping spells this out. A plain table's headings imply it, with one record a row. From here on,
the same code reads both.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from gmn_toolkit.readers.tables.cells import CellReader
from gmn_toolkit.readers.tables.columns import Column

Cells: TypeAlias = Sequence[str]


class Formula(NamedTuple):
    """How the text of one value is made from a row's cells."""

    text: Callable[[Cells], str]
    """Returns empty text where the value is left out."""
    columns: tuple[int, ...] = ()
    is_sure: bool = True
    """Whether a filled cell always gives a value."""
    passed_over: Callable[[Cells], bool] | None = None
    """Whether ``unless`` leaves the value out, which loses nothing."""
    is_limit: bool = False
    """Whether it is a date made of ``after`` and ``before``."""


@dataclass(frozen=True, slots=True, eq=False)
class ValueSpec:
    """One value under one key of a mapping, or one column of a plain table."""

    key: Column
    formula: Formula
    reader: CellReader | None = None
    """None for ids, classes and switches."""
    private: bool = False
    secret: bool = False
    """Private or internal, and so no part of any address."""
    link: int | None = None
    """The position of the record that ``@name`` names."""
    annotations: tuple["ValueSpec", ...] = ()

    def first_filled_column(self, cells: Cells) -> int | None:
        """Return the column to which a finding about the value points."""
        for index in self.formula.columns:
            if cells[index]:
                return index
        return None


@dataclass
class RecordSpec:
    """One of the records that a row can give."""

    name: str = ""
    """Its name in the mapping. The record of a plain table has none, and gets no minted address."""
    private: bool = False
    ids: list[ValueSpec] = field(default_factory=list)
    switches: list[ValueSpec] = field(default_factory=list)
    """The keys ``is public`` and ``private``."""
    values: list[ValueSpec] = field(default_factory=list)
    """Classes first."""
    has_limits: bool = False

    def all_values(self) -> list[ValueSpec]:
        """Return the ids, the values and the values' annotations."""
        own = self.ids + self.values
        return own + [note for value in own for note in value.annotations]
