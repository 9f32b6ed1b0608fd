"""Finds recipes that give one IRI to two different things."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from gmn_toolkit.maintenance.check.recipe_steps import walks
from gmn_toolkit.maintenance.check.source_files import Sources, name_of
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import Ontology, Shortcut
from gmn_toolkit.model.recipes import Step
from gmn_toolkit.rdf.namespaces import CRM, RECIPE
from gmn_toolkit.rdf.terms import Term


@dataclass(frozen=True)
class _MintedNode:
    """One node that a recipe or an act mints: its IRI pattern, and what it stands for."""

    owner: Term
    subject: Term
    value: Term | None
    """Of a shortcut's cases, only one is taken for each value."""
    pattern: str
    hash_tag: str
    meaning: tuple[str, Step]
    """The pattern of the node before, and the step from it."""
    node: Term = field(compare=False)


def clash_hits(
    sources: Sources, ontology: Ontology, shortcuts: Sequence[Shortcut]
) -> Iterator[tuple[Hit, list[Term]]]:
    """Yield a hit for each IRI that is minted for two things, with the shortcuts that mint it."""
    mints = [
        mint
        for owner, act in ontology.acts.items()
        for mint in _minted_along(owner, owner, None, [act])
    ]
    mints += [mint for shortcut in shortcuts for mint in _minted_by(shortcut, ontology)]
    by_address = defaultdict(list)
    for mint in dict.fromkeys(mints):
        by_address[mint.pattern, mint.hash_tag].append(mint)
    reported: set[frozenset[Term]] = set()
    for _, alike in sorted(by_address.items()):
        for pair in combinations(alike, 2):
            if _do_clash(*pair, ontology):
                blamed = [_term_to_blame(sources, mint) for mint in pair]
                causes = {frozenset(blamed), frozenset(mint.owner for mint in pair)}
                if reported.isdisjoint(causes):
                    yield _hit(sources, pair), [mint.owner for mint in alike]
                reported |= causes


def _term_to_blame(sources: Sources, mint: _MintedNode) -> Term:
    """Return the shortcut or step to blame for an IRI clash.

    The shortcut chooses the tag that is hashed; a pattern with no hash is the step's alone.
    """
    return mint.owner if mint.hash_tag else sources.owner(mint.node)


def _hit(sources: Sources, pair: tuple[_MintedNode, _MintedNode]) -> Hit:
    """Return the hit for two clashing nodes, on the one that is defined later."""
    other, mint = sorted(pair, key=lambda each: sources.order(_term_to_blame(sources, each)))
    focus = _term_to_blame(sources, mint)
    word = RECIPE.hashTag if sources.ontology.value(focus, RECIPE.hashTag) else RECIPE.tag
    at = sources.place(focus, word) if mint.hash_tag else sources.place(mint.node, RECIPE.mint)
    users = " and ".join(dict.fromkeys(name_of(each.owner) for each in (mint, other)))
    return sources.hit("mint-clash", focus, at=at, pattern=mint.pattern, users=users)


def _do_clash(one: _MintedNode, other: _MintedNode, ontology: Ontology) -> bool:
    """Return whether two nodes with one IRI pattern can be different things on one record."""
    if not any(ontology.is_a([a.subject], [b.subject]) for a, b in ((one, other), (other, one))):
        return False
    if one.owner == other.owner:
        same_case = (one.subject, one.value) == (other.subject, other.value)
        return same_case and one.meaning != other.meaning
    if all(mint.meaning[1] in ontology.acts.values() for mint in (one, other)):
        return False  # A document has only the act of its most specific class.
    is_per_value = one.hash_tag and one.pattern.startswith("{s}")
    return bool(is_per_value) or one.meaning != other.meaning


def _minted_by(shortcut: Shortcut, ontology: Ontology) -> Iterator[_MintedNode]:
    """Yield each node that the shortcut's recipe can mint."""
    term, recipe = shortcut.term, shortcut.recipe
    if recipe.text_node:
        meaning = ("", Step(RECIPE.textNode, classes=shortcut.range))
        yield _MintedNode(
            term, CRM.E1_CRM_Entity, None, recipe.text_node, recipe.hash_tag, meaning, term
        )
    for walk in walks(shortcut, ontology):
        yield from _minted_along(term, walk.subject, walk.value, walk.steps, recipe.hash_tag)
        if via := walk.steps[-1].via:
            yield from _minted_along(term, walk.value, None, [via], recipe.hash_tag)


def _minted_along(
    owner: Term, subject: Term, value: Term | None, steps: Sequence[Step], tag: str = ""
) -> Iterator[_MintedNode]:
    """Yield each node that one path mints, with ``{node}`` filled in in its pattern."""
    before = "{s}"
    for step in steps:
        if step.mint:
            pattern = step.mint.replace("{node}", before)
            hash_tag = tag if "{h}" in pattern else ""
            yield _MintedNode(owner, subject, value, pattern, hash_tag, (before, step), step.node)
            before = pattern
