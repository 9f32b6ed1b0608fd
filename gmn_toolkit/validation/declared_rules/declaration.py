"""What every kind of declared rule offers."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import TypeAlias

from gmn_toolkit.rdf.namespaces import RULE, SH
from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.validation.declared_rules.date_index import DateIndex
from gmn_toolkit.validation.declared_rules.declaration_reader import DeclarationReader
from gmn_toolkit.validation.declared_rules.paths import Pair

Row: TypeAlias = dict[str, Term]
"""A solution of the query, by the names of its variables."""


class Declaration(ABC):
    targets: set[Pair] | None = None
    """Those that follow from the words, for a rule that names none."""
    softens = False
    """Whether what rests on an approximate date is given apart, as a warning."""

    def __init__(self, words: DeclarationReader, node: Term) -> None:
        self.rule = words.one(node, RULE.partOf) or node
        self.message = " ".join(
            map(text_of, words.all(node, SH.message) or words.all(self.rule, SH.message))
        )

    @abstractmethod
    def select(self) -> list[str]:
        """What the query selects besides ``$this``."""

    @abstractmethod
    def where(self, *, approximate: bool) -> list[str]:
        """The lines of the query from WHERE on."""

    @abstractmethod
    def rows(self, dating: DateIndex, *, approximate: bool) -> Iterator[Row]:
        """What the query gives for all nodes, of which the caller keeps the targets."""
