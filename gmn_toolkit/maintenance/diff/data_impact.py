"""Runs real data through both sides, and says what comes out differently."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from gmn_toolkit.maintenance.diff.changes import Change
from gmn_toolkit.maintenance.diff.sides import Side
from gmn_toolkit.model.baseline import Baseline
from gmn_toolkit.model.findings import SEVERITIES, Finding
from gmn_toolkit.model.ontology import TRUE, Ontology
from gmn_toolkit.model.options import Options
from gmn_toolkit.pipeline.baseline import compare
from gmn_toolkit.pipeline.run import Pipeline
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import GMN, RECIPE, prefixed
from gmn_toolkit.rdf.terms import Term, is_iri, text_of
from gmn_toolkit.rdf.turtle import parse_turtle
from gmn_toolkit.reports.wording import counted, counted_severity
from gmn_toolkit.system.resources import HOME


@dataclass(frozen=True)
class Difference:
    """What one run has and the other lacks."""

    findings: list[Finding]
    statements: Counter[Term]
    """How many, for each property."""
    iris: list[Term]


@dataclass(frozen=True)
class Impact:
    """What the new version gains and loses on a dataset, compared with the old."""

    gained: Difference
    lost: Difference

    def figures(self) -> dict[str, int]:
        """Return the numbers of findings, statements and IRIs that are gained and lost."""
        return {
            "findings_gained": len(self.gained.findings),
            "findings_lost": len(self.lost.findings),
            "statements_gained": self.gained.statements.total(),
            "statements_lost": self.lost.statements.total(),
            "iris_gained": len(self.gained.iris),
            "iris_lost": len(self.lost.iris),
        }

    def changes(self) -> Iterator[Change]:
        """Yield the gains and losses of findings by rule, statements by property, and IRIs."""
        for direction, difference in (("gained", self.gained), ("lost", self.lost)):
            groups = defaultdict(list)
            for finding in difference.findings:
                groups[finding.severity, finding.rule].append(finding)
            for (severity, rule), (first, *others) in groups.items():
                number = counted_severity(len(others) + 1, severity)
                detail = f"{number} of the rule {rule}. The first: {first.message}"
                yield Change(f"data-findings-{direction}", None, detail, source=first.source)
        gained, lost = self.gained.statements, self.lost.statements
        for term in sorted(gained.keys() | lost.keys()):
            detail = f"gains {counted(gained[term], 'statement')} and loses {lost[term]:,}"
            yield Change("data-statements-changed", term, detail, name=prefixed(term))
        for direction, iris in (("gained", self.gained.iris), ("lost", self.lost.iris)):
            if iris:
                detail = f"{counted(len(iris), 'IRI')}, such as {text_of(iris[0])}"
                yield Change(f"data-iris-{direction}", None, detail)


def measure_impact(old: Side, new: Side, inputs: Sequence[Path], options: Options) -> Impact:
    """Build the data under both versions, and return what differs."""
    internal = {term for side in (old, new) for term in _internal_terms(side.ontology)}
    before = _build(old.working, old if old.shapes else new, internal, inputs, options)
    after = _build(new.working, new if new.shapes else old, internal, inputs, options)
    return Impact(gained=_difference(after, before), lost=_difference(before, after))


def _build(
    ontology: Ontology, shapes: Side, internal: set[Term], inputs: Sequence[Path], options: Options
) -> tuple[list[Finding], Graph]:
    """Build the data with this ontology and that side's shapes; return findings and output."""
    with TemporaryDirectory() as folder:
        for document in shapes.documents:
            if document.group:
                path = Path(folder, document.place)
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(document.content())
        home = Path(folder) if shapes.shapes else HOME
        pipeline = Pipeline(options, ontology=_with_internal_terms(ontology, internal), home=home)
        findings = pipeline.build(inputs).findings
    return findings, pipeline.output or Graph()


def _internal_terms(ontology: Ontology) -> set[Term]:
    """Return the shortcuts whose values are not published, with their former names."""
    terms = {term for term, shortcut in ontology.shortcuts.items() if shortcut.internal}
    return terms | {former for former, term in ontology.successors.items() if term in terms}


def _with_internal_terms(ontology: Ontology, internal: set[Term]) -> Ontology:
    """Return a copy of the ontology in which all these terms are internal.

    What is internal on either side must not show in a report through the other.
    """
    graph = ontology.graph.copy()
    for term in internal:
        present = ontology.successors.get(term, term)
        graph.add(present, GMN.isInternalOnly, TRUE)
        if present not in ontology.shortcuts:  # Only a shortcut can be internal.
            graph.update(parse_turtle(f"{present} {RECIPE.path} ( {present} ) .", "a stand-in"))
    return Ontology(graph)


def _difference(run: tuple[list[Finding], Graph], other: tuple[list[Finding], Graph]) -> Difference:
    """Return the findings, statements and IRIs that ``run`` has and ``other`` lacks."""
    (findings, graph), (other_findings, other_graph) = run, other
    unmatched = []
    for severity in SEVERITIES:  # A baseline takes no notice of a change in severity.
        ours, theirs = (
            [finding for finding in each if finding.severity == severity]
            for each in (findings, other_findings)
        )
        known = Baseline("", ours)
        unmatched += compare(theirs, known).fixed
    return Difference(
        findings=unmatched,
        statements=Counter(triple[1] for triple in graph if triple not in other_graph),
        iris=sorted(filter(is_iri, graph.subjects() - other_graph.subjects())),
    )
