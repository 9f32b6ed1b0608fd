"""What is known of each person, in a form that is quick to compare."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cache

from gmn_toolkit.history.dates import Day
from gmn_toolkit.history.names import Line
from gmn_toolkit.model.dates import span_of
from gmn_toolkit.quality.records import Records
from gmn_toolkit.rdf.namespaces import OWL
from gmn_toolkit.rdf.terms import Term

YEAR = 10_000
"""Days are numbers such as 14500325."""
NEVER = 10**9


@dataclass(slots=True)
class Profile:
    record: Term
    line: Line
    known_line: Line = ()
    """The line of the patronymic, or else the given name of the linked father."""
    born: tuple[int, int] | None = None
    died: tuple[int, int] | None = None
    attested: tuple[int, int] | None = None
    alive_by: int = NEVER
    """The birth cannot be later than this."""
    alive_until: int = -NEVER
    """The death cannot be earlier than this."""
    father: tuple[Term, ...] = ()
    mother: tuple[Term, ...] = ()
    gender: tuple[Term, ...] = ()
    judged: tuple[Term, ...] = ()
    """Those who are known to be someone else, or declared to be the same."""


def profiles(records: Records, lines: Mapping[Term, Line]) -> dict[Term, Profile]:
    """A profile for each person in ``lines``, filled one column at a time."""
    found = {record: Profile(record, line) for record, line in lines.items()}
    _add_dates(records, found)
    for aspect in ("father", "mother", "gender"):
        for record, value in records.pairs(aspect):
            if person := found.get(record):
                setattr(person, aspect, (*getattr(person, aspect), value))
    for person in found.values():
        person.judged = person.father + person.mother
    for term in (OWL.differentFrom, OWL.sameAs):
        for record in records.graph.subjects_of(term) & found.keys():
            found[record].judged += records.graph.objects(record, term)
    return found


def _add_dates(records: Records, found: Mapping[Term, Profile]) -> None:
    bounds = cache(_bounds)

    def dates(aspect: str) -> Iterator[tuple[Profile, tuple[int, int]]]:
        for record, value in records.pairs(aspect):
            if (person := found.get(record)) and (days := bounds(value)):
                yield person, days

    # Several dates of birth or of death are alternatives, so the outermost count.
    for person, days in dates("birth"):
        person.born = _widened(person.born, days)
    for person, days in dates("death"):
        person.died = _widened(person.died, days)
    for person, days in dates("attestation"):
        person.attested = _widened(person.attested, days)
        _alive_at(person, days)
    for person in found.values():
        for event in (person.born, person.died):
            if event:
                _alive_at(person, event)


def _alive_at(person: Profile, days: tuple[int, int]) -> None:
    first, last = days
    if last < person.alive_by:
        person.alive_by = last
    if first > person.alive_until:
        person.alive_until = first


def _widened(held: tuple[int, int] | None, days: tuple[int, int]) -> tuple[int, int]:
    return (min(held[0], days[0]), max(held[1], days[1])) if held else days


def _bounds(value: Term) -> tuple[int, int] | None:
    span = span_of(value)
    return span and (_number(span.first), _number(span.last))


def _number(day: Day) -> int:
    return day.year * YEAR + day.month * 100 + day.day


def share(first: Collection[Term], second: Collection[Term]) -> bool:
    return bool(first and second) and not set(first).isdisjoint(second)
