"""Edits one ``[[table]]`` of a mapping. No edit lifts a mark of privacy as a side effect."""

import re
from collections.abc import Collection, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

import tomlkit

from gmn_toolkit.drafting.editing.column_uses import (
    Use,
    all_values,
    cells_in,
    link_in,
    members,
    uses_of,
)
from gmn_toolkit.drafting.editing.legal_terms import LegalTerms
from gmn_toolkit.drafting.editing.toml_lists import add_value, inline, remove_value, set_value
from gmn_toolkit.readers.tables.columns import Headings
from gmn_toolkit.readers.tables.mapped.column_lookup import Layout
from gmn_toolkit.readers.tables.privacy_words import split_mark
from gmn_toolkit.readers.tables.sheets import column_letter
from gmn_toolkit.system.errors import GmnError


class Meaning(NamedTuple):
    """What a user says that a column means."""

    record: str
    term: str
    unit: str = ""
    split: str = ""
    each: bool = False
    """Whether each item of the list is a record of its own."""


class TableEditor:
    """One ``[[table]]`` of a mapping's text, on the sheet that it reads."""

    def __init__(self, mapping: str, number: int, layout: Layout, headings: Headings) -> None:
        self._document = tomlkit.parse(mapping)
        self._table = members(self._document["table"])[number]
        self._layout = layout
        self._headings = headings
        self.terms = LegalTerms(headings)

    def text(self) -> str:
        """Return the whole mapping as it now stands."""
        return tomlkit.dumps(self._document)

    @property
    def records(self) -> Any:
        """Return the records by their names as written."""
        return self._table.get("records", {})

    def uses(self) -> list[list[Use]]:
        """Return for each column the values that read it."""
        return uses_of(self._table, self._layout)

    def class_of(self, record: str) -> str:
        """Return the record's class as written."""
        return " | ".join(map(str, members(self.records[record].get("class", []))))

    def links_to(self, record: str) -> list[Use]:
        """Return the values that link to the record."""
        names = record, split_mark(record).name
        return [use for use in all_values(self._table) if link_in(use.value) in names]

    def meaning(self, use: Use) -> Meaning:
        """Return a use as the user sees it: an age on a link belongs to the linked party."""
        record = use.record
        if use.annotation:
            record = next((r for r in self.records if self._annotates(use, r)), record)
        each = self.records[record].get("each")
        is_each = bool(each and set(cells_in(each)) & set(cells_in(use.value)))
        holder = each if is_each else use.value
        split = members(holder.get("split", "")) if isinstance(holder, dict) else []
        term = self._headings.column(use.says).name
        return Meaning(record, term, use.unit or "", str(next(iter(split), "")), is_each)

    def is_private(self, use: Use) -> bool:
        """Return whether the value's own key is marked private."""
        return self._headings.column(use.says).private

    def withholds(self, uses: Sequence[Use]) -> bool:
        """Return whether a column has uses, and the mapping keeps every one of them back."""
        is_internal = self._headings.vocabulary.ontology.is_internal
        return bool(uses) and all(
            self.is_private(use)
            or split_mark(use.record).private
            or ((term := self._headings.column(use.says).term) and is_internal(term))
            for use in uses
        )

    def ids(self) -> set[tuple[str, str]]:
        """Return each record that has an id, with that id."""
        role_of = {use.key: self._headings.column(use.key).role for use in all_values(self._table)}
        ids = (use for use in all_values(self._table) if role_of[use.key] in ("id", "omeka id"))
        return {(use.record, str(use.value)) for use in ids}

    def party_classes(self) -> set[str]:
        """Return the classes of the records, and of the parties that could be added to them."""
        classes = set(map(self.class_of, self.records))
        roles = {role for each in classes for role, _ in self.terms.roles(each)}
        return classes | set(map(self.terms.class_of_party, roles))

    def is_switch(self, use: Use) -> bool:
        """Return whether the value decides if its record is public. It cannot be edited."""
        return self._headings.column(use.says).role in ("public", "private")

    def choices(self, record: str) -> list[tuple[str, str]]:
        """Return the terms that a column may have in the record, each with its definition."""
        return [*self.terms.properties(self.class_of(record), is_party=bool(self.links_to(record)))]

    def set_class(self, record: str | None, name: str) -> None:
        """Change a record's class, or with None add a record of that class."""
        if name not in dict(self.terms.classes()):
            raise GmnError(f"“{name}” is no class of the ontology. Choose one from the list.")
        if record is None:
            self._add_record(name.split()[0], name)
            return
        self.records[record]["class"] = name
        for use in all_values(self._table):
            column = self._headings.column(use.key)
            shortcut = self._headings.vocabulary.ontology.shortcuts.get(column.term)
            if use.record == record and shortcut:
                self._check_term(record, self._headings.vocabulary.properties.spelling(column.term))

    def add_party(self, record: str, role: str) -> str:
        """Add a record to which ``record`` links in this role, and return its name."""
        if role not in dict(self.terms.roles(self.class_of(record))):
            raise GmnError(f"A {self.class_of(record)} cannot have the party “{role}”.")
        words = re.sub(r"^(indicates|documents|has|is|was) ", "", role)
        name = self._add_record(words, self.terms.class_of_party(role))
        add_value(self.records[record], role, f"@{name}")
        return name

    def place(self, column: int, meaning: Meaning, old: Use | None = None) -> None:
        """Give a column a meaning, instead of ``old`` or beside those that it has.

        What was private stays so, also where only its record or its term made it private.
        """
        before = self.meaning(old) if old else None
        if meaning == before:
            return
        is_same_term = bool(before and before[:2] == meaning[:2])
        if not is_same_term:
            self._check_term(meaning.record, meaning.term)
        key = old.says if old and is_same_term else meaning.term
        if not self._headings.column(key).private and any(
            self._would_show(use, meaning) for use in self.uses()[column]
        ):
            key += " [private]"
        value = self._value(column, meaning, old)
        if old:
            self._remove(old)
        if self.terms.is_annotation(meaning.term):
            self._annotate(self.links_to(meaning.record)[0], key, value)
        else:
            add_value(self.records[meaning.record], key, value)
        self._set_each(column, meaning, before)
        for position, name in reversed([*enumerate(members(self._table.get("ignore", [])))]):
            if self._layout.find(name) == [column]:
                remove_value(self._table, "ignore", position)
        if before:
            self._tidy(before.record)

    def leave_out(self, column: int, use: Use, marked: Collection[int]) -> None:
        """Take a meaning from a column. One that is left with none goes into ``ignore``.

        The columns that are ``marked`` as private do not, since that would lift their marks.
        """
        record = self.meaning(use).record
        self._remove(use)
        self._tidy(record)
        ignored = members(self._table.get("ignore", []))
        if "*" not in ignored and column not in marked and not self.uses()[column]:
            add_value(self._table, "ignore", self._name(column))

    def set_private(self, column: int, *, private: bool) -> None:
        """Mark every key that reads the column as private, or take those marks off."""
        while use := next(
            (
                use
                for use in self.uses()[column]
                if self.is_private(use) != private and not self.is_switch(use)
            ),
            None,
        ):
            bare = re.sub(r"(?i) ?\[(private|public)\]", "", use.says)
            key = f"{bare} [private]" if private else bare
            if self._headings.column(key).private != private:
                raise GmnError(f"The key “{use.says}” can only be changed in the mapping itself.")
            self._remove(use)
            if use.annotation:
                self._annotate(use, key, use.value)
            else:
                add_value(self.records[use.record], key, use.value)

    def replacements(self, column: int) -> dict[str, str]:
        """Return the column's other spellings, each with what it is read as."""
        return dict(self._table.get("replace", {}).get(self._replace_key(column), {}))

    def set_replacements(self, column: int, pairs: Mapping[str, str]) -> None:
        """Set the column's other spellings."""
        if pairs == self.replacements(column):
            return
        columns = self._table.setdefault("replace", tomlkit.table(True))
        spellings = columns.setdefault(self._replace_key(column), tomlkit.table())
        for old in spellings.keys() - pairs.keys():
            remove_value(spellings, old, 0)
        spellings.update({old: new for old, new in pairs.items() if spellings.get(old) != new})

    def placeholders(self) -> list[str]:
        """Return the cells that mean "not known"."""
        return list(map(str, members(self._table.get("empty", []))))

    def set_placeholders(self, cells: Sequence[str]) -> None:
        """Set the cells that mean "not known"."""
        self._table["empty"] = inline([*cells])

    def _check_term(self, record: str, term: str) -> None:
        """Raise GmnError unless the record may have the term."""
        if term not in dict(self.choices(record)):
            raise GmnError(
                f"A {self.class_of(record)} cannot have “{term}”. Choose another meaning for "
                "that column first, or another class."
            )

    def _would_show(self, use: Use, meaning: Meaning) -> bool:
        """Return whether the meaning could publish what this use of the column withholds."""
        ontology, column = self._headings.vocabulary.ontology, self._headings.column
        was, will_be = (
            bool(term and ontology.is_internal(term))
            for term in (column(use.says).term, column(meaning.term).term)
        )
        record = self.meaning(use).record
        is_moved = record != meaning.record or bool(use.annotation)
        return (
            self.is_private(use) or (was and not will_be) or (is_moved and self._is_guarded(record))
        )

    def _is_guarded(self, record: str, seen: Collection[str] = ()) -> bool:
        """Return whether the mapping may withhold the record: by name, switch or private link."""
        own = [use for use in all_values(self._table) if use.record == record]
        return (
            split_mark(record).private
            or any(map(self.is_switch, own))
            or any(
                self.is_private(link) or self._is_guarded(link.record, [*seen, record])
                for link in self.links_to(record)
                if link.record not in seen
            )
        )

    def _value(self, column: int, meaning: Meaning, old: Use | None) -> Any:
        """Return the value for a meaning. A formula that the user cannot edit is kept as it is."""
        if old and old.unit is None and old.says != "id":
            return old.value
        text = f"{{{self._name(column)}}}"
        if meaning.term == "id":
            # Numbers start again in each table, but a party's id is meant to link tables.
            is_party = self.links_to(meaning.record)
            prefix = self.class_of(meaning.record) if is_party else meaning.record
            return f"{_slug(prefix)}/{text}"
        text = f"{text} {meaning.unit}".strip()
        has_split = meaning.split and not meaning.each
        return {"value": text, "split": meaning.split} if has_split else text

    def _set_each(self, column: int, meaning: Meaning, before: Meaning | None) -> None:
        """Make the record once for each item in the column, or once for the row again."""
        record = self.records[meaning.record]
        if not meaning.each:
            if before and before.each and before.record == meaning.record:
                remove_value(record, "each", 0)
        elif before and before.each and before.split == meaning.split:
            # The old line may have more separators than the one that the user sees.
            record["each"] = inline(self.records[before.record].unwrap()["each"])
        else:
            split = {"split": meaning.split} if meaning.split else {}
            record["each"] = inline({"value": f"{{{self._name(column)}}}", **split})

    def _member(self, use: Use) -> Any:
        """Return the value that is the use, or that the use annotates."""
        return members(self.records[use.record].unwrap()[use.key])[use.position]

    def _annotates(self, use: Use, record: str) -> bool:
        """Return whether the use is an annotation of a link to the record."""
        return link_in(self._member(use)) in (record, split_mark(record).name)

    def _annotate(self, link: Use, key: str, value: Any) -> None:
        """Add an annotation to a value."""
        member = self._member(link)
        words = member if isinstance(member, dict) else {"value": member}
        words[key] = [*members(words[key]), value] if key in words else value
        set_value(self.records[link.record], link.key, link.position, words)

    def _remove(self, use: Use) -> None:
        """Remove a value or an annotation."""
        if self.is_switch(use):
            raise GmnError("This column decides what is public. Change that in the mapping itself.")
        if not use.annotation:
            remove_value(self.records[use.record], use.key, use.position)
            return
        words = {key: value for key, value in self._member(use).items() if key != use.annotation}
        value = words["value"] if words.keys() == {"value"} else words
        set_value(self.records[use.record], use.key, use.position, value)

    def _tidy(self, name: str) -> None:
        """Remove an ``each`` that is no longer used, and a party that no column describes.

        Such a party would be published in every row, with no name.
        """
        values = [use for use in all_values(self._table) if self.meaning(use).record == name]
        cells = {cell for use in values for cell in cells_in(use.value)}
        if not cells.issuperset(cells_in(self.records[name].get("each", ""))):
            remove_value(self.records[name], "each", 0)
        links = self.links_to(name)
        targets = {link_in(use.value) for use in values} - {None}
        is_party = links and name != next(iter(self.records))
        if is_party and not cells and targets <= {link.record for link in links}:
            for link in reversed(links):
                self._remove(link)
            del self.records[name]

    def _add_record(self, words: str, class_name: str) -> str:
        """Add a record of the class under a free name made of the words, and return the name."""
        taken = {split_mark(name).name for name in self.records}
        names = (f"{_slug(words)}{number if number > 1 else ''}" for number in count(1))
        name = next(each for each in names if each not in taken)
        record = tomlkit.table().add("class", class_name)
        self._table.setdefault("records", tomlkit.table(True))[name] = record
        return name

    def _name(self, column: int) -> str:
        """Return how a mapping names the column: by its heading, or else by its letter."""
        heading = self._layout.headings[column]
        is_usable = self._layout.find(heading) == [column] and not re.search(r"[{}*]|^\$", heading)
        return heading if heading and is_usable else f"${column_letter(column)}"

    def _replace_key(self, column: int) -> str:
        """Return the key under ``replace`` that names the column."""
        keys = self._table.get("replace", {})
        return next((k for k in keys if self._layout.find(k) == [column]), self._name(column))


def confirmed(mapping: str, kind: str, number: int) -> str:
    """Return the mapping with one ``table`` or ``template`` confirmed."""
    document = tomlkit.parse(mapping)
    entry = members(document[kind])[number]
    entry["confirmed"] = True
    trivia = entry.item("confirmed").trivia
    if trivia.comment.startswith("# Set it to true"):
        trivia.comment = trivia.comment_ws = ""
    return tomlkit.dumps(document)


def _slug(words: str) -> str:
    """Return the words in lower case, joined by hyphens."""
    return "-".join(re.findall(r"\w+", words.lower().replace("'", "")))
