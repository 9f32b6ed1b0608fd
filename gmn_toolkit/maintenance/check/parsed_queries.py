"""Finds what a shape's query names, binds and joins, from rdflib's parse of it."""

import difflib
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from rdflib import BNode, URIRef, Variable
from rdflib.paths import InvPath, MulPath, SequencePath
from rdflib.plugins.sparql import algebra
from rdflib.plugins.sparql.parserutils import CompValue

from gmn_toolkit.maintenance.check.property_types import Sort, Sorts
from gmn_toolkit.rdf.sparql_tree import node_name, parse_tree, unwrap, walk
from gmn_toolkit.rdf.terms import Term, iri

GIVEN = frozenset(("this", "PATH", "currentShape", "shapesGraph"))
"""The variables that an engine sets."""

_FORBIDDEN = {
    "MinusGraphPattern": "MINUS",
    "ServiceGraphPattern": "SERVICE",
    "InlineData": "VALUES",
    "ValuesClause": "VALUES",
}
_EXISTS = ("Builtin_EXISTS", "Builtin_NOTEXISTS")


class Link(NamedTuple):
    """One step of a pattern. A node that has no name in the query gets one with a space in it."""

    subject: str
    predicate: Term
    value: str


class ParsedQuery:
    """A shape's query, with its IRIs, its selected variables and any forbidden keywords."""

    def __init__(self, tree: CompValue) -> None:
        self._tree = tree
        nodes = list(walk(tree))
        self.terms = sorted({iri(node) for node in nodes if isinstance(node, URIRef)})
        self.forbidden = [_FORBIDDEN[n.name] for n in nodes if node_name(n) in _FORBIDDEN]
        self._uses = Counter(str(node) for node in nodes if isinstance(node, Variable))
        self.asks_about_this = Variable("this") in walk(tree.where)
        self.selected = _selected(tree) if tree.name == "SelectQuery" else set()

    def unbound(self, given: frozenset[str] = GIVEN) -> list[str]:
        """Return the variables that are used where nothing has given them a value."""
        return sorted(set(_unbound_in_select(self._tree, set(given))))

    def probable_typos(self) -> list[tuple[str, str]]:
        """Return each variable that is named only once, with a similar one that may be meant."""
        return [
            (name, near)
            for name, count in sorted(self._uses.items())
            if count == 1 and name not in self.selected and (near := self.nearest(name))
            if sorted(name) == sorted(near) or not {name[-1], near[-1]} & set("0123456789")
        ]

    def nearest(self, name: str) -> str | None:
        """Return the query's other variable that is spelt most like this one, if any is close."""
        others = sorted(self._uses.keys() - {name})
        return next(iter(difflib.get_close_matches(name, others, n=1, cutoff=0.82)), None)

    def clash(self, sorts: Sorts, focus: Sort | None) -> str | None:
        """Return why some pattern can never match, given the domains and ranges, or None."""
        for links in _conjunctions(self._tree.where, []):
            needs: dict[str, list[Sort | None]] = defaultdict(list, {"?this": [focus]})
            for subject, predicate, value in links:
                needs[subject].append(sorts.subject(predicate))
                needs[value].append(sorts.value(predicate))
            for name, wanted in needs.items():
                if cause := sorts.clash(wanted):
                    return cause if " " in name else f"for {name}, {cause}"
            for one, other in _equated(self._tree.where):
                if cause := sorts.clash([*needs.get(one, ()), *needs.get(other, ())]):
                    return f"for {one} = {other}, {cause}"
        return None


@lru_cache(maxsize=512)
def parsed(text: str) -> ParsedQuery | None:
    """Return the parsed query, or None if the text is no query or has an undeclared prefix."""
    tree = parse_tree(text, full_iris=True)
    return None if tree is None else ParsedQuery(tree[1])


def _variables(node: Any) -> set[str]:
    """Return the names of the variables under a node, apart from those inside EXISTS."""
    return {str(each) for each in walk(node, _EXISTS) if isinstance(each, Variable)}


def _selected(select: CompValue) -> set[str]:
    """Return the variables that a SELECT returns: for ``*``, all that its pattern binds."""
    return {str(each.evar or each.var) for each in select.projection or ()} or _bound(select.where)


def _bound(node: Any) -> set[str]:
    """Return the variables to which a part of a pattern gives values."""
    match node_name(node):
        case "TriplesBlock" | "InlineData":
            return _variables(node)
        case "Bind":
            return {str(node.var)}
        case "SubSelect":
            return _selected(node)
        case "GroupGraphPatternSub":
            return set[str]().union(*map(_bound, node.part or ()))
        case "GroupOrUnionGraphPattern":
            return set[str]().union(*map(_bound, node.graph))
        case "OptionalGraphPattern" | "GraphGraphPattern":
            return _bound(node.graph)
    return set()


def _unbound_in_select(select: CompValue, outer: set[str]) -> Iterator[str]:
    """Yield the variables that a SELECT uses without a value, given those bound around it."""
    yield from _unbound_in(select.where, outer)
    known = outer | _bound(select.where)
    clauses = [select.projection, select.groupby, select.having, select.orderby]
    for node in walk(clauses, _EXISTS):
        if node_name(node) in ("vars", "GroupAs") and (
            alias := node.evar or (node.expr and node.var)
        ):
            known.add(str(alias))
    yield from _unbound_in_expression(clauses, known)


def _unbound_in(group: Any, outer: set[str]) -> Iterator[str]:
    """Yield the variables that a group's expressions use unbound, given those bound around it."""
    if node_name(group) == "SubSelect":
        yield from _unbound_in_select(group, outer & GIVEN)
        return
    so_far = set(outer)
    for part in group.part or ():
        if part.name == "Filter":
            yield from _unbound_in_expression(part.expr, outer | _bound(group))
        elif part.name == "Bind":
            yield from _unbound_in_expression(part.expr, so_far)
        for inner in _groups(part):
            yield from _unbound_in(inner, so_far)
        so_far |= _bound(part)


def _unbound_in_expression(expression: Any, known: set[str]) -> Iterator[str]:
    """Yield the variables of an expression, and of any EXISTS in it, that have no value."""
    yield from _variables(expression) - known
    for node in walk(expression, _EXISTS):
        if node_name(node) in _EXISTS:
            yield from _unbound_in(node.graph, known)


def _groups(part: CompValue) -> list[Any]:
    """Return the groups directly inside a UNION, an OPTIONAL, a GRAPH or a pair of braces."""
    if part.name == "GroupOrUnionGraphPattern":
        return list(part.graph)
    return [part.graph] if part.name in ("OptionalGraphPattern", "GraphGraphPattern") else []


def _conjunctions(group: Any, outer: list[Link]) -> Iterator[list[Link]]:
    """Yield, for each group, the links that must hold together: its own and those around it."""
    if node_name(group) == "SubSelect":
        yield from _conjunctions(group.where, [])
        return
    parts, links = group.part or (), list(outer)
    for row in (row for part in parts if part.name == "TriplesBlock" for row in part.triples):
        for subject, path, value in zip(*[iter(row)] * 3, strict=True):
            path = algebra.traverse(path, visitPost=algebra.translatePath)
            links += _links(_node(subject), path, _node(value))
    yield links
    for part in parts:
        tests = [node.graph for node in walk(part.expr, _EXISTS) if node_name(node) in _EXISTS]
        for inner in (*_groups(part), *tests):
            yield from _conjunctions(inner, links)


def _equated(group: Any) -> Iterator[tuple[str, str]]:
    """Yield the pairs of operands that a group's filters equate with a lone ``=`` or sameTerm."""
    for test in (unwrap(part.expr) for part in group.part or () if part.name == "Filter"):
        if node_name(test) == "Builtin_sameTerm":
            yield _node(unwrap(test.arg1)), _node(unwrap(test.arg2))
        elif node_name(test) == "RelationalExpression" and test.op == "=":
            yield _node(unwrap(test.expr)), _node(unwrap(test.other))


def _node(term: object) -> str:
    """Return a pattern's term as a name: ``?x`` for a variable, and else one with a space in it."""
    return (
        f"?{term}"
        if isinstance(term, Variable)
        else f" {term if isinstance(term, BNode) else id(term)}"
    )


def _links(subject: str, path: object, value: str) -> Iterator[Link]:
    """Yield the single steps that a property path requires between a subject and a value."""
    if isinstance(path, URIRef):
        yield Link(subject, iri(path), value)
    elif isinstance(path, InvPath):
        yield from _links(value, path.arg, subject)
    elif isinstance(path, MulPath) and not path.zero:
        yield from _links(subject, path.path, value)
    elif isinstance(path, SequencePath):
        between = [f"{subject} {path!r} {n} {value}" for n in range(1, len(path.args))]
        for start, step, end in zip([subject, *between], path.args, [*between, value], strict=True):
            yield from _links(start, step, end)
