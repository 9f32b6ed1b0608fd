"""The checks on dates that no shape can make in linear time. ``shapes/toolkit/`` words them."""

from collections.abc import Iterable, Iterator, Mapping

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import Rule
from gmn_toolkit.rdf.terms import Term, is_literal
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.lives.chains import impossible_chains
from gmn_toolkit.validation.lives.era import hyphens_for_until
from gmn_toolkit.validation.lives.life_facts import Known
from gmn_toolkit.validation.lives.quondam import fathers_called_dead
from gmn_toolkit.validation.lives.sales import unknown_sellers
from gmn_toolkit.validation.lives.siblings import spacing_of_births
from gmn_toolkit.validation.shapes import Shapes


def life_hits(
    shapes: Shapes, data: Data, ontology: Ontology, found: Iterable[Hit]
) -> tuple[list[Hit], set[str]]:
    """The hits, and the ids of the rules that had something to check.

    ``found`` is what the shapes gave. Nothing is inferred from the records that it puts in doubt.
    """
    known = Known(shapes.graph, data, ontology)
    hits = list(hyphens_for_until(known))
    known.doubtful = {hit.focus or "" for hit in hits} | set(_in_doubt(found, shapes.rules))
    births = list(spacing_of_births(known))
    known.doubtful.update(hit.focus or "" for hit in births if hit.rule != "births-long-gap")
    hits += [*births, *impossible_chains(known), *fathers_called_dead(known)]
    return [*hits, *unknown_sellers(known)], known.exercised


def _in_doubt(found: Iterable[Hit], rules: Mapping[str, Rule]) -> Iterator[Term]:
    """A finding that brings its own correction leaves nothing in doubt."""
    for hit in found:
        rule = rules.get(hit.rule)
        is_serious = rule and rule.severity != "info" and "suggestion" not in hit.details
        if rule and is_serious and rule.topic in ("chronology", "kinship"):
            yield from (term for term in (hit.focus, hit.value) if term and not is_literal(term))
