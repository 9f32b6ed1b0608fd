"""Corrected names. Where a correction could change who is meant, there is none."""

import re
import unicodedata

from gmn_toolkit.history.names.grammar import Grammar
from gmn_toolkit.history.names.tokens import DASHES, FATHER_WORDS

_RESTORED = re.compile(r"(?<=\w)\[([^\W\d_]+)\]|\[([^\W\d_]+)\](?=\w)")
_QUOTES = re.compile('[“”"«»]')
_PUNCTUATION = f" .'’-{DASHES}"


def tidy_name(grammar: Grammar, text: str) -> str:
    """Return the name with standard abbreviations and spaces, and without needless signs.

    Return empty text if it cannot be tidied safely.
    """
    bare = "".join(c for c in text.replace("_", " ") if unicodedata.category(c) != "Cf")
    bare = _RESTORED.sub(lambda match: match[1] or match[2], _QUOTES.sub("", bare))
    words = grammar.words.of(bare)
    kept = []
    for word, following in zip(words, [*words[1:], None], strict=False):
        if word in grammar.words.initials and word.role != "late":
            return ""
        if word.role in FATHER_WORDS:
            kept.append(grammar.words.standard.get(word.text.lower(), word.text))
        elif word.role != "comma" or (following and following.role in ("name", "particle")):
            kept.append(word.text)
    mended = " ".join(kept)
    is_clean = all(c in _PUNCTUATION or unicodedata.category(c)[0] in "LM" for c in mended)
    return mended if is_clean else ""


def complete_name(grammar: Grammar, text: str, record_name: str) -> str:
    """Return a patronymic with the bearer's own name capitalised or filled in, or empty text.

    For the record "Luca Doria", both "q. Andrea" and "Luca q. Andrea" give "Luca Doria q. Andrea".
    """
    text = tidy_name(grammar, text)
    name, known = grammar.read(text), grammar.read(record_name)
    own, father = name.own, name.father
    if not father or own.titles:
        return ""
    if own.given and text[0].islower():
        return text[0].upper() + text[1:] if grammar.given.of(own.given[0]).root else ""
    if known.own.text != record_name or known.doubtful or not known.own.family:
        return ""
    if not own.text:
        # “q. Andrea” may be the late Andrea himself.
        is_another = record_name[0].isupper() and not grammar.could_be_one(known.own, father)
        return f"{record_name} {text}" if is_another else ""
    is_same = own.given and own.given == known.own.given and not own.family
    return record_name + text.removeprefix(own.text) if is_same else ""
