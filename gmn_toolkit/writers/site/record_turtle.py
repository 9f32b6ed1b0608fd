"""Cuts the CRM into one piece of Turtle for each record."""

from collections import defaultdict
from collections.abc import Collection

from gmn_toolkit.model.expansion import Expansion
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.rdf.writing import TurtleText, in_record_order


class RecordTurtle:
    """The CRM of each record: its statements, and those of the nodes that are part of it.

    Such a node, a birth or a currency for example, has no page. It is part of the record if the
    record leads to it, or if it was minted under the record's address.
    """

    def __init__(self, expansion: Expansion, records: Collection[Term]) -> None:
        graph = expansion.graph
        self._text = TurtleText(graph)
        self._in_output = {former: node for node, former in expansion.former_labels.items()}
        with_page = {self._in_output.get(record, record) for record in records}
        parts = self._text.subjects - with_page
        self._parts_of: dict[Term, list[Term]] = defaultdict(list)
        for term in graph.predicates():
            for node, part in graph.pairs_to(term, parts):
                self._parts_of[node].append(part)
        for part in parts:
            address = part
            while address := address.rpartition("/")[0]:
                if f"{address}>" in with_page:
                    self._parts_of[f"{address}>"].append(part)
                    break

    def of(self, *addresses: Term) -> str:
        """Return a Turtle document with the share of the CRM of a record, at all its addresses."""
        waiting = [self._in_output.get(record, record) for record in addresses]
        nodes = set(waiting)
        while waiting:
            found = set(self._parts_of.get(waiting.pop(), ())) - nodes
            nodes |= found
            waiting += found
        described = in_record_order(node for node in nodes if node in self._text.subjects)
        return self._text.prefix_lines + self._text.about(described)
