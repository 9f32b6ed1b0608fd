"""read → normalise → validate input → expand → validate output → write."""

import gc
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from gmn_toolkit.expansion.expander import expand
from gmn_toolkit.model.config import read_config
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.expansion import Expansion
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.options import Options
from gmn_toolkit.model.outcome import Outcome, size_of, stages_of
from gmn_toolkit.normalisation.normaliser import normalise
from gmn_toolkit.pipeline.conclusion import Criteria
from gmn_toolkit.pipeline.vocabulary.loading import load_ontology
from gmn_toolkit.quality.survey import Identities, assess, identities
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.readers.all_inputs import Input, read
from gmn_toolkit.readers.file_selection import Selection
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.system.processes import in_another_process
from gmn_toolkit.system.progress import Progress
from gmn_toolkit.system.resources import HOME
from gmn_toolkit.validation.amount_ranges import unusual_amounts
from gmn_toolkit.validation.shapes import Shapes
from gmn_toolkit.validation.validator import (
    Validation,
    check,
    project_shapes,
    shipped_shapes,
    start_check,
)
from gmn_toolkit.writers.formats import drafted_output

_Check = Callable[[], Validation]
_CHECKING = {"input": "Checking the input", "output": "Checking the CRM"}
_WORTH_A_PROCESS = 5_000
"""Statements."""


@dataclass(frozen=True)
class Destination:
    path: Path
    format: str
    force: bool = False


class Pipeline:
    """One run. ``output`` holds the expanded graph afterwards."""

    def __init__(
        self,
        options: Options,
        progress: Progress | None = None,
        ontology: Ontology | None = None,
        home: Path = HOME,
        *,
        with_quality: bool = False,
    ) -> None:
        """``home`` is the folder whose ``shapes/`` are applied."""
        self.config = read_config(options.config)
        self.options = options = self.config.completed(options)
        self.progress = progress or Progress()
        self._stage = self.progress.stage
        self.ontology = ontology or load_ontology(options.ontology)
        self.output: Graph | None = None
        self._brought_in: list[str] = []
        self._home = home
        self._with_quality = with_quality
        self._own_shapes = project_shapes([Path(path) for path in options.shapes], self.config)
        self._criteria = Criteria(options, self.config, self._own_shapes.rules)

    def build(self, inputs: Sequence[Input], destination: Destination | None = None) -> Outcome:
        dataset = self.read(inputs)
        examine = partial(self._examine, dataset)
        is_large = len(dataset.graph) > _WORTH_A_PROCESS
        examined = in_another_process(examine) if is_large else cache(examine)
        expansion = self.expansion_of(dataset)
        with self._stage(_CHECKING["output"]):
            graph, engine = expansion.graph, self.options.engine
            output_check = start_check(graph, self._shapes("cidoc", graph), self.ontology, engine)
        checks = {"input": lambda: examined()[0], "output": output_check}
        command = "build" if destination else "validate"
        return self._finish(command, dataset, expansion, checks, destination, lambda: examined()[1])

    def expand(self, inputs: Sequence[Input], destination: Destination | None = None) -> Outcome:
        dataset = self.read(inputs)
        return self._finish("expand", dataset, self.expansion_of(dataset), {}, destination)

    def unchecked_outcome(
        self, command: str, dataset: Dataset, expansion: Expansion | None = None
    ) -> Outcome:
        """The outcome of a command that applies no shapes."""
        return self._finish(command, dataset, expansion, {}, None)

    def read(self, inputs: Sequence[Input]) -> Dataset:
        selections = (each for each in inputs if isinstance(each, Selection))
        self._brought_in = [name for each in selections for name in each.brought_in]
        with self._stage("Reading"):
            reading = read(inputs, ReadOptions.of(self.options, self.ontology, self.config.omeka))
        with self._stage("Normalising"):
            dataset = normalise(
                reading,
                self.ontology,
                include_internal=self.options.include_internal,
                date_order=self.options.date_order,
            )
        gc.collect(0)  # The readers hold their caches in cycles.
        dataset.circa, dataset.limits = self.config.circa, dict(self.config.limits)
        return dataset

    def _examine(self, dataset: Dataset) -> tuple[Validation, Identities | None]:
        """All that needs only the input, and so can run beside the expansion."""
        graph, ontology = dataset.graph, self.ontology
        found = Validation(list(unusual_amounts(dataset, ontology)))
        for shapes in (self._shapes("input", graph), self._own_shapes):
            found += check(graph, shapes, ontology, self.options.engine)
        return found, identities(dataset, ontology) if self._with_quality else None

    def _shapes(self, group: str, graph: Graph) -> Shapes:
        return shipped_shapes(group, self.ontology, graph, self._home, self.config)

    def expansion_of(self, dataset: Dataset) -> Expansion:
        with self._stage("Expanding"):
            expansion = expand(dataset, self.ontology)
            gc.collect(0)  # So do the expander's parts.
        self.output = expansion.graph
        return expansion

    def _finish(
        self,
        command: str,
        dataset: Dataset,
        expansion: Expansion | None,
        checks: dict[str, _Check],
        destination: Destination | None,
        found_elsewhere: Callable[[], Identities | None] | None = None,
    ) -> Outcome:
        """Does all that needs no verdict while the checks run; publishes only once they are in."""
        ontology, stage = self.ontology, self._stage
        sizes = size_of(dataset.graph), size_of(expansion.graph) if expansion else None
        survey = cache(partial(assess, dataset, ontology, found_elsewhere))
        with ExitStack() as drafts:
            publish = None
            if destination and expansion:
                with stage("Writing"):
                    path, internal = destination.path, self.options.include_internal
                    labels = expansion.former_labels
                    draft = drafted_output(
                        expansion.graph,
                        path,
                        destination.format,
                        ontology,
                        internal=internal,
                        may_hide=lambda node, term: dataset.may_hide(labels.get(node, node), term),
                    )
                    publish = drafts.enter_context(draft)
            if self._with_quality:
                with stage("Surveying"):
                    survey()
            verdicts = {}
            for name, checking in checks.items():
                with stage(_CHECKING[name]):
                    verdicts[name] = checking()
            with stage("Explaining"):
                outcome = self._criteria.conclude(command, dataset, expansion, verdicts, ontology)
            if destination and publish and (outcome.passed or destination.force):
                with stage("Writing"):
                    outcome.left_out = publish()
                outcome.written = destination.path.as_posix()
        outcome.brought_in = self._brought_in
        outcome.survey = survey
        outcome.stages = stages_of(*sizes, checked=checks, written=bool(outcome.written))
        return outcome
