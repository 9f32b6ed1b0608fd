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
from gmn_toolkit.validation.engine_equivalence.proofs import Caveat, Route, UnprovenError
from gmn_toolkit.validation.engine_equivalence.regular_expressions import (
    check_replacement,
    pattern_risks,
)
from gmn_toolkit.validation.engine_equivalence.risky_values import risky_values


@dataclass(frozen=True)
class Value:
    """What is known of an expression's value before the query is run."""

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
    """Return what is known of an IRI or a literal in a query, or raise ``UnprovenError``.

    Only plain strings, numbers and booleans pass. A store rewrites other literals, and so would
    match more than the same term.
    """
    term = from_node(node)
    if is_iri(term):
        kind = "iri"
    elif is_text(term) and not getattr(node, "datatype", None):
        kind = "text" if language_of(term) else "string"
    elif not risky_values("not number", [term]):
        kind = "integer" if datatype_of(term) == XSD.integer else "number"
    elif datatype_of(term) == XSD.boolean and str(node) in ("true", "false"):
        kind = "boolean"
    else:
        raise UnprovenError(f"the literal {term}")
    return Value(kind, constants=frozenset({term}))


def made_from(kind: str, *parts: Value) -> Value:
    """Return a value of this kind that is computed from the parts, and so has their sources."""
    routes = frozenset().union(*(part.routes for part in parts))
    return Value(kind, routes, frozenset().union(*(part.constants for part in parts)))


class Expressions:
    """Infers the kind of each expression, and records the values on which the engines may differ.

    Each method raises ``UnprovenError`` for an expression on which they may differ whatever the
    data.
    """

    def __init__(self, caveats: set[Caveat], prove_exists: Callable[[Any, Scope], None]) -> None:
        self._caveats = caveats
        self._prove_exists = prove_exists

    def demand(self, wanted: str, node: Any, scope: Scope) -> Value:
        """Check an expression that must be of the wanted kind, and return what is known of it."""
        return self._require_kind(wanted, self.value(node, scope))

    def value(self, node: Any, scope: Scope) -> Value:
        """Check an expression, and return what is known of its value."""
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

    def _require_kind(self, wanted: str, value: Value) -> Value:
        """Refuse a value that is not of the wanted kind, or add a caveat if it is from the data."""
        kinds, risk = _DEMANDS[wanted]
        if value.kind == "term" and risk:
            self._caveats.update(Caveat(risk, route) for route in value.routes)
        elif value.kind not in kinds and wanted != "any":
            raise UnprovenError(f"a value of the kind {value.kind} where {wanted} is needed")
        return value

    def _add_caveat(self, risk: str, value: Value) -> None:
        """Add a caveat for this risk in the value's data, and refuse a constant that has it."""
        if risky_values(risk, value.constants):
            raise UnprovenError(f"a {risk} in a constant")
        self._caveats.update(Caveat(risk, route) for route in value.routes)

    def _function(self, name: str, node: Any, scope: Scope) -> Value:
        """Check a call of one of ``_FUNCTIONS``, and return the kind of its result."""
        wanted, kind = _FUNCTIONS[name]
        given = [node.arg] if len(wanted) == 1 else [node.arg1, node.arg2]
        parts = [self.demand(*pair, scope) for pair in zip(wanted, given, strict=True)]
        if name in ("LCASE", "UCASE"):
            self._add_caveat("rare character", parts[0])
        return made_from(kind, *parts)

    def _logical(self, node: Any, scope: Scope) -> Value:
        """Check ``&&`` or ``||``, whose operands must be booleans."""
        for part in (node.expr, *node.other):
            self.demand("boolean", part, scope)
        return Value("boolean")

    def _not(self, node: Any, scope: Scope) -> Value:
        """Check ``!``, whose operand must be a boolean."""
        return self.demand("boolean", node.expr, scope)

    def _additive(self, node: Any, scope: Scope) -> Value:
        """Check a sum, a difference or a negation, whose operands must be integers."""
        for part in (node.expr, *(node.other or ())):
            self.demand("integer", part, scope)
        return Value("integer")

    def _relational(self, node: Any, scope: Scope) -> Value:
        """Check a comparison or ``IN``, whose sides both engines must compare alike."""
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
            self._require_kind(wanted, left)
            self._require_kind(wanted, right)
        return Value("boolean")

    def _same_term(self, node: Any, scope: Scope) -> Value:
        """Check ``sameTerm``, which may not take a computed or constant string or number.

        rdflib tells a computed string from the same string in the data.
        """
        kinds = {self.value(part, scope).kind for part in (node.arg1, node.arg2)}
        if not kinds <= {"term", "iri"} and kinds != {"boolean"}:
            raise UnprovenError("sameTerm on a literal")
        return Value("boolean")

    def _bound(self, node: Any, scope: Scope) -> Value:
        """Check ``BOUND``, whose variable must be one that some pattern can bind."""
        if node.arg not in scope:
            raise UnprovenError(f"?{node.arg}, which nothing binds")
        return Value("boolean")

    def _exists(self, node: Any, scope: Scope) -> Value:
        """Check the pattern of ``EXISTS`` or ``NOT EXISTS``."""
        self._prove_exists(node.graph, scope)
        return Value("boolean")

    def _if(self, node: Any, scope: Scope) -> Value:
        """Check ``IF``, which needs a boolean test and two results of one kind."""
        self.demand("boolean", node.arg1, scope)
        return _one_of([self.value(node.arg2, scope), self.value(node.arg3, scope)])

    def _coalesce(self, node: Any, scope: Scope) -> Value:
        """Check ``COALESCE``, in which all arguments but the last must be variables."""
        *first, last = node.arg
        options = [scope.get(each) if isinstance(each, Variable) else None for each in first]
        if None in options:
            raise UnprovenError("COALESCE over anything but variables")
        return _one_of([*filter(None, options), self.value(last, scope)])

    def _concat(self, node: Any, scope: Scope) -> Value:
        """Check ``CONCAT``, whose arguments must be strings."""
        if not isinstance(node.arg, list):
            raise UnprovenError("CONCAT of nothing")
        return made_from("string", *(self.demand("string", part, scope) for part in node.arg))

    def _substr(self, node: Any, scope: Scope) -> Value:
        """Check ``SUBSTR``, whose start and length must be constants of at least 1."""
        for number in (node.start, *([] if node.length is None else [node.length])):
            if not (isinstance(number, Literal) and constant(number).kind == "integer"):
                raise UnprovenError("SUBSTR at a position that is worked out")
            if int(number) < 1:
                raise UnprovenError("SUBSTR at a position below 1")
        return made_from("string", self.demand("string", node.arg, scope))

    def _regex(self, node: Any, scope: Scope) -> Value:
        """Check ``REGEX``, and add caveats for texts that the engines may match differently."""
        text = self.demand("text", node.text, scope)
        for risk in pattern_risks(_constant_string(node.pattern), _constant_string(node.flags)):
            self._add_caveat(risk, text)
        return Value("boolean")

    def _replace(self, node: Any, scope: Scope) -> Value:
        """Check ``REPLACE``, and add caveats for texts that the engines may match differently."""
        text, pattern = self.demand("string", node.arg, scope), _constant_string(node.pattern)
        if node.flags is not None:
            raise UnprovenError("REPLACE with flags")
        for risk in pattern_risks(pattern):
            self._add_caveat(risk, text)
        check_replacement(pattern, _constant_string(node.replacement))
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


def _one_of(options: list[Value]) -> Value:
    """Return a value that may be any of the options, which must all be of one kind."""
    kinds = {option.kind for option in options}
    if len(kinds) > 1:
        raise UnprovenError("a choice between values of different kinds")
    return made_from(kinds.pop(), *options)


def _constant_string(node: Any) -> str:
    """Return a constant string's text ("" for None), or else raise ``UnprovenError``."""
    if node is not None and not (isinstance(node, Literal) and constant(node).kind == "string"):
        raise UnprovenError("a pattern that is worked out")
    return "" if node is None else str(node)
