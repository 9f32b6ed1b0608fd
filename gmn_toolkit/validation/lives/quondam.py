"""``q.`` in a name says that the father was dead when the source was written."""

from collections import defaultdict
from collections.abc import Iterator
from math import inf

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.names import grammar_of, naming_terms
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term, Triple, is_literal, literal, text_of
from gmn_toolkit.validation.lives.life_facts import Known

_RULE = "quondam-father-alive"
_FRAME = (RDF.subject, RDF.predicate, RDF.object)
_SIGNS_OF_LIFE = ("still-alive", "wedding", "alive-in-document")


def fathers_called_dead(known: Known) -> Iterator[Hit]:
    father_of = dict(known.links("father")) if known.has("dated") else {}
    if not father_of:
        return
    known.exercised.add(_RULE)
    records, terms = known.records, naming_terms(known.ontology)
    dates, alive = known.not_after("dated"), known.not_before(*_SIGNS_OF_LIFE)
    takes_part = set(known.links("alive-in"))

    def is_too_early(person: int, source: int) -> bool:
        if person not in father_of or source >= len(records) or dates[source] == inf:
            return False
        return alive[father_of[person]] > dates[source] or (father_of[person], source) in takes_part

    noted = _noted_sources(known, terms)
    suspects = [
        (name, source)
        for name, sources in noted.items()
        for source in sources
        if is_too_early(known.number(name[0]), known.number(source))
    ]
    # Any other name may come from the last time that the person is seen, and that must be a source.
    for person, last in dict(
        sorted(known.links("source"), key=lambda link: dates[link[1]])
    ).items():
        if alive[person] <= dates[last] and is_too_early(person, last):
            record = records[person]
            names = ((record, term, n) for term in terms for n in known.graph.objects(record, term))
            suspects += [(name, records[last]) for name in names if name not in noted]
    grammar = grammar_of(known.ontology)
    found = [
        (name, source, records[father_of[known.number(name[0])]])
        for name, source in suspects
        if is_literal(name[2]) and (called := grammar.read(text_of(name[2])).father) and called.late
    ]
    lived = known.deciding({father for *_, father in found}, "later", *_SIGNS_OF_LIFE)
    written = known.deciding({source for _, source, _ in found}, "earlier", "dated")
    for name, source, father in found:
        dated = written[source]
        later = max(dated, lived.get(father, dated), key=lambda fact: fact.day)
        details = {"earlier": literal(dated.text), "later": literal(later.text)}
        yield Hit(_RULE, *name, details | {"source": source, "father": father})


def _noted_sources(known: Known, terms: list[Term]) -> dict[Triple, set[Term]]:
    """The statements of names that have sources of their own."""
    notes = {note for note, _ in known.graph.pairs_to(RDF.predicate, set(terms))}
    noted: dict[Triple, set[Term]] = defaultdict(set)
    for note, sources in known.dating.ends(notes, known.ways("source-of-value")).items():
        person, path, name = (known.graph.value(note, word) for word in _FRAME)
        if person and path and name:
            noted[person, path, name] |= sources
    return noted
