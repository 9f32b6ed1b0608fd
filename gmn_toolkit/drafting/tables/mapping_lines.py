"""The mapping's keys and values for one guessed record."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from gmn_toolkit.drafting.tables.column_guesses import ColumnGuess
from gmn_toolkit.drafting.tables.column_samples import Sample
from gmn_toolkit.drafting.tables.heading_words import Lexicon
from gmn_toolkit.drafting.tables.record_guesses import RecordGuess
from gmn_toolkit.history.quantities import Unit

Toml: TypeAlias = str | int | Sequence["Toml"] | dict[str, "Toml"]


class Line(NamedTuple):
    """One ``key = value`` line of a drafted record, with the columns that it uses."""

    key: str
    value: Toml
    samples: Sequence[Sample] = ()
    remark: str = ""


def lines_of(guess: RecordGuess, kind: str, lexicon: Lexicon) -> list[Line]:
    """Return the mapping's lines for the columns of one guessed record.

    ``kind`` goes before ids that are bare numbers, since other tables may use the same numbers.
    """
    by_key: dict[str, list[ColumnGuess]] = {}
    for clue in guess.clues:
        if key := lexicon.key(clue.field, guess.record_class):
            by_key.setdefault(key, []).append(clue)
    lines = []
    for key, clues in by_key.items():
        first = {clue.field.name: clue.sample for clue in reversed(clues) if not clue.limit}
        name = clues[0].field.name
        if name == "id":
            lines += _id_lines(clues, guess, kind)
        elif name in ("name", "given", "family"):
            lines.append(_name_line(key, first))
        elif name == "amount":
            lines += _amount_lines(key, clues, lexicon)
        elif name in ("birth", "death", "date", "year", "month", "day"):
            lines += _date_lines(key, clues, first)
        elif name == "note":
            samples = [clue.sample for clue in clues]
            lines.append(Line(key, [s.cell for s in samples], samples, "never published"))
        elif name in ("occupation", "provenance", "loconym"):
            samples = [clue.sample for clue in clues]
            lines.append(Line(key, [sample.cell for sample in samples], samples))
        else:
            lines.append(Line(key, first[name].cell, [first[name]]))
    return lines


def _id_lines(clues: Sequence[ColumnGuess], guess: RecordGuess, kind: str) -> list[Line]:
    """Return the ``id`` line, or nothing if the column gives one id to many names."""
    sample = max((clue.sample for clue in clues), key=lambda sample: sample.has_uuids)
    names = next((c.sample.cells for c in guess.clues if c.field.name == "name"), None)
    pairs = {pair for pair in zip(sample.cells, names or (), strict=False) if all(pair)}
    if len(pairs) > 1.2 * len({given for given, _ in pairs}):
        return []  # One id with many names is no id.
    prefix = f"{kind}/" if sample.mostly(str.isdigit) else ""
    return [Line("id", prefix + sample.cell, [sample], "rows with one id become one record")]


def _name_line(key: str, first: dict[str, Sample]) -> Line:
    """Return the line for a name, from a column of full names or from given and family name."""
    given, family = first.get("given") or first.get("name"), first.get("family")
    is_whole = "name" in first and (
        not family or "given" in first or first["name"].mostly(lambda value: " " in value)
    )
    if is_whole or not (given and family):
        sample = first.get("name") or given or family
        assert sample
        return Line(key, sample.cell, [sample])
    return Line(key, f"{{{given.name}?}} {{{family.name}?}}", [given, family])


def _date_lines(key: str, clues: Sequence[ColumnGuess], first: dict[str, Sample]) -> list[Line]:
    """Return the line for a date, from a whole date, from year, month and day, or from limits."""
    whole = next((first[name] for name in ("birth", "death", "date") if name in first), None)
    year, month, day = (first.get(name) for name in ("year", "month", "day"))
    values: list[Toml] = []
    if whole:
        values, used = [whole.cell], [whole]
        if year:
            values.append({"value": year.cell, "unless": whole.cell})
            used.append(year)
    else:
        used = [part for part in (year, month, month and day) if part and year]
        forms = ["{0}", "{1}/{0}", "{0}-{1}-{2}"][: len(used)]
        for count, form in reversed([*enumerate(forms, 1)]):
            value, finer = form.format(*(s.cell for s in used)), used[count : count + 1]
            values.append({"value": value, "unless": finer[0].cell} if finer else value)
    limits = {clue.limit: clue.sample for clue in reversed(clues) if clue.limit}
    if limits:
        values.append({word: limits[word].cell for word in sorted(limits)})
    return [Line(key, values, [*used, *limits.values()])] if values else []


def _amount_lines(key: str, clues: Sequence[ColumnGuess], lexicon: Lexicon) -> list[Line]:
    """Return the line for a price, joining columns such as lire, soldi and denari into sums."""
    priced = [(clue.sample, unit) for clue, unit in _currencies(clues, lexicon)]
    values: list[Toml] = []
    used = []
    for sample, unit in priced:
        if unit and not unit.whole:
            smaller = [(s, u) for s, u in priced if u and u.whole and u.largest == unit]
            smaller.sort(key=lambda pair: -pair[1].worth)
            if smaller:
                parts = [(sample, unit), *smaller]
                values.append(" ".join(f"{{{s.name}?0}} {u.name}" for s, u in parts))
            else:
                values.append(f"{sample.cell} {unit.name}")
            used += [sample, *(s for s, _ in smaller)]
    if not values and (bare := [sample for sample, unit in priced if unit is None]):
        values, used = [bare[0].cell], bare[:1]
    return [Line(key, values, used)] if values else []


def _currencies(
    clues: Sequence[ColumnGuess], lexicon: Lexicon
) -> Iterator[tuple[ColumnGuess, Unit | None]]:
    """Yield each column of amounts with its currency, guessed from an initial if need be.

    ``pD`` is denari if it is filled beside the lire, and ducats if instead of them.
    """
    for clue in clues:
        if not clue.initial:
            yield clue, clue.currency
            continue
        others = [other.sample.cells for other in clues if other.sample.index < clue.sample.index]
        beside = [any(row) for cell, *row in zip(clue.sample.cells, *others, strict=True) if cell]
        is_part = sum(beside) * 2 > len(beside)
        for unit in lexicon.ontology.units.currencies:
            if unit.name.startswith(clue.initial) and bool(unit.whole) == is_part:
                yield clue, unit
                break
