"""Splits a name into words, and gives each its role, such as title or particle."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import NamedTuple

FATHER_WORDS = ("late", "child", "daughter")
# A word in two lists has the role that comes last here.
ROLES = (
    *("link", "particle", "of", "title", "unknown", "otherPerson", "husband", "former"),
    *FATHER_WORDS,
)
DASHES = "‐‑‒–—―−…"
_GAP = re.compile(rf"[{DASHES}?.\-]+")
_LEADING_GAP = re.compile(rf"([{DASHES}]+)(\w.*)")
_QUOTES = '“”"«»'
_SIGNS = re.compile(r"[()\[\]{}?/|]")


class Word(NamedTuple):
    """One word of a name, with its role."""

    text: str
    role: str
    """One of ``ROLES``, or ``name``, ``gap`` for a dash, ``comma``, or ``sign`` for a bracket."""


class Words:
    """The tokeniser for names, built from the ontology's word lists."""

    def __init__(self, lists: Mapping[str, Collection[str]]) -> None:
        self.lists = {
            role: sorted({word.lower() for line in lists.get(role, ()) for word in line.split()})
            for role in ROLES
        }
        rows = [line.lower().split() for line in sorted(lists.get("spellings", ()))]
        self.standard = {other: row[0] for row in rows for other in row[1:]}
        """Each other spelling of an abbreviation, with the standard one."""
        self._roles = {word: role for role in ROLES for word in self.lists[role]}
        self._roles |= {
            word: self._roles[usual]
            for word, usual in self.standard.items()
            if usual in self._roles
        }
        self._bringing_in = sorted(
            (word for word, role in self._roles.items() if role in (*FATHER_WORDS, "former")),
            key=lambda word: (-len(word), word),
        )
        self.initials = {
            Word(word.upper(), role)
            for word, role in self._roles.items()
            if role in FATHER_WORDS and len(word.rstrip(".")) == 1
        }
        """With a capital, “F.” may stand for a given name."""
        self._cut = lru_cache(maxsize=1 << 16)(self._words_in)

    def of(self, name: str) -> list[Word]:
        """Split a name into words, each with its role."""
        return [word for piece in name.split() for word in self._cut(piece)]

    def is_link(self, word: Word) -> bool:
        """Return whether the word is a comma or a joining word such as "et"."""
        return word.role == "comma" or word.text in self.lists["link"]

    def _words_in(self, piece: str) -> tuple[Word, ...]:
        """Split a piece of text without spaces into words.

        Most pieces are one word, but a space may have been forgotten.
        """
        piece = unicodedata.normalize("NFC", piece)
        if not piece:
            return ()
        if role := self._roles.get(piece.lower()):
            return (Word(piece, role),)
        if _GAP.fullmatch(piece):
            return (Word(piece, "gap"),)
        if piece[-1] in ",;":
            return (*self._words_in(piece[:-1]), Word(piece[-1], "comma"))
        if gap := _LEADING_GAP.fullmatch(piece):
            return (Word(gap[1], "gap"), *self._words_in(gap[2]))
        for word in self._bringing_in:
            if _runs_on(piece, word):
                return (Word(piece[: len(word)], self._roles[word]), *self._cut(piece[len(word) :]))
        if _SIGNS.search(piece):
            bare = _SIGNS.sub("", piece).lower()
            return (Word(piece, "unknown" if self._roles.get(bare) == "unknown" else "sign"),)
        return (Word(piece, "name" if piece.strip(_QUOTES) else "sign"),)


def _runs_on(piece: str, word: str) -> bool:
    """Return whether the piece is ``word`` followed by a name, with the space forgotten.

    That is so in “q.Andrea” and “quondamAndrea”, but not in “Quondamatteo”.
    """
    following = piece[len(word) : len(word) + 1]
    if word.endswith("."):
        return piece.lower().startswith(word) and following.isalpha()
    return piece.startswith(word) and following.isupper()
