"""Runs recipes backwards, so that the rules on lives and kin apply to CRM data as they stand.

Only what the data plainly says is carried over. The result is checked, and never published.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from gmn_toolkit.model.ontology import Ontology, Shortcut
from gmn_toolkit.model.recipes import Step
from gmn_toolkit.model.reverse_recipes import edtf_date, follow
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, RDF
from gmn_toolkit.rdf.terms import Term, is_literal, literal, text_of

_ASPECTS = ("birth", "death", "attestation", "mother", "father", "spouse", "gender")
# Museums often write a birth or a death with the property above its own, which suits anything.
_BROADER = {
    CRM.P98i_was_born: CRM.P92i_was_brought_into_existence_by,
    CRM.P100i_died_in: CRM.P93i_was_taken_out_of_existence_by,
}

_Pairs = set[tuple[Term, Term]]


class ReverseExpansion:
    """CRM data with shortcuts for lives and kin added to it, in ``graph``."""

    def __init__(
        self, data: Graph, ontology: Ontology, faulty: Collection[tuple[Term | None, Term | None]]
    ) -> None:
        """Copy the data, and add the shortcuts that its CRM paths stand for.

        ``faulty`` are the pairs of node and property that have a violation, and are not followed.
        """
        self.graph = data.copy()
        self.crm_paths: dict[Term | None, Term] = {}
        """For each shortcut, the CRM property that a finding on it names."""
        self._data = data
        self._ontology = ontology
        self._faulty = faulty
        self._typed_properties = {
            step.property
            for shortcut in ontology.shortcuts.values()
            for case in shortcut.recipe.cases
            for path in case.paths
            for step in path
            if step.types
        }
        # The CRM does not tell an earliest attestation from a latest, so one shortcut takes all.
        for terms in map(ontology.with_aspect, _ASPECTS):
            if terms and terms[0] in ontology.shortcuts:
                self._add_shortcut(ontology.shortcuts[terms[0]])

    def _add_shortcut(self, shortcut: Shortcut) -> None:
        """Add the shortcut's statements wherever the data has its recipe's path."""
        paths = shortcut.recipe.cases[0].paths
        is_date = shortcut.kind == "date"
        self.crm_paths[shortcut.term] = paths[0][0 if is_date else -1].property
        pairs = self._dates(paths) if is_date else self._links(shortcut, paths[0])
        self.graph.add_pairs(shortcut.term, pairs)

    def _links(self, shortcut: Shortcut, path: Sequence[Step]) -> Iterator[tuple[Term, Term]]:
        """Yield each record with the node to which the shortcut's CRM path leads from it."""
        values = self._values(path[-1])
        turns_back = self._ontology.inverse(path[0].property) == path[-1].property
        for record, node in (
            self._follow(path[:-1]) if path[1:] else zip(values, values, strict=True)
        ):
            found = values.get(node, set())
            if turns_back:
                # Of more than two at a wedding, there is no telling who the spouses are.
                found = found - {record} if len(found) == 2 else set()
            if shortcut.choices:
                found = found.intersection(shortcut.choices.values())
            yield from ((record, value) for value in found if not is_literal(value))

    def _dates(self, paths: Sequence[Sequence[Step]]) -> Iterator[tuple[Term, Term]]:
        """Yield each record with the date, in EDTF, of the time-span that these paths lead to."""
        endings = [(path[-1].to, self._values(path[-1])) for path in paths]
        for record, span in self._follow(paths[0][:-1]):
            if any((span, path[-1].property) in self._faulty for path in paths):
                continue
            texts = {
                ending: text_of(min(values[span])) for ending, values in endings if span in values
            }
            if date := edtf_date(texts):
                yield record, literal(date)

    def _follow(self, steps: Sequence[Step]) -> _Pairs:
        """Return the first and last node of each chain of statements that matches the steps."""
        values = {step.property: self._values(step) for step in steps}

        def ends(node: Term, step: Step) -> list[Term]:
            return [end for end in values[step.property].get(node, ()) if self._fits(end, step)]

        starts = values[steps[0].property] if steps else ()
        return {(chain[0], chain[-1]) for chain in follow(starts, steps, ends)}

    def _values(self, step: Step) -> dict[Term, set[Term]]:
        """Return each node's values for a step's property, or for a broader one that means it."""
        values = self._values_either_way(step.property)
        if broader := _BROADER.get(step.property):
            is_a, domain = self._ontology.is_a, self._ontology.domain(step.property)
            for node, events in self._values_either_way(broader).items():
                if is_a(self._data.objects(node, RDF.type), domain):
                    for event in events:
                        if is_a(step.classes, self._data.objects(event, RDF.type)):
                            values.setdefault(node, set()).add(event)
        return values

    def _values_either_way(self, link: Term) -> dict[Term, set[Term]]:
        """Return each node's values for a property, whichever way round the data states it."""
        inverse = self._ontology.inverse(link) or ""
        values = defaultdict(set)
        turned = ((o, s) for s, o in self._data.pairs(inverse) if (s, inverse) not in self._faulty)
        for pairs in (self._data.pairs(link), turned):
            for node, value in pairs:
                if (node, link) not in self._faulty:
                    values[node].add(value)
        return dict(values)

    def _fits(self, node: Term, step: Step) -> bool:
        """Return whether the node has the types that the recipe's step would have given it.

        A marriage is known by its type, and an attestation by being an event with no type.
        """
        types = self._data.objects(node, CRM.P2_has_type)
        if step.types or step.property not in self._typed_properties:
            return set(step.types) <= set(types)
        return not types and self._data.objects(node, RDF.type) == step.classes
