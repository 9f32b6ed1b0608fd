"""The SPARQL and the regular expressions inside shapes."""

import re
from collections.abc import Iterator
from dataclasses import replace

import pyoxigraph

from gmn_toolkit.explanation.corrections import corrections
from gmn_toolkit.maintenance.check.sources import Sources
from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.rules import read_rule, shape_text
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RULE, SH
from gmn_toolkit.rdf.terms import Term, literal, text_of
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.validation.sparql_queries import read_query

_FORBIDDEN = re.compile(r"(?<![?\w])(MINUS|SERVICE|VALUES)\b", re.IGNORECASE)
_SELECTS_THIS = re.compile(r"\s*(BASE\s*<>\s*)?SELECT\b[^{]*(\?this\b|\*)", re.IGNORECASE)
_POSITION = re.compile(r"error at (\d+):")
_STRING = r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"""
_REGEX_CALL = re.compile(
    rf"\b(?:REGEX|REPLACE)\s*\((?:[^(),\"']|\((?:[^()]|\([^()]*\))*\))*,\s*({_STRING})\s*[,)]",
    re.IGNORECASE,
)


def line_in_query(end: Source, query: Term, line: int) -> Source:
    """The file's line for a line of a query; the parser places a text where it ends."""
    return end._replace(line=max(1, (end.line or 1) - text_of(query).count("\n") + line - 1))


def query_hits(sources: Sources) -> Iterator[Hit]:
    for group, shapes in sources.checked_groups().items():
        for node, select in shapes.pairs(SH.select):
            if fault := _query_fault(shapes, node):
                at = line_in_query(sources.place(node, SH.select), select, fault[1])
                yield sources.hit("query-invalid", node, SH.select, at=at, cause=fault[0])
        for node in shapes.subjects_of(RULE.correction):
            if cause := _correction_fault(shapes, node):
                yield sources.hit("query-invalid", node, RULE.correction, cause=cause)
        for node, pattern in shapes.pairs(SH.pattern):
            cause = _python_fault(text_of(pattern))
            # A project's own shapes go to pySHACL where the fast engine lacks something.
            if not cause and group != "project" and not _is_fast_regex(literal(text_of(pattern))):
                cause = "look-around and back-references are not available"
            if cause:
                yield sources.hit("pattern-invalid", node, SH.pattern, pattern, cause=cause)


def _query_fault(shapes: Graph, node: Term) -> tuple[str, int] | None:
    """What is wrong, and on which line of the query."""
    query, select = read_query(shapes, node), shape_text(shapes, node, SH.select)
    if forbidden := _FORBIDDEN.search(query.outline):
        return f"SHACL does not allow {forbidden[0].upper()} in a query", 1
    try:
        pyoxigraph.Store().query(_offline(re.sub(r"[$?]PATH\b", "<a:b>", query.text)))
    except SyntaxError as error:
        return _syntax_fault(str(error), query.text, select)
    except RuntimeError as error:
        return str(error).rstrip("."), 1
    if not _SELECTS_THIS.match(query.outline):
        return "it must be a SELECT query that returns $this", 1
    return _regex_fault(select)


def _syntax_fault(error: str, whole: str, select: str) -> tuple[str, int]:
    if prefix := _undeclared_prefix(whole):
        line = select.partition(f"{prefix}:")[0].count("\n") + 1
        return f"the prefix {prefix}: is not declared in its sh:prefixes", line
    position, lines = _POSITION.search(error), select.split("\n")
    added = whole.count("\n") - select.count("\n")
    line = min(max(int(position[1]) - added, 1), len(lines)) if position else 1
    # The parser reads on past a mistake, often as far as the closing braces.
    while line > 1 and not re.search(r"\w", lines[line - 1]):
        line -= 1
    return f"it cannot be parsed at or before “{lines[line - 1].strip()}”", line


def _undeclared_prefix(query: str) -> str | None:
    bare = re.sub(rf"{_STRING}|<[^<>\s]*>|#.*", " ", query)
    declared = re.findall(r"PREFIX\s+([\w-]*):", bare, re.IGNORECASE)
    return next((p for p in re.findall(r"([\w-]+):", bare) if p not in (*declared, "_")), None)


def _correction_fault(shapes: Graph, node: Term) -> str | None:
    rule = read_rule(shapes, node, "")
    try:
        corrections(replace(rule, correction=_offline(rule.correction)), [])
    except GmnError:
        return "it is not a SPARQL expression"
    fault = _regex_fault(rule.correction)
    return fault[0] if fault else None


def _offline(query: str) -> str:
    """pyoxigraph parses a query only by running it, and a SERVICE would use the network."""
    return re.sub("service", "graph", query, flags=re.IGNORECASE)


def _regex_fault(query: str) -> tuple[str, int] | None:
    """SPARQL takes a bad expression for a filter that is false, so the rule would never fire."""
    for call in _REGEX_CALL.finditer(query):
        if not _is_fast_regex(call[1]) and not re.search(r"\(\?<?[=!]|\\\\[1-9]", call[1]):
            return f"{call[1]} is not a regular expression", query.count("\n", 0, call.end()) + 1
    return None


def _is_fast_regex(quoted: str) -> bool:
    try:
        return bool(pyoxigraph.Store().query(f'ASK {{ FILTER (isLiteral(REGEX("", {quoted}))) }}'))
    except SyntaxError:
        return False


def _python_fault(pattern: str) -> str | None:
    try:
        re.compile(pattern)
    except (re.error, OverflowError) as error:
        return str(error)
    return None
