"""The named numbers in rules, which a project can set under ``[limits]`` in ``gmn.toml``."""

import difflib
import re
from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from typing import NamedTuple

from gmn_toolkit.model.rules import shape_text
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDF, RDFS, RULE
from gmn_toolkit.rdf.terms import Term, is_literal, local_name, text_of
from gmn_toolkit.system.errors import GmnError

_NUMBER = re.compile(r"[+-]?[0-9]*\.?[0-9]+")


class Limit(NamedTuple):
    """A named number that rules use, with its value in force and its description."""

    term: Term
    value: Decimal
    meaning: str

    @property
    def text(self) -> str:
        """Return the value as a message shows it."""
        return spelled(self.value)


def read_limits(shapes: Graph, settings: Mapping[str, float] | None = None) -> dict[str, Limit]:
    """Return the limits that the shapes declare, by name, with any value from ``settings``."""
    limits = {}
    for term in shapes.subjects_with(RDF.type, RULE.Limit):
        name = local_name(term)
        value = number_of(shapes.value(term, RDF.value))
        if not name.isidentifier():
            raise GmnError(f"The limit {name} needs a name of letters, digits and underscores.")
        if value is None:
            raise GmnError(f"The limit {name} needs a number as its rdf:value.")
        if settings and name in settings:
            value = Decimal(str(settings[name]))
        limits[name] = Limit(term, value, shape_text(shapes, term, RDFS.comment))
    return limits


def check_limit_names(names: Iterable[str], known: Collection[str], where: str = "") -> None:
    """Raise an error, starting with ``where``, for the first name that is not a known limit."""
    for name in names:
        if name not in known:
            near = difflib.get_close_matches(name, known, n=1, cutoff=0.4)
            hint = f"Did you mean {near[0]}? " if near else ""
            raise GmnError(f"{where}There is no limit {name}. {hint}“gmn rules” lists them.")


def number_of(term: Term | None) -> Decimal | None:
    """Return the number in a literal, or None if the term is not a plain decimal number."""
    is_number = term and is_literal(term) and _NUMBER.fullmatch(text_of(term))
    return Decimal(text_of(term)) if term and is_number else None


def spelled(number: Decimal) -> str:
    """Format a number with no exponent and no trailing zeros: ``110``, ``0.5``."""
    return f"{number.normalize():f}"
