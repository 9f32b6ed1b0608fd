"""Finds the term that a misspelt one was meant to be.

Names are compared word by word, since “brother” is near “mother” only in its letters.
"""

import re
from collections.abc import Iterable
from functools import lru_cache

from gmn_toolkit.rdf.terms import Term, local_name

_NUMBER = re.compile(r"[EP]\d+[abfi]?(?:[._]\d+)?(?:_E\d+)?(?![^ _.])", re.IGNORECASE)
_WORD = re.compile(r"[A-Z]?[^\W_A-Z]+|[A-Z]+(?![a-z])")
_FILLERS = frozenset(("has", "had", "is", "was", "of", "the", "indicates", "documents"))
_ACTIVE_OPENINGS, _PASSIVE_OPENINGS = ("has", "had", "indicates", "documents"), ("is", "was")
_PASSIVE_ENDINGS = ("of", "by", "in", "for", "at")
_LETTERS_FOR_ONE_TYPO, _LETTERS_FOR_TWO_TYPOS = 4, 10


def nearest(term: Term, candidates: Iterable[Term]) -> Term | None:
    """Return the candidate that a misspelt term most likely means, or None if none stands out.

    The same words rank first, then the same but for a typo, then the same CRM number. It is never
    one that would turn the fact round, as ``has_father`` would for ``is_father_of``.
    """
    from rapidfuzz.distance import OSA

    name = local_name(term)
    number, words = _number_and_words(name)
    ranked = []
    for candidate in _in_same_direction(term, candidates):
        other = local_name(candidate)
        other_number, others = _number_and_words(other)
        typos = OSA.distance(_letters(name), _letters(other), score_cutoff=1)
        has_number = bool(number) and number == other_number
        shares_word = any(
            _same_but_for_typos(a, b) for a in words for b in others if b not in _PASSIVE_ENDINGS
        )
        if "".join(words) == "".join(others) or not typos:
            rank = 0
        elif _same_but_for_typos("".join(words), "".join(others)) or typos == 1:
            rank = 1
        elif (has_number and not words) or (_is_same_pair(number, other_number) and shares_word):
            rank = 2
        elif words and all(
            any(_same_but_for_typos(word, each) for each in others) for word in words
        ):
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


def reverses(term: Term, other: Term) -> bool:
    """Return whether one name is active and the other passive: “has part” and “is part of”."""
    names = local_name(term), local_name(other)
    is_opposed = any(map(_is_active, names)) and any(map(_is_passive, names))
    return is_opposed and not _end_alike(*names)


def looks_like(term: Term, other: Term) -> bool:
    """Return whether two terms' names share most of their letters, in order.

    This is far looser than ``nearest``, for where a miss costs more than a false match.
    """
    from rapidfuzz.distance import Indel

    first, second = (_letters(local_name(each)) for each in (term, other))
    return Indel.normalized_similarity(first, second) >= 0.6


def _in_same_direction(term: Term, candidates: Iterable[Term]) -> list[Term]:
    """Return the candidates that can be read in the term's direction.

    Between a property and its inverse the words decide, since people forget the “i” of ``P107i``
    more often than they choose the wrong verb. Where the words do not tell, the number does.
    """
    from rapidfuzz.distance import OSA

    name = local_name(term)
    number, words = _number_and_words(name)
    kept = []
    misfits = {}  # For the property with the term's number and its inverse: the lower, the better.
    for candidate in candidates:
        if reverses(term, candidate):
            continue
        other = local_name(candidate)
        other_number, others = _number_and_words(other)
        is_spelt_alike = OSA.distance(_letters(name), _letters(other), score_cutoff=1) <= 1
        if _is_same_pair(number, other_number):
            is_cut_short = number == other_number and set(_words(name)) <= set(_words(other))
            misfits[candidate] = (
                not is_spelt_alike,
                not is_cut_short,
                _is_passive(name) and not _is_passive(other),
                OSA.normalized_distance(_without_endings(words), _without_endings(others)),
                number != other_number,
            )
        # With no number to go by, a bare verb is active: “represents” is not “is represented by”.
        elif _is_passive(name) == _is_passive(other) or is_spelt_alike or _end_alike(name, other):
            kept.append(candidate)
    return kept + [each for each, misfit in misfits.items() if misfit == min(misfits.values())]


def _is_same_pair(number: str, other: str) -> bool:
    """Return whether the numbers are of one property, or of a property and its inverse."""
    return bool(number) and number.replace("I", "") == other.replace("I", "")


def _is_active(name: str) -> bool:
    """Return whether a name starts with an active verb, such as "has" or "documents"."""
    return any(word in _ACTIVE_OPENINGS for word in _words(name)[:1])


def _is_passive(name: str) -> bool:
    """Return whether a name reads backwards, as “is father of” and “represented by” do."""
    words = _words(name)
    has_marker = bool(words) and (words[0] in _PASSIVE_OPENINGS or words[-1] in _PASSIVE_ENDINGS)
    return has_marker and not _is_active(name)


def _end_alike(name: str, other: str) -> bool:
    """Return whether both end in one preposition, as “transfer of” and “documents transfer of”."""
    return any(_words(name)[-1:] == _words(other)[-1:] == (each,) for each in _PASSIVE_ENDINGS)


def _without_endings(words: tuple[str, ...]) -> str:
    """Return the words run together, without prepositions such as "of" and "by"."""
    return "".join(word for word in words if word not in _PASSIVE_ENDINGS)


@lru_cache(maxsize=1 << 12)
def _words(name: str) -> tuple[str, ...]:
    """Return a name's words in lower case, without its CRM number."""
    number = match[0] if (match := _NUMBER.match(name)) else ""
    return tuple(word.lower() for word in _WORD.findall(name.removeprefix(number)))


@lru_cache(maxsize=1 << 12)
def _number_and_words(name: str) -> tuple[str, tuple[str, ...]]:
    """Return a name's CRM number, and its words without fillers such as "has" and "of".

    ``P14F`` is read as ``P14``, and ``P14B`` as ``P14i``.
    """
    number = match[0].replace("F", "").replace("B", "i") if (match := _NUMBER.match(name)) else ""
    words = _words(name)
    significant = [word for word in words if not any(_is_filler(word, each) for each in _FILLERS)]
    return number.upper().replace(".", "_"), tuple(significant or words)


@lru_cache(maxsize=1 << 12)
def _letters(name: str) -> str:
    """Return a name's letters in lower case, without its CRM number."""
    return "".join(filter(str.isalpha, _NUMBER.sub("", name, count=1))).lower()


def _is_filler(word: str, filler: str) -> bool:
    """Return whether a word is this filler, or a typo of a long one. "document" is no filler."""
    return word == filler or (
        word != "document" and len(filler) > 3 and _same_but_for_typos(word, filler)
    )


def _same_but_for_typos(one: str, other: str) -> bool:
    """Return whether two words start alike and differ by no more typos than their length allows."""
    from rapidfuzz.distance import OSA

    length = max(len(one), len(other))
    typos = (length >= _LETTERS_FOR_ONE_TYPO) + (length >= _LETTERS_FOR_TWO_TYPOS)
    return one[:1] == other[:1] and OSA.distance(one, other, score_cutoff=typos) <= typos
