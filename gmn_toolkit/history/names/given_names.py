"""The table of given names: that Iohannes is Giovanni, no stemming can find."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple

from gmn_toolkit.history.names.spelling import one_typo_apart, spelling, stem

_GENITIVES = {"us": ("i",), "as": ("e", "ae"), "es": ("is",), "a": ("e", "ae")}
_FEMININE = ("a", "am")
_CONSONANTAL_I = re.compile("I[aeou]")
_PET_ENDING = re.compile(r"(?<=...)(?:in|et|ot|ol|on|el|uc)$")
_VOWELS = str.maketrans("", "", "aeiou")


class Given(NamedTuple):
    """What the table knows about one given name."""

    key: str
    """The same for all forms of one name. A pet form has its own, since brothers bore both."""
    root: str | None = None
    """The usual form of the full name, if the table has it."""
    is_male: bool | None = None


class GivenNames:
    """The table of given names. ``of(word)`` returns the entry for any spelling of a name."""

    def __init__(self, men: Iterable[str], women: Iterable[str], families: Iterable[str]) -> None:
        """Build the table. Each line holds the forms of one name; pet forms follow a slash."""
        self._forms: dict[str, Given] = {}
        self.of = lru_cache(maxsize=1 << 16)(self._look_up)
        for lines, is_male in ((men, True), (women, False)):
            # The longest first, so that a project's line finds the name that it adds to.
            for line in sorted(lines, key=lambda line: (-len(line), line)):
                self._add(line, is_male=is_male)
        self._families = {self.of(word).root for word in families} - {None}

    def is_listed(self, word: str) -> bool:
        """Return whether the word is listed in this very spelling, and is no family name too."""
        return word in self._forms and not self.is_also_family(word)

    def is_also_family(self, word: str) -> bool:
        """Return whether the given name is also known as a family name."""
        return self.of(word).root in self._families

    def is_mans(self, word: str) -> bool:
        """Return whether the word is listed as a man's given name, and is no family name too."""
        return self.is_listed(word) and bool(self._forms[word].is_male)

    def keys(self) -> set[str]:
        """Return the comparison key of every name in the table."""
        return {given.key for given in self._forms.values()}

    def mens_forms(self) -> dict[str, list[str]]:
        """Return every listed form of each man's name, under its usual form."""
        forms: dict[str, list[str]] = {}
        for form, given in sorted(self._forms.items()):
            if given.root and given.is_male:
                forms.setdefault(given.root, []).append(form)
        return forms

    def could_be_one(self, first: str, second: str) -> bool:
        """Return whether two given names may be one name, translated, shortened or misspelt."""
        one, other = self.of(first), self.of(second)
        if one.root and other.root:
            return one.root == other.root
        return any(
            _resemble(a, b) for a in self._stems(first, one) for b in self._stems(second, other)
        )

    def _stems(self, word: str, given: Given) -> set[str]:
        """Return the stems of all forms of a known name, or else the word's own stems."""
        own = stem(word)
        return self._stems_of_root[given.root] if given.root else {own, _PET_ENDING.sub("", own)}

    def _add(self, line: str, *, is_male: bool) -> None:
        """Add the forms of one name to the table, with their genitives and spellings with J."""
        full, _, pets = (part.split() for part in line.partition("/"))
        if not full:
            return
        known = next((self._forms[form] for form in full if form in self._forms), None)
        name = known or Given(spelling(full[0]), full[0], is_male)
        entries = [(form, name) for form in full]
        entries += [(pet, name._replace(key=stem(pet) + "ao"[is_male])) for pet in pets]
        for form, given in entries:
            self._forms[form] = given
            for other in _inflected(form):
                self._forms.setdefault(other, given)

    def _look_up(self, word: str) -> Given:
        """Return the word's entry, found by form, spelling or stem; else one with only a key."""
        if given := self._forms.get(word) or self._by_spelling.get(spelling(word)):
            return given
        key = _key(word)
        return self._by_key.get(key) or Given(key)

    @cached_property
    def _by_spelling(self) -> dict[str, Given]:
        """Return the table's entries by the normalised spelling of each form."""
        return {spelling(form): given for form, given in reversed(self._forms.items())}

    @cached_property
    def _by_key(self) -> dict[str, Given]:
        """Return the table's entries by stem and gender, which finds Latin's other cases.

        A woman's genitive ends like a man's name, and is left out.
        """
        return {
            key: given
            for form, given in reversed(self._forms.items())
            if (key := _key(form)).endswith("a") != given.is_male
        }

    @cached_property
    def _stems_of_root(self) -> dict[str, set[str]]:
        """Return the stems of each name's unabbreviated forms, under its usual form."""
        stems: dict[str, set[str]] = {}
        for form, given in self._forms.items():
            if not form.endswith("."):
                stems.setdefault(given.root or "", set()).add(stem(form))
        return stems


def _key(word: str) -> str:
    """Return the word's stem, with ``a`` added for a feminine ending and ``o`` for any other."""
    return stem(word) + ("a" if spelling(word).endswith(_FEMININE) else "o")


def _inflected(form: str) -> Iterator[str]:
    """Yield a form with its Latin genitives, and the same with J for a consonantal I."""
    spellings = (form, f"J{form[1:]}") if _CONSONANTAL_I.match(form) else (form,)
    for each in spellings:
        yield each
        for ending, genitives in _GENITIVES.items():
            if each.endswith(ending):
                yield from (each.removesuffix(ending) + genitive for genitive in genitives)


def _resemble(one: str, other: str) -> bool:
    """Return whether one stem begins the other, or they differ only in vowels or by a typo."""
    return (
        one.startswith(other)
        or other.startswith(one)
        or one.translate(_VOWELS) == other.translate(_VOWELS)
        or one_typo_apart(one, other)
    )
