"""Rewrites a query's expressions, so that they compute with what the values mean.

In the rewritten text, a line number between two NULs marks where the user's text had a token.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable

from gmn_toolkit.queries.literal_values import FUNCTIONS
from gmn_toolkit.rdf.namespaces import XSD
from gmn_toolkit.rdf.sparql_tokens import Scanner, Token
from gmn_toolkit.rdf.terms import Term

_ALL, _NONE = slice(None), slice(0)
_ON_VALUES = "SUM AVG ABS CEIL FLOOR ROUND ISNUMERIC HOURS MINUTES SECONDS TIMEZONE TZ"
_CUSTOM = "MIN MAX YEAR MONTH DAY DATATYPE STRDT"
_ON_TERMS = (
    "COUNT SAMPLE GROUP_CONCAT STR LANG LANGMATCHES BOUND IRI URI BNODE RAND CONCAT STRLEN "
    "REPLACE UCASE LCASE ENCODE_FOR_URI CONTAINS STRSTARTS STRENDS STRBEFORE STRAFTER NOW UUID "
    "STRUUID MD5 SHA1 SHA256 SHA384 SHA512 COALESCE STRLANG SAMETERM ISIRI ISURI ISBLANK "
    "ISLITERAL REGEX"
)
_VALUE_ARGUMENTS = {
    **dict.fromkeys(f"{_ON_TERMS} {_CUSTOM}".split(), _NONE),
    **dict.fromkeys(_ON_VALUES.split(), _ALL),
    "IF": slice(1),
    "SUBSTR": slice(1, None),
    XSD.string: _NONE,
}
"""For each function, the arguments that it takes by value. A cast takes its argument so."""
_MAY_GIVE_ENTERED = ("COALESCE", "IF", "SAMPLE", "MIN", "MAX", "STRDT")
_UPDATES = "INSERT DELETE LOAD CLEAR DROP CREATE ADD MOVE COPY WITH"
_REFUSALS = {
    "SERVICE": "SERVICE is not run, since a query never uses the network. Save that data and "
    "give it as an input",
    **dict.fromkeys(("FROM", "GRAPH"), "the inputs are one graph, so leave FROM and GRAPH out"),
    **dict.fromkeys(
        _UPDATES.split(), "a query changes nothing and loads nothing, so no update is run"
    ),
}
COMPARISONS = ("=", "!=", "<", ">", "<=", ">=")


class Expressions(ABC):
    """A recursive-descent parser of SPARQL expressions, whose methods return the rewritten text.

    ``stored`` gives the form in which the store holds an IRI or a literal.
    """

    def __init__(self, scanner: Scanner, stored: Callable[[Term], Term]) -> None:
        self.scanner = scanner
        self.stored = stored
        self.variables: dict[str, None] = {}

    @abstractmethod
    def group(self) -> str:
        """Read a pattern in braces, as after EXISTS, and return it rewritten."""

    def expression(self) -> str:
        """Read a whole expression, and return it rewritten."""
        return self.chain(("||",), lambda: self.chain(("&&",), self.comparison))

    def comparison(self) -> str:
        """Read a sum with any comparison or ``IN`` after it, and return it rewritten."""
        left = self.sum()
        if sign := self.scanner.take_sign(*COMPARISONS):
            return _compared(left, sign, self.sum())
        if not (word := self.scanner.take_sign("IN", "NOT")):
            return left
        if word == "NOT":
            self.expect("IN")
        tests = " || ".join(_compared(left, "=", each) for each in self.arguments()) or "false"
        return f"({tests})" if word == "IN" else f"(!({tests}))"

    def sum(self) -> str:
        """Read an arithmetic expression, and return it rewritten."""
        return self.chain(("+", "-"), lambda: self.chain(("*", "/"), self.signed))

    def chain(self, signs: tuple[str, ...], read: Callable[[], str]) -> str:
        """Read operands joined by these operators, and return them bracketed from the left."""
        text = read()
        while sign := self.scanner.take_sign(*signs):
            text = f"({value_of(text)} {sign} {value_of(read())})"
        return text

    def signed(self) -> str:
        """Read an operand with any ``!``, ``+`` or ``-`` before it, and return it rewritten."""
        if self.scanner.peek() not in ("!", "+", "-"):
            return self.primary()
        return f"({self.take().text} {value_of(self.signed())})"

    def primary(self) -> str:
        """Read a term, variable, call, EXISTS or bracketed expression, and return it rewritten."""
        scanner = self.scanner
        if scanner.take_sign("("):
            text = self.expression()
            self.expect(")")
            return text
        if word := scanner.take_sign("EXISTS", "NOT"):
            if word == "NOT":
                self.expect("EXISTS")
            return f"({'NOT ' if word == 'NOT' else ''}EXISTS {self.group()})"
        token = self.take()
        if token.text in ("TRUE", "FALSE"):
            return token.text.lower()
        if token.kind == "word" or (token.text in XSD and scanner.peek() == "("):
            return self.call(token)
        if token.kind not in ("iri", "literal", "variable"):
            raise self.unexpected(token)
        return token.text

    def call(self, token: Token) -> str:
        """Read the arguments of the function that the token names, and return the call."""
        name = token.text
        if token.kind == "word" and name not in _VALUE_ARGUMENTS:
            raise self.unexpected(token)
        self.expect("(")
        distinct = self.scanner.take_sign("DISTINCT") or ""
        arguments = ["*"] if self.scanner.take_sign("*") else self.listed()
        by_value = _VALUE_ARGUMENTS.get(name, _ALL)
        arguments[by_value] = map(value_of, arguments[by_value])
        inside = ", ".join(arguments)
        if name == "GROUP_CONCAT":  # The engine joins only strings, and keeps their language.
            inside = f"STR({inside})"
        elif name in ("MIN", "MAX"):  # One unbound value would leave the whole result unbound.
            inside = f"COALESCE({inside}, {FUNCTIONS.unbound})"
        if self.scanner.take_sign(";"):
            self.expect("SEPARATOR")
            self.expect("=")
            if (separator := self.take()).kind != "literal":
                raise self.unexpected(separator)
            inside += f" ; SEPARATOR = {separator.text}"
        self.expect(")")
        if name in _CUSTOM.split():
            name, distinct = FUNCTIONS[name.lower()], ""
        text = f"\0{token.line}\0{name}({distinct} {inside})"
        return text if token.text in _MAY_GIVE_ENTERED else f"({text})"

    def arguments(self) -> list[str]:
        """Read a list of expressions in brackets, and return each rewritten."""
        self.expect("(")
        found = self.listed()
        self.expect(")")
        return found

    def listed(self) -> list[str]:
        """Read expressions that are separated by commas, and return each rewritten."""
        found = [] if self.scanner.peek() == ")" else [self.expression()]
        while self.scanner.take_sign(","):
            found.append(self.expression())
        return found

    def variable(self) -> str:
        """Read a variable and return it, or raise ``GmnError`` if something else comes next."""
        token = self.take()
        if token.kind != "variable":
            raise self.unexpected(token, "a variable such as ?name")
        return token.text

    def take(self) -> Token:
        """Return the next token, with a term in the store's form. Note each variable."""
        token = self.scanner.take()
        if token.kind == "variable":
            self.variables.setdefault(token.text)
        elif token.kind in ("iri", "literal"):
            return token._replace(text=self.stored(token.text))
        return token

    def expect(self, sign: str) -> None:
        """Read this sign or keyword, or raise ``GmnError`` if something else comes next."""
        if not self.scanner.take_sign(sign):
            raise self.unexpected(self.scanner.take(), f"“{sign}”")

    def unexpected(self, token: Token, wanted: str | None = None) -> Exception:
        """Return the error for a token that does not belong here, or for a refused keyword."""
        found = f"“{token.text[:80]}”" if token.text else "the end of the query"
        cause = (
            f"{found} stands where {wanted} should" if wanted else f"{found} makes no sense here"
        )
        return self.scanner.fault(_REFUSALS.get(token.text, cause))


def value_of(operand: str) -> str:
    """Return the operand wrapped in the function that turns a literal as entered into its value.

    An operand in brackets has been computed, so it needs no wrapping.
    """
    return operand if operand.startswith("(") else f"{FUNCTIONS.value}({operand})"


def _compared(left: str, sign: str, right: str) -> str:
    """Return SPARQL that compares two operands as dates if they are dates, and else by value."""
    as_dates = f'{FUNCTIONS.compare}({left}, "{sign}", {right})'
    return f"(COALESCE({as_dates}, {value_of(left)} {sign} {value_of(right)}))"
