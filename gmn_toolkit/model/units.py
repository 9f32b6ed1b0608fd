"""The ontology's currencies and units of time, as the grammars in ``history`` take them."""

from gmn_toolkit.history.durations import TimeUnits
from gmn_toolkit.history.quantities import Unit, Units
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, GMN, RDF, RDFS
from gmn_toolkit.rdf.terms import Term, language_of, local_name, text_of


class KnownUnits:
    """The currencies and units of time that an ontology defines, by term and by written word."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self.by_term = {term: self._unit(term) for term in sorted(graph.subjects_of(GMN.writtenAs))}
        self.terms = {unit: term for term, unit in self.by_term.items()}
        money = [term for term in self.by_term if (term, RDF.type, CRM.E98_Currency) in graph]
        codes = {
            text_of(code): self.by_term[term]
            for term, code in sorted(graph.pairs(GMN.durationCode))
            if term in self.by_term
        }
        self.currencies = self._by_word(money)
        self.time = TimeUnits(self._by_word([t for t in self.by_term if t not in money]), codes)

    def _unit(self, term: Term, below: tuple[Term, ...] = ()) -> Unit:
        """Return the ``Unit`` for a term, with the larger unit that it is a fraction of.

        ``below`` holds the smaller units already passed, so that a cycle ends.
        """
        graph = self._graph
        labels = graph.objects(term, RDFS.label)
        english = [label for label in labels if language_of(label) in ("en", None)]
        name = text_of((english or labels)[0]) if labels else local_name(term)
        whole = graph.value(term, GMN.fractionOf)
        count = text_of(graph.value(term, GMN.perWhole) or '"0"')
        if not whole or whole in below or not count.isdecimal() or not int(count):
            return Unit(name)
        return Unit(name, self._unit(whole, (*below, term)), int(count))

    def _by_word(self, terms: list[Term]) -> Units:
        """Return these units keyed by their labels and abbreviations.

        Where a project's own unit and a built-in one share a word, the project's wins.
        """
        return Units(
            {
                text_of(word): self.by_term[term]
                for term in sorted(terms, key=lambda term: term not in GMN)
                for predicate in (RDFS.label, GMN.writtenAs)
                for word in self._graph.objects(term, predicate)
            }
        )
