"""Reads every recipe, however broken, and checks each as a whole."""

from collections.abc import Collection, Iterator
from itertools import combinations

from gmn_toolkit.expansion.time_spans import BOUND_ENDINGS
from gmn_toolkit.maintenance.check.source_files import Sources, name_of
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import TRUE, Ontology, Shortcut
from gmn_toolkit.model.recipes import ACT, RecipeError, Step, has_recipe, read_act, read_recipe
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import GMN, RDFS, RECIPE
from gmn_toolkit.rdf.terms import Term, is_iri, is_literal

_DATE_ENDINGS = (*BOUND_ENDINGS, RECIPE.dateUnlessExact)
_CARRY_THE_VALUE = (*_DATE_ENDINGS, RECIPE.value, RECIPE.number, RECIPE.total)
_NEEDS = {
    RECIPE.total: RECIPE.countsIn,
    RECIPE.party: RECIPE.onBehalfOf,
    RECIPE.annotatedSubject: RECIPE.annotates,
    RECIPE.annotatedValue: RECIPE.annotates,
}
_NAMES_A_SHORTCUT = (RECIPE.onBehalfOf, RECIPE.namedBy, RECIPE.annotates, RECIPE.currencyIn)


def readable_ontology(sources: Sources, undefined: Collection[Term]) -> tuple[Ontology, list[Hit]]:
    """Return the ontology without the recipes that cannot be read, and a hit for each of those."""
    graph, hits = sources.ontology.copy(), []
    readers = {RECIPE.path: read_recipe, RECIPE.cases: read_recipe, RECIPE.act: read_act}
    for word, read in readers.items():
        for owner in sorted(filter(is_iri, graph.subjects_of(word))):
            try:
                read(sources.ontology, owner)
            except RecipeError as error:
                if not any(step in undefined for step in graph.items(error.node)):
                    node = owner if is_literal(error.node) else error.node
                    hits.append(sources.hit("recipe-invalid", node, error.word, cause=error.cause))
                _remove_values(graph, owner, word)
    for term in graph.subjects_with(RECIPE.namesTextNodes, TRUE):
        if not has_recipe(graph, term):
            _remove_values(graph, term, RECIPE.namesTextNodes)
    return Ontology(graph), hits


def _remove_values(graph: Graph, owner: Term, word: Term) -> None:
    """Remove all of a term's values for one predicate from the graph."""
    for value in graph.objects(owner, word):
        graph.discard(owner, word, value)


def steps_of(shortcut: Shortcut) -> list[Step]:
    """Return all the steps of the shortcut's recipe, including those under ``recipe:via``."""
    steps = [step for case in shortcut.recipe.cases for path in case.paths for step in path]
    return steps + [step.via for step in steps if step.via]


def sound_shortcuts(
    sources: Sources, ontology: Ontology, faulty: Collection[Term]
) -> list[Shortcut]:
    """Return the shortcuts whose classes, steps and related shortcuts include no faulty term."""

    def dependencies(shortcut: Shortcut) -> set[Term]:
        terms = {shortcut.term, *shortcut.domain, *shortcut.range}
        steps = steps_of(shortcut)
        if ACT in steps or GMN.Document_with_an_Act in shortcut.domain:
            owners = sources.ontology.subjects_of(RECIPE.act)
            terms.update(owner for owner in owners if ontology.is_a([owner], shortcut.domain))
        for step in steps:
            terms.update((step.node, step.property, *step.classes))
        return set[Term]().union(*map(ontology.ancestors, terms))

    graph = sources.ontology
    unsound = {
        t for t, each in ontology.shortcuts.items() if not dependencies(each).isdisjoint(faulty)
    }
    unsound.update(faulty)
    naming = graph.subjects_with(RECIPE.namesTextNodes, TRUE)
    return [
        each
        for term, each in ontology.shortcuts.items()
        if term not in unsound
        and unsound.isdisjoint(naming if each.recipe.text_node else ())
        and all(unsound.isdisjoint(graph.objects(term, word)) for word in _NAMES_A_SHORTCUT)
    ]


def recipe_hits(sources: Sources, ontology: Ontology, shortcuts: list[Shortcut]) -> Iterator[Hit]:
    """Report the first fault of each recipe that cannot be run as it stands."""
    for shortcut in shortcuts:
        if fault := next(_recipe_faults(shortcut, ontology, sources.ontology), None):
            word, cause = fault
            yield sources.hit("recipe-invalid", shortcut.term, word, cause=cause)


def _recipe_faults(
    shortcut: Shortcut, ontology: Ontology, graph: Graph
) -> Iterator[tuple[Term | None, str]]:
    """Yield each fault of a recipe, as the predicate to point at (if any) and the reason."""
    cases = shortcut.recipe.cases
    yield from _reference_faults(shortcut, ontology, graph)
    yield from _step_faults(shortcut, ontology)
    for case in cases:
        ends = [path[-1] for path in case.paths]
        if ACT in ends or not any(not end.mint and end.to in _CARRY_THE_VALUE for end in ends):
            yield None, "no path ends in the value, which would be lost"
        if step := next(filter(None, map(_step_without_hash, case.paths)), None):
            yield None, f"the pattern “{step.mint}” needs {{h}}, or all values would share one node"
    yield from _uncovered_classes(shortcut, ontology)
    yield from _unreachable_cases(shortcut, ontology)


def _step_without_hash(path: tuple[Step, ...]) -> Step | None:
    """Return the step whose IRI pattern needs ``{h}`` but has none, if the path has one.

    A node may be shared on purpose, but not one that stands for a tie between two parties.
    """
    minting = [step for step in path if step.mint]
    if any("{h}" in (step.mint or "") for step in minting):
        return None
    for step in minting:
        is_for_party = step is minting[-1] and path[-1].to == RECIPE.party
        if step.mirrored_by or is_for_party or (step.mint or "").endswith("_"):
            return step
    return None


def _reference_faults(
    shortcut: Shortcut, ontology: Ontology, graph: Graph
) -> Iterator[tuple[Term | None, str]]:
    """Yield the faults in the other shortcuts and the assumed classes that a recipe names."""
    term = shortcut.term
    for word in _NAMES_A_SHORTCUT:
        for other in graph.objects(term, word):
            if other == term or other not in ontology.properties | graph.subjects_of(RECIPE.path):
                yield word, f"{name_of(other)} is not another shortcut"
            elif word != RECIPE.namedBy and graph.value(other, word):
                yield word, f"{name_of(other)} has a {name_of(word)} itself"
            elif word != RECIPE.annotates and not _is_link(other, ontology):
                yield word, f"{name_of(other)} does not link to a record"
    for word, allowed in (
        (RECIPE.assumesSubject, shortcut.domain),
        (RECIPE.assumesValue, shortcut.range),
    ):
        if (assumed := graph.value(term, word)) and not ontology.is_a([assumed], allowed):
            yield word, f"{name_of(assumed)} is not within {' or '.join(map(name_of, allowed))}"


def _is_link(term: Term, ontology: Ontology) -> bool:
    """Return whether the property's values are records, as is assumed of any but a shortcut."""
    return term not in ontology.shortcuts or ontology.shortcuts[term].kind == "link"


def _step_faults(shortcut: Shortcut, ontology: Ontology) -> Iterator[tuple[Term | None, str]]:
    """Yield a fault for each step whose ending or type does not fit the shortcut."""
    for step in steps_of(shortcut):
        if (needed := _NEEDS.get(step.to)) and not ontology.graph.value(shortcut.term, needed):
            yield None, f"a step leads to {name_of(step.to)}, which needs {name_of(needed)}"
        if step.to in _DATE_ENDINGS and shortcut.kind != "date":
            yield RDFS.range, f"a step leads to {name_of(step.to)}, but the range is not gmn:Date"
        if step.to in (RECIPE.number, RECIPE.unit) and shortcut.measure != "duration":
            cause = f"a step leads to {name_of(step.to)}, but the range is not gmn:Duration"
            yield RDFS.range, cause
        if any(map(is_literal, step.types)):
            yield GMN.hasImplicitType, "a type must be a concept's IRI, not text"


def _unreachable_cases(shortcut: Shortcut, ontology: Ontology) -> Iterator[tuple[Term, str]]:
    """Yield a fault for each case that is never used, because an earlier case always fits."""
    cases = shortcut.recipe.cases
    text = (RDFS.Literal,) if shortcut.recipe.text_node else ()
    for (first, earlier), (second, later) in combinations(enumerate(cases, 1), 2):
        conditions = (
            (earlier.if_subject, later.if_subject or shortcut.domain),
            (earlier.if_value, later.if_value or (*shortcut.range, *text)),
        )
        if all(not wide or ontology.is_a([c], wide) for wide, narrow in conditions for c in narrow):
            yield RECIPE.cases, f"case {second} is never used, since case {first} always fits first"


def _uncovered_classes(shortcut: Shortcut, ontology: Ontology) -> Iterator[tuple[Term, str]]:
    """Yield a fault for each class of the domain or range that no case of the recipe covers."""
    cases = shortcut.recipe.cases
    sides = (
        (RDFS.domain, shortcut.domain, [case.if_subject for case in cases]),
        (RDFS.range, shortcut.range, [case.if_value for case in cases]),
    )
    for word, classes, conditions in sides:
        if word == RDFS.range and shortcut.kind != "link":
            classes = (RDFS.Literal,)
        for each in classes:
            if not any(not wanted or ontology.is_a([each], wanted) for wanted in conditions):
                yield word, f"none of its cases is for {name_of(each)}"
