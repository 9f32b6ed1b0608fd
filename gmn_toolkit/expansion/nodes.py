"""Takes one step of a recipe for many statements at once: finds or mints the nodes it leads to."""

from collections.abc import Sequence
from functools import cache
from itertools import repeat

from gmn_toolkit.expansion.classes import Classes
from gmn_toolkit.expansion.minting import child, hashed_children
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.recipes import Step
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, RDF
from gmn_toolkit.rdf.terms import Term, is_literal


class Nodes:
    def __init__(self, given: Graph, output: Graph, classes: Classes, ontology: Ontology) -> None:
        self._given = given
        self._output = output
        self._classes = classes
        self._ontology = ontology
        self._links = cache(self._given_links)
        self.concepts: set[Term] = set()
        """The types that minted nodes were given."""

    def take(
        self,
        step: Step,
        subjects: Sequence[Term],
        starts: Sequence[Term],
        values: Sequence[Term],
        tag: str = "",
        holds_value_in: Term | None = None,
    ) -> list[Term]:
        """Writes the step from each start, and returns the nodes that it reaches."""
        anchor, _, suffix = (step.mint or "").partition("}")
        parents = subjects if anchor == "{s" else starts
        if "{h}" in suffix:
            nodes = self._hashed(parents, values, suffix, tag, holds_value_in)
        else:
            nodes = [child(parent, suffix) for parent in parents]
            if links := self._links(step.property, step.backwards):
                nodes = [
                    self._own_node(step, links.get(start, ())) or node
                    for start, node in zip(starts, nodes, strict=True)
                ]
        self.link(step, starts, nodes)
        for node_class in step.classes:
            self._output.add_pairs(RDF.type, zip(nodes, repeat(node_class)))
        for concept in step.types:
            self._output.add_pairs(CRM.P2_has_type, zip(nodes, repeat(concept)))
        if nodes:
            self.concepts.update(step.types)
        return nodes

    def link(self, step: Step, starts: Sequence[Term], ends: Sequence[Term]) -> None:
        pairs = zip(ends, starts, strict=True) if step.backwards else zip(starts, ends, strict=True)
        self._output.add_pairs(step.property, pairs)

    def _hashed(
        self,
        parents: Sequence[Term],
        values: Sequence[Term],
        suffix: str,
        tag: str,
        path: Term | None,
    ) -> list[Term]:
        """Input that was partly expanded before may already use an address for another value."""
        if not path or not self._given.subjects_of(path):
            return hashed_children(parents, values, suffix, tag)

        def is_taken(node: Term, value: Term) -> bool:
            held = self._given.objects(node, path)
            return bool(held) and value not in held

        return hashed_children(parents, values, suffix, tag, is_taken)

    def _given_links(self, path: Term, backwards: bool) -> dict[Term, set[Term]]:
        """Where the input already leads by this property, in either of its two directions."""
        pairs = list(self._given.pairs(path))
        if inverse := self._ontology.inverse(path):
            pairs += [(end, start) for start, end in self._given.pairs(inverse)]
        links: dict[Term, set[Term]] = {}
        for start, end in pairs:
            if not is_literal(end) and not is_literal(start):
                links.setdefault(end if backwards else start, set()).add(
                    start if backwards else end
                )
        return links

    def _own_node(self, step: Step, linked: "set[Term] | tuple[()]") -> Term | None:
        """The input's node for this step, if it has exactly one."""
        ontology = self._ontology
        implied = (
            ontology.domain(step.property) if step.backwards else ontology.range(step.property)
        )
        fitting = [
            node
            for node in linked
            if ontology.is_a(self._classes.of(node) or implied, step.classes)
        ]
        if len(fitting) > 1:
            fitting = [
                node
                for node in fitting
                if any((node, CRM.P2_has_type, concept) in self._given for concept in step.types)
            ]
        return fitting[0] if len(fitting) == 1 else None
