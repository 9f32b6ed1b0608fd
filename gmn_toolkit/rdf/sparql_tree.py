"""Parses a SPARQL query with rdflib, and walks the tree. It is slow to import: do so where needed.

The checks of a shape's query read this tree, because it is the one that pySHACL runs.
"""

from collections.abc import Iterator
from typing import Any

from rdflib.plugins.sparql import algebra
from rdflib.plugins.sparql.parser import parseQuery
from rdflib.plugins.sparql.parserutils import CompValue


def parse_tree(text: str, *, full_iris: bool = False) -> Any:
    """Return the query's prologue and body, or None if the text is no query.

    With ``full_iris``, prefixed names and literals become rdflib's terms, and a prefix that is not
    declared gives None too.
    """
    try:
        tree = parseQuery(text)
        if full_iris:
            names = algebra.translatePrologue(tree[0], None)
            tree[1] = algebra.traverse(
                tree[1], visitPost=lambda n: algebra.translatePName(n, names)
            )
    except Exception:  # rdflib raises the bare class.
        return None
    return tree


def node_name(node: object) -> str:
    """Return the grammar's name for a node, such as ``Filter``, or "" for a term or a list."""
    return node.name if isinstance(node, CompValue) else ""


def walk(node: Any, stop: tuple[str, ...] = ()) -> Iterator[Any]:
    """Yield the node and all below it, without entering the nodes whose names are in ``stop``."""
    yield node
    if node_name(node) not in stop and not isinstance(node, str) and hasattr(node, "__iter__"):
        for child in node.values() if isinstance(node, CompValue) else node:
            yield from walk(child, stop)


def unwrap(expression: Any) -> Any:
    """Return an operand without the wrappers that the parser adds for each level of precedence."""
    while node_name(expression).endswith("Expression") and expression.other is None:
        expression = expression.expr
    return expression
