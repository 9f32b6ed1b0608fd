"""Generates invented projects in which every private value can be recognised, and exchanged.

A project has many parts, each with files of its own and one way of marking something private.
A generator is a function that fills one part. Reading many parts at once costs little more than
reading one, so each project tries every generator that it is given.
"""

import csv
import io
import re
import tempfile
from pathlib import Path
from random import Random

import openpyxl

from benchmarks.formats import write_ods_rows

# Years and numbers are secrets too, since a date is rewritten and an Omeka id is a number.
SECRET = re.compile(r"(?i)zqx[\w-]*|\b11[67]7\b|\b77777\d{4}\b")


class Secrets:
    """Private values. A text ends in the name of its part, so that a leak names its cause."""

    def __init__(self, part, seed, secret_seed):
        self._part, self._shift = part, secret_seed
        self._random = Random(f"{part} {seed} {secret_seed}")
        self._choices = Random(f"{part} {seed} choices")

    def one_of(self, options):
        """Return an option. The next secret seed gets the next one, so it surely changes."""
        return options[(self._choices.randrange(len(options)) + self._shift) % len(options)]

    def id(self):
        return f"zqx{''.join(self._random.choices('abcdefgh', k=6))}-{self._part}"

    def text(self):
        form = self.one_of(["{}", "{} Doria", "Oberto q. {}", "{}\u00a0de  Mari", "Nicolò {}"])
        return form.format(self.id().capitalize())

    def date(self):
        """Return a date, which may be unreadable: a finding would like to quote that."""
        forms = ["{}", "ABT {}", "3 MAR {}", "BEF {}", "3/4/{}", "31 FEB {}", f"({self.id()})"]
        return self.one_of(forms).format(self.one_of([1167, 1177]))

    def number(self):
        return 777770000 + self._random.randrange(10_000)


class Part:
    """Its public values and its layout depend on ``seed`` alone, never on ``secret_seed``."""

    def __init__(self, name, number, seed, secret_seed):
        self.name = name
        self.number = number
        self.one_of = Random(f"{name} {seed}").choice
        self.secret = Secrets(name, seed, secret_seed)
        self.public_name = f"Publica {name}"
        """Each part publishes this, which shows that it was not withheld as a whole."""
        self.files = {}
        self.mapping = ""
        self.folder = "data"

    def needs_its_mapping(self):
        """Keep the files from ``gmn init``: only the mapping says what in them is private."""
        self.folder = "mapped"

    def add_file(self, ending, content):
        self.files[f"{self.folder}/{self.name}{ending}"] = content

    def add_table(self, records, ending="", titles=(), sheet=None):
        """Add a table with a row for each dictionary, in any format. ``titles`` go above it."""
        headings = list(dict.fromkeys(heading for record in records for heading in record))
        rows = [*titles, headings, *([each.get(h, "") for h in headings] for each in records)]
        suffix = "xlsx" if sheet else self.one_of(["csv"] * 6 + ["tsv", "xlsx", "ods"])
        self.add_file(f"{ending}.{suffix}", _table(rows, suffix, sheet))


def generate(generators, seed, secret_seed):
    """Return a project's parts, and the content of its files by their names."""
    parts, files = [], {}
    for number, (name, fill) in enumerate(generators.items(), 1):
        part = Part(name, number, seed, secret_seed)
        fill(part)
        parts.append(part)
        files |= part.files
    # Every command names both folders and the mapping, so none of them may be empty.
    files["mapped/other.csv"] = "Name\nLuca Pinasco\n"
    mapping = '[[table]]\nfile = "other.csv"\nrecords.p = {class = "Person", "has name" = "{Name}"}'
    files["own.toml"] = "\n".join([mapping, *(part.mapping for part in parts)])
    return parts, files


def _table(rows, suffix, sheet):
    if suffix == "xlsx":
        workbook, content = openpyxl.Workbook(), io.BytesIO()
        workbook.active.title = sheet or "Sheet1"
        for row in rows:
            workbook.active.append(row)
        workbook.save(content)
        return content.getvalue()
    if suffix == "ods":
        with tempfile.TemporaryDirectory() as folder:
            write_ods_rows(rows, Path(folder, "table.ods"))
            return Path(folder, "table.ods").read_bytes()
    text = io.StringIO()
    csv.writer(text, delimiter="\t" if suffix == "tsv" else ",").writerows(rows)
    return text.getvalue()
