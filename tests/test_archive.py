"""The GMN project's real tables, built through the mappings in ``examples/archive``."""

import csv
import json
import re
import tomllib
from collections import Counter, defaultdict
from fnmatch import fnmatchcase
from pathlib import Path

import pyoxigraph
import pytest
from openpyxl.utils import get_column_letter

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.terms import text_of
from gmn_toolkit.readers.all_inputs import read
from gmn_toolkit.readers.options import ReadOptions
from tests.support import CRM, EX, ROOT, archive, gmn

MAPPINGS = tuple(ROOT / "examples" / "archive" / f"{n}.toml" for n in ("genealogy", "contracts"))
TABLES = {
    t["file"]: t for path in MAPPINGS for t in tomllib.loads(path.read_text("utf-8"))["table"]
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The published statements by property, and the findings."""
    folder = tmp_path_factory.mktemp("archive")
    flags = [part for path in MAPPINGS for part in ("--mapping", path)]
    flags += ["--base", EX, "--force", "-o", folder / "out.nt", "--report", folder / "r.json"]
    run = gmn("build", archive("tables"), *flags)
    assert run.code == 1, run.err
    statements = defaultdict(list)
    for each in pyoxigraph.parse(path=folder / "out.nt"):
        statements[each.predicate.value.removeprefix(CRM)].append(
            (each.subject.value, each.object.value)
        )
    return statements, json.loads((folder / "r.json").read_text("utf-8"))["findings"]


def rows_of(name):
    """Read by the standard library alone."""
    encoding = "cp1252" if name == "sales-master.csv" else "utf-8-sig"
    with archive(f"tables/{name}").open(encoding=encoding, newline="") as file:
        return [[" ".join(cell.split()) for cell in row] for row in csv.reader(file)]


def column(name, heading):
    header, *rows = rows_of(name)
    return [row[header.index(heading)] for row in rows]


def is_ignored(table, number, heading, cell):
    ignore = table["ignore"] if isinstance(table["ignore"], list) else [table["ignore"]]
    is_named = any(fnmatchcase(heading, each) for each in ignore)
    return is_named or cell in table.get("empty", ()) or number > table.get("last_row", number)


def test_every_filled_cell_is_published_ignored_by_name_or_in_a_finding(built):
    statements, findings = built
    published = {
        " ".join(part.split()) for pairs in statements.values() for pair in pairs for part in pair
    }
    reading = read([archive("tables")], ReadOptions(Ontology.load(), EX, mapping=MAPPINGS))
    read_at = defaultdict(list)
    for value, place in zip(reading.objects, reading.places, strict=True):
        text, name = " ".join(text_of(value).split()), Path(place.file).name
        read_at[name, place.row, place.column].append(text)
    reported = {
        (Path(at["file"]).name, at.get("row"), at.get("column"))
        for each in findings
        if each["stage"] == "read" and (at := each["source"])
    }

    first_rows = {}

    def fate(name, number, letter, heading, row):
        table, cell = TABLES[name], row[letter, heading]
        if is_ignored(table, number, heading, cell):
            return "ignored"
        if (name, number, letter) in reported:
            return "reported"
        if name.startswith("leases") and heading == "svAge":
            # Two rows of one lease may state one age, which is then read once.
            lease = [row[key] for key in row if key[1] in ("actID", "svID", "svAge")]
            number = first_rows.setdefault(tuple(lease), number)
        cell = table.get("replace", {}).get(heading, {}).get(cell, cell)
        if EX + cell in published:
            return "published"
        for text in read_at[name, number, letter]:
            is_reworded = re.search("[0-9]", text) or text in ("male", "female")
            if (cell in text or text in cell) and (text in published or is_reworded):
                return "published"
        if heading in ("pL", "pD", "pF") and row.get(("R", "pS")):
            return "ignored"  # By "unless": the price is read from its words.
        return f"lost: {name} {letter}{number}"

    fates = Counter()
    for path in sorted(archive("tables").iterdir()):
        header, *rows = rows_of(path.name)
        keys = [(get_column_letter(n), heading) for n, heading in enumerate(header, 1)]
        for number, cells in enumerate(rows, 2):
            row = dict(zip(keys, cells, strict=True))
            fates.update(fate(path.name, number, *key, row) for key in keys if row[key])
    assert set(fates) == {"published", "ignored", "reported"}
    assert fates["published"] > 1000 * fates["reported"]


def test_dates_kin_and_amounts_arrive_in_the_crm(built):
    statements, _ = built
    persons = "persons-classes-omeka.csv"
    ids = column(persons, "cidoc-crm:P149_is_identified_by")
    begins, ends = (dict(statements[p]) for p in ("P82a_begin_of_the_begin", "P82b_end_of_the_end"))
    for heading, event, given, absent in (
        ("dob_ante", "birth", ends, begins),
        ("dod_ante", "death", ends, begins),
        ("dod_post", "death", begins, ends),
    ):
        for person, year in zip(ids, column(persons, heading), strict=True):
            span = f"{EX}{person}/{event}/timespan"
            assert not year or (given[span][:4] == year and span not in absent)
    assert len(statements["P97_from_father"]) == len(rows_of("has_father-properties-omeka.csv")) - 1
    assert len(statements["P96_by_mother"]) == len(rows_of("has_mother-properties-omeka.csv")) - 1
    sellers = sum(any(row[:5]) for row in rows_of("sales-master.csv")[1:])
    assert len(statements["P23_transferred_title_from"]) == sellers
    numbers = {value for _, value in statements["P90_has_value"]}
    assert {
        "52.5",
        "133.3333",
        "162.5083",
    } <= numbers  # 52 l. 10 s.; 133 l. 6 s. 8 d.; 162 l. 10s 2d


def test_the_output_is_legal_crm(built):
    assert [each["message"] for each in built[1] if each["stage"] == "output"] == []
