"""Checks declared rules with their named paths and limits, and the placeholders in all messages."""

import difflib
import re
from collections.abc import Collection, Iterator
from functools import cache

from gmn_toolkit.maintenance.check.ineffective_shapes import rule_sets
from gmn_toolkit.maintenance.check.parsed_queries import parsed
from gmn_toolkit.maintenance.check.property_types import Sort, Sorts
from gmn_toolkit.maintenance.check.queries import parameters_of
from gmn_toolkit.maintenance.check.source_files import Sources, name_of
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.limits import number_of
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import Rule, load_rules, shape_groups
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDF, RDFS, RULE, SH
from gmn_toolkit.rdf.terms import Term, is_iri, text_of
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.validation.declared_rules.declaration_reader import DeclarationReader
from gmn_toolkit.validation.declared_rules.derivation import variables_by_declaration
from gmn_toolkit.validation.declared_rules.paths import Hop, ResolvedPath
from gmn_toolkit.validation.shapes import TARGETS
from gmn_toolkit.validation.sparql_queries import query_text

_TO_A_DATE = (RULE.later, RULE.earlier)
_TO_A_RECORD = (RULE.noCycleOf, RULE.notToItself, RULE.linkedBy, RULE.ownPath, RULE.otherPath)
_PATH_WORDS = (RULE.means, *_TO_A_DATE, *_TO_A_RECORD, RULE.needsOneOf, RULE["count"])
_NEEDS = {
    **dict.fromkeys((RULE.byYears, RULE.byLessThanYears, RULE.pointsAt), RULE.later),
    **dict.fromkeys((RULE.ownPath, RULE.otherPath), RULE.linkedBy),
    RULE.atMost: RULE["count"],
}
_PLACEHOLDER = re.compile(r"\{([?$]?) *(\w+) *\}")
_ALWAYS = frozenset(("this", "path", "value"))


def declared_hits(
    sources: Sources, ontology: Ontology, sorts: Sorts, undefined: Collection[Term]
) -> Iterator[Hit]:
    """Report invalid limits, paths and declarations, and message placeholders that nothing fills.

    A fault in a named path or a limit is reported there, not in each rule that uses it.
    """
    for shapes in sources.checked_groups().values():
        reported = {name_of(term) for term in undefined}
        for limit in shapes.subjects_with(RDF.type, RULE.Limit):
            numbers = list(map(number_of, shapes.objects(limit, RDF.value)))
            if len(numbers) != 1 or numbers[0] is None or numbers[0] < 0:
                reported |= {name_of(limit), name_of(RDF.value)}
                cause = "a limit needs one number, not below 0, as its rdf:value"
                yield sources.hit("declaration-invalid", limit, RDF.value, cause=cause)
        variables = variables_by_declaration(shapes)
        faults = [*_path_faults(shapes, ontology, sorts)]
        faults += [
            (node, None, cause) for node, cause in variables.items() if isinstance(cause, str)
        ]
        faults += [
            (node, word, f"{name_of(word)} means nothing without {name_of(needed)}")
            for word, needed in _NEEDS.items()
            for node in sorted(shapes.subjects_of(word) - variables.keys())
            if is_iri(node)
        ]
        for node, word, cause in faults:
            if not any(known in cause for known in reported):
                reported.add(cause)
                yield sources.hit("declaration-invalid", node, word, cause=cause)
        yield from _placeholder_hits(sources, shapes, variables)


def _path_faults(
    shapes: Graph, ontology: Ontology, sorts: Sorts
) -> Iterator[tuple[Term, Term | None, str]]:
    """Yield the node, predicate and reason for each declared path that cannot work."""
    words, no_paths = DeclarationReader(shapes), shapes.objects_of(RULE.onlyIf) | rule_sets(shapes)
    for word in _PATH_WORDS:
        faults = []
        for node in sorted(shapes.subjects_of(word) - no_paths):
            try:
                ways = words.resolve(node) if word == RULE.means else words.paths(node, word)
            except GmnError as error:
                faults.append((0, node, str(error)))
                continue
            causes = (_path_fault(way, word, ontology, sorts) for way in ways)
            cause = next(filter(None, causes), None) or _alternatives_clash(
                ways, sorts, ends=word != RULE.needsOneOf
            )
            if not cause and word == RULE.later and shapes.value(node, RULE.earlier):
                others = _earlier_paths(words, node)
                cause = _alternatives_clash([ways[0], *others], sorts, ends=False)
                if ways == others and not shapes.value(node, RULE.byYears):
                    cause = "rule:later and rule:earlier are the same"
            faults += [(len(ways), node, cause)] if cause else []
        yield from ((node, word, cause) for _, node, cause in sorted(faults))


def _earlier_paths(words: DeclarationReader, node: Term) -> list[ResolvedPath]:
    """Return the rule's ``rule:earlier`` paths, or an empty list if they cannot be read."""
    try:
        return words.paths(node, RULE.earlier)
    except GmnError:
        return []  # It is reported under its own word.


def _alternatives_clash(ways: list[ResolvedPath], sorts: Sorts, *, ends: bool = True) -> str | None:
    """Return why alternative paths cannot start at one record, or end at one sort of thing.

    The result is None if they can. Where they end is compared only if ``ends`` is set.
    """
    for side in (0, -1) if ends else (0,):
        steps = [way.route[side] for way in ways]
        hops = (step for step in steps if isinstance(step, Hop))
        if cause := sorts.clash(
            sorts.ends(hop.predicate, inverse=hop.inverse)[side] for hop in hops
        ):
            return cause
    return None


def _path_fault(way: ResolvedPath, word: Term, ontology: Ontology, sorts: Sorts) -> str | None:
    """Return why a path's steps do not join or do not end as ``word`` needs, or else None."""
    here: Sort | None = None
    for step in way.route:
        if isinstance(step, Hop):
            start, end = sorts.ends(step.predicate, inverse=step.inverse)
            if step.predicate in ontology.classes:
                return f"{name_of(step.predicate)} is a class, where a path needs a property"
            if cause := sorts.clash([here, start]):
                return cause
            here = end
    last = way.route[-1]
    if not isinstance(last, Hop) or not here:
        return None
    shortcut, is_text = ontology.shortcuts.get(last.predicate), here.classes == (RDFS.Literal,)
    if word in _TO_A_DATE and (not is_text or (shortcut and shortcut.kind != "date")):
        return f"{name_of(last.predicate)} does not lead to a date"
    if word in _TO_A_RECORD and is_text:
        return f"{name_of(last.predicate)} does not lead to a record"
    age = ontology.shortcuts.get(way.age or "")
    return (
        f"{name_of(age.term)} is no number"
        if age and age.kind not in ("decimal", "count")
        else None
    )


def _placeholder_hits(
    sources: Sources, shapes: Graph, declared: dict[Term, set[str] | str]
) -> Iterator[Hit]:
    """Report each ``{?name}`` in a message that nothing fills, since editors would see it."""
    reported = set()
    for holder, names in _message_variables(shapes, declared):
        for message in shapes.objects(holder, SH.message):
            for sign, name in _PLACEHOLDER.findall(text_of(message)):
                if names is None:  # The toolkit's code fills the gaps that its own message has.
                    rule = _installed_rules().get(text_of(shapes.value(holder, RULE.id) or '""'))
                    allowed = {n for _, n in _PLACEHOLDER.findall(rule.message)} if rule else {name}
                else:
                    allowed = names
                allowed = allowed | _ALWAYS
                if (name in allowed) != bool(sign) and (holder, name) not in reported:
                    reported.add((holder, name))
                    near = difflib.get_close_matches(name, sorted(allowed), n=1)
                    yield sources.hit(
                        "message-gap",
                        holder,
                        SH.message,
                        at=None,
                        gap=f"{sign}{name}",
                        known=", ".join(f"?{each}" for each in sorted(allowed)),
                        **({"suggestion": f"?{near[0]}"} if near else {}),
                    )


@cache
def _installed_rules() -> dict[str, Rule]:
    """Return all the rules of the installed toolkit, by id."""
    return load_rules(shape_groups())


def _message_variables(
    shapes: Graph, declared: dict[Term, set[str] | str]
) -> Iterator[tuple[Term, set[str] | None]]:
    """Yield each node that has a message, with the variables that can fill it.

    The variables are None for a rule whose message the toolkit's code fills.
    """

    def holder(*nodes: Term) -> Term:
        line = [*nodes, *shapes.objects(nodes[-1], RULE.partOf)]
        return next((node for node in line if shapes.value(node, SH.message)), nodes[0])

    for node, names in declared.items():
        if not isinstance(names, str):
            yield holder(node), names
    for shape, constraint in sorted(shapes.pairs(SH.sparql)):
        if query := parsed(query_text(shapes, constraint)):
            yield holder(constraint, shape), query.selected
    others = {*declared, *shapes.subjects_of(SH.sparql), *shapes.objects_of(SH.sparql)}
    for node in sorted(shapes.subjects_of(SH.message) - others):
        if any(shapes.value(node, target) for target in TARGETS):
            yield node, set(parameters_of(shapes))
        elif is_iri(node) and node not in shapes.objects_of(RULE.partOf):
            yield node, None
