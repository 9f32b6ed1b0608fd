"""``gmn ontology export``, judged by Omeka's import rules and by another spreadsheet library."""

import json
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
import rdflib
from rdflib import RDF, RDFS
from rdflib.compare import isomorphic

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.terms import local_name
from tests.support import CRM, EX, GMN, expanded, gmn, parse, report, write

WORKBOOK = "blank-workbook.xlsx"
OWN = "https://example.org/ships#"
EXTENSION = f"""@prefix recipe: <http://www.genoesemerchantnetworks.com/recipe#> .
@prefix own: <{OWN}> .
own:Person a owl:Class ; rdfs:label "person" ; rdfs:subClassOf cidoc:E21_Person .
own:Ship a owl:Class ; rdfs:label "Ship: galley/cog [or any other kind of vessel]" ;
    rdfs:subClassOf gmn:E22_2_Moveable_Property .
own:rig a owl:AnnotationProperty ; rdfs:label "=1+1" ; rdfs:domain own:Ship ;
    rdfs:range rdfs:Literal ; recipe:path ( cidoc:P3_has_note ) .
own:name a owl:DatatypeProperty ; rdfs:label "P1.1 has name" ; rdfs:domain own:Ship ;
    recipe:path ( cidoc:P3_has_note ) .
"""
MEMBER = {"vocabulary_namespace_uri", "vocabulary_label", "local_name", "label"}
ROW = MEMBER | {
    *("o:alternate_label", "o:alternate_comment", "o:is_required", "o:is_private"),
    *("o:default_lang", "data_types"),
}


def export(*extra):
    run = gmn("ontology", "export", "-o", "out", *extra)
    assert run.code == 0, run.err
    return Path("out")


def imported(folder):
    """What Omeka takes from the vocabulary files: each term's kind, by namespace and name."""
    terms = {}
    for path in folder.glob("omeka/vocabularies/*.ttl"):
        text = path.read_text("utf-8")
        assert "@prefix" in text[:1024]
        namespace = re.search("Namespace URI: (.*)", text)[1]
        graph = parse(text)
        for term, kind in graph.subject_objects(RDF.type):
            name = term.removeprefix(namespace)
            assert re.fullmatch(r"[\w-]+", name)
            assert graph.value(term, RDFS.label)
            terms[namespace, name] = kind
    return terms


def templates(folder):
    paths = folder.glob("omeka/templates/*.json")
    return {path.stem: json.loads(path.read_text("utf-8")) for path in paths}


def rows(template):
    return {row["local_name"]: row for row in template["o:resource_template_property"]}


def key(member):
    return member["vocabulary_namespace_uri"], member["local_name"]


def fill(sheet, record):
    headings = [cell.value for cell in sheet[1]]
    assert set(record) <= set(headings)
    sheet.append([record.get(heading) for heading in headings])


def test_the_vocabulary_has_what_editors_use_and_no_machinery():
    terms = imported(export())
    assert terms[GMN, "E31_2_Sales_Contract"] == terms[CRM, "E21_Person"] == RDFS.Class
    assert (
        terms[GMN, "P1_4_has_loconym"] == terms[GMN, "marriage_number_for_spouse"] == RDF.Property
    )
    unwanted = {"P70_1_documents_seller", "documents_acting_party", "Annotation", "role_witness"}
    assert not (unwanted | {"E39_Actor", "hasImplicitType"}) & {name for _, name in terms}


def test_omeka_would_accept_each_template_and_drop_no_row():
    folder = export("--ontology", write("own.ttl", EXTENSION))
    terms, found = imported(folder), templates(folder)
    assert terms[OWN, "rig"] == RDF.Property
    assert len({template["o:label"].casefold() for template in found.values()}) == len(found)
    assert {"E21_Person", "E53_Place", "E74_Group", "E31_Document", "Ship"} <= found.keys()
    for template in found.values():
        listed = template["o:resource_template_property"]
        assert set(template["o:resource_class"]) == set(template["o:title_property"]) == MEMBER
        assert terms[key(template["o:resource_class"])] == RDFS.Class
        assert len(set(map(key, listed))) == len(listed)
        for row in listed:
            assert (set(row), terms[key(row)]) == (ROW, RDF.Property)
            assert row["o:is_private"] is (row["local_name"] == "P3_1_has_editorial_note")


def test_an_item_with_only_a_name_has_a_title_under_every_template():
    for template in templates(export("--ontology", write("own.ttl", EXTENSION))).values():
        first = template["o:resource_template_property"][0]
        assert template["o:title_property"]["local_name"] == first["local_name"] == "P1_1_has_name"
        assert "item's title" in first["o:alternate_comment"]


def test_a_template_has_its_own_and_its_inherited_fields_with_fitting_types():
    found = templates(export())
    sale, person = rows(found["E31_2_Sales_Contract"]), rows(found["E21_Person"])
    assert {"P70_1_indicates_seller", "P70_15_documents_witness", "P102_1_has_title"} <= set(sale)
    assert not {"P70_26_indicates_sender", "P2_1_gender"} & set(sale)
    assert "P46i_1_is_contained_in" not in person
    for name, types in {
        "P11i_3_has_spouse": ["resource:item"],
        "P1_4_has_loconym": ["resource:item", "literal"],
        "P98i_1_has_birth_date": ["literal"],
    }.items():
        assert [each["name"] for each in person[name]["data_types"]] == types


def test_the_further_documents_have_templates_that_take_dates_and_amounts_as_text():
    found = templates(export())
    lease = rows(found["Lease_Contract"])
    assert list(lease)[2:5] == ["indicates_lessee", "indicates_lessor", "indicates_object_of_lease"]
    for name in ("documents_amount", "documents_term", "P94i_2_has_enactment_date"):
        assert [each["name"] for each in lease[name]["data_types"]] == ["literal"]
    assert {"indicates_heir", "P70_15_documents_witness"} <= rows(found["Will"]).keys()
    offered = {name for template in found.values() for name in rows(template)}
    annotations = {"stated_age", "marriage_date", "wedding_number"} | {
        f"marriage_number_for_{whom}" for whom in ("subject", "spouse")
    }
    assert {local_name(term) for term in Ontology.load().shortcuts} - offered == annotations
    assert "Document_with_an_Act" not in found


def test_a_closed_list_is_a_custom_vocabulary_and_an_extension_keeps_its_prefix():
    folder = export("--ontology", write("own.ttl", EXTENSION.replace("own:", "x:"))) / "omeka"
    assert json.loads((folder / "custom-vocabularies/P2_1_gender.json").read_text()) == {
        "o:label": "P2.1 gender",
        "o:lang": None,
        "o:terms": ["female", "intersex", "male"],
    }
    assert "# Namespace prefix: x\n" in (folder / "vocabularies/x.ttl").read_text()


def test_the_workbook_guides_entry_and_keeps_excel_from_changing_text():
    book = openpyxl.load_workbook(export() / WORKBOOK)
    assert book.sheetnames[:2] == ["About", "Person"]
    for sheet in book.worksheets[1:]:
        assert [cell.value for cell in sheet[1][:2]] == ["id", "class"]
        assert all(cell.comment.text for cell in sheet[1])
        (columns,) = sheet.column_dimensions.values()
        assert (columns.min, columns.max, columns.number_format) == (1, sheet.max_column, "@")
    person = book["Person"]
    lists = {
        person.cell(1, min(each.sqref.ranges).min_col).value: each.formula1
        for each in person.data_validations.dataValidation
    }
    assert lists == {"class": '"E21 Person"', "P2.1 gender": '"female,intersex,male"'}


def test_a_filled_in_workbook_builds_to_what_the_same_turtle_gives():
    book = openpyxl.load_workbook(export() / WORKBOOK)
    person = {"class": "E21 Person"}
    fill(book["Person"], person | {"id": "a", "P1.1 has name": "Ada", "P2.1 gender": "female"})
    fill(book["Person"], person | {"id": "007", "P1.1 has name": "Oberto | Obertus"})
    married = {"P11i.3 has spouse": "a", "marriage date": "after 1455"}
    fill(book["Person"], person | {"id": "c", "P1.1 has name": "Caterina"} | married)
    sale = {
        "id": "sale",
        "class": "E31.2 Sales Contract",
        "P70.1 indicates seller": "a",
        "P70.2 documents buyer": "007",
        "P70.3 documents transfer of": "c",
        "stated age": "c. 20",
        "P94i.2 has enactment date": "1450-03",
        "P3.1 has editorial note": "Unchecked",
    }
    fill(book["Sales Contract"], sale)
    book.save("mine.xlsx")
    same = """:a a cidoc:E21_Person ; gmn:P1_1_has_name "Ada" ; gmn:P2_1_gender "female" .
        :007 a cidoc:E21_Person ; gmn:P1_1_has_name "Oberto", "Obertus" .
        :c a cidoc:E21_Person ; gmn:P1_1_has_name "Caterina" ;
            gmn:P11i_3_has_spouse :a {| gmn:marriage_date "after 1455" |} .
        :sale gmn:P70_3_documents_transfer_of :c {| gmn:stated_age "c. 20" |} .
        :sale a gmn:E31_2_Sales_Contract ; gmn:P70_1_indicates_seller :a ;
            gmn:P70_2_documents_buyer :007 ; gmn:P94i_2_has_enactment_date "1450-03" ."""
    result = report("build", "mine.xlsx", "--base", EX, "-o", "crm.ttl")
    assert [finding for finding in result["findings"] if finding["stage"] == "read"] == []
    assert isomorphic(parse(Path("crm.ttl").read_bytes()), expanded(write("same.ttl", same)))


def test_every_heading_and_class_of_every_sheet_is_read_as_its_own_term():
    extension = ("--ontology", write("own.ttl", EXTENSION))
    folder = export(*extension)
    book = openpyxl.load_workbook(folder / WORKBOOK)
    assert all(cell.data_type == "s" for sheet in book for cell in sheet[1])
    for number, sheet in enumerate(book.worksheets[1:]):
        own_class = sheet.data_validations.dataValidation[0].formula1.strip('"')
        sheet.append([f"r{number}", own_class, *["1"] * (sheet.max_column - 2)])
    book.save("mine.xlsx")
    arguments = ("mine.xlsx", "--base", EX, "--include-internal", "--force", *extension)
    findings = report("expand", *arguments, "-o", "crm.ttl")["findings"]
    assert [finding["message"] for finding in findings if finding["stage"] == "read"] == []
    classes = set(parse(Path("crm.ttl").read_bytes()).objects(None, RDF.type))
    wanted = (key(template["o:resource_class"]) for template in templates(folder).values())
    assert {rdflib.URIRef("".join(parts)) for parts in wanted} <= classes


def test_a_second_run_gives_the_same_bytes_and_keeps_other_files():
    write("out/omeka/templates/mine.json", "mine")
    first = {path: path.read_bytes() for path in export().rglob("*.*")}
    assert first[Path("out/omeka/templates/mine.json")] == b"mine"
    assert {path: path.read_bytes() for path in export().rglob("*.*")} == first
    with zipfile.ZipFile(Path("out", WORKBOOK)) as package:
        assert b">2000-01-01T" in package.read("docProps/core.xml")
        assert {entry.date_time[0] for entry in package.infolist()} == {1980}


def test_a_workbook_that_has_been_filled_in_is_not_replaced():
    path = export() / WORKBOOK
    book = openpyxl.load_workbook(path)
    fill(book["Place"], {"id": "genoa"})
    book.save(path)
    filled = path.read_bytes()
    run = gmn("ontology", "export", "-o", "out")
    assert (run.code, "no longer blank" in run.err, path.read_bytes()) == (2, True, filled)


@pytest.mark.parametrize("command", ["docs", "export"])
def test_a_file_is_no_folder(command):
    run = gmn("ontology", command, "-o", write("out", "mine"))
    assert (run.code, "is a file" in run.err, Path("out").read_text()) == (2, True, "mine")


def test_the_extension_is_not_replaced_by_its_own_vocabulary_file():
    path = write("out/omeka/vocabularies/own.ttl", EXTENSION)
    run = gmn("ontology", "export", "-o", "out", "--ontology", path)
    assert (run.code, "also an input" in run.err) == (2, True)
