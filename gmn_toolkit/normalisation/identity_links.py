"""Finds the faults in “same as” and “different from” that only show before records are merged."""

from collections.abc import Iterator
from urllib.parse import urlsplit

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import IDENTITY_LINKS
from gmn_toolkit.model.same_records import same_as_groups
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import OWL
from gmn_toolkit.rdf.terms import Term, is_iri, is_literal, text_of


def identity_hits(graph: Graph) -> Iterator[Hit]:
    """Yield a hit for each pair that is both same and different, and each link that misses."""
    links = sorted((s, term, o) for term in IDENTITY_LINKS for s, o in graph.pairs(term))
    if not links:
        return
    records = graph.subjects()
    group_of = {member: n for n, group in enumerate(same_as_groups(graph)) for member in group}
    for record, term, other in links:
        if is_literal(other):
            yield Hit("identity-not-a-link", record, term, other)
        elif term == OWL.differentFrom and (
            group_of.get(record, record) == group_of.get(other, other)
        ):
            if record <= other or (other, term, record) not in graph:
                yield Hit("same-and-different", record, term, other)
        elif other not in records and _have_one_host(record, other):
            yield Hit("identity-undescribed", record, term, other)


def _have_one_host(one: Term, other: Term) -> bool:
    """Return whether both terms are addresses on the same site."""
    return (
        is_iri(one) and is_iri(other) and urlsplit(text_of(one))[:2] == urlsplit(text_of(other))[:2]
    )
