"""Checks that the version number has risen as far as the changes require."""

import re
from typing import Literal, TypeAlias

from gmn_toolkit.maintenance.diff.changes import Change
from gmn_toolkit.maintenance.diff.sides import Side
from gmn_toolkit.rdf.namespaces import OWL

Level: TypeAlias = Literal["major", "minor", "patch", "none"]
LEVELS: tuple[Level, ...] = ("major", "minor", "patch", "none")

_VERSION = re.compile(r"v?(\d{1,9})(?:\.(\d{1,9}))?(?:\.(\d{1,9}))?(?:[-+][\w.+-]+)?", re.ASCII)


def required_version(old: str | None, verdict: Level) -> str | None:
    """Return the lowest version that may follow ``old``, or None if that is no version number."""
    numbers = _numbers(old)
    if not numbers:
        return None
    if verdict != "none":
        place = LEVELS.index(verdict)
        numbers = (*numbers[:place], numbers[place] + 1, 0, 0)[:3]
    return ".".join(map(str, numbers))


def version_fault(old: Side, new: Side, verdict: Level) -> Change | None:
    """Return what is wrong if the new version number is unreadable or too low, or else None."""
    if verdict == "none" and old.version == new.version:
        return None
    required, reached = required_version(old.version, verdict), _numbers(new.version)
    if not reached:
        rule = "version-unreadable"
        detail = f"“{new.version}” is not one" if new.version else "it has none"
    elif reached < (_numbers(required) or ()):
        rule = "version-too-low"
        reason = "a version never falls" if verdict == "none" else f"the change is {verdict}"
        detail = f"{new.version}, but {reason}: after {old.version} it must be at least {required}"
    else:
        return None
    words = (OWL.versionInfo,)
    source = new.locate(new.header or "", words)
    return Change(rule, new.header, detail, words, source, "owl:versionInfo")


def _numbers(version: str | None) -> tuple[int, ...] | None:
    """Return a version's major, minor and patch numbers, or None if it cannot be read."""
    match = _VERSION.fullmatch((version or "").strip())
    return tuple(map(int, match.groups("0"))) if match else None
