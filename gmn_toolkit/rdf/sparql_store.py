"""Puts statements into a pyoxigraph store so that every term comes back as it was entered.

A store rewrites the literals that it understands: 450.00 becomes 450. Such a literal is therefore
protected by a suffix on its datatype, which is taken off again in the results.
"""

from collections.abc import Iterable

import pyoxigraph

from gmn_toolkit.rdf.terms import Term, is_literal, is_text

_SUFFIX = "-as-entered>"
_SYNTAX = pyoxigraph.RdfFormat.N_TRIPLES


def protected_forms(terms: Iterable[Term]) -> dict[Term, Term]:
    """Return the protected form of each of the terms that a store would rewrite."""
    typed = {term for term in terms if term[0] == '"' and not is_text(term)}
    store = load_store(["".join(f"<a:> <a:> {term} .\n" for term in typed)])
    return {term: term[:-1] + _SUFFIX for term in typed - {str(quad.object) for quad in store}}


def as_entered(node: object) -> Term:
    """Return a node from a store's results as a term, with any protection taken off."""
    term = str(node)
    return f"{term.removesuffix(_SUFFIX)}>" if is_literal(term) and term.endswith(_SUFFIX) else term


def load_store(texts: Iterable[str]) -> pyoxigraph.Store:
    """Return a store that holds these pieces of N-Triples, with the blank nodes' own labels."""
    store = pyoxigraph.Store()
    for text in texts:
        if "_:" in text:  # Loading text renames blank nodes; adding parsed statements does not.
            store.extend(pyoxigraph.parse(text, _SYNTAX, lenient=True))
        else:
            store.load(text, _SYNTAX, lenient=True)
    return store
