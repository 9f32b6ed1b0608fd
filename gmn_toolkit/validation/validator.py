"""Loads the shipped shapes or a project's own, and validates a graph against them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

from gmn_toolkit.model.config import Config
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.limits import check_limit_names
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.options import Engine
from gmn_toolkit.model.rules import Rule, load_shapes
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RULE, SH
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.rdf.turtle import load_turtle, parse_turtle
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.resources import HOME
from gmn_toolkit.validation.coverage import has_only_annotations, is_in_vocabulary, terms_named
from gmn_toolkit.validation.data_graph import Data, hierarchy_graph
from gmn_toolkit.validation.declared_rules.derivation import derive_declared, known_limits
from gmn_toolkit.validation.derived_shapes import derive
from gmn_toolkit.validation.engines import start_shapes
from gmn_toolkit.validation.lives.checks import life_hits
from gmn_toolkit.validation.patronymic_rules import check_patronymics
from gmn_toolkit.validation.shapes import TARGETS, Shapes
from gmn_toolkit.validation.unknown_terms import unknown_datatypes, unknown_terms

_TERM_RULES = {"input": "unknown-term", "cidoc": "crm-unknown-term"}


@dataclass
class Validation:
    """The outcome of validating a graph: its hits, and the rules that were applied."""

    hits: list[Hit] = field(default_factory=list)
    rules: dict[str, Rule] = field(default_factory=dict)
    """All the rules that were applied."""
    exercised: set[str] = field(default_factory=set)
    """The ids of those that had something to check."""
    terms_read: set[Term] = field(default_factory=set)
    """The properties and classes that a project's own shapes name."""

    def __add__(self, other: "Validation") -> "Validation":
        return Validation(
            self.hits + other.hits,
            self.rules | other.rules,
            self.exercised | other.exercised,
            self.terms_read | other.terms_read,
        )


def shipped_shapes(
    group: str,
    ontology: Ontology,
    graph: Graph | None = None,
    home: Path = HOME,
    config: Config | None = None,
) -> Shapes:
    """Return the toolkit's shapes of one group, such as "input", with those derived for it.

    With ``graph``, shapes are derived only for the properties that it uses.
    """
    shapes = load_shapes(group, home)
    used = None if graph is None else set(graph.predicates())
    shapes.update(parse_turtle(derive(group, shapes, ontology, used), "the derived shapes"))
    derive_declared(shapes, config)
    return Shapes(shapes, group)


def project_shapes(paths: Sequence[Path], config: Config | None = None) -> Shapes:
    """Load a project's own shapes from Turtle files, and derive their declared rules."""
    files = {path: load_turtle([path]) for path in paths}
    graph = Graph(chain(*files.values()))
    if RULE.prefixes in graph.objects_of(SH.prefixes):
        graph.update(load_turtle([HOME / "shapes" / "input" / "prefixes.ttl"]))
    if config and config.limits:
        check_limit_names(config.limits, known_limits(graph, config), f"{config.path}: ")
    derive_declared(graph, config)
    shapes = Shapes(graph, "project")
    for path, content in files.items():
        _require_shapes(path, content.predicates(), shapes)
    return shapes


def _require_shapes(path: Path, predicates: list[Term], shapes: Shapes) -> None:
    """Raise ``GmnError`` if a file with these predicates has no shape that applies to anything.

    Any data would pass such a file.
    """
    has_targets = any(map(shapes.graph.subjects_of, TARGETS))
    if has_targets and any(each in SH or each in RULE for each in predicates):
        return
    misspelt = next(
        (each for each in predicates if "shacl" in each.lower() and each not in SH), None
    )
    advice = (
        f"It has {misspelt}, but the namespace of SHACL is {SH.address}."
        if misspelt
        else "A shape needs a target, such as sh:targetClass."
    )
    raise GmnError(f"{path} has no SHACL shape that applies to anything. {advice}")


def check(graph: Graph, shapes: Shapes, ontology: Ontology, engine: Engine = "auto") -> Validation:
    """Validate the graph against the shapes, and return the hits and the rules applied."""
    return start_check(graph, shapes, ontology, engine)()


def start_check(
    graph: Graph, shapes: Shapes, ontology: Ontology, engine: Engine
) -> Callable[[], Validation]:
    """Start validating the graph, and return a function that waits for the outcome.

    The caller can do other work in between.
    """
    data = Data(graph, hierarchy_graph(ontology))
    roots = [root for root in shapes.roots if data.has_targets(shapes, root)]
    results = start_shapes(shapes, roots, data, engine)

    def verdict() -> Validation:
        hits = list(map(shapes.hit, results()))
        used = {shapes.rule_of(each).id for root in roots for each in shapes.reporting_shapes(root)}
        if rule := _TERM_RULES.get(shapes.group):
            hits += unknown_terms(rule, data, ontology)
            if any(map(is_in_vocabulary, (*graph.predicates(), *data.classes_in_use))):
                used.add(rule)
        if shapes.group == "input":
            on_names, applied = check_patronymics(graph, ontology)
            on_lives, also_applied = life_hits(shapes, data, ontology, hits)
            hits += on_names + on_lives + unknown_datatypes(graph, hits)
            used = set() if has_only_annotations(graph, ontology) else used | applied | also_applied
        read = terms_named(shapes, data) if shapes.group == "project" else set()
        return Validation(hits, shapes.rules, used, read)

    return verdict
