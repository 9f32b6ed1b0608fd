"""Takes one step of a recipe for many statements at once: finds or mints the nodes it leads to."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import chain, compress, repeat

from gmn_toolkit.expansion.minting import children, hashed_children, variant_child
from gmn_toolkit.expansion.record_classes import Classes
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.recipes import Step
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, RDF
from gmn_toolkit.rdf.terms import Term, is_literal


class Nodes:
    """Finds or mints the nodes that recipe steps lead to, and writes them to the output."""

    def __init__(self, given: Graph, output: Graph, classes: Classes, ontology: Ontology) -> None:
        self._given = given
        self._output = output
        self._classes = classes
        self._ontology = ontology
        self._existing_nodes = cache(self._find_existing_nodes)
        self.concepts: set[Term] = set()
        """The types that minted nodes were given."""
        self.of_own_classes: dict[Term, set[Term]] = defaultdict(set)
        """The minted nodes of each class that is not the CRM's."""

    def take(
        self,
        step: Step,
        subjects: Sequence[Term],
        starts: Sequence[Term],
        values: Sequence[Term],
        tag: str = "",
        holds_value_in: Term | None = None,
        variants: Sequence[str] = (),
    ) -> list[Term]:
        """Write a minting step from each start, and return the nodes that it reaches.

        The sequences are parallel: ``subjects`` and ``values`` are those of the shortcut's
        statements, and ``starts`` the nodes that the path has reached so far. A step with no hash
        uses the input's own node, if there is exactly one.
        """
        anchor, _, suffix = (step.mint or "").partition("}")
        parents = subjects if anchor == "{s" else starts
        if "{h}" in suffix:
            nodes = self._hashed_nodes(parents, values, suffix, tag, holds_value_in)
        else:
            nodes = children(parents, repeat(suffix))
            if existing := self._existing_nodes(step):
                nodes = list(map(existing.get, starts, nodes))
        if "{h}" in suffix or holds_value_in:
            for row, variant in compress(enumerate(variants), variants):
                nodes[row] = variant_child(parents[row], suffix, values[row], tag, variant)
        self.link(step, starts, nodes)
        for node_class in step.classes:
            self._output.add_column(RDF.type, nodes, [node_class] * len(nodes))
            if node_class not in CRM:
                self.of_own_classes[node_class].update(nodes)
        for concept in step.types:
            self._output.add_column(CRM.P2_has_type, nodes, [concept] * len(nodes))
        if nodes:
            self.concepts.update(step.types)
        return nodes

    def link(self, step: Step, starts: Sequence[Term], ends: Sequence[Term]) -> None:
        """Write the step's property from each start to its end, or backwards if the step is."""
        subjects, values = (ends, starts) if step.backwards else (starts, ends)
        self._output.add_column(step.property, subjects, values)

    def _hashed_nodes(
        self,
        parents: Sequence[Term],
        values: Sequence[Term],
        suffix: str,
        tag: str,
        path: Term | None,
    ) -> list[Term]:
        """Return a hashed node for each parent and value, avoiding those with another value.

        Input that was partly expanded before may already give a node another value in ``path``.
        """
        if not path or not self._given.subjects_of(path):
            return hashed_children(parents, values, suffix, tag)

        def is_taken(node: Term, value: Term) -> bool:
            held = self._given.objects(node, path)
            return bool(held) and value not in held

        return hashed_children(parents, values, suffix, tag, is_taken)

    def _find_existing_nodes(self, step: Step) -> dict[Term, Term]:
        """Return the input's own node for this step, for each start that has exactly one."""
        given, ontology = self._given, self._ontology
        inverse = ontology.inverse(step.property) or ""
        onward, back = (inverse, step.property) if step.backwards else (step.property, inverse)
        implied = frozenset((ontology.domain if step.backwards else ontology.range)(step.property))
        fits = cache(lambda classes: ontology.is_a(classes or implied, step.classes))
        linked = defaultdict(set)
        for start, end in chain(given.pairs(onward), ((o, s) for s, o in given.pairs(back))):
            if not is_literal(end) and fits(self._classes.of(end)):
                linked[start].add(end)
        existing = {}
        for start, ends in linked.items():
            typed = {end for end in ends for t in step.types if (end, CRM.P2_has_type, t) in given}
            if len(candidates := typed or ends) == 1:
                existing[start] = min(candidates)
        return existing
