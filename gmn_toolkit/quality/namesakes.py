"""Groups the persons by name, whatever its language and spelling."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from functools import cache
from typing import NamedTuple

from gmn_toolkit.history.names.grammar import Name, Part
from gmn_toolkit.history.names.spelling import one_typo_apart
from gmn_toolkit.model.names import grammar_of
from gmn_toolkit.quality.kin import Kin, Links, group_pairs
from gmn_toolkit.quality.records_by_class import Records
from gmn_toolkit.rdf.terms import Term, is_literal, text_of

_FEW, _TIMES_RARER = 2, 10
"""A spelling may be a slip if at most so few bear it, or if it is so many times rarer."""
_MOST_NAMES = 8
_LONGEST_WORD = 30


class NameKey(NamedTuple):
    """A given name and a family name, reduced so that their spellings compare equal."""

    given: str
    family: str
    """Empty for a lone given name."""


class Namesakes:
    """An index of persons by name. ``bearers`` holds the persons under each key."""

    def __init__(self, records: Records, kin: Kin) -> None:
        self.grammar = grammar_of(records.ontology)
        self._kin = kin
        self._read = cache(lambda value: self.grammar.read(text_of(value)))
        self.values = _name_values(records)
        self.names = cache(self._names)
        self.forefathers = cache(self._forefathers)
        self.given_key = cache(self._given_key)
        former = group_pairs(records.pairs("former family name"))
        keys = cache(self._keys)
        bearers: dict[NameKey, set[Term]] = defaultdict(set)
        for person, values in self.values.items():
            for value in values:
                for key in keys(value):
                    bearers[key].add(person)
                    for family in filter(is_literal, former.get(person, ())) if former else ():
                        stems = self.grammar.read(f"— {text_of(family)}").own.family
                        bearers[NameKey(key.given, stems[0]) if stems else key].add(person)
        self.given_counts, self.family_counts = Counter[str](), Counter[str]()
        for key, persons in bearers.items():
            self.given_counts[key.given] += len(persons)
            self.family_counts[key.family] += len(persons)
        listed = self.grammar.given.keys()
        self._givens = _misspellings(self.given_counts, listed)
        self._families = _misspellings(self.family_counts, ())
        for key in [k for k in bearers if k.given in self._givens or k.family in self._families]:
            bearers[self._corrected(key)] |= bearers.pop(key)
        self.bearers = dict(bearers)

    def keys_of_father(self, name: Name) -> list[NameKey]:
        """Return the keys under which the father named in this patronymic would be indexed.

        A son may bear a family name that his father did not, so his former one is tried too.
        """
        father = name.forefathers[0]
        families = (father.family,) if father.family else (name.own.family, name.former_family)
        given = self.given_key(father.given)
        return [
            self._corrected(NameKey(given, family[0])) for family in families if given and family
        ]

    def _names(self, person: Term) -> list[Name]:
        """Return the person's names, parsed, up to a fixed number."""
        return [self._read(value) for value in sorted(self.values.get(person, ()))[:_MOST_NAMES]]

    def _forefathers(self, person: Term) -> tuple[Part, ...]:
        """Return the names of the father, grandfather and so on, by patronymic or linked father."""
        if line := self.own_forefathers(person):
            return line
        fathers = self._kin.fathers.get(person)
        names = self.names(min(fathers)) if fathers else []
        return (names[0].own, *self.own_forefathers(min(fathers))) if names and fathers else ()

    def own_forefathers(self, person: Term) -> tuple[Part, ...]:
        """Return the forefathers that the person's own longest patronymic names."""
        lines = [name.forefathers for name in self.names(person) if name.father]
        return max(lines, key=len, default=())

    def _given_key(self, given: tuple[str, ...]) -> str:
        """Return the standard form of a given name, which is the same for Iohannes and Giovanni."""
        return " ".join(self.grammar.given.of(word).key for word in given)

    def _keys(self, value: Term) -> list[NameKey]:
        """Return the index keys of a name literal: one for each family name, present or former."""
        name = self._read(value)
        # An initial, as in “N. N.”, is no given name.
        if all(len(word.rstrip(".")) == 1 for word in name.own.given):
            return []
        given = self.given_key(name.own.given)
        families = [family for family in (family_of(name), name.former_family) if family]
        return [NameKey(given, family[0]) for family in families] or [NameKey(given, "")]

    def _corrected(self, key: NameKey) -> NameKey:
        """Return the key with any misspelt part replaced by its usual spelling."""
        given, family = key
        return NameKey(self._givens.get(given, given), self._families.get(family, family))


def family_of(name: Name) -> tuple[str, ...]:
    """Return the family name, or else the last forefather's: “Luca q. Oberto Doria” is a Doria."""
    return name.own.family or (name.forefathers[-1].family if name.father else ())


def _name_values(records: Records) -> Links:
    """Return each person's name literals: the standard names, or else the names from source.

    A name from source is spelt too freely to count where there is a standard one.
    """
    persons = records.persons
    standard = group_pairs(
        pair
        for aspect in ("name", "patronymic")
        for pair in records.pairs(aspect)
        if pair[1][0] == '"' and pair[0] in persons
    )
    return standard | group_pairs(
        (person, value)
        for person, value in records.pairs("source name")
        if person not in standard and is_literal(value) and person in persons
    )


def _misspellings(counts: Counter[str], correct: Collection[str]) -> dict[str, str]:
    """Map each rare spelling to a commoner one that is one slip of the pen away.

    The words in ``correct`` are never taken for misspellings.
    """
    usual: dict[str, str] = {}
    slips = {}
    for word in sorted(counts, key=lambda word: (word not in correct, -counts[word], word)):
        shortened = list(_one_letter_deletions(word))
        if word not in correct:
            least = 0 if counts[word] <= _FEW else counts[word] * _TIMES_RARER
            near = (w for each in shortened if (w := usual.get(each)) and counts[w] >= least)
            if meant := next((each for each in near if _is_misspelling(word, each)), None):
                slips[word] = meant
                continue
        for each in shortened:
            usual.setdefault(each, word)
    return slips


def _is_misspelling(word: str, meant: str) -> bool:
    """Return whether ``word`` is one slip from ``meant``, other than a final a for o or o for a.

    The last letter of a given name's key tells men from women.
    """
    return {word[-1], meant[-1]} != {"a", "o"} and one_typo_apart(word, meant)


def _one_letter_deletions(word: str) -> Iterator[str]:
    """Yield the word in lower case, and each form of it with one letter after the first left out.

    Two words that are one slip apart have one of these in common.
    """
    word = word.lower()
    if 1 < len(word) <= _LONGEST_WORD:
        yield word
        yield from (word[:n] + word[n + 1 :] for n in range(1, len(word)))
