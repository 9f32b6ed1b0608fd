"""Writes the ``[[table]]`` of one sheet, with a comment on every guess."""

import glob
import json
import re
from collections.abc import Iterator, Sequence

from gmn_toolkit.drafting.tables.column_samples import Sample, SampledTable
from gmn_toolkit.drafting.tables.heading_words import Lexicon
from gmn_toolkit.drafting.tables.mapping_lines import Line, Toml, lines_of
from gmn_toolkit.drafting.tables.record_guesses import RecordGuess
from gmn_toolkit.rdf.namespaces import CRM
from gmn_toolkit.readers.mapping_files import UNCONFIRMED_LINE

_WIDTH = 88
NO_HEADINGS = 'None was recognised. If it has one, give its number after "header =" in the mapping.'


class TableEntry:
    """The drafted ``[[table]]`` of one sheet."""

    def __init__(
        self, table: SampledTable, guesses: Sequence[RecordGuess], lexicon: Lexicon
    ) -> None:
        self._table = table
        self._lexicon = lexicon
        self._records: dict[str, list[Line]] = {}
        if guesses:
            self._add_records(guesses[0], guesses[1:])
        self._used = {
            sample.index for lines in self._records.values() for x in lines for sample in x.samples
        }
        self._switches = [sample for sample in table.columns if sample.marks_rows]
        self.unplaced = [
            sample
            for sample in table.columns
            if sample.index not in self._used and sample not in self._switches
            if sample.heading or sample.values
        ]
        self.placed = len(self._used)

    def text(self, file: str, sheet: str | None) -> str:
        """Return the entry as TOML, for the given file and sheet."""
        lines = ["[[table]]", _pair("file", glob.escape(file))]
        if sheet:
            lines.append(_pair("sheet", glob.escape(sheet)))
        lines.append(UNCONFIRMED_LINE)
        if not self._table.header:
            lines += [f"# Does the table have a row of headings? {NO_HEADINGS}", "header = 0"]
        elif self._table.header != 1:
            lines.append(f"header = {self._table.header}  # Guess: the row of headings.")
        if self._table.placeholders:
            lines.append(f"{_pair('empty', self._table.placeholders)}  # Guess: not known.")
        lines += self._ignore_lines()
        lines += self._replace_lines()
        for name, own in self._records.items():
            lines += ["", f"[table.records.{_key(name)}]", *map(_format_line, own)]
        return "\n".join(lines) + "\n"

    def _add_records(self, main: RecordGuess, others: Sequence[RecordGuess]) -> None:
        """Add the lines of the main record, its parties and its place, and the links to them."""
        spelling = self._lexicon.vocabulary.properties.spelling
        name = self._lexicon.ontology.plain_label(main.record_class).split()[0].lower()
        name = name.removesuffix("s")
        lines = self._records[name] = self._lines(main, name)
        links: dict[str, list[Toml]] = {}
        ages: list[Sample] = []
        for guess in others:
            assert guess.role
            label, own = spelling(guess.role), self._lines(guess, "person")
            word = label.split()[-1] if not guess.word else guess.word
            is_concerned = guess.role in self._lexicon.concerned
            target = self._unused_name("person" if is_concerned else word)
            self._records[target] = own
            link: Toml = f"@{target}"
            if age := next((c for c in guess.clues if c.field.name == "age"), None):
                link = {"value": link, age.field.keys[0]: age.sample.cell}
                ages.append(age.sample)
            links.setdefault(label, []).append(link)
            if guess.role in self._lexicon.ontology.with_aspect("spouse"):
                own.append(Line(label, f"@{name}"))
        lines += [Line(label, targets, ages) for label, targets in links.items()]
        for position, line in enumerate(lines):
            if any(c.field.name == "place" and c.sample in line.samples for c in main.clues):
                place, cell = self._unused_name("place"), line.samples[0].cell
                label = self._lexicon.ontology.plain_label(CRM.E53_Place)
                own = [Line("id", f"place/{cell}"), Line("class", label)]
                self._records[place] = [*own, Line(self._lexicon.fields["name"].keys[0], cell)]
                lines[position] = line._replace(value=f"@{place}")
        self._add_own_terms(main, lines)

    def _lines(self, guess: RecordGuess, kind: str) -> list[Line]:
        """Return the lines of one record: its id, its class, then its properties."""
        lines = lines_of(guess, kind, self._lexicon)
        label = self._lexicon.ontology.plain_label(guess.record_class)
        lines.insert(0, Line("class", label))
        return sorted(lines, key=lambda line: line.key != "id")

    def _add_own_terms(self, main: RecordGuess, lines: list[Line]) -> None:
        """Add a line for each unused column whose heading is a shortcut that suits the record."""
        taken = {s.index for own in self._records.values() for line in own for s in line.samples}
        for sample in self._table.columns:
            term = sample.column.term
            if sample.index in taken or term not in self._lexicon.ontology.shortcuts:
                continue
            is_new = all(line.key != sample.heading for line in lines)
            if is_new and self._lexicon.suits(term, main.record_class) and not sample.private:
                lines.append(Line(sample.heading, sample.cell, [sample]))

    def _unused_name(self, name: str) -> str:
        """Return a record name that is still free, adding 2, 3 and so on if need be."""
        names = (name if n == 1 else f"{name}{n}" for n in range(1, len(self._records) + 2))
        return next(each for each in names if each not in self._records)

    def _ignore_lines(self) -> Iterator[str]:
        """Yield the TOML lines for ``ignore``, which lists the columns that were not placed."""
        if not self._records:
            yield "# No record was recognised. Describe one under [table.records.NAME]."
            yield from (f"#   {self._ignore_item(sample)}" for sample in self.unplaced)
            yield 'ignore = "*"'
            return
        # Ignoring such a column by name would stop it from withholding its rows.
        for sample in self._switches:
            yield f"# The column {as_toml(sample.name)} withholds the rows that it marks."
        if self.unplaced:
            yield "# Not placed, and so not published. Give each to a record, or leave it here."
            yield "ignore = ["
            yield from (f"    {self._ignore_item(sample)}" for sample in self.unplaced)
            yield "]"

    def _ignore_item(self, sample: Sample) -> str:
        """Return a column's line in ``ignore``, with a comment on what it holds."""
        heading = f"{as_toml(sample.heading)}: " if sample.heading not in ("", sample.name) else ""
        return f"{as_toml(sample.name)},  # {heading}{sample.description(self._lexicon)}"

    def _replace_lines(self) -> Iterator[str]:
        """Yield the ``[table.replace]`` lines that spell out abbreviations of gender."""
        key, genders = self._lexicon.fields["gender"].keys[0], self._lexicon.genders
        for line in (line for lines in self._records.values() for line in lines):
            if line.key != key or line.samples[0].private:
                continue
            meant = {v: genders.get(v.lower().rstrip(".")) for v in sorted(line.samples[0].values)}
            if pairs := [_pair(v, new) for v, new in meant.items() if new and new != v.lower()]:
                yield from ("", f"[table.replace.{_key(line.samples[0].name)}]  # Guess.", *pairs)


def _format_line(line: Line) -> str:
    """Return a record's line as TOML, with a comment that marks it as a guess."""
    value = line.value[0] if isinstance(line.value, list) and len(line.value) == 1 else line.value
    remark = f"  # Guess: {line.remark}." if line.remark else "  # Guess."
    text = _pair(line.key, value)
    if len(text) > _WIDTH and isinstance(value, list):
        members = "".join(f"    {as_toml(member)},\n" for member in value)
        return f"{_key(line.key)} = [{remark}\n{members}]"
    return text + remark


def _pair(key: str, value: Toml) -> str:
    """Return ``key = value`` in TOML."""
    return f"{_key(key)} = {as_toml(value)}"


def _key(name: str) -> str:
    """Return the name as a TOML key, in quotation marks if it needs them."""
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else as_toml(name)


def as_toml(value: Toml) -> str:
    """Return a text, number, list or dictionary as an inline TOML value."""
    if isinstance(value, str | int):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, dict):
        return f"{{ {', '.join(_pair(key, member) for key, member in value.items())} }}"
    return f"[{', '.join(map(as_toml, value))}]"
