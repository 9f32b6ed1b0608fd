"""Runs the checks on lives in order, so that one wrong date gives one finding."""

from collections.abc import Iterable, Iterator, Mapping

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import Rule
from gmn_toolkit.rdf.terms import Term, is_literal
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.lives.chains import impossible_chains
from gmn_toolkit.validation.lives.era import hyphens_for_until
from gmn_toolkit.validation.lives.life_facts import LifeFacts
from gmn_toolkit.validation.lives.quondam import fathers_called_dead
from gmn_toolkit.validation.lives.sales import unexpected_sellers
from gmn_toolkit.validation.lives.siblings import spacing_of_births
from gmn_toolkit.validation.shapes import Shapes


def life_hits(
    shapes: Shapes, data: Data, ontology: Ontology, found: Iterable[Hit]
) -> tuple[list[Hit], set[str]]:
    """Run all checks on lives; return the hits and the ids of the rules that had data to check.

    ``found`` holds the hits of the shapes. Nothing is inferred from records that they put in doubt.
    """
    facts = LifeFacts(shapes.graph, data, ontology)
    hits = list(hyphens_for_until(facts))
    facts.doubtful = {hit.focus or "" for hit in hits} | set(_doubtful_records(found, shapes.rules))
    births = list(spacing_of_births(facts))
    facts.doubtful.update(hit.focus or "" for hit in births if hit.rule != "births-long-gap")
    hits += [*births, *impossible_chains(facts), *fathers_called_dead(facts)]
    return [*hits, *unexpected_sellers(facts)], facts.exercised


def _doubtful_records(found: Iterable[Hit], rules: Mapping[str, Rule]) -> Iterator[Term]:
    """Yield the records of the warnings and violations on chronology or kinship.

    A hit that suggests its own correction leaves nothing in doubt.
    """
    for hit in found:
        rule = rules.get(hit.rule)
        is_serious = rule and rule.severity != "info" and "suggestion" not in hit.details
        if rule and is_serious and rule.topic in ("chronology", "kinship"):
            yield from (term for term in (hit.focus, hit.value) if term and not is_literal(term))
