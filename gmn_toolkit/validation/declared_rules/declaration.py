"""The interface of a declared rule."""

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
    """One declared rule, which can both write its SPARQL query and compute that query's rows."""

    targets: set[Pair] | None = None
    """The SHACL targets that follow from the rule's paths, for a rule that names none."""
    softens = False
    """Whether the cases that rest on an approximate date get a second shape, as a warning."""

    def __init__(self, reader: DeclarationReader, node: Term) -> None:
        self.rule = reader.one(node, RULE.partOf) or node
        self.message = " ".join(
            map(text_of, reader.all(node, SH.message) or reader.all(self.rule, SH.message))
        )

    @abstractmethod
    def select(self) -> list[str]:
        """Return the columns that the rule's query selects besides ``$this``."""

    @abstractmethod
    def where(self, *, approximate: bool) -> list[str]:
        """Return the lines of the rule's query from WHERE on.

        For a rule that ``softens``, ``approximate`` chooses the query for the cases that rest on an
        approximate date, and not the one for the certain cases.
        """

    @abstractmethod
    def rows(self, index: DateIndex, *, approximate: bool) -> Iterator[Row]:
        """Yield the rows that the query would give, computed directly from the data.

        They are for all nodes: the caller keeps those that the shape targets.
        """
