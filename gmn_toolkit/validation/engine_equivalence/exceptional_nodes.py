"""Finds the nodes of a dataset on which a proof does not hold."""

from functools import cache

from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.engine_equivalence.proofs import Link, Proof
from gmn_toolkit.validation.engine_equivalence.risky_values import odd_values


class Doubts:
    def __init__(self, data: Data) -> None:
        self._data = data
        self._odd_ends = cache(self._odd_values_of)

    def among(self, nodes: set[Term], proof: Proof) -> set[Term]:
        """Those of the focus nodes that pySHACL must judge."""
        found: set[Term] = set()
        for oddity, route in proof.doubts:
            if route:
                found |= self._data.leading_to(self._odd_ends(oddity, route[-1]), route)
            elif route is not None:
                found |= odd_values(oddity, nodes)
            elif odd_values(oddity, nodes) or self._occurs(oddity, proof):
                return nodes
        return nodes & found

    def _occurs(self, oddity: str, proof: Proof) -> bool:
        predicates = self._data.predicates(read.link for read in proof.reads)
        ends = (Link(term, backwards) for term in predicates for backwards in (False, True))
        return bool(odd_values(oddity, predicates)) or any(
            self._odd_ends(oddity, link) for link in ends
        )

    def _odd_values_of(self, oddity: str, link: Link) -> set[Term]:
        columns = (
            graph.subjects_of(predicate) if link.backwards else graph.objects_of(predicate)
            for predicate in self._data.predicates([link])
            for graph in self._data.graphs
        )
        return set[Term]().union(*(odd_values(oddity, column) for column in columns))
