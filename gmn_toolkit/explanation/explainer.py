"""The step from hits to findings: the record, its place in the input, the problem, the remedy."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from gmn_toolkit.explanation.corrections import corrections
from gmn_toolkit.explanation.duplicate_findings import PlacedHit, without_duplicates
from gmn_toolkit.explanation.same_record_hits import with_same_records
from gmn_toolkit.explanation.tracing import Tracer
from gmn_toolkit.model.config import Setting
from gmn_toolkit.model.dataset import Dataset, Pattern
from gmn_toolkit.model.findings import SEVERITIES, Finding, Hit, Source
from gmn_toolkit.model.labels import Labels
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import Rule
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import is_literal, text_of

_PLACEHOLDER = re.compile(r"\{[?$](\w+)\}")
_LONGEST_LABEL = 200


def explain(
    hits: Mapping[str, Sequence[Hit]],
    rules: Mapping[str, Rule],
    dataset: Dataset,
    ontology: Ontology,
    settings: Mapping[str, Setting] | None = None,
    tracer: Tracer | None = None,
) -> list[Finding]:
    """Return the findings for the hits of each stage, worst first and in a fixed order.

    If ``dataset`` is a merged one, the findings still name the records as they were entered.
    """
    as_one, dataset = dataset, dataset.as_entered
    tracer = tracer or Tracer(dataset.graph)
    labels = Labels(dataset, ontology)
    placed = without_duplicates(list(_place_hits(hits, rules, settings or {}, tracer)), as_one)
    patterns = [_source_pattern(each) for each in placed]
    sources = dataset.origins.locate({pattern for pattern in patterns if pattern})
    findings = [
        _finding(each, each.hit.source or (pattern and sources.get(pattern)) or None, labels)
        for each, pattern in zip(placed, patterns, strict=True)
    ]
    if as_one.merged_into:
        findings = [with_same_records(each, as_one) for each in findings]
    return sorted(_with_corrections(findings, rules, ontology), key=_sort_key)


def _place_hits(
    hits: Mapping[str, Sequence[Hit]],
    rules: Mapping[str, Rule],
    settings: Mapping[str, Setting],
    tracer: Tracer,
) -> Iterable[PlacedHit]:
    """Yield each hit with its stage, severity and input record, unless its rule is turned off."""
    for stage, found in hits.items():
        for hit in found:
            rule = rules[hit.rule]
            severity = settings.get(rule.id, hit.severity or rule.severity)
            if severity == "off":
                continue
            minted = False
            if stage == "output" and hit.focus:
                focus = tracer.in_input(hit.focus)
                hit = replace(hit, focus=focus, value=hit.value and tracer.in_input(hit.value))
                minted = not tracer.is_given(focus)
            record = hit.focus and (hit.focus if stage == "read" else tracer.record_of(hit.focus))
            yield PlacedHit(hit, stage, rule, severity, record, minted)


def _source_pattern(placed: PlacedHit) -> Pattern | None:
    """Return the pattern of the input statement whose file and line the finding should name.

    Return None if the hit has a source already, or has no record.
    """
    hit = placed.hit
    if hit.source or not hit.focus or not placed.record:
        return None
    return (
        (placed.record, None, None) if placed.on_minted_node else (hit.focus, hit.path, hit.value)
    )


def _finding(placed: PlacedHit, source: Source | None, labels: Labels) -> Finding:
    """Return the finding for a hit, with its message filled in and its terms given labels."""
    hit, rule, record = placed.hit, placed.rule, placed.record
    terms = {"this": hit.focus, "path": hit.path, "value": hit.value, **hit.details}

    def fill(placeholder: re.Match[str]) -> str:
        term = terms.get(placeholder[1])
        return _shortened(labels.of(term)) if term else placeholder[0]

    problem = _PLACEHOLDER.sub(fill, hit.message or rule.message)
    if (
        rule.once_per_record
        and record == hit.focus
        and record
        and (held := labels.class_of(record))
    ):
        problem += f" This record's class is {held}."
    if placed.other_paths:
        problem += (
            f" The same goes for “{'”, “'.join(map(labels.of_property, placed.other_paths))}”."
        )
    if hit.focus and record != hit.focus:
        problem += f" This is in a part of the record: {_part_name(hit, labels)}."
    suggestion = hit.details.get("suggestion")
    return Finding(
        rule=rule.id,
        severity=placed.severity,
        stage=placed.stage,
        problem=problem,
        remedy=rule.remedy,
        focus=record and text_of(record),
        path=hit.path and text_of(hit.path),
        value=hit.value and text_of(hit.value),
        suggestion=suggestion and text_of(suggestion),
        source=source,
        record=record and _shortened(labels.of(record)),
        record_class=record and labels.class_of(record),
        path_label=hit.path and labels.of_property(hit.path),
        value_label=_value_label(hit, labels),
        count=hit.count,
        _hit=hit,
    )


def _part_name(hit: Hit, labels: Labels) -> str:
    """Return a name for the part of a record that the hit is on: its IRI, or else its class."""
    focus = hit.focus or ""
    return (
        (labels.class_of(focus) or "a node with no id")
        if focus.startswith("_:")
        else text_of(focus)
    )


def _value_label(hit: Hit, labels: Labels) -> str | None:
    """Return the hit's value as it was entered, with its class if the message speaks of classes."""
    if not hit.value:
        return None
    label = _shortened(labels.as_entered((hit.focus or "", hit.path or "", hit.value)))
    is_record = not is_literal(hit.value) and hit.path != RDF.type
    shows_class = is_record and "class" in (hit.message or "") and labels.class_of(hit.value)
    return f"{label} ({shows_class})" if shows_class else label


def _shortened(text: str) -> str:
    """Return the text cut to 200 characters, with an ellipsis if it was longer."""
    return text if len(text) <= _LONGEST_LABEL else f"{text[: _LONGEST_LABEL - 1]}…"


def _with_corrections(
    findings: list[Finding], rules: Mapping[str, Rule], ontology: Ontology
) -> list[Finding]:
    """Return the findings with a suggested text on each whose rule can work one out."""
    cases = defaultdict(set)
    for finding in findings:
        if finding.value and rules[finding.rule].correction:
            cases[finding.rule].add((finding.value, finding.record or ""))
    corrected = {rule: corrections(rules[rule], found, ontology) for rule, found in cases.items()}
    return [
        replace(finding, suggestion=text)
        if (
            text := corrected.get(finding.rule, {}).get((finding.value or "", finding.record or ""))
        )
        else finding
        for finding in findings
    ]


def _sort_key(finding: Finding) -> tuple[object, ...]:
    """Return the key that sorts findings by severity, rule and record, and then by the rest."""
    texts = (finding.record, finding.focus, finding.path, finding.value, finding.problem)
    where = str(finding.source or "")
    return SEVERITIES.index(finding.severity), finding.rule, *(text or "" for text in texts), where
