"""Finds the nodes of a dataset on which a proof does not hold."""

from functools import cache

from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.engine_equivalence.proofs import Link, Proof
from gmn_toolkit.validation.engine_equivalence.risky_values import risky_values


class ExceptionalNodes:
    """Finds the focus nodes that reach a value on which pyoxigraph and pySHACL may differ."""

    def __init__(self, data: Data) -> None:
        self._data = data
        self._risky_ends = cache(self._find_risky_ends)

    def among(self, nodes: set[Term], proof: Proof) -> set[Term]:
        """Return the focus nodes to which a caveat of the proof applies."""
        found: set[Term] = set()
        for risk, route in proof.caveats:
            if route:
                found |= self._data.leading_to(self._risky_ends(risk, route[-1]), route)
            elif route is not None:
                found |= risky_values(risk, nodes)
            elif risky_values(risk, nodes) or self._occurs(risk, proof):
                return nodes
        return nodes & found

    def _occurs(self, risk: str, proof: Proof) -> bool:
        """Return whether any statement that the query reads has a term with this risk."""
        predicates = self._data.predicates(read.link for read in proof.reads)
        ends = (Link(term, backwards) for term in predicates for backwards in (False, True))
        return bool(risky_values(risk, predicates)) or any(
            self._risky_ends(risk, link) for link in ends
        )

    def _find_risky_ends(self, risk: str, link: Link) -> set[Term]:
        """Return the values with this risk that the link leads to, from any node."""
        columns = (
            graph.subjects_of(predicate) if link.backwards else graph.objects_of(predicate)
            for predicate in self._data.predicates([link])
            for graph in self._data.graphs
        )
        return set[Term]().union(*(risky_values(risk, column) for column in columns))
