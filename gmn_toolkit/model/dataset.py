"""The normalised data that every later stage works on."""

from bisect import bisect_right
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from gmn_toolkit.model.config import DEFAULT_CIRCA
from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.table_readings import TableReading
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.terms import Term, Triple

Pattern = tuple[Term, Term | None, Term | None]


@dataclass
class Origins:
    """The file and the line or cell that each statement came from, in parallel lists.

    Only findings need this, so nothing is indexed beforehand.
    """

    subjects: list[Term]
    predicates: list[Term]
    objects: list[Term]
    places: list[int | Source]
    file_starts: list[int]
    file_names: list[str]

    def source(self, position: int) -> Source:
        """Return the file and the line or cell of the statement at this position."""
        place = self.places[position]
        if isinstance(place, Source):
            return place
        return Source(self.file_names[bisect_right(self.file_starts, position) - 1], place or None)

    def locate(self, patterns: Collection[Pattern]) -> dict[Pattern, Source]:
        """Return the file and the line or cell at which each wanted statement was first found."""
        return {pattern: self.source(n) for pattern, n in self.positions(patterns).items()}

    def positions(self, patterns: Collection[Pattern]) -> dict[Pattern, int]:
        """Return the first position of each wanted statement.

        If the exact statement is not there, the record's first value for that property is used, and
        failing that the record's first statement. Unknown records are left out.
        """
        wanted = {subject for subject, _, _ in patterns}
        first: dict[Pattern, int] = {}
        for position in [n for n, subject in enumerate(self.subjects) if subject in wanted]:
            subject, predicate = self.subjects[position], self.predicates[position]
            first.setdefault((subject, predicate, self.objects[position]), position)
            first.setdefault((subject, predicate, None), position)
            first.setdefault((subject, None, None), position)
        found = {}
        for pattern in patterns:
            subject, path, _ = pattern
            for fallback in (pattern, (subject, path, None), (subject, None, None)):
                if fallback in first:
                    found[pattern] = first[fallback]
                    break
        return found


class Withheld(NamedTuple):
    """How many records, values, links and internal notes were kept out as private."""

    records: int = 0
    values: int = 0
    links: int = 0
    notes: int = 0


@dataclass
class Dataset:
    """The normalised statements, with their origins and what is known to be missing from them."""

    graph: Graph
    origins: Origins
    has_blank_nodes: bool = True
    """False if there are certainly none, which saves a search for them."""
    titles: dict[Term, str] = field(default_factory=dict)
    hits: list[Hit] = field(default_factory=list)
    tables: list[TableReading] = field(default_factory=list)
    """How each table and each mapped Omeka template was read."""
    withheld: Withheld = field(default_factory=Withheld)
    private_cells: list[Source] = field(default_factory=list)
    """The cells and rows of private records and of links to them. No output may use these."""
    gaps: set[tuple[Term, Term]] = field(default_factory=set)
    """The records and properties from which a private value was taken."""
    unread: set[tuple[Term, Term | None]] = field(default_factory=set)
    """The records and properties with an unreadable value. The property is None if unknown."""
    partly_seen: set[Term] = field(default_factory=set)
    """Records from a download that may not have been shown their private values and links."""
    linked_art: set[Term] = field(default_factory=set)
    """The nodes that Linked Art describes, which asks more of them than the CRM does."""
    paired_with: dict[Triple, set[Term]] = field(default_factory=dict)
    """What belongs with a statement: an agent's annotated parties, or an amount's currencies."""
    entered: dict[Triple, set[Term]] = field(default_factory=dict)
    """For a date or an amount that was rewritten, the words in which it was entered."""
    denied_fathers: set[tuple[Term, Term]] = field(default_factory=set)
    """Each person with a man who, as an editor has answered, is not their father."""
    description: list[Triple] = field(default_factory=list)
    """What earlier output, read again, says of the dataset as a whole. It is not in ``graph``."""
    circa: int = DEFAULT_CIRCA
    """The years by which the approximate dates may be out."""
    limits: dict[str, float] = field(default_factory=dict)
    """The limits that the project has set in ``gmn.toml``."""
    merged_into: Mapping[Term, Term] = field(default_factory=dict)
    """In a merged dataset, the record that stands for each one that is gone."""
    unmerged: "Dataset | None" = field(default=None, repr=False, compare=False)
    """For a merged dataset, the one from which ``same_records.merged`` made it."""
    merged_cache: "Dataset | None" = field(default=None, init=False, repr=False, compare=False)

    @property
    def as_entered(self) -> "Dataset":
        """Return the dataset in which records that are the same still stand apart."""
        return self.unmerged or self

    @cached_property
    def merged_groups(self) -> dict[Term, list[Term]]:
        """Return each record that stands for several, with all of them. Its own term is first."""
        groups: dict[Term, list[Term]] = {}
        for other, record in sorted(self.merged_into.items()):
            groups.setdefault(record, [record]).append(other)
        return groups

    def may_hide(self, record: Term, path: Term) -> bool:
        """Return whether the record may have withheld, unread or unseen values of this property.

        If so, nothing follows from a value's being absent, or from its being the only one.
        """
        return (
            (record, path) in self.gaps
            or record in self.partly_seen
            or (record, path) in self.unread
            or (record, None) in self.unread
        )
