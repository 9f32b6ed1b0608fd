"""Tells where a ``[[table]]`` uses each column: whose it is, and what it says."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from gmn_toolkit.readers.tables.mapped.column_lookup import Layout

_CELL = re.compile(r"\{\{|\}\}|\{([^{}]*)\}")
_CELL_AND_UNIT = re.compile(r"\{[^{}?]*\}(?: ([^{}]+))?")
_VALUE_WORDS = ("value", "after", "before")
_OTHER_WORDS = ("match", "split", "unless")


class Use(NamedTuple):
    """One value of a mapping that reads a column."""

    record: str
    """The record's name as written, with any mark of privacy."""
    key: str
    position: int
    """Its place among the values of the key."""
    value: Any
    annotation: str = ""
    """If the value is an annotation of the key's value, its own key."""
    is_guess: bool = False

    @property
    def says(self) -> str:
        """Return the key that says what the column means."""
        return self.annotation or self.key

    @property
    def unit(self) -> str | None:
        """Return the words after the cell, or None if the value is more than a cell and a unit."""
        words = self.value if isinstance(self.value, dict) else {"value": self.value}
        is_plain = words.keys() <= {"value", "split"}
        match = _CELL_AND_UNIT.fullmatch(str(words.get("value"))) if is_plain else None
        return match[1] or "" if match else None


def members(value: Any) -> list[Any]:
    """Return the members of a list. Anything else counts as a list of one."""
    return list(value) if isinstance(value, list) else [value]


def all_values(table: Any) -> Iterator[Use]:
    """Yield every value and annotation of the records in a ``[[table]]``, as tomlkit holds it."""
    for name, record in table.get("records", {}).items():
        for key, values in record.unwrap().items():
            is_guess = "# Guess" in record.item(key).trivia.comment + record.item(key).as_string()
            for position, value in enumerate(members(values) if key != "each" else ()):
                yield Use(name, key, position, value, is_guess=is_guess)
                for word, note in value.items() if isinstance(value, dict) else ():
                    if word not in _VALUE_WORDS + _OTHER_WORDS:
                        yield Use(name, key, position, note, word, is_guess)


def cells_in(value: Any) -> Iterator[str]:
    """Yield the names of the cells that a value reads, without its annotations and conditions."""
    for each in members(value):
        if isinstance(each, dict):
            yield from cells_in([each[word] for word in _VALUE_WORDS if word in each])
        else:
            yield from filter(None, _CELL.findall(str(each)))


def link_in(value: Any) -> str | None:
    """Return the name of the record to which a value links, or None if it is no link."""
    text = str(value.get("value") if isinstance(value, dict) else value)
    return text[1:] if text.startswith("@") and not text.startswith("@@") else None


def uses_of(table: Any, layout: Layout) -> list[list[Use]]:
    """Return for each column of the sheet the values that read it."""
    uses: list[list[Use]] = [[] for _ in layout.headings]
    for use in all_values(table):
        for index in {n for name in cells_in(use.value) for n in layout.lookup(name)}:
            uses[index].append(use)
    return uses
