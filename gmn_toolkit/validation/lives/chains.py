"""Contradictions that no rule on a single link shows.

Every birth, death and document has an earliest possible day. Each link passes that on: a child is
born some years after its parent, a party is alive at a document's date. Where the day that arrives
is after the latest that the record's own dates allow, the links that it came by are a chain.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import filterfalse
from math import inf
from typing import NamedTuple, TypeAlias

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.rules import load_shapes, shape_text
from gmn_toolkit.rdf.namespaces import RULE, SH
from gmn_toolkit.rdf.terms import Term, literal
from gmn_toolkit.validation.declared_rules.date_index import DateFact
from gmn_toolkit.validation.declared_rules.day_numbers import ENDLESS, year_of
from gmn_toolkit.validation.declared_rules.paths import hops_of
from gmn_toolkit.validation.lives.life_facts import Known, Link

_RULE = "impossible-chain"
_LIMITS = ("youngest_parent", "oldest_mother", "oldest_father", "youngest_spouse", "longest_life")
_MOST_ROUNDS = 12
"""A round follows any number of generations down and up again. At each further turn a chain loses
decades, so few rounds change anything, and a fixed number keeps the work linear."""


class _Event:
    """The births, the deaths or the documents, with the names of the dates that bound them."""

    def __init__(self, known: Known, after: Sequence[str], before: Sequence[str]) -> None:
        self.after, self.before = after, before
        self.earliest = [day if day > -ENDLESS / 2 else -inf for day in known.not_before(*after)]
        self.latest = known.not_after(*before)
        self.steps: list[_Step | None] = [None] * len(self.earliest)
        """For each record, the last step of the chain that gave its earliest day."""
        self.conflicts: dict[int, _Step] = {}


class _Links(NamedTuple):
    """The event of each pair's second record is no earlier than the first's, plus the span."""

    wording: str
    pairs: Sequence[Link]
    start: _Event
    end: _Event
    span: float = 0


_Step: TypeAlias = tuple[int, int, int, int, float, _Links, "_Step | None"]
"""The chain's length and origin so far; the end, start and day of its last link; the step before.

Nearly every record gets one, and a plain tuple is much the cheapest.
"""


def impossible_chains(known: Known) -> Iterator[Hit]:
    born = _Event(known, ["birth"], ["born-by", "wedding"])
    died = _Event(known, ["still-alive", "wedding"], ["death"])
    dated = _Event(known, ["dated"], ["dated"])
    events, records = (born, died, dated), known.records
    if not known.has("born-by", "wedding", "dated"):
        return
    rounds = _all_links(known, *events)
    for _ in range(_MOST_ROUNDS):
        if not sum(map(_carry, rounds)):
            break
    chains = list(_distinct([step for event in events for step in event.conflicts.values()]))
    firsts, lasts = {}, {}
    for event in events:
        starts = {records[chain[0].start] for chain in chains if chain[0].links.start is event}
        ends = {records[chain[-1].end] for chain in chains if chain[-1].links.end is event}
        firsts[event] = known.deciding(starts, "later", *event.after)
        lasts[event] = known.deciding(ends, "earlier", *event.before)
    limits = known.limits(*_LIMITS)
    for chain in chains:
        first = firsts[chain[0].links.start][records[chain[0].start]]
        last = lasts[chain[-1].links.end][records[chain[-1].end]]
        yield _hit(chain, first, last, records, dict(limits))


def _all_links(known: Known, born: _Event, died: _Event, dated: _Event) -> list[_Links]:
    downwards = _by_generation(known.links("parent"))
    upwards = _turned(downwards[::-1])
    is_mother = set(known.links("mother")).__contains__
    mothers, fathers = list(filter(is_mother, upwards)), list(filterfalse(is_mother, upwards))
    spouses, parties = known.links("spouse"), known.links("alive-in")
    named = parties + known.links("source")
    if upwards or spouses or named:
        known.exercised.add(_RULE)
    own = [(person, person) for person in known.persons()]
    married = [(person, person) for person in dict(spouses)]
    return [
        _Links("party", _turned(parties), dated, died),
        _Links("birth", own, died, born, -known.span("longest_life")),
        _Links("child", downwards, born, born, known.span("youngest_parent")),
        _Links("father", fathers, born, born, -known.span("oldest_father")),
        _Links("mother", mothers, born, born, -known.span("oldest_mother")),
        _Links("death", own, born, died),
        _Links("married", married, born, died, known.span("youngest_spouse")),
        _Links("parent-alive", mothers, born, died),
        _Links("parent-alive", fathers, born, died, -known.span("posthumous_birth")),
        _Links("spouse", spouses, born, died),
        _Links("document", named, born, dated),
    ]


def _turned(links: list[Link]) -> list[Link]:
    return [(end, start) for start, end in links]


def _by_generation(links: list[Link]) -> list[Link]:
    """From parent to child, each after the links to that parent."""
    children = defaultdict(list)
    for child, parent in links:
        children[parent].append(child)
    waiting = dict(Counter(child for child, _ in links))
    parents = [parent for parent in children if parent not in waiting]
    ordered = []
    for parent in parents:
        for child in children.get(parent, ()):
            ordered.append((parent, child))
            waiting[child] -= 1
            if not waiting[child]:
                parents.append(child)
    return ordered


def _carry(links: _Links) -> bool:
    """Passes the earliest days on, but not beyond a conflict. Returns whether it moved any."""
    source, target, span = links.start, links.end, links.span
    known, held = source.earliest, target.earliest
    moved = False
    for start, end in links.pairs:
        if known[start] + span > held[end]:
            day, before = known[start] + span, source.steps[start]
            length, origin = (before[0] + 1, before[1]) if before else (1, start)
            step = length, origin, end, start, day, links, before
            if day <= target.latest[end]:
                held[end], target.steps[end], moved = day, step, True
            elif length < target.conflicts.setdefault(end, step)[0]:
                target.conflicts[end] = step
    return moved


class _Told(NamedTuple):
    end: int
    start: int
    day: float
    links: _Links


def _distinct(conflicts: list[_Step]) -> Iterator[list[_Told]]:
    """One wrong date or link makes many chains, with an end in common. The shortest is kept."""
    reported: set[int] = set()
    for last in sorted(conflicts, key=lambda step: step[:3]):
        if reported.isdisjoint(ends := last[1:3]):
            reported.update(ends)
            steps = [last]
            while before := steps[-1][-1]:
                steps.append(before)
            yield [_Told(*step[2:6]) for step in reversed(steps)]


def _hit(
    chain: list[_Told],
    first: DateFact,
    last: DateFact,
    records: list[Term],
    details: dict[str, Term],
) -> Hit:
    """The message is put together from the rule's sentences, each with places of its own."""
    sentences = [_wording(_RULE)]

    def say(wording: str, **terms: Term) -> None:
        sentence = _wording(f"{_RULE}.{wording}")
        for name, term in terms.items():
            place = f"link{len(sentences):06}{name}"
            sentence = sentence.replace(f"{{?{name}}}", f"{{?{place}}}")
            details[place] = term
        sentences.append(sentence)

    say("start", to=first.trail[0], event=literal(first.way.event), date=literal(first.text))
    for step in chain:
        ends = {"from": records[step.start], "to": records[step.end]}
        say(step.links.wording, year=literal(year_of(step.day)), **ends)
    say("end", to=last.trail[0], event=literal(last.way.event), date=literal(last.text))
    path = hops_of(last.way.route)[-1].path
    return Hit(_RULE, last.trail[0], path, literal(last.text), details, message=" ".join(sentences))


_sentences = cache(lambda: load_shapes("toolkit"))


def _wording(name: str) -> str:
    return shape_text(_sentences(), RULE[name], SH.message)
