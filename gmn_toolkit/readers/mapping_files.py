"""Loading of mapping files. Each value knows where it stands, so errors name file and key."""

import datetime
import difflib
import re
import tomllib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from gmn_toolkit.model.findings import UNCONFIRMED, Hit, Source
from gmn_toolkit.rdf.terms import Term, literal
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile

if TYPE_CHECKING:
    from gmn_toolkit.readers.tables.vocabulary import Terms

UNCONFIRMED_LINE = "confirmed = false  # Set it to true once you have checked how this is read."
_BARE_KEY = re.compile(r"[A-Za-z0-9_-]+")


@dataclass(frozen=True)
class Entry:
    """One value of a mapping file, at any depth."""

    file: str
    key: str
    """Such as ``table[2].records.sale."has title"``."""
    value: object
    path: tuple[str | int, ...] = ()
    """The keys and list positions that lead to the value."""
    file_text: str = field(default="", repr=False)

    def location(self) -> str:
        """Return the file, line and key at which the value stands, for a message."""
        line = self._line()
        return f"{self.file}, line {line} ({self.key})" if line else f"{self.file}, {self.key}"

    def _line(self) -> int | None:
        """Return the line on which the value stands, if it can be found.

        tomllib keeps no positions, so this finds the shortest start of the file that has the value.
        """
        lines = self.file_text.split("\n")
        word = self.path[-1] if isinstance(self.path[-1], str) else str(self.value)
        for number, line in enumerate(lines, 1):
            start = "\n".join(lines[:number])
            if word in line and any(_has_path(start + end, self.path) for end in ("", "\n]")):
                return number
        return None

    def unconfirmed(self, what: str) -> Hit | None:
        """Return the hit for a table or template with ``confirmed = false``, or else None."""
        key = self.items().get("confirmed")
        if key is None or key.value is True:
            return None
        if key.value is not False:
            raise key.fault("This must be true or false, without quotation marks.")
        source = Source(self.file, key._line())
        return Hit(UNCONFIRMED, details={"what": literal(what)}, source=source)

    def fault(self, cause: str, suggestion: str | None = None) -> GmnError:
        """Return an error that names this value's file and key, the cause and any suggestion."""
        hint = f" Did you mean “{suggestion}”?" if suggestion else ""
        return GmnError(f"{', '.join(filter(None, (self.file, self.key)))}: {cause}{hint}")

    def items(self, allowed: Collection[str] | None = None) -> dict[str, "Entry"]:
        """Return a TOML table's entries by key; raise if it is no table or a key is not allowed."""
        if not isinstance(self.value, dict):
            raise self.fault("This must be a table of keys and values.")
        items = {}
        for name, value in self.value.items():
            key = name if _BARE_KEY.fullmatch(name) else f'"{name}"'
            items[name] = self._member(name, f"{self.key}.{key}".removeprefix("."), value)
            if allowed is not None and name not in allowed:
                cause = f"There is no such key here, only {', '.join(allowed)}."
                raise items[name].fault(cause, closest(name, allowed))
        return items

    def each(self) -> list["Entry"]:
        """Return the members of a list as entries. Anything else counts as a list of one."""
        if not isinstance(self.value, list):
            return [self]
        if len(self.value) == 1:
            return [self._member(0, self.key, self.value[0])]
        return [self._member(n, f"{self.key}[{n + 1}]", v) for n, v in enumerate(self.value)]

    def _member(self, step: str | int, key: str, value: object) -> "Entry":
        """Return the entry for a value one key or list position below this one."""
        return replace(self, key=key, value=value, path=(*self.path, step))

    def text(self) -> str:
        """Return a string, number, date or boolean as text; raise for a list or a table."""
        if isinstance(self.value, bool):
            return str(self.value).lower()
        if isinstance(self.value, datetime.date):
            return self.value.isoformat()
        if not isinstance(self.value, str | int | float):
            raise self.fault("This must be text in quotation marks.")
        return str(self.value)

    def texts(self) -> list[str]:
        """Return the text of each member of a list, or of a single value."""
        return [member.text() for member in self.each()]

    def term(self, name: str, terms: "Terms", prefixes: Mapping[str, str]) -> Term:
        """Return the property or class of that name, or raise an error that offers the nearest."""
        if term := terms.find(name, prefixes):
            return term
        raise self.fault(f"“{name}” does not name exactly one {terms.kind}.", terms.offer(name))


def _has_path(toml: str, path: Iterable[str | int]) -> bool:
    """Return whether the text is valid TOML with a value at these keys and list positions."""
    try:
        value: Any = tomllib.loads(toml)
        for step in path:
            value = value[step]
    except (tomllib.TOMLDecodeError, LookupError):
        return False
    return True


def mapping_entries(paths: Iterable[Path], kind: Literal["table", "template"]) -> list[Entry]:
    """Return each ``[[table]]``, or each ``[[template]]``, of these mapping files."""
    entries = []
    for path in {path.resolve(): path for path in paths}.values():
        file = InputFile(path)
        try:
            document = Entry(file.name, "", tomllib.loads(text := file.text()), file_text=text)
        except tomllib.TOMLDecodeError as error:
            raise GmnError(f"The mapping {file.name} is not valid TOML: {error}.") from error
        arrays = document.items(("table", "template"))
        if not arrays:
            raise document.fault("A mapping needs a [[table]] or a [[template]].")
        entries += arrays[kind].each() if kind in arrays else []
    return entries


def closest(name: str, candidates: Iterable[str]) -> str | None:
    """Return the candidate that is most like the name, or None if none is near enough."""
    by_lower = {candidate.casefold(): candidate for candidate in candidates}
    near = difflib.get_close_matches(name.casefold(), by_lower, 1)
    return by_lower[near[0]] if near else None
