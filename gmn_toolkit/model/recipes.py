"""Reads expansion recipes. ``ontology/recipe.ttl`` defines the words that they use."""

from dataclasses import dataclass

from gmn_toolkit.errors import GmnError
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import GMN, RDF, RECIPE, prefixed
from gmn_toolkit.rdf.terms import Term, is_iri, local_name, text_of

_ENDINGS = frozenset(
    RECIPE[name]
    for name in (
        "value",
        "firstDay",
        "lastDay",
        "dateUnlessExact",
        "party",
        "annotatedSubject",
        "annotatedValue",
    )
)


@dataclass(frozen=True, slots=True)
class Step:
    """One CRM property, and what it leads to: a minted node, or else the ending ``to``."""

    property: Term
    mint: str | None = None
    """The IRI pattern, with its tag filled in."""
    classes: tuple[Term, ...] = ()
    types: tuple[Term, ...] = ()
    to: Term = RECIPE.value
    via: "Step | None" = None
    """A step taken from the value first; the property then leads to that step's node."""
    backwards: bool = False
    mirrored_by: Term | None = None


ACT = Step(RECIPE.act)
"""Stands for the step that the subject's class gives as its ``recipe:act``."""


@dataclass(frozen=True, slots=True)
class Case:
    """The paths for subjects and values of some classes; no class means any."""

    paths: tuple[tuple[Step, ...], ...]
    if_subject: tuple[Term, ...] = ()
    if_value: tuple[Term, ...] = ()
    """``rdfs:Literal`` stands for text."""


@dataclass(frozen=True, slots=True)
class Recipe:
    cases: tuple[Case, ...]
    """The first that fits is used."""
    hash_tag: str
    text_node: str | None = None
    """The IRI pattern of the shared node that a text value stands for."""
    on_behalf_of: Term | None = None
    named_by: Term | None = None


def has_recipe(graph: Graph, shortcut: Term) -> bool:
    return any(graph.value(shortcut, word) for word in (RECIPE.path, RECIPE.cases))


def read_recipe(graph: Graph, shortcut: Term) -> Recipe:
    reader = _Reader(graph, shortcut)
    cases = graph.items(graph.value(shortcut, RECIPE.cases)) or [shortcut]
    return Recipe(
        cases=tuple(reader.case(node) for node in cases),
        hash_tag=reader.text(shortcut, RECIPE.hashTag) or reader.tag,
        text_node=reader.pattern(shortcut, RECIPE.textNode),
        on_behalf_of=graph.value(shortcut, RECIPE.onBehalfOf),
        named_by=graph.value(shortcut, RECIPE.namedBy),
    )


def read_act(graph: Graph, document_class: Term) -> Step | None:
    node = graph.value(document_class, RECIPE.act)
    return _Reader(graph, document_class).step(node) if node else None


class _Reader:
    def __init__(self, graph: Graph, owner: Term) -> None:
        self.graph = graph
        self.owner = owner
        self.tag = self.text(owner, RECIPE.tag) or local_name(owner)

    def text(self, node: Term, word: Term) -> str | None:
        value = self.graph.value(node, word)
        return text_of(value) if value else None

    def pattern(self, node: Term, word: Term) -> str | None:
        text = self.text(node, word)
        return text and text.replace("{tag}", self.tag)

    def case(self, node: Term) -> Case:
        paths = [self.path(head) for head in self.graph.objects(node, RECIPE.path)]
        if not paths:
            raise self.fault("one of its cases has no recipe:path")
        return Case(
            paths=tuple(sorted(paths, key=lambda path: [step.property for step in path])),
            if_subject=self.graph.objects(node, RECIPE.ifSubject),
            if_value=self.graph.objects(node, RECIPE.ifValue),
        )

    def path(self, head: Term) -> tuple[Step, ...]:
        nodes = self.graph.items(head)
        if not nodes:
            raise self.fault("a recipe:path must be a list of steps in round brackets")
        steps = tuple(self.step(node) for node in nodes)
        for number, step in enumerate(steps[:-1], 1):
            if not step.mint and step != ACT:
                raise self.fault(
                    f"step {number} ({prefixed(nodes[number - 1])}) mints no node, "
                    "so the path cannot go on from it"
                )
        return steps

    def step(self, node: Term, *, nested: bool = False) -> Step:
        graph = self.graph
        if node == RECIPE.act:
            return ACT
        crm_property = graph.value(node, RECIPE.property)
        if crm_property is None:
            if not is_iri(node) or (node, RDF.type, RECIPE.Step) in graph:
                raise self.fault("a step has no recipe:property")
            return Step(node)
        ending = graph.value(node, RECIPE.to) or RECIPE.value
        if ending not in _ENDINGS:
            raise self.fault(f"a step cannot lead to {prefixed(ending)}")
        via = graph.value(node, RECIPE.via)
        if via and (nested or not graph.value(via, RECIPE.mint)):
            raise self.fault("recipe:via must name a step that mints a node")
        return Step(
            property=crm_property,
            mint=self.pattern(node, RECIPE.mint),
            classes=graph.objects(node, RECIPE["class"]),
            types=self.types(node),
            to=ending,
            via=self.step(via, nested=True) if via else None,
            backwards=self.text(node, RECIPE.backwards) == "true",
            mirrored_by=graph.value(node, RECIPE.mirroredBy),
        )

    def types(self, node: Term) -> tuple[Term, ...]:
        named = self.graph.objects(node, RECIPE.type)
        if RECIPE.implicitType not in named:
            return named
        implicit = self.graph.objects(self.owner, GMN.hasImplicitType)
        if not implicit:
            raise self.fault(f"{prefixed(node)} needs a gmn:hasImplicitType")
        return tuple(sorted({*named, *implicit} - {RECIPE.implicitType}))

    def fault(self, cause: str) -> GmnError:
        return GmnError(f"The recipe of {prefixed(self.owner)} cannot be run: {cause}.")
