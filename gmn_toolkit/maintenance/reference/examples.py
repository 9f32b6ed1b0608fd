"""Before-and-after examples, made by the expander that ``gmn build`` uses."""

import io
import re
from dataclasses import dataclass

from gmn_toolkit.expansion.batches import act_of
from gmn_toolkit.expansion.expander import expand
from gmn_toolkit.maintenance.reference.diagram import Diagram, diagram
from gmn_toolkit.maintenance.samples import BASE, Sample, samples
from gmn_toolkit.model.ontology import Ontology, Shortcut
from gmn_toolkit.model.recipes import ACT
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDFS
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.rdf.writing import write_turtle

_TEXT_OR_BASE = re.compile(rf'("(?:\\.|[^"\\])*")|(?<=<){re.escape(BASE)}')


@dataclass(frozen=True)
class Example:
    """One case of a shortcut: its diagram, and Turtle before and after expansion."""

    condition: str
    """When this case applies; empty for a shortcut that has only one."""
    diagram: Diagram
    before: str
    after: str
    other_subjects: list[Term]
    """Classes that take the same paths, from their own act."""


def examples(shortcut: Shortcut, ontology: Ontology) -> list[Example]:
    """Return an example for each case of a shortcut, and one more if text can be its value."""
    alike: dict[object, list[Sample]] = {}
    for sample in samples(shortcut, ontology):
        alike.setdefault((sample.case, sample.value_class == RDFS.Literal), []).append(sample)
    return [_example(group, len(alike) > 1, ontology) for group in alike.values()]


def _example(group: list[Sample], has_siblings: bool, ontology: Ontology) -> Example:
    """Return the example for a group of like samples, made by expanding the first.

    ``has_siblings`` says that the shortcut has other examples, so this one needs its condition.
    """
    sample = group[0]
    act = act_of(ontology.ancestors(sample.subject_class), ontology, (sample.subject_class,))
    within = sample.case.if_subject or sample.shortcut.domain
    goes_through_act = any(ACT in path for path in sample.case.paths)
    subjects = [
        term for term in ontology.acts if goes_through_act and ontology.is_a([term], within)
    ]
    return Example(
        condition=_condition(sample, ontology) if has_siblings else "",
        diagram=diagram(sample, act, ontology),
        before=_turtle(Graph(sample.triples)),
        after=_turtle(expand(sample.dataset(ontology), ontology).graph),
        other_subjects=[term for term in subjects if term != sample.subject_class],
    )


def _condition(sample: Sample, ontology: Ontology) -> str:
    """Return the heading that says when a sample's case applies: "When the value is text"."""

    def named(classes: tuple[Term, ...]) -> str:
        return " or ".join(map(ontology.plain_label, classes))

    shortcut, case, parts = sample.shortcut, sample.case, []
    if case.if_subject:
        parts.append(f"the record’s class is {named(case.if_subject)}")
    if shortcut.accepts_text and sample.value_class == RDFS.Literal:
        parts.append("the value is text")
    elif case.if_value:
        parts.append(f"the value’s class is {named(case.if_value)}")
    elif shortcut.accepts_text:
        parts.append("the value is a link")
    return f"When {' and '.join(parts)}" if parts else "Otherwise"


def _turtle(graph: Graph) -> str:
    """Return the graph as Turtle, without the prefixes and base that all examples share."""
    stream = io.BytesIO()
    write_turtle(graph, stream)
    lines = [row for row in stream.getvalue().decode().split("\n") if row and row[0] != "@"]
    text = _TEXT_OR_BASE.sub(lambda match: match[1] or "", "\n".join(lines))
    blocks = re.split(r"\n(?=\S)", text.replace("\n\t", "\n  "))
    # The record leads, and the concepts, which have prefixed names, close.
    blocks.sort(key=lambda block: (not block.startswith("<record"), block[0] not in "<_"))
    return "\n\n".join(blocks)
