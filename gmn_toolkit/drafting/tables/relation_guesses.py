"""Recognises a table in which each row relates two records, and drafts those records."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gmn_toolkit.drafting.tables.column_guesses import ColumnGuess
from gmn_toolkit.drafting.tables.column_samples import Sample
from gmn_toolkit.drafting.tables.draft_parts import (
    Line,
    Record,
    Records,
    TableQuestion,
    Toml,
    quoted,
)
from gmn_toolkit.drafting.tables.heading_words import Lexicon, Relation, words_of
from gmn_toolkit.drafting.tables.mapping_lines import id_value
from gmn_toolkit.drafting.tables.name_cells import persons_in_cell, unnamed_pattern
from gmn_toolkit.rdf.terms import Term

_KIN = ("father", "mother", "child", "spouse")


class _End(NamedTuple):
    """The columns for one end of a relation. Names serve as ids where there are no others."""

    id: Sample
    name: Sample | None


class _Reading(NamedTuple):
    """What some words say that a relation is. ``is_reversed`` is None if they do not tell."""

    relation: Relation
    is_reversed: bool | None


def guess_relations(
    samples: Sequence[Sample],
    clues: Sequence[ColumnGuess],
    name: Sequence[str],
    record_class: Term | None,
    lexicon: Lexicon,
) -> tuple[Records, TableQuestion | None] | None:
    """Return the records of a table of relations, and any question; None for another table.

    The relation is named by a column of kinds, or else by ``name``, the words of the file's name.
    """
    ends = _ends(samples, lexicon)
    has_parties = any(clue.role and clue.field.name == "name" for clue in clues)
    if not ends or has_parties:
        return None
    if record_class in lexicon.ontology.acts and ends[0].id is ends[0].name:
        return None  # In a table of letters, "From" and "To" are about each letter.
    columns = [s for s in samples if lexicon.has("relation", lexicon.words(s.heading)) and s.values]
    kinds = max(columns, key=lambda s: s.share(lambda v: _read(words_of(v), lexicon)), default=None)
    values = sorted(set(kinds.values) - {kinds.heading}) if kinds else []
    readings = {value: _read(words_of(value), lexicon) for value in values}
    if not any(readings.values()) and len(values) < 2:
        kinds, readings = None, {"": _read_in_name(name, lexicon)}
    drafter = _RelationDrafter(ends, kinds if len(readings) > 1 else None, lexicon)
    by_reading: dict[_Reading, list[str]] = {}
    for value, reading in readings.items():
        if reading:
            by_reading.setdefault(reading, []).append(value)
    records, doubtful = dict[str, Record](), {}
    for reading, own in by_reading.items():
        if reading.is_reversed is None:
            doubtful[reading.relation] = own
        else:
            records |= drafter.records(reading, own)
    if not by_reading and not kinds:
        doubtful = {relation: [] for relation in lexicon.relations if relation.name in _KIN}
    answers = dict(drafter.answers(doubtful))
    return records, TableQuestion("How are the two related?", answers) if answers else None


def _ends(samples: Sequence[Sample], lexicon: Lexicon) -> tuple[_End, _End] | None:
    """Return the source and the target of a relation, or None if the headings name no such pair."""
    source, target = (_end(samples, side, lexicon) for side in ("source", "target"))
    # The source's ids may stand under any heading, if there is just one other column of UUIDs.
    others = [s for s in samples if s.has_uuids and target and s is not target.id]
    if target and target.id.has_uuids and len(others) == 1:
        source = _End(others[0], source.name if source else None)
    if not (source and target) or (source.id is source.name) != (target.id is target.name):
        return None
    return source, target


def _end(samples: Sequence[Sample], side: str, lexicon: Lexicon) -> _End | None:
    """Return the columns whose headings name one side of a relation and nothing else, or None."""
    ids, names = [], []
    for sample in samples:
        words = lexicon.words(sample.heading)
        rest = [lexicon.field(word) for word in words if word not in lexicon.lists[side]]
        fields = [field.name if field else "" for field in rest]
        if len(rest) == len(words) or fields not in ([], ["id"], ["name"]):
            continue
        if fields != ["name"] and sample.values and sample.holds("id", lexicon):
            ids.append(sample)
        elif fields != ["id"] and sample.values and sample.holds("words", lexicon):
            names.append(sample)
    name = next(iter(names), None)
    column = max(ids, key=lambda sample: sample.has_uuids, default=name)
    return _End(column, name) if column else None


def _read(words: Sequence[str], lexicon: Lexicon) -> _Reading | None:
    """Return the relation that the words name together, or None."""
    text = "".join(words)
    for relation in lexicon.relations:
        lists = {False: relation.words, True: relation.reversed, None: relation.doubtful}
        for is_reversed, known in lists.items():
            if {text, text.removesuffix("s")} & set(known.split()):
                return _Reading(relation, is_reversed)
    return None


def _read_in_name(words: Sequence[str], lexicon: Lexicon) -> _Reading | None:
    """Return the relation that two words of a file's name, or else one, stand for."""
    runs = (words[n : n + length] for length in (2, 1) for n in range(len(words)))
    return next(filter(None, (_read(run, lexicon) for run in runs)), None)


class _RelationDrafter(NamedTuple):
    """The maker of the records for the two ends. ``kinds`` is given if the rows differ in kind."""

    ends: tuple[_End, _End]
    kinds: Sample | None
    lexicon: Lexicon

    def answers(self, doubtful: dict[Relation, list[str]]) -> Iterator[tuple[str, Records]]:
        """Yield a label and the records for each direction of each relation."""
        for relation, values in doubtful.items():
            for is_reversed in (False, True) if relation.reversed else (False,):
                one, other = self.ends[::-1] if is_reversed else self.ends
                label = f"{quoted(one.id)} {relation.key} {quoted(other.id)}"
                yield label, self.records(_Reading(relation, is_reversed), values, "-2")

    def records(self, reading: _Reading, values: Sequence[str], suffix: str = "") -> Records:
        """Return the records for the rows whose kind is one of the values.

        ``suffix`` keeps the names of an answer's records apart from those that are drafted.
        """
        relation = reading.relation
        one, other = self.ends[::-1] if reading.is_reversed else self.ends
        ending = ("-reversed" if reading.is_reversed else "") + (suffix if self.kinds else "")
        first, second = f"with-{relation.name}{ending}", f"{relation.name}{ending}"
        subject = self._record(one, "Document" if relation.name == "mention" else "Person", values)
        if relation.name == "occupation" and other.name:
            subject.append(self._line(relation.key, other.name, other.name.cell, values))
            return {first: subject}
        label = "Occupational Group" if relation.name == "occupation" else "Person"
        value = self._record(other, label, values)
        subject.append(Line(relation.key, f"@{second}"))
        if relation.name == "spouse":
            value.append(Line(relation.key, f"@{first}"))
        return {first: subject, second: value}

    def _record(self, end: _End, label: str, values: Sequence[str]) -> Record:
        """Return the record for one end: its id, its class, and its name or title."""
        ids = id_value(end.id, label.split()[0].lower())
        record: Record = [self._line("id", end.id, ids, values), Line("class", label)]
        if end.name:
            key = self.lexicon.fields["title" if label == "Document" else "name"].keys[0]
            record.append(self._line(key, end.name, end.name.cell, values))
        if self.kinds:
            return record
        return persons_in_cell(record, self.lexicon, may_be_several=False)

    def _line(self, key: str, sample: Sample, text: str, values: Sequence[str]) -> Line:
        """Return a line that gives its text only in the rows whose kind is one of the values."""
        if not self.kinds:
            return Line(key, text, [sample])
        pattern = "|".join(map(re.escape, values))
        unnamed = key in ("id", "has name") and unnamed_pattern(sample.values, self.lexicon)
        named = f"(?!{unnamed})" if unnamed else ""
        match = f"^(?:{pattern}): {named}(.+)"
        value: Toml = {"value": f"{self.kinds.cell}: {text}", "match": match}
        return Line(key, value, [sample, self.kinds], "only in rows of this kind")
