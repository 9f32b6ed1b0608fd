"""The queries that give, run once on pyoxigraph, the rows that rdflib gives node by node.

SHACL runs a query for each node with ``$this`` set. One run with ``$this`` free gives the same rows
only if the patterns bind it before anything depends on it. This module imports rdflib's parser,
which is slow: ``sparql_queries`` keeps what it says of the shipped queries.
"""

import math
from dataclasses import replace
from itertools import chain, product
from typing import Any

import pyoxigraph
from pyshacl.helper.sparql_query_helper import SPARQLQueryHelper
from rdflib import Literal, URIRef, Variable
from rdflib.plugins.sparql import algebra, parser

from gmn_toolkit.rdf.sparql_tree import node_name, unwrap
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.validation.engine_equivalence.expressions import (
    Expressions,
    Scope,
    Value,
    made_from,
)
from gmn_toolkit.validation.engine_equivalence.proofs import Proof, UnprovenError
from gmn_toolkit.validation.engine_equivalence.triple_patterns import THIS, Triples, properties_in

_RESERVED = {"PATH", "currentShape", "shapesGraph", "failure"}
_NOTHING: set[tuple[Term, ...]] = {()}
_MOST_SETS = 64
_KEYWORDS = {
    "OrderBy": "ORDER BY",
    "Slice": "LIMIT or OFFSET",
    "ToMultiSet": "a sub-query",
    "LeftJoin": "inner OPTIONAL",
}


def prove_query(text: str) -> Proof:
    """Return the proof that pyoxigraph gives pySHACL's rows, or raise ``UnprovenError``."""
    query = _parse(text)
    if query.name != "SelectQuery" or query.datasetClause:
        raise UnprovenError("anything but a plain SELECT")
    node = query.p.p if query.p.name == "Distinct" else query.p
    if node.name != "Project":
        raise _unsupported(node)
    prover = _Prover()
    scope = prover.outer(node.p)
    if prover.has_groups and not _drops_empty_group(node.p):
        raise UnprovenError("GROUP BY with no HAVING that compares an aggregate")
    if THIS not in node.PV:
        raise UnprovenError("a query that does not select $this")
    _require_this(scope)
    try:
        pyoxigraph.Store().query(text)
    except (SyntaxError, RuntimeError) as error:
        raise UnprovenError("syntax that only rdflib reads") from error
    reads = frozenset(prover.triples.reads)
    needs = _required_properties(node.p) if prover.triples.reads_only_this else _NOTHING
    return Proof(reads, frozenset(prover.triples.caveats), frozenset(() if () in needs else needs))


def _required_properties(node: Any) -> set[tuple[Term, ...]]:
    """Return sets of properties, of which ``$this`` must have one whole set to match."""
    if node.name == "Union":
        return _required_properties(node.p1) | _required_properties(node.p2)
    if node.name == "Join":
        parts = [_required_properties(node.p1), _required_properties(node.p2)]
    elif node.name == "BGP":
        parts = [{(term,) for term in properties_in(path)} for _, path, _ in node.triples]
    else:
        return _required_properties(node.p1 if node.name == "LeftJoin" else node.p)
    if math.prod(map(len, parts)) > _MOST_SETS:
        return _NOTHING
    return {tuple(sorted(set(chain(*sets)))) for sets in product(*parts)}


def _parse(text: str) -> Any:
    """Return a query's algebra, or raise ``UnprovenError`` if pySHACL refuses the query."""
    try:
        SPARQLQueryHelper(None, None, text).check_invalid_sparql(text)  # type: ignore[no-untyped-call]
        tree = parser.parseQuery(text)
        algebra.traverse(tree, _check_syntax_node)
        return algebra.translateQuery(tree).algebra
    except UnprovenError:
        raise
    except Exception as error:  # pySHACL, rdflib and pyparsing each raise their own.
        raise UnprovenError("a query that pySHACL refuses") from error


def _check_syntax_node(node: Any) -> None:
    """Raise ``UnprovenError`` for a reserved variable, BASE or a constant filter.

    This looks at the parse tree, since the algebra no longer shows them.
    """
    if isinstance(node, Variable) and str(node) in _RESERVED:
        raise UnprovenError(f"${node}")
    name = node_name(node)
    if name == "Base" or (name == "Filter" and isinstance(unwrap(node.expr), Literal)):
        raise UnprovenError("BASE, or a filter that is a constant")


def _drops_empty_group(node: Any) -> bool:
    """Return whether HAVING starts by comparing an aggregate, which drops an empty group.

    Where nothing matches, rdflib makes one empty group, and pySHACL may report it.
    """
    while node.name == "Extend":
        node = node.p
    test: Any = node.expr if node.name == "Filter" else None
    while node_name(test) == "ConditionalAndExpression":
        test = test.expr
    is_comparison = node_name(test) == "RelationalExpression" and "IN" not in test.op
    return is_comparison and isinstance(test.expr, Variable) and test.expr.startswith("__agg_")


def _unsupported(node: Any) -> UnprovenError:
    """Return the error for an operator of the algebra that is not supported where it stands."""
    return UnprovenError(_KEYWORDS.get(node.name, f"{node.name} in this place"))


def _require_this(scope: Scope) -> Scope:
    """Return the scope, or raise ``UnprovenError`` if ``$this`` may be unbound in it."""
    if THIS not in scope or scope[THIS].may_be_unbound:
        raise UnprovenError("a query whose first patterns do not bind $this")
    return scope


class _Prover:
    """Walks a query's algebra, and raises ``UnprovenError`` where the engines may differ.

    A scope maps each variable to what is known of its value.
    """

    def __init__(self) -> None:
        self.triples = Triples()
        self.expressions = Expressions(self.triples.caveats, self.exists)
        self.has_groups = False

    def outer(self, node: Any) -> Scope:
        """Check the outermost group and what is done with its rows, and return its scope."""
        if node.name == "Filter":
            scope = _require_this(self.outer(node.p))
            self.expressions.demand("boolean", node.expr, scope)
            return scope
        if node.name == "Extend":
            return self.extend(node, self.outer(node.p))
        if node.name == "Join":
            return self.inner(node.p2, self.outer(node.p1))
        if node.name == "LeftJoin":
            return self.optional(node, _require_this(self.outer(node.p1)))
        if node.name == "AggregateJoin":
            return self.groups(node, _require_this(self.outer(node.p.p)))
        return self.inner(node, {})

    def inner(self, node: Any, scope: Scope) -> Scope:
        """Check an inner group, and return the scope with the variables that it binds.

        rdflib shows an inner group the variables around it, so it may have no filter on them.
        """
        if node.name == "BGP":
            return self.triples.bind(node.triples, scope)
        if node.name == "Join":
            return self.inner(node.p2, self.inner(node.p1, scope))
        if node.name == "Union":
            self.triples.repeats_rows = True
            return _merged(self.inner(node.p1, scope), self.inner(node.p2, scope))
        if node.name == "Extend" and isinstance(node.expr, URIRef | Literal):
            return self.extend(node, self.inner(node.p, scope))
        raise _unsupported(node)

    def exists(self, node: Any, scope: Scope) -> None:
        """Check the pattern inside ``EXISTS``, which may have a filter."""
        if node.name == "Filter":
            self.expressions.demand("boolean", node.expr, self.inner(node.p, scope))
        else:
            self.inner(node, scope)

    def extend(self, node: Any, scope: Scope) -> Scope:
        """Check a ``BIND``, and return the scope with its variable."""
        if node.var in scope:
            raise UnprovenError(f"?{node.var}, which is bound twice")
        is_copy = isinstance(node.expr, Variable) and node.expr in scope
        value = scope[node.expr] if is_copy else self.expressions.value(node.expr, scope)
        return {**scope, node.var: value}

    def optional(self, node: Any, scope: Scope) -> Scope:
        """Check an ``OPTIONAL``, and return the scope with its variables, which may be unbound."""
        matched = self.inner(node.p2, scope)
        if node_name(node.expr) != "TrueFilter":
            self.expressions.demand("boolean", node.expr, matched)
        return _merged(scope, matched)

    def groups(self, node: Any, scope: Scope) -> Scope:
        """Check ``GROUP BY`` and its aggregates, and return the scope of their results."""
        self.has_groups = True
        keys = node.p.expr or ()
        if THIS not in keys or not all(isinstance(key, Variable) for key in keys):
            raise UnprovenError("groups that are not by $this and other variables")
        results = {}
        for each in node.A:
            name = each.name.removeprefix("Aggregate_").upper()
            value = Value("term") if each.vars == "*" else self.expressions.value(each.vars, scope)
            if name == "SAMPLE" and each.vars in keys:
                results[each.res] = value
            elif name in ("MIN", "MAX"):
                kind = "integer" if value.kind == "integer" else "string"
                results[each.res] = made_from(kind, self.expressions.demand(kind, each.vars, scope))
            elif self.counts_alike(name, each, value):
                results[each.res] = Value("integer")
            else:
                raise UnprovenError(f"{name} in this place")
        return results

    def counts_alike(self, name: str, aggregate: Any, value: Value) -> bool:
        """Return whether the aggregate is a COUNT or SUM that both engines compute alike."""
        if aggregate.distinct:
            return name == "COUNT" and value.kind in ("term", "iri") and aggregate.vars != "*"
        return not self.triples.repeats_rows and (name, value.kind) in (
            ("COUNT", "term"),
            ("SUM", "integer"),
        )


def _merged(first: Scope, second: Scope) -> Scope:
    """Return the scope after either of two branches. A variable of only one may be unbound."""
    merged = {}
    for variable in {*first, *second}:
        values = [scope[variable] for scope in (first, second) if variable in scope]
        if values[0].kind != values[-1].kind:
            raise UnprovenError(f"?{variable}, which has values of different kinds")
        is_open = len(values) == 1 or any(value.may_be_unbound for value in values)
        merged[variable] = replace(made_from(values[0].kind, *values), may_be_unbound=is_open)
    return merged
