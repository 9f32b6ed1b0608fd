"""What a project can say in recipes of its own, and what follows without its saying so."""

import pytest
import rdflib

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.namespaces import GMN, RDFS, RECIPE
from tests.expansion.graphs import assert_adds, assert_expands
from tests.support import CRM, EX, expanded, rule_ids, write

C = rdflib.Namespace(CRM)
PREFIXES = "".join(
    f"@prefix {name}: <http://www.genoesemerchantnetworks.com/{name}#> .\n"
    for name in ("recipe", "step")
)
OFFICES = """
:was_consul_of rdfs:domain cidoc:E21_Person ; rdfs:range cidoc:E53_Place ; recipe:tag "post" ;
    recipe:path ( [ recipe:property cidoc:P14i_performed ; recipe:mint "{s}/{tag}_{h}" ;
                    recipe:class cidoc:E7_Activity ] cidoc:P7_took_place_at ) .
:in_post rdfs:domain gmn:Annotation ; rdfs:range gmn:Date ; recipe:annotates :was_consul_of ;
    recipe:path ( step:timeSpan step:begin ), ( step:timeSpan step:end ) .
"""
CHARTER = """
:Charter a owl:Class ; rdfs:subClassOf cidoc:E31_Document ;
    recipe:act [ recipe:property cidoc:P70_documents ; recipe:mint "{s}/grant" ;
                 recipe:class cidoc:E8_Acquisition ] .
"""


def own(text):
    return "--ontology", write("own.ttl", PREFIXES + text)


def test_a_path_can_end_at_a_constant():
    extension = own(
        """:cantar a cidoc:E58_Measurement_Unit ; rdfs:label "cantars" .
        :weight a recipe:Step ; recipe:property cidoc:P43_has_dimension ;
            recipe:mint "{s}/weight" ; recipe:class cidoc:E54_Dimension .
        :weighs rdfs:domain cidoc:E70_Thing ; rdfs:range xsd:decimal ;
            recipe:path ( :weight cidoc:P90_has_value ),
                ( :weight [ recipe:property cidoc:P91_has_unit ; recipe:to :cantar ] ),
                ( :weight [ recipe:property cidoc:P3_has_note ; recipe:to "gross" ] ) ."""
    )
    assert_expands(
        ":alum a cidoc:E70_Thing ; :weighs 1.5 .",
        """:alum a cidoc:E70_Thing ; cidoc:P43_has_dimension <alum/weight> .
        <alum/weight> a cidoc:E54_Dimension ; cidoc:P90_has_value 1.5 ;
            cidoc:P91_has_unit :cantar ; cidoc:P3_has_note "gross" .
        :cantar a cidoc:E58_Measurement_Unit ; rdfs:label "cantars" .""",
        *extension,
    )


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("", [("1401", "1401", "f. 1"), ("1420", "1420", "f. 2")]),
        (":in_post recipe:tellsApart false .", [("1401", "1420", "f. 1f. 2")]),
    ],
)
def test_two_terms_in_one_office_stay_two_with_their_own_sources(word, expected):
    given = """:p a cidoc:E21_Person ; :was_consul_of
        :caffa {| :in_post "1401" ; dcterms:source "f. 1" |},
        :caffa {| :in_post "1420" ; dcterms:source "f. 2" |} ."""
    graph = expanded(write("in.ttl", given), *own(OFFICES + word))
    found = [
        (
            graph.value(span, C.P82a_begin_of_the_begin)[:4],
            graph.value(span, C.P82b_end_of_the_end)[:4],
            "".join(sorted(graph.objects(post, rdflib.DCTERMS.source))),
        )
        for post, span in graph.subject_objects(C["P4_has_time-span"])
        if graph.value(post, C.P7_took_place_at)
    ]
    assert sorted(found) == expected


def test_one_term_in_office_keeps_the_address_of_its_value():
    assert_adds(
        """:p a cidoc:E21_Person ; :was_consul_of
            :caffa {| :in_post "1401" |}, :caffa {| dcterms:source "f. 2" |} .""",
        '<p/post_{:caffa|post}> dcterms:source "f. 2" ; cidoc:P4_has_time-span <p/post_{:caffa|post}/timespan> .',
        *own(OFFICES),
    )


@pytest.mark.parametrize(
    ("recipe", "group"),
    [
        ("( recipe:act cidoc:P14_carried_out_by )", GMN.documents_acting_party),
        ("( recipe:act cidoc:P22_transferred_title_to )", GMN.documents_acting_party),
        ("( recipe:act step:role cidoc:P11_had_participant )", GMN.documents_acting_party),
        ("( step:creation cidoc:P14_carried_out_by )", GMN.documents_acting_party),
        ("( recipe:act cidoc:P24_transferred_title_of )", GMN.documents_person_concerned),
        ("( recipe:act cidoc:P11_had_participant ) ; gmn:needNotBeAlive true", None),
        ("( recipe:act cidoc:P17_was_motivated_by )", None),
        ("( step:clause cidoc:P67_refers_to )", None),
    ],
)
def test_a_recipe_says_who_acts(recipe, group):
    term = f"""{CHARTER} :names rdfs:domain :Charter ; rdfs:range cidoc:E39_Actor ;
        gmn:hasImplicitType :role ; recipe:path {recipe} ."""
    graph = Ontology.load(own(term)[1:]).graph
    assert graph.value(f"<{EX}names>", RDFS.subPropertyOf) == group
    assert (GMN.stated_age, RECIPE.annotates, f"<{EX}names>") in graph


def test_a_projects_own_document_takes_the_general_shortcuts_and_their_rules():
    extension = own(
        f"""{CHARTER} :Charter gmn:expects :grantee . :grantee rdfs:domain :Charter ;
        rdfs:range cidoc:E21_Person ; recipe:path ( recipe:act cidoc:P11_had_participant ) ."""
    )
    given = """:p a cidoc:E21_Person ; gmn:P1_1_has_name "Luca" ; gmn:P100i_1_has_death_date "1425" .
        :d a :Charter ; gmn:P94i_2_has_enactment_date "1430" ; :grantee :p .
        :e a :Charter ; gmn:documents_amount "5 fl." ."""
    found = rule_ids("validate", write("in.ttl", given), *extension)
    assert sorted(found) == ["acts-after-death", "party-missing"]


def test_a_party_with_no_record_is_still_taken_for_a_person_and_a_bank_can_act():
    assert_adds(
        """:d a gmn:E31_2_Sales_Contract ; gmn:P70_1_indicates_seller :a ;
            gmn:P70_4_documents_sellers_procurator :bank . :bank a cidoc:E74_Group .""",
        """:a a cidoc:E21_Person .
        <d/activity/procurator_{:bank|sellers_procurator}> cidoc:P14_carried_out_by :bank .""",
    )


def test_the_recipe_words_of_the_first_release_mean_what_they_meant():
    extension = own(
        """:Deed a owl:Class ; rdfs:subClassOf cidoc:E31_Document ; recipe:act [
            recipe:property cidoc:P70_documents ; recipe:mint "{s}/a" ; recipe:class cidoc:E7_Activity ] .
        :side rdfs:domain :Deed ; recipe:path ( recipe:act cidoc:P14_carried_out_by ) .
        :hires recipe:path ( cidoc:P15i_influenced ) .
        :agent rdfs:domain :Deed ; rdfs:range cidoc:E21_Person ; gmn:hasImplicitType :agency ;
            recipe:tag "t" ; recipe:hashTag "u" ; recipe:onBehalfOf :side ; recipe:namedBy :hires ;
            recipe:path ( recipe:act step:role cidoc:P14_carried_out_by ), ( recipe:act step:role step:forParty ) .
        :kind rdfs:range cidoc:E55_Type ; recipe:textNode "https://example.org/k/{h}" ;
            recipe:cases ( [ recipe:ifSubject :Deed ; recipe:ifValue rdfs:Literal ; recipe:path ( cidoc:P2_has_type ) ] ) .
        :meeting a recipe:Step ; recipe:property cidoc:P11_had_participant ; recipe:backwards true ;
            recipe:mint "{s}/m/{h}" ; recipe:class cidoc:E5_Event ; recipe:mirroredBy owl:sameAs .
        :met rdfs:range cidoc:E21_Person ; recipe:path ( :meeting cidoc:P12_occurred_in_the_presence_of ) .
        :when rdfs:domain gmn:Annotation ; rdfs:range gmn:Date ; recipe:annotates :met ; recipe:path
            ( step:timeSpan step:begin ), ( step:timeSpan step:end ), ( step:timeSpan step:asEntered ),
            ( [ recipe:property cidoc:P15_was_influenced_by ; recipe:to recipe:annotatedSubject ] ),
            ( [ recipe:property cidoc:P17_was_motivated_by ; recipe:to recipe:annotatedValue ] ) .
        :twin rdfs:range cidoc:E21_Person ;
            recipe:path ( step:birth [ recipe:property cidoc:P10_falls_within ; recipe:via step:birth ] ) ."""
    )
    assert_adds(
        """:d a :Deed ; :side :a, :b ; :agent :c ; :kind "x" . :c a cidoc:E21_Person .
        :a a cidoc:E21_Person ; :hires :c ; :met :b {| :when "1400" |} ; :twin :b .
        :b a cidoc:E21_Person ; :met :a .""",
        """:d cidoc:P70_documents <d/a> ; cidoc:P2_has_type <k/{x|kind}> .
        <k/{x|kind}> a cidoc:E55_Type ; cidoc:P1_is_identified_by <k/{x|kind}/appellation/name/{x|name}> .
        <d/activity/t_{:c|u}> cidoc:P2_has_type :agency ; cidoc:P17_was_motivated_by :a .
        <a/m/{:b|met}> cidoc:P11_had_participant :a ; owl:sameAs <b/m/{:a|met}> ;
            cidoc:P15_was_influenced_by :a ; cidoc:P17_was_motivated_by :b .
        <a/m/{:b|met}/timespan> cidoc:P82_at_some_time_within "1400"^^xsd:gYear ;
            cidoc:P82a_begin_of_the_begin "1400-01-01"^^xsd:date ;
            cidoc:P82b_end_of_the_end "1400-12-31"^^xsd:date .
        <a/birth> cidoc:P10_falls_within <b/birth> .""",
        *extension,
    )
