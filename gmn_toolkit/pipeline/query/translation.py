"""Turns a user's query into the one that the engine runs.

The engine never sees the user's own text. It gets tokens written afresh, in which the only bare
words are those listed here; so no spelling of SERVICE or of an update can reach it.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from gmn_toolkit.pipeline.query.values import FUNCTIONS
from gmn_toolkit.rdf.namespaces import XSD
from gmn_toolkit.rdf.sparql_text import Scanner, Token
from gmn_toolkit.rdf.terms import Term, text_of

_KEYWORDS = "SELECT CONSTRUCT DESCRIBE ASK WHERE OPTIONAL UNION MINUS LATERAL VALUES UNDEF"
_CONSTANTS = {"A": "a", "TRUE": "true", "FALSE": "false"}
_ON_VALUES = "SUM AVG ABS CEIL FLOOR ROUND ISNUMERIC HOURS MINUTES SECONDS TIMEZONE TZ"
_OURS = "MIN MAX YEAR MONTH DAY DATATYPE"
_PLAIN = (
    "COUNT SAMPLE GROUP_CONCAT STR LANG LANGMATCHES BOUND IRI URI BNODE RAND CONCAT SUBSTR STRLEN "
    "REPLACE UCASE LCASE ENCODE_FOR_URI CONTAINS STRSTARTS STRENDS STRBEFORE STRAFTER NOW UUID "
    "STRUUID MD5 SHA1 SHA256 SHA384 SHA512 COALESCE IF STRLANG STRDT SAMETERM ISIRI ISURI ISBLANK "
    "ISLITERAL REGEX"
)
_CHOOSING = ("COALESCE", "IF", "SAMPLE", "MIN", "MAX")
_UPDATES = "INSERT DELETE LOAD CLEAR DROP CREATE ADD MOVE COPY WITH"
_REFUSALS = {
    "SERVICE": "SERVICE is not run, since a query never uses the network. Save that data and "
    "give it as an input",
    **dict.fromkeys(("FROM", "GRAPH"), "the inputs are one graph, so leave FROM and GRAPH out"),
    **dict.fromkeys(
        _UPDATES.split(), "a query changes nothing and loads nothing, so no update is run"
    ),
}
_CLAUSES = ("GROUP", "HAVING", "ORDER", "LIMIT", "OFFSET", "VALUES", "}", "")
_COMPARISONS = ("=", "!=", "<", ">", "<=", ">=")
_LINE_MARK = re.compile("\0([0-9]+)\0")


@dataclass
class Translation:
    text: str = ""
    lines: list[int] = field(default_factory=list)
    """For each line of ``text``, the line of the user's query."""
    variables: dict[str, None] = field(default_factory=dict)
    """In the order in which they are first named."""
    columns: list[str] = field(default_factory=list)
    """Empty for ``SELECT *`` and the other forms of query."""
    is_ordered: bool = False


def translate(scanner: Scanner, stored: Callable[[Term], Term]) -> Translation:
    """``stored`` gives the form in which the store holds an IRI or a literal."""
    return _Translator(scanner, stored).run()


class _Translator:
    def __init__(self, scanner: Scanner, stored: Callable[[Term], Term]) -> None:
        self.scanner = scanner
        self.stored = stored
        self.result = Translation()

    def run(self) -> Translation:
        scanner, result = self.scanner, self.result
        if not scanner.peek():
            raise scanner.fault("there is no query")
        try:
            text = self.query(outermost=True)
        except RecursionError as error:
            raise scanner.fault("the brackets are nested too deeply") from error
        if scanner.peek():
            self.pattern_token()
            raise scanner.fault("the query has ended, but the text goes on")
        result.lines = [1, *map(int, _LINE_MARK.findall(text))]
        result.text = _LINE_MARK.sub("\n", text)
        return result

    def query(self, *, outermost: bool = False) -> str:
        scanner = self.scanner
        head, columns = [], {}
        if scanner.take_sign("SELECT"):
            head = ["SELECT", scanner.take_sign("DISTINCT", "REDUCED") or ""]
            columns = self.projection()
        body = self.pattern(until=_CLAUSES)
        body += self.grouping(columns)
        if scanner.take_sign("HAVING"):
            body += " HAVING " + " ".join(f"({each})" for each in self.conditions(self.primary))
        if is_ordered := bool(scanner.take_sign("ORDER")):
            self.expect("BY")
            # Rows that tie would otherwise come in the engine's order.
            ties = [f"STR({name})" for name in columns or self.result.variables]
            body += f" ORDER BY {' '.join([*self.conditions(self.sort_key), *ties])}"
        while word := scanner.take_sign("LIMIT", "OFFSET"):
            number = text_of(scanner.take().text or '""')
            if not number.isdecimal():
                raise scanner.fault(f"a whole number must follow {word}")
            body += f" {word} {int(number)}"
        body += self.pattern(until=("}", ""))
        if outermost:
            self.result.columns, self.result.is_ordered = list(columns), is_ordered
        shown = [f"({text} AS {name})" if text else name for name, text in columns.items()]
        return " ".join([*head, *(shown or ["*"] if head else []), body])

    def projection(self) -> dict[str, str | None]:
        """Each column, with the expression that gives it."""
        columns: dict[str, str | None] = {}
        if self.scanner.take_sign("*"):
            return columns
        while not columns or self.scanner.peek() not in ("WHERE", "{", "FROM"):
            expression = None
            if self.scanner.take_sign("("):
                expression = self.expression()
                self.expect("AS")
            name = self.variable()
            if name in columns:
                raise self.scanner.fault(f"the column {name} is selected twice")
            columns[name] = expression
            if expression:
                self.expect(")")
        return columns

    def grouping(self, columns: dict[str, str | None]) -> str:
        """SQL lets a column repeat the expression that it is grouped by; SPARQL wants a name."""
        if not self.scanner.take_sign("GROUP"):
            return ""
        self.expect("BY")

        def key() -> str:
            bracketed = self.scanner.take_sign("(")
            text = self.expression() if bracketed else self.primary()
            name = self.variable() if bracketed and self.scanner.take_sign("AS") else None
            if bracketed:
                self.expect(")")
            if text.startswith("?") and not name:
                return text
            for column, expression in columns.items():
                if expression and _LINE_MARK.sub("", expression) == _LINE_MARK.sub("", text):
                    name = name or column
                    columns[column] = None if name == column else name
            return f"({text} AS {name})" if name else f"({text})"

        return f" GROUP BY {' '.join(self.conditions(key))}"

    def sort_key(self) -> str:
        direction = self.scanner.take_sign("ASC", "DESC") or "ASC"
        return f"{direction}({FUNCTIONS.order}({self.primary()}))"

    def conditions(self, read: Callable[[], str]) -> list[str]:
        found = [read()]
        while self.scanner.peek() not in _CLAUSES:
            found.append(read())
        return found

    def group(self) -> str:
        self.expect("{")
        inside = self.query() if self.scanner.peek() == "SELECT" else self.pattern(until=("}", ""))
        self.expect("}")
        return f"{{ {inside} }}"

    def pattern(self, until: tuple[str, ...]) -> str:
        scanner, parts = self.scanner, []
        while scanner.peek() not in until:
            if scanner.peek() == "{":
                parts.append(self.group())
            elif scanner.take_sign("FILTER"):
                parts.append(f"FILTER ({_value(self.primary())})")
            elif scanner.take_sign("BIND"):
                self.expect("(")
                expression = self.expression()
                self.expect("AS")
                parts.append(f"BIND ({expression} AS {self.variable()})")
                self.expect(")")
            else:
                parts.append(self.pattern_token())
        return " ".join(parts)

    def pattern_token(self) -> str:
        token = self.take()
        text = token.text
        if token.kind == "blank":
            text = f"_:b{text.encode().hex()}"
        elif text == "-" and self.scanner.peek()[:1].isdigit():
            text = self.stored(f'"-{self.scanner.take().text[1:]}')
        elif token.kind == "word" and text not in (*_KEYWORDS.split(), *_CONSTANTS):
            raise self.stray(token)
        if text in (*_COMPARISONS, "&&", "||"):
            raise self.stray(token)
        return f"\0{token.line}\0{_CONSTANTS.get(text, text)}"

    def expression(self) -> str:
        return self.chain(("||",), lambda: self.chain(("&&",), self.comparison))

    def comparison(self) -> str:
        left = self.sum()
        if sign := self.scanner.take_sign(*_COMPARISONS):
            return _compared(left, sign, self.sum())
        if not (word := self.scanner.take_sign("IN", "NOT")):
            return left
        if word == "NOT":
            self.expect("IN")
        tests = " || ".join(_compared(left, "=", each) for each in self.arguments()) or "false"
        return f"({tests})" if word == "IN" else f"(!({tests}))"

    def sum(self) -> str:
        return self.chain(("+", "-"), lambda: self.chain(("*", "/"), self.signed))

    def chain(self, signs: tuple[str, ...], read: Callable[[], str]) -> str:
        text = read()
        while sign := self.scanner.take_sign(*signs):
            text = f"({_value(text)} {sign} {_value(read())})"
        return text

    def signed(self) -> str:
        sign = self.scanner.take_sign("!", "+", "-")
        return f"({sign} {_value(self.signed())})" if sign else self.primary()

    def primary(self) -> str:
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
            raise self.stray(token)
        return token.text

    def call(self, token: Token) -> str:
        name = token.text
        if token.kind == "word" and name not in f"{_PLAIN} {_ON_VALUES} {_OURS}".split():
            raise self.stray(token)
        self.expect("(")
        distinct = self.scanner.take_sign("DISTINCT") or ""
        arguments = ["*"] if self.scanner.take_sign("*") else self.listed()
        if name in _ON_VALUES.split() or (name in XSD and name != XSD.string):
            arguments = [_value(argument) for argument in arguments]
        inside = ", ".join(arguments)
        if self.scanner.take_sign(";"):
            self.expect("SEPARATOR")
            self.expect("=")
            if (separator := self.take()).kind != "literal":
                raise self.stray(separator)
            inside += f" ; SEPARATOR = {separator.text}"
        self.expect(")")
        if name in _OURS.split():
            name, distinct = FUNCTIONS[name.lower()], ""
        text = f"\0{token.line}\0{name}({distinct} {inside})"
        return text if token.text in _CHOOSING else f"({text})"

    def arguments(self) -> list[str]:
        self.expect("(")
        found = self.listed()
        self.expect(")")
        return found

    def listed(self) -> list[str]:
        found = [] if self.scanner.peek() == ")" else [self.expression()]
        while self.scanner.take_sign(","):
            found.append(self.expression())
        return found

    def variable(self) -> str:
        token = self.take()
        if token.kind != "variable":
            raise self.stray(token, "a variable such as ?name")
        return token.text

    def take(self) -> Token:
        token = self.scanner.take()
        if token.kind == "variable":
            self.result.variables.setdefault(token.text)
        elif token.kind in ("iri", "literal"):
            return token._replace(text=self.stored(token.text))
        return token

    def expect(self, sign: str) -> None:
        if not self.scanner.take_sign(sign):
            raise self.stray(self.scanner.take(), f"“{sign}”")

    def stray(self, token: Token, wanted: str | None = None) -> Exception:
        found = f"“{token.text[:80]}”" if token.text else "the end of the query"
        cause = (
            f"{found} stands where {wanted} should" if wanted else f"{found} makes no sense here"
        )
        return self.scanner.fault(_REFUSALS.get(token.text, cause))


def _value(operand: str) -> str:
    """What is in brackets has been computed, so it cannot be a value as entered."""
    return operand if operand.startswith("(") else f"{FUNCTIONS.value}({operand})"


def _compared(left: str, sign: str, right: str) -> str:
    as_dates = f'{FUNCTIONS.compare}({left}, "{sign}", {right})'
    return f"(COALESCE({as_dates}, {_value(left)} {sign} {_value(right)}))"
