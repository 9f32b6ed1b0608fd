"""What a ``[[table]]`` of a mapping asks for, checked as far as it can be without the table."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from pathlib import PurePosixPath
from typing import NamedTuple

from gmn_toolkit.rdf.identifiers import legal_language
from gmn_toolkit.readers.mapping_files import Entry, closest
from gmn_toolkit.readers.tables.columns import Column, Headings, suggested_key
from gmn_toolkit.readers.tables.privacy_words import split_mark
from gmn_toolkit.readers.tables.sheets import tidied, trimmed

_TABLE_KEYS = (
    "file",
    "sheet",
    "confirmed",
    "header",
    "last_row",
    "empty",
    "ignore",
    "replace",
    "records",
)
_VALUE_WORDS = ("value", "match", "split", "unless", "after", "before")
_PIECE = re.compile(r"\{\{|\}\}|\{([^{}]*)\}|[{}]|[^{}]+")


class Template(NamedTuple):
    """Text with cells in it: ``constants`` stand before, between and after the ``cells``."""

    entry: Entry
    constants: tuple[str, ...]
    cells: tuple[str, ...]


@dataclass(frozen=True)
class ValuePlan:
    """One value of a mapping: a template, a link to a record, or the limits of a date."""

    entry: Entry
    template: Template | None = None
    link: str | None = None
    after: "ValuePlan | None" = None
    before: "ValuePlan | None" = None
    match: re.Pattern[str] | None = None
    split: str | None = None
    unless: tuple["ValuePlan", ...] = ()
    annotations: tuple["KeyPlan", ...] = ()

    def templates(self) -> Iterator[Template]:
        """Yield every template in the value, with those of its limits, conditions and notes."""
        if self.template:
            yield self.template
        noted = (value for key in self.annotations for value in key.values)
        for inner in filter(None, (self.after, self.before, *self.unless, *noted)):
            yield from inner.templates()


class KeyPlan(NamedTuple):
    """One key of a record in a mapping, with its values."""

    column: Column
    values: tuple[ValuePlan, ...]


class ListPlan(NamedTuple):
    """The ``each`` of a record: a column whose cells are lists, and what separates their items."""

    entry: Entry
    cell: str
    separators: tuple[str, ...]


class RecordPlan(NamedTuple):
    """One ``[table.records.NAME]`` of a mapping."""

    name: str
    private: bool
    keys: tuple[KeyPlan, ...]
    each: ListPlan | None = None


@dataclass(frozen=True)
class TablePlan:
    """One parsed ``[[table]]`` of a mapping."""

    entry: Entry
    files: tuple[str, ...]
    sheets: tuple[str, ...]
    header: int
    """0 for a table with no headings."""
    last_row: int | None
    empty: tuple[str, ...]
    ignore: tuple[Entry, ...]
    replacements: Mapping[str, tuple[Entry, dict[str, str]]]
    records: tuple[RecordPlan, ...]
    cells: dict[str, Entry] = field(default_factory=dict)
    """Each heading or letter that a value names, with the first key that does."""

    def names_file(self, name: str) -> bool:
        """Return whether one of the plan's ``file`` patterns matches the path."""
        path = PurePosixPath(name)
        tails = ["/".join(path.parts[n:]) for n in range(len(path.parts))]
        tails += [tail.removesuffix(".gz") for tail in tails]
        return any(
            _matches(tail, pattern.removeprefix("./"))
            for pattern in self.files
            for tail in (tails if "/" in pattern else (path.name, path.name.removesuffix(".gz")))
        )

    def names_sheet(self, name: str | None) -> bool:
        """Return whether one of the plan's ``sheet`` patterns matches the name.

        A text file, whose sheet has no name, always does: a mapping also serves a sheet saved as
        CSV.
        """
        return name is None or any(_matches(trimmed(name), pattern) for pattern in self.sheets)


def _matches(name: str, pattern: str) -> bool:
    """Return whether the name equals the pattern or fits its wildcards, in any letter case."""
    name, pattern = tidied(name).casefold(), tidied(pattern).casefold()
    return name == pattern or fnmatchcase(name, pattern)


def table_plan(entry: Entry, headings: Headings) -> TablePlan:
    """Parse one ``[[table]]`` of a mapping. Raise GmnError at its first fault."""
    keys = entry.items(_TABLE_KEYS)
    if "file" not in keys:
        raise entry.fault('It must name its input, as in file = "sales*.csv".')
    if "records" not in keys and not ("ignore" in keys and "*" in keys["ignore"].texts()):
        raise entry.fault('It needs a [table.records.NAME], or ignore = "*" to read nothing.')
    records = keys["records"].items() if "records" in keys else {}
    names = {written: split_mark(written).name or written for written in records}
    parser = _Parser(headings, {*names.values()}, names)
    plan = TablePlan(
        entry,
        tuple(keys["file"].texts()),
        tuple(keys["sheet"].texts()) if "sheet" in keys else (),
        _row_number(keys["header"]) if "header" in keys else 1,
        _row_number(keys["last_row"]) if "last_row" in keys else None,
        tuple(map(trimmed, keys["empty"].texts())) if "empty" in keys else (),
        tuple(keys["ignore"].each()) if "ignore" in keys else (),
        {
            heading: (pairs, {trimmed(old): new.text() for old, new in pairs.items().items()})
            for heading, pairs in (keys["replace"].items() if "replace" in keys else {}).items()
        },
        tuple(parser.record(written, record) for written, record in records.items()),
    )
    if len(set(names.values())) < len(names):
        raise keys["records"].fault("Two records have the same name.")
    for value in (value for record in plan.records for key in record.keys for value in key.values):
        for template in value.templates():
            for cell in template.cells:
                plan.cells.setdefault(cell, template.entry)
    return plan


def _row_number(entry: Entry) -> int:
    """Return the entry's value as the number of a row, or raise GmnError."""
    if type(entry.value) is not int or entry.value < 0:
        raise entry.fault("This must be the number of a row, without quotation marks.")
    return entry.value


@dataclass(frozen=True)
class _Parser:
    """The parser of the records of one ``[[table]]``."""

    headings: Headings
    records: Collection[str]
    written: Mapping[str, str]

    def record(self, written: str, entry: Entry) -> RecordPlan:
        """Parse one record. ``written`` is its name as written, with any mark of privacy."""
        lines = entry.items()
        keys = [self._key(name, value) for name, value in lines.items() if name != "each"]
        if not keys:
            raise entry.fault('The record is empty. Begin with a line like class = "Person".')
        each = _list_plan(lines["each"], keys) if "each" in lines else None
        return RecordPlan(self.written[written], split_mark(written).private, tuple(keys), each)

    def _key(self, name: str, entry: Entry, *, is_annotation: bool = False) -> KeyPlan:
        """Parse one key of a record, or one annotation, with its values."""
        column = self.headings.column(name)
        if column.role == "unknown" or (is_annotation and column.role != "property"):
            word = closest(name, _VALUE_WORDS) if is_annotation else suggested_key(column.name)
            cause = f"“{column.name or name}” does not name exactly one property."
            raise entry.fault(cause, word or self.headings.vocabulary.properties.offer(column.name))
        if column.language and not legal_language(column.language):
            raise entry.fault(f"“{column.language}” is no language tag, as “la” and “it” are.")
        values = tuple(self._value(each, column) for each in entry.each())
        if not values and column.role in ("public", "private"):
            raise entry.fault("A switch needs a value, such as “{Open}”.")
        if (is_annotation or column.role != "property") and any(v.annotations for v in values):
            raise entry.fault("Only the value of a record's property can have annotations.")
        return KeyPlan(column, values)

    def _value(self, entry: Entry, column: Column) -> ValuePlan:
        """Parse one value: a text, or a table with words such as ``match`` and annotations."""
        if not isinstance(entry.value, dict):
            return self._text(entry, column)
        words = entry.items()
        if ("value" in words) == ("after" in words or "before" in words):
            slip = next(
                (w for w in words if w not in _VALUE_WORDS and closest(w, _VALUE_WORDS)), ""
            )
            cause = "It needs either “value”, or one or both of “after” and “before”."
            raise words.get(slip, entry).fault(cause, closest(slip, _VALUE_WORDS))
        if "value" in words:
            plan = self._text(words["value"], column)
        else:
            ends = {
                end: self._value_without_annotations(words[end])
                for end in ("after", "before")
                if end in words
            }
            plan = ValuePlan(entry, after=ends.get("after"), before=ends.get("before"))
        for word in ("match", "split"):
            if word in words and not plan.template:
                raise words[word].fault("It needs a “value” that is text, such as “{Name}”.")
        return replace(
            plan,
            match=_pattern(words["match"]) if "match" in words else None,
            split=words["split"].text() if "split" in words else None,
            unless=tuple(map(self._value_without_annotations, words["unless"].each()))
            if "unless" in words
            else (),
            annotations=tuple(
                self._key(name, value, is_annotation=True)
                for name, value in words.items()
                if name not in _VALUE_WORDS
            ),
        )

    def _value_without_annotations(self, entry: Entry) -> ValuePlan:
        """Parse the value of ``after``, ``before`` or ``unless``, which can have no annotations."""
        plan = self._value(entry, Column("ignored", ""))
        if plan.annotations:
            raise entry.fault("An annotation cannot stand here.")
        return plan

    def _text(self, entry: Entry, column: Column) -> ValuePlan:
        """Parse a text as a link to another record (``@name``), or else as a template."""
        text = entry.text()
        if text.startswith("@") and not text.startswith("@@"):
            name = self.written.get(text[1:], text[1:])
            if name not in self.records:
                near = closest(name, self.records)
                raise entry.fault(f"This table has no record “{name}”.", near and f"@{near}")
            if column.role != "property":
                raise entry.fault("Only a property can link to another record.")
            return ValuePlan(entry, link=name)
        template = _template(text.removeprefix("@"), entry)
        if column.role == "class" and not template.cells:
            for name in map(trimmed, text.split("|")):
                entry.term(name, self.headings.vocabulary.classes, self.headings.prefixes)
        return ValuePlan(entry, template)


def _list_plan(entry: Entry, keys: Collection[KeyPlan]) -> ListPlan:
    """Parse the ``each`` of a record that has these keys, or raise GmnError."""
    words = entry.items(("value", "split")) if isinstance(entry.value, dict) else {"value": entry}
    template = _template(words["value"].text(), entry) if "value" in words else None
    separators = tuple(words["split"].texts()) if "split" in words else ()
    if not template or template.constants != ("", "") or "" in separators:
        raise entry.fault('It must name one column, as in { value = "{Names}", split = ";" }.')
    [cell] = template.cells
    templates = (each for key in keys for value in key.values for each in value.templates())
    if not any(cell in each.cells for each in templates):
        raise entry.fault(
            f'No line of the record uses the list, as "has name" = "{{{cell}}}" would.'
        )
    return ListPlan(entry, cell, separators)


def _template(text: str, entry: Entry) -> Template:
    """Split a text such as ``{Lire} lire`` into its constants and the names of its cells."""
    constants, cells = [""], []
    for piece in _PIECE.finditer(text):
        if piece[0] in ("{", "}"):
            raise entry.fault("A brace has no partner. Write {{ or }} for the sign itself.")
        if piece[1] is None:
            constants[-1] += piece[0][0] if piece[0] in ("{{", "}}") else piece[0]
        else:
            cells.append(piece[1])
            constants.append("")
    return Template(entry, tuple(constants), tuple(cells))


def _pattern(entry: Entry) -> re.Pattern[str]:
    """Compile the entry's regular expression, or raise GmnError."""
    try:
        return re.compile(entry.text())
    except (re.error, OverflowError, RecursionError) as error:
        raise entry.fault(f"This is no regular expression: {error}.") from error
