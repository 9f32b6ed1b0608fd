"""What the jobs share that use the data without checking it, such as the network and a query."""

from collections.abc import Callable, Sequence
from pathlib import Path

from gmn_toolkit.model.options import Options
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.pipeline.jobs import checked_inputs
from gmn_toolkit.pipeline.run import Pipeline
from gmn_toolkit.readers.all_inputs import Input
from gmn_toolkit.reports.formats import report_target, write_report
from gmn_toolkit.system.file_stamps import Kind, Mark
from gmn_toolkit.system.progress import Progress


class UncheckedJob:
    """A run that reads the data but applies no shapes, with its output and reports.

    As in a build, nothing is written if part of the input could not be read.
    """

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
        self.pipeline = Pipeline(options, progress)
        self.output, self.to = output, to
        self._inputs, self._force, self._reports = inputs, force, reports

    def checked_inputs(self, files: list[Path], kind: Kind) -> list[Input]:
        """Return what to read, once it is certain that writing these files destroys nothing."""
        targets: list[tuple[Path, Kind]] = [(file, kind) for file in files]
        targets += map(report_target, self._reports)
        return checked_inputs(self._inputs, self.pipeline.options, targets)

    def finish(self, outcome: Outcome, kind: Kind, write: Callable[[Path, Mark], None]) -> None:
        """Write the output if the run passed or is forced, and then the reports."""
        if self.output and (outcome.passed or self._force):
            with self.pipeline.progress.stage("Writing"):
                write(self.output, Mark(kind, self.pipeline.options.include_internal))
            outcome.written = self.output.as_posix()
        for report in self._reports:
            write_report(outcome, report)
