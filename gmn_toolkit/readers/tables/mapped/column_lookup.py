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
    """The headings of one sheet, indexed by the names that a mapping may use for them."""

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
        """Return the indexes of the columns that a heading, or a letter such as ``$C``, names."""
        name = one_line(name)
        if name not in self._named and (letter := _LETTER.fullmatch(name)):
            index = _column_index(letter[1].upper())
            return [index] if index < len(self.headings) else []
        return self._named.get(name) or self._in_any_case.get(name.casefold(), [])

    def fallback(self, name: str) -> str | None:
        """Return what an empty cell counts as: the ``0`` of ``{Soldi?0}``.

        Return None if the name has no question mark, or that is part of a real heading.
        """
        return name.rpartition("?")[2] if "?" in name and not self.find(name) else None

    def lookup(self, name: str) -> list[int]:
        """Return the column indexes for a name that may end in a fallback such as ``?0``."""
        return self.find(name if self.fallback(name) is None else name.rpartition("?")[0])

    def index(self, name: str, entry: Entry) -> int:
        """Return the index of the named column. Raise GmnError unless there is exactly one."""
        found = self.lookup(name)
        if not found:
            raise self.missing_column_error(name, entry)
        if len(found) > 1:
            letters = " or ".join(f"{{${column_letter(index)}}}" for index in found)
            raise entry.fault(f"{self.where} has {len(found)} columns “{name}”. Write {letters}.")
        return found[0]

    def missing_column_error(self, name: str, entry: Entry) -> GmnError:
        """Return the error for a column that the sheet lacks, suggesting the nearest heading."""
        near = closest(name, filter(None, self.headings))
        return entry.fault(f"{self.where} has no column “{name}”.", near)

    def replaced(self, plan: TablePlan) -> dict[int, dict[str, str]]:
        """Return the plan's ``replace`` pairs, old text to new, by the index of their column."""
        replaced: dict[int, dict[str, str]] = {}
        for name, (entry, pairs) in plan.replacements.items():
            for index in self.find(_unbraced(name)) or [self.index(name, entry)]:
                replaced.setdefault(index, {}).update(pairs)
        return replaced

    def ignored(self, plan: TablePlan, used: Iterable[int]) -> set[int]:
        """Return the columns that ``ignore`` names by heading, letter or pattern.

        A name that this file lacks raises GmnError only if it looks like a typo for an unused
        heading.
        """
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
        """Return whether the column's heading is only a word of privacy, such as "Private?"."""
        return split_mark(self.headings[index]).name.strip("?").casefold() in ("", "is")

    def label(self, index: int) -> str:
        """Return how a message names the column: by its heading, or else by its letter."""
        heading = self.headings[index]
        return f"the column “{heading}”" if heading else f"column {column_letter(index)}"

    def _ignored_by(self, name: str) -> list[int]:
        """Return the columns that one item of ``ignore`` matches. A lone ``*`` is no pattern."""
        found = self.find(name) or self.find(_unbraced(name))
        if found or name == "*" or "*" not in name:
            return found
        patterns = name, name.replace("[", "[[]")  # Brackets may be part of the heading.
        return [n for n, each in enumerate(self.headings) for p in patterns if fnmatchcase(each, p)]


def ignores_the_rest(plan: TablePlan) -> bool:
    """Return whether ``ignore`` has ``"*"``, which leaves out every column that is not used."""
    return any(entry.value == "*" for entry in plan.ignore)


def one_line(heading: str) -> str:
    """Return a heading on one line, with single spaces."""
    return " ".join(tidied(trimmed(heading)).split())


def _unbraced(name: str) -> str:
    """Return the name without the braces around it, if it has them."""
    return name[1:-1] if name[:1] + name[-1:] == "{}" else name


def _column_index(letters: str) -> int:
    """Return the index for a column's letters: 0 for ``A``, 26 for ``AA``."""
    before = _column_index(letters[:-1]) + 1 if letters[:-1] else 0
    return before * 26 + ord(letters[-1]) - ord("A")
