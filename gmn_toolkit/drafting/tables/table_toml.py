"""Writes the ``[[table]]`` of one sheet, with a comment on every guess, and its questions."""

import glob
import json
import re
from collections.abc import Iterator

from gmn_toolkit.drafting.tables.column_samples import Sample, SampledTable
from gmn_toolkit.drafting.tables.draft_parts import (
    Line,
    Question,
    Records,
    TableQuestion,
    Toml,
    lines_in,
)
from gmn_toolkit.drafting.tables.heading_words import Lexicon
from gmn_toolkit.readers.mapping_files import UNCONFIRMED_LINE

_WIDTH = 88
NO_HEADINGS = 'None was recognised. If it has one, give its number after "header =" in the mapping.'


class TableEntry:
    """The drafted ``[[table]]`` of one sheet."""

    def __init__(
        self,
        table: SampledTable,
        records: Records,
        question: TableQuestion | None,
        lexicon: Lexicon,
    ) -> None:
        self._table = table
        self._lexicon = lexicon
        self._records = records
        self._question = question
        self._used = {sample.index for line in lines_in(records) for sample in line.samples}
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
        lines += self._record_lines(self._records, asks=True)
        if self._question:
            answers = {
                label: list(filter(None, self._record_lines(records, asks=False)))
                for label, records in self._question.answers.items()
            }
            lines += ["", *_question_lines(self._question.text, answers)]
        return "\n".join(lines) + "\n"

    def _record_lines(self, records: Records, *, asks: bool) -> Iterator[str]:
        """Yield the TOML of the records, with their questions if ``asks``."""
        yield from self._replace_lines(records)
        for name, record in records.items():
            yield from ("", f"[table.records.{_key(name)}]")
            yield from (_format_line(part) for part in record if isinstance(part, Line))
            questions = [part for part in record if asks and isinstance(part, Question)]
            # An answer that opens a record of its own must come last, or it would take the others.
            questions.sort(key=lambda each: any(line.needs for line in each.answers.values()))
            for question in questions:
                answers = {k: self._answer_lines(line) for k, line in question.answers.items()}
                yield from _question_lines(question.text, answers)

    def _answer_lines(self, line: Line) -> list[str]:
        """Return the TOML of an answer's line, and of any record that it links to."""
        needed = self._record_lines(line.needs or {}, asks=False)
        return [_pair(line.key, _value(line)), *filter(None, needed)]

    def _ignore_lines(self) -> Iterator[str]:
        """Yield the TOML lines for ``ignore``, which lists the columns that were not placed."""
        if not self._records:
            yield "# No record was recognised. Describe one under [table.records.NAME]."
            yield from (f"# - {self._ignore_item(sample)}" for sample in self.unplaced)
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

    def _replace_lines(self, records: Records) -> Iterator[str]:
        """Yield the ``[table.replace]`` lines that spell out abbreviations of gender."""
        key, genders = self._lexicon.fields["gender"].keys[0], self._lexicon.genders
        for line in lines_in(records):
            if line.key != key or line.samples[0].private:
                continue
            meant = {v: genders.get(v.lower().rstrip(".")) for v in sorted(line.samples[0].values)}
            if pairs := [_pair(v, new) for v, new in meant.items() if new and new != v.lower()]:
                yield from ("", f"[table.replace.{_key(line.samples[0].name)}]  # Guess.", *pairs)


def _question_lines(text: str, answers: dict[str, list[str]]) -> Iterator[str]:
    """Yield a question as comments, in the one form that docs/mappings.md describes."""
    yield f"# Question: {text}"
    for label, lines in answers.items():
        yield f"# Answer: {label}"
        yield from (f"#   {each}" for line in lines for each in line.split("\n"))


def _value(line: Line) -> Toml:
    """Return a line's value, without the brackets of a list of one."""
    return line.value[0] if isinstance(line.value, list) and len(line.value) == 1 else line.value


def _format_line(line: Line) -> str:
    """Return a record's line as TOML, with a comment that marks it as a guess."""
    value = _value(line)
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
