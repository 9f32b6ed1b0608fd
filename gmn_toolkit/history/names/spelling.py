"""Normalises the spelling and the Latin endings of names, so that they can be compared."""

import re
import unicodedata
from functools import lru_cache

_NO_LETTER = re.compile(r"[\W_]")
_SOUNDS = {"ph": "f", "ct": "t", "pt": "t", "ae": "e", "gui": "gi", "gue": "ge", "qu": "c"}
_SOUND = re.compile("|".join(_SOUNDS))
_LETTERS = str.maketrans("jykxzw", "iicssv", "h")
_DOUBLED = re.compile(r"(.)\1+")
_ENDING = re.compile(r"(?<=..)(?:i?u[sm]|[aei]s|[aeiou]+)$")
_LEAST_FOR_A_SLIP = 6


@lru_cache(maxsize=1 << 16)
def spelling(word: str) -> str:
    """Return a normalised spelling: the same for Niccolò and Nicolo, or D'Oria and Doria."""
    letters = _NO_LETTER.sub("", unicodedata.normalize("NFKD", word.casefold()))
    letters = _SOUND.sub(lambda sound: _SOUNDS[sound[0]], letters).translate(_LETTERS)
    return _DOUBLED.sub(lambda run: run[1], letters)


@lru_cache(maxsize=1 << 16)
def stem(word: str) -> str:
    """Return the normalised spelling less its ending: the same for Pinasco and Pinaschus."""
    return _ENDING.sub("", spelling(word))


def one_typo_apart(first: str, second: str) -> bool:
    """Return whether two words differ by at most one letter dropped, changed or swapped.

    It is false for short words, where that makes another name, and for different initials.
    """
    if max(len(first), len(second)) < _LEAST_FOR_A_SLIP or first[:1] != second[:1]:
        return False
    from rapidfuzz.distance import OSA

    return OSA.distance(first, second, score_cutoff=1) <= 1
