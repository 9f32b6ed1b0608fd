"""The way back from a node that an editor has never seen to the input record behind it."""

from functools import cached_property

from gmn_toolkit.model.expansion import Expansion
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import GMN, RDF
from gmn_toolkit.rdf.terms import Term, is_blank, is_iri

_ANNOTATED_ENDS = (RDF.subject, RDF.object)


class Tracer:
    """A look-up from blank nodes and minted nodes to the input records that they belong to."""

    def __init__(self, given: Graph, expansion: Expansion | None = None) -> None:
        self._input_graph = given
        self._output = expansion.graph if expansion else None
        self._former_labels = expansion.former_labels if expansion else {}

    def in_input(self, node: Term) -> Term:
        """Return an output node under the label that it had in the input."""
        return self._former_labels.get(node, node)

    def is_given(self, node: Term) -> bool:
        """Return whether the input has statements about the node."""
        return self._input_graph.describes(node)

    def record_of(self, node: Term) -> Term:
        """Return the node if it is a record, or else the record that holds or gave rise to it."""
        seen = set()
        while node not in seen:
            seen.add(node)
            node = self._holder(node) or node
        return node

    def _holder(self, node: Term) -> Term | None:
        """Return the node one step nearer to the record that this one belongs to, or None."""
        given = self._input_graph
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
        """Return whether the node has a GMN property, which makes it a record even with no id."""
        return any(predicate in GMN for predicate, _ in self._input_graph.about(node))

    @cached_property
    def _blank_holders(self) -> dict[Term, Term]:
        """Return, for each blank node of the input or the output, a node that links to it."""
        links = [
            (s, o) for s, p, o in self._input_graph.with_blank_nodes() if p not in _ANNOTATED_ENDS
        ]
        minted = self._output.with_blank_nodes() if self._output else []
        # Sorted backwards, so that the first holder wins, and one with an id before one without.
        holders = {self.in_input(o): self.in_input(s) for s, _, o in sorted(minted, reverse=True)}
        given = {node for link in links for node in link}
        holders = {node: holder for node, holder in holders.items() if node not in given}
        return holders | {o: s for s, o in sorted(links, reverse=True) if is_blank(o)}

    @cached_property
    def _first_link_to(self) -> dict[Term, Term]:
        """Return, for each IRI that the input does not describe, a record that links to it."""
        holders: dict[Term, Term] = {}
        described = self._input_graph.subjects()
        for subject, _, value in self._input_graph:
            if is_iri(value) and value not in described:
                holders[value] = min(subject, holders.get(value, subject))
        return holders
