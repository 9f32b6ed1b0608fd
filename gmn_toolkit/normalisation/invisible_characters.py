"""Characters that cannot be seen, in text from any reader."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from itertools import filterfalse

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.normalisation.statement_table import Statements
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term, is_literal, literal, text_of

_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
# Not the joiners, which Persian and other scripts need.
_INVISIBLE = re.compile("[\xad\u200b\u2060\ufeff]")
_ODD_SPACE = re.compile("[\xa0\u2000-\u200a\u202f]")
_NAME_ASPECTS = ("name", "patronymic", "source name")


def invisible_character_hits(
    statements: Statements, terms: Collection[Term], ontology: Ontology
) -> Iterator[Hit]:
    """Yield a hit for each text with a control character, and each name with an invisible one.

    For speed, only the few texts with an escape or a letter outside ASCII are looked at.
    """
    unusual = {*filterfalse(str.isascii, terms), *(term for term in terms if "\\" in term)}
    texts = {term: text_of(term) for term in unusual if is_literal(term)}
    odd = {term for term, text in texts.items() if _cleaned(text) != text}
    names = set(ontology.with_aspect(*_NAME_ASPECTS)) if odd else ()
    reifications = statements.reifications() if odd else {}
    for position in statements.positions(statements.objects, odd):
        record, path, value = statements[position]
        text, source = texts[value], statements.origins.source(position)
        if record in reifications:
            if path == RDF.object:
                continue
            record = statements.reified(reifications[record])[0]
        details = {"suggestion": literal(_cleaned(text))}
        if found := sorted(set(_CONTROL.findall(text))):
            details["characters"] = literal(", ".join(f"U+{ord(each):04X}" for each in found))
            yield Hit("control-character", record, path, value, details, source)
        elif path in names:
            details["what"] = literal(_describe_oddities(text))
            yield Hit("name-hidden-characters", record, path, value, details, source)


def _cleaned(text: str) -> str:
    """Return the text in NFC, with ordinary spaces and no control or invisible characters."""
    spaced = _ODD_SPACE.sub(" ", re.sub("[\x0b\x0c\x85]", " ", text))
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", _CONTROL.sub("", spaced)))


def _describe_oddities(text: str) -> str:
    """Return a phrase that lists the kinds of invisible oddity in a text, for a message."""
    kinds = {
        "a non-breaking or other special space": _ODD_SPACE.search(text),
        "an invisible character": _INVISIBLE.search(text),
        "an accent that is stored apart from its letter": not unicodedata.is_normalized(
            "NFC", text
        ),
    }
    return " and ".join(kind for kind, is_there in kinds.items() if is_there)
