"""Checks ``q.`` (quondam) in a name, which says that the father was dead at the source's date."""

from collections import defaultdict
from collections.abc import Iterator
from math import inf

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.names import grammar_of, naming_terms
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term, Triple, is_literal, literal, text_of
from gmn_toolkit.validation.lives.life_facts import LifeFacts

_RULE = "quondam-father-alive"
_STATEMENT_PARTS = (RDF.subject, RDF.predicate, RDF.object)
_SIGNS_OF_LIFE = ("still-alive", "wedding", "alive-in-document")


def fathers_called_dead(facts: LifeFacts) -> Iterator[Hit]:
    """Yield a hit for each name that calls a father dead in a source from his lifetime."""
    father_of = dict(facts.links("father")) if facts.has("dated") else {}
    if not father_of:
        return
    facts.exercised.add(_RULE)
    records, terms = facts.records, naming_terms(facts.ontology)
    dates, alive = facts.not_after("dated"), facts.not_before(*_SIGNS_OF_LIFE)
    takes_part = set(facts.links("alive-in"))

    def is_too_early(person: int, source: int) -> bool:
        """Return whether the person's father was alive after the source, or takes part in it."""
        if person not in father_of or source >= len(records) or dates[source] == inf:
            return False
        return alive[father_of[person]] > dates[source] or (father_of[person], source) in takes_part

    noted = _sources_of_names(facts, terms)
    suspects = [
        (name, source)
        for name, sources in noted.items()
        for source in sources
        if is_too_early(facts.number(name[0]), facts.number(source))
    ]
    # A name with no source of its own may come from the person's latest source, so it is judged by
    # that one, unless the person is known to have lived later.
    for person, last in dict(
        sorted(facts.links("source"), key=lambda link: dates[link[1]])
    ).items():
        if alive[person] <= dates[last] and is_too_early(person, last):
            record = records[person]
            names = ((record, term, n) for term in terms for n in facts.graph.objects(record, term))
            suspects += [(name, records[last]) for name in names if name not in noted]
    grammar = grammar_of(facts.ontology)
    found = [
        (name, source, records[father_of[facts.number(name[0])]])
        for name, source in suspects
        if is_literal(name[2]) and (called := grammar.read(text_of(name[2])).father) and called.late
    ]
    lived = facts.deciding_dates({father for *_, father in found}, "later", *_SIGNS_OF_LIFE)
    written = facts.deciding_dates({source for _, source, _ in found}, "earlier", "dated")
    for name, source, father in found:
        dated = written[source]
        later = max(dated, lived.get(father, dated), key=lambda fact: fact.day)
        details = {"earlier": literal(dated.text), "later": literal(later.text)}
        yield Hit(_RULE, *name, details | {"source": source, "father": father})


def _sources_of_names(facts: LifeFacts, terms: list[Term]) -> dict[Triple, set[Term]]:
    """Return the sources that annotations give for single statements of a name."""
    notes = {note for note, _ in facts.graph.pairs_to(RDF.predicate, set(terms))}
    noted: dict[Triple, set[Term]] = defaultdict(set)
    for note, sources in facts.dating.ends(notes, facts.ways("source-of-value")).items():
        person, path, name = (facts.graph.value(note, word) for word in _STATEMENT_PARTS)
        if person and path and name:
            noted[person, path, name] |= sources
    return noted
