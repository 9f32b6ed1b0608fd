"""What is left of a name when the habits of scribes and the endings of Latin are taken away."""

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
    """The same for Niccolò and Nicolo, Thomas and Tomas, D'Oria and Doria."""
    letters = _NO_LETTER.sub("", unicodedata.normalize("NFKD", word.casefold()))
    letters = _SOUND.sub(lambda sound: _SOUNDS[sound[0]], letters).translate(_LETTERS)
    return _DOUBLED.sub(lambda run: run[1], letters)


@lru_cache(maxsize=1 << 16)
def stem(word: str) -> str:
    """The same for Pinasco, Pinaschus and Pinaschi."""
    return _ENDING.sub("", spelling(word))


def one_typo_apart(first: str, second: str) -> bool:
    """Whether a letter was dropped, changed or swapped. In short words that makes another name."""
    if max(len(first), len(second)) < _LEAST_FOR_A_SLIP or first[:1] != second[:1]:
        return False
    from rapidfuzz.distance import OSA

    return OSA.distance(first, second, score_cutoff=1) <= 1
