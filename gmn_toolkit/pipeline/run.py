"""The stages in order: read → normalise → validate input → expand → validate output → write."""

import gc
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from gmn_toolkit.expansion.dataset_node import describe, take_description
from gmn_toolkit.expansion.expander import expand
from gmn_toolkit.model.address_register import Registered, register_text
from gmn_toolkit.model.config import read_config
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.expansion import Expansion
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.options import Options
from gmn_toolkit.model.outcome import Outcome, size_of, stages_of
from gmn_toolkit.model.publication import Publication
from gmn_toolkit.model.same_records import merged
from gmn_toolkit.normalisation.normaliser import normalise
from gmn_toolkit.pipeline.conclusion import Criteria
from gmn_toolkit.pipeline.vocabulary.loading import load_ontology
from gmn_toolkit.quality.survey import Identities, assess, identities
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.readers.all_inputs import Input, read
from gmn_toolkit.readers.file_selection import Selection
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.tables.spelling import PlainSpelling
from gmn_toolkit.system.atomic_files import write_text
from gmn_toolkit.system.processes import in_another_process
from gmn_toolkit.system.progress import Progress
from gmn_toolkit.system.resources import HOME
from gmn_toolkit.validation.amount_ranges import unusual_amounts
from gmn_toolkit.validation.empty_records import empty_records
from gmn_toolkit.validation.shapes import Shapes
from gmn_toolkit.validation.validator import (
    Validation,
    check,
    project_shapes,
    shipped_shapes,
    start_check,
)
from gmn_toolkit.writers.formats import FORMATS

_Check = Callable[[], Validation]
_CHECKING = {"input": "Checking the input", "output": "Checking the CRM"}
_WORTH_A_PROCESS = 5_000
"""An input with more statements than this is checked in a second process."""


@dataclass(frozen=True)
class Destination:
    """Where the data is written, in which format, and whether even a failed run writes it."""

    path: Path
    format: str
    force: bool = False
    is_edition: bool = True
    """False for a copy that is only proofread. Its addresses are not registered."""


class Pipeline:
    """The stages of one run, with its options and ontology. ``output`` is the expanded graph."""

    def __init__(
        self,
        options: Options,
        progress: Progress | None = None,
        ontology: Ontology | None = None,
        home: Path = HOME,
        *,
        with_quality: bool = False,
    ) -> None:
        """Load the settings, ontology and own shapes. ``home`` holds the ``shapes/`` to apply."""
        self.config = read_config(options.config)
        self.options = options = self.config.completed(options)
        self.progress = progress or Progress()
        self._stage = self.progress.stage
        self.ontology = ontology or load_ontology(options.ontology)
        self.output: Graph | None = None
        self._brought_in: list[str] = []
        self._register: list[Registered] | None = None
        self._home = home
        self._with_quality = with_quality
        self._own_shapes = project_shapes([Path(path) for path in options.shapes], self.config)
        self._criteria = Criteria(options, self.config, self._own_shapes.rules)

    def build(self, inputs: Sequence[Input], destination: Destination | None = None) -> Outcome:
        """Read, check, expand and check again; write to any destination; return the outcome."""
        dataset = self.read(inputs)
        check_input = partial(self._check_input, dataset)
        is_large = len(dataset.graph) > _WORTH_A_PROCESS
        input_results = in_another_process(check_input) if is_large else cache(check_input)
        expansion = self.expansion_of(dataset)
        with self._stage(_CHECKING["output"]):
            graph, engine = expansion.graph, self.options.engine
            output_check = start_check(graph, self._shapes("cidoc", graph), self.ontology, engine)
        checks = {"input": lambda: input_results()[0], "output": output_check}
        command = "build" if destination else "validate"
        return self._finish(
            command, dataset, expansion, checks, destination, lambda: input_results()[1]
        )

    def expand(self, inputs: Sequence[Input], destination: Destination | None = None) -> Outcome:
        """Read and expand without applying shapes; write to any destination; return the outcome."""
        dataset = self.read(inputs)
        return self._finish("expand", dataset, self.expansion_of(dataset), {}, destination)

    def unchecked_outcome(
        self, command: str, dataset: Dataset, expansion: Expansion | None = None
    ) -> Outcome:
        """Return the outcome of a command that applies no shapes, such as ``gmn network``."""
        return self._finish(command, dataset, expansion, {}, None)

    def read(self, inputs: Sequence[Input]) -> Dataset:
        """Return the inputs as one normalised dataset, without private data unless asked for."""
        selections = (each for each in inputs if isinstance(each, Selection))
        self._brought_in = [name for each in selections for name in each.brought_in]
        with self._stage("Reading"):
            reading = read(inputs, ReadOptions.of(self.options, self.ontology, self.config))
        self._register = reading.addresses
        with self._stage("Normalising"):
            dataset = normalise(
                reading,
                self.ontology,
                include_internal=self.options.include_internal,
                date_order=self.options.date_order,
            )
        gc.collect(0)  # Free the readers' caches, which are in reference cycles.
        dataset.description = take_description(dataset.graph)
        dataset.circa, dataset.limits = self.config.circa, dict(self.config.limits)
        return dataset

    def _check_input(self, dataset: Dataset) -> tuple[Validation, Identities | None]:
        """Return the input's validation, and its possible duplicates if a report shows them.

        These need only the input, so they can run in another process during the expansion.
        """
        ontology = self.ontology
        found = Validation(empty_records(dataset, ontology))
        dataset = merged(dataset, ontology)
        graph = dataset.graph
        found += Validation([*unusual_amounts(dataset, ontology)])
        for shapes in (self._shapes("input", graph), self._own_shapes):
            found += check(graph, shapes, ontology, self.options.engine)
        return found, identities(dataset, ontology) if self._with_quality else None

    def _shapes(self, group: str, graph: Graph) -> Shapes:
        """Return the toolkit's shapes of a group, ``input`` or ``cidoc``, for this graph."""
        return shipped_shapes(group, self.ontology, graph, self._home, self.config)

    def expansion_of(self, dataset: Dataset) -> Expansion:
        """Return the dataset's expansion to CIDOC CRM, and keep its graph in ``output``."""
        with self._stage("Expanding"):
            expansion = expand(dataset, self.ontology)
            expansion.description = describe(
                expansion.graph, dataset, self.config, self.options.base, self.ontology
            )
            gc.collect(0)  # Free the expander's caches, which are in reference cycles.
        self.output = expansion.graph
        return expansion

    def _finish(
        self,
        command: str,
        dataset: Dataset,
        expansion: Expansion | None,
        checks: dict[str, _Check],
        destination: Destination | None,
        get_identities: Callable[[], Identities | None] | None = None,
    ) -> Outcome:
        """Wait for the checks, write the data if passed or forced, and return the outcome.

        The output is drafted and the statistics are gathered while the checks still run. The draft
        is published only once their results are in.
        """
        ontology, stage = self.ontology, self._stage
        sizes = size_of(dataset.graph), size_of(expansion.graph) if expansion else None
        survey = cache(partial(assess, merged(dataset, ontology), ontology, get_identities))
        with ExitStack() as drafts:
            publish = None
            if destination and expansion:
                with stage("Writing"):
                    publication = Publication(
                        dataset,
                        expansion,
                        ontology,
                        self.options,
                        PlainSpelling,
                        self.config.dataset,
                    )
                    draft = FORMATS[destination.format].draft(publication, destination.path)
                    publish = drafts.enter_context(draft)
            if self._with_quality:
                with stage("Surveying"):
                    survey()
            validations = {}
            for name, checking in checks.items():
                with stage(_CHECKING[name]):
                    validations[name] = checking()
            with stage("Explaining"):
                outcome = self._criteria.conclude(
                    command, dataset, expansion, validations, ontology
                )
            if destination and publish and (outcome.passed or destination.force):
                with stage("Writing"):
                    if destination.is_edition:
                        self._save_register()
                    outcome.left_out = publish()
                outcome.written = destination.path.as_posix()
        outcome.brought_in = self._brought_in
        outcome.survey = survey
        outcome.stages = stages_of(*sizes, checked=checks, written=bool(outcome.written))
        return outcome

    def _save_register(self) -> None:
        """Write the register of addresses, if one is kept and this run's output is public.

        It goes before the data, so that no address is ever published without being registered.
        """
        path = self.config.addresses
        if path and self._register is not None and not self.options.include_internal:
            write_text(path, register_text(self._register))
