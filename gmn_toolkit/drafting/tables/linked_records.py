"""Turns a row's guessed records into those of a mapping, with names and the links among them."""

from collections.abc import Sequence

from gmn_toolkit.drafting.tables.column_guesses import PERSON, ColumnGuess
from gmn_toolkit.drafting.tables.column_samples import Sample
from gmn_toolkit.drafting.tables.draft_parts import (
    Line,
    Question,
    Record,
    Records,
    lines_in,
    quoted,
)
from gmn_toolkit.drafting.tables.heading_words import Lexicon
from gmn_toolkit.drafting.tables.mapping_lines import lines_of
from gmn_toolkit.drafting.tables.name_cells import is_list, persons_in_cell
from gmn_toolkit.drafting.tables.record_guesses import RecordGuess
from gmn_toolkit.rdf.namespaces import CRM


class RecordLinker:
    """The maker of the drafted records of one table."""

    def __init__(
        self, samples: Sequence[Sample], table_name: str, lexicon: Lexicon, numbered: dict[str, str]
    ) -> None:
        """Start a table. ``numbered`` holds the table that first put numbers after each prefix."""
        self._numbered = numbered
        self._samples = samples
        self._table_name = table_name
        self._lexicon = lexicon
        self._records: Records = {}

    def records(self, guesses: Sequence[RecordGuess]) -> Records:
        """Return the main record, its parties and its places, by their names in the mapping."""
        main, *parties = guesses
        label = self._lexicon.ontology.plain_label(main.record_class)
        name = label.split()[0].lower().removesuffix("s")
        record = lines_of(main, self._id_prefix(main, parties, name), self._lexicon)
        if main.record_class == PERSON:
            record = persons_in_cell(record, self._lexicon, may_be_several=False)
        self._records[name] = record
        self._add_parties(name, main, parties)
        self._add_places(record, main)
        self._add_own_terms(record, main)
        return {name: _with_each_key_once(record) for name, record in self._records.items()}

    def _id_prefix(self, main: RecordGuess, parties: Sequence[RecordGuess], name: str) -> str:
        """Return what goes before the main record's numbers.

        Row numbers such as "Nr" start again in each table, so they get the table's name, unless
        other columns refer to them. So do the numbers of a second table of the same class.
        """
        ids = [clue.sample for clue in main.clues if clue.field.name == "id"]
        is_serial = ids and self._lexicon.has("serial", self._lexicon.words(ids[0].heading)[:1])
        is_cited = main.record_class == PERSON and any(party.has("id") for party in parties)
        if is_serial and self._table_name and not is_cited:
            return self._table_name
        has_numbers = ids and any(map(str.isdigit, ids[0].values))
        if has_numbers and self._numbered.setdefault(name, self._table_name) != self._table_name:
            return f"{name}/{self._table_name}"
        return name

    def _add_parties(self, name: str, main: RecordGuess, parties: Sequence[RecordGuess]) -> None:
        """Add the parties' records, the links to them, and questions about unknown roles."""
        lexicon, spelling = self._lexicon, self._lexicon.vocabulary.properties.spelling
        spouse = lexicon.ontology.with_aspect("spouse")
        candidates: dict[str, dict[str, Line]] = {}
        for guess in parties:
            assert guess.role
            key, record = spelling(guess.role), lines_of(guess, "person", lexicon)
            word = "person" if guess.role in lexicon.concerned else guess.word or key.split()[-1]
            person = persons_in_cell(record, lexicon, may_be_several=True)
            target = f"@{self._add(word, person)}"
            notes = [] if main.record_class == PERSON else _sure(guess, "age")
            if guess.role in spouse:
                person.append(Line(key, f"@{name}"))
                if sum(party.role in spouse for party in parties) == 1:
                    notes = _sure(main, "marriage")
            # One age, or one date of marriage, cannot be shared out among several persons.
            self._records[name].append(_link(key, target, [] if is_list(person) else notes))
            for role in map(spelling, guess.possible_roles):
                label = f"the person in {quoted(guess.clues[0].sample)}"
                candidates.setdefault(role, {})[label] = Line(role, target)
        for role, answers in candidates.items():
            self._records[name].append(Question(f'Who belongs under "{role}"?', answers))

    def _add_places(self, record: Record, main: RecordGuess) -> None:
        """Turn the main record's names of places into links, with one record for each name."""
        columns = [clue.sample.cell for clue in main.clues if clue.field.holds == "place"]
        for position, part in enumerate(record):
            if isinstance(part, Line) and part.value in columns:
                name = self._add("place", self._place(part))
                record[position] = part._replace(value=f"@{name}")
            elif isinstance(part, Question):
                for label, line in part.answers.items():
                    if line.value in columns:
                        name = f"place-{line.samples[0].index + 1}"
                        needs = {name: self._place(line)}
                        part.answers[label] = line._replace(value=f"@{name}", needs=needs)

    def _place(self, line: Line) -> Record:
        """Return the record of the place that a line's cell names."""
        return [
            Line("id", f"place/{line.value}"),
            Line("class", self._lexicon.ontology.plain_label(CRM.E53_Place)),
            Line(self._lexicon.fields["name"].keys[0], line.value),
        ]

    def _add_own_terms(self, record: Record, main: RecordGuess) -> None:
        """Add a line for each unused column whose heading is a shortcut that suits the record."""
        taken = {sample.index for line in lines_in(self._records) for sample in line.samples}
        taken.update(clue.sample.index for clue in main.clues)
        for sample in self._samples:
            term = sample.column.term
            is_free = sample.index not in taken and term in self._lexicon.ontology.shortcuts
            if is_free and self._lexicon.suits(term, main.record_class):
                record.append(Line(sample.heading, sample.cell, [sample]))

    def _add(self, word: str, record: Record) -> str:
        """Add a record under a free name, with 2, 3 and so on if need be, and return the name."""
        names = (word if n == 1 else f"{word}{n}" for n in range(1, len(self._records) + 2))
        name = next(each for each in names if each not in self._records)
        self._records[name] = record
        return name


def _sure(guess: RecordGuess, field_name: str) -> list[ColumnGuess]:
    """Return the record's columns that surely hold the named field."""
    return [clue for clue in guess.clues if clue.field.name == field_name and not clue.is_doubtful]


def _link(key: str, target: str, notes: Sequence[ColumnGuess]) -> Line:
    """Return the line that links to the target, with the first note as an annotation."""
    if not notes:
        return Line(key, target)
    sample = notes[0].sample
    return Line(key, {"value": target, notes[0].field.keys[0]: sample.cell}, [sample])


def _with_each_key_once(record: Record) -> Record:
    """Return the record with one line for each key, and no answer that would repeat a key.

    TOML refuses a key that comes twice.
    """
    lines: dict[str, Line] = {}
    for part in record:
        if isinstance(part, Line):
            lines[part.key] = _joined(lines[part.key], part) if part.key in lines else part
    result: Record = [*lines.values()]
    taken = set(lines)
    for part in record:
        if isinstance(part, Question):
            answers = {k: line for k, line in part.answers.items() if line.key not in taken}
            taken.update(line.key for line in answers.values())
            result += [part._replace(answers=answers)] if answers else []
    return result


def _joined(first: Line, second: Line) -> Line:
    """Return one line with the values of two."""
    lists = (x.value if isinstance(x.value, list) else [x.value] for x in (first, second))
    values = [value for each in lists for value in each]
    return first._replace(value=values, samples=[*first.samples, *second.samples])
