"""Builds the pieces of SPARQL from which the declared rules' queries are made."""

from collections.abc import Iterable, Sequence

from gmn_toolkit.rdf.namespaces import RDF, RULE, SH, prefixed
from gmn_toolkit.validation.declared_rules.day_numbers import Side
from gmn_toolkit.validation.declared_rules.declaration_reader import shipped_words
from gmn_toolkit.validation.declared_rules.paths import (
    Hop,
    Lacks,
    NodeTest,
    ResolvedPath,
    Step,
    branches,
    hops_of,
)


def block(opening: str, lines: Iterable[str]) -> list[str]:
    """Return the lines indented inside braces, after an opening such as ``WHERE``."""
    return [f"{opening} {{".lstrip(), *(f"    {line}" for line in lines), "}"]


def union(branches: Iterable[Iterable[str]]) -> list[str]:
    """Return a SPARQL UNION of the branches, one line for each."""
    return [f"{'UNION ' * bool(n)}{{ {' '.join(lines)} }}" for n, lines in enumerate(branches)]


def sparql_for_readable(side: Side) -> str:
    """Return a FILTER that drops a side's unreadable dates, which another rule reports."""
    form, faults = (shipped_words().value(RULE[n], SH.pattern) for n in ("edtf", "no-such-date"))
    return f"FILTER (REGEX(?{side}Text, {form}) && !REGEX(?{side}Text, {faults}))"


def sparql_for_route(route: Sequence[Step | Hop], nodes: Sequence[str]) -> list[str]:
    """Return the triple patterns and filters that follow the route through these variables.

    ``nodes`` has one variable more than the route has hops.
    """
    patterns, filters, at = [], [], 0
    for step in route:
        node = nodes[at]
        if isinstance(step, Lacks):
            filters.append(f"FILTER NOT EXISTS {{ {node} {sparql_for_choice(step.hops)} [] }}")
            continue
        if isinstance(step, NodeTest):
            if step.property:
                path = prefixed(step.property) + "/rdfs:subClassOf*" * (step.property == RDF.type)
                filters.append(f"FILTER EXISTS {{ {node} {path} {prefixed(step.term)} }}")
            else:
                filters.append(f"FILTER sameTerm({node}, {prefixed(step.term)})")
            continue
        hops = [step] if isinstance(step, Hop) else sorted(step, key=repr)
        at += 1
        hop, end = hops[0], nodes[at]
        if any(each.inverse for each in hops):
            filters.append(f"FILTER (!isLiteral({node}))")
        if len(hops) > 1:
            patterns.append(f"{node} {sparql_for_choice(hops)} {end} .")
            continue
        subject, value = (end, node) if hop.inverse else (node, end)
        predicate = prefixed(hop.predicate) if hop.is_plain else f"{end}By"
        patterns.append(f"{subject} {predicate} {value} .")
        if hop.with_subproperties:
            patterns.append(f"{predicate} rdfs:subPropertyOf* {prefixed(hop.predicate)} .")
    return patterns + filters


def sparql_for_paths(
    paths: Sequence[ResolvedPath], start: str = "$this", end: str = "?end"
) -> list[list[str]]:
    """Return, for each branch of the paths, the patterns that lead from ``start`` to ``end``."""
    found = []
    for path, steps in branches(paths):
        between = (f"?from{start[1:].title()}{n}" for n in range(1, len(hops_of(path.route))))
        found.append(sparql_for_route(steps, [start, *between, end]))
    return found


def sparql_for_choice(hops: Sequence[Hop]) -> str:
    """Return a SPARQL property path that takes any one of the hops, such as ``a|^b``."""
    return "|".join(f"{'^' * hop.inverse}{prefixed(hop.predicate)}" for hop in hops)
