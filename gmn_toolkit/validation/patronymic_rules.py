"""Checks a person's patronymics against the linked father, and against each other."""

from collections import defaultdict
from collections.abc import Iterator

from gmn_toolkit.history.names.grammar import Grammar, Name, Part
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.names import grammar_of, naming_terms
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.terms import Term, is_literal, literal, text_of

_FATHER, _TWO_FATHERS = "patronymic-father", "patronymic-two-fathers"
_FOREFATHERS = ("father", "grandfather", "forefather")


def check_patronymics(graph: Graph, ontology: Ontology) -> tuple[list[Hit], set[str]]:
    """Return the hits on patronymics, and the ids of the rules that had something to check."""
    patronymics = [
        (person, term, value)
        for term in ontology.with_aspect("patronymic")
        for person, value in graph.pairs(term)
        if is_literal(value)
    ]
    if not patronymics:
        return [], set()
    hits = [
        *_conflicts_with_fathers(patronymics, graph, ontology),
        *_conflicts_between_patronymics(patronymics, grammar_of(ontology)),
    ]
    return hits, {_FATHER, _TWO_FATHERS}


def _conflicts_with_fathers(
    patronymics: list[tuple[Term, Term, Term]], graph: Graph, ontology: Ontology
) -> Iterator[Hit]:
    """Yield a hit for each patronymic that names another man than the linked father."""
    grammar, naming = grammar_of(ontology), naming_terms(ontology)

    def is_another_man(called: Part, father: Term) -> bool:
        """Return whether the father has names, and none can be the one in the patronymic."""
        is_named = False
        for term in naming:
            for name in filter(is_literal, graph.objects(father, term)):
                if grammar.could_be_one(called, grammar.read(text_of(name)).own):
                    return False
                is_named = True
        return is_named

    for link in ontology.with_aspect("father"):
        for person, term, value in patronymics:
            for father in graph.objects(person, link):
                called = grammar.read(text_of(value)).father
                if called and is_another_man(called, father):
                    details = {"called": literal(" ".join(called.given)), "father": father}
                    yield Hit(_FATHER, person, term, value, details)


def _conflicts_between_patronymics(
    patronymics: list[tuple[Term, Term, Term]], grammar: Grammar
) -> Iterator[Hit]:
    """Yield one hit for each person whose patronymics name different forefathers.

    Each is compared only with the one that has the most forefathers, so the work is linear.
    """
    held = defaultdict(list)
    for person, term, value in patronymics:
        held[person].append((value, term))
    for person, values in held.items():
        if len(values) < 2:
            continue
        read = [(grammar.read(text_of(value)), value, term) for value, term in sorted(values)]
        sure = [each for each in read if each[0].father and each[0].father.given]
        if not sure:
            continue
        fullest, other, _ = max(sure, key=lambda each: len(each[0].forefathers))
        for name, value, term in sure:
            if details := _disagreement(name, fullest, grammar):
                yield Hit(_TWO_FATHERS, person, term, value, details | {"other": other})
                break


def _disagreement(name: Name, other: Name, grammar: Grammar) -> dict[str, Term]:
    """Return the message's details on the first forefather in whom two names differ, if any."""
    for step, (one, another) in enumerate(zip(name.forefathers, other.forefathers, strict=False)):
        if not grammar.could_be_one(one, another):
            texts = {
                "forefather": _FOREFATHERS[min(step, 2)],
                "called": one.text,
                "otherwise": another.text,
            }
            return {key: literal(text) for key, text in texts.items()}
    return {}
