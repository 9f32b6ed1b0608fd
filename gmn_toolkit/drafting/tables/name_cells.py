"""Drafts for cells that hold something else than one name: several names, or a description."""

import re
from collections.abc import Iterable

from gmn_toolkit.drafting.tables.column_samples import Sample
from gmn_toolkit.drafting.tables.draft_parts import Line, Question, Record, Toml
from gmn_toolkit.drafting.tables.heading_words import Lexicon


def persons_in_cell(record: Record, lexicon: Lexicon, *, may_be_several: bool) -> list[Record]:
    """Return one record for each person that the record's column of names may list.

    Where a cell says "an unnamed woman", that becomes a description, and the person has no name.
    """
    key = lexicon.fields["name"].keys[0]
    line = next((part for part in record if isinstance(part, Line) and part.key == key), None)
    if not line or len(line.samples) != 1:
        return [record]
    sample, position = line.samples[0], record.index(line)
    separator = "|".join(_separators(sample, lexicon)) if may_be_several else ""
    lists = [re.split(separator, value) if separator else [value] for value in sample.values]
    unnamed = unnamed_pattern((name.strip() for names in lists for name in names), lexicon)
    count = max(map(len, lists), default=1)
    persons = [_name_lines(line, n, separator, unnamed) for n in range(count)]
    before, after = record[:position], record[position + 1 :]
    if count == 1:
        return [[*before, *persons[0], *after]]
    # The other columns cannot be shared out among several persons.
    several: Toml = {"value": sample.cell, "match": separator}
    rest = [_unless(part, several) for part in before + after]
    classes = [part for part in rest if isinstance(part, Line) and part.key == "class"]
    return [[*(classes if n else rest), *lines] for n, lines in enumerate(persons)]


def _separators(sample: Sample, lexicon: Lexicon) -> list[str]:
    """Return a regular expression for each sign or word that parts names in the column."""
    found = [re.escape(sign) for sign in ";|" if any(sign in value for value in sample.values)]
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


def _name_lines(line: Line, position: int, separator: str, unnamed: str) -> list[Line]:
    """Return the lines that take the name at a position in the cell, and any description."""
    if not (separator or unnamed):
        return [line]
    start = f"^(?>.*?(?:{separator}) *){{{position}}}" if position else "^"
    name = f"(.+?)(?:{separator}|$)" if separator else "(.+)"
    remark = f"name {position + 1} in the cell" if separator else ""

    def taking(key: str, test: str, remark: str) -> Line:
        """Return a line that takes the name only where it passes the test."""
        return Line(key, {"value": line.value, "match": start + test + name}, line.samples, remark)

    if not unnamed:
        return [taking(line.key, "", remark)]
    return [
        taking(line.key, f"(?!{unnamed})", remark),
        taking("description", f"(?={unnamed})", "a person with no name"),
    ]


def _unless(part: Line | Question, condition: Toml) -> Line | Question:
    """Return a line that gives no value in the rows where the condition has one."""
    if not isinstance(part, Line) or not part.samples:
        return part
    values = part.value if isinstance(part.value, list) else [part.value]
    tables = (value if isinstance(value, dict) else {"value": value} for value in values)
    return part._replace(value=[table | {"unless": condition} for table in tables])
