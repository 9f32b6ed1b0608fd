"""Finds the columns that a mapping names in the table at hand."""

import re
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase

from gmn_toolkit.readers.mapping_files import Entry, closest
from gmn_toolkit.readers.tables.mapped.plans import TablePlan
from gmn_toolkit.readers.tables.privacy_words import split_mark
from gmn_toolkit.readers.tables.sheets import column_letter, tidied, trimmed
from gmn_toolkit.system.errors import GmnError

_LETTER = re.compile(r"\$([A-Za-z]{1,3})")


class Layout:
    def __init__(self, where: str, headings: Sequence[str]) -> None:
        self.where = where
        self.headings = [one_line(heading) for heading in headings]
        self._named: dict[str, list[int]] = {}
        for index, heading in enumerate(self.headings):
            self._named.setdefault(heading, []).append(index)
        # Marking a column private must not break the mapping that names it.
        exact = set(self._named)
        for index, heading in enumerate(self.headings):
            if (name := split_mark(heading).name) and name not in exact:
                self._named.setdefault(name, []).append(index)
        self._in_any_case: dict[str, list[int]] = {}
        for name, indexes in self._named.items():
            self._in_any_case.setdefault(name.casefold(), []).extend(indexes)

    def find(self, name: str) -> list[int]:
        name = one_line(name)
        if name not in self._named and (letter := _LETTER.fullmatch(name)):
            index = _column_index(letter[1].upper())
            return [index] if index < len(self.headings) else []
        return self._named.get(name) or self._in_any_case.get(name.casefold(), [])

    def fallback(self, name: str) -> str | None:
        """What follows the question mark in ``{Soldi?0}``, unless that is really the heading."""
        return name.rpartition("?")[2] if "?" in name and not self.find(name) else None

    def lookup(self, name: str) -> list[int]:
        return self.find(name if self.fallback(name) is None else name.rpartition("?")[0])

    def index(self, name: str, entry: Entry) -> int:
        found = self.lookup(name)
        if not found:
            raise self.absence(name, entry)
        if len(found) > 1:
            letters = " or ".join(f"{{${column_letter(index)}}}" for index in found)
            raise entry.fault(f"{self.where} has {len(found)} columns “{name}”. Write {letters}.")
        return found[0]

    def absence(self, name: str, entry: Entry) -> GmnError:
        near = closest(name, filter(None, self.headings))
        return entry.fault(f"{self.where} has no column “{name}”.", near)

    def replaced(self, plan: TablePlan) -> dict[int, dict[str, str]]:
        replaced: dict[int, dict[str, str]] = {}
        for name, (entry, pairs) in plan.replacements.items():
            for index in self.find(_unbraced(name)) or [self.index(name, entry)]:
                replaced.setdefault(index, {}).update(pairs)
        return replaced

    def ignored(self, plan: TablePlan, used: Iterable[int]) -> set[int]:
        """Those ignored by name. A name that this file lacks is a fault only if it is a slip."""
        found = {entry.key: self._ignored_by(entry.text()) for entry in plan.ignore}
        ignored = {index for indexes in found.values() for index in indexes}
        left = set(range(len(self.headings))) - ignored - set(used)
        for entry in plan.ignore if not ignores_the_rest(plan) else ():
            near = closest(entry.text(), (self.headings[index] for index in sorted(left)))
            if near and not found[entry.key]:
                raise entry.fault(f"{self.where} has no column “{entry.text()}”.", near)
        return ignored

    def ignored_by_exact_name(self, plan: TablePlan) -> dict[int, Entry]:
        """Return the columns that ``ignore`` names outright, each with the entry that does.

        A letter counts only where there is no heading to name the column by, since columns move.
        """
        return {
            index: entry
            for entry in plan.ignore
            for name in (entry.text(), _unbraced(entry.text()))
            for index in self.find(name)
            if self.headings[index] in ("", one_line(name))
        }

    def used_as_switches(self, plan: TablePlan) -> dict[int, Entry]:
        """Return the columns that a record's switch reads, each with the entry that does."""
        return {
            self.index(name, value.entry): value.entry
            for record in plan.records
            for key in record.keys
            if key.column.role in ("public", "private")
            for value in key.values
            for template in value.templates()
            for name in template.cells
        }

    def is_bare_mark(self, index: int) -> bool:
        return split_mark(self.headings[index]).name.strip("?").casefold() in ("", "is")

    def label(self, index: int) -> str:
        heading = self.headings[index]
        return f"the column “{heading}”" if heading else f"column {column_letter(index)}"

    def _ignored_by(self, name: str) -> list[int]:
        found = self.find(name) or self.find(_unbraced(name))
        if found or name == "*" or "*" not in name:
            return found
        patterns = name, name.replace("[", "[[]")  # Brackets may be part of the heading.
        return [n for n, each in enumerate(self.headings) for p in patterns if fnmatchcase(each, p)]


def ignores_the_rest(plan: TablePlan) -> bool:
    return any(entry.value == "*" for entry in plan.ignore)


def one_line(heading: str) -> str:
    return " ".join(tidied(trimmed(heading)).split())


def _unbraced(name: str) -> str:
    return name[1:-1] if name[:1] + name[-1:] == "{}" else name


def _column_index(letters: str) -> int:
    before = _column_index(letters[:-1]) + 1 if letters[:-1] else 0
    return before * 26 + ord(letters[-1]) - ord("A")
