"""The labels that the output gives to records and concepts."""

import json
from pathlib import Path

from rdflib import RDF, RDFS, URIRef

from tests.expansion.graphs import assert_same
from tests.support import CRM, EX, ROOT, expanded, gmn, turtle, unlabelled, write


def assert_labels(given, expected):
    """Labelling adds the expected statements, and changes nothing else."""
    path = write("in.ttl", given)
    assert_same(expanded(path), unlabelled(path) + turtle(expected))


def test_records_and_concepts_are_labelled_and_parts_and_bare_addresses_are_not():
    assert_labels(
        """:a a cidoc:E21_Person ; gmn:P1_1_has_name "Luca"@it ; gmn:P2_1_gender "male" ;
            gmn:P98i_1_has_birth_date "1400" ; gmn:P97_1_has_father :elsewhere ;
            gmn:P11i_3_has_spouse :p17 .
        :p17 a cidoc:E21_Person .
        :own a cidoc:E21_Person ; rdfs:label "Il Moro" ; gmn:P1_1_has_name "Ludovico" .
        :town a cidoc:E53_Place ; dcterms:title "Chiavari" .
        :field a cidoc:E53_Place .
        :s a gmn:E31_2_Sales_Contract ; gmn:P94i_2_has_enactment_date "1441-09-18" .""",
        """:a rdfs:label "Luca" . :p17 rdfs:label "Person p17"@en . :town rdfs:label "Chiavari" .
        :field rdfs:label "Place field"@en . :s rdfs:label "Sale of 18 September 1441"@en .
        aat:300404650 rdfs:label "name"@en . aat:300189559 rdfs:label "male"@en .
        aat:300055475 rdfs:label "marriage"@en .""",
    )


def test_a_private_name_gives_the_same_label_as_no_name():
    table = "id,class,has name [private],has birth date\np1,Person,Luca,1400\np2,Person,,1400\n"
    graph = expanded(write("in.csv", table), "--base", EX)
    assert set(graph.subject_objects(RDFS.label)) == set(
        turtle(':p1 rdfs:label "Person p1"@en . :p2 rdfs:label "Person p2"@en .').subject_objects()
    )


def test_every_record_and_type_in_the_example_has_one_label():
    graph = expanded(ROOT / "examples/clean.ttl")
    nodes = set(graph.objects(None, URIRef(CRM + "P2_has_type")))
    nodes |= set(graph.subjects(RDF.type, URIRef(CRM + "E21_Person")))
    nodes |= set(graph.subjects(RDF.type, URIRef(CRM + "E31_Document")))
    assert len(nodes) > 100
    assert [node for node in nodes if len(list(graph.objects(node, RDFS.label))) != 1] == []


def test_linked_art_does_not_take_a_description_for_a_name():
    write("in.ttl", ':p17 a cidoc:E21_Person ; gmn:P98i_1_has_birth_date "1400" .')
    assert gmn("expand", "in.ttl", "--to", "linked-art", "-o", "out").code == 0
    [record] = Path("out/person").glob("*.json")
    assert "identified_by" not in json.loads(record.read_text("utf-8"))
