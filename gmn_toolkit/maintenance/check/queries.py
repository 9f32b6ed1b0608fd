"""Checks the SPARQL and the regular expressions inside shapes."""

import difflib
import re
from collections.abc import Iterator
from dataclasses import replace

import pyoxigraph

from gmn_toolkit.explanation.corrections import corrections
from gmn_toolkit.maintenance.check.ineffective_shapes import focus_of
from gmn_toolkit.maintenance.check.parsed_queries import GIVEN, ParsedQuery, parsed
from gmn_toolkit.maintenance.check.property_types import Sorts
from gmn_toolkit.maintenance.check.source_files import Sources
from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import read_rule, shape_text
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RULE, SH
from gmn_toolkit.rdf.terms import Term, local_name, text_of
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.validation.pyshacl_faults import known_faults
from gmn_toolkit.validation.sparql_queries import query_text

_POSITION = re.compile(r"error at (\d+):")
_STRING = r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"""
_REGEX_CALL = re.compile(
    rf"\b(?:REGEX|REPLACE)\s*\((?:[^(),\"']|\((?:[^()]|\([^()]*\))*\))*,\s*({_STRING})\s*[,)]",
    re.IGNORECASE,
)


def line_in_query(end: Source, query: Term, line: int) -> Source:
    """Return the place in the file of one line of a query, from the place where the query ends."""
    return end._replace(line=max(1, (end.line or 1) - text_of(query).count("\n") + line - 1))


def query_hits(sources: Sources, ontology: Ontology, sorts: Sorts) -> Iterator[Hit]:
    """Yield a hit for each faulty query, correction or pattern, and each that pySHACL misreads."""
    for shapes in sources.checked_groups().values():
        for node, select in shapes.pairs(SH.select):
            if fault := _query_fault(shapes, node, sorts):
                rule, why, line = fault
                at = line_in_query(sources.place(node, SH.select), select, line)
                yield sources.hit(rule, node, SH.select, at=at, cause=why)
        for node in shapes.subjects_of(RULE.correction):
            if cause := _correction_fault(shapes, node, ontology):
                yield sources.hit("query-invalid", node, RULE.correction, cause=cause)
        for node, word, why in known_faults(shapes):
            yield sources.hit("engine-departs", node, word, cause=why)
        for node, pattern in shapes.pairs(SH.pattern):
            if cause := _python_fault(text_of(pattern)):
                yield sources.hit("pattern-invalid", node, SH.pattern, pattern, cause=cause)


def _query_fault(shapes: Graph, node: Term, sorts: Sorts) -> tuple[str, str, int] | None:
    """Return a query's first fault as the rule id, the cause and the line in the query, or None."""
    text, select = query_text(shapes, node), shape_text(shapes, node, SH.select)
    query = parsed(text)
    if query and query.forbidden:
        return "query-invalid", f"SHACL does not allow {query.forbidden[0]} in a query", 1
    try:
        pyoxigraph.Store().query(_offline(re.sub(r"[$?]PATH\b", "<a:b>", text)))
    except SyntaxError as error:
        return "query-invalid", *_syntax_fault(str(error), text, select)
    except RuntimeError as error:
        return "query-invalid", str(error).rstrip("."), 1
    if not query:
        return "query-invalid", "it is not SPARQL 1.1", 1
    if "this" not in query.selected:
        return "query-invalid", "it must be a SELECT query that returns $this", 1
    if fault := _regex_fault(select):
        return "query-invalid", *fault
    for name, cause in _variable_faults(shapes, node, query):
        before = re.split(rf"[?$]{name}\b", select, maxsplit=1)[0]
        return "variable-unbound", cause, before.count("\n") + 1
    holders = shapes.subjects_with(SH.sparql, node)
    clash = query.clash(sorts, focus_of(shapes, holders[0], sorts) if len(holders) == 1 else None)
    return ("never-matches", clash, 1) if clash else None


def _variable_faults(shapes: Graph, node: Term, query: ParsedQuery) -> Iterator[tuple[str, str]]:
    """Yield each variable that is unbound or probably misspelt, with a sentence that says so."""
    given = GIVEN if node in shapes.objects_of(SH.sparql) else GIVEN | parameters_of(shapes)
    for name in query.unbound(given):
        hint = f" (is it ?{near}?)" if (near := query.nearest(name)) else ""
        yield name, f"?{name} is used, but nothing gives it a value{hint}"
    if not query.asks_about_this:
        yield "this", "$this is selected but not in the pattern, so all records get the same answer"
    for name in sorted(query.selected - {"this", "path", "value"}):
        for near in difflib.get_close_matches(name, {"path", "value"} - query.selected, cutoff=0.8):
            if f"{name}}}" not in "".join(shapes.objects_of(SH.message)):
                yield name, f"?{name} is selected, but no message uses it (is it ?{near}?)"
    for name, near in query.probable_typos():
        if name not in given:
            yield name, f"?{name} is named only once, so it joins nothing (is it ?{near}?)"


def parameters_of(shapes: Graph) -> frozenset[str]:
    """Return the variables given to the validators of a project's own constraint components."""
    paths = (shapes.value(each, SH.path) for each in shapes.objects_of(SH.parameter))
    return frozenset(("value", *(local_name(path) for path in paths if path)))


def _syntax_fault(error: str, whole: str, select: str) -> tuple[str, int]:
    """Return pyoxigraph's syntax error in plain words, with its line in ``select``.

    ``whole`` is the text that was parsed: ``select`` with PREFIX lines before it.
    """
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
    """Return the first prefix that the query uses without declaring it, or None."""
    bare = re.sub(rf"{_STRING}|<[^<>\s]*>|#.*", " ", query)
    declared = re.findall(r"PREFIX\s+([\w-]*):", bare, re.IGNORECASE)
    return next((p for p in re.findall(r"([\w-]+):", bare) if p not in (*declared, "_")), None)


def _correction_fault(shapes: Graph, node: Term, ontology: Ontology) -> str | None:
    """Return what is wrong with the expression of a rule's ``rule:correction``, or None."""
    rule = read_rule(shapes, node, "")
    try:
        corrections(replace(rule, correction=_offline(rule.correction)), [], ontology)
    except GmnError:
        return "it is not a SPARQL expression"
    bare = re.sub(rf"{_STRING}|<[^<>\s]*>", " ", rule.correction)
    if unknown := set(re.findall(r"[?$](\w+)", bare)) - {"value", "name"}:
        return f"a correction has only ?value and ?name, and no ?{min(unknown)}"
    fault = _regex_fault(rule.correction)
    return fault[0] if fault else None


def _offline(query: str) -> str:
    """Return the query with SERVICE turned into GRAPH, so that it cannot use the network.

    pyoxigraph parses a query only by running it.
    """
    return re.sub("service", "graph", query, flags=re.IGNORECASE)


def _regex_fault(query: str) -> tuple[str, int] | None:
    """Return the cause and line of the first invalid pattern in a REGEX or REPLACE, or None.

    SPARQL takes a bad pattern for a filter that is false, so the rule would never fire.
    """
    for call in _REGEX_CALL.finditer(query):
        if not _is_pyoxigraph_regex(call[1]) and not re.search(r"\(\?<?[=!]|\\\\[1-9]", call[1]):
            return f"{call[1]} is not a regular expression", query.count("\n", 0, call.end()) + 1
    return None


def _is_pyoxigraph_regex(quoted: str) -> bool:
    """Return whether pyoxigraph accepts this quoted string as a regular expression."""
    try:
        return bool(pyoxigraph.Store().query(f'ASK {{ FILTER (isLiteral(REGEX("", {quoted}))) }}'))
    except SyntaxError:
        return False


def _python_fault(pattern: str) -> str | None:
    """Return why Python cannot compile the pattern, or None if it can."""
    try:
        re.compile(pattern)
    except (re.error, OverflowError) as error:
        return str(error)
    return None
