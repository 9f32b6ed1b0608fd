"""The mapping's keys and values for one guessed record."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gmn_toolkit.drafting.tables.column_guesses import NAMES, ColumnGuess
from gmn_toolkit.drafting.tables.column_samples import Sample
from gmn_toolkit.drafting.tables.draft_parts import Line, Question, Record, Toml, quoted
from gmn_toolkit.drafting.tables.heading_words import Lexicon
from gmn_toolkit.drafting.tables.record_guesses import RecordGuess
from gmn_toolkit.history.quantities import Unit
from gmn_toolkit.rdf.terms import Term

_SUM_IN_WORDS = r"^((?:\d+ ?(?:[a-z]{1,2}\b\.?|lire) ?)+)$"


def lines_of(guess: RecordGuess, kind: str, lexicon: Lexicon) -> Record:
    """Return the mapping's lines and questions for the columns of one guessed record.

    ``kind`` goes before ids that are bare numbers, since other tables may use the same numbers.
    """
    by_key: dict[str, list[ColumnGuess]] = {}
    for clue in guess.clues:
        if key := lexicon.key(clue.field, guess.record_class):
            by_key.setdefault(key, []).append(clue)
    record: Record = [Line("class", lexicon.ontology.plain_label(guess.record_class))]
    for key, clues in by_key.items():
        sure = [clue for clue in clues if not clue.is_doubtful]
        if key == "id":
            record[:0] = _id_lines(clues, guess, kind)
        elif sure:
            record += _lines(key, sure, lexicon)
        else:
            record += _questions_on_meaning(clues, guess.record_class, lexicon)
    return record


def _lines(key: str, clues: Sequence[ColumnGuess], lexicon: Lexicon) -> Record:
    """Return the line for the columns that give one key, or a question about them."""
    first = {clue.field.name: clue.sample for clue in reversed(clues) if not clue.limit}
    field, samples = clues[0].field, [clue.sample for clue in clues]
    if field.name in NAMES:
        return [_name_line(key, first)]
    if field.name == "amount":
        return _amount_lines(key, clues, lexicon)
    if field.name == "term":
        return [_term_line(key, clues[0], lexicon)]
    if field.holds == "date" or field.name in ("month", "day"):
        return [*_date_lines(key, clues, first)]
    if field.name == "note":
        return [Line(key, [sample.cell for sample in samples], samples, "never published")]
    if field.name in ("occupation", "provenance", "loconym", "category"):
        return [Line(key, [_listed(sample, field.name) for sample in samples], samples)]
    return [Line(key, field.form.format(samples[0].cell), samples[:1])]


def _questions_on_meaning(
    clues: Sequence[ColumnGuess], record_class: Term, lexicon: Lexicon
) -> list[Question]:
    """Return a question that offers each meaning of some doubtful columns, if any is filled."""
    answers = {}
    clues = [clue for clue in clues if clue.sample.values and not clue.sample.marks_rows]
    for clue in clues:
        for field in (clue.field, *(lexicon.fields[name] for name in clue.field.rivals)):
            key = lexicon.key(field, record_class)
            for line in _lines(key, [replace(clue, field=field)], lexicon) if key else ():
                if isinstance(line, Line):
                    answers[f"{key}, from {quoted(clue.sample)}"] = line
    columns = " or ".join(quoted(clue.sample) for clue in clues)
    return [Question(f"What does {columns} say about this record?", answers)] if answers else []


def _listed(sample: Sample, field_name: str) -> Toml:
    """Return a column's value, split at the sign that parts several in one cell."""
    if any(";" in value for value in sample.values):
        return {"value": sample.cell, "split": ";"}
    # A comma parts trades, but also joins a town to its region, or a remark to a trade.
    parts = {part.strip() for value in sample.values if "," in value for part in value.split(",")}
    are_trades = parts and all(part.isalpha() or part in sample.values for part in parts)
    if field_name == "occupation" and are_trades:
        return {"value": sample.cell, "split": ","}
    return sample.cell


def _id_lines(clues: Sequence[ColumnGuess], guess: RecordGuess, kind: str) -> list[Line]:
    """Return the ``id`` line, or nothing if the column often gives one id to several names."""
    sample = max((clue.sample for clue in clues), key=lambda sample: sample.has_uuids)
    names = [clue.sample.cells for clue in guess.clues if clue.field.name in NAMES]
    rows = {row for row in zip(sample.cells, *names, strict=True) if row[0] and any(row[1:])}
    # A single clash is a slip, which the build reports.
    if len(rows) > 1.2 * len({row[0] for row in rows}) + 1:
        return []
    return [Line("id", id_value(sample, kind), [sample], "rows with one id become one record")]


def id_value(sample: Sample, kind: str) -> str:
    """Return the value for a column of ids, with ``kind`` before those that are bare numbers."""
    return f"{kind}/{sample.cell}" if sample.mostly(str.isdigit) else sample.cell


def _name_line(key: str, first: dict[str, Sample]) -> Line:
    """Return the line for a name, from a column of full names or from given and family name."""
    name, given, family = (first.get(field) for field in NAMES)
    if name and not (given and family) and not name.mostly(lambda value: " " in value):
        # Beside "Cognome", "Nome" is the given name. Beside "Prénom", "Nom" is the family's.
        name, given, family = None, given or name, family or (given and name)
    if given and family and not name:
        return Line(key, f"{{{given.name}?}} {{{family.name}?}}", [given, family])
    sample = name or given or family
    assert sample
    return Line(key, sample.cell, [sample])


def _term_line(key: str, clue: ColumnGuess, lexicon: Lexicon) -> Line | Question:
    """Return the line for a term, or a question if some numbers have no unit."""
    sample, units = clue.sample, lexicon.ontology.units.time.words
    if clue.unit:
        return Line(key, f"{sample.cell} {clue.unit.name}", [sample])
    if sample.values and all(re.search(r"[^\W\d½¼¾]", value) for value in sample.values):
        return Line(key, sample.cell, [sample])
    answers = {u.name: Line(key, f"{sample.cell} {u.name}", [sample]) for u in units}
    return Question(f"In what unit are the numbers in {quoted(sample)}?", answers)


def _date_lines(key: str, clues: Sequence[ColumnGuess], first: dict[str, Sample]) -> list[Line]:
    """Return the line for a date, from a whole date, from year, month and day, or from limits."""
    whole = next((s for name, s in first.items() if name not in ("year", "month", "day")), None)
    year, month, day = (first.get(name) for name in ("year", "month", "day"))
    values: list[Toml] = []
    if whole:
        values, used = [whole.cell], [whole]
        if year:
            values.append({"value": year.cell, "unless": whole.cell})
            used.append(year)
    else:
        used = [part for part in (year, month, month and day) if part and year]
        is_named = month and month.mostly(lambda value: value[0].isalpha())
        forms = ["{1} {0}", "{2} {1} {0}"] if is_named else ["{1}/{0}", "{0}-{1}-{2}"]
        forms = ["{0}", *forms][: len(used)]
        for count, form in reversed([*enumerate(forms, 1)]):
            value, finer = form.format(*(s.cell for s in used)), used[count : count + 1]
            values.append({"value": value, "unless": finer[0].cell} if finer else value)
    limits = {clue.limit: clue.sample for clue in reversed(clues) if clue.limit}
    if limits:
        values.append({word: limits[word].cell for word in sorted(limits)})
    return [Line(key, values, [*used, *limits.values()])] if values else []


def _amount_lines(key: str, clues: Sequence[ColumnGuess], lexicon: Lexicon) -> Record:
    """Return the line for a price, joining columns such as lire, soldi and denari into sums.

    Return a question if several columns give sums in one currency, or in none.
    """
    # Beside pL and pD, a column with words has the price as the document gives it.
    worded = next((c.sample for c in clues if c.initial and c.sample.mostly(_has_unit)), None)
    figures = [clue for clue in clues if clue.sample is not worded]
    priced = [(clue.sample, unit) for clue, unit in _currencies(figures, lexicon)]
    priced = [(sample, unit) for sample, unit in priced if unit] or priced
    units = [unit for _, unit in priced]
    if len(set(units)) < len(units):
        answers = {
            quoted(sample): Line(key, f"{sample.cell} {unit.name}" if unit else sample.cell)
            for sample, unit in priced
        }
        return [Question("Which column has the sum that the document is about?", answers)]
    values: list[Toml] = []
    for largest in dict.fromkeys(unit and unit.largest for unit in units):
        parts = [(s, unit) for s, unit in priced if unit and unit.largest == largest]
        parts.sort(key=lambda part: -part[1].worth)
        gap = "?0" if len(parts) > 1 else ""
        value = " ".join(f"{{{s.name}{gap}}} {unit.name}" for s, unit in parts) or priced[0][0].cell
        values.append({"value": value, "unless": worded.cell} if worded else value)
    used = [sample for sample, _ in priced]
    if worded:
        values.append({"value": worded.cell, "match": _SUM_IN_WORDS})
        used.append(worded)
    return [Line(key, values, used)] if values else []


def _has_unit(value: str) -> bool:
    """Return whether a sum has a letter in it."""
    return any(map(str.isalpha, value))


def _currencies(
    clues: Sequence[ColumnGuess], lexicon: Lexicon
) -> Iterator[tuple[ColumnGuess, Unit | None]]:
    """Yield each column of amounts with its currency, guessed from an initial if need be.

    ``pD`` is denari if it is filled beside the lire, and ducats if instead of them.
    """
    for clue in clues:
        if not clue.initial:
            yield clue, clue.unit
            continue
        others = [other.sample.cells for other in clues if other.sample.index < clue.sample.index]
        beside = [any(row) for cell, *row in zip(clue.sample.cells, *others, strict=True) if cell]
        is_part = sum(beside) * 2 > len(beside)
        for unit in lexicon.ontology.units.currencies:
            if unit.name.startswith(clue.initial) and bool(unit.whole) == is_part:
                yield clue, unit
                break
