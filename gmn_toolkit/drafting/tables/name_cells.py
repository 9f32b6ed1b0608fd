"""Drafts for cells that hold something else than one name: several names, or a description."""

import re
from collections.abc import Iterable

from gmn_toolkit.drafting.tables.column_samples import Sample
from gmn_toolkit.drafting.tables.draft_parts import Line, Question, Record, Toml
from gmn_toolkit.drafting.tables.heading_words import Lexicon


def persons_in_cell(record: Record, lexicon: Lexicon, *, may_be_several: bool) -> Record:
    """Return the record, with ``each`` if its column of names lists several persons.

    Where a cell says "an unnamed woman", that becomes a description, and the person has no name.
    """
    key = lexicon.fields["name"].keys[0]
    line = next((part for part in record if isinstance(part, Line) and part.key == key), None)
    if not line or len(line.samples) != 1:
        return record
    sample, position = line.samples[0], record.index(line)
    separators = _separators(sample, lexicon) if may_be_several else []
    pattern = "|".join(each.replace("|", "[|]") for each in separators)
    names = (
        n for value in sample.values for n in (re.split(pattern, value) if pattern else [value])
    )
    lines = _name_lines(line, unnamed_pattern(map(str.strip, names), lexicon))
    before, after = record[:position], record[position + 1 :]
    if not separators:
        return [*before, *lines, *after]
    split = separators[0] if len(separators) == 1 else separators
    each = Line("each", {"value": sample.cell, "split": split}, remark="one person for each name")
    # The other columns cannot be shared out among several persons.
    several: Toml = {"value": sample.cell, "match": pattern}
    return [each, *(_unless(part, several) for part in before + after), *lines]


def is_list(record: Record) -> bool:
    """Return whether the record is made once for each name in a cell."""
    return any(isinstance(part, Line) and part.key == "each" for part in record)


def _separators(sample: Sample, lexicon: Lexicon) -> list[str]:
    """Return each sign or word that separates names in the column."""
    found = [sign for sign in ";|" if any(sign in value for value in sample.values)]
    for word in sorted(lexicon.lists["conjunctions"]):
        lists = [value.split(f" {word} ") for value in sample.values if f" {word} " in value]
        if lists and all(name[:1].isupper() for names in lists for name in names):
            found.append(f" {word} ")
    # A comma also stands in "Doria, Luca" and in "Luca Doria, notary".
    lists = [value.split(", ") for value in sample.values if ", " in value]
    names = [name for each in lists for name in each]
    is_plural = any(len(each) > 2 for each in lists) or sample.heading.endswith(("s", "i"))
    if (
        names
        and all(name[:1].isupper() and " " in name for name in names)
        and (is_plural or all(map(lexicon.has_given_name, names)))
    ):
        found.append(", ")
    return found


def unnamed_pattern(names: Iterable[str], lexicon: Lexicon) -> str:
    """Return a regular expression for how the descriptions among the names begin; "" if none."""
    openings = sorted(set(map(lexicon.unnamed_opening, names)) - {""})
    # By itself, "A " would also match "A Doria".
    patterns = (f"{each}[a-z]" if each.istitle() and each[-1] == " " else each for each in openings)
    return "|".join(patterns).replace(".", "[.]")


def _name_lines(line: Line, unnamed: str) -> list[Line]:
    """Return the line that takes a name, and one for descriptions if the column has any."""
    if not unnamed:
        return [line]
    name: Toml = {"value": line.value, "match": f"^(?!{unnamed})(.+)"}
    description: Toml = {"value": line.value, "match": f"^(?={unnamed})(.+)"}
    return [
        Line(line.key, name, line.samples),
        Line("description", description, line.samples, "a person with no name"),
    ]


def _unless(part: Line | Question, condition: Toml) -> Line | Question:
    """Return a line that gives no value in the rows where the condition has one."""
    if not isinstance(part, Line) or not part.samples:
        return part
    values = part.value if isinstance(part.value, list) else [part.value]
    tables = (value if isinstance(value, dict) else {"value": value} for value in values)
    return part._replace(value=[table | {"unless": condition} for table in tables])
