"""A repository laid out as the GMN project's own: one file at the top, with no recipes."""

import subprocess
from pathlib import Path

import pytest
import rdflib

from gmn_toolkit.rdf.namespaces import prefixed
from tests.support import CRM, ROOT, expanded, gmn, report, turtle, write

VOCABULARY = """
<http://www.genoesemerchantnetworks.com/ontology> a owl:Ontology ; rdfs:label "Ours" ; owl:versionInfo "1.6.0" .
gmn:E31_1_Contract a owl:Class ; rdfs:label "E31.1 Contract" ; rdfs:comment "An agreement." ;
    rdfs:subClassOf cidoc:E31_Document .
gmn:E31_2_Sales_Contract a owl:Class ; rdfs:label "E31.2 Sales Contract" ; rdfs:comment "A sale." ;
    rdfs:subClassOf gmn:E31_1_Contract .
gmn:P70_1_indicates_seller a owl:ObjectProperty ; rdfs:label "P70.1 indicates vendor" ;
    rdfs:comment "Path: P70_documents > E8_Acquisition > P23_transferred_title_from." ;
    rdfs:domain gmn:E31_2_Sales_Contract ; rdfs:range cidoc:E39_Actor .
gmn:P3_1_has_editorial_note a owl:DatatypeProperty ; rdfs:label "P3.1 note" ; rdfs:comment "A note." ;
    rdfs:domain cidoc:E1_CRM_Entity ; rdfs:range rdfs:Literal .
"""
DATA = ':d a gmn:E31_2_Sales_Contract ; gmn:P70_1_indicates_seller :p ; gmn:P3_1_has_editorial_note "SECRET" .'
LACKING = "ontology-lacks-terms info"


def found(*arguments):
    return [
        f"{f['rule']} {f['severity']} {prefixed('<' + f['focus'] + '>') if f['focus'] else ''}".strip()
        for f in report("ontology", "check", *arguments)["findings"]
    ]


def as_xml(text):
    return turtle(text).serialize(format="pretty-xml")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("", "", []),
        ("gmn:E31_1_Contract a", ":X a", ["term-undefined violation gmn:E31_2_Sales_Contract"]),
        ("range cidoc:E39_Actor", "range cidoc:E21_Person", ["definition-differs warning gmn:P70_1_indicates_seller"]),
        ("P23_transferred_title_from", "P22_transferred_title_to", ["definition-differs warning gmn:P70_1_indicates_seller"]),
        ("range cidoc:E39_Actor", "range cidoc:E53_Place", ["recipe-invalid violation gmn:P70_1_indicates_seller", "definition-differs warning gmn:P70_1_indicates_seller"]),
        ("gmn:P3_1_has_editorial_note", "gmn:P3_1_has_remark", ["toolkit-lacks-term warning gmn:P3_1_has_remark"]),
        ("gmn:E31_1_Contract a", 'gmn:Annotation a owl:Class ; rdfs:label "Annotation" ; rdfs:comment "On a value." ; rdfs:subClassOf cidoc:E1_CRM_Entity . gmn:E31_1_Contract a', []),
        ('rdfs:comment "A sale." ;', "", ["definition-missing warning gmn:E31_2_Sales_Contract"]),
    ],
)  # fmt: skip
def test_it_is_checked_against_the_toolkits_recipes(old, new, expected):
    write("gmn_ontology.ttl", VOCABULARY.replace(old, new))
    assert found() == [*expected, LACKING]


def test_every_run_names_its_files_and_those_that_it_passes_over():
    write("gmn_ontology.ttl", VOCABULARY)
    write("gmn_ontology.rdf", as_xml(VOCABULARY))
    write("data.ttl", DATA)
    run = gmn("ontology", "check")
    assert run.code == 0
    assert "Checked: gmn_ontology.ttl.\nNot read: gmn_ontology.rdf" in run.err
    assert "gmn:P70_2_documents_buyer" in run.err


def test_a_file_that_does_not_parse_is_not_passed_over():
    write("gmn_ontology.ttl", VOCABULARY + " gmn:x a ")
    assert gmn("ontology", "check").code == 2


@pytest.mark.parametrize("arguments", [[], ["--ontology", "own.owl"], ["own.owl"]])
def test_rdf_xml_that_defines_gmn_terms_replaces_them(arguments):
    write(
        "own.owl", as_xml(":y " + VOCABULARY[VOCABULARY.index('a owl:Class ; rdfs:label "E31.2') :])
    )
    assert "term-undefined violation" in " ".join(found(*arguments))


def test_an_ontology_with_no_shortcuts_is_held_only_to_logic():
    text = ":ship a owl:Class . :Sails a owl:ObjectProperty ; rdfs:domain :ship ."
    write("ships.ttl", text)
    assert found() == []
    write("ships.ttl", text + " :ship rdfs:subClassOf cidoc:E21_Person, cidoc:E53_Place .")
    assert found() == ["ontology-inconsistent violation <https://example.org/ship>"]


def test_diff_against_git_with_data():
    write("gmn_ontology.rdf", as_xml(VOCABULARY))
    write("data.ttl", DATA + " :p a cidoc:E74_Group .")
    for command in ("init -q", "add .", "-c user.name=a -c user.email=a@example.org commit -qm a"):
        subprocess.run(["git", *command.split()], check=True)
    edited = VOCABULARY.replace("range cidoc:E39_Actor", "range cidoc:E21_Person")
    write("gmn_ontology.rdf", as_xml(edited[: edited.index("gmn:P3_1")]))
    result = report("ontology", "diff", "HEAD", ".", "--data", "data.ttl")
    changes = [f["rule"] for f in result["findings"] if not f["rule"].startswith("data-")]
    assert changes == ["version-too-low", "range-narrowed", "term-removed"]
    assert result["old_files"] == ["HEAD:gmn_ontology.rdf"]
    assert result["data"]["findings_gained"] > 0
    assert "SECRET" not in str(result)


def test_what_is_only_lent_is_no_change():
    write("old.ttl", VOCABULARY)
    changes = report("ontology", "diff", "old.ttl", ROOT / "ontology/gmn.ttl")["findings"]
    assert "term-removed" not in {change["rule"] for change in changes}


def test_docs_show_its_own_words_with_the_borrowed_recipe():
    write("gmn_ontology.ttl", VOCABULARY)
    run = gmn("ontology", "docs", "-o", "site")
    assert (run.code, run.err.partition("\n")[0]) == (0, "Read: gmn_ontology.ttl.")
    page = Path("site/terms/P70_1_indicates_seller.html").read_text("utf-8")
    assert "P70.1 indicates vendor" in page
    assert "/acquisition" in page
    assert not Path("site/terms/P70_2_documents_buyer.html").exists()


def test_docs_leave_out_no_term_for_lacking_a_label_or_a_crm_class():
    write("ships.ttl", ":Ship a owl:Class . :sailsTo a owl:ObjectProperty ; rdfs:domain :Ship .")
    assert gmn("ontology", "docs", "-o", "site").code == 0
    assert "sailsTo" in Path("site/index.html").read_text("utf-8")
    assert Path("site/terms/Ship.html").exists()


def test_a_build_says_which_vocabulary_it_does_not_use_and_can_use_it():
    # The specification's own range for text, which is no class of the CRM's RDFS.
    write("gmn_ontology.ttl", VOCABULARY.replace("rdfs:Literal", "cidoc:E62_String"))
    write("data.ttl", DATA)
    assert "not gmn_ontology.ttl in the working folder" in gmn("expand", "data.ttl").err
    assert "working folder" not in gmn("expand", "data.ttl", "--ontology", "gmn_ontology.ttl").err
    for flags in ([], ["--include-internal"]):
        own = expanded("data.ttl", "--ontology", "gmn_ontology.ttl", *flags)
        assert set(own) - set(own.triples((None, rdflib.RDFS.label, None))) <= set(
            expanded("data.ttl", *flags)
        )
        assert (None, rdflib.URIRef(f"{CRM}P23_transferred_title_from"), None) in own
        assert ((None, None, rdflib.Literal("SECRET")) in own) == bool(flags)


def test_an_edited_copy_of_the_toolkits_file_replaces_its_recipes():
    text = (ROOT / "ontology/gmn.ttl").read_text("utf-8")
    write("copy.ttl", text.replace('recipe:tag "patrilineal"', 'recipe:tag "paternal"').encode())
    write("data.ttl", ':p a cidoc:E21_Person ; gmn:P1_3_has_patrilineal_name "Luca q. Oberto" .')
    graph = expanded("data.ttl", "--ontology", "copy.ttl")
    (name,) = graph.objects(None, rdflib.URIRef(f"{CRM}P1_is_identified_by"))
    assert "/paternal/" in name
    assert found("--ontology", "copy.ttl") == []
