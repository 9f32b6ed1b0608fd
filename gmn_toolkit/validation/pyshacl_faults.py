"""Finds the constructs in which pySHACL departs from the standards. Its verdict still stands."""

import re
from collections.abc import Iterator
from typing import Any

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import SH, XSD
from gmn_toolkit.rdf.terms import Term, datatype_of, text_of
from gmn_toolkit.validation.sparql_queries import query_text

_ORDERS = ("<", ">", "<=", ">=")
_DATE_TYPES = (XSD.date, XSD.dateTime, XSD.gYear, XSD.gYearMonth)
_ON_DATES = "a year cannot be compared with a day: use rule:later and rule:earlier for dates"


def known_faults(shapes: Graph) -> Iterator[tuple[Term, Term, str]]:
    """Yield the node, the SHACL property and the cause wherever pySHACL may misread a rule."""
    for node, pattern in shapes.pairs(SH.pattern):
        flags = "".join(map(text_of, shapes.objects(node, SH.flags)))
        for cause in _pattern_faults(text_of(pattern), flags, supported_flags="im"):
            yield node, SH.pattern, cause
    for word in (SH.minInclusive, SH.maxInclusive, SH.minExclusive, SH.maxExclusive):
        for node, limit in shapes.pairs(word):
            if datatype_of(limit) in _DATE_TYPES:
                yield node, word, _ON_DATES
    for word in (SH.lessThan, SH.lessThanOrEquals):
        for node in shapes.subjects_of(word):
            yield node, word, f"values of different datatypes get any order, and {_ON_DATES}"
    for node, path in shapes.pairs(SH.inversePath):
        if len(shapes.items(path)) > 1:
            yield node, SH.inversePath, "the steps of an inverted list are not taken in reverse"
    for node in shapes.subjects_of(SH.select):
        for cause in dict.fromkeys(_query_faults(query_text(shapes, node))):
            yield node, SH.select, cause


def _pattern_faults(pattern: str, flags: str, supported_flags: str) -> Iterator[str]:
    """Yield a sentence for each part of a regular expression or its flags that pySHACL misreads."""
    if ignored := sorted(set(flags) - set(supported_flags)):
        yield f"the flag {ignored[0]} is ignored"
    if re.search(r"\[:[a-z]+:\]|-\[[^]]+\]\]", pattern):
        yield "a class inside a class, such as [[:alpha:]], is read as single characters"


def _query_faults(text: str) -> Iterator[str]:
    """Yield a sentence for each construct of a query that rdflib runs against the standard."""
    from rdflib import Literal, Variable

    from gmn_toolkit.rdf.sparql_tree import node_name, parse_tree, unwrap, walk

    # A query that cannot be parsed gives no nodes. Another check reports it.
    nodes = list(walk(parse_tree(text)))
    computed = {node.var for node in nodes if node_name(node) == "Bind"}
    for node in nodes:
        name = node_name(node)
        if name in ("Builtin_REGEX", "Builtin_REPLACE"):
            pattern, flags = (_text(unwrap(n)) for n in (node.pattern, node.flags))
            yield from _pattern_faults(pattern, flags, "ims" if name == "Builtin_REGEX" else "")
        elif name == "RelationalExpression" and node.op in _ORDERS:
            sides = [unwrap(side) for side in (node.expr, node.other)]
            is_number = any(isinstance(s, Literal) and s.datatype for s in sides)
            from_data = {side for side in sides if isinstance(side, Variable)} - computed
            if from_data and not is_number:
                yield (
                    f"{node.op} gives values of different datatypes any order, where SPARQL gives "
                    "none: compare their STR(), or use rule:later and rule:earlier for dates"
                )
        elif name == "SelectQuery" and node.groupby and not node.having:
            yield "GROUP BY with no HAVING can give a finding where nothing matches"


def _text(node: Any) -> str:
    """Return the text of a string in a parsed query, or "" for any other expression."""
    return str(getattr(node, "string", None) or "")
