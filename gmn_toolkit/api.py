"""The Python API: the jobs of the command line, on paths or rdflib graphs."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from gmn_toolkit.model.findings import Finding, Source  # noqa: F401 (Source is part of the API)
from gmn_toolkit.model.options import Options, PathLike
from gmn_toolkit.system.errors import GmnError

if TYPE_CHECKING:
    import networkx
    import rdflib

    from gmn_toolkit.model.networks_and_answers import Answer, Network
    from gmn_toolkit.model.outcome import Outcome
    from gmn_toolkit.pipeline.unchecked_job import UncheckedJob
    from gmn_toolkit.rdf.graph import Graph

    Inputs = PathLike | rdflib.Graph | Sequence[PathLike | rdflib.Graph]


class Result:
    """What a job found and made."""

    def __init__(self, outcome: "Outcome", output: "Graph | Network | Answer | None") -> None:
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
        from gmn_toolkit.rdf.graph import Graph
        from gmn_toolkit.rdf.rdflib_bridge import to_rdflib

        if not isinstance(self._output, Graph):
            raise GmnError("This job keeps no expanded data, so there is no graph.")
        return to_rdflib(self._output)

    def network(self) -> "networkx.MultiDiGraph[str]":
        """What ``network`` made, whether or not the run passed."""
        from gmn_toolkit.model.networks_and_answers import Network
        from gmn_toolkit.writers.network import to_networkx

        if not isinstance(self._output, Network):
            raise GmnError("Only the result of network() has a network.")
        return to_networkx(self._output)

    def rows(self) -> list[dict[str, str | None]]:
        """What ``query`` found, as text under each column's name; None where it is unbound."""
        from gmn_toolkit.model.networks_and_answers import Answer
        from gmn_toolkit.writers.tables import display_text

        if not isinstance(answer := self._output, Answer):
            raise GmnError("Only the result of query() has rows.")
        return [
            {
                name: term and display_text(term)
                for name, term in zip(answer.columns, row, strict=True)
            }
            for row in answer.rows
        ]

    def write_report(self, path: PathLike) -> None:
        """The extension chooses the format, as with ``--report``."""
        from gmn_toolkit.reports.formats import write_report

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


def network(
    inputs: "Inputs",
    output: PathLike | None = None,
    *,
    agents: bool = False,
    two_mode: bool = False,
    years: tuple[int | None, int | None] | None = None,
    to: str | None = None,
    force: bool = False,
    options: Options | None = None,
) -> Result:
    """Ties persons and groups together by kinship, marriage and dealings."""
    from gmn_toolkit.networks.builder import Choices
    from gmn_toolkit.networks.job import run_network

    choices = Choices(agents, two_mode, years)
    return Result(*run_network(_unchecked_job(inputs, options, output, to, force), choices))


def query(
    inputs: "Inputs",
    sparql: str,
    output: PathLike | None = None,
    *,
    expanded: bool = False,
    to: str | None = None,
    force: bool = False,
    options: Options | None = None,
) -> Result:
    """``sparql`` is the query's text. It runs on the data as entered, or on the CRM."""
    from gmn_toolkit.queries.job import run_query

    if not isinstance(sparql, str):
        raise GmnError("sparql must be the text of the query. Read a file with Path.read_text().")
    job = _unchecked_job(inputs, options, output, to, force)
    return Result(*run_query(job, sparql, "The query", expanded=expanded))


def _unchecked_job(
    inputs: "Inputs", options: Options | None, output: PathLike | None, to: str | None, force: bool
) -> "UncheckedJob":
    from gmn_toolkit.pipeline.unchecked_job import UncheckedJob

    path = Path(output) if output else None
    return UncheckedJob(_several(inputs), options or Options(), output=path, to=to, force=force)


def _several(inputs: "Inputs") -> "Sequence[PathLike | rdflib.Graph]":
    return inputs if isinstance(inputs, Sequence) and not isinstance(inputs, str) else [inputs]


def _run(
    kind: Literal["build", "expand", "crm"],
    inputs: "Inputs",
    options: Options | None,
    output: PathLike | None = None,
    to: str | None = None,
    force: bool = False,
) -> Result:
    from gmn_toolkit.pipeline.jobs import run_job

    several = _several(inputs)
    path = Path(output) if output else None
    return Result(*run_job(kind, several, options or Options(), output=path, to=to, force=force))
