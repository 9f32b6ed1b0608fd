"""The kinds of transformation that the GMN project's specification shows, on invented data."""

import rdflib

from tests.expansion.graphs import assert_adds, assert_expands
from tests.support import CRM, EX, GMN, expanded, write

PERSON = ":p a cidoc:E21_Person"


def name(tag, concept, text, language=""):
    node = f"<p/appellation/{tag}/{{{text}{language}|{tag}}}>"
    return f"""
        :p cidoc:P1_is_identified_by {node} .
        {node} a cidoc:E41_Appellation ; cidoc:P2_has_type {concept} ;
            cidoc:P190_has_symbolic_content "{text}"{language} .
        {concept} a cidoc:E55_Type ."""


def attestation(tag, date, facts):
    event = f"p/event/{tag}_{{{date}|{tag}}}"
    return f"""
        :p cidoc:P11i_participated_in <{event}> .
        <{event}> a cidoc:E5_Event ; cidoc:P4_has_time-span <{event}/timespan> .
        <{event}/timespan> a cidoc:E52_Time-Span ; {facts} ."""


def marriage(one, other):
    event = f"<{one}/event/marriage_{{:{other}|marriage}}>"
    return f"""
        :{one} a cidoc:E21_Person ; cidoc:P11i_participated_in {event} .
        {event} a cidoc:E5_Event ; cidoc:P2_has_type aat:300055475 ;
            cidoc:P11_had_participant :{other}, :{one} .
        :{other} a cidoc:E21_Person . aat:300055475 a cidoc:E55_Type ."""


def begin(day):
    return f'cidoc:P82a_begin_of_the_begin "{day}"^^xsd:date'


def end(day):
    return f'cidoc:P82b_end_of_the_end "{day}"^^xsd:date'


def test_minted_iris_never_change():
    """The digits are the ends of what sha256sum prints for the value, language and tag."""
    assert_adds(
        f'{PERSON} ; gmn:P1_1_has_name "Luca Pinasco"@it ; gmn:P11i_3_has_spouse :q .',
        """:p cidoc:P1_is_identified_by <p/appellation/name/49e59386> ;
            cidoc:P11i_participated_in <p/event/marriage_d7e14036> .""",
    )


def test_one_patronymic():
    assert_expands(
        f'{PERSON} ; gmn:P1_3_has_patrilineal_name "Luca Pinasco q. Andrea" .',
        """:p a cidoc:E21_Person ; cidoc:P1_is_identified_by
            <p/appellation/patrilineal/{Luca Pinasco q. Andrea|patrilineal}> .
        <p/appellation/patrilineal/{Luca Pinasco q. Andrea|patrilineal}> a cidoc:E41_Appellation ;
            cidoc:P2_has_type aat:300404651 ;
            cidoc:P190_has_symbolic_content "Luca Pinasco q. Andrea" .
        aat:300404651 a cidoc:E55_Type .""",
    )


def test_each_of_several_patronymics_gets_a_node():
    short, long = "Luca Pinasco q. Andrea", "Luca Pinasco q. Andrea q. Paolo"
    assert_expands(
        f'{PERSON} ; gmn:P1_3_has_patrilineal_name "{short}", "{long}" .',
        f"{PERSON} ."
        + name("patrilineal", "aat:300404651", short)
        + name("patrilineal", "aat:300404651", long),
    )


def test_names_from_source_keep_their_text_and_language():
    assert_expands(
        f'{PERSON} ; gmn:P1_2_has_name_from_source " Luc[has?]  q.Andrę"@la, "Luc. de P." .',
        f"{PERSON} ."
        + name("source", "aat:300456607", " Luc[has?]  q.Andrę", "@la")
        + name("source", "aat:300456607", "Luc. de P."),
    )


def test_all_kinds_of_name_together():
    loconym = "<https://www.wikidata.org/wiki/Q17143070>"
    assert_expands(
        f"""{PERSON} ; gmn:P1_1_has_name "Luca" ; gmn:P1_2_has_name_from_source "Luca" ;
            gmn:P1_4_has_loconym :voltri, "da Voltri" .""",
        f"""{PERSON} ; cidoc:P1_is_identified_by <p/appellation/loconym/{{:voltri|loconym}}> .
        <p/appellation/loconym/{{:voltri|loconym}}>
            a cidoc:E41_Appellation, cidoc:E33_E41_Linguistic_Appellation ;
            cidoc:P2_has_type {loconym} ; cidoc:P67_refers_to :voltri .
        :voltri a cidoc:E53_Place ."""
        + name("name", "aat:300404650", "Luca")
        + name("source", "aat:300456607", "Luca")
        + name("loconym", loconym, "da Voltri"),
    )


def test_json_ld_in_another_namespace():
    record = {
        "@context": {"gmn": "http://genoa-medieval-notarial.org/ontology#", "cidoc": CRM},
        "@id": f"{EX}p",
        "@type": "cidoc:E21_Person",
        "gmn:P1_2_has_name_from_source": [{"@value": "Luchas"}],
        "gmn:P11i_1_earliest_attestation_date": {"@value": "1431-02-17", "@type": "xsd:date"},
    }
    expected = f"{PERSON} ." + name("source", "aat:300456607", "Luchas")
    expected += attestation("earliest", "1431-02-17", begin("1431-02-17"))
    assert_expands(record, expected, name="in.json")


def test_each_attestation_date_gets_an_event_and_the_source_passes_through():
    assert_expands(
        f"""{PERSON} ; cidoc:P70i_is_documented_in :d ;
            gmn:P11i_1_earliest_attestation_date "1431-02-17"^^xsd:date, "1431-09-01" ;
            gmn:P11i_2_latest_attestation_date "1460-05-30"^^xsd:date .
        :d a cidoc:E31_Document ; gmn:P94i_2_has_enactment_date "1431-02-17"^^xsd:date .""",
        f"""{PERSON} ; cidoc:P70i_is_documented_in :d .
        :d a cidoc:E31_Document ; cidoc:P94i_was_created_by <d/creation> .
        <d/creation> a cidoc:E65_Creation ; cidoc:P4_has_time-span <d/creation/timespan> .
        <d/creation/timespan> a cidoc:E52_Time-Span ; {begin("1431-02-17")} ; {end("1431-02-17")} ;
            cidoc:P82_at_some_time_within "1431-02-17"^^xsd:date ."""
        + attestation("earliest", "1431-02-17", begin("1431-02-17"))
        + attestation("earliest", "1431-09-01", begin("1431-09-01"))
        + attestation("latest", "1460-05-30", end("1460-05-30")),
    )


def test_a_vague_date_gives_its_outer_day_and_is_kept_as_entered():
    within = "cidoc:P82_at_some_time_within"
    assert_expands(
        f"""{PERSON} ; gmn:P11i_1_earliest_attestation_date "1431", "1500-02-29" ;
            gmn:P11i_2_latest_attestation_date "1504-02", "1450/1455-06" .""",
        f"{PERSON} ."
        + attestation("earliest", "1431", f'{begin("1431-01-01")} ; {within} "1431"^^xsd:gYear')
        + attestation("earliest", "1500-02-29", f'{begin("1500-02-28")} ; {within} "1500-02-29"')
        + attestation(
            "latest", "1504-02", f'{end("1504-02-29")} ; {within} "1504-02"^^xsd:gYearMonth'
        )
        + attestation("latest", "1450/1455-06", f'{end("1455-06-30")} ; {within} "1450/1455-06"'),
    )


def test_parents_and_dates_share_one_birth_with_the_outermost_bounds():
    assert_expands(
        f"""{PERSON} ; gmn:P96_1_has_mother :m ; gmn:P97_1_has_father :f ;
            gmn:P98i_1_has_birth_date "1400-05-02", "1398-01-09" ;
            gmn:P100i_1_has_death_date "1461-07-04" .""",
        f"""{PERSON} ; cidoc:P98i_was_born <p/birth> ; cidoc:P100i_died_in <p/death> .
        :m a cidoc:E21_Person . :f a cidoc:E21_Person .
        <p/birth> a cidoc:E67_Birth ; cidoc:P96_by_mother :m ; cidoc:P97_from_father :f ;
            cidoc:P4_has_time-span <p/birth/timespan> .
        <p/birth/timespan> a cidoc:E52_Time-Span ; {begin("1398-01-09")} ; {end("1400-05-02")} ;
            cidoc:P82_at_some_time_within "1400-05-02"^^xsd:date, "1398-01-09"^^xsd:date .
        <p/death> a cidoc:E69_Death ; cidoc:P4_has_time-span <p/death/timespan> .
        <p/death/timespan> a cidoc:E52_Time-Span ; {begin("1461-07-04")} ; {end("1461-07-04")} .""",
    )


def test_a_birth_that_the_input_has_is_used():
    given = f"{PERSON} . :born a cidoc:E67_Birth ; cidoc:P98_brought_into_life :p ."
    assert_expands(
        f"{given} :p gmn:P97_1_has_father :f .",
        f"""{given} :p cidoc:P98i_was_born :born . :born cidoc:P97_from_father :f .
        :f a cidoc:E21_Person .""",
    )


def test_json_with_no_context_a_nested_spouse_and_a_bare_one():
    record = {
        "@id": f"{EX}p",
        "@type": "cidoc:E21_Person",
        "gmn:P11i_3_has_spouse": [
            {"@id": f"{EX}q", "@type": "cidoc:E21_Person", "rdfs:label": "Bianca"},
            f"{EX}r",
        ],
    }
    expected = f':q rdfs:label "Bianca" . {marriage("p", "q")} {marriage("p", "r")}'
    assert_expands(record, expected, name="in.json")


def test_a_marriage_on_both_records_gives_two_events_that_are_the_same():
    his, hers = "<p/event/marriage_{:q|marriage}>", "<q/event/marriage_{:p|marriage}>"
    assert_expands(
        f"{PERSON} ; gmn:P11i_3_has_spouse :q . :q a cidoc:E21_Person ; gmn:P11i_3_has_spouse :p .",
        f"""{marriage("p", "q")} {marriage("q", "p")}
        {his} owl:sameAs {hers} . {hers} owl:sameAs {his} .""",
    )


def test_gender_words_and_getty_pages_become_concepts():
    assert_expands(
        f"""{PERSON} ; gmn:P2_1_gender "Female" .
        :q a cidoc:E21_Person ; gmn:P2_1_gender <https://vocab.getty.edu/page/aat/300189559> .""",
        f"""{PERSON} ; cidoc:P2_has_type aat:300189557 . aat:300189557 a cidoc:E55_Type .
        :q a cidoc:E21_Person ; cidoc:P2_has_type aat:300189559 . aat:300189559 a cidoc:E55_Type .""",
    )


def test_a_group_given_as_text_is_one_named_node_for_the_dataset():
    group = "<http://www.genoesemerchantnetworks.com/id/occupation/{notary|occupation}>"
    assert_adds(
        f"""{PERSON} ; gmn:P107i_3_has_occupation "notary" .
        :q a cidoc:E21_Person ; gmn:P107i_3_has_occupation "notary" .""",
        f""":p cidoc:P107i_is_current_or_former_member_of {group} .
        :q cidoc:P107i_is_current_or_former_member_of {group} .
        {group} a gmn:E74_3_Occupational_Group, cidoc:E74_Group ; rdfs:label "notary" .""",
    )


def test_a_note_is_left_out_unless_it_is_asked_for():
    given = f'{PERSON} ; gmn:P3_1_has_editorial_note "Check" .'
    assert_expands(given, f"{PERSON} .")
    assert_expands(
        given,
        f"""{PERSON} ; cidoc:P67i_is_referred_to_by <p/note/{{Check|note}}> .
        <p/note/{{Check|note}}> a cidoc:E33_Linguistic_Object ; cidoc:P2_has_type aat:300027200 ;
            cidoc:P190_has_symbolic_content "Check" . aat:300027200 a cidoc:E55_Type .""",
        "--include-internal",
    )


def test_queries_over_expanded_data_find_patronymics_and_marriages():
    graph = expanded(
        write(
            "in.ttl",
            f"""{PERSON} ; gmn:P1_1_has_name "Luca" ; gmn:P11i_3_has_spouse :q, :r ;
                gmn:P1_3_has_patrilineal_name "Luca Pinasco q. Andrea" ;
                gmn:P11i_1_earliest_attestation_date "1431" .
            :q a cidoc:E21_Person ; gmn:P11i_3_has_spouse :p .""",
        )
    )
    names = {"crm": rdflib.Namespace(CRM), "aat": rdflib.Namespace("http://vocab.getty.edu/aat/")}

    def rows(pattern):
        found = graph.query(f"SELECT ?a ?b {{ {pattern} }}", initNs=names)
        return sorted((a.removeprefix(EX), b.removeprefix(EX)) for a, b in found)

    assert rows(
        """?a a crm:E21_Person ; crm:P1_is_identified_by [ a crm:E41_Appellation ;
        crm:P2_has_type aat:300404651 ; crm:P190_has_symbolic_content ?b ]"""
    ) == [("p", "Luca Pinasco q. Andrea")]
    assert rows(
        """?a crm:P11i_participated_in [ crm:P2_has_type aat:300055475 ;
        crm:P11_had_participant ?b ] FILTER (?a != ?b)"""
    ) == [("p", "q"), ("p", "r"), ("q", "p")]
    assert not [predicate for predicate in graph.predicates() if predicate.startswith(GMN)]
