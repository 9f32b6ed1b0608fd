"""RDF terms as strings in N-Triples syntax: ``<iri>``, ``_:blank``, ``"text"@la``.

Strings are several times smaller and quicker than term objects, keep each literal exactly as it
was typed, and are what both SHACL engines read.
"""

import json
import re
from collections.abc import Iterable
from typing import TypeAlias

Term: TypeAlias = str
Triple: TypeAlias = tuple[Term, Term, Term]

_XSD_STRING = "<http://www.w3.org/2001/XMLSchema#string>"
_LANG_STRING = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>"

# The same escapes as pyoxigraph writes, so that one literal has one spelling.
_ESCAPES = {code: f"\\u{code:04X}" for code in (*range(0x20), 0x7F, 0xFFFE, 0xFFFF)} | {
    ord(character): f"\\{letter}"
    for character, letter in zip('\b\t\n\f\r"\\', 'btnfr"\\', strict=True)
}
_NEEDS_ESCAPE = re.compile('[\x00-\x1f"\\\\\x7f\ufffe\uffff]')


def iri(address: str) -> Term:
    """Return the term for an address: ``<address>``."""
    return f"<{address}>"


def literal(text: str, datatype: Term | None = None, language: str | None = None) -> Term:
    """Return the term for a literal, with its text escaped. A language overrides a datatype."""
    if _NEEDS_ESCAPE.search(text):
        text = text.translate(_ESCAPES)
    if language:
        return f'"{text}"@{language.lower()}'
    if datatype and datatype != _XSD_STRING:
        return f'"{text}"^^{datatype}'
    return f'"{text}"'


def is_iri(term: Term) -> bool:
    """Return whether the term is an IRI."""
    return term[0] == "<"


def is_blank(term: Term) -> bool:
    """Return whether the term is a blank node."""
    return term[0] == "_"


def is_literal(term: Term) -> bool:
    """Return whether the term is a literal of any kind."""
    return term[0] == '"'


def text_of(term: Term) -> str:
    """Return an IRI without its brackets, a literal's text, or a blank node's ``_:label``."""
    if term[0] == "<":
        return term[1:-1]
    if term[0] == "_":
        return term
    text = term[1 : term.rindex('"')]
    return str(json.loads(f'"{text}"', strict=False)) if "\\" in text else text


def texts_of(terms: Iterable[Term]) -> list[str]:
    """Return ``text_of`` each term. This is quicker than calling it for each."""
    return [t[1 : t.rindex('"')] if t[0] == '"' and "\\" not in t else text_of(t) for t in terms]


def language_of(term: Term) -> str | None:
    """Return a literal's language tag, or None if the term has none."""
    suffix = term[term.rindex('"') + 1 :] if term[0] == '"' else ""
    return suffix[1:] if suffix.startswith("@") else None


def datatype_of(term: Term) -> Term | None:
    """Return a literal's datatype, stated or implied, or None if the term is no literal."""
    if term[0] != '"':
        return None
    suffix = term[term.rindex('"') + 1 :]
    if not suffix:
        return _XSD_STRING
    return _LANG_STRING if suffix[0] == "@" else suffix[2:]


def is_text(term: Term) -> bool:
    """Return whether the term is a plain string literal, with or without a language."""
    return term[0] == '"' and term[-1] != ">"


def local_name(term: Term) -> str:
    """Return the part of an IRI after its last ``#``, ``/`` or ``:``, such as ``E21_Person``."""
    address = text_of(term).rstrip("/#")
    return address[max(address.rfind("#"), address.rfind("/"), address.rfind(":")) + 1 :]
