"""Secrets planted at random, in each input format, reach no output, report or stream."""

import contextlib
import csv
import io
import re
import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path

import openpyxl
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from benchmarks.formats import write_ods_rows
from tests.support import EX, gmn, write

# Secret years too, since a date is rewritten before it is published.
SECRET = re.compile(r"(?i)secret|\b11[67]7\b")
PUBLIC = "Publica"
FIELDS = {
    "has name": ("P1_1_has_name", ["SECRET Doria", " SECRET\u00a0x"]),
    "has patrilineal name": ("P1_3_has_patrilineal_name", ["SECRET q.SECRET", "secret"]),
    "has birth date": ("P98i_1_has_birth_date", ["a. 1177", "3/4/1177", "SECRET", "1177/1167"]),
    "has death date": ("P100i_1_has_death_date", ["1167", "c. 1167"]),
    "has occupation": ("P107i_3_has_occupation", ["SECRET maker"]),
    "gender": ("P2_1_gender", ["SECRET"]),
}
MARKS = ["{} [private]", "{} [Private]", "{} §private", "{} (private)", "{} @private"]
REPORTS = ["html", "json", "csv", "md", "sarif", "xml", "ttl"]
WRITERS = ["turtle", "ntriples", "rdfxml", "jsonld", "linked-art"]


@dataclass
class Person:
    id: str
    is_private: bool
    secrets: dict
    father: str
    note: str

    @property
    def name(self):
        return f"SECRET {self.id}" if self.is_private else f"{PUBLIC} Doria"


@st.composite
def people(draw):
    """The first is public and the second private. Anyone may be anyone's father."""
    private = [False, True, *draw(st.lists(st.booleans(), max_size=2))]
    ids = [f"secret{n}" if hidden else f"p{n}" for n, hidden in enumerate(private)]
    secrets = st.fixed_dictionaries(
        {}, optional={h: st.sampled_from(v) for h, (_, v) in FIELDS.items()}
    )
    notes = st.sampled_from(["SECRET note", "SECRET | SECRET", "https://example.org/SECRET"])
    return [
        Person(
            each,
            hidden,
            draw(secrets),
            draw(st.sampled_from([i for i in ids if i != each])),
            draw(notes),
        )
        for each, hidden in zip(ids, private, strict=True)
    ]


def rows(persons, mark):
    yield [
        "id",
        "class",
        "o:is_public",
        "has name",
        "has father",
        "has editorial note",
        *map(mark.format, FIELDS),
    ]
    for p in persons:
        yield [
            p.id,
            "Person",
            "0" if p.is_private else "1",
            p.name,
            p.father,
            p.note,
            *(p.secrets.get(h, "") for h in FIELDS),
        ]


def as_csv(persons, mark, table=None):
    text = io.StringIO()
    csv.writer(text).writerows(table or rows(persons, mark))
    return [write("data/people.csv", text.getvalue())]


def as_xlsx(persons, mark):
    workbook = openpyxl.Workbook()
    for row in rows(persons, mark):
        workbook.active.append(row)
    workbook.save(write("data/people.xlsx", b""))
    return ["data/people.xlsx"]


def as_ods(persons, mark):
    write_ods_rows(rows(persons, mark), write("data/people.ods", b""))
    return ["data/people.ods"]


def as_mapped_table(persons, mark):
    header, *body = rows(persons, "{} [private]")
    own = [f"col{n}" for n in range(len(header))]
    keys = "".join(f'"{key}" = "{{{column}}}"\n' for key, column in zip(header, own, strict=True))
    mapping = write("mapping.toml", f'[[table]]\nfile = "*.csv"\n[table.records.person]\n{keys}')
    return [*as_csv(persons, mark, [own, *body]), "--mapping", mapping]


def as_omeka(persons, mark):
    address = {p.id: f"{EX}api/items/{n}" for n, p in enumerate(persons, 1)}
    names = {p.id: p.name for p in persons}

    def text(value, is_public):
        return {"type": "literal", "property_id": 1, "is_public": is_public, "@value": value}

    def item(number, p):
        father = {
            "type": "resource:item",
            "property_id": 2,
            "is_public": True,
            "@id": address[p.father],
            "display_title": names[p.father],
        }
        values = {f"gmn:{FIELDS[h][0]}": [text(value, False)] for h, value in p.secrets.items()}
        name = text(p.name, True) | {"@annotation": {"dcterms:source": [text("SECRET", False)]}}
        values.setdefault("gmn:P1_1_has_name", []).append(name)
        return {
            "@context": f"{EX}api-context",
            "@id": address[p.id],
            "@type": ["o:Item", "cidoc:E21_Person"],
            "o:id": number,
            "o:is_public": not p.is_private,
            "o:title": values["gmn:P1_1_has_name"][0]["@value"],
            "gmn:P97_1_has_father": [father],
            "gmn:P3_1_has_editorial_note": [text(p.note, True) | {"@language": "not a SECRET!"}],
            **values,
        }

    return [write("data/export.json", [item(n, p) for n, p in enumerate(persons, 1)])]


def as_turtle(persons, mark):
    """RDF and plain JSON have no marks; their secrets are notes."""
    lines = (
        f':{p.id} a cidoc:E21_Person ; gmn:P1_1_has_name "{p.name}" ; gmn:P3_1_has_editorial_note "{p.note}" ; gmn:P3_1_has_editorial_notes "SECRET" .\n'
        for p in persons
        if not p.is_private
    )
    return [write("data/people.ttl", "".join(lines))]


def as_json(persons, mark):
    records = [
        {
            "@id": p.id,
            "@type": "cidoc:E21_Person",
            "gmn:P1_1_has_name": p.name,
            "gmn:P3_1_has_editorial_note": [p.note, {"@value": "SECRET", "@language": "!"}],
        }
        for p in persons
        if not p.is_private
    ]
    return [write("data/people.json", records)]


def as_gedcom(persons, mark):
    lines = ["0 HEAD", "1 GEDC", "2 VERS 5.5.1", "1 CHAR UTF-8"]
    events = {"has birth date": "BIRT", "has death date": "DEAT"}
    for p in persons:
        lines += [f"0 @{p.id}@ INDI", f"1 NAME {p.name}", f"1 NOTE {p.note}", f"1 FAMC @F{p.id}@"]
        lines += ["1 RESN confidential"] if p.is_private else []
        for heading in events.keys() & p.secrets.keys():
            lines += [f"1 {events[heading]}", f"2 DATE {p.secrets[heading]}", "2 RESN privacy"]
        lines += [f"0 @F{p.id}@ FAM", f"1 HUSB @{p.father}@", f"1 CHIL @{p.id}@"]
    return [write("data/people.ged", "\n".join([*lines, "0 TRLR\n"]))]


def everything_in(folder):
    for path in sorted(Path(folder).rglob("*")):
        yield path.name
        if zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                yield from (archive.read(name).decode() for name in archive.namelist())
        elif path.is_file():
            # Drawings have coordinates, which may look like a year.
            yield re.sub(
                r'\b(?:[xy][12]?|c[xy]|d|width|viewBox)="[^"]*"', "", path.read_text("utf-8")
            )


@pytest.mark.parametrize(
    "form", [as_csv, as_xlsx, as_ods, as_mapped_table, as_omeka, as_turtle, as_json, as_gedcom]
)
@given(people(), st.sampled_from(MARKS), st.sampled_from(WRITERS))
@settings(max_examples=5, phases=[Phase.generate])
def test_no_secret_gets_out(form, persons, mark, writer):
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        _, *flags = form(persons, mark)
        inputs = ["data", *flags, "--base", EX]
        # The secrets are really there, and an internal build now lies among the data.
        gmn("expand", *inputs, "--include-internal", "--force", "-o", "data/internal.ttl")
        assert "SECRET" in Path("data/internal.ttl").read_text("utf-8")
        query = write("all.rq", "SELECT * { ?s ?p ?o }")
        reports = [f"--report=out/report.{suffix}" for suffix in REPORTS]
        runs = [
            gmn("build", *inputs, "--force", "--to", writer, "-o", "out/published", *reports),
            gmn("network", *inputs, "--force", "-o", "out/network.gexf"),
            gmn("query", *inputs, "--query", query),
        ]
        assert [run.err for run in runs if run.code == 2] == []
        text = "\n".join([*everything_in("out"), *(run.out + run.err for run in runs)])
        assert PUBLIC in text
        assert [line for line in text.splitlines() if SECRET.search(line)] == []
