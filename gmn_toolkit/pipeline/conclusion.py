"""The step from what the stages found to an outcome, under the project's settings and baseline."""

from collections.abc import Mapping
from pathlib import Path

from gmn_toolkit.explanation.explainer import explain
from gmn_toolkit.explanation.merged_findings import merge_repeats
from gmn_toolkit.explanation.tracing import Tracer
from gmn_toolkit.model.baseline import Comparison
from gmn_toolkit.model.config import DEFAULT_CIRCA, Config, check_rule_id
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.expansion import Expansion
from gmn_toolkit.model.findings import Finding
from gmn_toolkit.model.labels import Labels
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.options import Options
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.model.rules import Rule, former_ids, inherited_settings, load_rules, shape_groups
from gmn_toolkit.model.same_records import merged
from gmn_toolkit.pipeline.baseline import (
    compare,
    read_baseline,
    redact_fixed,
    with_current_rule_ids,
)
from gmn_toolkit.validation.coverage import not_checked, nothing_checked
from gmn_toolkit.validation.validator import Validation


class Criteria:
    """The rule settings, limits and baseline that decide whether a run passes.

    The baseline is read and the rule ids are checked at once, so that a mistake shows early.
    """

    def __init__(self, options: Options, config: Config, own_rules: Mapping[str, Rule]) -> None:
        self._options = options
        self._baseline = read_baseline(Path(options.baseline)) if options.baseline else None
        self._limits = dict(config.limits)
        if config.circa != DEFAULT_CIRCA:
            self._limits["circa"] = config.circa
        names_rules = config.rules or self._baseline
        known = {**load_rules(shape_groups()), **own_rules} if names_rules else {}
        for rule in config.rules:
            check_rule_id(rule, known, f"{options.config}: ")
        self.settings = inherited_settings(config.rules, known)
        self._former_ids = former_ids(known)

    def conclude(
        self,
        command: str,
        dataset: Dataset,
        expansion: Expansion | None,
        validations: Mapping[str, Validation],
        ontology: Ontology,
    ) -> Outcome:
        """Return the run's outcome, with the hits of every stage explained as findings.

        ``validations`` holds the results of the stages ``input`` and ``output``, where they ran.
        """
        combined = sum(validations.values(), Validation())
        hits = {"read": dataset.hits, "expand": expansion.hits if expansion else []}
        hits |= {stage: each.hits for stage, each in validations.items()}
        unchecked = not_checked(dataset.graph, ontology, combined.terms_read)
        # The expansion adds CRM statements of its own, so only the first check counts.
        on_input = next(iter(validations.values()), None)
        if not (on_input.exercised if on_input else dataset.graph):
            hits["read"] = [*dataset.hits, nothing_checked(unchecked, dataset)]
        rules = load_rules(["toolkit"]) | combined.rules
        tracer = Tracer(dataset.graph, expansion)
        as_one = merged(dataset, ontology)
        findings = explain(hits, rules, as_one, ontology, self.settings, tracer)
        if validations and not expansion:
            findings = merge_repeats(findings, rules, dataset.graph)
        return Outcome(
            command=command,
            inputs=dataset.origins.file_names,
            findings=findings,
            rules=rules,
            ontology=ontology,
            fail_on=self._options.fail_on,
            idle_rules=sorted(combined.rules.keys() - combined.exercised),
            settings=self.settings,
            limits=self._limits,
            comparison=self.compare(findings, Labels(dataset, ontology)),
            include_internal=self._options.include_internal,
            dataset=as_one,
            not_checked=unchecked,
        )

    def compare(self, findings: list[Finding], labels: Labels | None = None) -> Comparison | None:
        """Return the comparison of the findings with the baseline, or None if there is none.

        A run on data passes its ``labels``, so that fixed findings show only what is still public.
        """
        if self._baseline is None:
            return None
        baseline = with_current_rule_ids(self._baseline, findings, self._former_ids)
        comparison = compare(findings, baseline, self.settings)
        if labels and not self._options.include_internal:
            comparison.fixed[:] = (redact_fixed(f, labels) for f in comparison.fixed)
        return comparison
