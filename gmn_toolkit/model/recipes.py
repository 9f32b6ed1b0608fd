"""Expansion recipes and their reader. ``ontology/recipe.ttl`` defines the terms they use."""

import re
from dataclasses import dataclass, field

import pyoxigraph

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import GMN, RDF, RECIPE, prefixed
from gmn_toolkit.rdf.terms import Term, is_blank, is_iri, is_literal, local_name, text_of
from gmn_toolkit.system.errors import GmnError

_ENDINGS = frozenset(
    RECIPE[name]
    for name in (
        "value",
        "subject",
        "firstDay",
        "lastDay",
        "firstDayIfOpen",
        "lastDayIfOpen",
        "dateUnlessExact",
        "textAsEntered",
        "number",
        "unit",
        "total",
        "party",
        "annotatedSubject",
        "annotatedValue",
    )
)
_PLACEHOLDER = re.compile(r"\{[^{}]*\}")


class RecipeError(GmnError):
    """A recipe that cannot be run. ``node`` and ``word`` are the faulty subject and predicate."""

    def __init__(self, owner: Term, cause: str, node: Term, word: Term | None) -> None:
        super().__init__(f"The recipe of {prefixed(owner)} cannot be run: {cause}.")
        self.cause = cause
        self.node = node
        self.word = word


@dataclass(frozen=True, slots=True)
class Step:
    """One CRM property, and what it leads to: a minted node, an ending or a constant."""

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
    node: Term = field(default="", compare=False, repr=False)
    """How the ontology names the step: a shared step, a blank node, or the bare property."""

    def constant(self) -> Term | None:
        """Return the fixed term that the step leads to, or None if its end depends on the data."""
        return None if self.to in _ENDINGS else self.to


ACT = Step(RECIPE.act, node=RECIPE.act)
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
    """How one shortcut is expanded to CRM paths."""

    cases: tuple[Case, ...]
    """The first that fits is used."""
    hash_tag: str
    text_node: str | None = None
    """The IRI pattern of the shared node that a text value stands for."""
    on_behalf_of: Term | None = None
    named_by: Term | None = None
    currency_in: Term | None = None


def has_recipe(graph: Graph, shortcut: Term) -> bool:
    """Return whether the term has a ``recipe:path`` or ``recipe:cases``."""
    return any(graph.value(shortcut, word) for word in (RECIPE.path, RECIPE.cases))


def read_recipe(graph: Graph, shortcut: Term) -> Recipe:
    """Return a shortcut's recipe from the ontology's graph, or raise ``RecipeError``."""
    reader = _RecipeReader(graph, shortcut)
    return Recipe(
        cases=tuple(reader.case(node) for node in reader.cases()),
        hash_tag=reader.text(shortcut, RECIPE.hashTag) or reader.tag,
        text_node=reader.pattern(shortcut, RECIPE.textNode),
        on_behalf_of=reader.one(shortcut, RECIPE.onBehalfOf),
        named_by=reader.one(shortcut, RECIPE.namedBy),
        currency_in=reader.one(shortcut, RECIPE.currencyIn),
    )


def read_act(graph: Graph, document_class: Term) -> Step | None:
    """Return the step from a document of this class to its act, or None if it has none.

    Raise ``RecipeError`` if the step is malformed or mints no node.
    """
    reader = _RecipeReader(graph, document_class)
    node = reader.one(document_class, RECIPE.act)
    step = reader.step(node) if node else None
    if step and not step.mint:
        raise reader.fault("recipe:act must be a step that mints a node", word=RECIPE.act)
    return step


class _RecipeReader:
    """A reader of one shortcut's or class's recipe. A fault in it raises ``RecipeError``."""

    def __init__(self, graph: Graph, owner: Term) -> None:
        self.graph = graph
        self.owner = owner
        self.tag = self.text(owner, RECIPE.tag) or local_name(owner)

    def one(self, node: Term, word: Term) -> Term | None:
        """Return the node's only value for a predicate, or None; raise if there are several."""
        values = self.graph.objects(node, word)
        if len(values) > 1:
            raise self.fault(f"{prefixed(word)} is given more than once", node, word)
        return values[0] if values else None

    def text(self, node: Term, word: Term) -> str | None:
        """Return the text of the node's only value for a predicate, or None."""
        value = self.one(node, word)
        return text_of(value) if value else None

    def pattern(self, node: Term, word: Term) -> str | None:
        """Return the node's IRI pattern with ``{tag}`` filled in; raise if it is not legal."""
        written = self.text(node, word)
        if written is None:
            return None
        if cause := _pattern_fault(written.replace("{tag}", "tag"), word):
            raise self.fault(f"the pattern “{written}” {cause}", node, word)
        pattern = written.replace("{tag}", self.tag)
        if _pattern_fault(pattern, word):
            raise self.fault(f"the tag “{self.tag}” cannot be part of an IRI", word=RECIPE.tag)
        return pattern

    def cases(self) -> list[Term]:
        """Return the nodes of the owner's cases. With no ``recipe:cases``, it is its own case."""
        head = self.one(self.owner, RECIPE.cases)
        cases = self.graph.items(head)
        if head and (not cases or self.graph.value(self.owner, RECIPE.path)):
            cause = "recipe:cases must be a list in round brackets, with no recipe:path beside it"
            raise self.fault(cause, word=RECIPE.cases)
        return cases or [self.owner]

    def case(self, node: Term) -> Case:
        """Return the ``Case`` that a node describes, with its paths in a fixed order."""
        paths = [self.path(node, head) for head in self.graph.objects(node, RECIPE.path)]
        if not paths:
            raise self.fault("one of its cases has no recipe:path", node)
        return Case(
            paths=tuple(sorted(paths, key=lambda path: [step.property for step in path])),
            if_subject=self.graph.objects(node, RECIPE.ifSubject),
            if_value=self.graph.objects(node, RECIPE.ifValue),
        )

    def path(self, case: Term, head: Term) -> tuple[Step, ...]:
        """Return the steps of the RDF list at ``head``; raise unless they form a path."""
        nodes = self.graph.items(head)
        if not nodes or any(map(is_literal, nodes)):
            cause = "a recipe:path must be a list of steps in round brackets"
            raise self.fault(cause, case, RECIPE.path)
        steps = tuple(self.step(node) for node in nodes)
        if ACT in steps[1:]:
            raise self.fault("recipe:act can only be the first step of a path", head)
        for number, step in enumerate(steps[:-1], 1):
            if not step.mint and step != ACT:
                name = prefixed(step.node if is_iri(step.node) else step.property)
                cause = f"step {number} ({name}) mints no node, so the path cannot go on from it"
                raise self.fault(cause, head if step.node == step.property else step.node)
        return steps

    def step(self, node: Term, *, nested: bool = False) -> Step:
        """Return the ``Step`` that a node describes. A bare property leads to the value.

        ``nested`` is true for the step of a ``recipe:via``, which may not have one itself.
        """
        graph = self.graph
        if node == RECIPE.act:
            return ACT
        crm_property = self.one(node, RECIPE.property)
        if crm_property is None:
            if not is_iri(node) or (node, RDF.type, RECIPE.Step) in graph:
                raise self.fault("a step has no recipe:property", node)
            return Step(node, node=node)
        ending = self.one(node, RECIPE.to) or RECIPE.value
        if ending not in _ENDINGS and (ending in RECIPE or is_blank(ending)):
            raise self.fault(f"a step cannot lead to {prefixed(ending)}", node, RECIPE.to)
        via = self.one(node, RECIPE.via)
        if via and (nested or not graph.value(via, RECIPE.mint)):
            raise self.fault("recipe:via must name a step that mints a node", node, RECIPE.via)
        mint, classes = self.pattern(node, RECIPE.mint), graph.objects(node, RECIPE["class"])
        if mint and not classes:
            raise self.fault("a step that mints a node needs a recipe:class", node, RECIPE.mint)
        return Step(
            property=crm_property,
            mint=mint,
            classes=classes,
            types=self.types(node),
            to=ending,
            via=self.step(via, nested=True) if via else None,
            backwards=self.text(node, RECIPE.backwards) == "true",
            mirrored_by=self.one(node, RECIPE.mirroredBy),
            node=node,
        )

    def types(self, node: Term) -> tuple[Term, ...]:
        """Return a step's types, with ``recipe:implicitType`` replaced by the owner's own."""
        named = self.graph.objects(node, RECIPE.type)
        if RECIPE.implicitType not in named:
            return named
        implicit = self.graph.objects(self.owner, GMN.hasImplicitType)
        if not implicit:
            name = prefixed(node) if is_iri(node) else "a step with recipe:implicitType"
            raise self.fault(f"{name} needs a gmn:hasImplicitType")
        return tuple(sorted({*named, *implicit} - {RECIPE.implicitType}))

    def fault(self, cause: str, node: Term | None = None, word: Term | None = None) -> RecipeError:
        """Return the error to raise for a faulty statement, which by default is the owner's."""
        return RecipeError(self.owner, cause, node or self.owner, word)


def _pattern_fault(pattern: str, word: Term) -> str | None:
    """Return why an IRI pattern, with its tag filled in, gives no legal IRIs, or else None."""
    rest = pattern
    if word == RECIPE.mint:
        anchor, _, rest = pattern.partition("}")
        if anchor not in ("{s", "{node") or not rest:
            return "must start with {s} or {node}, and go on from there"
        rest = f"https://example.org/record{rest}"
    elif "{h}" not in pattern:
        return "needs {h}, or all texts would share one node"
    rest = rest.replace("{h}", "0", 1)
    if stray := _PLACEHOLDER.search(rest):
        return f"cannot have {stray[0]} there; the placeholders are {{tag}} and one {{h}}"
    try:
        pyoxigraph.NamedNode(rest)
    except ValueError:
        return "gives no legal IRI"
    return None
