"""A finding on the output, or on a node with no id, names the record that an editor knows."""

from tests.support import EX, report, write

BROKEN = """@prefix recipe: <http://www.genoesemerchantnetworks.com/recipe#> .
    @prefix step: <http://www.genoesemerchantnetworks.com/step#> .
    :has_godfather a owl:ObjectProperty ; rdfs:domain cidoc:E21_Person ; rdfs:range cidoc:E21_Person ;
        recipe:path ( step:birth cidoc:P7_took_place_at ) ."""


def places(*arguments):
    findings = report("validate", *arguments)["findings"]
    return [(f["rule"], f["stage"], f["record"], f["source"]["line"]) for f in findings]


def test_illegal_output_is_caught_and_traced_to_the_input_record():
    text = """:q a cidoc:E21_Person .
        :p a cidoc:E21_Person ; gmn:P1_1_has_name "Luca" ; :has_godfather :q .
        [] a cidoc:E21_Person ; gmn:P1_1_has_name "No id" ; :has_godfather :q ."""
    assert places(write("in.ttl", text), "--ontology", write("own.ttl", BROKEN)) == [
        ("crm-range", "output", "Luca", 2),
        ("crm-range", "output", "No id", 3),
    ]


def test_a_node_with_no_id_is_reported_under_its_holder_at_its_own_line():
    text = """:p a cidoc:E21_Person ; rdfs:label "Luca" ; cidoc:P98i_was_born [
        a cidoc:E67_Birth ;
        cidoc:P96_by_mother "Anna" ] ."""
    path = write("in.ttl", text)
    assert places(path) == places(path, "--crm") == [("crm-range", "output", "Luca", 3)]
    assert report("validate", path)["findings"][0]["focus"] == f"{EX}p"
