"""Compares the rules, each with all the shapes that it is made of."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from gmn_toolkit.maintenance.diff.canonical_statements import (
    NAMELESS,
    YIELDING,
    Description,
    Statements,
    changed_predicates,
    describe_change,
)
from gmn_toolkit.maintenance.diff.changes import Change
from gmn_toolkit.maintenance.diff.new_terms import brand_new_terms, shapes_on_old_terms
from gmn_toolkit.maintenance.diff.sides import Side
from gmn_toolkit.model.findings import at_least
from gmn_toolkit.model.rules import Rule, read_rule, read_rules
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDF, RULE, SH
from gmn_toolkit.rdf.terms import Term, is_iri, local_name
from gmn_toolkit.validation.shapes import TARGETS

# Each value of a demand can only add findings, and each value of an excuse only remove some.
_DEMANDS = frozenset(TARGETS) | {
    RULE.forValues,
    *(SH[name] for name in ("class", "datatype", "nodeKind", "node", "property", "sparql")),
    *(SH[name] for name in ("not", "and", "or", "xone", "in", "hasValue", "pattern", "closed")),
    *(SH[name] for name in ("equals", "disjoint", "lessThan", "lessThanOrEquals", "uniqueLang")),
}
_EXCUSES = frozenset((*YIELDING, RULE.absenceOf, RULE.oncePerRecord, SH.deactivated))
_LIMITS = {
    SH[f"{bound}{measure}"]: direction
    for bound, direction in (("min", -1), ("max", 1))
    for measure in ("Count", "Length", "Inclusive", "Exclusive")
}
_DECLARED_LIMITS = {RULE.byYears: 1, RULE.atMost: 1, RULE.byLessThanYears: -1}
_NUMBER = re.compile(r'(?:\[ [^"]*)?"([+-]?\d+(?:\.\d+)?)"\^\^[^"]*')
"""A number, or a named limit in canonical text."""
_NOT_ON_DATA = ("ontology", "changes")
_PARTS = RULE.partOf


@dataclass(frozen=True)
class _CanonicalRule:
    """A rule as canonical text: ``logic`` without its wording, and ``whole`` with it."""

    rule: Rule
    logic: Description
    whole: Description
    nodes: frozenset[Term]
    gives_violations: bool
    """It, or a shape that reports as it, gives violations for data."""
    can_fail: bool
    """It can give them for data that uses no brand-new term."""
    parts_on_old_terms: frozenset[str]
    """The canonical text of those of its parts that can apply to such data."""


def rule_changes(old: Side, new: Side) -> Iterator[Change]:
    """Yield each change to the rules, the limits and the other shapes."""
    before, after = _rules(old, set()), _rules(new, brand_new_terms(old, new))
    covered: set[Term] = set()
    for rule_id in sorted(before.keys() | after.keys()):
        was, now = before.get(rule_id), after.get(rule_id)
        side, canonical = (new, now) if now else (old, before[rule_id])
        for kind, detail, words in _compare(was, now):
            covered.update(*(each.nodes for each in (was, now) if each))
            source = side.locate(canonical.rule.term, words, canonical.rule.group)
            yield Change(kind, canonical.rule.term, detail, words, source, f"rule {rule_id}")
    limits = [_limits(side) for side in (old, new)]
    for name, (group, term) in sorted(limits[0].items()):
        if name not in limits[1]:
            covered.add(term)
            yield Change("limit-removed", term, source=old.locate(term, (), group))
    yield from _other_shape_changes(old, new, covered)


def _limits(side: Side) -> dict[str, tuple[str, Term]]:
    """Return the group and term of each ``rule:Limit``, by its local name."""
    return {
        local_name(term): (group, term)
        for group, graph in side.shapes.items()
        for term in graph.subjects_with(RDF.type, RULE.Limit)
    }


def _rules(side: Side, new_terms: set[Term]) -> dict[str, _CanonicalRule]:
    """Return the side's rules in canonical form, by id. ``new_terms`` are those it alone has."""
    found = {}
    for group, graph in side.shapes.items():
        rules = read_rules(graph, group)
        declared = {rule.term for rule in rules}
        parts = graph.inverse(_PARTS)
        undeclared = _targeted(graph) - declared - graph.subjects_of(_PARTS)
        rules += [read_rule(graph, term, group) for term in sorted(undeclared) if is_iri(term)]
        readers = [Statements(graph, graph.subjects(), wording) for wording in (False, True)]
        for rule in rules:
            logic, whole = (_with_parts(each, rule.term, parts) for each in readers)
            nodes = frozenset(readers[1].reached)
            logic.pop(SH.severity, None)
            severe = any((node, SH.severity, SH.Violation) in graph for node in nodes)
            violates = (severe or rule.severity == "violation") and group not in _NOT_ON_DATA
            on_old_terms = shapes_on_old_terms(graph, rule.term, new_terms)
            can_fail = violates and bool(on_old_terms)
            old_parts = frozenset(readers[0].canonical(s) for s in on_old_terms if s != rule.term)
            found[rule.id] = _CanonicalRule(
                rule, logic, whole, nodes, violates, can_fail, old_parts
            )
    return found


def _with_parts(statements: Statements, rule: Term, parts: dict[Term, list[Term]]) -> Description:
    """Return the canonical statements of a rule, with the shapes that are ``rule:partOf`` it."""
    statements.reached.clear()
    description = statements.about(rule)
    if canonical := frozenset(statements.canonical(part) for part in parts.get(rule, ())):
        description[_PARTS] = canonical
    return description


def _targeted(graph: Graph) -> set[Term]:
    """Return the shapes that have a target."""
    return {shape for target in TARGETS for shape in graph.subjects_of(target)}


def _compare(
    was: _CanonicalRule | None, now: _CanonicalRule | None
) -> Iterator[tuple[str, str, tuple[Term, ...]]]:
    """Yield the kind, detail and predicates of each change between two versions of a rule."""
    if not now:
        yield "rule-removed", "", ()
    elif not was:
        kind = "new-term-rule-added" if now.gives_violations else "rule-added"
        yield "violation-added" if now.can_fail else kind, now.rule.title, ()
    else:
        old, new = was.rule.severity, now.rule.severity
        if old != new:
            kind = "rule-stricter" if new == "violation" else "rule-changed"
            direction = "rose" if at_least(new, old) else "fell"
            yield kind, f"its severity {direction} from {old} to {new}", (SH.severity,)
        logic = changed_predicates(was.logic, now.logic)
        if logic or was.rule.group != now.rule.group:
            details = [describe_change(was.logic, now.logic, word) for word in logic]
            harmless = all(
                now.parts_on_old_terms == was.parts_on_old_terms
                if word == _PARTS
                else _is_looser(was.logic, now.logic, word)
                for word in logic
            )
            if was.rule.group != now.rule.group:
                details.append(f"it moved from shapes/{was.rule.group} to shapes/{now.rule.group}")
                harmless = False
            kind = "rule-stricter" if now.can_fail and not harmless else "rule-changed"
            yield kind, "; ".join(details), tuple(logic)
        for word in changed_predicates(was.whole, now.whole):
            if word not in logic and (word != SH.severity or old == new):
                yield "wording-changed", describe_change(was.whole, now.whole, word), (word,)


def _is_looser(old: Description, new: Description, word: Term) -> bool:
    """Return whether the change to this predicate certainly adds no findings."""
    was, now = old.get(word, frozenset()), new.get(word, frozenset())
    if word in _EXCUSES:
        return was <= now
    if (direction := (_LIMITS | _DECLARED_LIMITS).get(word)) and len(was) == len(now) == 1:
        first, second = (_NUMBER.fullmatch(min(values)) for values in (was, now))
        if first and second:
            return (Decimal(second[1]) - Decimal(first[1])) * direction >= 0
    return word == RDF.type or ((word in _DEMANDS or word in _LIMITS) and now <= was)


def _other_shape_changes(old: Side, new: Side, covered: set[Term]) -> Iterator[Change]:
    """Yield the changes to nodes of the shapes that no reported rule has ``covered``."""
    for group in sorted(old.shapes.keys() | new.shapes.keys()):
        graphs = [side.shapes.get(group, Graph()) for side in (old, new)]
        before, after = (Statements(graph).all() for graph in graphs)
        for term in sorted((before.keys() | after.keys()) - covered):
            was, now = before.get(term, {}), after.get(term, {})
            if words := tuple(changed_predicates(was, now)):
                kind = "statement-changed" if term == NAMELESS else "restated"
                # A project's own rules may rest on a limit or a named path that none of ours uses.
                if was and not {RDF.value, RULE.means}.isdisjoint(words):
                    kind = "rule-changed"
                detail = "; ".join(describe_change(was, now, word) for word in words)
                source = (new if now else old).locate(term, words, group)
                yield Change(kind, term, detail, words, source)
