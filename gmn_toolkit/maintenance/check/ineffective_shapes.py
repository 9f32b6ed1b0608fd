"""Finds shapes that are valid SHACL, and yet cannot do what their author meant."""

import difflib
from collections import Counter
from collections.abc import Iterator

from gmn_toolkit.maintenance.check.property_types import Sort, Sorts
from gmn_toolkit.maintenance.check.source_files import Sources, name_of
from gmn_toolkit.maintenance.diff.canonical_statements import YIELDING
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.implications import with_ancestors
from gmn_toolkit.model.limits import number_of
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import read_rules
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDFS, RULE, SH
from gmn_toolkit.rdf.terms import Term, is_iri, local_name

_TOPICS = ("chronology", "house style", "major", "minor", "patch")
"""Those on which the toolkit acts. Any other word is allowed too."""
_NAMES_A_RULE = (RULE.partOf, *YIELDING)
_BOUNDS = (
    *((SH.minCount, SH.maxCount), (SH.minLength, SH.maxLength)),
    *((SH.minInclusive, SH.maxInclusive), (SH.qualifiedMinCount, SH.qualifiedMaxCount)),
)


def ineffective_shape_hits(sources: Sources, ontology: Ontology, sorts: Sorts) -> Iterator[Hit]:
    """Report mistaken ids, topics and references, missing severities, and impossible demands."""
    groups = sources.groups.items()
    declared = [rule for name, shapes in groups for rule in read_rules(shapes, name)]
    rules, uses = {rule.term for rule in declared}, Counter(rule.topic for rule in declared)
    topics = {*_TOPICS, *(topic for topic, count in uses.items() if count > 1)}
    for name, shapes in sources.checked_groups().items():
        yield from _wrong_reference_hits(sources, shapes, rules, ontology)
        for rule in read_rules(shapes, name):
            if name != "project" and not shapes.value(rule.term, SH.severity):
                yield sources.hit("severity-missing", rule.term)
            near = difflib.get_close_matches(rule.topic, topics, n=1, cutoff=0.8)
            if near and rule.topic not in topics:
                yield _mistaken_value_hit(
                    sources, shapes, rule.term, RULE.topic, "No other rule has this topic", near[0]
                )
            if rule.term in RULE and name != "project" and rule.id != local_name(rule.term):
                cause, meant = "The id is not the rule's name", local_name(rule.term)
                yield _mistaken_value_hit(sources, shapes, rule.term, RULE.id, cause, meant)
        for low, high in _BOUNDS:
            for shape in shapes.subjects_of(low) & shapes.subjects_of(high):
                least, most = (number_of(shapes.value(shape, word)) for word in (low, high))
                if least is not None and most is not None and least > most:
                    cause = f"its {name_of(low)} is above its {name_of(high)}"
                    yield sources.hit("never-matches", shape, low, cause=cause)
        for shape, word, clash in _clashes(shapes, sorts):
            if clash:
                yield sources.hit("never-matches", shape, word, cause=clash)


def focus_of(shapes: Graph, shape: Term, sorts: Sorts) -> Sort | None:
    """Return the classes that a shape's focus nodes may have, or None if its targets do not say."""
    targets = [
        read(term)
        for word, read in (
            (SH.targetClass, sorts.of_class),
            (SH.targetSubjectsOf, sorts.subject),
            (SH.targetObjectsOf, sorts.value),
            (SH.targetNode, lambda _: None),
        )
        for term in shapes.objects(shape, word)
    ]
    known = [sort for sort in targets if sort]
    if not targets or len(known) < len(targets):
        return None
    return Sort(tuple(dict.fromkeys(each for sort in known for each in sort.classes)), "its target")


def rule_sets(shapes: Graph) -> set[Term]:
    """Return the names that ``rule:means`` gives to several rules, and not to a path."""
    named = (other for word in YIELDING for other in shapes.objects_of(word))
    reached = set[Term]().union(*(with_ancestors(shapes, other, RULE.means) for other in named))
    return reached & shapes.subjects_of(RULE.means)


def _wrong_reference_hits(
    sources: Sources, shapes: Graph, rules: set[Term], ontology: Ontology
) -> Iterator[Hit]:
    """Report ``rule:`` statements whose value should be another rule, or a property, and is not."""
    sets = set[Term]().union(*map(rule_sets, sources.groups.values()))
    for word in (*_NAMES_A_RULE, RULE.means):
        for node, other in shapes.pairs(word):
            if other in sets or (word == RULE.means and node not in sets):
                continue
            is_known = shapes.describes(other) or sources.ontology.describes(other)
            if other == node or (
                is_known and other not in rules and not shapes.value(other, SH.message)
            ):
                yield sources.hit(
                    "word-mistaken", node, word, other, cause="This must be another rule"
                )
    for word in (RULE.absenceOf, RULE.path):
        for node, other in shapes.pairs(word):
            if other in ontology.classes or other in rules or not is_iri(other):
                yield sources.hit(
                    "word-mistaken", node, word, other, cause="This must be a property"
                )


def _mistaken_value_hit(
    sources: Sources, shapes: Graph, node: Term, word: Term, cause: str, meant: str
) -> Hit:
    """Return a ``word-mistaken`` hit on the node's value for ``word``, which suggests ``meant``."""
    value = shapes.value(node, word)
    return sources.hit("word-mistaken", node, word, value, cause=cause, suggestion=meant)


def _clashes(shapes: Graph, sorts: Sorts) -> Iterator[tuple[Term, Term, str | None]]:
    """Yield each shape and predicate that has a path, with the reason if it can never match."""
    for shape, path in shapes.pairs(SH.path):
        yield shape, SH.path, _path_clash(shapes, shape, path, sorts)
        for word in (SH.equals, SH.disjoint, SH.lessThan, SH.lessThanOrEquals):
            for other in shapes.objects(shape, word):
                ends = zip(sorts.ends(path), sorts.ends(other), strict=True)
                yield shape, word, next(filter(None, map(sorts.clash, ends)), None)
    for shape, path in shapes.pairs(RULE.path):
        yield shape, RULE.path, sorts.clash([focus_of(shapes, shape, sorts), sorts.subject(path)])
    for shape in shapes.subjects_of(RULE.valueShape) - shapes.subjects_of(RULE.forValues):
        yield shape, RULE.valueShape, "no rule:forValues says for which values it is"


def _path_clash(shapes: Graph, shape: Term, path: Term, sorts: Sorts) -> str | None:
    """Return why the shape's targets, path and value class cannot fit together, or None."""
    holders = shapes.subjects_with(SH.property, shape)
    here = focus_of(shapes, holders[0] if len(holders) == 1 else shape, sorts)
    # A shape may well forbid what the ontology does not allow.
    if number_of(shapes.value(shape, SH.maxCount)) == 0:
        here = None
    for step in shapes.items(path) or [path]:
        inverted = shapes.value(step, SH.inversePath)
        start, end = sorts.ends(inverted or step, inverse=bool(inverted))
        if cause := sorts.clash([here, start]):
            return cause
        here = end
    wanted = [sorts.of_class(term) for term in shapes.objects(shape, SH["class"])]
    if shapes.value(shape, SH.datatype):
        wanted.append(Sort((RDFS.Literal,), "what has an sh:datatype"))
    return sorts.clash([here, *wanted[:1]])
