"""Finds the ``# Question:`` blocks of a drafted mapping, and answers them."""

import re
import tomllib
from typing import NamedTuple

import tomlkit

from gmn_toolkit.drafting.editing.column_uses import members
from gmn_toolkit.drafting.editing.toml_lists import add_value
from gmn_toolkit.system.errors import GmnError

_QUESTION = re.compile(r"^# Question: (.*?)\r?\n((?:# Answer: .*\n(?:#   .*\n?)*)+)", re.MULTILINE)
_ANSWER = re.compile(r"# Answer: (.*?)\r?\n((?:#   .*\n?)*)")
_TABLE = re.compile(r"^\[\[ *table *\]\]", re.MULTILINE)
_RECORD = re.compile(r"^\[table\.records\..*", re.MULTILINE)


class OpenQuestion(NamedTuple):
    """One question of a draft."""

    text: str
    answers: dict[str, str]
    """The TOML that each answer adds, by its label."""
    start: int
    end: int


def open_questions(mapping: str, table: int) -> list[OpenQuestion]:
    """Return the questions in one ``[[table]]`` of a mapping's text, which count from 0."""
    return [
        OpenQuestion(
            match[1],
            {label: re.sub("(?m)^#   ", "", toml) for label, toml in _ANSWER.findall(match[2])},
            *match.span(),
        )
        for match in _QUESTION.finditer(mapping)
        if len(_TABLE.findall(mapping, 0, match.start())) == table + 1
    ]


def answered(mapping: str, table: int, question: OpenQuestion, label: str | None) -> str:
    """Return the mapping with an answer in place of the question. None says that none is right."""
    text = mapping[: question.start] + mapping[question.end :]
    if label is None:
        return text
    start = [*_TABLE.finditer(mapping)][table].start()
    header = "".join(_RECORD.findall(mapping, start, question.start)[-1:])
    toml = question.answers[label]
    try:
        added = tomllib.loads(toml if toml.startswith("[") else f"{header}\n{toml}")["table"]
    except (tomllib.TOMLDecodeError, KeyError) as error:
        raise GmnError("This answer is no longer as it was drafted, and cannot be read.") from error
    document = tomlkit.parse(text)
    entry = members(document["table"])[table]
    for section, parts in added.items():
        for name, lines in parts.items():
            part = entry.setdefault(section, tomlkit.table(True)).setdefault(name, tomlkit.table())
            for key, values in lines.items():
                there = members(part.unwrap().get(key, []))
                for value in (each for each in members(values) if each not in there):
                    add_value(part, key, value)
    return tomlkit.dumps(document)
