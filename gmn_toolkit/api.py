"""The Python API: the jobs of the command line, on paths or rdflib graphs.

The examples run in a clone of the repository, on the invented data in ``examples/``.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from gmn_toolkit.model.findings import Finding, Source  # noqa: F401 (Source is part of the API)
from gmn_toolkit.model.options import Options, PathLike
from gmn_toolkit.system.errors import GmnError

if TYPE_CHECKING:
    import networkx
    import rdflib

    from gmn_toolkit.editions.record_changes import EditionChanges
    from gmn_toolkit.model.networks_and_answers import Answer, Network
    from gmn_toolkit.model.outcome import Outcome
    from gmn_toolkit.pipeline.unchecked_job import UncheckedJob
    from gmn_toolkit.rdf.graph import Graph

    Inputs = PathLike | rdflib.Graph | Sequence[PathLike | rdflib.Graph]


class Result:
    """What a job found and made. Each function of the API returns one.

    Mistakes in the data raise no error: they are in ``findings``, and decide ``passed``.

    Example:
        >>> result = validate("examples/flawed.ttl")
        >>> result.passed, result.findings[0].severity
        (False, 'violation')
        >>> result.write_report("report.html")
    """

    def __init__(
        self, outcome: "Outcome", output: "Graph | Network | Answer | EditionChanges | None"
    ) -> None:
        self._outcome = outcome
        self._output = output

    @property
    def passed(self) -> bool:
        """Return whether the run passed, which is when the command would exit with 0."""
        return self._outcome.passed

    @property
    def findings(self) -> Sequence[Finding]:
        """Return all the findings, the worst first."""
        return self._outcome.findings

    def graph(self) -> "rdflib.Graph":
        """Return the expanded data as a new rdflib graph, whether or not the run passed.

        Raises:
            GmnError: The job was ``network``, ``query``, ``diff``, or ``validate`` with ``crm``.
        """
        from gmn_toolkit.rdf.graph import Graph
        from gmn_toolkit.rdf.rdflib_bridge import to_rdflib

        if not isinstance(self._output, Graph):
            raise GmnError("This job keeps no expanded data, so there is no graph.")
        return to_rdflib(self._output)

    def network(self) -> "networkx.MultiDiGraph[str]":
        """Return the network as a NetworkX graph, whether or not the run passed.

        Raises:
            GmnError: The job was not ``network``.
        """
        from gmn_toolkit.model.networks_and_answers import Network
        from gmn_toolkit.writers.network import to_networkx

        if not isinstance(self._output, Network):
            raise GmnError("Only the result of network() has a network.")
        return to_networkx(self._output)

    def rows(self) -> list[dict[str, str | None]]:
        """Return a query's rows, each as a dictionary from column to text, or to None if unbound.

        Raises:
            GmnError: The job was not ``query``.
        """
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

    def changes(self) -> list[dict[str, object]]:
        """Return each record that differs between two editions, as the JSON report has it.

        Raises:
            GmnError: The job was not ``diff``.
        """
        from gmn_toolkit.editions.record_changes import EditionChanges

        if not isinstance(self._output, EditionChanges):
            raise GmnError("Only the result of diff() has changes.")
        return [each.as_json() for each in self._output.records]

    def write_report(self, path: PathLike) -> None:
        """Write a report on the run, as ``--report`` does.

        Args:
            path: The file. Its extension chooses the format: ``.html``, ``.json``, ``.csv``,
                ``.md``, ``.sarif``, ``.xml`` (JUnit) or ``.ttl`` (SHACL). After ``diff``, it is
                one of ``.html``, ``.json`` and ``.md``.

        Raises:
            GmnError: The extension is none of these, or the file cannot be written.
        """
        from gmn_toolkit.editions.change_reports import write_change_report
        from gmn_toolkit.editions.record_changes import EditionChanges
        from gmn_toolkit.reports.formats import write_report

        if isinstance(self._output, EditionChanges):
            write_change_report(self._outcome, self._output, Path(path))
        else:
            write_report(self._outcome, Path(path))


def build(
    inputs: "Inputs",
    output: PathLike | None = None,
    *,
    to: str | None = None,
    force: bool = False,
    options: Options | None = None,
) -> Result:
    """Check the data, expand it to CIDOC CRM, check that, and write it, as ``gmn build`` does.

    Args:
        inputs: A file, a folder, an ``rdflib.Graph``, or a list of these, read as one dataset.
        output: Where to write the data. Nothing is written without it, or if the run fails.
        to: ``turtle``, ``ntriples``, ``rdfxml``, ``jsonld``, ``xlsx``, or ``html`` or
            ``linked-art``, for which ``output`` is a folder. By default the extension of
            ``output`` decides.
        force: Write ``output`` even if the run fails.
        options: How to read and judge the data; see ``Options``.

    Returns:
        The findings, and the expanded data in ``Result.graph()``.

    Raises:
        GmnError: A file cannot be opened, a format is unknown, or ``output`` may not be replaced.

    Example:
        >>> build("examples/clean.ttl", "people.crm.ttl").passed
        True
        >>> Path("people.crm.ttl").exists()
        True
    """
    return _run("build", inputs, options, output, to, force)


def validate(inputs: "Inputs", *, crm: bool = False, options: Options | None = None) -> Result:
    """Run all the checks of ``build`` and write no data, as ``gmn validate`` does.

    Args:
        inputs: A file, a folder, an ``rdflib.Graph``, or a list of these, read as one dataset.
        crm: The data is CIDOC CRM already, so check it as such and expand nothing.
        options: How to read and judge the data; see ``Options``.

    Returns:
        The findings and, without ``crm``, the expanded data in ``Result.graph()``.

    Raises:
        GmnError: A file cannot be opened, or its format is unknown.

    Example:
        >>> validate("examples/flawed.ttl").passed
        False
        >>> validate(expand("examples/clean.ttl").graph(), crm=True).passed
        True
    """
    return _run("crm" if crm else "build", inputs, options)


def expand(
    inputs: "Inputs",
    output: PathLike | None = None,
    *,
    to: str | None = None,
    force: bool = False,
    options: Options | None = None,
) -> Result:
    """Expand the shortcuts to CIDOC CRM without applying the shapes, as ``gmn expand`` does.

    It takes the arguments of ``build``, and raises the same errors.

    Returns:
        The findings of reading and expanding, and the expanded data in ``Result.graph()``.

    Example:
        >>> graph = expand("examples/clean.ttl").graph()
        >>> graph.query("ASK { ?birth a <http://www.cidoc-crm.org/cidoc-crm/E67_Birth> }").askAnswer
        True
    """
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
    """Make the network of kinship, marriage and dealings, as ``gmn network`` does.

    Args:
        inputs: A file, a folder, an ``rdflib.Graph``, or a list of these, read as one dataset.
        output: A ``.gexf`` or ``.graphml`` file, or a folder for ``nodes.csv`` and ``edges.csv``.
        agents: Tie witnesses, notaries and agents in too.
        two_mode: Tie persons to their documents instead.
        years: The first and the last year to include. Either may be None.
        to: ``gexf``, ``graphml`` or ``csv``. By default the name of ``output`` decides.
        force: Write ``output`` even if the run fails.
        options: How to read and judge the data; see ``Options``.

    Returns:
        The findings of reading, and the network in ``Result.network()``. No shapes are applied.

    Raises:
        GmnError: A file cannot be opened, a format is unknown, or ``output`` may not be replaced.

    Example:
        >>> whole = network("examples/clean.ttl").network()
        >>> early = network("examples/clean.ttl", years=(None, 1430)).network()
        >>> 0 < early.number_of_edges() < whole.number_of_edges()
        True
    """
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
    """Run a SPARQL query on the data, as ``gmn query`` does.

    Args:
        inputs: A file, a folder, an ``rdflib.Graph``, or a list of these, read as one dataset.
        sparql: The text of the query. Prefixes such as ``gmn:`` and ``cidoc:`` are known.
        output: A ``.csv``, ``.xlsx`` or ``.json`` file for the rows.
        expanded: Query the CRM, not the data as entered.
        to: ``csv``, ``xlsx`` or ``json``. By default the extension of ``output`` decides.
        force: Write ``output`` even if the run fails.
        options: How to read and judge the data; see ``Options``.

    Returns:
        The findings of reading, and the answer in ``Result.rows()``. No shapes are applied.

    Raises:
        GmnError: The query is not valid, or would change data or use the network; or a file
            cannot be opened or written.

    Example:
        >>> _ = Path("luca.json").write_text(
        ...     '{"@id": "person:luca", "@type": "cidoc:E21_Person", "rdfs:label": "Luca"}'
        ... )
        >>> query("luca.json", "SELECT ?name { ?who rdfs:label ?name }").rows()
        [{'name': 'Luca'}]
    """
    from gmn_toolkit.queries.job import run_query

    if not isinstance(sparql, str):
        raise GmnError("sparql must be the text of the query. Read a file with Path.read_text().")
    job = _unchecked_job(inputs, options, output, to, force)
    return Result(*run_query(job, sparql, "The query", expanded=expanded))


def diff(old: PathLike, new: PathLike, *, options: Options | None = None) -> Result:
    """Compare two published editions, as ``gmn diff`` does.

    Args:
        old: The edition that was published, as Turtle, N-Triples, RDF/XML or JSON-LD.
        new: The edition that is to follow it, in any of those formats.
        options: Of these, ``ontology``, ``config``, ``baseline``, ``fail_on`` and
            ``include_internal`` apply.

    Returns:
        A finding for each address that is gone, and the records in ``Result.changes()``.

    Raises:
        GmnError: A file cannot be read as RDF, or holds private data that was not asked for.

    Example:
        >>> for edition, name in (("old.ttl", "Luca"), ("new.ttl", "Luchino")):
        ...     _ = Path("people.csv").write_text(f"id,class,has name\\np1,Person,{name}")
        ...     _ = build("people.csv", edition, options=Options(base="https://example.org/"))
        >>> result = diff("old.ttl", "new.ttl")
        >>> result.passed, result.changes()[0]["facts"][0]["text"]
        (True, 'name changed from Luca to Luchino')
    """
    from gmn_toolkit.editions.job import run_diff

    return Result(*run_diff(Path(old), Path(new), options or Options()))


def _unchecked_job(
    inputs: "Inputs", options: Options | None, output: PathLike | None, to: str | None, force: bool
) -> "UncheckedJob":
    """Return the job for ``network`` or ``query``, which apply no shapes."""
    from gmn_toolkit.pipeline.unchecked_job import UncheckedJob

    path = Path(output) if output else None
    return UncheckedJob(_as_sequence(inputs), options or Options(), output=path, to=to, force=force)


def _as_sequence(inputs: "Inputs") -> "Sequence[PathLike | rdflib.Graph]":
    """Return the inputs as a sequence, even if there is only one."""
    return inputs if isinstance(inputs, Sequence) and not isinstance(inputs, str) else [inputs]


def _run(
    kind: Literal["build", "expand", "crm"],
    inputs: "Inputs",
    options: Options | None,
    output: PathLike | None = None,
    to: str | None = None,
    force: bool = False,
) -> Result:
    """Run a build, an expansion or a check of CRM data, and return its result."""
    from gmn_toolkit.pipeline.jobs import run_job

    several = _as_sequence(inputs)
    path = Path(output) if output else None
    return Result(*run_job(kind, several, options or Options(), output=path, to=to, force=force))
