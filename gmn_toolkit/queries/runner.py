"""Runs a user's SPARQL query on the data. It never uses the network, and changes nothing."""

import re
from collections.abc import Iterable
from typing import Any

import pyoxigraph

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.networks_and_answers import Answer
from gmn_toolkit.model.ontology import Ontology, nearest
from gmn_toolkit.normalisation.iri_spellings import usual_spelling
from gmn_toolkit.queries.literal_values import Values
from gmn_toolkit.queries.translation import Translation, translate
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, GMN, PLACEHOLDER_BASE, PREFIXES, XSD, prefixed
from gmn_toolkit.rdf.sparql_store import as_entered, load_store, protected_forms
from gmn_toolkit.rdf.sparql_tokens import Scanner
from gmn_toolkit.rdf.terms import Term, is_blank, is_literal, literal
from gmn_toolkit.system.errors import GmnError

_PLACE = re.compile(r"error at ([0-9]+):[0-9]+: (.*)", re.DOTALL)


class Query:
    """A user's query. It is parsed at once, so that a slip in it shows before the data is read."""

    def __init__(self, text: str, name: str, ontology: Ontology, base: str | None) -> None:
        self._name, self._ontology = name, ontology
        self._terms: dict[Term, None] = {}
        scanner = Scanner(text, name, PREFIXES | {"crm": CRM.address}, base or PLACEHOLDER_BASE)

        def stored(term: Term) -> Term:
            if is_literal(term):
                return protected_forms([term]).get(term, term)
            term = usual_spelling(term, ontology, scanner.prefixes["gmn"])
            self._terms[term] = None
            return term

        self._translation, self._base = translate(scanner, stored), scanner.base
        self._run(pyoxigraph.Store(), Values({}, set(), 0))

    def answer(self, dataset: Dataset, expanded: Graph | None) -> tuple[Answer, list[Hit]]:
        """Run the query on the expanded graph, or else on the data as entered.

        Return the answer, and hits for the terms of the query that can match nothing.
        """
        graph = dataset.graph if expanded is None else expanded
        dates = [term for term, each in self._ontology.shortcuts.items() if each.kind == "date"]
        meanings = {text: row[2] for row, texts in dataset.entered.items() for text in texts}
        values = Values(meanings, set().union(*map(dataset.graph.objects_of, dates)), dataset.circa)
        store = load_store(_ntriples_as_entered(graph, dataset if expanded is None else None))
        hits = list(self._unmatchable_terms(graph, is_expanded=expanded is not None))
        return _table(self._run(store, values), self._translation), hits

    def _run(self, store: pyoxigraph.Store, values: Values) -> Any:
        """Return pyoxigraph's result for the translated query, or raise ``GmnError``."""
        try:
            return store.query(
                self._translation.text,
                base_iri=self._base,
                custom_functions=values.functions(),
                custom_aggregate_functions=values.aggregates(),
            )
        except (SyntaxError, RuntimeError) as error:
            raise self._fault(str(error)) from error

    def _fault(self, message: str) -> GmnError:
        """Return pyoxigraph's error in plain words, with the line of the user's own query."""
        if not (found := _PLACE.match(message)):
            return GmnError(f"{self._name} cannot be run: {message}.")
        lines = self._translation.lines
        where = f"{self._name}, line {lines[min(int(found[1]), len(lines)) - 1]}"
        if "unbound" in found[2]:
            return GmnError(f"{self._name}: a column is neither grouped by nor an aggregate.")
        if sentence := re.search(r"(?:The|SELECT|BIND|A|An) [a-z][^\"\[\n]+", found[2]):
            return GmnError(f"{where}: {sentence[0].rstrip(', ')}.")
        return GmnError(
            f"{where}: this is not SPARQL. Look for a missing full stop, term or bracket."
        )

    def _unmatchable_terms(self, graph: Graph, *, is_expanded: bool) -> Iterable[Hit]:
        """Yield a hit for each term that is unknown, or from the other side of the expansion.

        Such a term would silently match nothing.
        """
        ontology, used = self._ontology, set(graph.predicates())
        for term in self._terms:
            if term in used or not (term in GMN or term in CRM):
                continue
            details = {"term": literal(prefixed(term))}
            if not ontology.graph.describes(term):
                if meant := nearest(term, ontology.properties | ontology.classes):
                    details["suggestion"] = literal(prefixed(meant))
                yield Hit("query-unknown-term", details=details, source=Source(self._name))
            elif term in (ontology.shortcuts if is_expanded else ontology.crm_properties):
                yield Hit("query-other-form", details=details, source=Source(self._name))


def _ntriples_as_entered(graph: Graph, entered: Dataset | None) -> Iterable[str]:
    """Yield the graph as pieces of N-Triples for a store, with the texts that ``entered`` has.

    The order is fixed, since it decides what LIMIT, SAMPLE and GROUP_CONCAT meet first.
    """
    words = {row: min(texts) for row, texts in entered.entered.items()} if entered else {}
    reworded = {predicate for _, predicate, _ in words}
    for predicate in graph.predicates():
        protected = protected_forms(graph.objects_of(predicate))
        if protected or predicate in reworded:
            pairs = (
                (s, words.get((s, predicate, v), v)) for s, v in sorted(graph.pairs(predicate))
            )
            yield "".join(f"{s} {predicate} {protected.get(v, v)} .\n" for s, v in pairs)
        else:
            yield from graph.ntriples([predicate], ordered=True)


def _table(result: Any, translation: Translation) -> Answer:
    """Return pyoxigraph's result as a table, sorted unless the query has ORDER BY."""
    if isinstance(result, pyoxigraph.QueryBoolean):
        truth = bool(result)
        return Answer(["answer"], [(literal(str(truth).lower(), XSD.boolean),)], truth)
    rows: list[tuple[Term | None, ...]]
    if isinstance(result, pyoxigraph.QueryTriples):
        columns = ["subject", "predicate", "object"]
        rows = list(dict.fromkeys(tuple(map(as_entered, triple)) for triple in result))
    else:
        bound = [variable.value for variable in result.variables]
        named = [name[1:] for name in translation.columns or translation.variables]
        columns = [name for name in named if name in bound]
        places = [bound.index(name) for name in columns]
        rows = [
            tuple(None if row[n] is None else as_entered(row[n]) for n in places) for row in result
        ]
    labels: dict[Term, Term] = {}

    def renumbered(term: Term | None) -> Term | None:
        """Return the term, but a blank node numbered by first use, not labelled at random."""
        return labels.setdefault(term, f"_:b{len(labels) + 1}") if term and is_blank(term) else term

    rows = [tuple(map(renumbered, row)) for row in rows]
    if not translation.is_ordered:
        rows.sort(key=lambda row: [term or "" for term in row])
    return Answer(columns, rows)
