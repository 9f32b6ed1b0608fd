"""One difference between the two sides, before it is put into words."""

from dataclasses import dataclass

from gmn_toolkit.model.findings import Source
from gmn_toolkit.rdf.terms import Term


@dataclass(frozen=True)
class Change:
    """One difference, named by the rule that says what kind it is."""

    rule: str
    """Declared in ``shapes/changes/``, whose ``rule:topic`` says how large a change it is."""
    term: Term | None
    detail: str = ""
    """Fills ``{?detail}`` in the rule's message."""
    words: tuple[Term, ...] = ()
    """The term's predicates that the change concerns; the first that it has gives the line."""
    source: Source | None = None
    name: str | None = None
    """What to call the term, if not by its prefixed name."""
