"""An earlier JSON report, and how a run's findings compare with it."""

from dataclasses import dataclass

from gmn_toolkit.model.findings import Finding

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Baseline:
    """The findings of an earlier report, and that report's name."""

    name: str
    findings: list[Finding]


@dataclass(frozen=True)
class Comparison:
    """Which of a run's findings are new since the baseline, and which old ones are gone."""

    name: str
    is_new: list[bool]
    """For each of this run's findings, in their order."""
    fixed: list[Finding]
