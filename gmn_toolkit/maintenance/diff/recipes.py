"""Compares what two recipes write, with their shared steps, tags and types filled in."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from gmn_toolkit.maintenance.diff.changes import Change
from gmn_toolkit.model.recipes import Case, Recipe, Step
from gmn_toolkit.rdf.namespaces import GMN, RECIPE, prefixed
from gmn_toolkit.rdf.terms import Term

_PATH_WORDS = (GMN.hasImplicitType, RECIPE.path, RECIPE.cases)
_IRI_WORDS = (RECIPE.tag, RECIPE.hashTag, RECIPE.textNode, RECIPE.path, RECIPE.cases)
_PARTY_WORDS = (RECIPE.onBehalfOf, RECIPE.namedBy)
RECIPE_WORDS = frozenset((*_PATH_WORDS, *_IRI_WORDS, *_PARTY_WORDS, RECIPE.act, RECIPE.currencyIn))
_OPTIONS = (RECIPE.textAsEntered, RECIPE.firstDayIfOpen, RECIPE.lastDayIfOpen)


def recipe_changes(term: Term, old: Recipe, new: Recipe) -> Iterator[Change]:
    """Yield the changes to what a recipe writes, and to the IRIs that it mints."""
    # A case at the end is reached only by what fitted none before, and so was not expanded.
    cases = (_without_new_options(*pair) for pair in zip(old.cases, new.cases, strict=False))
    kept = replace(new, cases=tuple(cases), text_node=old.text_node and new.text_node)
    if _case_texts(old) != _case_texts(kept):
        yield Change(
            "recipe-changed", term, _before_and_now(_path_texts(old), _path_texts(new)), _PATH_WORDS
        )
    elif added := _path_texts(new) - _path_texts(old):
        paths = "; ".join(sorted(added))
        yield Change("recipe-extended", term, f"It also writes {paths}.", _PATH_WORDS)
    if new.text_node and not old.text_node:
        yield Change("recipe-extended", term, "It also takes text.", (RECIPE.textNode,))
    if (old.on_behalf_of, old.named_by) != (new.on_behalf_of, new.named_by):
        detail = "The party for whom the value acts is looked up through other terms."
        yield Change("recipe-changed", term, detail, _PARTY_WORDS)
    if old.currency_in != new.currency_in:
        rule = "recipe-changed" if old.currency_in else "recipe-extended"
        field = prefixed(new.currency_in) if new.currency_in else "no shortcut"
        detail = f"A currency that is named with the amount goes to {field}."
        yield Change(rule, term, detail, (RECIPE.currencyIn,))
    before, after = _patterns(old), _patterns(kept)
    if before - after or _have_patterns_moved(old, kept):
        yield Change("minted-iri-changed", term, _before_and_now(before, after), _IRI_WORDS)


def _without_new_options(old: Case, new: Case) -> Case:
    """Return the new case without the added paths that have an optional ending.

    Such endings write nothing for a plain number or a closed date, so adding one is safe.
    """
    before = {tuple(map(_step_text, path)) for path in old.paths}
    paths = (
        p for p in new.paths if p[-1].to not in _OPTIONS or tuple(map(_step_text, p)) in before
    )
    return replace(new, paths=tuple(paths))


def act_changes(term: Term, old: Step | None, new: Step | None) -> Iterator[Change]:
    """Yield the changes to a class's ``recipe:act``, which may also be added or removed."""
    if old and new:
        # An act is compared as a recipe with one case, one path and one step.
        paths = [(step,) for step in (old, new)]
        before, after = (Recipe((Case((path,)),), "") for path in paths)
        yield from (replace(c, words=(RECIPE.act,)) for c in recipe_changes(term, before, after))
    elif old:
        yield Change("recipe-changed", term, "Its documents no longer get an act.", (RECIPE.act,))
    elif new:
        yield Change("recipe-extended", term, "Its documents now get an act.", (RECIPE.act,))


def _case_texts(recipe: Recipe) -> list[set[str]]:
    """Return the text of the paths of each case, in the order of the cases."""
    return [_path_texts(replace(recipe, cases=(case,))) for case in recipe.cases]


def _path_texts(recipe: Recipe) -> set[str]:
    """Return each path of the recipe as text, after the condition of its case."""
    return {
        _condition_text(case) + " → ".join(map(_step_text, path))
        for case in recipe.cases
        for path in case.paths
    }


def _condition_text(case: Case) -> str:
    """Return a case's condition as text, such as ``(to cidoc:E21_Person) ``."""
    ends = (("from", case.if_subject), ("to", case.if_value))
    return "".join(f"({end} {_names(classes)}) " for end, classes in ends if classes)


def _step_text(step: Step) -> str:
    """Return a step as text, with everything but its IRI pattern."""
    parts = (
        prefixed(step.property),
        step.backwards and "backwards",
        step.mint and f"[{_names(step.classes)}]",
        step.types and f"of type {_names(step.types)}",
        step.to != RECIPE.value and f"to {prefixed(step.to)}",
        step.via and f"via {_step_text(step.via)}",
        step.mirrored_by and f"mirrored by {prefixed(step.mirrored_by)}",
    )
    return " ".join(part for part in parts if part)


def _patterns(recipe: Recipe) -> set[str]:
    """Return the IRI patterns that the recipe mints, each with the tag that it hashes."""
    paths = [path for case in recipe.cases for path in case.paths]
    patterns = [pattern for path in paths for pattern in _path_patterns(path)]
    return {
        f"{pattern} (hashed with “{recipe.hash_tag}”)" if "{h}" in pattern else pattern
        for pattern in filter(None, (*patterns, recipe.text_node))
    }


def _path_patterns(path: tuple[Step, ...]) -> list[str]:
    """Return the IRI patterns that one path mints, with ``{node}`` filled in."""
    node, patterns = "{s}", []
    for step in path:
        if step.mint:
            node = step.mint.replace("{node}", node)
            patterns.append(node)
        elif step.property == RECIPE.act:
            node = "{act}"
        if step.via and step.via.mint:
            patterns.append(step.via.mint.replace("{s}", "{value}").replace("{node}", "{value}"))
    return patterns


def _have_patterns_moved(old: Recipe, new: Recipe) -> bool:
    """Return whether the same paths have swapped or borrowed each other's IRI patterns."""
    before, after = (
        [
            {(*map(_step_text, path), *_path_patterns(path)) for path in case.paths}
            for case in recipe.cases
        ]
        for recipe in (old, new)
    )
    return before != after and _case_texts(old) == _case_texts(new)


def _before_and_now(old: set[str], new: set[str]) -> str:
    """Return ``Before: … Now: …`` with the texts that only one side has."""
    parts = (("Before", old - new), ("Now", new - old))
    text = " ".join(f"{when}: {'; '.join(sorted(rows))}." for when, rows in parts if rows)
    return text or "Its cases or steps have changed places."


def _names(terms: Iterable[Term]) -> str:
    """Return the terms' prefixed names, joined by commas."""
    return ", ".join(map(prefixed, terms))
