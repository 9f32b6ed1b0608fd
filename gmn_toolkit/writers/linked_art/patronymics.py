"""Knows a patrilineal name by the ontology's type for it, and cuts it into its generations."""

import re
from functools import lru_cache

from gmn_toolkit.history.names import chain
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.namespaces import GMN
from gmn_toolkit.rdf.terms import Term

_WORD = re.compile(r"[^\W_]+\.?")
# After "uxor q." comes a husband, and "F." may be an initial: better no parts than false ones.
_DOUBTFUL = re.compile(r"\b(?:(?i:ux|uxor|vidua|relicta|moglie|vedova|wife|widow|et)|[FQ])\b|[(\[]")


class Patronymics:
    def __init__(self, ontology: Ontology) -> None:
        shortcuts = ontology.shortcuts.keys() & ontology.with_aspect("patronymic")
        typed = list(ontology.graph.pairs(GMN.hasImplicitType))
        self._types = {kind for term, kind in typed if term in shortcuts}
        self._shared = {kind for term, kind in typed if term not in shortcuts}
        self._marks = [f"/{ontology.shortcuts[term].recipe.hash_tag}/" for term in shortcuts]

    def include(self, name: Term, types: list[Term]) -> bool:
        """Where other shortcuts use the same type, only the node's address tells them apart."""
        return any(
            kind not in self._shared or any(mark in name for mark in self._marks)
            for kind in self._types.intersection(types)
        )


def generations(name: str) -> list[str]:
    """The person's own name and then each forefather's, as written; none if that is in doubt."""
    parts, start = [], 0
    for word in _WORD.finditer(name):
        if _brings_in_father(word[0]):
            parts.append(name[start : word.start()].strip(" ,;"))
            start = word.end()
    parts.append(name[start:].strip(" ,;"))
    if len(parts) == 1 or not (parts[0] and parts[-1]) or _DOUBTFUL.search(name):
        return []
    return [part for part in parts if part]


@lru_cache(maxsize=1 << 14)
def _brings_in_father(word: str) -> bool:
    return bool(chain(f"child {word} father")[1])
