"""What may stand at each end of a property, to tell whether a path or a query can ever match."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from gmn_toolkit.maintenance.check.source_files import name_of
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.namespaces import RDFS, XSD
from gmn_toolkit.rdf.terms import Term


class Sort(NamedTuple):
    classes: tuple[Term, ...]
    """Any one of these. ``rdfs:Literal`` stands for all text, dates and numbers."""
    because: str

    def __str__(self) -> str:
        names = ("text" if each == RDFS.Literal else name_of(each) for each in self.classes)
        return f"{self.because} ({' or '.join(names)})"


def is_text_for_a_link(clash: str) -> bool:
    """A rule may look for records of the wrong class, but no text is ever a record."""
    return "(text)" in clash


class Sorts:
    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._may_meet = cache(self._overlap)

    def of_class(self, term: Term) -> Sort | None:
        return Sort((term,), "a record of the class") if term in self._ontology.classes else None

    def subject(self, term: Term) -> Sort | None:
        return self._sort(self._ontology.domain(term), f"the subject of {name_of(term)}")

    def value(self, term: Term) -> Sort | None:
        classes, shortcut = self._ontology.range(term), self._ontology.shortcuts.get(term)
        if shortcut and shortcut.kind != "link":
            classes = (RDFS.Literal,)
        elif shortcut and (shortcut.accepts_text or shortcut.choices):
            classes = (*classes, RDFS.Literal)
        classes = tuple(RDFS.Literal if each in XSD else each for each in classes)
        return self._sort(classes, f"the value of {name_of(term)}")

    def ends(self, term: Term, *, inverse: bool = False) -> tuple[Sort | None, Sort | None]:
        start, end = self.subject(term), self.value(term)
        return (end, start) if inverse else (start, end)

    def clash(self, sorts: Iterable[Sort | None]) -> str | None:
        """Why nothing can be all of these."""
        known = [sort for sort in sorts if sort]
        for position, one in enumerate(known):
            for other in known[position + 1 :]:
                if not any(self._may_meet(a, b) for a in one.classes for b in other.classes):
                    return f"{one} cannot be {other}"
        return None

    def _sort(self, classes: tuple[Term, ...], because: str) -> Sort | None:
        is_known = all(each in self._ontology.classes or each == RDFS.Literal for each in classes)
        return Sort(classes, because) if classes and is_known else None

    def _overlap(self, one: Term, other: Term) -> bool:
        lines = map(self._ontology.ancestors, self._ontology.classes)
        return one == other or any(one in line and other in line for line in lines)
