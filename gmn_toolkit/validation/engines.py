"""Shares the shapes out among the engines. The results are pySHACL's, whoever finds them."""

from collections.abc import Callable, Collection
from concurrent.futures import Future
from dataclasses import dataclass, field

from gmn_toolkit.model.options import Engine
from gmn_toolkit.model.rules import shape_text
from gmn_toolkit.rdf.namespaces import RDF, SH
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.validation import core_engine
from gmn_toolkit.validation.data import Data
from gmn_toolkit.validation.screening import is_slow_to_screen
from gmn_toolkit.validation.shapes import TARGETS, Result, Shapes
from gmn_toolkit.validation.sparql_engine import Constraint, predicates_read, start_queries
from gmn_toolkit.validation.sparql_queries import read_query
from gmn_toolkit.validation.sparql_store import rewritten_literals

_NO_CONSTRAINT = frozenset((*TARGETS, SH.sparql, SH.severity, SH.message, SH.name, SH.description))


@dataclass
class Plan:
    reference: list[Term] = field(default_factory=list)
    """Whole shapes for pySHACL."""
    core: list[Term] = field(default_factory=list)
    """Shapes whose Core part goes to the Core engine."""
    queries: list[Constraint] = field(default_factory=list)


def start_shapes(
    shapes: Shapes, roots: Collection[Term], data: Data, engine: Engine
) -> Callable[[], list[Result]]:
    """Sets the Rust engines going on the other core. The function returned does Python's share."""
    plan = make_plan(shapes, roots, data) if engine == "auto" else Plan(list(roots))
    running: list[Future[list[Result]]] = []
    if has_core := core_engine.is_available() and plan.core:
        running.append(core_engine.start_core(shapes, plan.core, data))
    early = [each for each in plan.queries if not is_slow_to_screen(shapes.graph, each.root)]
    answers = start_queries(shapes, early, data, after=running)

    def finish() -> list[Result]:
        results = start_queries(shapes, [q for q in plan.queries if q not in early], data)()
        if plan.core and not has_core:
            results += _run_reference(shapes, plan.core, data, skip=[SH.sparql])
        if plan.reference:
            results += _run_reference(shapes, plan.reference, data)
        return results + answers() + [result for work in running for result in work.result()]

    return finish


def make_plan(shapes: Shapes, roots: Collection[Term], data: Data) -> Plan:
    plan = Plan()
    shipped = shapes.group != "project"
    has_components = bool(shapes.graph.subjects_with(RDF.type, SH.ConstraintComponent))
    for root in roots:
        queries = {
            node: read_query(shapes.graph, node)
            for node in shapes.graph.objects(root, SH.sparql)
            if shape_text(shapes.graph, node, SH.deactivated) != "true"
        }
        constraints = [
            Constraint(root, node, query, predicates_read(query, data, shipped=shipped))
            for node, query in queries.items()
        ]
        is_safe = all(each.query.runs_once for each in constraints) and (
            shipped or (not has_components and _is_portable(shapes, root, constraints, data))
        )
        if not is_safe:
            plan.reference.append(root)
            continue
        plan.queries += constraints
        if any(word in SH and word not in _NO_CONSTRAINT for word, _ in shapes.about(root)):
            plan.core.append(root)
    return plan


def _is_portable(shapes: Shapes, root: Term, constraints: list[Constraint], data: Data) -> bool:
    """Whether a project's own shape keeps to what the engines are known to agree on."""
    nested_query = any(
        word == SH.sparql and (node != root or shapes.graph.value(root, SH.path))
        for node, word, _ in shapes.closure([root])
    )
    return (
        not nested_query
        and core_engine.agrees_with_reference(shapes, root)
        and all(constraint.query.is_portable for constraint in constraints)
        and not any(rewritten_literals(data.graph, each.predicates) for each in constraints)
    )


def _run_reference(
    shapes: Shapes, roots: Collection[Term], data: Data, skip: Collection[Term] = ()
) -> list[Result]:
    from gmn_toolkit.validation.reference_engine import run_pyshacl

    return run_pyshacl(shapes, roots, data, skip)
