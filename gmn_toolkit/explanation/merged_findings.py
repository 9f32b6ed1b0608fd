"""The merging of many findings with one cause into one.

Other people's CRM is written by a program, and each slip in it is repeated for every record.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from gmn_toolkit.model.findings import Finding
from gmn_toolkit.model.rules import Rule
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDF, SH
from gmn_toolkit.rdf.terms import datatype_of, is_literal

_EXAMPLES = 4
_TOO_MANY_FOR_CHANCE = 20
"""Fewer wrong dates or links than this are taken for as many separate mistakes."""


def merge_repeats(
    findings: Sequence[Finding], rules: Mapping[str, Rule], graph: Graph
) -> list[Finding]:
    """Return the findings, in order, with each group that shares a cause merged into its first."""
    causes = [_group_key(finding, graph) for finding in findings]
    sizes = Counter(causes)
    groups = defaultdict(list)
    for position, (finding, cause) in enumerate(zip(findings, causes, strict=True)):
        is_few = sizes[cause] < _TOO_MANY_FOR_CHANCE
        is_alone = not cause or (is_few and _is_about_facts(finding, rules[finding.rule]))
        groups[position if is_alone else cause].append(finding)
    return [group[0] if len(group) == 1 else _merged(group) for group in groups.values()]


def _is_about_facts(finding: Finding, rule: Rule) -> bool:
    """Return whether the finding is about what the data says, and not how it is modelled."""
    is_query = finding._hit is not None and finding._hit.component == SH.SPARQLConstraintComponent
    return is_query or bool(rule.topic) or rule.group == "project"


def _group_key(finding: Finding, graph: Graph) -> tuple[object, ...]:
    """Return the key by which findings are grouped, or () for one that stands alone.

    A group breaks the same rule, in the same way, between things of the same classes.
    """
    hit = finding._hit
    if not (hit and hit.focus):
        return ()
    broken = finding.rule, finding.severity, hit.message, hit.path
    if finding.stage == "read" or "term" in hit.details:
        return *broken, *sorted(hit.details.items())
    value = hit.value or '""'
    kind = datatype_of(value) or graph.objects(value, RDF.type)
    return *broken, graph.objects(hit.focus, RDF.type), kind


def _merged(group: list[Finding]) -> Finding:
    """Return the group's first finding, with the total count and a few others as examples."""
    first, count = group[0], sum(finding.count for finding in group)
    examples = "; ".join(_example(each, first) for each in group[1 : 1 + _EXAMPLES])
    more = "also" if len(group) <= 1 + _EXAMPLES else "for example also"
    problem = f"{first.problem} The same is found {count:,} times in all, {more} in {examples}."
    return replace(first, problem=problem, count=count)


def _example(finding: Finding, first: Finding) -> str:
    """Return a short mention of a finding: its record, its value if that is text, and its place."""
    hit, source = finding._hit, finding.source
    value = f", “{finding.value_label}”" if hit and hit.value and is_literal(hit.value) else ""
    if source and source.line and first.source and source.file == first.source.file:
        return f"{finding.record}{value} (line {source.line})"
    return f"{finding.record}{value} ({source})" if source else f"{finding.record}{value}"
