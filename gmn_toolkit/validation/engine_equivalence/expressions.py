"""The SPARQL expressions on which pyoxigraph agrees with rdflib.

The two treat errors differently, and compare unlike things differently. So each expression gets a
kind, and only those pass that can raise no error once the data's values are of the kinds demanded.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from rdflib import Literal, URIRef, Variable

from gmn_toolkit.rdf.namespaces import XSD
from gmn_toolkit.rdf.rdflib_bridge import from_node
from gmn_toolkit.rdf.terms import Term, datatype_of, is_iri, is_text, language_of
from gmn_toolkit.validation.engine_equivalence.proofs import Doubt, Route, UnprovenError
from gmn_toolkit.validation.engine_equivalence.regular_expressions import (
    check_replacement,
    pattern_oddities,
)
from gmn_toolkit.validation.engine_equivalence.risky_values import odd_values


@dataclass(frozen=True)
class Value:
    kind: str
    """``term`` for whatever the data holds; else iri, string, text, integer, number or boolean."""
    routes: frozenset[Route] = frozenset()
    """To the data that it is made from."""
    constants: frozenset[Term] = frozenset()
    """What else it is made from."""
    may_be_unbound: bool = False


Scope = Mapping[Any, Value]

# What a function may demand: the kinds that will do, and the values in the data that will not.
_DEMANDS = {
    "any": (("iri", "string", "text", "integer", "number", "boolean"), None),
    "named": (("iri", "string", "text", "integer"), "blank"),
    "literal": (("string", "text"), "not literal"),
    "text": (("string", "text"), "not text"),
    "string": (("string",), "not string"),
    "node or string": (("iri", "string"), "not node or string"),
    "integer": (("integer",), "not integer"),
    "number": (("integer", "number"), "not number"),
    "boolean": (("boolean",), ""),
}
_FUNCTIONS = {
    **dict.fromkeys(("isIRI", "isURI", "isBLANK", "isLITERAL"), (("any",), "boolean")),
    **dict.fromkeys(("CONTAINS", "STRSTARTS", "STRENDS"), (("text", "string"), "boolean")),
    **dict.fromkeys(("STRBEFORE", "STRAFTER"), (("string", "string"), "string")),
    **dict.fromkeys(("LCASE", "UCASE"), (("string",), "string")),
    "STR": (("named",), "string"),
    "LANG": (("literal",), "string"),
    "STRLEN": (("text",), "integer"),
}


def constant(node: Any) -> Value:
    """A store rewrites other literals, and so would match more than the same term."""
    term = from_node(node)
    if is_iri(term):
        kind = "iri"
    elif is_text(term) and not getattr(node, "datatype", None):
        kind = "text" if language_of(term) else "string"
    elif not odd_values("not number", [term]):
        kind = "integer" if datatype_of(term) == XSD.integer else "number"
    elif datatype_of(term) == XSD.boolean and str(node) in ("true", "false"):
        kind = "boolean"
    else:
        raise UnprovenError(f"the literal {term}")
    return Value(kind, constants=frozenset({term}))


def made_from(kind: str, *parts: Value) -> Value:
    routes = frozenset().union(*(part.routes for part in parts))
    return Value(kind, routes, frozenset().union(*(part.constants for part in parts)))


class Expressions:
    def __init__(self, doubts: set[Doubt], prove_exists: Callable[[Any, Scope], None]) -> None:
        self._doubts = doubts
        self._prove_exists = prove_exists

    def demand(self, wanted: str, node: Any, scope: Scope) -> Value:
        return self._as(wanted, self.value(node, scope))

    def value(self, node: Any, scope: Scope) -> Value:
        if isinstance(node, Variable):
            if node not in scope or scope[node].may_be_unbound:
                raise UnprovenError(f"?{node} where it may be unbound")
            return scope[node]
        if isinstance(node, Literal | URIRef):
            return constant(node)
        name = node.name.removeprefix("Builtin_").removesuffix("Expression")
        if name in _FUNCTIONS:
            return self._function(name, node, scope)
        if name in _SPECIAL:
            return _SPECIAL[name](self, node, scope)
        raise UnprovenError("a cast or a function of its own" if name == "Function" else name)

    def _as(self, wanted: str, value: Value) -> Value:
        kinds, oddity = _DEMANDS[wanted]
        if value.kind == "term" and oddity:
            self._doubts.update(Doubt(oddity, route) for route in value.routes)
        elif value.kind not in kinds and wanted != "any":
            raise UnprovenError(f"a value of the kind {value.kind} where {wanted} is needed")
        return value

    def _unless(self, oddity: str, value: Value) -> None:
        if odd_values(oddity, value.constants):
            raise UnprovenError(f"a {oddity} in a constant")
        self._doubts.update(Doubt(oddity, route) for route in value.routes)

    def _function(self, name: str, node: Any, scope: Scope) -> Value:
        wanted, kind = _FUNCTIONS[name]
        given = [node.arg] if len(wanted) == 1 else [node.arg1, node.arg2]
        parts = [self.demand(*pair, scope) for pair in zip(wanted, given, strict=True)]
        if name in ("LCASE", "UCASE"):
            self._unless("rare character", parts[0])
        return made_from(kind, *parts)

    def _logical(self, node: Any, scope: Scope) -> Value:
        for part in (node.expr, *node.other):
            self.demand("boolean", part, scope)
        return Value("boolean")

    def _not(self, node: Any, scope: Scope) -> Value:
        return self.demand("boolean", node.expr, scope)

    def _additive(self, node: Any, scope: Scope) -> Value:
        for part in (node.expr, *(node.other or ())):
            self.demand("integer", part, scope)
        return Value("integer")

    def _relational(self, node: Any, scope: Scope) -> Value:
        left = self.value(node.expr, scope)
        if node.op in ("IN", "NOT IN") and not isinstance(node.other, list):
            raise UnprovenError("IN with an empty list")
        for other in node.other if isinstance(node.other, list) else [node.other]:
            right = self.value(other, scope)
            kinds = {left.kind, right.kind}
            if node.op in ("<", ">", "<=", ">="):
                wanted = "number" if kinds & {"integer", "number"} else "string"
            elif kinds & {"integer", "number"}:
                wanted = "integer" if "IN" in node.op else "number"
            else:
                wanted = "any" if "iri" in kinds or kinds == {"boolean"} else "node or string"
            self._as(wanted, left)
            self._as(wanted, right)
        return Value("boolean")

    def _same_term(self, node: Any, scope: Scope) -> Value:
        """rdflib tells a string that was worked out from the same string in the data."""
        kinds = {self.value(part, scope).kind for part in (node.arg1, node.arg2)}
        if not kinds <= {"term", "iri"} and kinds != {"boolean"}:
            raise UnprovenError("sameTerm on a literal")
        return Value("boolean")

    def _bound(self, node: Any, scope: Scope) -> Value:
        if node.arg not in scope:
            raise UnprovenError(f"?{node.arg}, which nothing binds")
        return Value("boolean")

    def _exists(self, node: Any, scope: Scope) -> Value:
        self._prove_exists(node.graph, scope)
        return Value("boolean")

    def _if(self, node: Any, scope: Scope) -> Value:
        self.demand("boolean", node.arg1, scope)
        return _either([self.value(node.arg2, scope), self.value(node.arg3, scope)])

    def _coalesce(self, node: Any, scope: Scope) -> Value:
        *first, last = node.arg
        options = [scope.get(each) if isinstance(each, Variable) else None for each in first]
        if None in options:
            raise UnprovenError("COALESCE over anything but variables")
        return _either([*filter(None, options), self.value(last, scope)])

    def _concat(self, node: Any, scope: Scope) -> Value:
        if not isinstance(node.arg, list):
            raise UnprovenError("CONCAT of nothing")
        return made_from("string", *(self.demand("string", part, scope) for part in node.arg))

    def _substr(self, node: Any, scope: Scope) -> Value:
        for number in (node.start, *([] if node.length is None else [node.length])):
            if not (isinstance(number, Literal) and constant(number).kind == "integer"):
                raise UnprovenError("SUBSTR at a position that is worked out")
            if int(number) < 1:
                raise UnprovenError("SUBSTR at a position below 1")
        return made_from("string", self.demand("string", node.arg, scope))

    def _regex(self, node: Any, scope: Scope) -> Value:
        text = self.demand("text", node.text, scope)
        for oddity in pattern_oddities(_written(node.pattern), _written(node.flags)):
            self._unless(oddity, text)
        return Value("boolean")

    def _replace(self, node: Any, scope: Scope) -> Value:
        text, pattern = self.demand("string", node.arg, scope), _written(node.pattern)
        if node.flags is not None:
            raise UnprovenError("REPLACE with flags")
        for oddity in pattern_oddities(pattern):
            self._unless(oddity, text)
        check_replacement(pattern, _written(node.replacement))
        return made_from("string", text, constant(node.replacement))


_SPECIAL: dict[str, Callable[[Expressions, Any, Scope], Value]] = {
    **dict.fromkeys(("ConditionalAnd", "ConditionalOr"), Expressions._logical),
    **dict.fromkeys(("Additive", "UnaryMinus"), Expressions._additive),
    **dict.fromkeys(("EXISTS", "NOTEXISTS"), Expressions._exists),
    "UnaryNot": Expressions._not,
    "Relational": Expressions._relational,
    "sameTerm": Expressions._same_term,
    "BOUND": Expressions._bound,
    "IF": Expressions._if,
    "COALESCE": Expressions._coalesce,
    "CONCAT": Expressions._concat,
    "SUBSTR": Expressions._substr,
    "REGEX": Expressions._regex,
    "REPLACE": Expressions._replace,
}


def _either(options: list[Value]) -> Value:
    kinds = {option.kind for option in options}
    if len(kinds) > 1:
        raise UnprovenError("a choice between values of different kinds")
    return made_from(kinds.pop(), *options)


def _written(node: Any) -> str:
    if node is not None and not (isinstance(node, Literal) and constant(node).kind == "string"):
        raise UnprovenError("a pattern that is worked out")
    return "" if node is None else str(node)
