"""The term that a misspelt one was meant to be. “Brother” is near “mother” only in its letters."""

import re
from collections.abc import Iterable
from functools import lru_cache

from gmn_toolkit.rdf.terms import Term, local_name

_NUMBER = re.compile(r"[EP]\d+[abi]?(?:[._]\d+)?(?:_E\d+)?(?![^ _])", re.IGNORECASE)
_WORD = re.compile(r"[A-Z]?[^\W_A-Z]+|[A-Z]+(?![a-z])")
_FILLERS = frozenset(("has", "had", "is", "was", "of", "the", "indicates", "documents"))
_LEAST_FOR_ONE_SLIP, _LEAST_FOR_TWO_SLIPS = 4, 10


def nearest(term: Term, candidates: Iterable[Term]) -> Term | None:
    """The candidate with the same words, give or take a slip; else the one with the same number."""
    from rapidfuzz.distance import OSA

    name = local_name(term)
    number, words = _parts(name)
    ranked = []
    for candidate in candidates:
        other = local_name(candidate)
        other_number, others = _parts(other)
        slips = OSA.distance(_letters(name), _letters(other), score_cutoff=1)
        has_number = bool(number) and number == other_number
        if "".join(words) == "".join(others) or not slips:
            rank = 0
        elif _is_slip("".join(words), "".join(others)) or slips == 1:
            rank = 1
        elif has_number and (not words or any(_is_slip(a, b) for a in words for b in others)):
            rank = 2
        elif words and all(any(_is_slip(word, each) for each in others) for word in words):
            rank = 3 + len(others)
        elif has_number and OSA.normalized_similarity(name, other) > 0.5:
            rank = 99
        else:
            continue
        is_elsewhere = term.removesuffix(f"{name}>") != candidate.removesuffix(f"{other}>")
        ranked.append((rank, not has_number, is_elsewhere, OSA.distance(name, other), candidate))
    ranked.sort()
    if not ranked:
        return None
    # “date” is part of many names, and means none of them more than another.
    is_vague = ranked[0][0] > 2 and len(ranked) > 1 and ranked[0][:3] == ranked[1][:3]
    return None if is_vague else ranked[0][-1]


def looks_like(term: Term, other: Term) -> bool:
    """Far looser than ``nearest``, for where a miss costs more than a false match."""
    from rapidfuzz.distance import Indel

    first, second = (_letters(local_name(each)) for each in (term, other))
    return Indel.normalized_similarity(first, second) >= 0.6


@lru_cache(maxsize=1 << 12)
def _parts(name: str) -> tuple[str, tuple[str, ...]]:
    number = match[0] if (match := _NUMBER.match(name)) else ""
    words = [word.lower() for word in _WORD.findall(name.removeprefix(number))]
    telling = [word for word in words if not any(_is_filler(word, each) for each in _FILLERS)]
    return number.upper().replace(".", "_"), tuple(telling or words)


def _letters(name: str) -> str:
    return "".join(filter(str.isalpha, _NUMBER.sub("", name, count=1))).lower()


def _is_filler(word: str, filler: str) -> bool:
    return word == filler or (word != "document" and len(filler) > 3 and _is_slip(word, filler))


def _is_slip(one: str, other: str) -> bool:
    from rapidfuzz.distance import OSA

    length = max(len(one), len(other))
    slips = (length >= _LEAST_FOR_ONE_SLIP) + (length >= _LEAST_FOR_TWO_SLIPS)
    return one[:1] == other[:1] and OSA.distance(one, other, score_cutoff=slips) <= slips
