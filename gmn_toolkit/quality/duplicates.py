"""Finds persons who may have been entered twice.

Only namesakes are compared, and of a common name only those nearest in patronymic and in date,
so the work grows linearly.
"""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations
from operator import attrgetter

from gmn_toolkit.history.names import Line, agree, chain, stem
from gmn_toolkit.model.quality import COMMON_NAME, Duplicates, Pair
from gmn_toolkit.quality.profiles import YEAR, Profile, profiles, share
from gmn_toolkit.quality.records import Records
from gmn_toolkit.rdf.terms import Term, is_literal, text_of

MOST_PAIRS = 200
_NEIGHBOURS = 2
_PAIRS_FOR_A_NAME = 10
_LONGEST_LIFE = 110 * YEAR
_LONGEST_SILENCE = 50 * YEAR
_WEIGHTS = {
    "same father": 4,
    "same mother": 4,
    "same patronymic": 3,
    "one patronymic extends the other": 3,
    "birth dates agree": 2,
    "death dates agree": 2,
    "attested at the same time": 1,
}


def possible_duplicates(records: Records) -> Duplicates:
    bearers, lines = _names(records)
    blocks = sorted(sorted(block) for block in bearers.values() if len(block) > 1)
    persons = profiles(records, {record: lines[record] for block in blocks for record in block})
    _add_fathers_names(records, persons.values())
    several_names = {r for r, n in Counter(r for block in blocks for r in block).items() if n > 1}
    seen: set[tuple[Term, Term]] = set()
    ranked = []
    found = 0
    for block in blocks:
        matches = {}
        for one, other in _candidates([persons[record] for record in block]):
            if _compatible(one, other):
                key = (min(one.record, other.record), max(one.record, other.record))
                if key not in matches and key not in seen:
                    matches[key] = _evidence(one, other)
        seen.update(key for key in matches if key[0] in several_names)
        found += len(matches)
        # The rarer the name, the more it says; and one name must not crowd out the others.
        ranks = ((-_weight(why), len(block), Pair(*key, why)) for key, why in matches.items())
        ranked += heapq.nsmallest(_PAIRS_FOR_A_NAME, ranks)
    return Duplicates(
        pairs=[pair for _, _, pair in heapq.nsmallest(MOST_PAIRS, ranked)],
        found=found,
        named_persons=len(lines),
        common_names=sum(len(block) > COMMON_NAME for block in blocks),
    )


def _names(records: Records) -> tuple[dict[str, set[Term]], dict[Term, Line]]:
    """The bearers of each name, and each named person's longest line of fathers."""
    read = cache(lambda value: chain(text_of(value)) if is_literal(value) else ("", ()))
    bearers: dict[str, set[Term]] = defaultdict(set)
    lines: dict[Term, Line] = {}
    # A name from source is spelt too freely to count where there is a standard one.
    for aspects in (("name", "patronymic"), ("source name",)):
        unnamed = records.persons - lines.keys()
        for aspect in aspects:
            for record, value in records.pairs(aspect):
                own, line = read(value) if record in unnamed else ("", ())
                if not own:
                    continue
                # “Luca q. Oberto” is no namesake of every other Luca.
                key = own if " " in own or not line else f"{own}/{line[0].partition(' ')[0]}"
                bearers[key].add(record)
                held = lines.setdefault(record, line)
                if (len(line), line) > (len(held), held):
                    lines[record] = line
    return bearers, lines


def _add_fathers_names(records: Records, persons: Iterable[Profile]) -> None:
    """A linked father can contradict a namesake's patronymic."""
    naming = records.ontology.with_aspect("name", "patronymic")

    @cache
    def given_name(father: Term) -> Line:
        values = (value for term in naming for value in records.graph.objects(father, term))
        own = next((chain(text_of(value))[0] for value in values if is_literal(value)), "")
        return (stem(own.partition(" ")[0]),) if own else ()

    for person in persons:
        person.known_line = person.line or (given_name(min(person.father)) if person.father else ())


def _candidates(block: list[Profile]) -> Iterator[tuple[Profile, Profile]]:
    if len(block) <= COMMON_NAME:
        yield from combinations(block, 2)
        return
    by_date = sorted(block, key=attrgetter("alive_by"))
    by_line = sorted((person for person in by_date if person.line), key=attrgetter("line"))
    by_father = sorted((person for person in by_date if person.father), key=lambda p: min(p.father))
    for order, reach in ((by_date, _NEIGHBOURS), (by_line, _NEIGHBOURS), (by_father, 1)):
        for distance in range(1, reach + 1):
            yield from zip(order, order[distance:], strict=False)


def _compatible(one: Profile, other: Profile) -> bool:
    if one.father and other.father:
        if not share(one.father, other.father):
            return False
    elif not agree(one.known_line, other.known_line):
        return False
    return (
        _fits_life(one, other)
        and _fits_life(other, one)
        and not (one.mother and other.mother and not share(one.mother, other.mother))
        and not (one.gender and other.gender and not share(one.gender, other.gender))
    )


def _fits_life(one: Profile, other: Profile) -> bool:
    """Whether the other's dates can belong to this person."""
    return not (
        (one.born and other.alive_by < one.born[0])
        or (one.died and other.alive_until > one.died[1])
        or other.alive_until - one.alive_by > _LONGEST_LIFE
        or (
            one.attested
            and other.attested
            and other.attested[0] - one.attested[1] > _LONGEST_SILENCE
        )
        or other.record in one.judged
    )


def _evidence(one: Profile, other: Profile) -> tuple[str, ...]:
    lines_agree = bool(one.line and other.line) and agree(one.line, other.line)
    facts = (
        share(one.father, other.father),
        share(one.mother, other.mother),
        lines_agree and one.line == other.line,
        lines_agree and one.line != other.line,
        one.born and other.born,
        one.died and other.died,
        one.attested
        and other.attested
        and one.attested[0] <= other.attested[1]
        and other.attested[0] <= one.attested[1],
    )
    return tuple([words for words, holds in zip(_WEIGHTS, facts, strict=True) if holds])


@cache
def _weight(evidence: tuple[str, ...]) -> int:
    return sum(_WEIGHTS[words] for words in evidence)
