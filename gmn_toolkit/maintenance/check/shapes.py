"""Checks that shapes make complete rules, and the SHACL syntax that SHACL itself cannot check."""

from collections import defaultdict
from collections.abc import Iterator

from gmn_toolkit.maintenance.check.source_files import Sources, name_of
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.rules import shape_text
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import OWL, RDF, RDFS, RULE, SH
from gmn_toolkit.rdf.terms import Term, is_blank, is_iri, text_of
from gmn_toolkit.validation.declared_rules.derivation import variables_by_declaration
from gmn_toolkit.validation.shapes import TARGETS

_NEEDED = (RULE.id, SH.message, RULE.remedy)
_NO_CONSTRAINT = {*TARGETS, RDF.type, SH.path, SH.severity, SH.message, SH.name, SH.description}
_REPEATING = (SH.inversePath, SH.zeroOrMorePath, SH.oneOrMorePath, SH.zeroOrOnePath)


def shape_hits(sources: Sources) -> Iterator[Hit]:
    """Report incomplete rules, malformed paths, and rule ids that are used twice."""
    holders = defaultdict(set)
    for shapes in sources.checked_groups().values():
        yield from _rule_hits(sources, shapes)
        for shape, path in shapes.pairs(SH.path):
            if not _is_path(shapes, path):
                yield sources.hit("path-invalid", shape, SH.path, path)
    for shapes in sources.groups.values():
        for rule, name in shapes.pairs(RULE.id):
            holders[name].add(rule)
    for name, rules in holders.items():
        # The id belongs to the rule that is named after it.
        first, *others = sorted(rules, key=lambda r: (r != RULE[text_of(name)], sources.order(r)))
        for rule in others:
            yield sources.hit("rule-id-taken", rule, RULE.id, name, other=name_of(first))


def _rule_hits(sources: Sources, shapes: Graph) -> Iterator[Hit]:
    """Report rules that lack a name, id, message, remedy, target or constraint."""

    def typed(*kinds: Term) -> set[Term]:
        return {node for node, kind in shapes.pairs(RDF.type) if kind in kinds}

    declared = typed(RULE.Rule).union(shapes.subjects_of(RULE.id))
    typed_shapes = typed(SH.NodeShape, SH.PropertyShape)
    roots = {shape for target in TARGETS for shape in shapes.subjects_of(target)}
    roots |= typed_shapes & typed(RDFS.Class, OWL.Class)
    declarations = variables_by_declaration(shapes).keys()
    reporting = sorted(roots | set(filter(is_iri, declarations)))
    for shape in reporting:
        reporting += [s for s in shapes.objects(shape, SH.property) if s not in reporting]
    rules = set(declared)
    for shape in reporting:
        rule = shape if shape in declared else shapes.value(shape, RULE.partOf) or shape
        # A property shape with no name is reported as the shape that holds it.
        if is_blank(rule) and rule in roots and rule not in declared:
            yield sources.hit("shape-anonymous", shape)
        elif is_iri(rule) and shapes.describes(rule) and not shapes.value(rule, RULE.partOf):
            rules.add(rule)
    for rule in rules:
        if missing := [word for word in _NEEDED if not shape_text(shapes, rule, word).strip()]:
            yield sources.hit("rule-incomplete", rule, missing=", no ".join(map(name_of, missing)))
    in_use = {*reporting, *shapes.subjects_of(RULE.forValues), *shapes.objects_of(RULE.partOf)}
    for rule in (declared & typed_shapes) - in_use:
        yield sources.hit("rule-no-target", rule)
    for shape in roots - declarations - shapes.subjects_of(RULE.forValues):
        words = {word for word, _ in shapes.about(shape)}
        if all(word in _NO_CONSTRAINT or word in RULE or word in RDFS for word in words):
            yield sources.hit("rule-no-constraint", shape)


def _is_path(shapes: Graph, node: Term, above: tuple[Term, ...] = ()) -> bool:
    """Return whether the node is a well-formed SHACL path. ``above`` guards against cycles."""
    if not is_blank(node) or node in above:
        return is_iri(node) and node != RDF.nil
    statements = shapes.about(node)
    if len(statements) == 1 and statements[0][0] in _REPEATING:
        return _is_path(shapes, statements[0][1], (*above, node))
    is_choice = len(statements) == 1 and statements[0][0] == SH.alternativePath
    members = shapes.items(statements[0][1] if is_choice else node)
    return len(members) > 1 and all(_is_path(shapes, each, (*above, node)) for each in members)
