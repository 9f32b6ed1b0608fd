"""A whole job, for the command line and the Python API alike: check the request, run, report."""

import gc
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from gmn_toolkit.model.config import read_config
from gmn_toolkit.model.options import Options
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.pipeline.crm import CrmPipeline
from gmn_toolkit.pipeline.run import Destination, Pipeline
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.readers.all_inputs import Input
from gmn_toolkit.readers.file_selection import Selection
from gmn_toolkit.reports.formats import report_target, shows_quality, write_report
from gmn_toolkit.system.file_stamps import Kind
from gmn_toolkit.system.progress import Progress
from gmn_toolkit.system.write_guard import check_folder, check_targets
from gmn_toolkit.writers.formats import FORMATS, output_format


def run_job(
    kind: Literal["build", "expand", "crm"],
    inputs: Sequence[Input],
    options: Options,
    *,
    output: Path | None = None,
    to: str | None = None,
    force: bool = False,
    reports: Sequence[Path] = (),
    progress: Progress | None = None,
) -> tuple[Outcome, Graph | None]:
    """Run a job, write its data and reports, and return the outcome and any expanded graph.

    ``build`` checks, expands and checks again; ``expand`` only expands; ``crm`` checks data that is
    CRM already. Data is written only if there is an ``output`` and the run passes or is forced.
    """
    destination = Destination(output, output_format(output, to), force) if output else None
    targets = list(map(report_target, reports))
    if destination and FORMATS[destination.format].folder:
        check_folder(destination.path)
    elif destination:
        targets.append((destination.path, "output"))
    inputs = checked_inputs(inputs, options, targets, with_outputs=kind == "crm")
    pipeline = (CrmPipeline if kind == "crm" else Pipeline)(
        options, progress, with_quality=any(map(shows_quality, reports))
    )
    with no_cycle_collection():
        if isinstance(pipeline, CrmPipeline):
            outcome = pipeline.validate_crm(inputs)
        else:
            outcome = (pipeline.build if kind == "build" else pipeline.expand)(inputs, destination)
        with pipeline.progress.stage("Reporting"):
            for report in reports:
                write_report(outcome, report)
    return outcome, pipeline.output


def checked_inputs(
    inputs: Sequence[Input],
    options: Options,
    targets: Sequence[tuple[Path, Kind]],
    *,
    with_outputs: bool = False,
) -> list[Input]:
    """Return the inputs to read. Raise GmnError if writing a target would destroy a user's file.

    With ``with_outputs``, data that the toolkit wrote itself is read from folders too.
    """
    paths = [Path(each) for each in inputs if isinstance(each, str | os.PathLike)]
    helpers = [*options.ontology, *options.shapes, *options.mapping]
    helpers += filter(None, [read_config(options.config).addresses])
    check_targets(targets, [*paths, *helpers, options.context, options.config])
    selection = Selection(
        paths,
        passed_over=[*(path for path, _ in targets), *helpers],
        with_outputs=with_outputs,
        include_internal=options.include_internal,
    )
    return [selection, *(each for each in inputs if not isinstance(each, str | os.PathLike))]


@contextmanager
def no_cycle_collection() -> Iterator[None]:
    """Turn Python's garbage collector off for the block.

    It would walk millions of live objects again and again, and find nothing.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
