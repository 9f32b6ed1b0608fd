"""The Python API: the three jobs of the command line, on paths or rdflib graphs."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from gmn_toolkit.model.findings import Finding
from gmn_toolkit.model.options import Options, PathLike
from gmn_toolkit.system.errors import GmnError

if TYPE_CHECKING:
    import rdflib

    from gmn_toolkit.model.outcome import Outcome
    from gmn_toolkit.rdf.graph import Graph

    Inputs = PathLike | rdflib.Graph | Sequence[PathLike | rdflib.Graph]


class Result:
    """What a job found and made."""

    def __init__(self, outcome: "Outcome", output: "Graph | None") -> None:
        self._outcome = outcome
        self._output = output

    @property
    def passed(self) -> bool:
        """Whether the command would exit with 0."""
        return self._outcome.passed

    @property
    def findings(self) -> Sequence[Finding]:
        """Worst first."""
        return self._outcome.findings

    def graph(self) -> "rdflib.Graph":
        """The expanded data, whether or not the run passed."""
        from gmn_toolkit.rdf.rdflib_bridge import to_rdflib

        if self._output is None:
            raise GmnError("Checking CRM data expands nothing, so there is no graph.")
        return to_rdflib(self._output)

    def write_report(self, path: PathLike) -> None:
        """The extension chooses the format, as with ``--report``."""
        from gmn_toolkit.reports import write_report

        write_report(self._outcome, Path(path))


def build(
    inputs: "Inputs",
    output: PathLike | None = None,
    *,
    to: str | None = None,
    force: bool = False,
    options: Options | None = None,
) -> Result:
    """Validates, expands and validates again; writes ``output`` if the run passes or is forced."""
    return _run("build", inputs, options, output, to, force)


def validate(inputs: "Inputs", *, crm: bool = False, options: Options | None = None) -> Result:
    """The checks of ``build``; with ``crm``, the output's checks on data that is already CRM."""
    return _run("crm" if crm else "build", inputs, options)


def expand(
    inputs: "Inputs",
    output: PathLike | None = None,
    *,
    to: str | None = None,
    force: bool = False,
    options: Options | None = None,
) -> Result:
    """Expands without applying any shapes."""
    return _run("expand", inputs, options, output, to, force)


def _run(
    kind: Literal["build", "expand", "crm"],
    inputs: "Inputs",
    options: Options | None,
    output: PathLike | None = None,
    to: str | None = None,
    force: bool = False,
) -> Result:
    from gmn_toolkit.pipeline.jobs import run_job

    several = inputs if isinstance(inputs, Sequence) and not isinstance(inputs, str) else [inputs]
    path = Path(output) if output else None
    return Result(*run_job(kind, several, options or Options(), output=path, to=to, force=force))
