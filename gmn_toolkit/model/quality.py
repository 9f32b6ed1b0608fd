"""The results of the survey of a dataset: completeness, dates, duplicates and possible fathers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gmn_toolkit.model.cohesion import Cohesion
from gmn_toolkit.rdf.terms import Term

PRECISIONS = ("day", "month", "year", "interval", "open", "approximate", "unreadable")
COMMON_NAME = 12
"""A name with more bearers than this is common."""
MOST_QUESTIONS = 1_000


class Share(NamedTuple):
    """A count out of a total."""

    part: int
    whole: int

    @property
    def percent(self) -> int:
        """Return the rounded percentage, which is 0 only for none and 100 only for all."""
        if self.part in (0, self.whole):
            return 100 if self.part else 0
        return min(99, max(1, round(100 * self.part / self.whole)))


class ClassCompleteness(NamedTuple):
    """How many records of one class have each property."""

    label: str
    records: int
    used: list[tuple[str, Share]]
    """Each property's label with the records that have it, the fullest first."""
    unused: list[str]
    """The shortcuts that the class allows and none of its records has."""


class Period(NamedTuple):
    """One bar of the histogram of dates: a run of years, with what is dated in it."""

    first: int | None
    """None for the period that gathers stray years before all the others."""
    last: int | None
    attestations: int
    documents: int
    uncertain: int
    """How many of both have an open or approximate date."""

    @property
    def label(self) -> str:
        """Return the years as text, such as “1400–1409” or “up to 1399”."""
        if self.first is None:
            return f"up to {self.last}"
        if self.last is None:
            return f"from {self.first}"
        return str(self.first) if self.first == self.last else f"{self.first}–{self.last}"


class Precision(NamedTuple):
    """How exact the dates of one property are."""

    label: str
    counts: tuple[int, ...]
    """The number of dates for each of ``PRECISIONS``."""


class Pair(NamedTuple):
    """Two records that may be one person or one document, with the reasons."""

    first: Term
    second: Term
    reasons: tuple[str, ...]


class Duplicates(NamedTuple):
    """The possible duplicates, whether the list was cut short, and how many persons have names."""

    pairs: list[Pair]
    """Of persons, the likeliest first."""
    has_more: bool
    named_persons: int
    documents: Sequence[Pair] = ()
    has_more_documents: bool = False


class Father(NamedTuple):
    """A man who may be someone's father, with the reasons."""

    record: Term
    reasons: tuple[str, ...]


class FatherQuestion(NamedTuple):
    """A person with no linked father, and the men who fit the patronymic."""

    record: Term
    called: str
    """What the patronymic calls the father."""
    candidates: tuple[Father, ...]
    """The likeliest few."""
    found: int


class Fathers(NamedTuple):
    """The possible fathers of all persons, and whether the list was cut short."""

    questions: list[FatherQuestion]
    """Those with the fewest candidates first."""
    has_more: bool
    unlinked: int
    """How many persons have a patronymic and no father."""


@dataclass(frozen=True)
class Quality:
    """All results of the survey."""

    classes: list[ClassCompleteness]
    sourced: Share | None
    periods: list[Period]
    precisions: list[Precision]
    duplicates: Duplicates
    cohesion: Cohesion
    fathers: Fathers
