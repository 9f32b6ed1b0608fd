"""What the survey says of the data: how complete it is, how well dated, and who is there twice."""

from dataclasses import dataclass
from typing import NamedTuple

from gmn_toolkit.rdf.terms import Term

PRECISIONS = ("day", "month", "year", "interval", "unreadable")
COMMON_NAME = 12
"""A name with more bearers than this is common."""


class Share(NamedTuple):
    part: int
    whole: int

    @property
    def percent(self) -> int:
        """Rounded, but 0 only for none and 100 only for all."""
        if self.part in (0, self.whole):
            return 100 if self.part else 0
        return min(99, max(1, round(100 * self.part / self.whole)))


class ClassCompleteness(NamedTuple):
    label: str
    records: int
    used: list[tuple[str, Share]]
    """Each property's label with the records that have it, the fullest first."""
    unused: list[str]
    """The shortcuts that the class allows and none of its records has."""


class Period(NamedTuple):
    first: int | None
    """None for the period that gathers stray years before all the others."""
    last: int | None
    attestations: int
    documents: int

    @property
    def label(self) -> str:
        if self.first is None:
            return f"up to {self.last}"
        if self.last is None:
            return f"from {self.first}"
        return str(self.first) if self.first == self.last else f"{self.first}–{self.last}"


class Precision(NamedTuple):
    label: str
    counts: tuple[int, ...]
    """The number of dates for each of ``PRECISIONS``."""


class Pair(NamedTuple):
    first: Term
    second: Term
    evidence: tuple[str, ...]
    """What the two have in common besides the name."""


class Duplicates(NamedTuple):
    pairs: list[Pair]
    """The likeliest, best first."""
    found: int
    named_persons: int
    common_names: int


@dataclass(frozen=True)
class Quality:
    classes: list[ClassCompleteness]
    sourced: Share | None
    periods: list[Period]
    precisions: list[Precision]
    duplicates: Duplicates
