"""The choices that steer a run. Each has a flag of the same name on the command line."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from gmn_toolkit.history.calendar_dates import DateOrder
from gmn_toolkit.model.findings import SEVERITIES, Severity
from gmn_toolkit.system.errors import GmnError

PathLike: TypeAlias = str | os.PathLike[str]
Engine: TypeAlias = Literal["auto", "pyshacl"]


@dataclass(frozen=True, kw_only=True)
class Options:
    """The choices that steer a run. All are optional, and are given by name.

    A ``gmn.toml`` is read only if ``config`` names it.

    Raises:
        GmnError: ``engine``, ``fail_on`` or ``date_order`` has an unknown value, or ``mapping``,
            ``ontology`` or ``shapes`` is one path and not a list.

    Example:
        >>> Options(base="https://example.org/", mapping=["mapping.toml"]).fail_on
        'violation'
        >>> Options(mapping="mapping.toml")
        Traceback (most recent call last):
        gmn_toolkit.system.errors.GmnError: mapping must be a list of paths.
    """

    base: str | None = None
    """The address against which relative ids resolve."""
    include_internal: bool = False
    """Keep editorial notes, and private items and values."""
    context: PathLike | None = None
    """A saved JSON-LD context, for files that name theirs only by URL."""
    date_order: DateOrder | None = None
    """Whether 03/04/1450 has the day first (``dmy``) or the month (``mdy``)."""
    input_format: str | None = None
    """The inputs' format, instead of their extensions. The flag is ``--from``."""
    encoding: str | None = None
    """The encoding of text files that do not declare one, such as ``windows-1252``."""
    mapping: Sequence[PathLike] = ()
    """Files that say how a project's own tables and Omeka templates become records."""
    ontology: Sequence[PathLike] = ()
    """A project's additions to the ontology."""
    shapes: Sequence[PathLike] = ()
    """A project's own shapes, applied to the input."""
    engine: Engine = "auto"
    """``pyshacl`` is the slow reference; the findings are the same."""
    fail_on: Severity = "violation"
    """The mildest severity that fails the run: ``violation``, ``warning`` or ``info``."""
    baseline: PathLike | None = None
    """An earlier JSON report; only findings that it lacks make the run fail."""
    config: PathLike | None = None
    """A ``gmn.toml``. It fills in what these options leave unsaid."""

    def __post_init__(self) -> None:
        """Raise GmnError if a field has a value that it cannot take."""
        allowed = {
            "engine": ("auto", "pyshacl"),
            "fail_on": SEVERITIES,
            "date_order": (None, "dmy", "mdy"),
        }
        for name, values in allowed.items():
            if getattr(self, name) not in values:
                raise GmnError(f"{name} must be one of: {', '.join(filter(None, values))}.")
        for name in ("mapping", "ontology", "shapes"):
            if isinstance(getattr(self, name), str | os.PathLike):
                raise GmnError(f"{name} must be a list of paths.")
