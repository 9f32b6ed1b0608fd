"""Moves what is said about a value to the node that stands for the value in the output."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import compress

from gmn_toolkit.expansion.interpreter import Landing
from gmn_toolkit.expansion.minting import child, long_hash
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, GMN, RDF
from gmn_toolkit.rdf.terms import Term, Triple, is_literal

_FRAME = (RDF.subject, RDF.predicate, RDF.object)


class Annotations:
    def __init__(self, given: Graph) -> None:
        self.statements: dict[Term, Triple] = {}
        """Each annotation node, with the statement that it is about."""
        for node in given.subjects_of(RDF.subject):
            subject, predicate, value = (given.value(node, word) for word in _FRAME)
            if subject and predicate and value and (node, RDF.type, GMN.Annotation) in given:
                self.statements[node] = (subject, predicate, value)
        self._remarks: dict[Triple, list[tuple[Term, Term]]] = defaultdict(list)
        for predicate in given.predicates() if self.statements else ():
            for node in self.statements.keys() & given.subjects_of(predicate):
                self._remarks[self.statements[node]] += [
                    (predicate, value)
                    for value in given.objects(node, predicate)
                    if predicate not in _FRAME and value != GMN.Annotation
                ]
        self._annotated_paths = {predicate for _, predicate, _ in self._remarks}
        self._landed: dict[Triple, tuple[Term, Term | None, Term]] = {}

    def remove_from(self, graph: Graph) -> None:
        for predicate in graph.predicates() if self.statements else ():
            for node in self.statements.keys() & graph.subjects_of(predicate):
                for value in graph.objects(node, predicate):
                    graph.discard(node, predicate, value)

    def without_remarks(
        self, subjects: list[Term], values: list[Term]
    ) -> tuple[list[Term], list[Term]]:
        """The rows of a column that are about records, not about statements."""
        if not self.statements:
            return subjects, values
        kept = [subject not in self.statements for subject in subjects]
        return list(compress(subjects, kept)), list(compress(values, kept))

    def note_landing(
        self,
        shortcut: Term,
        entered: Iterable[tuple[Term, Term]],
        values: list[Term],
        landing: Landing,
    ) -> None:
        """``entered`` are the statements' subjects and values, and ``values`` what those became."""
        if shortcut in self._annotated_paths:
            for (subject, value), final, node in zip(entered, values, landing.nodes, strict=True):
                if (subject, shortcut, value) in self._remarks:
                    self._landed[subject, shortcut, value] = (node, landing.path, final)

    def placed(self, output: Graph) -> Iterable[tuple[Triple, Term, Term, Term]]:
        """Each remark as (statement, node, property, value). Writes the assignments needed."""
        for statement, remarks in self._remarks.items():
            node, path, value = self._landed.get(statement, statement)
            if remarks and path:
                node = _assignment(output, node, path, value)
            for predicate, said in remarks:
                yield statement, node, predicate, said


def _assignment(output: Graph, holder: Term, path: Term, value: Term) -> Term:
    """The CRM's way to speak of a statement that has no node of its own."""
    node = child(holder, f"/assignment/{long_hash(value, path)[:21]}")
    if is_literal(value):
        text, value = value, child(node, "/value")
        output.add(value, RDF.type, CRM.E90_Symbolic_Object)
        output.add(value, CRM.P190_has_symbolic_content, text)
    output.update(
        [
            (node, RDF.type, CRM.E13_Attribute_Assignment),
            (node, CRM.P140_assigned_attribute_to, holder),
            (node, CRM.P177_assigned_property_of_type, path),
            (node, CRM.P141_assigned, value),
            (path, RDF.type, CRM.E55_Type),
        ]
    )
    return node
