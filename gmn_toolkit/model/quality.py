"""What the survey says of the data: how complete it is, how well dated, and who is there twice."""

from dataclasses import dataclass
from typing import NamedTuple

from gmn_toolkit.model.cohesion import Cohesion
from gmn_toolkit.rdf.terms import Term

PRECISIONS = ("day", "month", "year", "interval", "open", "approximate", "unreadable")
COMMON_NAME = 12
"""A name with more bearers than this is common."""
MOST_QUESTIONS = 1_000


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
    uncertain: int
    """How many of both have an open or approximate date."""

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
    reasons: tuple[str, ...]


class Duplicates(NamedTuple):
    pairs: list[Pair]
    """The likeliest first."""
    has_more: bool
    named_persons: int


class Father(NamedTuple):
    record: Term
    reasons: tuple[str, ...]


class FatherQuestion(NamedTuple):
    record: Term
    called: str
    """What the patronymic calls the father."""
    candidates: tuple[Father, ...]
    """The likeliest few."""
    found: int


class Fathers(NamedTuple):
    questions: list[FatherQuestion]
    """Those with the fewest candidates first."""
    has_more: bool
    unlinked: int
    """How many persons have a patronymic and no father."""


@dataclass(frozen=True)
class Quality:
    classes: list[ClassCompleteness]
    sourced: Share | None
    periods: list[Period]
    precisions: list[Precision]
    duplicates: Duplicates
    cohesion: Cohesion
    fathers: Fathers
