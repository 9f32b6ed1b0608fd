"""Cuts the text of a SPARQL query into tokens, with every name written out as a full IRI."""

import re
from collections.abc import Mapping
from typing import NamedTuple

import pyoxigraph

from gmn_toolkit.system.errors import GmnError

_NAME_PART = r"(?:[\w:\-\u00b7\u0300-\u036f]|%[0-9A-Fa-f]{2}|\\[_~.\-!$&'()*+,;=/?#@%])"
_SPACE = re.compile(r"(?:\s+|#[^\r\n]*)*+")
_TOKEN = re.compile(
    r'''(?P<text>"""(?:[^"\\]|\\.|"(?!""))*+"""|"(?:[^"\\\r\n]|\\.)*+"'''
    r"""|'''(?:[^'\\]|\\.|'(?!''))*+'''|'(?:[^'\\\r\n]|\\.)*+')"""
    r'|(?P<iri><(?:[^<>"{}|^`\\\x00-\x20]|\\[uU][0-9A-Fa-f]{4})*+>)'
    r"|(?P<variable>[?$]\w+)"
    r"|(?P<blank>_:\w(?:[\w.-]*[\w-])?)"
    rf"|(?P<name>(?:[^\W\d_](?:[\w.-]*[\w-])?)?:(?:{_NAME_PART}(?:\.*{_NAME_PART})*+)?)"
    r"|(?P<number>[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)[eE][+-]?[0-9]+|[0-9]*\.[0-9]+|[0-9]+))"
    r"|(?P<language>@[A-Za-z]+(?:--?[A-Za-z0-9]+)*)"
    r"|(?P<word>[A-Za-z][A-Za-z0-9_]*)"
    r"|(?P<sign>\^\^|\|\||&&|!=|<=|>=|[-+*/|^?!=<>.,;(){}\[\]])"
    r"|(?P<end>\Z)",
    re.DOTALL,
)
# After an operand these are operators, although they can also begin an IRI or a number.
_OPERATOR = re.compile(r"<=?|[+-]")


class Token(NamedTuple):
    """One token of a query, with the line on which it starts."""

    kind: str
    """``iri``, ``literal``, ``variable``, ``blank``, ``word``, ``sign`` or ``end``."""
    text: str
    """An IRI or a literal is a term, a variable begins with ``?``, and a word is in capitals."""
    line: int


class Scanner:
    """Reads a query's tokens one by one, after taking in its PREFIX and BASE lines.

    It reads on demand, since ``<`` opens an IRI in some places and compares in others.
    """

    def __init__(self, text: str, name: str, prefixes: Mapping[str, str], base: str) -> None:
        self.prefixes = dict(prefixes)
        self.base = base
        self._text, self._name = text, name
        self._position, self._line = 0, 1
        while (word := self._match()[0].upper()) in ("PREFIX", "BASE"):
            self._advance()
            prefix = self._advance() if word == "PREFIX" else None
            address = self._advance()
            if address.lastgroup != "iri" or (prefix and not prefix[0].endswith(":")):
                raise self.fault("write a prefix as PREFIX name: <address>")
            if prefix:
                self.prefixes[prefix[0][:-1]] = self._term(address[0])[1:-1]
            else:
                self.base = self._term(address[0])[1:-1]

    def peek(self) -> str:
        """Return the next token's text in capitals, without consuming it."""
        return self._match()[0].upper()

    def take_sign(self, *signs: str) -> str | None:
        """Consume and return the next token if it is one of these signs or keywords, else None.

        Here ``<``, ``+`` and ``-`` are operators, and never the start of an IRI or a number.
        """
        match = _OPERATOR.match(self._text, self._skip()) or self._match()
        if match[0].upper() not in signs:
            return None
        self._position = match.end()
        return match[0].upper()

    def take(self) -> Token:
        """Consume and return the next token. A literal comes with its language or datatype."""
        match = self._advance()
        kind, text, line = match.lastgroup or "", match[0], self._line
        if kind in ("iri", "name"):
            return Token("iri", self._iri(match), line)
        if kind == "text":
            self._line += text.count("\n")
            if self._match().lastgroup == "language":
                text += self._advance()[0]
            elif self.take_sign("^^"):
                text += f"^^{self._iri(self._advance())}"
        if kind in ("text", "number"):
            return Token("literal", self._term(text), line)
        if kind == "variable":
            return Token(kind, f"?{text[1:]}", line)
        return Token(kind, text.upper() if kind == "word" else text, line)

    def fault(self, cause: str) -> GmnError:
        """Return an error that names the query and the current line."""
        return GmnError(f"{self._name}, line {self._line}: {cause}.")

    def _skip(self) -> int:
        """Move past spaces and comments, and return the new position."""
        space = _SPACE.match(self._text, self._position)
        assert space is not None
        self._line += space[0].count("\n")
        self._position = space.end()
        return self._position

    def _match(self) -> re.Match[str]:
        """Return the next token's match without consuming it, or raise ``GmnError``."""
        if match := _TOKEN.match(self._text, self._skip()):
            return match
        character = self._text[self._position]
        if character in "\"'":
            raise self.fault("a quotation mark is not closed")
        raise self.fault(f"SPARQL has no use for “{character}” here")

    def _advance(self) -> re.Match[str]:
        """Consume the next token, and return its match."""
        match = self._match()
        self._position = match.end()
        return match

    def _iri(self, match: re.Match[str]) -> str:
        """Return the full IRI that a matched address or prefixed name stands for."""
        if match.lastgroup == "iri":
            return self._term(match[0])
        prefix, _, name = match[0].partition(":")
        if match.lastgroup != "name":
            raise self.fault("a datatype must follow ^^")
        if prefix not in self.prefixes:
            raise self.fault(f"the prefix {prefix}: is not known. Add PREFIX {prefix}: <address>")
        return self._term("<" + self.prefixes[prefix] + name.replace("\\", "") + ">")

    def _term(self, written: str) -> str:
        """Return an IRI or literal of the query as an N-Triples term.

        Turtle spells terms as SPARQL does, so its parser resolves addresses and escapes.
        """
        try:
            statement = f"<a:> <a:> {written} ."
            (quad,) = pyoxigraph.parse(statement, pyoxigraph.RdfFormat.TURTLE, base_iri=self.base)
        except (SyntaxError, ValueError) as error:
            raise self.fault(f"{written[:80]} is no legal address or value") from error
        return str(quad.object)
