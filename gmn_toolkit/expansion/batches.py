"""Sorts a shortcut's statements by the case of its recipe that fits them."""

from functools import cache
from itertools import product

from gmn_toolkit.expansion.interpreter import Batch
from gmn_toolkit.expansion.record_classes import Classes
from gmn_toolkit.model.ontology import Ontology, Shortcut
from gmn_toolkit.model.recipes import ACT, Case, Step
from gmn_toolkit.rdf.namespaces import CRM, RDFS
from gmn_toolkit.rdf.terms import Term, text_of

_TEXT = frozenset([RDFS.Literal])
_UNKNOWN: frozenset[Term] = frozenset()
_ANYTHING = frozenset([CRM.E1_CRM_Entity])


def sort_into_batches(
    shortcut: Shortcut,
    subjects: list[Term],
    values: list[Term],
    classes: Classes,
    ontology: Ontology,
) -> tuple[list[Batch], list[tuple[Term, Term]]]:
    """The batches, and the statements that fit no case and so cannot be expanded legally."""
    if not subjects:
        return [], []
    batches: dict[tuple[Case, Step | None], Batch] = {}
    is_link = shortcut.kind == "link"
    undescribed = ontology.ancestors(shortcut.assumed_value) if is_link else _ANYTHING

    @cache
    def batch_for(subject: frozenset[Term] | None, value: frozenset[Term] | None) -> Batch | None:
        subject = subject or _ANYTHING
        case = None if value is None else _case(shortcut, subject, value or undescribed)
        needs_act = case and any(ACT in path for path in case.paths)
        act = act_of(subject, ontology, case.if_subject or shortcut.domain) if case else None
        if not case or (needs_act and not act):
            return None
        key = (case, act if needs_act else None)
        return batches.setdefault(key, Batch(shortcut, *key))

    kinds = _kinds(shortcut, values, classes)
    subject_kinds = set(map(classes.known.get, subjects))
    # Nearly always every subject and every value fit the same case.
    first, *others = (batch_for(*pair) for pair in product(subject_kinds, set(kinds.values())))
    if first and all(other is first for other in others):
        first.subjects, first.values = subjects, values
        return [first], []
    fitting = map(batch_for, map(classes.known.get, subjects), map(kinds.__getitem__, values))
    misfits = []
    for batch, subject, value in zip(fitting, subjects, values, strict=True):
        if batch:
            batch.subjects.append(subject)
            batch.values.append(value)
        else:
            misfits.append((subject, value))
    return [batch for batch in batches.values() if batch.subjects], misfits


def _kinds(
    shortcut: Shortcut, values: list[Term], classes: Classes
) -> dict[Term, frozenset[Term] | None]:
    """Each value's classes; None for one that no recipe can take."""
    known, distinct = classes.known.get, set(values)
    kinds: dict[Term, frozenset[Term] | None] = {
        value: _TEXT if value[0] == '"' else known(value, _UNKNOWN) for value in distinct
    }
    unusual = [value for value in distinct if not value[1].isalnum()]
    kinds.update((value, None) for value in unusual if not text_of(value).strip())
    if shortcut.choices:
        kinds.update(dict.fromkeys(distinct.difference(shortcut.choices.values())))
    return kinds


def act_of(classes: frozenset[Term], ontology: Ontology, within: tuple[Term, ...]) -> Step | None:
    """The act of the most specific of the classes that has one and is within the given ones."""
    owners = {term for term in classes.intersection(ontology.acts) if ontology.is_a([term], within)}
    return ontology.acts[ontology.most_specific(owners)[0]] if owners else None


def _case(shortcut: Shortcut, subject: frozenset[Term], value: frozenset[Term]) -> Case | None:
    if value is _TEXT:
        value_fits = shortcut.kind != "link" or shortcut.accepts_text
    else:
        value_fits = shortcut.kind == "link" and not value.isdisjoint(shortcut.range)
    if not value_fits or subject.isdisjoint(shortcut.domain):
        return None
    for case in shortcut.recipe.cases:
        conditions = ((case.if_subject, subject), (case.if_value, value))
        if all(not wanted or not known.isdisjoint(wanted) for wanted, known in conditions):
            return case
    return None
