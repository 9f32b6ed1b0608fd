"""read → normalise → validate input → expand → validate output → write, then the findings."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from gmn_toolkit.background import in_background
from gmn_toolkit.baseline import compare, read_baseline
from gmn_toolkit.config import check_rule_id, read_settings
from gmn_toolkit.dataset import Dataset
from gmn_toolkit.errors import GmnError
from gmn_toolkit.expansion import Expansion, expand
from gmn_toolkit.explanation import explain
from gmn_toolkit.explanation.tracing import Tracer
from gmn_toolkit.findings import Finding, Hit
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import load_rules, shape_groups
from gmn_toolkit.normalisation import normalise
from gmn_toolkit.options import Options
from gmn_toolkit.outcome import Outcome, Size, Stage
from gmn_toolkit.progress import Progress
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import GMN, PLACEHOLDER_BASE, RDF
from gmn_toolkit.readers import Input, read
from gmn_toolkit.readers.identifiers import legal_iri
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.resources import HOME
from gmn_toolkit.validation import Verdict, check, project_shapes, shipped_shapes
from gmn_toolkit.writers import write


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
    ) -> None:
        """``home`` is the folder whose ``shapes/`` are applied."""
        self.options = options
        self._home = home
        self.progress = progress or Progress()
        self.ontology = ontology or Ontology.load([Path(path) for path in options.ontology])
        self.output: Graph | None = None
        self._own_shapes = project_shapes([Path(path) for path in options.shapes])
        self._baseline = read_baseline(Path(options.baseline)) if options.baseline else None
        self._settings = read_settings(Path(options.config) if options.config else None)
        if self._settings:
            known = load_rules(shape_groups()) | self._own_shapes.rules
            for rule in self._settings:
                check_rule_id(rule, known, f"{options.config}: ")
        self._hits: dict[str, list[Hit]] = {}
        self._stages: list[Stage] = []
        self._verdict = Verdict()

    def build(self, inputs: Sequence[Input], destination: Destination | None = None) -> Outcome:
        dataset = self._read(inputs)
        input_verdict = in_background(lambda: self._validate("input", dataset.graph, own=True))
        expansion = self._expand(dataset)
        output_verdict = self._validate("cidoc", expansion.graph)
        self._note("input", input_verdict.result(), 1)
        self._note("output", output_verdict)
        outcome = self._conclude("build" if destination else "validate", dataset, expansion)
        return self._write(outcome, expansion.graph, destination)

    def expand(self, inputs: Sequence[Input], destination: Destination | None = None) -> Outcome:
        dataset = self._read(inputs)
        expansion = self._expand(dataset)
        return self._write(
            self._conclude("expand", dataset, expansion), expansion.graph, destination
        )

    def validate_crm(self, inputs: Sequence[Input]) -> Outcome:
        dataset = self._read(inputs)
        verdict = self._validate("cidoc", dataset.graph, own=True)
        # Notes were taken out before the shapes could see them, but they are in the user's file.
        verdict.hits += [
            Hit("shortcut-left", record, path)
            for record, path in dataset.gaps
            if path in self.ontology.shortcuts
        ]
        self._note("output", verdict)
        return self._conclude("validate", dataset, None)

    def _read(self, inputs: Sequence[Input]) -> Dataset:
        options = self.options
        base = options.base or PLACEHOLDER_BASE
        if legal_iri(base) != f"<{base}>":
            raise GmnError(f"The base {base} is not a full address like https://example.org/data/.")
        with self.progress.stage("Reading"):
            reading = read(
                inputs,
                ReadOptions(
                    self.ontology,
                    base,
                    options.include_internal,
                    Path(options.context) if options.context else None,
                    options.date_order,
                    options.input_format,
                ),
            )
        with self.progress.stage("Normalising"):
            dataset = normalise(reading, self.ontology, include_internal=options.include_internal)
        self._hits["read"] = dataset.hits
        self._stages.append(Stage("read", None, _size(dataset.graph)))
        return dataset

    def _validate(self, group: str, graph: Graph, *, own: bool = False) -> Verdict:
        ontology, engine = self.ontology, self.options.engine
        with self.progress.stage("Checking the input" if group == "input" else "Checking the CRM"):
            verdict = check(
                graph, shipped_shapes(group, ontology, graph, self._home), ontology, engine
            )
            return verdict | check(graph, self._own_shapes, ontology, engine) if own else verdict

    def _expand(self, dataset: Dataset) -> Expansion:
        with self.progress.stage("Expanding"):
            expansion = expand(dataset, self.ontology)
        self.output = expansion.graph
        self._hits["expand"] = expansion.hits
        self._stages.append(Stage("expand", self._stages[0].given, _size(expansion.graph)))
        return expansion

    def _note(self, stage: str, verdict: Verdict, position: int | None = None) -> None:
        position = len(self._stages) if position is None else position
        size = self._stages[position - 1].given
        self._stages.insert(position, Stage(stage, size, size))
        self._hits[stage] = verdict.hits
        self._verdict |= verdict

    def _conclude(self, command: str, dataset: Dataset, expansion: Expansion | None) -> Outcome:
        verdict = self._verdict
        if command != "expand" and not verdict.exercised:
            dataset.hits.append(Hit("nothing-checked"))
        rules = load_rules(["toolkit"]) | verdict.rules
        tracer = Tracer(dataset.graph, self.output, expansion.former_labels if expansion else {})
        with self.progress.stage("Explaining"):
            findings = explain(self._hits, rules, dataset, self.ontology, self._settings, tracer)
        outcome = Outcome(
            command=command,
            inputs=dataset.origins.file_names,
            findings=findings,
            rules=rules,
            ontology=self.ontology,
            fail_on=self.options.fail_on,
            idle_rules=sorted(verdict.rules.keys() - verdict.exercised),
            stages=self._stages,
            settings=self._settings,
            include_internal=self.options.include_internal,
            dataset=dataset,
        )
        if baseline := self._baseline:
            may_leak = not outcome.include_internal and (
                baseline.includes_internal or any(dataset.withheld[:3])
            )
            outcome.comparison = compare(
                findings, baseline, _rule_alone if may_leak else lambda f: f, self._settings
            )
        return outcome

    def _write(self, outcome: Outcome, graph: Graph, destination: Destination | None) -> Outcome:
        if destination and (outcome.passed or destination.force):
            with self.progress.stage("Writing"):
                outcome.left_out = write(graph, destination.path, destination.format, self.ontology)
            outcome.written = destination.path.as_posix()
            size = self._stages[-1].given
            self._stages.append(Stage("write", size, size))
        return outcome


def _size(graph: Graph) -> Size:
    annotations = (
        graph.subjects_with(RDF.type, GMN.Annotation) if graph.subjects_of(RDF.subject) else ()
    )
    return Size(len(graph.subjects()) - len(annotations), len(graph))


def _rule_alone(finding: Finding) -> Finding:
    """A finding may be gone because its record or value has since been made private."""
    problem = "The details are left out, since they may be private."
    return Finding(finding.rule, finding.severity, finding.stage, problem, remedy="")
