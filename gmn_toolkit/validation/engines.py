"""Shares the shapes out among the engines. The results are pySHACL's, whoever finds them."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from concurrent.futures import Future
from dataclasses import dataclass, field
from itertools import groupby, islice
from operator import itemgetter

from gmn_toolkit.model.options import Engine
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import SH
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.validation import core_engine
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.declared_rules.derivation import is_declared, run_declared
from gmn_toolkit.validation.engine_equivalence.core_shapes import prove_core
from gmn_toolkit.validation.engine_equivalence.exceptional_nodes import Doubts
from gmn_toolkit.validation.engine_equivalence.proofs import Proof, UnprovenError
from gmn_toolkit.validation.prefilter import Suspects
from gmn_toolkit.validation.shapes import Breach, Shapes
from gmn_toolkit.validation.sparql_engine import Constraint, start_queries
from gmn_toolkit.validation.sparql_queries import proof_of, query_text

_Targets = Mapping[Term, set[Term]]
_NODES_AT_A_TIME = 10_000
"""The Core engine needs some 12 kB for each result."""


@dataclass
class Plan:
    """Which engine may run what. It follows from the shapes alone."""

    reference: dict[Term, str] = field(default_factory=dict)
    """Whole shapes for pySHACL, each with the reason."""
    core: dict[Term, Proof] = field(default_factory=dict)
    """The Core part of each other shape."""
    queries: list[Constraint] = field(default_factory=list)
    declared: list[Term] = field(default_factory=list)
    """Rules that are run from the words that their queries were derived from."""


def make_plan(shapes: Shapes, roots: Iterable[Term]) -> Plan:
    plan = Plan()
    for root in roots:
        if is_declared(shapes.graph, root):
            plan.declared.append(root)
            continue
        try:
            queries = [_constraint(shapes, root, n) for n in shapes.graph.objects(root, SH.sparql)]
            plan.core[root] = prove_core(shapes, root)
            plan.queries += queries
        except UnprovenError as reason:
            plan.reference[root] = str(reason)
    return plan


def slow_shapes(shapes: Shapes) -> dict[Term, str]:
    """The shapes that pySHACL runs whatever the data, each with what in it is not proven alike."""
    return make_plan(shapes, shapes.roots).reference


def start_shapes(
    shapes: Shapes, roots: Collection[Term], data: Data, engine: Engine
) -> Callable[[], list[Breach]]:
    """Sets the Rust engines going on the other core. The function returned does Python's share."""
    plan = make_plan(shapes, roots) if engine == "auto" else Plan(dict.fromkeys(roots, ""))
    answers = start_queries(shapes, plan.queries, data)
    on_core, doubtful = _share_nodes(shapes, plan, data)
    running: list[Future[list[Breach]]] = []
    for batch in _batches(on_core):
        part = _part(data, batch, plan.core.items())
        running.append(core_engine.start_core(shapes, batch, part, after=running[-1:]))

    def finish() -> list[Breach]:
        proofs = [*plan.core.items(), *((each.root, each.proof) for each in plan.queries)]
        return [
            *run_declared(shapes, plan.declared, data),
            *_run_reference(shapes, dict.fromkeys(plan.reference), data),
            *_run_reference(shapes, doubtful, _part(data, doubtful, proofs)),
            *(each for each in answers() if each.focus not in doubtful.get(each.shape, ())),
            *(breach for work in running for breach in work.result()),
        ]

    return finish


def _share_nodes(shapes: Shapes, plan: Plan, data: Data) -> tuple[_Targets, _Targets]:
    """For each shape, the nodes that the Core engine judges, and those that pySHACL does."""
    doubts, screen, has_core = Doubts(data), Suspects(shapes, data), core_engine.is_available()
    on_core, doubtful = {}, {root: set[Term]() for root in plan.core}
    for each in plan.queries:
        if each.proof.doubts:
            targets = set[Term]().union(*data.targets(shapes, each.root))
            doubtful[each.root] |= doubts.among(targets, each.proof)
    for root, proof in plan.core.items():
        if suspects := screen.of(root):
            doubtful[root] |= doubts.among(suspects, proof) if has_core else suspects
            on_core[root] = suspects - doubtful[root]
    return _not_empty(on_core), _not_empty(doubtful)


def _not_empty(targets: _Targets) -> _Targets:
    return {root: nodes for root, nodes in targets.items() if nodes}


def _batches(targets: _Targets) -> Iterator[_Targets]:
    pairs = ((root, node) for root, nodes in targets.items() for node in nodes)
    while some := list(islice(pairs, _NODES_AT_A_TIME)):
        yield {root: {node for _, node in own} for root, own in groupby(some, itemgetter(0))}


def _part(data: Data, targets: _Targets, proofs: Iterable[tuple[Term, Proof]]) -> Data:
    """The statements that the shapes read for these nodes."""
    part = Graph()
    for root, proof in proofs:
        if root in targets:
            if any(doubt.route is None for doubt in proof.doubts):
                return data
            data.copy_read(proof.reads, targets[root], part)
    return Data(part, data.hierarchy)


def _constraint(shapes: Shapes, root: Term, node: Term) -> Constraint:
    words = [word for word, _ in shapes.about(node) if word in SH]
    if [word for word in words if word not in (SH.prefixes, SH.message)] != [SH.select]:
        raise UnprovenError("an sh:sparql with more than one sh:select, its prefixes and message")
    query = query_text(shapes.graph, node)
    return Constraint(root, node, query, proof_of(query))


def _run_reference(
    shapes: Shapes, targets: Mapping[Term, Collection[Term] | None], data: Data
) -> list[Breach]:
    if not targets:
        return []
    from gmn_toolkit.validation.pyshacl_engine import run_pyshacl

    return run_pyshacl(shapes, targets, data)
