"""The small timeline beside a chronology finding: one row a date, on a common scale."""

from typing import NamedTuple

from markupsafe import Markup, escape

from gmn_toolkit.history.dates import Day, Span
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.dates import span_of
from gmn_toolkit.model.findings import Finding, Hit
from gmn_toolkit.model.labels import Labels
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.terms import Term, is_literal, text_of
from gmn_toolkit.reports.terminal import printable
from gmn_toolkit.reports.wording import shortened

_WORDS = {"birth": "born", "enactment": "dated", "death": "died"}
_MOST_DATES = 5
_LONGEST_NAME = 52
# The drawing's own units, which are pixels at its full size.
_WIDTH, _ROW, _LEFT, _RIGHT = 320, 16, 150, 306


class _Date(NamedTuple):
    span: Span
    word: str
    text: str
    at_fault: bool


class Timelines:
    def __init__(self, dataset: Dataset, ontology: Ontology) -> None:
        self._graph = dataset.graph
        self._names = Labels(dataset, ontology)
        self._words = {
            term: word for aspect, word in _WORDS.items() for term in ontology.with_aspect(aspect)
        }
        # The first word of the label tells the earliest attestation from the latest.
        for term in ontology.with_aspect("attestation"):
            self._words[term] = ontology.plain_label(term).partition(" ")[0]

    def draw(self, finding: Finding) -> Markup | None:
        hit = finding._hit
        if not hit or not hit.focus:
            return None
        terms = [hit.focus, hit.value, *(hit.details[name] for name in sorted(hit.details))]
        records = dict.fromkeys(term for term in terms if term and not is_literal(term))
        lanes = [(self._names.of(r), dates) for r in records if (dates := self._dates(r, hit))]
        return _drawing(lanes) if lanes else None

    def _dates(self, record: Term, hit: Hit) -> list[_Date]:
        """Those that the finding quotes, and as many of the others as there is room for."""
        quoted = {text_of(term) for term in (hit.value, *hit.details.values()) if term}
        dates = {
            _Date(span, word, text_of(value), text_of(value) in quoted)
            for term, word in self._words.items()
            for value in self._graph.objects(record, term)
            if (span := span_of(value))
        }
        chosen = sorted(dates, key=lambda d: (not d.at_fault, d.word not in _WORDS.values(), d))
        return sorted(chosen[:_MOST_DATES])


def _drawing(lanes: list[tuple[str, list[_Date]]]) -> Markup:
    dates = [date for _, own in lanes for date in own]
    first = min(date.span.first.year for date in dates)
    last = max(date.span.last.year for date in dates)

    def x(day: Day) -> float:
        years = day.year - first + (day.month - 1) / 12 + (day.day - 1) / 372
        return round(_LEFT + (_RIGHT - _LEFT) * years / (last + 1 - first), 1)

    shapes, spoken, y = [], [], 0
    for name, own in lanes:
        name = _text(name, _LONGEST_NAME)
        spoken.append(f"{name}: " + _text(", ".join(f"{d.word} {d.text}" for d in own), 200))
        y += _ROW + (4 if y else 0)
        shapes.append(f'<text class="who" y="{y - 4}">{name}</text>')
        for date in own:
            y += _ROW
            shapes.append(_row(date, y - 8, x(date.span.first), x(date.span.last)))
    faults = [(x(d.span.first) + x(d.span.last)) / 2 for d in dates if d.at_fault] or [0]
    band = (
        f'<rect class="band" x="{min(faults):.1f}" y="{_ROW}" '
        f'width="{max(faults) - min(faults):.1f}" height="{y - _ROW + 3}"/>'
    )
    axis = (
        f'<path class="axis" d="M{_LEFT} {y + 7}v-4H{_RIGHT}v4"/>'
        f'<text x="{_LEFT}" y="{y + 18}" text-anchor="middle">{first}</text>'
        f'<text x="{_RIGHT}" y="{y + 18}" text-anchor="middle">{last + 1}</text>'
    )
    return Markup(
        f'<svg class="timeline" viewBox="0 0 {_WIDTH} {y + 22}" role="img" '
        f'aria-label="Timeline. {". ".join(spoken)}.">{band}{"".join(shapes)}{axis}</svg>'
    )


def _row(date: _Date, y: int, start: float, end: float) -> str:
    """A line with round ends: a dot for a day, a bar for an interval."""
    kind = ' class="fault"' if date.at_fault else ""
    return (
        f'<g{kind}><text y="{y + 4}">{_text(date.word, 9)}</text>'
        f'<text x="52" y="{y + 4}">{_text(date.text, 14)}</text>'
        f'<path class="track" d="M{_LEFT} {y}H{_RIGHT}"/>'
        f'<path class="mark" d="M{start} {y}H{end}"/></g>'
    )


def _text(text: str, length: int) -> str:
    return str(escape(printable(shortened(text, length))))
