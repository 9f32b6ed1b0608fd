from pathlib import Path

import pytest

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.normalisation.normaliser import normalise
from gmn_toolkit.rdf.namespaces import GMN
from gmn_toolkit.readers.all_inputs import read
from gmn_toolkit.readers.options import ReadOptions
from tests.readers.omeka_export import address, item, link, person, text
from tests.support import EX, gmn, report, write

REPORTS = ["r.html", "r.json", "r.csv", "r.md", "r.sarif", "r.xml", "r.ttl"]
NOTE = "gmn:P3_1_has_editorial_note"


@pytest.mark.parametrize(
    "statement",
    [
        f':p {NOTE} "SECRET" .',
        f':p {NOTE} "SECRET" {{| dcterms:source "SECRET too" |}} .',
        f':p gmn:P1_1_has_name "Luca" {{| {NOTE} "SECRET" |}} .',
        f':p {NOTE} [ rdfs:label "SECRET" ; dcterms:source [ rdfs:label "SECRET" ] ] .',
        ':p gmn:P3_1_has_editorial_notes "SECRET" .',
        ':p <https://genoese-merchants.org/ontology#P3_1_has_editorial_note> "SECRET" .',
        ':p <https://example.com/mistyped#P3_1_has_editorial_note> "SECRET" .',
    ],
)
def test_a_note_reaches_no_output_report_or_log(statement):
    path = write("in.ttl", f':p a cidoc:E21_Person ; gmn:P2_1_gender "?" . {statement}')
    flags = [part for name in REPORTS for part in ("--report", name)]
    run = gmn("build", path, "--force", *flags)
    assert "Withheld: 1 editorial note." in run.err
    for said in (run.out, run.err, *(Path(name).read_text("utf-8") for name in REPORTS)):
        assert "SECRET" not in said
    assert "SECRET" in gmn("expand", path, "--include-internal").out


def test_a_baseline_made_with_internal_data_does_not_leak_through_fixed_findings():
    path = write("in.ttl", f":p a cidoc:E21_Person ; {NOTE} :SECRET .")
    gmn("validate", path, "--include-internal", "--report", "old.json")
    assert "SECRET" in Path("old.json").read_text("utf-8")
    now = report("validate", path, "--baseline", "old.json")
    assert now["baseline"]["fixed"] == 1
    assert "SECRET" not in str(now)


@pytest.mark.parametrize(
    "buyer",
    [
        link(7, annotation={"gmn:has_payment_provided_by": [link(8, public=False)]}),
        link(7, annotation={"gmn:has_payment_provided_by": [link(666)]}),
        link(7, public=False),
    ],
)
def test_a_payer_may_be_hidden_on_a_buyer_or_with_one(buyer):
    sale = item(1, {"gmn:P70_2_documents_buyer": [buyer]}, of="gmn:E31_2_Sales_Contract")
    path = write("items.json", [sale, person(7, "Luca"), person(666, "Hidden", public=False)])
    ontology = Ontology.load()
    dataset = normalise(read([path], ReadOptions(ontology)), ontology)
    record = f"<{address(1)}>"
    assert dataset.may_hide(record, GMN.P70_9_documents_payment_provider_for_buyer)
    assert not dataset.may_hide(record, GMN.P70_4_documents_sellers_procurator)


def test_the_words_of_a_withheld_date_go_with_it():
    birth = {"gmn:P98i_1_has_birth_date": [text("c. 1410"), text("ABT 1410", public=False)]}
    rows = write("a.csv", "o:id,class,has birth date\n666,Person,circa 1410")
    items = write("b.json", [person(7, "Luca", birth), person(666, "Hidden", public=False)])
    written = gmn("expand", rows, items).out
    assert [words for words in ("c. 1410", "ABT", "circa 1410") if words in written] == ["c. 1410"]


HAS_NAME = "gmn:P1_1_has_name"
TAGGED = {"@value": "SECRET", "@language": "Private"}
ITEM = {"@id": f"{EX}api/items/1", "@type": "cidoc:E21_Person"}
IN_OMEKA = {"@type": ["o:Item", "cidoc:E21_Person"], "o:id": 1, "o:title": "SECRET"}
WITH_TAGS = {
    "name.ttl": f':a a cidoc:E21_Person ; {HAS_NAME} "SECRET"@PRIVATE .',
    "annotated.ttl": f':a a cidoc:E21_Person ; {HAS_NAME} "SECRET"@x-private . [] a gmn:Annotation ; '
    f'rdf:subject :a ; rdf:predicate {HAS_NAME} ; rdf:object "SECRET"@x-private ; '
    'cidoc:P3_has_note "SECRET too" .',
    "plain.json": ITEM | {HAS_NAME: TAGGED},
    "omeka.json": ITEM | IN_OMEKA | {HAS_NAME: [TAGGED | {"type": "literal", "property_id": 1}]},
}


@pytest.mark.parametrize("name", WITH_TAGS)
def test_text_tagged_private_is_withheld_unless_the_run_is_internal(name):
    path = write(name, WITH_TAGS[name])
    run = gmn("build", path, "--force")
    assert ("1 private value" in run.err, "SECRET" in run.out + run.err) == (True, False)
    assert "SECRET" in gmn("expand", path, "--include-internal").out


TREE = """0 HEAD
0 @I1@ INDI
1 NAME Oddo /Verro/
1 SOUR @S1@
0 @I2@ INDI
1 NAME Ada /Sella/
1 SOUR @S1@
{person}
0 @F1@ FAM
1 HUSB @I1@
1 WIFE @I2@
{family}
0 @S1@ SOUR
1 TITL Parish register
0 @S2@ SOUR
1 TITL SECRET trial
0 TRLR
"""
CITATION = "1 SOUR @S2@\n2 PAGE SECRET page"


@pytest.mark.parametrize(
    ("person", "family", "marked"),
    [
        (CITATION, "", "I2"),
        ("1 OCCU spy\n2 SOUR @S2@", "", "I2"),
        ("", f"1 MARR\n2 DATE (SECRET day)\n{CITATION}", "I2"),
        ("", f"1 _NMR\n{CITATION}", "I2"),
        (CITATION, "", "S2"),
    ],
)
@pytest.mark.parametrize("marked_in", ["table", "omeka"])
def test_a_source_goes_with_what_other_input_marks_private(person, family, marked, marked_in):
    tree = write("tree.ged", TREE.format(person=person, family=family))
    if marked_in == "table":
        write("marks/marks.csv", f"id,is public\ngedcom/tree/{marked},no\n")
    else:
        write("marks/ids.csv", f"id,o:id,class\ngedcom/tree/{marked},5,Person\n")
        write("marks/export.json", [item(5, {}, public=False)])
    published = gmn("expand", tree, "marks", "--base", EX, "--report", "r.json").out
    assert "Parish register" in published
    assert "S2" not in published
    assert "SECRET" not in published + Path("r.json").read_text("utf-8")
    assert "SECRET trial" in gmn("expand", tree, "--base", EX).out


def test_a_document_with_a_row_of_its_own_stays_though_only_a_private_person_cites_it():
    rows = "id,class,is public,has title,is documented in\n"
    rows += "ada,Person,no,,deed\ndeed,Sales Contract,yes,Sale of a mill,\n"
    assert "Sale of a mill" in gmn("expand", write("rows.csv", rows), "--base", EX).out


@pytest.mark.parametrize(
    "hidden",
    [
        f'{NOTE} "x" {{| rdfs:comment "y" {{| dcterms:source "SECRET" |}} |}}',
        'rdfs:label "x"@private {| rdfs:comment "y" {| dcterms:source "SECRET" |} |}',
        f'{NOTE} [ rdfs:label "SECRET" {{| dcterms:source "SECRET" |}} ]',
    ],
)
@pytest.mark.parametrize("record", [":p", "[]"])
def test_annotations_go_at_any_depth_and_their_public_record_stays(record, hidden):
    path = write("in.ttl", f'{record} a cidoc:E21_Person ; gmn:P1_1_has_name "Luca" ; {hidden} .')
    published = gmn("expand", path).out
    assert "Luca" in published
    assert "SECRET" not in published
