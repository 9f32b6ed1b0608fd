"""Moves what is said about a value to the node that stands for the value in the output."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import compress, repeat
from typing import NamedTuple

from gmn_toolkit.expansion.interpreter import Batch, Destination
from gmn_toolkit.expansion.minting import child, long_hash
from gmn_toolkit.expansion.variants import Variants, annotation_variants
from gmn_toolkit.model.ontology import Ontology, Shortcut
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, GMN, RDF
from gmn_toolkit.rdf.terms import Term, Triple, is_literal

_FRAME = (RDF.subject, RDF.predicate, RDF.object)


class Remark(NamedTuple):
    """One predicate and value that an annotation gives about a statement."""

    about: Triple
    annotation: Term
    node: Term
    """What stands for the annotated value in the output."""
    predicate: Term
    value: Term


class Annotations:
    """The input's annotations, and the output nodes to which their remarks must move."""

    def __init__(self, given: Graph, ontology: Ontology) -> None:
        self.statements: dict[Term, Triple] = {}
        """Each annotation node, with the statement that it is about."""
        for node in given.subjects_of(RDF.subject):
            subject, predicate, value = (given.value(node, word) for word in _FRAME)
            if subject and predicate and value and (node, RDF.type, GMN.Annotation) in given:
                self.statements[node] = (subject, predicate, value)
        self._remarks: dict[Triple, dict[Term, list[tuple[Term, Term]]]] = defaultdict(dict)
        """For each statement, what each of its annotations says."""
        for predicate in set(given.predicates()).difference(_FRAME) if self.statements else ():
            for node in self.statements.keys() & given.subjects_of(predicate):
                self._remarks[self.statements[node]].setdefault(node, []).extend(
                    (predicate, value)
                    for value in given.objects(node, predicate)
                    if value != GMN.Annotation
                )
        self._variant: dict[Term, str] = {}
        self.variants: Variants = defaultdict(dict)
        for (subject, path, value), remarks in self._remarks.items():
            may_split = len(remarks) > 1 and _mints_for_each_value(ontology.shortcuts.get(path))
            if may_split and (found := annotation_variants(remarks, ontology)):
                self._variant |= found
                self.variants[path][subject, value] = sorted(set(found.values()))
        self._annotated_paths = {predicate for _, predicate, _ in self._remarks}
        self._destinations: dict[Triple, dict[str, Triple]] = defaultdict(dict)

    def remove_from(self, graph: Graph) -> None:
        """Remove from a graph every statement whose subject is an annotation node."""
        for predicate in graph.predicates() if self.statements else ():
            for node in self.statements.keys() & graph.subjects_of(predicate):
                for value in graph.objects(node, predicate):
                    graph.discard(node, predicate, value)

    def without_remarks(
        self, subjects: list[Term], values: list[Term]
    ) -> tuple[list[Term], list[Term]]:
        """Return the parallel lists without the rows whose subject is an annotation node."""
        if not self.statements:
            return subjects, values
        kept = [subject not in self.statements for subject in subjects]
        return list(compress(subjects, kept)), list(compress(values, kept))

    def note_destination(
        self, batch: Batch, entered: Sequence[Term], destination: Destination
    ) -> None:
        """Remember where each annotated statement of a batch went in the output.

        ``entered`` are the values as the input has them; the batch has what they became.
        """
        term = batch.shortcut.term
        if term in self._annotated_paths:
            for row, statement in enumerate(zip(batch.subjects, repeat(term), entered)):
                if statement in self._remarks:
                    variant = batch.variants[row] if batch.variants else ""
                    landed = (destination.nodes[row], destination.path or "", batch.values[row])
                    self._destinations[statement][variant] = landed

    def place_remarks(self, output: Graph) -> Iterable[Remark]:
        """Yield each remark with the output node that it belongs on.

        Where the annotated value has no node of its own, an attribute assignment is added to
        ``output``.
        """
        for statement, annotations in self._remarks.items():
            for variant, (node, path, value) in self._destinations.get(
                statement, {"": statement}
            ).items():
                remarks = [
                    (annotation, *remark)
                    for annotation, said in annotations.items()
                    if self._variant.get(annotation, variant) == variant
                    for remark in said
                ]
                holder = _add_assignment(output, node, path, value) if remarks and path else node
                for annotation, predicate, said in remarks:
                    yield Remark(statement, annotation, holder, predicate, said)


def _mints_for_each_value(shortcut: Shortcut | None) -> bool:
    """Return whether a shortcut's recipe mints a separate node for each value."""
    paths = [path for case in shortcut.recipe.cases for path in case.paths] if shortcut else []
    return any("{h}" in (step.mint or "") for path in paths for step in path)


def _add_assignment(output: Graph, holder: Term, path: Term, value: Term) -> Term:
    """Add and return an ``E13_Attribute_Assignment`` that stands for one statement.

    It is the CRM's way to speak of a statement that has no node of its own.
    """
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
