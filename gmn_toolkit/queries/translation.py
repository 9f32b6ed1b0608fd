"""Turns a user's query into the one that the engine runs.

The engine never sees the user's own text. It gets tokens written afresh, in which the only bare
words are known ones; so no spelling of SERVICE or of an update can reach it.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from gmn_toolkit.queries.expressions import COMPARISONS, Expressions, value_of
from gmn_toolkit.queries.literal_values import FUNCTIONS
from gmn_toolkit.rdf.sparql_tokens import Scanner
from gmn_toolkit.rdf.terms import Term, text_of

_KEYWORDS = "SELECT CONSTRUCT DESCRIBE ASK WHERE OPTIONAL UNION MINUS LATERAL VALUES UNDEF"
_CONSTANTS = {"A": "a", "TRUE": "true", "FALSE": "false"}
_CLAUSES = ("GROUP", "HAVING", "ORDER", "LIMIT", "OFFSET", "VALUES", "}", "")
_LINE_MARK = re.compile("\0([0-9]+)\0")


@dataclass
class Translation:
    """A query as rewritten for the engine, with what is needed to show its answer and errors."""

    text: str = ""
    lines: list[int] = field(default_factory=list)
    """For each line of ``text``, the line of the user's query."""
    variables: dict[str, None] = field(default_factory=dict)
    """In the order in which they are first named."""
    columns: list[str] = field(default_factory=list)
    """Empty for ``SELECT *`` and the other forms of query."""
    is_ordered: bool = False


def translate(scanner: Scanner, stored: Callable[[Term], Term]) -> Translation:
    """Read the scanner's query, and return it rewritten for the engine.

    ``stored`` gives the form in which the store holds an IRI or a literal.
    """
    return _Translator(scanner, stored).run()


class _Translator(Expressions):
    """A parser of a whole query, whose methods return the rewritten text."""

    def __init__(self, scanner: Scanner, stored: Callable[[Term], Term]) -> None:
        super().__init__(scanner, stored)
        self.result = Translation(variables=self.variables)

    def run(self) -> Translation:
        """Translate the whole text, or raise ``GmnError`` if it is not exactly one query."""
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
        """Read a query or sub-query with its modifiers, and return it rewritten."""
        scanner = self.scanner
        head, columns = [], {}
        if scanner.take_sign("SELECT"):
            head = ["SELECT", scanner.take_sign("DISTINCT", "REDUCED") or ""]
            columns = self.projection()
        body = self.pattern(until=_CLAUSES)
        body += self.grouping(columns)
        if scanner.take_sign("HAVING"):
            tests = map(value_of, self.conditions(self.primary))
            body += " HAVING " + " ".join(f"({each})" for each in tests)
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
        """Read the columns of SELECT, and return each with its expression, if it has one."""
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
        """Read any GROUP BY, and return it rewritten.

        SQL lets a column repeat the expression that it is grouped by, but SPARQL wants a name. Such
        an entry of ``columns`` is changed to use one.
        """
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
        """Read one condition of ORDER BY, and return it rewritten to sort by meaning."""
        direction = self.scanner.take_sign("ASC", "DESC") or "ASC"
        return f"{direction}({FUNCTIONS.order}({self.primary()}))"

    def conditions(self, read: Callable[[], str]) -> list[str]:
        """Call ``read`` until the next clause begins, and return what each call gave."""
        found = [read()]
        while self.scanner.peek() not in _CLAUSES:
            found.append(read())
        return found

    def group(self) -> str:
        """Read a pattern or sub-query in braces, and return it rewritten."""
        self.expect("{")
        inside = self.query() if self.scanner.peek() == "SELECT" else self.pattern(until=("}", ""))
        self.expect("}")
        return f"{{ {inside} }}"

    def pattern(self, until: tuple[str, ...]) -> str:
        """Read a graph pattern up to one of these tokens, and return it rewritten."""
        scanner, parts = self.scanner, []
        while scanner.peek() not in until:
            if scanner.peek() == "{":
                parts.append(self.group())
            elif scanner.take_sign("FILTER"):
                parts.append(f"FILTER ({value_of(self.primary())})")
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
        """Return the next token of a pattern with its line mark, or refuse an unknown word."""
        token = self.take()
        text = token.text
        if token.kind == "blank":
            text = f"_:b{text.encode().hex()}"
        elif token.kind == "word" and text not in (*_KEYWORDS.split(), *_CONSTANTS):
            raise self.unexpected(token)
        if text in (*COMPARISONS, "&&", "||"):
            raise self.unexpected(token)
        return f"\0{token.line}\0{_CONSTANTS.get(text, text)}"
