"""Decides which engine runs each shape, and runs them. The results are always pySHACL's."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field

from gmn_toolkit.model.options import Engine
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import SH
from gmn_toolkit.rdf.terms import Term, is_blank
from gmn_toolkit.validation.case_groups import can_group, group_cases, spread_results
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.declared_rules.derivation import is_declared, run_declared
from gmn_toolkit.validation.engine_equivalence.core_shapes import core_reads
from gmn_toolkit.validation.engine_equivalence.exceptional_nodes import ExceptionalNodes
from gmn_toolkit.validation.engine_equivalence.proofs import Read, UnprovenError
from gmn_toolkit.validation.prefilter import Prefilter
from gmn_toolkit.validation.shapes import Breach, Shapes
from gmn_toolkit.validation.sparql_engine import Constraint, start_queries
from gmn_toolkit.validation.sparql_queries import proof_of, query_text

_Targets = Mapping[Term, set[Term]]


@dataclass
class Plan:
    """Which engine runs each shape. It follows from the shapes alone, whatever the data."""

    whole_on_pyshacl: dict[Term, str] = field(default_factory=dict)
    """Whole shapes for pySHACL, each with the reason."""
    core: dict[Term, frozenset[Read]] = field(default_factory=dict)
    """Each other shape, with what its Core part reads."""
    queries: list[Constraint] = field(default_factory=list)
    declared: list[Term] = field(default_factory=list)
    """Declared rules, which the toolkit runs from their declarations, not from their queries."""


def make_plan(shapes: Shapes, roots: Iterable[Term]) -> Plan:
    """Return which engine can run each of these root shapes with pySHACL's results."""
    plan = Plan()
    for root in roots:
        if is_declared(shapes.graph, root):
            plan.declared.append(root)
            continue
        try:
            queries = [_constraint(shapes, root, n) for n in shapes.graph.objects(root, SH.sparql)]
            plan.core[root] = core_reads(shapes, root)
            plan.queries += queries
        except UnprovenError as reason:
            plan.whole_on_pyshacl[root] = str(reason)
    return plan


def slow_shapes(shapes: Shapes) -> dict[Term, str]:
    """Return the shapes that pySHACL runs whole on every node, each with the reason."""
    return make_plan(shapes, shapes.roots).whole_on_pyshacl


def start_shapes(
    shapes: Shapes, roots: Collection[Term], data: Data, engine: Engine
) -> Callable[[], list[Breach]]:
    """Start the queries on the other core, and return a function that finishes the validation.

    That function runs the remaining shapes, and returns all the results.
    """
    plan = make_plan(shapes, roots) if engine == "auto" else Plan(dict.fromkeys(roots, ""))
    answers = start_queries(shapes, plan.queries, data)

    def finish() -> list[Breach]:
        exceptional = _exceptional_nodes(shapes, plan, data)
        return [
            *run_declared(shapes, plan.declared, data),
            *_run_pyshacl(shapes, dict.fromkeys(plan.whole_on_pyshacl), data),
            *_run_pyshacl(shapes, exceptional, _data_for_queries(plan, exceptional, data)),
            *_run_core(shapes, plan, exceptional, data),
            *(each for each in answers() if each.focus not in exceptional.get(each.shape, ())),
        ]

    return finish


def _exceptional_nodes(shapes: Shapes, plan: Plan, data: Data) -> _Targets:
    """Return, for each shape, the focus nodes on which pyoxigraph may differ from pySHACL."""
    finder, found = ExceptionalNodes(data), defaultdict[Term, set[Term]](set)
    for each in plan.queries:
        if each.proof.caveats:
            targets = set[Term]().union(*data.targets(shapes, each.root))
            found[each.root] |= finder.among(targets, each.proof)
    return {root: nodes for root, nodes in found.items() if nodes}


def _run_core(shapes: Shapes, plan: Plan, done: _Targets, data: Data) -> list[Breach]:
    """Return the results of the shapes' Core parts, for all nodes but those that are ``done``.

    pySHACL gets only the nodes that the prefilter cannot clear, and one of each group of like ones.
    """
    prefilter = Prefilter(shapes, data)
    groups, targets = {}, {}
    for root, reads in plan.core.items():
        if nodes := prefilter.suspects(root).difference(done.get(root, ())):
            if can_group(shapes, root):
                groups[root] = group_cases(shapes, root, reads, nodes, data)
                nodes = {group[0][0] for group in groups[root]}
            targets[root] = nodes
    found = _run_pyshacl(shapes, targets, _data_for_core(plan, targets, data), skip=[SH.sparql])
    return spread_results(shapes, found, groups)


def _data_for_core(plan: Plan, targets: _Targets, data: Data) -> Data:
    """Return the part of the data that the Core parts of these shapes read for these nodes."""
    part = Graph()
    for root, nodes in targets.items():
        data.copy_read(plan.core[root], nodes, part)
    # pySHACL fails to describe a result on a blank node that is in no statement.
    if blank := {node for nodes in targets.values() for node in nodes if is_blank(node)}:
        part.update(each for each in data.graph.with_blank_nodes() if not blank.isdisjoint(each))
    return Data(part, data.hierarchy)


def _data_for_queries(plan: Plan, targets: _Targets, data: Data) -> Data:
    """Return the part of the data that these shapes, with their queries, read for these nodes."""
    part = _data_for_core(plan, targets, data).graph
    for each in plan.queries:
        if each.root in targets:
            if any(caveat.route is None for caveat in each.proof.caveats):
                return data
            data.copy_read(each.proof.reads, targets[each.root], part)
    return Data(part, data.hierarchy)


def _constraint(shapes: Shapes, root: Term, node: Term) -> Constraint:
    """Return an ``sh:sparql`` constraint for pyoxigraph to run, or raise ``UnprovenError``."""
    predicates = [each for each, _ in shapes.about(node) if each in SH]
    if [each for each in predicates if each not in (SH.prefixes, SH.message)] != [SH.select]:
        raise UnprovenError("an sh:sparql with more than one sh:select, its prefixes and message")
    query = query_text(shapes.graph, node)
    return Constraint(root, node, query, proof_of(query))


def _run_pyshacl(
    shapes: Shapes,
    targets: Mapping[Term, Collection[Term] | None],
    data: Data,
    skip: Collection[Term] = (),
) -> list[Breach]:
    """Call ``run_pyshacl``, but spare its slow import where there is nothing to run."""
    if not targets:
        return []
    from gmn_toolkit.validation.pyshacl_engine import run_pyshacl

    return run_pyshacl(shapes, targets, data, skip)
