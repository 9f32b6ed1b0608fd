"""The grammar of names: own name, former family name, titles, forefathers and husband."""

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from gmn_toolkit.history.names.given_names import GivenNames
from gmn_toolkit.history.names.spelling import stem
from gmn_toolkit.history.names.tokens import FATHER_WORDS, Word, Words

_BRINGS_IN = frozenset((*FATHER_WORDS, "former", "of", "husband", "otherPerson"))
_WITHIN_A_NAME = frozenset(("name", "particle", "gap"))
_JOINING = ("link", "title")
_ENDS_NAME = ("former", "comma", "link", "title")
_GENITIVE_ENDINGS = ("ii", "is")
_LONGEST_NAME = 400


class Part(NamedTuple):
    """What a name says of one person."""

    text: str = ""
    """As written, less titles."""
    given: tuple[str, ...] = ()
    """The given names as written; none where they are unknown."""
    family: tuple[str, ...] = ()
    """The stems of the family name's words, without particles."""
    titles: tuple[str, ...] = ()
    late: bool = False
    """The name says that this person was dead."""


class Name(NamedTuple):
    """A parsed name: its bearer, and the relatives whom it mentions."""

    own: Part
    former_family: tuple[str, ...] = ()
    """Stems, as in ``Part.family``."""
    forefathers: tuple[Part, ...] = ()
    """The father first."""
    husband: Part | None = None
    doubtful: bool = False
    """It can be read in another way, so nothing may be concluded from the forefathers."""

    @property
    def father(self) -> Part | None:
        """Return the father, unless the name gives none or is doubtful."""
        return self.forefathers[0] if self.forefathers and not self.doubtful else None


_Clause: TypeAlias = tuple[list[str], list[Word]]
"""The roles of the words that bring a person in, and the words that name them."""


class Grammar:
    """The parser of names. ``read(text)`` returns a ``Name``, and caches it."""

    def __init__(self, lists: Mapping[str, Collection[str]]) -> None:
        """Build it from the lines of each word list, under the list's name in the ontology."""
        self.words = Words(lists)
        self.given = GivenNames(
            lists.get("man", ()),
            lists.get("woman", ()),
            " ".join(lists.get("alsoFamily", ())).split(),
        )
        self.read = lru_cache(maxsize=1 << 18)(self._read)
        self._relative = lru_cache(maxsize=1 << 15)(self._read_relative)
        self._part = lru_cache(maxsize=1 << 15)(self._read_part)

    def could_be_one(self, first: Part, second: Part) -> bool:
        """Return whether two persons' given names allow them to be one person.

        An unknown name allows it, and so does one in common: Giovanni Battista also goes by
        Battista.
        """
        if not first.given or not second.given or first.given == second.given:
            return True
        return any(self.given.could_be_one(a, b) for a in first.given for b in second.given)

    def _read(self, text: str) -> Name:
        """Parse a full name into its bearer, former family name, forefathers and husband."""
        if len(text) > _LONGEST_NAME:
            return Name(Part(text), doubtful=True)
        words = self.words.of(text)
        roles = {word.role for word in words}
        if roles <= _WITHIN_A_NAME:
            return Name(self._part(tuple(words), False))
        (_, own), *clauses = self._clauses(words)
        line, husband, doubtful = self._relatives(clauses)
        former: tuple[str, ...] = ()
        if "former" in roles:
            doubtful |= any(map(self._may_be_father, words, words[1:]))
            after = [n for n, word in enumerate(own, 1) if word.role == "former"]
            former = _stems(own[after[0] :]) if after else ()
        # Brackets show an editor's doubt.
        doubtful = doubtful or "sign" in roles or not self.words.initials.isdisjoint(words)
        doubtful = doubtful or (not roles.isdisjoint(_JOINING) and self._may_name_two_persons(own))
        return Name(self._part(tuple(own), False), former, tuple(line), husband, doubtful)

    def _relatives(self, clauses: Sequence[_Clause]) -> tuple[list[Part], Part | None, bool]:
        """Return the forefathers, the husband, and whether the forefathers are in doubt."""
        line: list[Part] = []
        husband, is_bearers, doubtful = None, True, False
        for roles, named in clauses:
            part, is_unsure = self._relative(tuple(named), "late" in roles or "former" in roles)
            if "husband" in roles or "otherPerson" in roles:
                # In “filia et uxor Oberti” there is no telling who he is.
                doubtful |= "child" in roles or "daughter" in roles
                is_bearers = False
                if "otherPerson" not in roles and not husband:
                    husband = part
            elif is_bearers or ("daughter" in roles and husband and not line):
                is_bearers = True
                doubtful |= is_unsure
                line.append(part)
        return line, husband, doubtful

    def _read_relative(self, words: tuple[Word, ...], is_late: bool) -> tuple[Part, bool]:
        """Parse a relative's name, and return with it whether this may not be the father.

        The words that introduce a father can also introduce a mother.
        """
        part = self._part(words, True)._replace(late=is_late)
        is_womans = bool(part.given) and self.given.of(part.given[0]).is_male is False
        first = next((word for word in words if word.role != "title"), None)
        is_unnamed = not first or self._is_common_word(first)
        return part, is_unnamed or is_womans or self._may_name_two_persons(words)

    def _clauses(self, words: Sequence[Word]) -> list[_Clause]:
        """Split a name into one clause for each person, at words such as "q." and "uxor"."""
        roles: list[str] = []
        named: list[Word] = []
        clauses = [(roles, named)]
        for position, word in enumerate(words, 1):
            role, is_opening = word.role, roles and not named
            if role == "name":
                named.append(word)
            elif is_opening and self.words.is_link(word):
                continue
            elif is_opening and role in _BRINGS_IN:
                roles.append(role)
            elif role in _BRINGS_IN and (
                role not in ("former", "of")
                or (position < len(words) and self._introduces_father(word, words[position]))
            ):
                roles, named = [role], []
                clauses.append((roles, named))
            else:
                named.append(word)
        for _, named in clauses:
            while named and named[-1].role in ("link", "particle", "of", "comma"):
                named.pop()
        return clauses

    def _introduces_father(self, word: Word, following: Word) -> bool:
        """Return whether a word such as "di" or "olim" introduces a father's name.

        With a capital, “Di Marco” is a family name.
        """
        if word.role == "of" and not word.text.islower():
            return False
        return following.role in ("title", *FATHER_WORDS) or self.given.is_mans(following.text)

    def _may_be_father(self, word: Word, following: Word) -> bool:
        """Return whether “olim”, read as a former family name, may introduce a father instead."""
        if word.role != "former" or self._introduces_father(word, following):
            return False
        given = self.given.of(following.text)
        if self.given.is_also_family(following.text):
            return False
        return bool(given.is_male) or following.text.endswith(_GENITIVE_ENDINGS)

    def _may_name_two_persons(self, words: Sequence[Word]) -> bool:
        """Return whether the words may name two persons, as “Luca et Ugo” and “Luca d. Ugo” do."""
        named = [word for word in words if word.role in ("name", "gap")]
        rest = words[words.index(named[0]) :] if named else ()
        return any(word.role in _JOINING for word in rest)

    def _read_part(self, words: tuple[Word, ...], is_inflected: bool) -> Part:
        """Split the words for one person into titles, given names and family name.

        ``is_inflected`` says that they may be in the genitive, as a father's name is.
        """
        start = next((n for n, word in enumerate(words) if word.role != "title"), len(words))
        titles, words = tuple(word.text for word in words[:start]), words[start:]
        text = " ".join(word.text for word in words).replace(" ,", ",").replace(" ;", ";")
        if not words or self._is_description(words):
            return Part(text, titles=titles)
        end = next((n for n, word in enumerate(words) if word.role in _ENDS_NAME), len(words))
        count = int(words[0].role in ("name", "gap"))
        while count < end and self._is_further_given(words[count:end], is_inflected):
            count += 1
        given = tuple(word.text for word in words[:count] if word.role == "name")
        # “Caterina tartara” and “Slave girl” have no family name.
        family = [w for w in words[count:end] if not w.text.islower() or text.islower()]
        return Part(text, given, _stems(family), titles)

    def _is_further_given(self, words: Sequence[Word], is_inflected: bool) -> bool:
        """Return whether the first of the remaining words is a second given name.

        After a nominative, a genitive such as Martini is a family name.
        """
        text = words[0].text
        root = self.given.of(text).root
        if words[0].role != "name" or not root or self.given.is_also_family(text):
            return False
        if is_inflected or root == text:
            return True
        return not text.endswith(("i", "is")) and (len(words) > 1 or self.given.is_listed(text))

    def _is_description(self, words: Sequence[Word]) -> bool:
        """Return whether the words describe a person and give no name, as “a Tartar girl” does."""
        if words[0].role == "link" or self._is_common_word(words[0]):
            return True
        return any(word.role == "unknown" for word in words[:2])

    def _is_common_word(self, word: Word) -> bool:
        """Return whether the word is in lower case and is no known given name."""
        return word.role == "name" and word.text.islower() and not self.given.of(word.text).root


def _stems(words: Sequence[Word]) -> tuple[str, ...]:
    """Return the stems of the words that are names, leaving out particles and signs."""
    return tuple(key for word in words if word.role == "name" and (key := stem(word.text)))
