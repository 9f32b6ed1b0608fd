"""The suppression of a hit where another rule's hit names the cause."""

from collections.abc import Sequence
from typing import Protocol, TypeVar

from gmn_toolkit.model.findings import Hit, Severity
from gmn_toolkit.model.rules import Rule
from gmn_toolkit.rdf.namespaces import CRM


class _RatedHit(Protocol):
    """A hit with its rule and its final severity."""

    @property
    def hit(self) -> Hit: ...
    @property
    def rule(self) -> Rule: ...
    @property
    def severity(self) -> Severity: ...


_H = TypeVar("_H", bound=_RatedHit)


def without_suppressed(found: Sequence[_H]) -> list[_H]:
    """Return the hits without those whose rule yields to another rule that was also broken.

    A hit that rests on an approximate date is only a warning, and so suppresses no violation.
    """
    certain = _Causes([each for each in found if not _is_downgraded(each)])
    every = _Causes(found)
    return [
        each
        for each in found
        if not (certain if each.severity == "violation" else every).suppresses(each)
        and not (_is_downgraded(each) and _hit_key(each) in certain.keys)
    ]


class _Causes:
    """An index of hits, in which to look up whether one of them is the cause of another."""

    def __init__(self, found: Sequence[_RatedHit]) -> None:
        self.keys = set(map(_hit_key, found))
        self._records = {(each.rule.term, each.hit.focus) for each in found}
        self._links = {(each.rule.term, each.hit.focus, each.hit.value) for each in found}
        self._as_entered = {
            (each.rule.term, each.hit.focus, each.hit.value)
            for each in found
            if each.rule.topic == "kinship" and not _is_plain_parent_link(each)
        }

    def suppresses(self, each: _RatedHit) -> bool:
        """Return whether an indexed hit names this hit's cause, or says the same more exactly."""
        rule, focus, value = each.rule, each.hit.focus, each.hit.value
        return (
            any((cause, focus) in self._records for cause in rule.yields_to)
            or any((cause, focus, value) in self._links for cause in rule.yields_on_link_to)
            or any((cause, value) in self._records for cause in rule.yields_for_other_to)
            or (_is_plain_parent_link(each) and (rule.term, focus, value) in self._as_entered)
        )


def _is_downgraded(each: _RatedHit) -> bool:
    """Return whether the hit is only a warning, although its rule gives violations."""
    return each.hit.severity == "warning" and each.rule.severity == "violation"


def _is_plain_parent_link(each: _RatedHit) -> bool:
    """Return whether the hit is on a link to a parent that does not say father or mother.

    Such a link comes from a child entered on the parent, and may repeat one that names the role.
    """
    return each.hit.path == CRM.P152_has_parent


def _hit_key(each: _RatedHit) -> tuple[str | None, ...]:
    """Return what makes two hits the same but for their severity."""
    return each.rule.term, each.hit.focus, each.hit.path, each.hit.value, each.hit.message
