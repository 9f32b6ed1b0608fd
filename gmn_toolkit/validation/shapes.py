"""A graph of shapes, seen as separate units that can be given to different engines."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.rules import Rule, by_id, read_rule, read_rules, severity_of, shape_text
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import OWL, RDF, RDFS, RULE, SH
from gmn_toolkit.rdf.terms import Term, Triple, is_blank, is_iri, is_literal, local_name

TARGETS = (SH.targetClass, SH.targetSubjectsOf, SH.targetObjectsOf, SH.targetNode, SH.target)
# Links to things that are not part of the shape.
_NOT_FOLLOWED = frozenset((*TARGETS[:-1], RDF.type, SH["class"], SH.hasValue, SH.datatype))


class Breach(NamedTuple):
    """One SHACL validation result, from any engine. With its rule and wording, it is a ``Hit``."""

    shape: Term
    focus: Term
    path: Term | None
    value: Term | None
    component: Term
    bindings: tuple[tuple[str, Term], ...] = ()


class Shapes:
    """A graph of shapes from one group, such as "input", with the rules that they report under."""

    def __init__(self, graph: Graph, group: str) -> None:
        self.graph = _with_names_and_targets(graph)
        self.group = group
        self._declared = {rule.term: rule for rule in read_rules(self.graph, group)}
        self._about = dict(self.graph.by_subject())
        self._parents = self.graph.inverse(SH.property)

    @cached_property
    def roots(self) -> list[Term]:
        """Return the root shapes: those that have targets and are not deactivated."""
        graph = self.graph
        roots = {shape for target in TARGETS for shape in graph.subjects_of(target)}
        return sorted(root for root in roots if shape_text(graph, root, SH.deactivated) != "true")

    @cached_property
    def rules(self) -> dict[str, Rule]:
        """Return, by id, every rule that these shapes declare or report under."""
        reporting = {shape for root in self.roots for shape in self.reporting_shapes(root)}
        return by_id([*map(self.rule_of, sorted(reporting)), *self._declared.values()])

    @cached_property
    def parameters(self) -> set[Term]:
        """Return the parameters of the constraint components that the graph itself defines."""
        declared = self.graph.objects_of(SH.parameter)
        return {word for node in declared for word in self.graph.objects(node, SH.path)}

    def about(self, node: Term) -> list[tuple[Term, Term]]:
        """Return the predicate and value of each statement about a node of the shapes."""
        return self._about.get(node, [])

    def closure(self, roots: Iterable[Term], skip: Collection[Term] = ()) -> list[Triple]:
        """Return all the statements that make up these shapes, but for the predicates in ``skip``.

        The other shapes that they use come without their targets.
        """
        waiting = list(roots)
        own, seen = set(waiting), set(waiting)
        triples = []
        for node in waiting:
            for predicate, value in self.about(node):
                if (
                    predicate in skip
                    or predicate in RULE
                    or (predicate in TARGETS and node not in own)
                ):
                    continue
                triples.append((node, predicate, value))
                if predicate not in _NOT_FOLLOWED and not is_literal(value) and value not in seen:
                    seen.add(value)
                    waiting.append(value)
        return triples

    def target_classes(self, root: Term) -> tuple[Term, ...]:
        """Return the values of the shape's ``sh:targetClass``."""
        return self.graph.objects(root, SH.targetClass)

    def reporting_shapes(self, root: Term) -> list[Term]:
        """Return the root and the property shapes under it, which results name as their source."""
        shapes = [root]
        for shape in shapes:
            shapes += [s for s in self.graph.objects(shape, SH.property) if s not in shapes]
        return shapes

    def rule_of(self, shape: Term) -> Rule:
        """Return the rule that a shape's results are reported under.

        A project's shape that declares no rule takes the name of the nearest named shape above it.
        """
        graph = self.graph
        seen = set()
        while shape not in self._declared and shape not in seen:
            seen.add(shape)
            above = graph.value(shape, RULE.partOf)
            if not above and shape.startswith(_UNNAMED):
                above = next(iter(self._parents.get(shape, ())), None)
            shape = above or shape
        return self._declared.get(shape) or read_rule(graph, shape, self.group)

    def hit(self, result: Breach) -> Hit:
        """Return a SHACL result as a hit, with its rule, message and severity."""
        graph, shape = self.graph, result.shape
        rule = self.rule_of(shape)
        bindings = dict(result.bindings)
        constraint = bindings.pop(CONSTRAINT, shape)
        message = shape_text(graph, constraint, SH.message) or shape_text(graph, shape, SH.message)
        hit = Hit(
            rule=rule.id,
            focus=result.focus,
            path=result.path or graph.value(shape, RULE.path),
            value=result.value if result.path or result.value != result.focus else None,
            details=bindings,
            message=message or rule.message or self._stock_message(result),
            shape=None if shape.startswith(_UNNAMED) else shape,
            component=result.component,
        )
        # SHACL gives each shape its own severity, even where several report as one rule.
        severity = severity_of(graph, shape)
        inherits = graph.value(shape, SH.severity) is None and rule.term in self._declared
        return hit if inherits or severity == rule.severity else replace(hit, severity=severity)

    def _stock_message(self, result: Breach) -> str:
        """Return a message that names the broken constraint, for a shape that has no message."""
        name = local_name(result.component).removesuffix("ConstraintComponent")
        parameter = f"{name[:1].lower()}{name[1:]}"
        limit = self.graph.value(result.shape, SH[parameter])
        shown = "" if limit is None or is_blank(limit) else f" {local_name(limit)}"
        return f"This breaks the constraint sh:{parameter}{shown}."


CONSTRAINT = "$constraint"
"""The binding under which a SPARQL result names its ``sh:sparql`` node."""
_UNNAMED = "<urn:gmn:unnamed-shape:"


def _with_names_and_targets(graph: Graph) -> Graph:
    """Return a copy of the shapes in which sources of results have IRIs, and targets are explicit.

    An engine may rename blank nodes, so each shape that can be a result's source gets an IRI. A
    shape that is also a class gets that class as its target.
    """
    sources = {*graph.objects_of(SH.property), *graph.objects_of(SH.sparql)}
    sources.update(shape for target in TARGETS for shape in graph.subjects_of(target))
    blank = sorted(node for node in sources if not is_iri(node))
    names = {node: f"{_UNNAMED}shape-{number}>" for number, node in enumerate(blank, 1)}
    kinds = {RDFS.Class, OWL.Class, *graph.subjects_with(RDFS.subClassOf, RDFS.Class)}
    shapes = {node for word in graph.predicates() if word in SH for node in graph.subjects_of(word)}
    named = Graph((names.get(s, s), p, names.get(o, o)) for s, p, o in graph)
    for shape, kind in graph.pairs_to(RDF.type, kinds):
        if shape in shapes and is_iri(shape):
            named.discard(shape, RDF.type, kind)
            named.add(shape, SH.targetClass, shape)
    return named
