"""Tells whether a shape can only apply to data that uses a brand-new term.

No data that passed before can break such a shape, so adding it is a minor change.
"""

from gmn_toolkit.maintenance.diff.canonical_statements import YIELDING, is_wording
from gmn_toolkit.maintenance.diff.sides import Side
from gmn_toolkit.model.implications import with_ancestors
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import GMN, RDF, RDFS, RULE, SH
from gmn_toolkit.rdf.terms import Term, is_iri, text_of
from gmn_toolkit.validation.shapes import TARGETS

# A declared rule fires only where each of these paths leads somewhere.
_DECLARED_PATHS = (
    *(RULE.later, RULE.earlier, RULE.notToItself, RULE.noCycleOf),
    *(RULE.linkedBy, RULE.ownPath, RULE.otherPath, RULE["count"]),
)
# A property shape with only these constraints holds wherever its path leads nowhere.
_ON_VALUES = frozenset(
    SH[name]
    for name in (
        *("class", "datatype", "nodeKind", "node", "property", "not", "and", "or", "xone", "in"),
        *("pattern", "flags", "minLength", "maxLength", "languageIn", "uniqueLang", "maxCount"),
        *("minInclusive", "maxInclusive", "minExclusive", "maxExclusive"),
        *("disjoint", "lessThan", "lessThanOrEquals"),
    )
)
_NO_CONSTRAINT = frozenset(
    (
        *(*TARGETS, *YIELDING, RDF.type, SH.severity, SH.path),
        *(RULE.id, RULE.partOf, RULE.path, RULE.oncePerRecord),
    )
)


def brand_new_terms(old: Side, new: Side) -> set[Term]:
    """Return the added classes and shortcuts that no data of the old version can have used.

    That leaves out a term of someone else's vocabulary, the new name of an old term, and a term
    that an old one now implies, as its superclass, superproperty, domain or range.
    """
    before, after = old.ontology, new.ontology
    implied: set[Term] = set()
    for former in before.classes | before.properties | before.successors.keys():
        term = after.successors.get(former, former)
        for each in (term, *after.domain(term), *after.range(term)):
            implied |= after.ancestors(each) | with_ancestors(after.graph, each, RDFS.subPropertyOf)
    own = (GMN.address, *(text_of(new.header) + end for end in "#/" if new.header))
    added = (after.classes | after.shortcuts.keys()) - implied - before.graph.subjects()
    return {term for term in added if text_of(term).startswith(own)}


def shapes_on_old_terms(shapes: Graph, rule: Term, new_terms: set[Term]) -> list[Term]:
    """Return those of a rule and its parts that may find something in data without new terms."""
    parts = shapes.subjects_with(RULE.partOf, rule)
    # With no parts either, a rule that has no constraints is one that the toolkit's code applies.
    members = parts if parts and not _constraints(shapes, rule) else (rule, *parts)
    return [shape for shape in members if not _needs_new_term(shapes, shape, new_terms)]


def _needs_new_term(shapes: Graph, shape: Term, new_terms: set[Term]) -> bool:
    """Return whether the shape certainly finds nothing in data without ``new_terms``."""
    if shapes.value(shape, RULE.forValues):
        return False
    if declared := [paths for word in _DECLARED_PATHS if (paths := shapes.objects(shape, word))]:
        if any(word in SH for word in _constraints(shapes, shape)):
            return False
        return any(all(_is_new_path(shapes, p, new_terms) for p in paths) for paths in declared)
    targets = [(word, term) for word in TARGETS for term in shapes.objects(shape, word)]
    if targets and all(word != SH.targetNode and term in new_terms for word, term in targets):
        return True
    return _constrains_only(shapes, shape, new_terms)


def _constrains_only(shapes: Graph, shape: Term, new_terms: set[Term]) -> bool:
    """Return whether all of the shape's constraints are on the values of new shortcuts."""
    constraints = _constraints(shapes, shape)
    if path := shapes.value(shape, SH.path):
        return constraints <= _ON_VALUES and _is_new_path(shapes, path, new_terms)
    return constraints == {SH.property} and all(
        shapes.value(part, SH.path) and _constrains_only(shapes, part, new_terms)
        for part in shapes.objects(shape, SH.property)
    )


def _constraints(shapes: Graph, shape: Term) -> set[Term]:
    """Return the shape's predicates that demand something of the data."""
    return {word for word, _ in shapes.about(shape) if not is_wording(word)} - _NO_CONSTRAINT


def _is_new_path(
    shapes: Graph, path: Term, new_terms: set[Term], outer: tuple[Term, ...] = ()
) -> bool:
    """Return whether every way along a SHACL path, or a named one, takes a new shortcut."""
    if path in outer:
        return False

    def is_new(part: Term) -> bool:
        return _is_new_path(shapes, part, new_terms, (*outer, path))

    choice = shapes.value(path, SH.alternativePath)
    if alternatives := shapes.items(choice) if choice else shapes.objects(path, RULE.means):
        return all(map(is_new, alternatives))
    if is_iri(path):
        return path in new_terms
    inner = shapes.value(path, SH.inversePath) or shapes.value(path, SH.oneOrMorePath)
    return is_new(inner) if inner else any(map(is_new, shapes.items(path)))
