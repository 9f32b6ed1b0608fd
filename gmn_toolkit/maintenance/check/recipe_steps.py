"""Proves each step of each recipe legal for the CRM's domains and ranges."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from gmn_toolkit.expansion.batches import act_of
from gmn_toolkit.maintenance.check.recipes import steps_of
from gmn_toolkit.maintenance.check.source_files import Sources, name_of
from gmn_toolkit.maintenance.samples import samples
from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.ontology import Ontology, Shortcut
from gmn_toolkit.model.recipes import ACT, Step
from gmn_toolkit.rdf.namespaces import CRM, GMN, RDF, RDFS, RECIPE
from gmn_toolkit.rdf.terms import Term, is_iri

Classes = tuple[Term, ...]
"""All that one node belongs to."""
_TEXT: Classes = (RDFS.Literal,)


@dataclass(frozen=True)
class Walk:
    """One path, as it is taken from one class of subject to one class of value."""

    shortcut: Shortcut
    subject: Term
    value: Term
    steps: tuple[Step, ...]
    """With the subject's own act for ``ACT``, if it has one."""


@dataclass(frozen=True)
class _Fault:
    """What is wrong with one step, and its number in the path of its shortcut or class."""

    owner: Term
    number: int
    step: Step
    cause: str
    between: tuple[Term, ...] = ()
    """The steps that disagree, where the shortcut's own domain and range play no part."""
    rule: str = "step-illegal"


def walks(shortcut: Shortcut, ontology: Ontology) -> Iterator[Walk]:
    """Yield each path of the recipe, for each class of subject and of value that it can take."""
    for sample in samples(shortcut, ontology, every_class=True):
        case, subject, value = sample.case, sample.subject_class, sample.value_class
        if value == RDFS.Literal and shortcut.recipe.text_node:
            value = shortcut.range[0]
        act = act_of(ontology.ancestors(subject), ontology, case.if_subject or shortcut.domain)
        for path in case.paths:
            steps = tuple(act if step == ACT and act else step for step in path)
            yield Walk(shortcut, subject, value, steps)


def act_hits(sources: Sources, ontology: Ontology, faulty: Collection[Term]) -> Iterator[Hit]:
    """Report the highest classes whose ``recipe:act`` is not legal CRM."""
    faults = {
        owner: _Fault(owner, 1, step, cause)
        for owner, step in ontology.acts.items()
        if ontology.ancestors(owner).isdisjoint(faulty)
        and (cause := _definition_fault(ontology, step) or _start_fault(ontology, step, (owner,)))
    }
    for owner, fault in faults.items():
        if faults.keys().isdisjoint(ontology.ancestors(owner) - {owner}):
            yield _hit(sources, owner, [fault])


def step_hits(
    sources: Sources, ontology: Ontology, shortcuts: Sequence[Shortcut]
) -> Iterator[tuple[Hit, list[Term]]]:
    """Yield a hit for each illegal step, with the shortcuts that it concerns.

    A wrong step that several shortcuts share is reported once.
    """
    faults = [
        fault for each in shortcuts if (fault := next(_shortcut_faults(each, ontology), None))
    ]
    users = Counter(node for each in shortcuts for node in {s.node for s in steps_of(each)})
    failures = Counter(fault.step.node for fault in faults)
    follow = Counter(fault.between[0] for fault in faults if len(fault.between) > 1)
    groups = defaultdict(list)
    for fault in faults:
        node = fault.step.node
        is_shared = is_iri(node) and node != fault.step.property
        if is_shared and (fault.between == (node,) or 1 < users[node] < 2 * failures[node]):
            groups[node].append(fault)
        elif fault.between and follow[fault.between[0]] > 1:
            groups[sources.owner(fault.between[0])].append(fault)
        else:
            groups[fault.owner].append(fault)
    for focus, group in groups.items():
        yield _hit(sources, focus, group), [fault.owner for fault in group]


def _hit(sources: Sources, focus: Term, faults: list[_Fault]) -> Hit:
    """Return one hit on ``focus`` for faults with one cause, worded after the first of them."""
    fault = faults[0]
    step = fault.step
    name = name_of(step.node if is_iri(step.node) else step.property)
    where = f"Step {fault.number} ({name})"
    if focus != fault.owner:
        more = f", and likewise in {len(faults) - 1} more," if len(faults) > 1 else ""
        where += f" of {name_of(fault.owner)}{more}"
    at = _place(sources, focus, fault)
    return sources.hit(fault.rule, focus, None, step.property, at=at, step=where, cause=fault.cause)


def _place(sources: Sources, focus: Term, fault: _Fault) -> Source:
    """Return the file and line at which ``focus`` states or uses the faulty step."""
    node = fault.step.node
    for each in (node, *fault.between):
        if each not in CRM and sources.owner(each) == focus:
            return sources.place(each, RECIPE.property if each == node else RECIPE["class"])
    cells = sources.ontology.subjects_with(RDF.first, node)
    cell = next((cell for cell in cells if sources.owner(cell) == focus), focus)
    return sources.place(cell, RDF.first)


def _shortcut_faults(shortcut: Shortcut, ontology: Ontology) -> Iterator[_Fault]:
    """Yield the shortcut's illegal steps, then any ``gmn:crmProperty`` that begins no path."""
    all_walks = list(walks(shortcut, ontology))
    for walk in all_walks:
        yield from _walk_faults(walk, ontology)
    first = [walk.steps[0] for walk in all_walks]
    begins = {ontology.inverse(s.property) if s.backwards else s.property for s in first}
    for stated in ontology.graph.objects(shortcut.term, GMN.crmProperty):
        if stated not in begins:
            yield _Fault(shortcut.term, 1, first[0], name_of(stated), rule="crm-property-differs")


def _walk_faults(walk: Walk, ontology: Ontology) -> Iterator[_Fault]:
    """Yield a fault for each step of the path that breaks a CRM domain or range."""
    term = walk.shortcut.term
    starts = _annotated_nodes(walk.shortcut, ontology) or [(walk.subject,)]
    before: tuple[Term, ...] = ()
    for number, step in enumerate(walk.steps, 1):
        if step == ACT:
            yield _Fault(term, number, step, f"{name_of(walk.subject)} has no recipe:act")
            return
        for each in (step, *([step.via] if step.via else [])):
            if cause := _definition_fault(ontology, each):
                yield _Fault(term, number, each, cause, (each.node,))
        for start in starts:
            if cause := _start_fault(ontology, step, start):
                yield _Fault(term, number, step, cause, before and (*before, step.node))
        if step.via and (cause := _start_fault(ontology, step.via, (walk.value,))):
            yield _Fault(term, number, step.via, cause)
        for end in _end_classes(walk, step, ontology):
            if cause := _end_fault(ontology, step, end):
                yield _Fault(term, number, step, cause)
        starts, before = [step.classes], (step.node,)


def _annotated_shortcuts(shortcut: Shortcut, ontology: Ontology) -> list[Shortcut]:
    """Return the shortcuts whose values this one annotates."""
    terms = ontology.graph.objects(shortcut.term, RECIPE.annotates)
    return [ontology.shortcuts[term] for term in terms if term in ontology.shortcuts]


def _annotated_nodes(shortcut: Shortcut, ontology: Ontology) -> list[Classes]:
    """Return the classes of each node at which an annotation's paths may start.

    That is the node minted for the annotated value. The list is empty for other shortcuts.
    """
    assignment = (CRM.E13_Attribute_Assignment,)
    if not ontology.graph.value(shortcut.term, RECIPE.annotates):
        return []
    return [
        next((step.classes for step in steps_of(host) if "{h}" in (step.mint or "")), assignment)
        for host in _annotated_shortcuts(shortcut, ontology)
    ] or [assignment]


def _end_classes(walk: Walk, step: Step, ontology: Ontology) -> list[Classes]:
    """Return the classes of each thing that the step may lead to; none if it mints a node."""
    shortcut = walk.shortcut
    if step.mint:
        return []
    if step.via:
        return [step.via.classes]
    if step.to == RECIPE.value:
        return [(walk.value,)]
    if step.to == RECIPE.subject:
        return [(walk.subject,)]
    if constant := step.constant():
        return [ontology.graph.objects(constant, RDF.type) if is_iri(constant) else _TEXT]
    if step.to == RECIPE.unit:
        return [(CRM.E58_Measurement_Unit,)]
    if step.to == RECIPE.party:
        return [(each,) for each in ontology.range(shortcut.recipe.on_behalf_of or "")]
    hosts = _annotated_shortcuts(shortcut, ontology)
    if step.to == RECIPE.annotatedSubject:
        return [(each,) for host in hosts for each in host.domain]
    if step.to == RECIPE.annotatedValue:
        return [(c,) for host in hosts for c in (host.range if host.kind == "link" else _TEXT)]
    return [_TEXT]


def _definition_fault(ontology: Ontology, step: Step) -> str | None:
    """Return why the step's own property or classes are not legal CRM, or None if they are."""
    if step.property not in ontology.properties - ontology.shortcuts.keys():
        return f"{name_of(step.property)} is not a CRM property"
    for each in step.classes:
        if not ontology.is_a([each], [CRM.E1_CRM_Entity]):
            return f"{name_of(each)} is not a CRM class"
    return _end_fault(ontology, step, step.classes) if step.mint else None


def _start_fault(ontology: Ontology, step: Step, start: Classes) -> str | None:
    """Return why the step cannot start from a node of these classes, or None if it can."""
    side = ontology.range if step.backwards else ontology.domain
    return _class_mismatch(ontology, step, "start from", side(step.property), start)


def _end_fault(ontology: Ontology, step: Step, end: Classes) -> str | None:
    """Return why the step cannot lead to a node of these classes, or None if it can."""
    side = ontology.domain if step.backwards else ontology.range
    return _class_mismatch(ontology, step, "lead to", side(step.property), end)


def _class_mismatch(
    ontology: Ontology, step: Step, verb: str, wanted: Classes, got: Classes
) -> str | None:
    """Return a sentence on how the classes ``got`` miss those ``wanted``; None if they fit."""
    if not wanted or ontology.is_a(got, wanted):
        return None
    must, does = " or ".join(map(name_of, wanted)), " and ".join(map(name_of, got))
    does = does or "something with no class"
    return f"{name_of(step.property)} must {verb} {must}, but here it would {verb} {does}"
