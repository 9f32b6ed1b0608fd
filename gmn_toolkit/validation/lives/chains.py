"""Contradictions that no single link shows.

Every birth, death and document has an earliest possible day. Each link passes that on: a child is
born some years after its parent, a party is alive at a document's date. Where the day that arrives
is after the latest that the record's own dates allow, the links that it came by are a chain.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from math import inf
from typing import NamedTuple

from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.rules import load_shapes, shape_text
from gmn_toolkit.rdf.namespaces import RULE, SH
from gmn_toolkit.rdf.terms import Term, literal
from gmn_toolkit.validation.chronology.dating import Dated
from gmn_toolkit.validation.chronology.days import ENDLESS, year_of
from gmn_toolkit.validation.chronology.routes import Pair, hops_of
from gmn_toolkit.validation.lives.known import Known

_RULE = "impossible-chain"
_LIMITS = ("youngest_parent", "oldest_mother", "oldest_father", "longest_life")
_MOST_ROUNDS = 12
"""A round follows any number of generations down and up again. At each further turn a chain loses
decades, so few rounds change anything, and a fixed number keeps the work linear."""


class _Event:
    """The births, the deaths or the documents, with the names of the dates that bound them."""

    def __init__(self, known: Known, after: Sequence[str], before: Sequence[str]) -> None:
        self.after, self.before = after, before
        self.earliest = {
            node: day
            for node, day in known.not_before(*after).items()
            if day > -ENDLESS / 2 and node not in known.doubtful
        }
        self.latest = known.not_after(*before)
        self.reasons: dict[Term, _Step] = {}
        self.conflicts: dict[Term, _Step] = {}


class _Links(NamedTuple):
    """The event of each pair's second record is no earlier than the first's, plus the span."""

    wording: str
    pairs: Sequence[Pair]
    start: _Event
    end: _Event
    span: float = 0


class _Step(NamedTuple):
    links: _Links
    start: Term
    end: Term
    day: float
    before: "_Step | None"
    origin: Term
    length: int


def impossible_chains(known: Known) -> Iterator[Hit]:
    born = _Event(known, ["birth"], ["born-by", "wedding"])
    died = _Event(known, ["still-alive", "wedding"], ["death"])
    dated = _Event(known, ["dated"], ["dated"])
    if not (born.latest or died.latest or dated.latest):
        return
    rounds = _all_links(known, born, died, dated)
    for _ in range(_MOST_ROUNDS):
        if not sum(map(_carry, rounds)):
            break
    conflicts = [step for event in (born, died, dated) for step in event.conflicts.values()]
    chains = list(_distinct(conflicts))
    firsts, lasts = {}, {}
    for event in (born, died, dated):
        starts = {chain[0].start for chain in chains if chain[0].links.start is event}
        ends = {chain[-1].end for chain in chains if chain[-1].links.end is event}
        firsts[event] = known.deciding(starts, "later", *event.after)
        lasts[event] = known.deciding(ends, "earlier", *event.before)
    for chain in chains:
        first, last = chain[0], chain[-1]
        facts = firsts[first.links.start][first.start], lasts[last.links.end][last.end]
        yield _hit(chain, *facts, known.limits(*_LIMITS))


def _all_links(known: Known, born: _Event, died: _Event, dated: _Event) -> list[_Links]:
    downwards = _by_generation(known.links("parent"))
    upwards = [(child, parent) for parent, child in reversed(downwards)]
    by_mother = set(known.links("mother"))
    mothers = [link for link in upwards if link in by_mother]
    fathers = [link for link in upwards if link not in by_mother]
    spouses, parties = known.links("spouse"), known.links("alive-in")
    named = parties + known.links("source")
    if upwards or spouses or named:
        known.exercised.add(_RULE)
    persons = {node for links in (upwards, spouses) for link in links for node in link}
    persons.update(died.earliest, (person for person, _ in named))
    own = [(person, person) for person in persons - known.doubtful]
    return [
        _Links("party", [(document, person) for person, document in parties], dated, died),
        _Links("birth", own, died, born, -known.span("longest_life")),
        _Links("child", downwards, born, born, known.span("youngest_parent")),
        _Links("father", fathers, born, born, -known.span("oldest_father")),
        _Links("mother", mothers, born, born, -known.span("oldest_mother")),
        _Links("death", own, born, died),
        _Links("parent-alive", mothers, born, died),
        _Links("parent-alive", fathers, born, died, -known.span("posthumous_birth")),
        _Links("spouse", spouses, born, died),
        _Links("document", named, born, dated),
    ]


def _by_generation(links: list[Pair]) -> list[Pair]:
    """From parent to child, each after the links to that parent."""
    children = defaultdict(list)
    for child, parent in links:
        children[parent].append(child)
    waiting = Counter(child for child, _ in links)
    parents = [parent for parent in children if parent not in waiting]
    ordered = []
    for parent in parents:
        for child in children.get(parent, ()):
            ordered.append((parent, child))
            waiting[child] -= 1
            if not waiting[child]:
                parents.append(child)
    return ordered


def _carry(links: _Links) -> int:
    """Passes the earliest days on, but not beyond a conflict. Returns how many it moved."""
    source, target, span = links.start, links.end, links.span
    day_at, day_held, latest = source.earliest.get, target.earliest.get, target.latest.get
    moved = 0
    for start, end in links.pairs:
        day = day_at(start, -inf) + span
        if day <= day_held(end, -inf):
            continue
        before = source.reasons.get(start)
        origin, length = (before.origin, before.length + 1) if before else (start, 1)
        step = _Step(links, start, end, day, before, origin, length)
        if day <= latest(end, inf):
            target.earliest[end], target.reasons[end] = day, step
            moved += 1
        elif length < target.conflicts.setdefault(end, step).length:
            target.conflicts[end] = step
    return moved


def _distinct(conflicts: list[_Step]) -> Iterator[list[_Step]]:
    """One wrong date or link makes many chains, with an end in common. The shortest is kept."""
    reported: set[Term] = set()
    for last in sorted(conflicts, key=lambda step: (step.length, step.origin, step.end)):
        if last.origin not in reported and last.end not in reported:
            chain = [last]
            while step := chain[-1].before:
                chain.append(step)
            reported.update((last.origin, last.end))
            yield chain[::-1]


def _hit(chain: list[_Step], first: Dated, last: Dated, details: dict[str, Term]) -> Hit:
    """The message is put together from the rule's sentences, each with places of its own."""
    sentences = [_wording(_RULE)]

    def say(wording: str, **terms: Term) -> None:
        sentence = _wording(f"{_RULE}.{wording}")
        for name, term in terms.items():
            place = f"link{len(sentences):06}{name}"
            sentence = sentence.replace(f"{{?{name}}}", f"{{?{place}}}")
            details[place] = term
        sentences.append(sentence)

    say("start", to=chain[0].start, event=literal(first.way.event), date=literal(first.text))
    for step in chain:
        ends = {"from": step.start, "to": step.end}
        say(step.links.wording, year=literal(year_of(step.day)), **ends)
    say("end", to=chain[-1].end, event=literal(last.way.event), date=literal(last.text))
    path = hops_of(last.way.route)[-1].path
    return Hit(_RULE, chain[-1].end, path, literal(last.text), details, message=" ".join(sentences))


@cache
def _wording(name: str) -> str:
    return shape_text(load_shapes("toolkit"), RULE[name], SH.message)
