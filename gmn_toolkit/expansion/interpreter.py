"""Runs recipes. It works on all of a shortcut's statements at once, one step at a time."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache

from gmn_toolkit.expansion import endings
from gmn_toolkit.expansion.classes import Classes
from gmn_toolkit.expansion.nodes import Nodes
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.dates import as_entered
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import Ontology, Shortcut
from gmn_toolkit.model.recipes import ACT, Case, Step
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RECIPE
from gmn_toolkit.rdf.terms import Term, Triple


@dataclass
class Batch:
    """Statements of one shortcut that take the same paths."""

    shortcut: Shortcut
    case: Case
    act: Step | None
    subjects: list[Term] = field(default_factory=list)
    values: list[Term] = field(default_factory=list)
    annotated: list[Triple] = field(default_factory=list)
    """For a shortcut on annotations: the statement that each row is about."""


@dataclass(frozen=True)
class Landing:
    """Where a batch's values went, row by row."""

    nodes: Sequence[Term]
    path: Term | None
    """None if each node was minted for its value; else the property by which it holds the value."""


class Interpreter:
    def __init__(
        self, dataset: Dataset, output: Graph, classes: Classes, ontology: Ontology
    ) -> None:
        self._dataset = dataset
        self._output = output
        self.nodes = Nodes(dataset.graph, output, classes, ontology)
        self.hits: list[Hit] = []
        self._mirrors: dict[Term, dict[tuple[Term, Term, Term], Term]] = defaultdict(dict)

    def run(self, batch: Batch) -> Landing:
        paths = [
            tuple(batch.act if step == ACT and batch.act else step for step in path)
            for path in batch.case.paths
        ]

        @cache
        def reach(steps: tuple[Step, ...]) -> Sequence[Term]:
            if not steps:
                return batch.subjects
            holder = next(
                (p[-1].property for p in paths if p[:-1] == steps and p[-1].to == RECIPE.value),
                None,
            )
            return self._take(steps[-1], batch, reach(steps[:-1]), holder)

        for path in paths:
            if path[-1].mint:
                reach(path)
            else:
                self._end(path[-1], batch, reach(path[:-1]))
        for path in paths:
            for depth, step in enumerate(path, 1):
                if "{h}" in (step.mint or ""):
                    return Landing(reach(path[:depth]), None)
        plain = (RECIPE.value, RECIPE.dateUnlessExact)
        path = next((path for path in paths if path[-1].to in plain), paths[0])
        return Landing(reach(path[:-1]), path[-1].property)

    def join_mirrors(self) -> None:
        """Joins the two nodes of a relation that is recorded at both of its ends."""
        for joined_by, nodes in self._mirrors.items():
            self._output.add_pairs(
                joined_by,
                (
                    (node, twin)
                    for (shortcut, subject, value), node in nodes.items()
                    if (twin := nodes.get((shortcut, value, subject), node)) != node
                ),
            )

    def _take(
        self, step: Step, batch: Batch, starts: Sequence[Term], holder: Term | None
    ) -> list[Term]:
        shortcut = batch.shortcut
        nodes = self.nodes.take(
            step, batch.subjects, starts, batch.values, shortcut.recipe.hash_tag, holder
        )
        if step.mirrored_by:
            self._mirrors[step.mirrored_by].update(
                ((shortcut.term, subject, value), node)
                for subject, value, node in zip(batch.subjects, batch.values, nodes, strict=True)
            )
        return nodes

    def _end(self, step: Step, batch: Batch, starts: Sequence[Term]) -> None:
        pairs = self._ends(step, batch, starts)
        if step.backwards:
            pairs = ((end, start) for start, end in pairs)
        self._output.add_pairs(step.property, pairs)

    def _ends(
        self, step: Step, batch: Batch, starts: Sequence[Term]
    ) -> Iterable[tuple[Term, Term]]:
        values, given = batch.values, self._dataset.graph
        if step.via:
            tag = batch.shortcut.recipe.hash_tag
            ends = self.nodes.take(step.via, values, values, batch.subjects, tag)
        elif step.to in (RECIPE.firstDay, RECIPE.lastDay):
            self._check_given_bounds(step, batch, starts)
            return endings.bounds(step.to, step.property, starts, values, self._output)
        elif step.to == RECIPE.dateUnlessExact:
            return endings.dates_unless_exact(starts, values, given)
        elif step.to == RECIPE.party:
            return [
                (start, party)
                for start, document, agent in zip(starts, batch.subjects, values, strict=True)
                for party in endings.parties(
                    batch.shortcut, document, agent, self._dataset, self.hits
                )
            ]
        elif step.to == RECIPE.value:
            ends = list(map(as_entered, values)) if batch.shortcut.kind == "date" else values
        else:
            part = 0 if step.to == RECIPE.annotatedSubject else 2
            ends = [statement[part] for statement in batch.annotated]
        return zip(starts, ends, strict=False)

    def _check_given_bounds(self, step: Step, batch: Batch, spans: Sequence[Term]) -> None:
        given = self._dataset.graph
        if bounded := given.subjects_of(step.property):
            self.hits += [
                Hit("date-outside-time-span", subject, batch.shortcut.term, date)
                for subject, date, span in zip(batch.subjects, batch.values, spans, strict=True)
                if span in bounded and endings.outside_given_bounds(span, date, given)
            ]
