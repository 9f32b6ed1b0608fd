"""The search for the class or shortcut that the label of a template or field describes."""

import re
from collections.abc import Collection, Iterable
from difflib import get_close_matches
from functools import cache
from typing import NamedTuple

from gmn_toolkit.model.ontology import TRUE, Ontology, Shortcut
from gmn_toolkit.rdf.namespaces import CRM, GMN, SKOS
from gmn_toolkit.rdf.terms import Term, text_of

_FILLERS = frozenset(
    ("a", "an", "the", "of", "for", "in", "is", "was", "has", "had", "named", "related")
) | {"indicates", "documents", "contract", "document", "contracts"}
_SYNONYMS = {"item": "object", "thing": "object"}

Words = frozenset[str]


class Match(NamedTuple):
    """The shortcut that a label means, or else up to three that are near."""

    term: Term | None
    """Given only if its name accounts for the whole label, and no other's does as well."""
    near: list[Term]


def words_of(label: str) -> list[str]:
    """Return a label's telling words, in lower case and singular: "The Sellers" gives "seller"."""
    found = re.findall(r"[^\W\d_]{2,}", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label).lower())
    singular = (
        re.sub(r"(?<=[^su])s$", "", re.sub("ies$", "y", w)) for w in found if w not in _FILLERS
    )
    return [_SYNONYMS.get(word, word) for word in singular]


class LabelMatcher:
    """A matcher of labels to the ontology's classes and shortcuts, by their words."""

    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology
        self._names = cache(self._names_of)
        abstract = ontology.graph.subjects_with(GMN.isAbstract, TRUE)
        self._classes = sorted(
            term
            for term in ontology.classes.difference(abstract, ontology.successors)
            if term in GMN and ontology.is_a([term], [CRM.E1_CRM_Entity])
        )
        self._known = sorted(
            {
                w
                for term in (*self._classes, *ontology.shortcuts)
                for n in self._names(term)
                for w in n
            }
        )

    def class_for(self, label: str, own: Term | None) -> Term | None:
        """Return the narrower class that a template's label names, or else its ``own`` class."""
        ontology, words = self._ontology, self._words(label)
        scores = {
            term: max(
                (len(name) for name in self._names(term) if name and name <= words), default=0
            )
            for term in self._classes
            if own is None or ontology.is_a([term], [own])
        }
        best = ontology.most_specific(_top_scorers(scores))
        if not best and "contract" in label.lower():
            best = [term for term in scores if Words() in self._names(term)]
        return best[0] if len(best) == 1 else own

    def shortcut_for(
        self, label: str, item_class: Term | None, data_types: Collection[str]
    ) -> Match:
        """Return the shortcut that a field's label names, among those that fit class and types."""
        words = self._words(label)
        # "Object of lease" on a lease is also just its "object".
        spare = Words({"to"}).union(*self._names(item_class)) if item_class else Words({"to"})
        fitting = [
            term
            for term, shortcut in self._ontology.shortcuts.items()
            if self._ontology.is_a([item_class or CRM.E1_CRM_Entity], shortcut.domain)
            and _accepts_data_types(shortcut, data_types)
        ]
        scores = {
            term: max((len(n) for n in self._names(term) if n <= words <= n | spare), default=0)
            for term in fitting
        }
        best = self._narrowest(_top_scorers(scores))
        if len(best) == 1:
            return Match(best[0], [])
        shared = {t: max(len((words - spare) & name) for name in self._names(t)) for t in fitting}
        return Match(None, (best or _top_scorers(shared))[:3])

    def _narrowest(self, terms: list[Term]) -> list[Term]:
        """Return the shortcuts whose domain is the most specific.

        A sale's own price comes before the amount that any document may have.
        """
        ontology = self._ontology
        depths = {
            term: min(len(ontology.ancestors(each)) for each in ontology.shortcuts[term].domain)
            for term in terms
        }
        return _top_scorers(depths)

    def _words(self, label: str) -> Words:
        """Return a label's words, with small typing errors corrected to the ontology's words."""
        return Words(
            next(iter(get_close_matches(word, self._known, 1, 0.92)), word)
            for word in words_of(label)
        )

    def _names_of(self, term: Term) -> list[Words]:
        """Return the words of a term's label, and of each of its hidden labels."""
        others = map(text_of, self._ontology.graph.objects(term, SKOS.hiddenLabel))
        return [Words(words_of(name)) for name in (self._ontology.plain_label(term), *others)]


def _top_scorers(scores: dict[Term, int]) -> list[Term]:
    """Return the terms with the highest score, if that is above zero."""
    top = max(scores.values(), default=0)
    return [term for term, score in scores.items() if score == top > 0]


def _accepts_data_types(shortcut: Shortcut, data_types: Iterable[str]) -> bool:
    """Return whether the shortcut can hold one of these Omeka data types, or none is given."""
    is_link = shortcut.kind == "link"
    verdicts = [
        is_link
        if name.startswith(("resource", "uri"))
        else name.startswith(("customvocab", "valuesuggest"))
        or not is_link
        or shortcut.accepts_text
        or bool(shortcut.choices)
        for name in data_types
    ]
    return any(verdicts) or not verdicts
