"""Reads a name as a chain: the person's own name, then the father's, the grandfather's, …"""

import re
import unicodedata
from functools import lru_cache
from typing import TypeAlias

Line: TypeAlias = tuple[str, ...]
"""The forefathers, nearest first. Each word of a name is followed by a space."""

_ACCENTS = re.compile(r"[\u0300-\u036f]")
_WORD = re.compile(r"[^\W_]+")
_INDICATORS = "q|fq|f|qd|qdm|qm|fil|quond|quon|quondam|qondam|condam|filius|filia|filii|olim"
_BRINGS_IN_FATHER = re.compile(f" (?:(?:{_INDICATORS}) )+")
_ENDING = re.compile(r"(?<=\w\w)(?:i?us|is|[aeiou]+) ")


def chain(name: str) -> tuple[str, Line]:
    """Case, accents, punctuation and the choice between q., f. and their kin are ignored."""
    if not name.isascii():
        name = _ACCENTS.sub("", unicodedata.normalize("NFKD", name))
    own, *fathers = _BRINGS_IN_FATHER.split(" ".join(_WORD.findall(name.casefold())))
    return own, tuple(map(stem, fathers))


@lru_cache(maxsize=1 << 14)
def stem(name: str) -> str:
    """A father is named in the genitive as often as not: Antonii is Antonio."""
    return _ENDING.sub(" ", f"{name} ")


def agree(first: Line, second: Line) -> bool:
    """Whether one line continues the other. “Luca” agrees with “Luca Doria”."""
    for one, other in zip(first, second, strict=False):
        if not (one.startswith(other) or other.startswith(one)):
            return False
    return True
