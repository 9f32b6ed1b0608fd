"""The mistakes that come of making a shortcut by copying another."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from gmn_toolkit.maintenance.check.source_files import Sources, name_of
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.implications import with_ancestors
from gmn_toolkit.model.ontology import TRUE, Ontology, Shortcut
from gmn_toolkit.model.recipes import Step
from gmn_toolkit.rdf.namespaces import CRM, GMN, RDFS, RECIPE
from gmn_toolkit.rdf.terms import Term, text_of

_SHARED_ASPECTS = ("name", "attestation", "amount", "currency", "source", "note")
"""These name a kind of fact, which several shortcuts may give. The others name one fact."""


def copy_hits(
    sources: Sources, ontology: Ontology, shortcuts: Sequence[Shortcut], misplaced: Collection[Term]
) -> Iterator[Hit]:
    """Report shortcuts that still mean what another means, or that lack its network edge.

    ``misplaced`` are the terms whose aspect has been reported already.
    """
    concrete = [s for s in shortcuts if (s.term, GMN.isAbstract, TRUE) not in sources.ontology]
    concrete.sort(key=lambda shortcut: sources.order(shortcut.term))
    reported: set[tuple[str, Term | None]] = set()
    for original, copy in combinations(concrete, 2):
        hits = [_recipe_hit(sources, ontology, original, copy)]
        if original.term not in misplaced and copy.term not in misplaced:
            hits.append(_aspect_hit(sources, ontology, original, copy))
        for hit in filter(None, hits):
            if (hit.rule, hit.focus) not in reported:
                reported.add((hit.rule, hit.focus))
                yield hit
    for shortcut in concrete:
        if _lacks_tie(shortcut, ontology):
            yield sources.hit("tie-missing", shortcut.term)


def _aspect_hit(
    sources: Sources, ontology: Ontology, original: Shortcut, copy: Shortcut
) -> Hit | None:
    """Report an aspect that both shortcuts have, if it names one fact of the same records."""
    for aspect in ontology.graph.objects(copy.term, GMN.aspect):
        if (
            (original.term, GMN.aspect, aspect) in ontology.graph
            and text_of(aspect) not in _SHARED_ASPECTS
            and _may_be_confused(original, copy, ontology)
        ):
            other = name_of(original.term)
            return sources.hit("aspect-taken", copy.term, GMN.aspect, aspect, other=other)
    return None


def _recipe_hit(
    sources: Sources, ontology: Ontology, original: Shortcut, copy: Shortcut
) -> Hit | None:
    """Report the later shortcut if the output could not tell it from the earlier one."""
    graph, pair = ontology.graph, (original, copy)
    if len({graph.objects(each.term, RECIPE.annotates) for each in pair}) > 1:
        return None
    first, second = ({*map(text_of, graph.objects(each.term, GMN.aspect))} for each in pair)
    # Where each has an aspect of its own, neither is a copy of the other.
    if not (first and second and first != second) and _may_be_confused(original, copy, ontology):
        for owner, other, aspects in ((original, copy, first), (copy, original, second)):
            if aspects.difference(_SHARED_ASPECTS) and _paths(owner) <= _paths(other):
                texts = {"other": name_of(owner.term), "aspect": min(aspects)}
                return sources.hit("recipe-copied", other.term, RECIPE.path, at=None, **texts)
    if len({(s.recipe.cases, frozenset(s.domain), frozenset(s.range)) for s in pair}) == 1:
        return sources.hit("recipe-duplicate", copy.term, RECIPE.path, other=name_of(original.term))
    return None


def _paths(shortcut: Shortcut) -> set[tuple[Step, ...]]:
    """Return the recipe's paths without IRI patterns, since a new tag changes no meaning."""
    return {
        tuple(replace(step, mint=None) for step in path)
        for case in shortcut.recipe.cases
        for path in case.paths
    }


def _may_be_confused(one: Shortcut, other: Shortcut, ontology: Ontology) -> bool:
    """Return whether one record can have both, and neither is declared a kind of the other."""
    if any(
        a.term in with_ancestors(ontology.graph, b.term, RDFS.subPropertyOf)
        for a, b in ((one, other), (other, one))
    ):
        return False
    return ontology.is_a(one.domain, other.domain) or ontology.is_a(other.domain, one.domain)


def _lacks_tie(shortcut: Shortcut, ontology: Ontology) -> bool:
    """Return whether the shortcut links persons or groups, and neither has nor inherits a tie."""
    ends = (shortcut.domain, shortcut.range)
    lineage = with_ancestors(ontology.graph, shortcut.term, RDFS.subPropertyOf)
    return (
        not shortcut.internal
        and all(ontology.is_a(classes, [CRM.E39_Actor]) for classes in ends)
        and not any(ontology.graph.value(term, GMN.tie) for term in lineage)
    )
