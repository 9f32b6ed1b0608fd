"""The whole of ``gmn diff``: read both editions, compare them, find lost addresses, report."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from gmn_toolkit.editions.change_reports import check_format, write_change_report
from gmn_toolkit.editions.edition import read_edition
from gmn_toolkit.editions.record_changes import EditionChanges, compare
from gmn_toolkit.explanation.explainer import explain
from gmn_toolkit.explanation.tracing import Tracer
from gmn_toolkit.model.config import read_config
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.options import Options
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.model.rules import load_rules
from gmn_toolkit.pipeline.conclusion import Criteria
from gmn_toolkit.pipeline.jobs import no_cycle_collection
from gmn_toolkit.pipeline.vocabulary.loading import load_ontology
from gmn_toolkit.rdf.terms import literal
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.write_guard import check_targets
from gmn_toolkit.validation.validator import project_shapes


def run_diff(
    old: Path, new: Path, options: Options, reports: Sequence[Path] = ()
) -> tuple[Outcome, EditionChanges]:
    """Compare two editions, write the reports, and return the outcome and the changes."""
    if str(old) == str(new) == "-":
        raise GmnError("Standard input can give one edition, not both.")
    for report in reports:
        check_format(report)
    check_targets([(report, "report") for report in reports], [old, new, *options.ontology])
    config = read_config(options.config)
    options = config.completed(options)
    ontology = load_ontology(options.ontology)
    own_rules = project_shapes([Path(path) for path in options.shapes], config).rules
    criteria = Criteria(options, config, own_rules)
    with no_cycle_collection():
        internal = options.include_internal
        changes = compare(
            *(read_edition(p, ontology, include_internal=internal) for p in (old, new))
        )
    gone = {each.address: each for each in changes.records if each.status == "removed"}
    hits = [
        Hit("address-gone", each.term, details={"address": literal(address)})
        for address, each in gone.items()
        if address
    ]
    rules, dataset = load_rules(["toolkit"]), changes.old_records
    findings = [
        replace(finding, record=gone[finding.focus].name)
        for finding in explain(
            {"read": hits}, rules, dataset, ontology, criteria.settings, Tracer(dataset.graph)
        )
    ]
    outcome = Outcome(
        command="diff",
        inputs=[changes.old, changes.new],
        findings=findings,
        rules=rules,
        ontology=ontology,
        fail_on=options.fail_on,
        settings={rule: to for rule, to in criteria.settings.items() if rule == "address-gone"},
        comparison=criteria.compare(findings),
        include_internal=internal,
    )
    if outcome.comparison:
        # A baseline may be a build's report, whose findings this job has not looked for.
        outcome.comparison.fixed.clear()
    for report in reports:
        write_change_report(outcome, changes, report)
    return outcome, changes
