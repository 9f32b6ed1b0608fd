"""The way back from a hit on merged records to the record on which the value was entered."""

from collections.abc import Sequence
from dataclasses import replace

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.findings import Finding, Hit
from gmn_toolkit.rdf.namespaces import PLACEHOLDER_BASE
from gmn_toolkit.rdf.terms import is_iri, text_of

_ONE_VALUE_ONLY = "too-many-values"
_MOST_NAMED = 3


def as_merged(hit: Hit, dataset: Dataset) -> Hit:
    """Return the hit with the records that stand for its own in the merged dataset."""
    main = dataset.merged_into
    if hit.focus not in main and hit.value not in main:
        return hit
    focus, value = (term and main.get(term, term) for term in (hit.focus, hit.value))
    return replace(hit, focus=focus, value=value)


def as_entered(hits: Sequence[Hit], dataset: Dataset) -> list[list[Hit]]:
    """Return, for each hit on the merged dataset, the hits on the records that hold its value.

    A deed that was entered twice may give its price twice, so a hit for several values is kept
    only for a record that has several by itself.
    """
    entered, groups = dataset.as_entered, dataset.merged_groups
    found = []
    patterns = {
        (hit.focus, hit.path, hit.value)
        for hit in hits
        if hit.focus and hit.path and (hit.focus in groups or hit.value in groups)
    }
    positions = dataset.origins.positions(patterns)
    for hit in hits:
        focus, path, value = hit.focus or "", hit.path or "", hit.value
        position = positions.get((focus, path, value))
        if hit.rule == _ONE_VALUE_ONLY and focus in groups:
            at_fault = (r for r in groups[focus] if len(entered.graph.objects(r, path)) > 1)
            found.append([replace(hit, focus=record) for record in at_fault])
        elif position is None or dataset.origins.predicates[position] != path:
            found.append([hit])
        else:
            if dataset.origins.objects[position] == value:
                value = entered.origins.objects[position]
            found.append([replace(hit, focus=entered.origins.subjects[position], value=value)])
    return found


def with_same_records(finding: Finding, dataset: Dataset) -> Finding:
    """Return the finding with the ids of the other records on which it may rest.

    Its hit names the merged records again, because the reports draw their dates and kin.
    """
    if not (hit := finding._hit):
        return finding
    on_merged, problem = as_merged(hit, dataset), finding.problem
    group = dataset.merged_groups.get(on_merged.focus or "", ())
    others = [
        text_of(r).removeprefix(PLACEHOLDER_BASE) for r in group if r != hit.focus and is_iri(r)
    ]
    if others and finding.stage == "input" and hit.rule != _ONE_VALUE_ONLY:
        more = " and others" if len(others) > _MOST_NAMED else ""
        problem += f" This record counts as one with {', '.join(others[:_MOST_NAMED])}{more}."
    return replace(finding, problem=problem, _hit=on_merged)
