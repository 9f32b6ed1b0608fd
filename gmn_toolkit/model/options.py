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
    base: str | None = None
    """The address against which relative ids resolve."""
    include_internal: bool = False
    """Keep editorial notes, and private items and values."""
    context: PathLike | None = None
    """A saved JSON-LD context, for files that name theirs only by URL."""
    date_order: DateOrder | None = None
    """How to read 03/04/1450."""
    input_format: str | None = None
    """``--from``: overrides the inputs' extensions."""
    encoding: str | None = None
    """That of text files which do not declare theirs."""
    mapping: Sequence[PathLike] = ()
    """Files that say how a project's own tables and Omeka templates become records."""
    ontology: Sequence[PathLike] = ()
    """A project's additions to the ontology."""
    shapes: Sequence[PathLike] = ()
    """A project's own shapes, applied to the input."""
    engine: Engine = "auto"
    fail_on: Severity = "violation"
    baseline: PathLike | None = None
    """An earlier JSON report; only findings that it lacks make the run fail."""
    config: PathLike | None = None
    """A ``gmn.toml``. It fills in what these options leave unsaid."""

    def __post_init__(self) -> None:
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
