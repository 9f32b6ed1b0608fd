"""The layout of one case of a recipe as an indented tree, narrow enough for a phone."""

from dataclasses import dataclass, field

from gmn_toolkit.maintenance.samples import Sample
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.recipes import ACT, Step
from gmn_toolkit.rdf.namespaces import RECIPE, prefixed
from gmn_toolkit.rdf.terms import Term, is_literal, text_of

_INDENT = 30
_EDGE = 38
_LINE = 17
_PADDING = 10
# A generous width for one character in each of the styles that the style sheet gives.
_CHARACTER = {"name": 8.5, "detail": 6.3, "pattern": 6.7, "edge": 6.6}
_VALUES = {"text": "text", "date": "date, as entered", "decimal": "number", "count": "number"}
_FROM_THE_DATA = (
    RECIPE.subject,
    RECIPE.party,
    RECIPE.annotatedSubject,
    RECIPE.annotatedValue,
    RECIPE.total,
)


@dataclass
class Box:
    """One node of a diagram, with the edge that leads to it and its position in pixels."""

    kind: str
    """``given`` for what the input holds, ``minted`` for what the recipe adds."""
    lines: list[tuple[str, str]]
    """Each line's style and text."""
    edge: str = ""
    backwards: bool = False
    below: dict[Step, "Box"] = field(default_factory=dict)
    x: int = 1
    y: int = 1
    parent_bottom: int = 0

    @property
    def width(self) -> int:
        return 2 * _PADDING + max(_width(style, text) for style, text in self.lines)

    @property
    def height(self) -> int:
        return _PADDING + 2 + _LINE * len(self.lines)


@dataclass(frozen=True)
class Diagram:
    """The placed boxes of one diagram, and its size in pixels."""

    boxes: list[Box]
    width: int
    height: int
    description: str
    """The paths in words, for screen readers."""


def diagram(sample: Sample, act: Step | None, ontology: Ontology) -> Diagram:
    """Return the diagram of the CRM paths to which a sample of a shortcut expands.

    ``act`` is the step from the record to its act, which stands in for ``ACT`` in the paths.
    """
    root = Box("given", [("name", ontology.label(sample.subject_class)), ("detail", "the record")])
    if annotated := ontology.graph.objects(sample.shortcut.term, RECIPE.annotates):
        name = ontology.label(annotated[0]) if len(annotated) == 1 else "the annotated link"
        root.lines = [("name", name), ("detail", "the node for that value")]
    routes = []
    for path in sample.case.paths:
        box, route = root, []
        for step in (act if step == ACT and act else step for step in path):
            box = box.below.setdefault(step, _box(step, sample, ontology))
            route.append(f"{box.edge} to {box.lines[0][1]}")
            if step.via:  # That step starts at the value, so from here it is followed backwards.
                value = Box(
                    "given", _value_lines(sample, ontology), ontology.label(step.via.property)
                )
                value.backwards = not step.via.backwards
                box.below[step.via] = value
        routes.append(", then ".join(route))
    boxes = [root]
    _place(root, boxes)
    return Diagram(
        boxes=boxes,
        width=2 + max(box.x + max(box.width, _width("edge", box.edge)) for box in boxes),
        height=2 + boxes[-1].y + boxes[-1].height,
        description=f"From {root.lines[0][1]}: {'; '.join(routes)}.",
    )


def _box(step: Step, sample: Sample, ontology: Ontology) -> Box:
    """Return the box for the node that a step of a recipe leads to."""
    edge, minting = ontology.label(step.property), step.via or step
    if minting.mint:
        classes = ontology.most_specific(minting.classes)
        lines = [("name", ontology.label(term)) for term in classes]
        lines += [("detail", f"of type {_concept_name(term, ontology)}") for term in minting.types]
        pattern = minting.mint.replace("{s}", "{value}") if step.via else minting.mint
        return Box("minted", [*lines, ("pattern", pattern)], edge, step.backwards)
    if step.to == RECIPE.value:
        return Box("given", _value_lines(sample, ontology), edge, step.backwards)
    if constant := step.constant():
        name = text_of(constant) if is_literal(constant) else _concept_name(constant, ontology)
        return Box("minted", [("name", name), ("detail", "always")], edge, step.backwards)
    origin = "from the data" if step.to in _FROM_THE_DATA else "from the value"
    lines = [("name", ontology.label(step.to)), ("detail", origin)]
    return Box("given", lines, edge, step.backwards)


def _value_lines(sample: Sample, ontology: Ontology) -> list[tuple[str, str]]:
    """Return the (style, text) lines of the box that stands for the shortcut's value."""
    shortcut = sample.shortcut
    if shortcut.kind != "link":
        return [("name", _VALUES[shortcut.kind]), ("detail", "the value")]
    if sample.value_class in ontology.classes:
        classes = sample.case.if_value or shortcut.range
        return [("name", " or ".join(map(ontology.label, classes))), ("detail", "the value")]
    if shortcut.recipe.text_node:
        return [("name", ontology.label(shortcut.range[0])), ("detail", "one node for each text")]
    return [("name", "text"), ("detail", "the value")]


def _concept_name(term: Term, ontology: Ontology) -> str:
    """Return a concept's label, or its prefixed name if the ontology does not describe it."""
    return ontology.label(term) if ontology.graph.describes(term) else prefixed(term).strip("<>")


def _place(parent: Box, placed: list[Box]) -> None:
    """Set the position of each box below the parent, and append it to ``placed``."""
    for box in parent.below.values():
        box.x = parent.x + _INDENT
        box.y = placed[-1].y + placed[-1].height + _EDGE
        box.parent_bottom = parent.y + parent.height
        placed.append(box)
        _place(box, placed)


def _width(style: str, text: str) -> int:
    """Return a generous width in pixels for a text in this style."""
    return round(len(text) * _CHARACTER[style])
