"""The small timeline beside a finding on dates: one row a date, on a common scale."""

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from markupsafe import Markup, escape

from gmn_toolkit.history.dates import OPEN, Day, Span, in_words
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.dates import span_of
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.labels import Labels
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term, is_literal, text_of
from gmn_toolkit.reports.wording import shortened
from gmn_toolkit.system.plain_text import printable

WIDTH = 320
"""In a drawing's own units, which are pixels at its full size."""
_WORDS = {"birth": "born", "enactment": "dated", "death": "died", "marriage date": "married"}
_MOST_DATES = 5
_LONGEST_NAME = 52
_ROW_HEIGHT, _LEFT, _RIGHT, _ARROW = 16, 166, 302, 12


class Event(NamedTuple):
    """A date in a record, the word for it such as “born”, and whether the finding quotes it."""

    span: Span
    word: str
    text: str
    at_fault: bool

    @property
    def days(self) -> list[Day]:
        """Return the first and the last possible day, leaving out an open end."""
        return [day for day in (self.span.first, self.span.last) if day]

    @property
    def brief(self) -> str:
        """Return the date in short form for a narrow column, such as ``≤ 1450`` or ``c. 1450``."""
        start, _, end = self.text.partition("/")
        signs = {start: f"≤ {end}", end: f"≥ {start}"}
        return signs.get(OPEN) or in_words(self.text).replace("about", "c.")


class Timelines:
    """The drawer of the timelines for one dataset."""

    def __init__(self, dataset: Dataset, ontology: Ontology) -> None:
        self.graph = dataset.graph
        self.names = Labels(dataset, ontology)
        self._circa = dataset.circa
        self._words = {
            term: word for aspect, word in _WORDS.items() for term in ontology.with_aspect(aspect)
        }
        self._weddings = ontology.with_aspect("marriage date")
        # The first word of the label tells the earliest attestation from the latest.
        for term in ontology.with_aspect("attestation"):
            self._words[term] = ontology.plain_label(term).partition(" ")[0]

    def draw(self, hit: Hit) -> Markup | None:
        """Return an SVG timeline of the records in the hit, or None if they have no dates."""
        lanes = [
            (self.names.of(record), events)
            for record in records_in(hit)
            if (events := self.events(record, hit, _MOST_DATES))
        ]
        return _timeline_svg(lanes, self._circa) if lanes else None

    def events(self, record: Term, hit: Hit, most: int) -> list[Event]:
        """Return up to ``most`` of the record's dates, in order, preferring those in the hit."""
        quoted = {text_of(term) for term in (hit.value, *hit.details.values()) if term}
        events = {
            Event(span, word, text_of(value), text_of(value) in quoted)
            for term, word in self._words.items()
            for holder in (
                self._annotations.get(record, ()) if term in self._weddings else [record]
            )
            for value in self.graph.objects(holder, term)
            if (span := span_of(value))
        }
        chosen = sorted(
            events, key=lambda e: (not e.at_fault, e.word not in _WORDS.values(), *_sort_key(e))
        )
        return sorted(chosen[:most], key=_sort_key)

    @cached_property
    def _annotations(self) -> dict[Term, list[Term]]:
        """Return, for each spouse, the annotations that date a marriage of theirs."""
        found = defaultdict(list)
        for note in {note for term in self._weddings for note in self.graph.subjects_of(term)}:
            for end in (RDF.subject, RDF.object):
                found[self.graph.value(note, end) or ""].append(note)
        return found


def records_in(hit: Hit) -> list[Term]:
    """Return the records that a hit mentions, each once, starting with its focus."""
    terms = [hit.focus, hit.value, *(hit.details[name] for name in sorted(hit.details))]
    return list(dict.fromkeys(term for term in terms if term and not is_literal(term)))


def drawn_text(text: str, length: int) -> str:
    """Return the text cut to ``length`` characters and escaped for SVG."""
    return str(escape(printable(shortened(text, length))))


def _sort_key(event: Event) -> tuple[list[Day], str, str]:
    """Return the key that sorts events by date."""
    return event.days, event.word, event.text


def _timeline_svg(lanes: list[tuple[str, list[Event]]], circa: int) -> Markup:
    """Return the SVG of each (record's name, events) on one axis of years.

    ``circa`` is the margin of an approximate date, in years.
    """
    events = [event for _, own in lanes for event in own]
    days = [day for e in events for day in e._replace(span=e.span.widened(circa)).days]
    first, last = min(days).year, max(days).year

    def x(day: Day) -> float:
        """Return the day's horizontal position in the drawing."""
        years = day.year - first + (day.month - 1) / 12 + (day.day - 1) / 372
        return round(_LEFT + (_RIGHT - _LEFT) * years / (last + 1 - first), 1)

    shapes, descriptions, y = [], [], 0
    for name, own in lanes:
        name = drawn_text(name, _LONGEST_NAME)
        told = ", ".join(f"{event.word} {in_words(event.text)}" for event in own)
        descriptions.append(f"{name}: {drawn_text(told, 200)}")
        y += _ROW_HEIGHT + (4 if y else 0)
        shapes.append(f'<text class="who" y="{y - 4}">{name}</text>')
        for event in own:
            y += _ROW_HEIGHT
            wide = event._replace(span=event.span.widened(circa))
            shapes.append(
                _event_svg(event, y - 8, list(map(x, event.days)), list(map(x, wide.days)))
            )
    faults = [sum(map(x, e.days)) / len(e.days) for e in events if e.at_fault] or [0]
    band = (
        f'<rect class="band" x="{min(faults):.1f}" y="{_ROW_HEIGHT}" '
        f'width="{max(faults) - min(faults):.1f}" height="{y - _ROW_HEIGHT + 3}"/>'
    )
    axis = (
        f'<path class="axis" d="M{_LEFT} {y + 7}v-4H{_RIGHT}v4"/>'
        f'<text x="{_LEFT}" y="{y + 18}" text-anchor="middle">{first}</text>'
        f'<text x="{_RIGHT}" y="{y + 18}" text-anchor="middle">{last + 1}</text>'
    )
    return Markup(
        f'<svg class="timeline" viewBox="0 0 {WIDTH} {y + 22}" role="img" '
        f'aria-label="Timeline. {". ".join(descriptions)}.">{band}{"".join(shapes)}{axis}</svg>'
    )


def _event_svg(event: Event, y: int, ends: list[float], widened: list[float]) -> str:
    """Return the SVG row of one date, whose x positions are ``ends``, or ``widened`` by a margin.

    A day is a dot, an interval a bar, a margin a pale bar, and an open end an arrow.
    """
    marks = [f'<path class="mark" d="M{ends[0]} {y}H{ends[-1]}"/>']
    if event.span.approximate:
        reach = [*ends, *widened]
        marks.append(f'<path class="mark about" d="M{min(reach)} {y}H{max(reach)}"/>')
    if len(ends) == 1:
        direction, tip = (1, _RIGHT + _ARROW) if event.span.first else (-1, _LEFT - _ARROW)
        marks.append(f'<path class="open" stroke-dasharray="3 3" d="M{ends[0]} {y}H{tip}"/>')
        barb = 4 * direction
        marks.append(f'<path class="open" d="M{tip - barb} {y - 4}l{barb} 4 {-barb} 4"/>')
    kind = ' class="fault"' if event.at_fault else ""
    return (
        f'<g{kind}><text y="{y + 4}">{drawn_text(event.word, 9)}</text>'
        f'<text x="57" y="{y + 4}">{drawn_text(event.brief, 14)}</text>'
        f'<path class="track" d="M{_LEFT} {y}H{_RIGHT}"/>{"".join(marks)}</g>'
    )
