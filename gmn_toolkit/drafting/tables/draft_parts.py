"""The parts of a drafted ``[[table]]``: its records, their lines, and the questions in it."""

import json
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from gmn_toolkit.drafting.tables.column_samples import Sample

Toml: TypeAlias = str | int | Sequence["Toml"] | dict[str, "Toml"]


class Line(NamedTuple):
    """One ``key = value`` line of a drafted record, with the columns that it uses."""

    key: str
    value: Toml
    samples: Sequence[Sample] = ()
    remark: str = ""
    needs: "Records | None" = None
    """For an answer that is a link, the record that must be added with it."""


class Question(NamedTuple):
    """A doubt about one record. Each answer has a label, and adds a line to the record."""

    text: str
    answers: dict[str, Line]


Record: TypeAlias = list[Line | Question]
Records: TypeAlias = dict[str, Record]


class TableQuestion(NamedTuple):
    """A doubt about what the rows are. Each answer has a label, and adds whole records."""

    text: str
    answers: dict[str, Records]


def lines_in(records: Records) -> Iterator[Line]:
    """Yield the lines of all the records, without their questions."""
    return (part for record in records.values() for part in record if isinstance(part, Line))


def quoted(sample: Sample) -> str:
    """Return a column's name in quotation marks, with nothing that could end a comment."""
    return json.dumps(sample.name, ensure_ascii=False).replace("\x7f", "\\u007f")
