"""A whole job, for the command line and the Python API alike: check the request, run, report."""

import gc
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from gmn_toolkit.model.options import Options
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.pipeline.run import Destination, Pipeline
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.readers import Input
from gmn_toolkit.readers.formats import input_files
from gmn_toolkit.reports import renderer, shows_quality, write_report
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.progress import Progress
from gmn_toolkit.writers import output_format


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
    """Returns what was found, and the expanded graph if there is one."""
    destination = Destination(output, output_format(output, to), force) if output else None
    for report in reports:
        renderer(report)
    _refuse_to_overwrite(inputs, options, [*reports, *([output] if output else [])])
    pipeline = Pipeline(options, progress, with_quality=any(map(shows_quality, reports)))
    with _no_cycle_collection():
        if kind == "crm":
            outcome = pipeline.validate_crm(inputs)
        else:
            outcome = (pipeline.build if kind == "build" else pipeline.expand)(inputs, destination)
        with pipeline.progress.stage("Reporting"):
            for report in reports:
                write_report(outcome, report)
    return outcome, pipeline.output


def _refuse_to_overwrite(inputs: Sequence[Input], options: Options, targets: list[Path]) -> None:
    named = [*inputs, *options.ontology, *options.shapes, *filter(None, [options.context])]
    paths = input_files([Path(each) for each in named if isinstance(each, str | os.PathLike)])
    taken = {path.resolve(): "an input" for path in paths if str(path) != "-"}
    for target in targets:
        if role := taken.get(target.resolve()):
            raise GmnError(f"{target} is also {role} of this run. Choose another name or folder.")
        taken[target.resolve()] = "another output"


@contextmanager
def _no_cycle_collection() -> Iterator[None]:
    """The collector would walk millions of live objects again and again, and find nothing."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
