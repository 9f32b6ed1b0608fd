"""Reads an ``sh:sparql`` constraint, and decides whether one run for all nodes is safe.

SHACL runs a query once for each node, with ``$this`` set. Running it once with ``$this`` free gives
the same rows only if ``$this`` is bound before anything depends on it. The tests here are on the
query's text and err on the safe side: what they do not recognise goes to pySHACL.
"""

import re
from dataclasses import dataclass

from gmn_toolkit.model.rules import shape_text
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import OWL, RDF, SH
from gmn_toolkit.rdf.terms import Term, iri
from gmn_toolkit.validation.core_engine import DIALECT

_TOKEN = re.compile(
    r"""(?P<text>\"\"\".*?\"\"\"|'''.*?'''|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')"""
    r"|(?P<iri><[^<>\"{}|^`\\\s]*>)|(?P<comment>#[^\n]*)|(?P<variable>[?$]\w+)"
    r"|(?P<name>[\w-]*:(?:[\w.-]*[\w-])?)",
    re.DOTALL,
)
_UNSUPPORTED = re.compile(
    r"(?<![?\w])(LIMIT|OFFSET|MINUS|VALUES|SERVICE|GRAPH|FROM|BASE|SAMPLE|GROUP_CONCAT|RAND|NOW|BNODE)\b"
    r"|\bSELECT\b.*\bSELECT\b|\?(?-i:PATH|currentShape|shapesGraph|failure)\b|![\s(^]*<>",
    re.IGNORECASE | re.DOTALL,
)
_VARIABLE_PREDICATE = re.compile(r'(\?\w+|<>|[;\[\]])\s*\?\w+\s+(\?|<>|""|[\[(\d+-]|true|false)')
_TRIPLES = r"(?:(?!\b(?:FILTER|BIND|OPTIONAL)\b)[^{}])*"
_BRANCH = re.compile(
    rf"\{{{_TRIPLES}(?:BIND\s*\(\s*(?:<>|\"\"|\w+)\s+AS\s+\?\w+\s*\)\s*)?\}}", re.I
)
_COMPARES_VALUES = re.compile(
    r"\?\w+\s*(?:[<>]=?|!?=)\s*(?:\?\w+|\"\"\^\^)|\b(?:MIN|MAX|YEAR)\s*\(", re.I
)


@dataclass(frozen=True)
class Query:
    text: str
    """With its prefixes."""
    outline: str
    """The text with each string as ``""``, each IRI as ``<>``, and no comments or prefixes."""
    terms: frozenset[Term]
    has_variable_predicate: bool

    @property
    def runs_once(self) -> bool:
        head, _, rest = self.outline.partition("{")
        body, _, tail = rest.rpartition("}")
        grouped = re.search(r"\b(COUNT|SUM|MIN|MAX|AVG)\s*\(|\bGROUP\b", head + tail, re.I)
        return (
            not _UNSUPPORTED.search(self.outline)
            and re.search(r"SELECT\s+(DISTINCT\s+)?(\?\w+\s+)*\?this\b", head, re.I) is not None
            and (not grouped or re.search(r"GROUP\s+BY\s+\?this\b", tail, re.I) is not None)
            and _binds_this_first(body)
            and _groups_are_plain(body)
        )

    @property
    def is_portable(self) -> bool:
        """Whether it avoids what rdflib and Oxigraph do differently: dates and regex dialects."""
        return not (DIALECT.search(self.text) or _COMPARES_VALUES.search(self.outline))


def read_query(shapes: Graph, constraint: Term) -> Query:
    select = shape_text(shapes, constraint, SH.select)
    prefixes = _declared_prefixes(shapes, constraint)
    text = "".join(f"PREFIX {prefix}: <{address}>\n" for prefix, address in prefixes.items())
    prefixes |= dict(re.findall(r"PREFIX\s+([\w-]*):\s*<([^>]*)>", select, re.I))
    terms = set()

    def outline(match: re.Match[str]) -> str:
        token = match[0]
        if match.lastgroup == "name":
            prefix, _, name = token.partition(":")
            terms.add(iri(prefixes.get(prefix, "") + name))
        elif match.lastgroup == "iri":
            terms.add(token)
        replacements = {"text": '""', "comment": "", "variable": f"?{token[1:]}"}
        return replacements.get(match.lastgroup or "", "<>")

    bare = re.sub(r"PREFIX\s*<>\s*<>", "", _TOKEN.sub(outline, select), flags=re.I)
    body = bare.partition("{")[2].rpartition("}")[0]
    if re.search(r"\sa\s", body):
        terms.add(RDF.type)
    return Query(
        text + select, bare, frozenset(terms), _VARIABLE_PREDICATE.search(body) is not None
    )


def _declared_prefixes(shapes: Graph, constraint: Term) -> dict[str, str]:
    holders = list(shapes.objects(constraint, SH.prefixes))
    for holder in holders:
        holders += [other for other in shapes.objects(holder, OWL.imports) if other not in holders]
    return {
        shape_text(shapes, declared, SH.prefix): shape_text(shapes, declared, SH.namespace)
        for holder in holders
        for declared in shapes.objects(holder, SH.declare)
    }


def _binds_this_first(body: str) -> bool:
    opening = re.match(_TRIPLES, body, re.I)
    if opening and opening[0].strip():
        return re.search(r"\?this\b", opening[0]) is not None
    union = re.match(rf"\s*{_BRANCH.pattern}(?:\s*UNION\s*{_BRANCH.pattern})*", body, re.I)
    branches = _BRANCH.findall(union[0]) if union else []
    return bool(branches) and all(re.search(r"\?this\b", branch) for branch in branches)


def _groups_are_plain(body: str) -> bool:
    """Inner groups see no outer variables in their filters, unless they are EXISTS or OPTIONAL."""
    flat = re.sub(r"\b(EXISTS|OPTIONAL)\s*\{[^{}]*\}", "", body, flags=re.I)
    return "{" not in _BRANCH.sub("", flat)
