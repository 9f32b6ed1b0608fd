"""Runs recipes. It works on all of a shortcut's statements at once, one step at a time."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import chain, repeat

from gmn_toolkit.expansion import path_ends, time_spans
from gmn_toolkit.expansion.nodes import Nodes
from gmn_toolkit.expansion.record_classes import Classes
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.dates import as_entered
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import Ontology, Shortcut
from gmn_toolkit.model.recipes import ACT, Case, Step
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RECIPE
from gmn_toolkit.rdf.terms import Term, Triple, is_iri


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
    variants: list[str] = field(default_factory=list)
    """Each row's variant (see ``variants.py``), or an empty list if no row has one."""
    words: dict[int, Collection[Term]] = field(default_factory=dict)
    """For each row whose value was rewritten, the words that were entered."""


@dataclass(frozen=True)
class Destination:
    """Where a batch's values went in the output, row by row."""

    nodes: Sequence[Term]
    path: Term | None
    """None if each node was minted for its value; else the property by which it holds the value."""


class Interpreter:
    """Writes the CRM statements that recipes call for to the output graph."""

    def __init__(
        self, dataset: Dataset, output: Graph, classes: Classes, ontology: Ontology
    ) -> None:
        self._dataset = dataset
        self._output = output
        self.nodes = Nodes(dataset.graph, output, classes, ontology)
        self.hits: list[Hit] = []
        self.constants: set[Term] = set()
        self._ontology = ontology
        self._totals = path_ends.Totals(dataset, ontology)
        self._mirrors: dict[Term, dict[tuple[Term, Term, Term, str], Term]] = defaultdict(dict)

    def run(self, batch: Batch) -> Destination:
        """Write all the paths of a batch's recipe case, and return where its values went."""
        paths = [
            tuple(batch.act if step == ACT and batch.act else step for step in path)
            for path in batch.case.paths
        ]

        @cache
        def reach(steps: tuple[Step, ...]) -> Sequence[Term]:
            """Write these steps once, and return the node that each row arrives at."""
            if not steps:
                return batch.subjects
            holder = next(
                (p[-1].property for p in paths if p[:-1] == steps and p[-1].to == RECIPE.value),
                None,
            )
            return self._take_step(steps[-1], batch, reach(steps[:-1]), holder)

        for path in paths:
            if path[-1].mint:
                reach(path)
            else:
                self._write_last_step(path[-1], batch, reach(path[:-1]))
        for path in paths:
            for depth, step in enumerate(path, 1):
                if "{h}" in (step.mint or ""):
                    return Destination(reach(path[:depth]), None)
        plain = (RECIPE.value, RECIPE.dateUnlessExact)
        path = next((path for path in paths if path[-1].to in plain), paths[0])
        return Destination(reach(path[:-1]), path[-1].property)

    def finish(self) -> None:
        """Write what depends on several batches: totals, and links between mirrored nodes."""
        self._totals.write(self._output)
        self._join_mirrors()

    def _join_mirrors(self) -> None:
        """Link the two nodes of a relation, such as a marriage, that is recorded at both ends."""
        for joined_by, nodes in self._mirrors.items():
            self._output.add_pairs(
                joined_by,
                (
                    (node, twin)
                    for (shortcut, subject, value, variant), node in nodes.items()
                    if (twin := nodes.get((shortcut, value, subject, variant), node)) != node
                ),
            )

    def _take_step(
        self, step: Step, batch: Batch, starts: Sequence[Term], holder: Term | None
    ) -> list[Term]:
        """Write a minting step from each start, and return the nodes that it reaches.

        ``holder`` is the property by which those nodes will hold the value, if they do.
        """
        shortcut, tag = batch.shortcut, batch.shortcut.recipe.hash_tag
        nodes = self.nodes.take(
            step, batch.subjects, starts, batch.values, tag, holder, batch.variants
        )
        if step.mirrored_by:
            self._mirrors[step.mirrored_by].update(
                ((shortcut.term, subject, value, variant), node)
                for subject, value, node, variant in zip(
                    batch.subjects, batch.values, nodes, batch.variants or repeat(""), strict=False
                )
            )
        return nodes

    def _write_last_step(self, step: Step, batch: Batch, starts: Sequence[Term]) -> None:
        """Write the last step of a path, which mints no node, from each start."""
        if step.to in time_spans.BOUND_ENDINGS:
            self._write_bound(step, batch, starts)
        elif step.to == RECIPE.total:
            term = batch.shortcut.term
            self._totals.add(term, step.property, batch.subjects, starts, batch.values)
        elif step.to == RECIPE.value and not step.via and batch.shortcut.kind != "date":
            self.nodes.link(step, starts, batch.values)
        else:
            pairs = self._last_step_pairs(step, batch, starts)
            if step.backwards:
                pairs = ((end, start) for start, end in pairs)
            self._output.add_pairs(step.property, pairs)

    def _last_step_pairs(
        self, step: Step, batch: Batch, starts: Sequence[Term]
    ) -> Iterable[tuple[Term, Term]]:
        """Return each start paired with what a path's last step leads to, as its ``to`` says.

        That may be the value, a constant, the words as entered, a party, or the like.
        """
        values = batch.values
        if step.via:
            tag = batch.shortcut.recipe.hash_tag
            ends = self.nodes.take(step.via, values, values, batch.subjects, tag)
        elif constant := step.constant():
            self.constants.update(filter(is_iri, [constant]))
            return zip(starts, repeat(constant))
        elif step.to == RECIPE.subject:
            ends = batch.subjects
        elif step.to == RECIPE.textAsEntered:
            return _entered_words(batch, starts)
        elif step.to == RECIPE.dateUnlessExact:
            dates = time_spans.dates_unless_exact(starts, values, self._dataset.graph)
            return chain(dates, _entered_words(batch, starts))
        elif step.to in (RECIPE.number, RECIPE.unit):
            pairs = list(path_ends.duration_parts(step.to, starts, values, self._ontology.units))
            self.constants.update(filter(is_iri, {end for _, end in pairs}))
            return pairs
        elif step.to == RECIPE.party:
            return [
                (start, party)
                for start, document, agent in zip(starts, batch.subjects, values, strict=True)
                for party in path_ends.parties(
                    batch.shortcut, document, agent, self._dataset, self.hits
                )
            ]
        elif step.to != RECIPE.value:
            part = 0 if step.to == RECIPE.annotatedSubject else 2
            ends = [statement[part] for statement in batch.annotated]
        else:
            return chain(
                zip(starts, map(as_entered, values), strict=True), _entered_words(batch, starts)
            )
        return zip(starts, ends, strict=False)

    def _write_bound(self, step: Step, batch: Batch, spans: Sequence[Term]) -> None:
        """Write the first or last day of each row's date on its time-span.

        Report each date that lies outside the bounds that the input already gives that time-span.
        """
        given, circa = self._dataset.graph, self._dataset.circa
        _, only_if_open = time_spans.BOUND_ENDINGS[step.to]
        if (bounded := given.subjects_of(step.property)) and not only_if_open:
            self.hits += [
                Hit("date-outside-time-span", subject, batch.shortcut.term, date)
                for subject, date, span in zip(batch.subjects, batch.values, spans, strict=True)
                if span in bounded and time_spans.outside_given_bounds(span, date, given, circa)
            ]
        time_spans.add_bounds(step.to, step.property, spans, batch.values, self._output, circa)


def _entered_words(batch: Batch, nodes: Sequence[Term]) -> list[tuple[Term, Term]]:
    """Return each row's node paired with the words in which the row's value was entered."""
    return [(nodes[row], text) for row, texts in batch.words.items() for text in texts]
