"""The shapes by which other SHACL tools accept a spelled-out date, such as “3 March 1450”."""

from gmn_toolkit.history.spelled_dates import words_in_dates
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDF, RULE, SH, XSD
from gmn_toolkit.rdf.terms import Triple, literal

_NOT_SPELLED = RULE["not-spelled-out"]
_SPELLED, _MARKED = RULE["spelled-out"], RULE["spelled-out.marked"]
_SIGNS = r"[\]\[0-9 .,;/?~%<>=≤≥()&°'’–—-]"
# A number, and what the canonical spelling lacks: other signs, the day first, or a season.
_MARK = (
    r"[0-9].*[^0-9TZ:+/~-]|[^0-9TZ:+/~-].*[0-9]|^sec|^[0-9]{1,2}[/-]|^[0-9]{3}$|^[0-9]{4}-2[1-4]"
)


def spelled_date_shapes(shapes: Graph) -> list[Triple]:
    """Return the statements of the shapes that recognise a spelled-out date, if a rule uses them.

    They check only the words. Only the toolkit can say whether these make a date that exists.
    """
    if (_NOT_SPELLED, RDF.type, SH.NodeShape) not in shapes:
        return []
    words = "|".join(sorted(words_in_dates()))
    return [
        (_NOT_SPELLED, SH["not"], _SPELLED),
        (_SPELLED, SH.datatype, XSD.string),
        (_SPELLED, SH.pattern, literal(f"^({_SIGNS}|({words}|[ivx]+)({_SIGNS}|$))+$")),
        (_SPELLED, SH.flags, literal("i")),
        (_SPELLED, SH.node, _MARKED),
        (_MARKED, SH.pattern, literal(_MARK)),
    ]
