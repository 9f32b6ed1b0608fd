"""Suggested corrections, worked out with the SPARQL expression that a rule gives."""

from collections.abc import Callable, Collection
from typing import Any

import pyoxigraph

from gmn_toolkit.history.names.corrections import complete_name, tidy_name
from gmn_toolkit.model.names import NAME, grammar_of
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import Rule
from gmn_toolkit.rdf.terms import literal, text_of
from gmn_toolkit.system.errors import GmnError


def corrections(
    rule: Rule, cases: Collection[tuple[str, str]], ontology: Ontology | None = None
) -> dict[tuple[str, str], str]:
    """Return the corrected text for each (value, record name), unless it is the same or empty."""
    store = pyoxigraph.Store()
    store.load(
        "".join(
            f"_:c{number} <a:value> {literal(value)} ; <a:name> {literal(name)} .\n"
            for number, (value, name) in enumerate(cases)
        ),
        pyoxigraph.RdfFormat.TURTLE,
    )
    query = (
        "SELECT ?value ?name ?corrected WHERE { ?case <a:value> ?value ; <a:name> ?name . "
        f"BIND (STR({rule.correction}) AS ?corrected) FILTER (?corrected NOT IN (?value, '')) }}"
    )
    try:
        rows = store.query(query, custom_functions=_name_functions(ontology))
    except SyntaxError as error:
        raise GmnError(f"The correction of the rule {rule.id} cannot be read: {error}") from error
    assert isinstance(rows, pyoxigraph.QuerySolutions)
    return {(value.value, name.value): corrected.value for value, name, corrected in rows}


def _name_functions(ontology: Ontology | None) -> dict[pyoxigraph.NamedNode, Callable[..., Any]]:
    """Return the SPARQL functions with which a correction tidies or completes a name.

    Without an ontology they return nothing, which is enough to check that a correction parses.
    """

    def as_sparql_function(mend: Callable[..., str]) -> Callable[..., pyoxigraph.Literal | None]:
        def call(*texts: pyoxigraph.Literal) -> pyoxigraph.Literal | None:
            if not ontology:
                return None
            return pyoxigraph.Literal(mend(grammar_of(ontology), *(text.value for text in texts)))

        return call

    functions = {
        NAME.tidied: as_sparql_function(tidy_name),
        NAME.completed: as_sparql_function(complete_name),
    }
    return {pyoxigraph.NamedNode(text_of(term)): function for term, function in functions.items()}
