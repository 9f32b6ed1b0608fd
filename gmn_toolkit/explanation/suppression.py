"""A rule stays silent where another names the cause."""

from collections.abc import Sequence
from typing import Protocol, TypeVar

from gmn_toolkit.model.findings import Hit, Severity
from gmn_toolkit.model.rules import Rule
from gmn_toolkit.rdf.namespaces import CRM


class _Weighed(Protocol):
    @property
    def hit(self) -> Hit: ...
    @property
    def rule(self) -> Rule: ...
    @property
    def severity(self) -> Severity: ...


_W = TypeVar("_W", bound=_Weighed)


def without_yielding(found: Sequence[_W]) -> list[_W]:
    """What rests on an approximate date is only a warning, and so silences no violation."""
    firm = _Causes([each for each in found if not _is_softened(each)])
    every = _Causes(found)
    return [
        each
        for each in found
        if not (firm if each.severity == "violation" else every).explain(each)
        and not (_is_softened(each) and _statement(each) in firm.statements)
    ]


class _Causes:
    def __init__(self, found: Sequence[_Weighed]) -> None:
        self.statements = set(map(_statement, found))
        self._records = {(each.rule.term, each.hit.focus) for each in found}
        self._links = {(each.rule.term, each.hit.focus, each.hit.value) for each in found}
        self._as_entered = {
            (each.rule.term, each.hit.focus, each.hit.value)
            for each in found
            if each.rule.topic == "kinship" and not _is_turned_round(each)
        }

    def explain(self, each: _Weighed) -> bool:
        rule, focus, value = each.rule, each.hit.focus, each.hit.value
        return (
            any((cause, focus) in self._records for cause in rule.yields_to)
            or any((cause, focus, value) in self._links for cause in rule.yields_on_link_to)
            or any((cause, value) in self._records for cause in rule.yields_for_other_to)
            or (_is_turned_round(each) and (rule.term, focus, value) in self._as_entered)
        )


def _is_softened(each: _Weighed) -> bool:
    return each.hit.severity == "warning" and each.rule.severity == "violation"


def _is_turned_round(each: _Weighed) -> bool:
    """The link names no role, as when entered on the parent, and may repeat one that does."""
    return each.hit.path == CRM.P152_has_parent


def _statement(each: _Weighed) -> tuple[str | None, ...]:
    return each.rule.term, each.hit.focus, each.hit.path, each.hit.value, each.hit.message
