"""Everything that a run found out: what the reports are made from."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from gmn_toolkit.model.baseline import Comparison
from gmn_toolkit.model.config import Setting
from gmn_toolkit.model.dataset import Dataset, Withheld
from gmn_toolkit.model.findings import SEVERITIES, Finding, Severity, at_least
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.quality import Quality
from gmn_toolkit.model.rules import Rule
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import GMN, RDF


@dataclass(frozen=True)
class Size:
    records: int
    statements: int


@dataclass(frozen=True)
class Stage:
    name: str
    """``read``, ``input``, ``expand``, ``output`` or ``write``, as in ``Finding.stage``."""
    taken: Size | None
    given: Size | None


def size_of(graph: Graph) -> Size:
    annotated = graph.subjects_of(RDF.subject)
    annotations = sum((node, RDF.type, GMN.Annotation) in graph for node in annotated)
    return Size(len(graph.subjects()) - annotations, len(graph))


def stages_of(
    read: Size, expanded: Size | None, *, checked: Collection[str], written: bool
) -> list[Stage]:
    final = expanded or read
    stages = (
        (True, Stage("read", None, read)),
        ("input" in checked, Stage("input", read, read)),
        (expanded is not None, Stage("expand", read, final)),
        ("output" in checked, Stage("output", final, final)),
        (written, Stage("write", final, final)),
    )
    return [stage for ran, stage in stages if ran]


@dataclass
class Outcome:
    command: str
    """``build``, ``validate``, ``expand``, ``network``, ``query``, ``ontology check`` or
    ``ontology diff``."""
    inputs: list[str]
    findings: list[Finding]
    rules: dict[str, Rule]
    """At least the rules of all findings and all that were applied."""
    ontology: Ontology
    fail_on: Severity = "violation"
    idle_rules: list[str] = field(default_factory=list)
    """Rules that were applied but had nothing to check."""
    stages: list[Stage] = field(default_factory=list)
    settings: dict[str, Setting] = field(default_factory=dict)
    comparison: Comparison | None = None
    include_internal: bool = False
    dataset: Dataset | None = None
    """The input, where the run was on data."""
    survey: Callable[[], Quality] | None = None
    """Gives ``quality``. The API cannot know beforehand whether a report will want it."""
    limits: Mapping[str, float] = field(default_factory=dict)
    """Those that the project has set, the margin of approximate dates among them."""
    written: str | None = None
    """Where the data went, if it was written."""
    left_out: dict[str, int] = field(default_factory=dict)
    """For each property, how many statements the output format had no place for."""
    not_checked: dict[str, int] = field(default_factory=dict)
    """For each namespace, how many statements no rule looked at."""
    brought_in: list[str] = field(default_factory=list)
    """The zip files and family trees that were read because a folder held them."""
    extra: dict[str, object] = field(default_factory=dict)
    """Further keys for the JSON report."""

    @property
    def quality(self) -> Quality | None:
        return self.survey() if self.survey else None

    @property
    def applies_shapes(self) -> bool:
        return self.command not in ("expand", "network", "query")

    @property
    def writes_data(self) -> bool:
        return self.command == "build" or not self.applies_shapes

    @property
    def withheld(self) -> Withheld:
        return self.dataset.withheld if self.dataset else Withheld()

    @cached_property
    def counts(self) -> dict[Severity, int]:
        counts = Counter(finding.severity for finding in self.findings)
        return {severity: counts[severity] for severity in SEVERITIES}

    @cached_property
    def is_new(self) -> list[bool]:
        """For each finding, whether the baseline lacks it; without a baseline, all are new."""
        return self.comparison.is_new if self.comparison else [True] * len(self.findings)

    @cached_property
    def failing(self) -> list[Finding]:
        """The findings that make the run fail."""
        return [
            finding
            for finding, is_new in zip(self.findings, self.is_new, strict=True)
            if is_new and at_least(finding.severity, self.fail_on)
        ]

    @property
    def passed(self) -> bool:
        return not self.failing

    @property
    def conforms(self) -> bool:
        """Like ``passed``, but a baseline excuses nothing."""
        return not any(at_least(finding.severity, self.fail_on) for finding in self.findings)
