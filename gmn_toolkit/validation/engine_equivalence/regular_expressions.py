"""Decides whether Python (for rdflib) and Rust (for pyoxigraph) read a regular expression alike."""

import re
import warnings
from functools import cache
from re import _parser  # type: ignore[attr-defined]
from typing import Any

from gmn_toolkit.rdf.terms import literal
from gmn_toolkit.validation.engine_equivalence.proofs import UnprovenError
from gmn_toolkit.validation.engine_equivalence.risky_values import risky_values

_ESCAPE = r"\\[\\.+*?()|\[\]{}^$nrt-]"
_SET = r"\\[dDsSwW]"
# Rust reads [ within a class as a class of its own, and && -- ~~ as operations on sets.
_CHARACTER = rf"(?:(?!&&|~~)[^\\\[\]-]|{_ESCAPE})"
_CLASS = rf"\[\^?+(?!\])(?:-(?!-))?(?:{_SET}|{_CHARACTER}(?:-{_CHARACTER})?)*+-?\]"
_REPEAT = r"(?:[*+?]|\{[0-2]?[0-9]{1,2}(?:,[0-2]?[0-9]{0,2})?\})\??(?![*+?{])"
_PIECE = re.compile(
    rf"{_CLASS}|{_ESCAPE}|{_SET}|\\b|{_REPEAT}|\(\?:|\((?!\?)|[^\\\[\]{{}}(*+?]", re.DOTALL
)


@cache
def pattern_risks(pattern: str, flags: str = "") -> frozenset[str]:
    """Return the risks (keys of ``RISKS``) of texts that Python and Rust may match differently.

    Raise ``UnprovenError`` if they may read the pattern itself differently.
    """
    pieces = _PIECE.findall(pattern)
    if "".join(pieces) != pattern:
        raise UnprovenError(f"syntax in the pattern “{pattern}” that differs between dialects")
    if flags not in ("", "i"):
        raise UnprovenError(f"the flags “{flags}”")
    if flags and risky_values("rare character", [literal(pattern)]):
        raise UnprovenError(f"the flag “i” with a rare character in “{pattern}”")
    parse_pattern(pattern)
    sets = {found.lower() for found in re.findall(r"\\.", pattern)}
    applies = {
        "line break": "$" in pieces,
        "separator": r"\s" in sets,
        "rare character": bool(flags or sets & {r"\d", r"\w", r"\b"}),
    }
    return frozenset(risk for risk, holds in applies.items() if holds)


def check_replacement(pattern: str, replacement: str) -> None:
    """Raise ``UnprovenError`` if Python and Rust may do this ``REPLACE`` differently.

    They settle empty matches differently, and have different escapes in a replacement.
    """
    parsed = parse_pattern(pattern)
    is_anchored = len(parsed) and parsed[0] == (_parser.AT, _parser.AT_BEGINNING)
    if _repeats_nothing(parsed) or not (parsed.getwidth()[0] or is_anchored):
        raise UnprovenError(f"REPLACE with “{pattern}”, which can match nothing")
    group = r"\$([1-9][0-9]?)(?!\w)"
    numbers = map(int, re.findall(group, replacement))
    if re.search(r"[\\$]", re.sub(group, "", replacement)) or any(
        number >= parsed.state.groups for number in numbers
    ):
        raise UnprovenError(f"the replacement “{replacement}”")


def parse_pattern(pattern: str) -> Any:
    """Return Python's parse of a regular expression, or raise ``UnprovenError`` if it is faulty."""
    try:
        with warnings.catch_warnings(action="ignore"):
            re.compile(pattern)
            return _parser.parse(pattern)
    except (re.error, OverflowError) as error:
        raise UnprovenError(f"the faulty pattern “{pattern}”") from error


def _repeats_nothing(part: Any) -> bool:
    """Return whether a parsed pattern repeats something that can be empty, as ``(a*)*`` does."""
    if not isinstance(part, _parser.SubPattern | tuple | list):
        return False
    is_repeat = isinstance(part, tuple) and any(
        part[0] is repeat for repeat in (_parser.MAX_REPEAT, _parser.MIN_REPEAT)
    )
    return (is_repeat and not part[1][2].getwidth()[0]) or any(map(_repeats_nothing, part))
