import pytest
import rdflib

from tests.expansion.graphs import assert_adds, assert_expands, with_hashes
from tests.support import CRM, EX, expanded, rule_ids, write

SALE = ":s a gmn:E31_2_Sales_Contract"
AGENT = "<s/activity/procurator_{:agent|sellers_procurator}>"
MOTIVATED_BY = rdflib.URIRef(f"{CRM}P17_was_motivated_by")


def test_a_sale():
    assert_expands(
        f"""{SALE} ; gmn:P70_1_indicates_seller :a ; gmn:P70_2_documents_buyer :b ;
            gmn:P70_3_documents_transfer_of :house ; gmn:P70_4_documents_sellers_procurator :agent ;
            gmn:P70_16_documents_sale_price_amount 450.00 ;
            gmn:P70_17_documents_sale_price_currency :lira .
        :house a gmn:E22_1_Building .""",
        f"""{SALE}, cidoc:E31_Document ; cidoc:P70_documents <s/acquisition> .
        <s/acquisition> a cidoc:E8_Acquisition, cidoc:E96_Purchase ; cidoc:P2_has_type gmn:act_sale ;
            cidoc:P23_transferred_title_from :a ; cidoc:P22_transferred_title_to :b ;
            cidoc:P24_transferred_title_of :house ; cidoc:P9_consists_of {AGENT} ;
            cidoc:P179_had_sales_price <s/acquisition/price> .
        {AGENT} a cidoc:E7_Activity ; cidoc:P2_has_type gmn:role_sellers_procurator ;
            cidoc:P14_carried_out_by :agent ; cidoc:P17_was_motivated_by :a .
        <s/acquisition/price> a cidoc:E97_Monetary_Amount ;
            cidoc:P90_has_value "450.00"^^xsd:decimal ; cidoc:P180_has_currency :lira .
        :a a cidoc:E21_Person . :b a cidoc:E21_Person . :agent a cidoc:E21_Person .
        :lira a cidoc:E98_Currency . :house a gmn:E22_1_Building, cidoc:E22_Human-Made_Object .
        gmn:act_sale a cidoc:E55_Type ; rdfs:label "sale"@en .
        gmn:role_sellers_procurator a cidoc:E55_Type ; rdfs:label "seller's procurator"@en ;
            cidoc:P127_has_broader_term gmn:role_procurator .
        gmn:role_procurator a cidoc:E55_Type ; rdfs:label "procurator"@en .""",
    )


TWO_SELLERS = f"{SALE} ; gmn:P70_1_indicates_seller :a, :b ."
PROCURATOR = ":s gmn:P70_4_documents_sellers_procurator :agent ."
ON_SELLER_B = "[] rdf:subject :s ; rdf:predicate gmn:P70_1_indicates_seller ; rdf:object :b ;"


@pytest.mark.parametrize(
    ("more", "parties", "warns"),
    [
        (PROCURATOR, "", True),
        (f"{PROCURATOR} :a gmn:is_represented_by :agent .", "a", False),
        (f"{PROCURATOR} :a gmn:is_guaranteed_by :agent .", "", True),
        (f"{PROCURATOR} :c gmn:is_represented_by :agent .", "", True),
        (f"{ON_SELLER_B} gmn:is_represented_by :agent .", "b", False),
        (
            f"{ON_SELLER_B} gmn:is_represented_by :agent . :a gmn:is_represented_by :agent .",
            "b",
            False,
        ),
        (":s gmn:P70_1_indicates_seller :b {| gmn:is_represented_by :agent |} .", "b", False),
    ],
)
def test_a_procurator_is_tied_only_to_a_party_that_names_them(more, parties, warns):
    path = write("in.ttl", TWO_SELLERS + more)
    role = rdflib.URIRef(EX + with_hashes(AGENT)[1:-1])
    graph = expanded(path)
    assert (role, rdflib.URIRef(f"{CRM}P14_carried_out_by"), rdflib.URIRef(f"{EX}agent")) in graph
    assert "".join(party.removeprefix(EX) for party in graph.objects(role, MOTIVATED_BY)) == parties
    assert ("party-unclear" in rule_ids("expand", path)) == warns


def test_one_person_on_both_sides_has_a_node_for_each():
    other = "<s/activity/procurator_{:agent|buyers_procurator}>"
    assert_adds(
        f"{SALE} ; gmn:P70_5_documents_buyers_procurator :agent . {PROCURATOR}",
        f"""{AGENT} cidoc:P2_has_type gmn:role_sellers_procurator .
        {other} cidoc:P2_has_type gmn:role_buyers_procurator .""",
    )


def test_a_procurator_noted_on_a_donor_is_kept():
    role = "<a/activity/procurator_{:agent|procurator}>"
    assert_adds(
        """:d a gmn:E31_7_Donation_Contract ;
            gmn:P70_32_indicates_donor :a {| gmn:is_represented_by :agent |} .""",
        f""":a cidoc:P17i_motivated {role} .
        {role} cidoc:P14_carried_out_by :agent ; cidoc:P67i_is_referred_to_by :d .""",
    )


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (
            ":d a gmn:E31_4_Cession_of_Rights_Contract ; gmn:P70_22_indicates_receiving_party :v .",
            """<d/cession> cidoc:P14_carried_out_by :v .
            <d/activity/receiver_{:v|receiver}> cidoc:P14_carried_out_by :v .""",
        ),
        (
            ":d a gmn:E31_5_Declaration ; gmn:P70_22_indicates_receiving_party :v .",
            "<d/activity/receiver_{:v|receiver}> cidoc:P11_had_participant :v . :v a cidoc:E39_Actor .",
        ),
        (
            ":d a gmn:E31_8_Dowry_Contract ; gmn:P70_22_indicates_receiving_party :v .",
            "<d/acquisition> cidoc:P22_transferred_title_to :v ; cidoc:P2_has_type gmn:act_dowry .",
        ),
        (
            """:d a gmn:E31_3_Arbitration_Agreement ; gmn:P70_20_documents_dispute_subject :v, :w, :x .
            :v a gmn:E22_1_Building . :w a cidoc:E5_Event .""",
            "<d/arbitration> cidoc:P16_used_specific_object :v ; cidoc:P15_was_influenced_by :w, :x .",
        ),
        (
            """:d a cidoc:E31_Document ; gmn:P46i_1_is_contained_in :box, :register .
            :register a cidoc:E31_Document .
            :box a cidoc:E78_Curated_Holding ; gmn:P46i_1_is_contained_in :archive .""",
            """:d cidoc:P106i_forms_part_of :register ; cidoc:P128i_is_carried_by <d/carrier> .
            <d/carrier> cidoc:P46i_forms_part_of :box . :box cidoc:P46i_forms_part_of :archive .""",
        ),
        (
            ":d a gmn:E31_6_Correspondence ; gmn:P70_31_has_address_of_destination :v .",
            """<d/correspondence> cidoc:P20_had_specific_purpose <d/correspondence/delivery> .
            <d/correspondence/delivery> a cidoc:E9_Move ; cidoc:P26_moved_to :v .""",
        ),
        (
            ":d a gmn:E31_1_Contract .",
            ":d cidoc:P70_documents <d/act> . <d/act> a cidoc:E7_Activity .",
        ),
        (
            """:d a gmn:E31_1_Contract ; gmn:P70_15_documents_witness :v ; cidoc:P70_documents :own .
            :own a cidoc:E7_Activity .""",
            ":own cidoc:P11_had_participant :v ; cidoc:P2_has_type gmn:act_agreement .",
        ),
        (
            ":b a gmn:E22_1_Building ; gmn:P122_1_borders_with :c ; gmn:P53_1_has_occupant :v .",
            """:b cidoc:P156_occupies <b/place> . :c cidoc:P156_occupies <c/place> .
            <b/place> cidoc:P122_borders_with <c/place> ;
                cidoc:P74i_is_current_or_former_residence_of :v .""",
        ),
        (
            ":d a gmn:E31_6_Correspondence ; gmn:P70_30_mentions_person :v .",
            ":d cidoc:P67_refers_to :v . :v a cidoc:E21_Person .",
        ),
    ],
)
def test_paths_that_depend_on_class(given, expected):
    assert_adds(given, expected)


def test_a_marriage_number_inside_a_json_spouse_is_about_that_marriage():
    spouse = {"@id": f"{EX}q", "gmn:marriage_number_for_spouse": 3}
    record = {"@id": f"{EX}p", "@type": "cidoc:E21_Person", "gmn:P11i_3_has_spouse": [spouse]}
    other = {"@id": f"{EX}r", "@type": "cidoc:E21_Person", "gmn:P11i_3_has_spouse": f"{EX}q"}
    rows = expanded(write("in.json", [record, other])).query(
        """SELECT ?person ?number ?marriage { [] a crm:E13_Attribute_Assignment ;
            crm:P140_assigned_attribute_to ?person ; crm:P17_was_motivated_by ?marriage ;
            crm:P141_assigned [ a crm:E54_Dimension ; crm:P90_has_value ?number ] }""",
        initNs={"crm": CRM},
    )
    marriage = with_hashes(EX + "p/event/marriage_{:q|marriage}")
    assert [tuple(map(str, row)) for row in rows] == [(f"{EX}q", "3", marriage)]


def test_an_annotation_goes_on_the_minted_node_or_on_an_assignment():
    graph = assert_adds(
        """:p a cidoc:E21_Person ; gmn:P1_1_has_name "Luca" {| dcterms:source "f. 3r" |} ;
            gmn:P97_1_has_father :f {| dcterms:source "f. 4v" |} .""",
        '<p/appellation/name/{Luca|name}> dcterms:source "f. 3r" .',
    )
    assignment = graph.value(None, rdflib.DCTERMS.source, rdflib.Literal("f. 4v"))
    said = {p.removeprefix(CRM): str(o) for p, o in graph.predicate_objects(assignment)}
    assert said["P140_assigned_attribute_to"] == f"{EX}p/birth"
    assert said["P177_assigned_property_of_type"] == f"{CRM}P97_from_father"
    assert said["P141_assigned"] == f"{EX}f"
    assert not list(graph.subjects(rdflib.RDF.subject))


def test_what_cannot_be_expanded_legally_stays_as_it_is():
    given = ':x a cidoc:E53_Place ; gmn:P11i_3_has_spouse :q . :q a cidoc:E21_Person ; gmn:P97_1_has_father "Luca" .'
    assert_expands(given, given)
