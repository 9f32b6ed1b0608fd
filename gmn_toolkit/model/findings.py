"""What the stages notice (hits) and what users are told (findings)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from gmn_toolkit.rdf.terms import Term

Severity: TypeAlias = Literal["violation", "warning", "info"]
SEVERITIES: tuple[Severity, ...] = ("violation", "warning", "info")


def at_least(severity: Severity, threshold: Severity) -> bool:
    return SEVERITIES.index(severity) <= SEVERITIES.index(threshold)


class Source(NamedTuple):
    """Where something was entered: a line, a cell, or a page on which it can be edited."""

    file: str
    line: int | None = None
    sheet: str | None = None
    row: int | None = None
    column: str | None = None
    url: str | None = None

    def __str__(self) -> str:
        parts = (
            self.file,
            self.sheet and f"sheet {self.sheet}",
            f"row {self.row}" if self.row else self.line and f"line {self.line}",
            self.column and f"column {self.column}",
        )
        return self.url or ", ".join(part for part in parts if part)


@dataclass(frozen=True, slots=True)
class Hit:
    """A rule was broken. Everything is still a term; ``explain`` puts it into words."""

    rule: str
    focus: Term | None = None
    path: Term | None = None
    value: Term | None = None
    details: Mapping[str, Term] = field(default_factory=dict)
    """What the ``{?name}`` places in the message stand for; ``suggestion`` is corrected text."""
    source: Source | None = None
    """Given only where the statement cannot be looked up in the dataset."""
    message: str | None = None
    """The wording of one shape, where it is more exact than its rule's."""
    severity: Severity | None = None
    """Given only where a shape departs from its rule."""
    shape: Term | None = None
    component: Term | None = None
    count: int = 1
    """How many statements it stands for."""


@dataclass(frozen=True, slots=True)
class Finding:
    """One thing to mend. ``focus``, ``path`` and ``value`` are plain IRIs or text."""

    rule: str
    severity: Severity
    stage: str
    """``read``, ``input``, ``expand``, ``output``, ``write`` or ``ontology``."""
    problem: str
    remedy: str
    focus: str | None = None
    path: str | None = None
    value: str | None = None
    suggestion: str | None = None
    source: Source | None = None
    record: str | None = None
    """The name of the record that ``focus`` identifies."""
    record_class: str | None = None
    path_label: str | None = None
    value_label: str | None = None
    count: int = 1
    """How often the same was found, where one finding stands for all."""
    _hit: Hit | None = field(default=None, repr=False, compare=False)

    @property
    def message(self) -> str:
        """Which record, what is wrong and how to mend it."""
        value = self.value_label and f"“{self.value_label}”"
        statement = " ".join(part for part in (self.path_label, value) if part)
        about = ", ".join(part for part in (self.record, statement) if part)
        parts = (
            about and f"{about}:",
            self.problem,
            self.remedy,
            self.suggestion and f"Suggested: “{self.suggestion}”.",
        )
        return " ".join(part for part in parts if part)
