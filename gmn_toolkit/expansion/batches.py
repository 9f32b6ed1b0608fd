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
    """Return a shortcut's statements in batches by recipe case, and the pairs that fit no case.

    Those pairs of subject and value cannot be expanded to legal CRM.
    """
    if not subjects:
        return [], []
    batches: dict[tuple[Case, Step | None], Batch] = {}
    is_link = shortcut.kind == "link"
    undescribed = ontology.ancestors(shortcut.assumed_value) if is_link else _ANYTHING

    @cache
    def batch_for(subject: frozenset[Term] | None, value: frozenset[Term] | None) -> Batch | None:
        """Return the batch for a subject and a value of these classes, or None if no case fits."""
        subject = subject or _ANYTHING
        case = None if value is None else _matching_case(shortcut, subject, value or undescribed)
        needs_act = case and any(ACT in path for path in case.paths)
        act = act_of(subject, ontology, case.if_subject or shortcut.domain) if case else None
        if not case or (needs_act and not act):
            return None
        key = (case, act if needs_act else None)
        return batches.setdefault(key, Batch(shortcut, *key))

    kinds = _classes_of_values(shortcut, values, classes)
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


def _classes_of_values(
    shortcut: Shortcut, values: list[Term], classes: Classes
) -> dict[Term, frozenset[Term] | None]:
    """Return each value's classes, or None for blank text or a value that is no allowed choice."""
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
    """Return the step to the act of a document with these classes, or None if it has no act.

    The most specific class that has an act, and is under one of ``within``, decides.
    """
    owners = {term for term in classes.intersection(ontology.acts) if ontology.is_a([term], within)}
    return ontology.acts[ontology.most_specific(owners)[0]] if owners else None


def _matching_case(
    shortcut: Shortcut, subject: frozenset[Term], value: frozenset[Term]
) -> Case | None:
    """Return the first case of the recipe that fits a subject and a value of these classes.

    Return None if none does, or if they are outside the shortcut's domain or range.
    """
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
