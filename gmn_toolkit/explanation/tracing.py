"""Finds the input record behind a node that an editor has never seen."""

from functools import cached_property

from gmn_toolkit.model.expansion import Expansion
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import GMN, RDF
from gmn_toolkit.rdf.terms import Term, is_blank, is_iri

_FRAME = (RDF.subject, RDF.object)


class Tracer:
    def __init__(self, given: Graph, expansion: Expansion | None = None) -> None:
        self._given = given
        self._output = expansion.graph if expansion else None
        self._former_labels = expansion.former_labels if expansion else {}

    def in_input(self, node: Term) -> Term:
        """An output node under the label that it had in the input."""
        return self._former_labels.get(node, node)

    def is_given(self, node: Term) -> bool:
        return self._given.describes(node)

    def record_of(self, node: Term) -> Term:
        """The node if it is a record; else the record that holds it, or it was minted for."""
        seen = set()
        while node not in seen:
            seen.add(node)
            node = self._holder(node) or node
        return node

    def _holder(self, node: Term) -> Term | None:
        given = self._given
        if (node, RDF.type, GMN.Annotation) in given:
            return given.value(node, RDF.subject)
        if is_blank(node):
            return None if self._is_record(node) else self._blank_holders.get(node)
        if not is_iri(node) or self.is_given(node):
            return None
        address = node[:-1]
        while self._output and "/" in address:
            address = address.rpartition("/")[0]
            if self.is_given(f"{address}>") and self._output.describes(node):
                return f"{address}>"
        return self._first_link_to.get(node)

    def _is_record(self, node: Term) -> bool:
        """A person with no id is still a record, even when nested in a spouse's."""
        return any(predicate in GMN for predicate, _ in self._given.about(node))

    @cached_property
    def _blank_holders(self) -> dict[Term, Term]:
        links = [(s, o) for s, p, o in self._given.with_blank_nodes() if p not in _FRAME]
        minted = self._output.with_blank_nodes() if self._output else []
        # Sorted backwards, so that the first holder wins, and one with an id before one without.
        holders = {self.in_input(o): self.in_input(s) for s, _, o in sorted(minted, reverse=True)}
        given = {node for link in links for node in link}
        holders = {node: holder for node, holder in holders.items() if node not in given}
        return holders | {o: s for s, o in sorted(links, reverse=True) if is_blank(o)}

    @cached_property
    def _first_link_to(self) -> dict[Term, Term]:
        """For each IRI that the input links to without describing it, a record that does."""
        holders: dict[Term, Term] = {}
        described = self._given.subjects()
        for subject, _, value in self._given:
            if is_iri(value) and value not in described:
                holders[value] = min(subject, holders.get(value, subject))
        return holders
