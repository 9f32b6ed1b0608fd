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
from gmn_toolkit.validation.lives.life_facts import LifeFacts, Link

_RULE = "impossible-chain"
_LIMITS = ("youngest_parent", "oldest_mother", "oldest_father", "youngest_spouse", "longest_life")
_MOST_ROUNDS = 12
"""A round follows any number of generations down and up again. At each further turn a chain loses
decades, so few rounds change anything, and a fixed number keeps the work linear."""


class _Event:
    """The earliest and latest day of one kind of event (birth, death or document) per record.

    ``after`` and ``before`` name the paths to the dates that bound it from below and from above.
    """

    def __init__(self, facts: LifeFacts, after: Sequence[str], before: Sequence[str]) -> None:
        self.after, self.before = after, before
        self.earliest = [day if day > -ENDLESS / 2 else -inf for day in facts.not_before(*after)]
        self.latest = facts.not_after(*before)
        self.steps: list[_Step | None] = [None] * len(self.earliest)
        """For each record, the last step of the chain that gave its earliest day."""
        self.conflicts: dict[int, _Step] = {}


class _Links(NamedTuple):
    """A constraint on pairs of records: the ``end`` event is at least ``span`` after ``start``.

    ``wording`` names the sentence that explains such a link in a message.
    """

    wording: str
    pairs: Sequence[Link]
    start: _Event
    end: _Event
    span: float = 0


_Step: TypeAlias = tuple[int, int, int, int, float, _Links, "_Step | None"]
"""The chain's length and origin so far; the end, start and day of its last link; the step before.

Nearly every record gets one, and a plain tuple is much the cheapest.
"""


def impossible_chains(facts: LifeFacts) -> Iterator[Hit]:
    """Yield a hit for each chain of kin, spouses and documents whose dates cannot all be true."""
    born = _Event(facts, ["birth"], ["born-by", "wedding"])
    died = _Event(facts, ["still-alive", "wedding"], ["death"])
    dated = _Event(facts, ["dated"], ["dated"])
    events, records = (born, died, dated), facts.records
    if not facts.has("born-by", "wedding", "dated"):
        return
    rounds = _all_links(facts, *events)
    for _ in range(_MOST_ROUNDS):
        if not sum(map(_propagate, rounds)):
            break
    chains = list(_distinct_chains([step for event in events for step in event.conflicts.values()]))
    firsts, lasts = {}, {}
    for event in events:
        starts = {records[chain[0].start] for chain in chains if chain[0].links.start is event}
        ends = {records[chain[-1].end] for chain in chains if chain[-1].links.end is event}
        firsts[event] = facts.deciding_dates(starts, "later", *event.after)
        lasts[event] = facts.deciding_dates(ends, "earlier", *event.before)
    limits = facts.limit_details(*_LIMITS)
    for chain in chains:
        first = firsts[chain[0].links.start][records[chain[0].start]]
        last = lasts[chain[-1].links.end][records[chain[-1].end]]
        yield _chain_hit(chain, first, last, records, dict(limits))


def _all_links(facts: LifeFacts, born: _Event, died: _Event, dated: _Event) -> list[_Links]:
    """Return every constraint between births, deaths and documents, in the order to apply them."""
    downwards = _by_generation(facts.links("parent"))
    upwards = _reversed_links(downwards[::-1])
    is_mother = set(facts.links("mother")).__contains__
    mothers, fathers = list(filter(is_mother, upwards)), list(filterfalse(is_mother, upwards))
    spouses, parties = facts.links("spouse"), facts.links("alive-in")
    named = parties + facts.links("source")
    if upwards or spouses or named:
        facts.exercised.add(_RULE)
    own = [(person, person) for person in facts.persons()]
    married = [(person, person) for person in dict(spouses)]
    return [
        _Links("party", _reversed_links(parties), dated, died),
        _Links("birth", own, died, born, -facts.limit_in_days("longest_life")),
        _Links("child", downwards, born, born, facts.limit_in_days("youngest_parent")),
        _Links("father", fathers, born, born, -facts.limit_in_days("oldest_father")),
        _Links("mother", mothers, born, born, -facts.limit_in_days("oldest_mother")),
        _Links("death", own, born, died),
        _Links("married", married, born, died, facts.limit_in_days("youngest_spouse")),
        _Links("parent-alive", mothers, born, died),
        _Links("parent-alive", fathers, born, died, -facts.limit_in_days("posthumous_birth")),
        _Links("spouse", spouses, born, died),
        _Links("document", named, born, dated),
    ]


def _reversed_links(links: list[Link]) -> list[Link]:
    """Return the links with their starts and ends swapped."""
    return [(end, start) for start, end in links]


def _by_generation(links: list[Link]) -> list[Link]:
    """Turn (child, parent) links into (parent, child) links, ordered from the ancestors down."""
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


def _propagate(links: _Links) -> bool:
    """Push each earliest day along the links, and return whether any day moved.

    A day that would pass the target's latest day is recorded as a conflict instead.
    """
    source, target, span = links.start, links.end, links.span
    starts, ends = source.earliest, target.earliest
    moved = False
    for start, end in links.pairs:
        if starts[start] + span > ends[end]:
            day, before = starts[start] + span, source.steps[start]
            length, origin = (before[0] + 1, before[1]) if before else (1, start)
            step = length, origin, end, start, day, links, before
            if day <= target.latest[end]:
                ends[end], target.steps[end], moved = day, step, True
            elif length < target.conflicts.setdefault(end, step)[0]:
                target.conflicts[end] = step
    return moved


class _ChainLink(NamedTuple):
    """One link of a reported chain, with the earliest day that it gives to its end."""

    end: int
    start: int
    day: float
    links: _Links


def _distinct_chains(conflicts: list[_Step]) -> Iterator[list[_ChainLink]]:
    """Yield the chain behind each conflict, shortest first, skipping those that share an end.

    One wrong date or link makes many chains with an end in common, and should give one finding.
    """
    reported: set[int] = set()
    for last in sorted(conflicts, key=lambda step: step[:3]):
        if reported.isdisjoint(ends := last[1:3]):
            reported.update(ends)
            steps = [last]
            while before := steps[-1][-1]:
                steps.append(before)
            yield [_ChainLink(*step[2:6]) for step in reversed(steps)]


def _chain_hit(
    chain: list[_ChainLink],
    first: DateFact,
    last: DateFact,
    records: list[Term],
    details: dict[str, Term],
) -> Hit:
    """Return the hit for a chain, with a sentence for each of its two dates and its links."""
    sentences = [_message_template(_RULE)]

    def add_sentence(wording: str, **terms: Term) -> None:
        """Add a sentence to the message, renaming its placeholders so that they are unique."""
        sentence = _message_template(f"{_RULE}.{wording}")
        for name, term in terms.items():
            place = f"link{len(sentences):06}{name}"
            sentence = sentence.replace(f"{{?{name}}}", f"{{?{place}}}")
            details[place] = term
        sentences.append(sentence)

    add_sentence(
        "start", to=first.trail[0], event=literal(first.path.event), date=literal(first.text)
    )
    for step in chain:
        ends = {"from": records[step.start], "to": records[step.end]}
        add_sentence(step.links.wording, year=literal(year_of(step.day)), **ends)
    add_sentence("end", to=last.trail[0], event=literal(last.path.event), date=literal(last.text))
    path = hops_of(last.path.route)[-1].path
    return Hit(_RULE, last.trail[0], path, literal(last.text), details, message=" ".join(sentences))


_toolkit_shapes = cache(lambda: load_shapes("toolkit"))


def _message_template(name: str) -> str:
    """Return the ``sh:message`` of the named rule or sentence in ``shapes/toolkit/``."""
    return shape_text(_toolkit_shapes(), RULE[name], SH.message)
