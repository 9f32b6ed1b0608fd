"""Knows a patrilineal name by the ontology's type for it, and cuts it into its generations."""

from collections.abc import Sequence

from gmn_toolkit.model.names import grammar_of
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.namespaces import GMN
from gmn_toolkit.rdf.terms import Term


class Patronymics:
    """Recognises patrilineal names in the CRM output, and splits them into generations."""

    def __init__(self, ontology: Ontology) -> None:
        self._grammar = grammar_of(ontology)
        shortcuts = ontology.shortcuts.keys() & ontology.with_aspect("patronymic")
        typed = list(ontology.graph.pairs(GMN.hasImplicitType))
        self._types = {kind for term, kind in typed if term in shortcuts}
        self._shared = {kind for term, kind in typed if term not in shortcuts}
        self._marks = [f"/{ontology.shortcuts[term].recipe.hash_tag}/" for term in shortcuts]

    def is_patrilineal(self, name: Term, types: Sequence[Term]) -> bool:
        """Return whether a name node with these types is a patrilineal name.

        Where other shortcuts use the same type, only the node's address tells them apart.
        """
        return not self._types.isdisjoint(types) and any(
            kind not in self._shared or any(mark in name for mark in self._marks)
            for kind in self._types.intersection(types)
        )

    def generations(self, text: str) -> list[str]:
        """Return the person's own name and then each forefather's, as written; [] if in doubt."""
        name = self._grammar.read(text)
        if not (name.father and name.own.text):
            return []
        return [part.text for part in (name.own, *name.forefathers)]
