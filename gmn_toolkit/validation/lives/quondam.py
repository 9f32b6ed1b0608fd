"""``q.`` in a name says that the father was dead when the source was written."""

from collections import defaultdict
from collections.abc import Iterator
from math import inf

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.names import grammar_of, naming_terms
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term, Triple, is_literal, literal, text_of
from gmn_toolkit.validation.lives.known import Known

_RULE = "quondam-father-alive"
_SIGNS_OF_LIFE = ("still-alive", "wedding", "alive-in-document")


def fathers_called_dead(known: Known) -> Iterator[Hit]:
    father_of = dict(known.links("father"))
    dates = known.not_after("dated") if father_of else {}
    if not dates:
        return
    alive = known.not_before(*_SIGNS_OF_LIFE)
    appears_in = known.dating.ends(set(father_of.values()), known.ways("alive-in"))
    grammar, found = grammar_of(known.ontology), []
    for name, source in _sources(known, set(father_of), dates):
        known.exercised.add(_RULE)
        father = father_of[name[0]]
        if alive.get(father, -inf) > dates[source] or source in appears_in.get(father, ()):
            called = grammar.read(text_of(name[2])).father
            if called and called.late:
                found.append((name, source, father))
    lived = known.deciding({father for *_, father in found}, "later", *_SIGNS_OF_LIFE)
    written = known.deciding({source for _, source, _ in found}, "earlier", "dated")
    for name, source, father in found:
        dated = written[source]
        later = max(dated, lived.get(father, dated), key=lambda fact: fact.day)
        details = {"earlier": literal(dated.text), "later": literal(later.text)}
        yield Hit(_RULE, *name, details | {"source": source, "father": father})


def _sources(
    known: Known, persons: set[Term], dates: dict[Term, float]
) -> Iterator[tuple[Triple, Term]]:
    """Each of these persons' names that has a dated source, with that source."""
    graph, terms = known.graph, naming_terms(known.ontology)
    notes = {note for note, _ in graph.pairs_to(RDF.predicate, set(terms))}
    noted = defaultdict(set)
    for note, sources in known.dating.ends(notes, known.ways("source-of-value")).items():
        person, path, name = (
            graph.value(note, word) or "" for word in (RDF.subject, RDF.predicate, RDF.object)
        )
        if person in persons and name and is_literal(name):
            noted[person, path, name] |= sources
    for statement, sources in noted.items():
        yield from ((statement, source) for source in sources if source in dates)
    # Any other name may come from the last time that the person is seen, and that must be a source.
    own = known.dating.ends(persons, known.ways("source"))
    seen = known.not_before(*_SIGNS_OF_LIFE)
    for person, sources in own.items():
        last = max(sources, key=lambda source: (dates.get(source, inf), source))
        if seen.get(person, -inf) <= dates.get(last, -inf) and last in dates:
            names = ((person, term, name) for term in terms for name in graph.objects(person, term))
            yield from ((name, last) for name in names if is_literal(name[2]) and name not in noted)
