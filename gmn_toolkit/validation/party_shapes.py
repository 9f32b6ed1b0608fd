"""The shapes that follow from the parties that a kind of document expects, and their sides."""

import re
from collections.abc import Callable, Collection, Iterator
from typing import TypeAlias

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.namespaces import CRM, GMN, RDFS, RULE, prefixed
from gmn_toolkit.rdf.terms import Term, is_iri

ShapeWriter: TypeAlias = Callable[[Term, str, str, list[str], str], str]
"""Writes a shape from its rule, name, kind, statements and the words for ``{?expected}``."""


def party_shapes(
    ontology: Ontology, used: Collection[Term] | None, shape: ShapeWriter
) -> Iterator[str]:
    """Yield Turtle for the rules that a document lacks a party, or has one on both sides.

    They follow from ``gmn:expects`` and ``gmn:opposes``. With ``used``, two opposed roles get
    shapes only if the data uses both.
    """

    def role(term: Term) -> str:
        """Return the party's role in words: "seller" for "indicates seller"."""
        return re.sub("^(indicates|documents|has) ", "", ontology.plain_label(term))

    for kind, term in _linked_pairs(ontology, GMN.expects):
        rule, path = RULE["party-missing"], prefixed(term)
        rows = [f"sh:targetClass {prefixed(kind)}", f"sh:path {path}", "sh:minCount 1"]
        is_concerned = (term, RDFS.subPropertyOf, GMN.documents_person_concerned) in ontology.graph
        may_be_either = is_concerned and ontology.range(term) != (CRM.E21_Person,)
        words = "property or person that it concerns" if may_be_either else role(term)
        yield shape(rule, _name_part(kind, term), "PropertyShape", rows, words)
        yield f"{prefixed(rule)} rule:absenceOf {path} .\n"
    for term, opposite in _linked_pairs(ontology, GMN.opposes):
        if used is not None and not (term in used and opposite in used):
            continue
        name, path, other = _name_part(term, opposite), prefixed(term), prefixed(opposite)
        rule, target = RULE["deed-with-self"], f"sh:targetSubjectsOf {path}"
        alone = f"sh:not [ sh:property [ sh:path {path} ; sh:maxCount 1 ; sh:equals {other} ] ]"
        both = f"{role(opposite)} is also the only {role(term)}"
        yield shape(rule, name, "NodeShape", [target, f"rule:path {path}", alone], both)
        yield f"{prefixed(rule)} rule:absenceOf {path}, {other} .\n"
        rows = [target, f"sh:path {path}", f"sh:disjoint {other}"]
        both = f"{role(term)} is also named as {role(opposite)}"
        yield shape(RULE["party-on-both-sides"], name, "PropertyShape", rows, both)


def _linked_pairs(ontology: Ontology, word: Term) -> list[tuple[Term, Term]]:
    """Return, sorted, the pairs of IRIs that the ontology links with this property."""
    return sorted(pair for pair in ontology.graph.pairs(word) if all(map(is_iri, pair)))


def _name_part(*terms: Term) -> str:
    """Return the terms as a part of a shape's name, joined by dots."""
    return ".".join(re.sub(r"\W+", "_", prefixed(term).removeprefix("gmn:")) for term in terms)
