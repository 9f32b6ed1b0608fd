"""What the stages notice (hits) and what users are told (findings)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from gmn_toolkit.rdf.terms import Term

Severity: TypeAlias = Literal["violation", "warning", "info"]
SEVERITIES: tuple[Severity, ...] = ("violation", "warning", "info")
UNCONFIRMED = "mapping-unconfirmed"
"""The rule that asks the user to check a drafted mapping. It bears on the verdict."""


def at_least(severity: Severity, threshold: Severity) -> bool:
    """Return whether the severity is as bad as the threshold, or worse."""
    return SEVERITIES.index(severity) <= SEVERITIES.index(threshold)


class Source(NamedTuple):
    """Where something was entered: a line, a cell, or a page on which it can be edited.

    Attributes:
        file: The input's name. Each of the others is None where it does not apply.
        line: The line in a text file, counted from 1.
        sheet: The sheet of a workbook.
        row: The row of a table.
        column: The column of a table.
        url: The page on which the record is edited, such as an item's page in Omeka S.

    Example:
        >>> print(Source("people.xlsx", sheet="Persons", row=7, column="Born"))
        people.xlsx, sheet Persons, row 7, column Born
    """

    file: str
    line: int | None = None
    sheet: str | None = None
    row: int | None = None
    column: str | None = None
    url: str | None = None

    def __str__(self) -> str:
        """Return the edit page's URL if there is one, or else the place in words."""
        parts = (
            self.file,
            self.sheet and f"sheet {self.sheet}",
            f"row {self.row}" if self.row else self.line and f"line {self.line}",
            self.column and f"column {self.column}",
        )
        return self.url or ", ".join(part for part in parts if part)


@dataclass(frozen=True, slots=True)
class Hit:
    """A broken rule, still in RDF terms. ``explain`` turns it into a ``Finding``."""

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
    """One thing to mend. Its attributes are the keys of a finding in the JSON report.

    Attributes:
        rule: The rule's id, which ``gmn rules ID`` explains.
        severity: ``violation``, ``warning`` or ``info``.
        stage: ``read``, ``input``, ``expand``, ``output``, ``write`` or ``ontology``.
        problem: What is wrong.
        remedy: How to mend it.
        focus: The input record's IRI. This and the rest are None where they do not apply.
        path: The property's IRI.
        value: The value, as an IRI or as text.
        suggestion: The corrected text.
        source: Where the statement was entered.
        record: The record's name.
        record_class: The label of the record's class.
        path_label: The property's label.
        value_label: The value in words.
        count: How often the same was found, where one finding stands for all. Otherwise 1.

    Example:
        >>> finding = Finding("our-rule", "warning", "input", "No date.", "Add one.", record="Luca")
        >>> finding.message
        'Luca: No date. Add one.'
    """

    rule: str
    severity: Severity
    stage: str
    problem: str
    remedy: str
    focus: str | None = None
    path: str | None = None
    value: str | None = None
    suggestion: str | None = None
    source: Source | None = None
    record: str | None = None
    record_class: str | None = None
    path_label: str | None = None
    value_label: str | None = None
    count: int = 1
    _hit: Hit | None = field(default=None, repr=False, compare=False)

    @property
    def message(self) -> str:
        """Return one text that says which record, what is wrong and how to mend it."""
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
