"""What a project says of its dataset as a whole: the ``[dataset]`` table of ``gmn.toml``."""

import re
from dataclasses import dataclass

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM
from gmn_toolkit.rdf.terms import is_literal, texts_of


@dataclass(frozen=True)
class Description:
    """The title, authors, licence and edition of a dataset. Only the title is required."""

    title: str
    description: str | None = None
    creators: tuple[str, ...] = ()
    """Their names, in the order in which they are cited."""
    license: str | None = None
    """The licence's address, or else its terms in words."""
    version: str | None = None
    issued: str | None = None
    """A year, month or day: ``2025``, ``2025-03`` or ``2025-03-31``."""

    @property
    def license_address(self) -> str | None:
        """Return the licence if it is a web address, and None if it is given in words."""
        is_address = self.license and self.license.lower().startswith(("http://", "https://"))
        return self.license if is_address else None

    def citation(self) -> str:
        """Return how to cite the dataset: "Rossi, Anna (2025). Sales in Genoa. Version 2."."""
        authors, year = "; ".join(self.creators), f" ({self.issued[:4]})" if self.issued else ""
        parts = [authors + year, self.title] if authors else [self.title + year]
        parts += [f"Version {self.version}"] if self.version else []
        return " ".join(part if part.endswith((".", "?", "!")) else f"{part}." for part in parts)


def span_of_years(crm: Graph) -> tuple[str, str] | None:
    """Return the first and the last year that bound any time-span, or None if there is none."""
    bounds = crm.objects_of(CRM.P82a_begin_of_the_begin) | crm.objects_of(CRM.P82b_end_of_the_end)
    texts = texts_of(filter(is_literal, bounds))
    years = {found[0] for text in texts if (found := re.match("-?[0-9]{4,}", text))}
    return (min(years, key=int), max(years, key=int)) if years else None
