"""An earlier JSON report, and how a run's findings compare with it."""

from dataclasses import dataclass

from gmn_toolkit.model.findings import Finding

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Baseline:
    name: str
    findings: list[Finding]


@dataclass(frozen=True)
class Comparison:
    name: str
    is_new: list[bool]
    """For each of this run's findings, in their order."""
    fixed: list[Finding]
