"""Recognises marks of privacy in headings, keys, titles, names and cells."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

_LETTER = r"[^\W\d_]"
_WORDS = (
    r"priv|privat[eoaiy]?|pri[vt]{1,2}a[vt]{0,2}e|pirvate|prviate|privte|privacy|priv[ée]e?s?"
    r"|privad[oa]s?|riservat[oaie]|confiden[tzc]i[ae]l(?:e|i|es)?|vertraulich|secret"
    r"|(?<!archivio.)segret[oaie]"  # The Archivio Segreto is a series of the state archive.
    r"|(?<=@)(?:hide|draft|nopub)"
    r"|intern(?:al|[oaie])?(?![\W_]*id\b)|restricted|sensitive|hidden|nascost[oaie]|withh[eo]ld"
    r"|embargo(?:ed)?|unpublished|no[nt]?[\W_]*(?:for[\W_]*|da[\W_]*)?pub+li(?:c|sh)\w*"
    r"|(?:do[\W_]*not|don.?t|never)[\W_]*(?:publish|share|show)"
)
_WORD = rf"(?<!{_LETTER})(?:{_WORDS})(?!{_LETTER})"
_ANY_WORD = re.compile(_WORD, re.IGNORECASE)
_MARK = re.compile(rf"(?:@x-|\^\^|[\s\[({{<§@*_:,;/–—-])*{_WORD}[\])}}>*!:]*", re.IGNORECASE)
_SET_OFF = re.compile(
    rf"[\[(§]\s*{_WORD}|^\W*(?:strictly )?{_WORD}(?: only| use only)?\s*(?:$|[^\w\s])"
    rf"|[^\w\s]\s*{_WORD}\W*$",
    re.IGNORECASE,
)
_STANDARD = re.compile(r"\s*(?:\[private\]|§private)", re.IGNORECASE)
_WHOLE_CELL = re.compile(
    rf"\W{{0,9}}(?:strictly |keep )?{_WORD}(?: only| use only)?\W*", re.IGNORECASE
)
_IN_BRACKETS = re.compile(rf"[\[({{] ?{_WORD} ?[\])}}]|§ ?{_WORD}", re.IGNORECASE)
_AT_START_OF_CELL_OR_BRACKET = re.compile(
    rf"[\0\[({{§][^\w\0]{{0,9}}(?:strictly |keep )?(?:{_WORDS})", re.IGNORECASE
)
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_LONGEST = 400

# Anything else is private, an empty cell too: that is how PHP writes "false".
_YES = frozenset(
    ("1", "1.0", "true", "yes", "y", "public", "on", "vero", "sì", "si", "vrai", "oui")
) | {"wahr", "ja", "verdadero", "sí"}
_NO = frozenset(("", "0", "0.0", "false", "no", "n", "public", "off", "falso", "faux", "non"))


class Marked(NamedTuple):
    """A text split from its marks of privacy."""

    name: str
    """The text without its marks."""
    private: bool


def split_mark(text: str) -> Marked:
    """Return the text without its marks of privacy, and whether it had any.

    ``has name (Private)``, ``private: has name`` and ``has name @private`` all hold a mark.
    """
    ends = text if len(text) <= _LONGEST else f"{text[:_LONGEST]} {text[-_LONGEST:]}"
    if not _ANY_WORD.search(_HUMP.sub(" ", ends)):
        return Marked(text, False)
    return Marked(" ".join(_MARK.sub(" ", text[:_LONGEST]).split()), True)


def has_standard_mark(text: str) -> bool:
    """Return whether the text has ``[private]`` or ``§private``, whose sense is beyond doubt."""
    return _STANDARD.search(text) is not None


def title_has_mark(text: str) -> bool:
    """Return whether a title or file name has a word of privacy that is set off as a mark.

    "Persons (private)" has one, and "Private letters of the Doria" has not.
    """
    return len(text) < _LONGEST and _SET_OFF.search(text) is not None


def cell_mark(cell: str) -> Literal["word", "tag"] | None:
    """Return "word" for a cell such as ``Private``, and "tag" for ``Luca [private]``."""
    if len(cell) < _LONGEST and _WHOLE_CELL.fullmatch(cell):
        return "word"
    return "tag" if _IN_BRACKETS.search(cell) or has_standard_mark(cell) else None


def may_be_a_value(cell: str) -> bool:
    """Return whether a word of privacy is also a family name, or something said of a source."""
    return cell.casefold() in ("secret", "segreto", "segreti", "privat", "unpublished")


def may_hold_cell_mark(cells: Sequence[str]) -> bool:
    """Return False for a row in which ``cell_mark`` would find nothing. It is much quicker."""
    return _AT_START_OF_CELL_OR_BRACKET.search("\0" + "\0".join(cells)) is not None


def says_public(cell: str) -> bool:
    """Return whether a cell under a heading such as ``is public`` lets its row be published."""
    return all(part.strip() in _YES for part in cell.casefold().split("|"))


def says_private(cell: str) -> bool:
    """Return whether a cell under a heading such as ``private`` withholds its row."""
    return cell.casefold() not in _NO


def is_tick(cell: str) -> bool:
    """Return whether the cell says yes, as ``x``, ``1`` and ``true`` do."""
    word = cell.casefold()
    return (word in _YES and word != "public") or word in ("x", "✓", "✔")
