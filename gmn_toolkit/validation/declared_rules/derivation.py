"""Derives a SHACL-SPARQL shape from each declared rule, and runs such shapes without SPARQL."""

import re
from collections.abc import Collection, Iterator

from gmn_toolkit.model.config import Config
from gmn_toolkit.model.limits import Limit, read_limits
from gmn_toolkit.model.rules import read_rules, shape_text
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import PREFIXES, RDF, RULE, SH, TOOLKIT_PREFIXES, XSD, prefixed
from gmn_toolkit.rdf.terms import Term, Triple, is_iri, is_literal, literal, text_of
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.declared_rules.date_comparison import DateComparison
from gmn_toolkit.validation.declared_rules.date_index import date_index_of
from gmn_toolkit.validation.declared_rules.declaration import Declaration
from gmn_toolkit.validation.declared_rules.declaration_reader import (
    TARGET_WORDS,
    DeclarationReader,
    shipped_words,
)
from gmn_toolkit.validation.declared_rules.link_rules import NoCycle, NotToItself, Unrelated
from gmn_toolkit.validation.declared_rules.spelled_date_pattern import spelled_date_shapes
from gmn_toolkit.validation.declared_rules.value_rules import AtMost, InOrder, NeedsOneOf
from gmn_toolkit.validation.shapes import CONSTRAINT, Breach, Shapes

_KINDS: dict[Term, type[Declaration]] = {
    RULE.later: DateComparison,
    RULE.earlier: DateComparison,
    RULE.noCycleOf: NoCycle,
    RULE.notToItself: NotToItself,
    RULE.linkedBy: Unrelated,
    RULE.needsOneOf: NeedsOneOf,
    RULE["count"]: AtMost,
    RULE.intervalsInOrder: InOrder,
}
_NO_CONSTRAINT = {*TARGET_WORDS, SH.severity, SH.message, SH.name, SH.description, SH.deactivated}
_ALL_PREFIXES = PREFIXES | TOOLKIT_PREFIXES


def derive_declared(shapes: Graph, config: Config | None = None) -> None:
    """Apply the project's settings to the shapes, and add each declared rule's query, in place."""
    _apply_settings(shapes, config or Config())
    for node in _declarations(shapes):
        # Exported shapes hold what was derived before, perhaps from other words or limits.
        for stale in ("query", "approximate", "approximate.query"):
            _remove(shapes, _with_suffix(node, stale))
        shapes.update(list(_shape_statements(shapes, node)))


def declared_text(shapes: Graph, config: Config | None = None) -> str:
    """Return, as Turtle for other SHACL tools, what ``derive_declared`` would add.

    It also has the shapes that let spelled-out dates pass, as those tools see data as entered.
    """
    shapes = shapes.copy()
    _apply_settings(shapes, config or Config())
    derived = Graph(
        triple for node in _declarations(shapes) for triple in _shape_statements(shapes, node)
    )
    derived.update(spelled_date_shapes(shapes))
    text = "\n".join(
        f"{prefixed(subject)}\n"
        + " ;\n".join(f"    {prefixed(word)} {_turtle(value)}" for word, value in stated)
        + " .\n"
        for subject, stated in derived.by_subject()
    )
    return "".join(f"@prefix {line} .\n" for line in _prefixes_in(text)) + "\n" + text


def is_declared(shapes: Graph, root: Term) -> bool:
    """Return whether the shape's only constraint is the query derived from its declaration."""
    node = _declaring_node(shapes, root)
    constraints = [(w, v) for w, v in shapes.about(root) if w in SH and w not in _NO_CONSTRAINT]
    return node in _declarations(shapes) and constraints == [
        (SH.sparql, _with_suffix(root, "query"))
    ]


def run_declared(shapes: Shapes, roots: Collection[Term], data: Data) -> list[Breach]:
    """Return the results of these declared shapes on the data, computed without their queries."""
    if not roots:
        return []
    index = date_index_of(data, DeclarationReader(shapes.graph).circa)
    results = set()
    for root in roots:
        node = _declaring_node(shapes.graph, root)
        declaration, limits = _read_declaration(shapes.graph, node)
        rows = list(declaration.rows(index, approximate=root != node))
        targets = data.among_targets(shapes, root, {row["this"] for row in rows}) if rows else ()
        constants = limits | {CONSTRAINT: _with_suffix(root, "query")}
        for row in rows:
            focus, path, value = row.pop("this"), row.pop("path", None), row.pop("value", None)
            if focus in targets:
                bindings = tuple(sorted((row | constants).items()))
                kind = SH.SPARQLConstraintComponent
                results.add(Breach(root, focus, path, value or focus, kind, bindings))
    return list(results)


def known_limits(shapes: Graph, config: Config) -> dict[str, Limit]:
    """Return the shipped limits and those of these shapes, with the project's values applied."""
    return read_limits(shipped_words(), config.limits) | read_limits(shapes, config.limits)


def limits_in(shapes: Graph, rule: Term) -> set[str]:
    """Return the names of the limits that a rule uses, and of all the variables in its messages."""
    parts = {rule, *shapes.subjects_with(RULE.partOf, rule)}
    names = {
        name
        for node in parts & _declarations(shapes).keys()
        for name in _read_declaration(shapes, node)[1]
    }
    messages = " ".join(shape_text(shapes, part, SH.message) for part in parts)
    return names.union(re.findall(r"\{[?$](\w+)\}", messages))


def variables_by_declaration(shapes: Graph) -> dict[Term, set[str] | str]:
    """Return for each declared rule the variables that its message may use, or its error's text."""
    found: dict[Term, set[str] | str] = {}
    for node in _declarations(shapes):
        try:
            query = next(
                text_of(v) for _, word, v in _shape_statements(shapes, node) if word == SH.select
            )
        except GmnError as error:
            found[node] = str(error.__cause__ or error).rstrip(".")
        else:
            columns = re.sub(
                r"\((?:MIN|MAX|SAMPLE|COUNT)\([^()]*\)", "", query.partition("WHERE")[0]
            )
            found[node] = set(re.findall(r"[?$](\w+)", columns))
    return found


def _apply_settings(shapes: Graph, config: Config) -> None:
    """Write the project's settings into the shapes: rules switched on, limits, and ``circa``."""
    for rule in read_rules(shapes, "") if config.rules else ():
        if config.rules.get(rule.id, "off") != "off":
            _remove(shapes, rule.term, SH.deactivated)
    limits = known_limits(shapes, config)
    numbers = {limits[name].term: limits[name].text for name in limits.keys() & config.limits}
    if config.circa != Config().circa:
        numbers[RULE.circa] = str(config.circa)
    for term, number in numbers.items():
        _remove(shapes, term, RDF.value)
        shapes.add(term, RDF.value, literal(number, XSD.decimal))


def _declarations(shapes: Graph) -> dict[Term, type[Declaration]]:
    """Return each node that declares a rule, with the class that implements its kind."""
    # The hints of earlier shapes use the same words one level down, and are ignored.
    hints = shapes.objects_of(RULE.onlyIf)
    found = {node: kind for word, kind in _KINDS.items() for node in shapes.subjects_of(word)}
    return {node: found[node] for node in sorted(found.keys() - hints)}


def _read_declaration(shapes: Graph, node: Term) -> tuple[Declaration, dict[str, Term]]:
    """Return the rule declared at a node and the limits that it uses, or raise GmnError."""
    if not is_iri(node):
        raise GmnError("A rule with rule:later or the like needs a name, and is not put in [ ].")
    reader = DeclarationReader(shapes)
    try:
        kinds = {kind for word, kind in _KINDS.items() if shapes.value(node, word)}
        if len(kinds) > 1:
            raise GmnError("it declares two things; give each a shape with rule:partOf")
        declaration = kinds.pop()(reader, node)
    except GmnError as error:
        raise GmnError(f"The rule {prefixed(node)} cannot be used: {error}.") from error
    return declaration, {name: literal(number) for name, number in reader.limits_read.items()}


def _shape_statements(shapes: Graph, node: Term) -> Iterator[Triple]:
    """Yield the statements that make a declaration a SHACL shape with a SPARQL constraint.

    A violation on dates gets a second shape, a warning for the cases with an approximate date.
    """
    declaration, limits = _read_declaration(shapes, node)
    rule = declaration.rule
    stated = {(word, term) for word in TARGET_WORDS for term in shapes.objects(node, word)}
    if not (stated or declaration.targets or shape_text(shapes, node, RULE.forValues)):
        raise GmnError(f"The rule {prefixed(node)} needs a target, such as sh:targetClass.")
    stated = {(RDF.type, SH.NodeShape), *(stated or declaration.targets or ())}
    for word in (SH.message, SH.severity, SH.deactivated):
        stated |= {(word, v) for v in shapes.objects(node, word) or shapes.objects(rule, word)}
    variants = {node: stated}
    if declaration.softens:
        softer = {pair for pair in stated if pair[0] != SH.severity}
        softer |= {(SH.severity, SH.Warning), (RULE.partOf, rule), (RULE.derivedFrom, node)}
        variants[_with_suffix(node, "approximate")] = softer
    for shape, statements in variants.items():
        constants = [f"({number} AS ?{name})" for name, number in sorted(limits.items())]
        select = " ".join(["SELECT $this", *declaration.select(), *constants])
        query = "\n".join([select, *declaration.where(approximate=shape != node)])
        query = "".join(f"PREFIX {line}\n" for line in _prefixes_in(query)) + query
        yield from ((shape, *pair) for pair in statements if (shape, *pair) not in shapes)
        yield shape, SH.sparql, _with_suffix(shape, "query")
        yield _with_suffix(shape, "query"), SH.select, literal(f"\n{query}\n")


def _declaring_node(shapes: Graph, root: Term) -> Term:
    """Return the node of the declaration from which a shape was derived, or the shape itself."""
    return shapes.value(root, RULE.derivedFrom) or root


def _with_suffix(node: Term, suffix: str) -> Term:
    """Return the node's IRI with ``.suffix`` appended."""
    return f"{node[:-1]}.{suffix}>"


def _remove(shapes: Graph, subject: Term, only: Term | None = None) -> None:
    """Remove the statements about a subject: all, or those with the property ``only``."""
    for word, value in shapes.about(subject):
        if only in (None, word):
            shapes.discard(subject, word, value)


def _prefixes_in(text: str) -> list[str]:
    """Return ``name: <address>`` for each known prefix that the text uses."""
    used = set(re.findall(r"\b([a-z]+):", text))
    return [f"{name}: <{address}>" for name, address in _ALL_PREFIXES.items() if name in used]


def _turtle(term: Term) -> str:
    """Return a term as Turtle, with a query in triple quotes so that it stays readable."""
    if not is_literal(term):
        return prefixed(term)
    if not term.endswith('\\n"'):
        return term
    return '"""' + text_of(term).replace("\\", "\\\\").replace('"""', '""\\"') + '"""'
