"""The small family tree beside a finding on kin: the persons involved, with their dates."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property
from textwrap import wrap
from typing import NamedTuple

from markupsafe import Markup

from gmn_toolkit.history.dates import in_words
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.namespaces import CRM, RDF
from gmn_toolkit.rdf.terms import Term, is_literal
from gmn_toolkit.reports.html.timeline import WIDTH, Event, Timelines, drawn_text, records_in

_MOST_PERSONS, _MOST_IN_ROW, _MOST_DATES = 8, 3, 2
_LINE_HEIGHT, _GAP, _WIDEST, _LETTER_WIDTH = 14, 22, 190, 7


class _Link(NamedTuple):
    """A tie of parenthood or marriage between two persons in the tree."""

    kind: str
    """``parent``: the other is the person's parent; or ``spouse``."""
    person: Term
    other: Term


class _Box(NamedTuple):
    """The position, size and text of one person's box."""

    middle: float
    top: float
    width: float
    height: float
    rows: list[tuple[str, str]]
    """The class and the text of each line."""


class FamilyTrees:
    """The drawer of the family trees for one dataset."""

    def __init__(self, timelines: Timelines, ontology: Ontology) -> None:
        self._timelines, self._graph, self._ontology = timelines, timelines.graph, ontology
        self._parent_properties = [*ontology.with_aspect("mother", "father"), CRM.P152_has_parent]
        self._child_properties = [*ontology.with_aspect("child"), CRM.P152i_is_parent_of]
        self._spouse_properties = ontology.with_aspect("spouse")

    def draw(self, hit: Hit) -> Markup | None:
        """Return an SVG tree of the persons in the hit, or None if none of them are related."""
        persons = self._persons_involved(hit)
        links = sorted({link for person in persons for link in self._links(person, persons)})
        if not links:
            return None
        events = {person: self._timelines.events(person, hit, _MOST_DATES) for person in persons}
        names = {person: self._timelines.names.of(person) for person in persons}
        boxes = _layout(_generations(persons, links), names, events)
        links = [link for link in links if link.person in boxes and link.other in boxes]
        lines = [_link_svg(link, boxes, {*link[1:]} == {hit.focus, hit.value}) for link in links]
        cards = [_box_svg(box, p == hit.focus) for p, box in boxes.items()]
        descriptions = [
            f"{names[other]} is a {kind} of {names[person]}" for kind, person, other in links
        ]
        descriptions += [
            f"{names[p]}: {e.word} {in_words(e.text)}" for p in boxes for e in events[p]
        ]
        height = max(box.top + box.height for box in boxes.values()) + 2
        return Markup(
            f'<svg class="family-tree" viewBox="0 0 {WIDTH} {height}" role="img" '
            f'aria-label="Family tree. {drawn_text(". ".join(descriptions), 1200)}.">'
            f"{''.join(lines + cards)}</svg>"
        )

    def _persons_involved(self, hit: Hit) -> list[Term]:
        """Return the persons whom the hit names, and any parent who stands between two of them."""
        named = [each for each in records_in(hit) if not self._is_document(each)]
        if hit.focus and not hit.value:
            named += self._spouses_of(hit.focus) if hit.path in self._spouse_properties else []
            named += self._parents(hit.focus) if hit.path in self._parent_properties else []
        named = [each for each in dict.fromkeys(named) if not is_literal(each)]
        if len(named) > _MOST_PERSONS:
            # A long chain ends at the record of the finding.
            named = [named[0], *named[1 - _MOST_PERSONS :]]
        between = [
            parent
            for person in named
            for parent in self._parents(person)
            if parent not in named and not set(named).isdisjoint(self._parents(parent))
        ]
        return list(dict.fromkeys([*named, *between]))[:_MOST_PERSONS]

    def _is_document(self, record: Term) -> bool:
        """Return whether the record is a document, such as a contract."""
        return self._ontology.is_a(self._graph.objects(record, RDF.type), [CRM.E31_Document])

    def _parents(self, person: Term) -> list[Term]:
        """Return the person's parents, whether the link was entered on the child or the parent."""
        own = (
            parent
            for path in self._parent_properties
            for parent in self._graph.objects(person, path)
        )
        return [*own, *sorted(self._parents_by_child.get(person, ()))]

    def _spouses_of(self, person: Term) -> list[Term]:
        """Return the spouses that are entered on the person's own record."""
        return [
            spouse
            for path in self._spouse_properties
            for spouse in self._graph.objects(person, path)
        ]

    @cached_property
    def _parents_by_child(self) -> dict[Term, list[Term]]:
        """Return, for each child, the parents on whose records it is entered."""
        parents = defaultdict(list)
        for path in self._child_properties:
            for parent, child in self._graph.pairs(path):
                parents[child].append(parent)
        return parents

    def _links(self, person: Term, shown: Collection[Term]) -> Iterator[_Link]:
        """Yield the person's links to parents and spouses who are among those ``shown``."""
        for parent in self._parents(person):
            if parent in shown and parent != person:
                yield _Link("parent", person, parent)
        for spouse in self._spouses_of(person):
            if spouse in shown and spouse != person:
                yield _Link("spouse", *sorted((person, spouse)))


def _generations(persons: list[Term], links: list[_Link]) -> list[list[Term]]:
    """Return the persons in rows by generation, the oldest first, with three a row at most.

    Where the links disagree, those to parents decide.
    """
    level: dict[Term, int] = {}
    while len(level) < len(persons):
        link = next(
            (each for each in links if (each.person in level) != (each.other in level)), None
        )
        if link is None:
            level[next(person for person in persons if person not in level)] = 0
        elif link.person in level:
            level[link.other] = level[link.person] - (link.kind == "parent")
        else:
            level[link.person] = level[link.other] + (link.kind == "parent")
    rows = ([p for p in persons if level[p] == number] for number in sorted(set(level.values())))
    return [row[:_MOST_IN_ROW] for row in rows]


def _layout(
    rows: list[list[Term]], names: dict[Term, str], events: dict[Term, list[Event]]
) -> dict[Term, _Box]:
    """Return each person's box, with the boxes of a row spread evenly across the drawing."""
    boxes, top = {}, 2
    for row in rows:
        share = WIDTH / len(row)
        width = round(min(_WIDEST, share - (_GAP if len(row) < _MOST_IN_ROW else 8)))
        texts = [
            _box_lines(names[person], events[person], width // _LETTER_WIDTH) for person in row
        ]
        height = 8 + _LINE_HEIGHT * max(map(len, texts))
        for place, person in enumerate(row):
            boxes[person] = _Box(round(share * (place + 0.5)), top, width, height, texts[place])
        top += height + _GAP
    return boxes


def _link_svg(link: _Link, boxes: dict[Term, _Box], at_fault: bool) -> str:
    """Return the SVG path that joins the boxes of two linked persons.

    It runs down from a parent, straight within a row, and otherwise round the side.
    """
    own, other = boxes[link.person], boxes[link.other]
    between = {box.top for box in boxes.values() if other.top < box.top < own.top}
    if link.kind == "parent" and other.top < own.top and not between:
        route = f"M{other.middle} {other.top + other.height}v{_GAP / 2}H{own.middle}V{own.top}"
    elif own.top == other.top:
        route = f"M{own.middle} {own.top + own.height / 2}H{other.middle}"
    else:
        side = WIDTH - 28 if link.kind == "spouse" else 28
        start, end = own.top + _LINE_HEIGHT, other.top + _LINE_HEIGHT
        route = f"M{own.middle} {start}H{side}V{end}H{other.middle}"
    return f'<path class="{link.kind}{" fault" * at_fault}" d="{route}"/>'


def _box_lines(name: str, events: list[Event], letters: int) -> list[tuple[str, str]]:
    """Return the CSS class and text of each line in a person's box, wrapped at ``letters``."""
    rows = [("who", line) for line in wrap(name, letters, max_lines=3, placeholder="…")]
    for event in events:
        lines = wrap(f"{event.word} {event.brief}", letters, break_on_hyphens=False)
        rows += [("fault" * event.at_fault, line) for line in lines]
    return rows


def _box_svg(box: _Box, is_focus: bool) -> str:
    """Return the SVG for a person's box and its text."""
    texts = (
        f'<text class="{kind}" x="{box.middle}" y="{box.top + _LINE_HEIGHT * number + 1}">'
        f"{drawn_text(text, WIDTH)}</text>"
        for number, (kind, text) in enumerate(box.rows, 1)
    )
    return (
        f'<rect class="{"focus" * is_focus}" x="{box.middle - box.width / 2}" y="{box.top}" '
        f'width="{box.width}" height="{box.height}" rx="3"/>{"".join(texts)}'
    )
