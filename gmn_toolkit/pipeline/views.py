"""The jobs that look at the data without checking it: the network, and a query."""

import math
from collections.abc import Sequence
from pathlib import Path

from gmn_toolkit.model.options import Options
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.model.tables import Answer, Network
from gmn_toolkit.pipeline.jobs import checked_inputs, no_cycle_collection
from gmn_toolkit.pipeline.network import Choices, NetworkBuilder
from gmn_toolkit.pipeline.query import Query
from gmn_toolkit.pipeline.run import Pipeline
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.readers import Input
from gmn_toolkit.reports import renderer, write_report
from gmn_toolkit.system.guard import check_folder
from gmn_toolkit.system.marks import Kind, Mark
from gmn_toolkit.system.progress import Progress
from gmn_toolkit.validation.chronology import known_limits
from gmn_toolkit.validation.data import Data, background
from gmn_toolkit.validation.unknown_terms import unknown_terms
from gmn_toolkit.writers.network import network_files, network_format, write_network
from gmn_toolkit.writers.tables import answer_format, write_answer


class View:
    """One run. As in a build, nothing is written if part of the input could not be read."""

    def __init__(
        self,
        inputs: Sequence[Input],
        options: Options,
        *,
        output: Path | None = None,
        to: str | None = None,
        force: bool = False,
        reports: Sequence[Path] = (),
        progress: Progress | None = None,
    ) -> None:
        self._inputs, self._pipeline = inputs, Pipeline(options, progress)
        self._output, self._to, self._force, self._reports = output, to, force, reports
        self._stage = self._pipeline.progress.stage

    def network(self, choices: Choices) -> tuple[Outcome, Network]:
        pipeline, output = self._pipeline, self._output
        format_name = network_format(output, self._to) if output else ""
        if output and format_name == "csv":
            check_folder(output)
        inputs = self._checked(network_files(output, format_name) if output else [], "network")
        with no_cycle_collection():
            dataset = pipeline.read(inputs)
            with self._stage("Tying"):
                longest_life = known_limits(Graph(), pipeline.config)["longest_life"].value
                builder = NetworkBuilder(
                    dataset, pipeline.ontology, choices, math.ceil(longest_life)
                )
                network = builder.build()
            data = Data(dataset.graph, background(pipeline.ontology))
            dataset.hits += builder.hits + unknown_terms("unknown-term", data, pipeline.ontology)
            outcome = pipeline.unchecked("network", dataset)
            if output and (outcome.passed or self._force):
                with self._stage("Writing"):
                    write_network(network, output, format_name, self._mark("network"))
                outcome.written = output.as_posix()
            return self._reported(outcome), network

    def query(self, text: str, name: str, *, expanded: bool) -> tuple[Outcome, Answer]:
        pipeline, output = self._pipeline, self._output
        format_name = answer_format(output, self._to) if output else ""
        inputs = self._checked([output] if output else [], "query result")
        query = Query(text, name, pipeline.ontology, pipeline.options.base)
        with no_cycle_collection():
            dataset = pipeline.read(inputs)
            expansion = pipeline.expansion_of(dataset) if expanded else None
            with self._stage("Querying"):
                answer, hits = query.answer(dataset, expansion.graph if expansion else None)
            dataset.hits += hits
            outcome = pipeline.unchecked("query", dataset, expansion)
            if output and (outcome.passed or self._force):
                with self._stage("Writing"):
                    write_answer(answer, output, format_name, self._mark("query result"))
                outcome.written = output.as_posix()
            return self._reported(outcome), answer

    def _checked(self, files: list[Path], kind: Kind) -> list[Input]:
        targets: list[tuple[Path, Kind]] = [(file, kind) for file in files]
        for report in self._reports:
            renderer(report)
            targets.append((report, "report"))
        return checked_inputs(self._inputs, self._pipeline.options, targets)

    def _mark(self, kind: Kind) -> Mark:
        return Mark(kind, self._pipeline.options.include_internal)

    def _reported(self, outcome: Outcome) -> Outcome:
        for report in self._reports:
            write_report(outcome, report)
        return outcome
