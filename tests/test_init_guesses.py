"""``gmn init`` guesses only from evidence, and asks about the rest. All tables are invented."""

import re
import tomllib
from pathlib import Path

import pytest
import rdflib

from tests.one_ontology import one_ontology  # noqa: F401
from tests.support import EX, archive, gmn, write

CRM = rdflib.Namespace("http://www.cidoc-crm.org/cidoc-crm/")


def draft(name, table):
    assert gmn("init", write(name, table), "--base", EX).code == 0
    return Path("mapping.toml").read_text("utf-8")


def records(text):
    return tomllib.loads(text)["table"][0].get("records", {})


def answers(text):
    """Return the mapping with each answer uncommented, by the answer's label."""
    found = re.finditer(r"^# Answer: (.*)\n((?:#   .*\n)+)", text, re.MULTILINE)
    return {m[1]: text[: m.start(2)] + re.sub("(?m)^#", "", m[2]) + text[m.end(2) :] for m in found}


def published(mapping=None):
    if mapping:
        Path("mapping.toml").write_text(mapping, "utf-8")
    run = gmn("build", "--force")
    assert run.code in (0, 1), run.err
    return rdflib.Graph().parse("published.ttl")


def names(graph):
    """Return each person's names, sorted; an empty text for a person with none."""
    path = CRM.P1_is_identified_by / CRM.P190_has_symbolic_content
    persons = graph.subjects(rdflib.RDF.type, CRM.E21_Person)
    return sorted("|".join(sorted(graph.objects(person, path))) for person in persons)


@pytest.mark.parametrize(
    ("name", "table", "expected"),
    [
        ("t.csv", "ID,placeName\np1,Noli\np2,Varazze", "Place"),
        ("gazetteer.csv", "id,name,latitude\ng1,Caffa,45.03", "Place"),
        ("t.csv", "ID,occupationName\no1,weaver\no2,dyer", "Occupational Group"),
        ("ethnicities.csv", "ID,Name\ne1,Circassian", "Regional Provenance"),
        ("occupations.csv", "Name,Occupation\nLuca Bo,weaver", "Person"),
        ("t.csv", "Author,Title,Year\nUgo Re,A History of Noli,1961", "Document"),
        ("t.csv", "Nr,Vorname,Nachname,Beruf\n1,Hans,Keller,Weber", "Person"),
        ("t.csv", "Id,Label,birthdate\nUgo Re,Ugo Re,1630", "Person"),
        ("t.csv", "Testateur,Date\nJean Roux,1420", "Will"),
        ("t.csv", "Notaio,Data\nUgo Re,1420", "Contract"),
        ("t.csv", "Type,Seller,Date\nsale,Ugo Re,1420\nlease,Ivo Bo,1421", "Contract"),
        ("t.csv", "ID,Name\n1,Noli", None),
        ("ships.csv", "Name,Owner,Master,Date\nCaterina,Ugo Re,Ivo Bo,1450", None),
        ("t.csv", "Year,Price,Source\n1450,22,Ospedale 12", None),
        ("t.csv", "Seller,Lessee,Date\nUgo Re,Ivo Bo,1450", None),
    ],
)
def test_a_class_is_guessed_only_from_evidence(name, table, expected):
    assert next(iter(records(draft(name, table)).values()), {}).get("class") == expected


@pytest.mark.parametrize(
    ("name", "heading", "cell"),
    [
        ("people.csv", "Status", "checked"),
        ("people.csv", "Class", "steerage"),
        ("people.csv", "Document ID", "d1"),
        ("people.csv", "Spouse", "Yes"),
        ("people.csv", "Children", "3"),
        ("people.csv", "Patron", "Ivo Bo"),
        ("people.csv", "Birth_Place", "Noli"),
        ("people.csv", "Origin", "Noli"),
        ("people.csv", "Year", "1450"),
        ("wills.csv", "Dowry date", "1450"),
        ("wills.csv", "Witnesses", "7"),
        ("insurances.csv", "Premium", "4"),
    ],
)
def test_a_doubtful_column_is_not_placed(name, heading, cell):
    text = draft(name, f"Name,{heading}\nLuca Doria,{cell}")
    assert tomllib.loads(text)["table"][0]["ignore"] == [heading]


def test_the_unit_of_a_term_is_a_question_and_a_description_is_no_name():
    text = draft("t.csv", "Insurer,Slave,Term\nUgo Re,an unnamed girl,4\nIvo Bo,Anna,6")
    assert "documents term" not in records(text)["insurance"]
    assert names(published()) == ["", "Anna", "Ivo Bo", "Ugo Re"]
    units = set(published(answers(text)["months"]).objects(None, CRM.P91_has_unit))
    assert [unit.rpartition("#")[2] for unit in units] == ["unit_month"]


@pytest.mark.parametrize(
    ("heading", "cell", "value"),
    [("Term (months)", "4", "{Term (months)} months"), ("Durata", "4 mesi", "{Durata}")],
)
def test_a_unit_in_the_heading_or_the_cells_settles_a_term(heading, cell, value):
    text = draft("leases.csv", f"Lessor,{heading}\nUgo Re,{cell}")
    assert records(text)["lease"]["documents term"] == value


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("t.csv", "ID,Name\n1,Noli"),
        ("t.csv", "Source,Target,Relation\np1,p2,father\np1,p3,married to"),
        ("sources.csv", "Title,Place\nA History of Noli,Savona"),
        ("wills.csv", "Name,Amount,Sum\nLuca Doria,10,20"),
        ("people.csv", "Name,Origin,Year\nLuca Doria,Noli,1450"),
    ],
)
def test_every_answer_works_when_it_is_uncommented(name, table):
    text = draft(name, table)
    without = set(published()) if records(text) else set()
    assert answers(text)
    for mapping in answers(text).values():
        assert set(published(mapping)) - without


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("Ugo Re; Ivo Bo; Luca Neri", ["Ivo Bo", "Luca Neri", "Ugo Re"]),
        ("Ugo Re, Ivo Bo and Luca Neri", ["Ivo Bo", "Luca Neri", "Ugo Re"]),
        ("Ugo Re|an unnamed friar", ["", "Ugo Re"]),
        ("Neri, Luca", ["Neri, Luca"]),
    ],
)
def test_a_list_in_a_cell_gives_a_person_for_each_name(cell, expected):
    draft("wills.csv", f'Date,Witnesses\n1450,"{cell}"\n1451,Zeno Po')
    assert names(published()) == [*expected, "Zeno Po"]


def test_a_letter_has_a_sender_an_origin_and_a_destination():
    found = records(draft("letters.csv", 'writer,source,destination\n"Re, Ugo",Ghent,Porto'))
    letter = found["correspondence"]
    keys = ("indicates sender", "has address of origin", "has address of destination")
    cells = [found[letter[key][1:]]["has name"] for key in keys]
    assert (cells, "has title" in letter) == (["{writer}", "{source}", "{destination}"], False)


def test_each_kind_of_relation_is_read_in_its_own_rows_and_direction():
    draft("t.csv", "Source,Edge,Target\np1,hasFather,p2\np3,fatherOf,p4\np5,knows,p6")
    graph = published()
    fathers = graph.subject_objects(CRM.P98i_was_born / CRM.P97_from_father)
    assert {(child[-2:], father[-2:]) for child, father in fathers} == {("p1", "p2"), ("p4", "p3")}
    assert len(names(graph)) == 4


def test_a_register_of_marriages_gives_couples():
    found = records(draft("t.csv", "Groom,Bride,Marriage date\nUgo Re,Anna Bo,1601"))
    assert found["person"]["has spouse"] == {"value": "@bride", "marriage date": "{Marriage date}"}
    assert names(published()) == ["Anna Bo", "Ugo Re"]


def test_private_rows_give_no_word_to_the_draft():
    table = "Source,Edge,Target,is public\np1,hasFather,p2,yes\np3,marriedTo,an unnamed man,no"
    text = draft("t.csv", table)
    assert "has father" in text
    assert not re.search("married|spouse|unnamed", text)


def test_the_further_tables_of_the_real_archive_get_their_classes():
    assert gmn("init", archive("more-tables")).code == 0
    tables = tomllib.loads(Path("mapping.toml").read_text("utf-8"))["table"]
    classes = {t["file"].split("-")[0]: [r["class"] for r in t["records"].values()] for t in tables}
    assert classes == {
        "attestations": ["Document", "Person"],
        "births": ["Person"],
        "deaths": ["Person"],
        "places": ["Place"],
        "sources": ["Document"],
        "work": ["Person"],
    }
