"""Everything that a run found out: what the reports are made from."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from gmn_toolkit.model.baseline import Comparison
from gmn_toolkit.model.config import Setting
from gmn_toolkit.model.dataset import Dataset, Withheld
from gmn_toolkit.model.findings import SEVERITIES, UNCONFIRMED, Finding, Severity, at_least
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.quality import Quality
from gmn_toolkit.model.rules import Rule
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import GMN, RDF


@dataclass(frozen=True)
class Size:
    """The number of records and of statements in a graph."""

    records: int
    statements: int


@dataclass(frozen=True)
class Stage:
    """A stage that ran, with the size of the data that it took in and gave out."""

    name: str
    """``read``, ``input``, ``expand``, ``output`` or ``write``, as in ``Finding.stage``."""
    taken: Size | None
    given: Size | None


def size_of(graph: Graph) -> Size:
    """Return how many records and statements a graph has. Annotations count as no records."""
    annotated = graph.subjects_of(RDF.subject)
    annotations = sum((node, RDF.type, GMN.Annotation) in graph for node in annotated)
    return Size(len(graph.subjects()) - annotations, len(graph))


def stages_of(
    read: Size, expanded: Size | None, *, checked: Collection[str], written: bool
) -> list[Stage]:
    """Return the stages that a run went through, in order, each with its sizes.

    ``checked`` names the validations that ran: "input", "output" or both.
    """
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
    """The findings of one run, and all else that its reports show."""

    command: str
    """``build``, ``validate``, ``expand``, ``network``, ``query``, ``diff``, ``ontology check``
    or ``ontology diff``."""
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
    """Computes ``quality`` on demand: the API cannot know whether a report will want it."""
    limits: Mapping[str, float] = field(default_factory=dict)
    """The limits that the project has set, the margin of approximate dates among them."""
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
        """Return the statistics on the data's quality, or None if the run gathers none."""
        return self.survey() if self.survey else None

    @property
    def applies_shapes(self) -> bool:
        """Return whether the command is one that validates with shapes."""
        return self.command not in ("expand", "network", "query")

    @property
    def writes_data(self) -> bool:
        """Return whether the command is one that writes data, a network or a query's result."""
        return self.command == "build" or not self.applies_shapes

    @property
    def withheld(self) -> Withheld:
        """Return how much of the input was kept out as private."""
        return self.dataset.withheld if self.dataset else Withheld()

    @cached_property
    def counts(self) -> dict[Severity, int]:
        """Return the number of findings of each severity."""
        counts = Counter(finding.severity for finding in self.findings)
        return {severity: counts[severity] for severity in SEVERITIES}

    @cached_property
    def is_new(self) -> list[bool]:
        """Return for each finding whether the baseline lacks it; with no baseline, all are new."""
        return self.comparison.is_new if self.comparison else [True] * len(self.findings)

    @cached_property
    def failing(self) -> list[Finding]:
        """Return the findings that make the run fail: the new ones of ``fail_on`` or worse."""
        return [
            finding
            for finding, is_new in zip(self.findings, self.is_new, strict=True)
            if is_new and self.is_grave(finding)
        ]

    @property
    def passed(self) -> bool:
        """Return whether no finding makes the run fail."""
        return not self.failing

    @property
    def conforms(self) -> bool:
        """Return whether no finding is ``fail_on`` or worse, even one that the baseline has."""
        return not any(map(self.is_grave, self.findings))

    def is_grave(self, finding: Finding) -> bool:
        """Return whether a finding is ``fail_on`` or worse.

        The reminder to confirm a mapping says nothing against the data. It counts only where the
        project has made it a violation.
        """
        threshold = "violation" if finding.rule == UNCONFIRMED else self.fail_on
        return at_least(finding.severity, threshold)

    @property
    def is_unconfirmed(self) -> bool:
        """Return whether a drafted mapping was used, even if the rule for that is switched off."""
        return bool(self.dataset and any(hit.rule == UNCONFIRMED for hit in self.dataset.hits))
