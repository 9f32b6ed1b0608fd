"""The values on which the engines may differ. The patterns are over terms as N-Triples has them."""

import re
from collections.abc import Iterable

from gmn_toolkit.rdf.namespaces import RDF, XSD
from gmn_toolkit.rdf.terms import Term

ALPHABET = " -~\xa0-±´¶-¸»¿-įĲ-ňŊ-žΑ-ΡΣ-Ωά-ία-ώЀ-џא-תء-غف-يḀ-ẕẠ-ỹ‐-‧"
"""Python and Rust agree on these characters' case, and on which are letters."""

_STRING = r'".*"$'
_INTEGER = r"(0|-?[1-9][0-9]{0,8})"
_YEAR = "(?!0000)[0-9]{4}"
_MONTH = "-(0[1-9]|1[0-2])"
_DAY = "-((0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)"
_DATE = f"({_YEAR}{_DAY}|[0-9]{{2}}(0[48]|[2468][048]|[13579][26])-02-29)"
_WELL_FORMED = {
    XSD.integer: _INTEGER,
    XSD.decimal: rf"{_INTEGER}([.][0-9]{{1,6}})?",
    XSD.boolean: "true|false",
    XSD.gYear: _YEAR,
    XSD.gYearMonth: _YEAR + _MONTH,
    XSD.date: _DATE,
    XSD.dateTime: f"{_DATE}T([01][0-9]|2[0-3])(:[0-5][0-9]){{2}}Z?",
}


def _typed(text: str, datatype: Term) -> str:
    """Return a regular expression for a literal of this datatype whose text matches ``text``."""
    return rf'"({text})"\^\^{re.escape(datatype)}$'


_WHOLE_NUMBER = _typed(_INTEGER, XSD.integer)
_FRACTION = _typed(rf"{_INTEGER}[.][0-9]{{0,5}}[1-9]", XSD.decimal)

RISKS = {
    "blank": "^_",
    "not literal": '^[^"]',
    "not text": r'^[^"]|>$',
    "not string": f"^(?!{_STRING})",
    "not node or string": f"^(?![<_]|{_STRING})",
    "not integer": f"^(?!{_WHOLE_NUMBER})",
    "not number": f"^(?!{_WHOLE_NUMBER}|{_FRACTION})",
    # Python's $ also matches before a last line break, and its \s takes in four control characters.
    "line break": r"\\[nr]",
    "separator": r"\\u001[C-F]",
    "rare character": rf"[^{ALPHABET}]|\\[ubf]",
    # On a path with * or +, rdflib takes these for no value at all.
    "zero": r'^""|^"(false|[+-]?[0.]+([eE].*)?|-?P.*)"\^',
}


def risky_values(risk: str, terms: Iterable[Term]) -> set[Term]:
    """Return the terms that have a risk.

    ``risk`` is a key of ``RISKS``, or a datatype whose ill-formed or unusual literals are meant.
    """
    if risk in RISKS:
        return set(filter(re.compile(RISKS[risk]).search, terms))
    if risk in (XSD.string, RDF.langString):
        return set()
    plain = re.compile(_typed(_WELL_FORMED.get(risk, "(?!)"), risk))
    return {term for term in terms if term.endswith(risk) and not plain.match(term)}
