"""What may stand at each end of a property, to tell whether a path or a query can ever match."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from gmn_toolkit.maintenance.check.source_files import name_of
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.namespaces import RDFS, XSD
from gmn_toolkit.rdf.terms import Term


class Sort(NamedTuple):
    """The classes that a node may have, with the reason, such as being some property’s value."""

    classes: tuple[Term, ...]
    """Any one of these. ``rdfs:Literal`` stands for all text, dates and numbers."""
    because: str

    def __str__(self) -> str:
        names = ("text" if each == RDFS.Literal else name_of(each) for each in self.classes)
        return f"{self.because} ({' or '.join(names)})"


def is_text_for_a_link(clash: str) -> bool:
    """Return whether a reason from ``Sorts.clash`` is that text stands for a record.

    Such a clash is certain: a rule may look for records of the wrong class, but text is never a
    record.
    """
    return "(text)" in clash


class Sorts:
    """Looks up the classes at each end of a property, and tells when they exclude each other."""

    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._may_meet = cache(self._overlap)

    def of_class(self, term: Term) -> Sort | None:
        """Return the sort of a record of this class, or None if the ontology has no such class."""
        return Sort((term,), "a record of the class") if term in self._ontology.classes else None

    def subject(self, term: Term) -> Sort | None:
        """Return what the property's subject may be, or None if that is not known."""
        return self._sort(self._ontology.domain(term), f"the subject of {name_of(term)}")

    def value(self, term: Term) -> Sort | None:
        """Return what the property's value may be, text included, or None if that is not known."""
        classes, shortcut = self._ontology.range(term), self._ontology.shortcuts.get(term)
        if shortcut and shortcut.kind != "link":
            classes = (RDFS.Literal,)
        elif shortcut and (shortcut.accepts_text or shortcut.choices):
            classes = (*classes, RDFS.Literal)
        classes = tuple(RDFS.Literal if each in XSD else each for each in classes)
        return self._sort(classes, f"the value of {name_of(term)}")

    def ends(self, term: Term, *, inverse: bool = False) -> tuple[Sort | None, Sort | None]:
        """Return what may stand at the start and at the end of a step along the property."""
        start, end = self.subject(term), self.value(term)
        return (end, start) if inverse else (start, end)

    def clash(self, sorts: Iterable[Sort | None]) -> str | None:
        """Return why no node can be of all these sorts at once, or None if one can."""
        known = [sort for sort in sorts if sort]
        for position, one in enumerate(known):
            for other in known[position + 1 :]:
                if not any(self._may_meet(a, b) for a in one.classes for b in other.classes):
                    return f"{one} cannot be {other}"
        return None

    def _sort(self, classes: tuple[Term, ...], because: str) -> Sort | None:
        """Return the classes as a sort, or None if there are none or one is unknown."""
        is_known = all(each in self._ontology.classes or each == RDFS.Literal for each in classes)
        return Sort(classes, because) if classes and is_known else None

    def _overlap(self, one: Term, other: Term) -> bool:
        """Return whether two classes are the same, or some class is under both."""
        lines = map(self._ontology.ancestors, self._ontology.classes)
        return one == other or any(one in line and other in line for line in lines)
