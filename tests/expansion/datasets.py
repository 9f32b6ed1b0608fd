"""Random valid datasets, from a table of the vocabulary that owes nothing to the recipes.

Each row has the subject's classes, the kind of value, and a SPARQL pattern that finds the
statement's subject and value again in the output.
"""

import re

from hypothesis import strategies as st

PERSON, PLACE, GROUP = "cidoc:E21_Person", "cidoc:E53_Place", "cidoc:E74_Group"
BUILDING, GOODS = "gmn:E22_1_Building", "gmn:E22_2_Moveable_Property"
SALE, ARBITRATION = "gmn:E31_2_Sales_Contract", "gmn:E31_3_Arbitration_Agreement"
CESSION, DECLARATION = "gmn:E31_4_Cession_of_Rights_Contract", "gmn:E31_5_Declaration"
LETTER, GIFT, DOWRY = (
    "gmn:E31_6_Correspondence",
    "gmn:E31_7_Donation_Contract",
    "gmn:E31_8_Dowry_Contract",
)
LEASE, INSURANCE, WILL, INVENTORY = (
    "gmn:Lease_Contract",
    "gmn:Insurance_Contract",
    "gmn:Will",
    "gmn:Inventory",
)
MANUMISSION, TESTIMONY = "gmn:Manumission_Contract", "gmn:Testimony"
WITH_ACT = (
    "gmn:E31_1_Contract",
    SALE,
    ARBITRATION,
    CESSION,
    DECLARATION,
    LETTER,
    GIFT,
    DOWRY,
    WILL,
)
SOME_WITH_ACT = (SALE, LEASE, WILL)
DOCUMENTS = ("cidoc:E31_Document", *WITH_ACT)
ACTORS, PHYSICAL = (PERSON, GROUP), (BUILDING, GOODS, PERSON)
EVENT, RIGHT, HOLDING = "cidoc:E5_Event", "cidoc:E30_Right", "cidoc:E78_Curated_Holding"
ANYTHING = (BUILDING, PLACE, EVENT, RIGHT)


def named(concept):
    return f"?s c:P1_is_identified_by [ c:P2_has_type {concept} ; c:P190_has_symbolic_content|c:P67_refers_to ?v ]"


def dated(path, bound):
    return f"""?s {path}/c:P4_has_time-span ?t . ?t c:{bound} ?day .
        OPTIONAL {{ ?t c:P82_at_some_time_within ?entered }} BIND (COALESCE(?entered, ?day) AS ?v)"""


def act(path):
    return f"?s c:P70_documents/c:{path} ?v"


def role(concept, by="P14_carried_out_by"):
    return f"?s c:P70_documents/c:P9_consists_of [ c:P2_has_type gmn:role_{concept} ; c:{by} ?v ]"


def clause(concept, by="P67_refers_to"):
    return f"?s c:P148_has_component [ c:P2_has_type gmn:{concept} ; c:{by} ?v ]"


def stated(concept, by):
    return f"?s c:P67_refers_to [ c:P2_has_type gmn:{concept} ; c:{by} ?v ]"


def service(concept):
    return f"?s c:P17i_motivated [ c:P2_has_type gmn:role_{concept} ; c:P14_carried_out_by ?v ]"


def member(kind):
    return f"?s c:P107i_is_current_or_former_member_of ?g . ?g a gmn:{kind} . OPTIONAL {{ ?g rdfs:label ?text }} BIND (COALESCE(?text, ?g) AS ?v)"


def refers(*classes):
    return f"?s c:P67_refers_to ?v . ?v a ?class FILTER (?class IN ({', '.join(classes)}))"


BEGIN, END = "P82a_begin_of_the_begin", "P82b_end_of_the_end"
ABOUT = act("P16_used_specific_object|c:P70_documents/c:P15_was_influenced_by")
P = (PERSON,)
VOCABULARY = {
    "P1_1_has_name": ((PERSON, PLACE, SALE), ("text",), named("aat:300404650")),
    "P1_2_has_name_from_source": (P, ("text",), named("aat:300456607")),
    "P1_3_has_patrilineal_name": (P, ("text",), named("aat:300404651")),
    "P1_4_has_loconym": (P, ("text", PLACE), named("<https://www.wikidata.org/wiki/Q17143070>")),
    "P2_1_gender": (P, ("gender",), "?s c:P2_has_type ?v"),
    "P3_1_has_editorial_note": ((PERSON, GOODS), ("text",), "?s c:P67i_is_referred_to_by/c:P190_has_symbolic_content ?v"),
    "P11i_1_earliest_attestation_date": (P, ("date",), dated("c:P11i_participated_in", BEGIN)),
    "P11i_2_latest_attestation_date": (P, ("date",), dated("c:P11i_participated_in", END)),
    "P11i_3_has_spouse": (P, P, "?s c:P11i_participated_in [ c:P2_has_type aat:300055475 ; c:P11_had_participant ?s, ?v ] FILTER (?s != ?v)"),
    "P96_1_has_mother": (P, P, "?s c:P98i_was_born/c:P96_by_mother ?v"),
    "P97_1_has_father": (P, P, "?s c:P98i_was_born/c:P97_from_father ?v"),
    "P98i_1_has_birth_date": (P, ("date",), dated("c:P98i_was_born", BEGIN)),
    "P100i_1_has_death_date": (P, ("date",), dated("c:P100i_died_in", END)),
    "P107i_1_has_regional_provenance": (P, ("text", "gmn:E74_1_Regional_Provenance"), member("E74_1_Regional_Provenance")),
    "P107i_2_has_social_category": (P, ("text", "gmn:E74_2_Social_Category"), member("E74_2_Social_Category")),
    "P107i_3_has_occupation": (P, ("text", "gmn:E74_3_Occupational_Group"), member("E74_3_Occupational_Group")),
    "P102_1_has_title": ((*DOCUMENTS, BUILDING), ("text",), "?s c:P102_has_title/c:P190_has_symbolic_content ?v"),
    "P94i_1_was_created_by": (DOCUMENTS, P, "?s c:P94i_was_created_by/c:P14_carried_out_by ?v"),
    "P94i_2_has_enactment_date": (DOCUMENTS, ("date",), dated("c:P94i_was_created_by", BEGIN)),
    "P94i_3_has_place_of_enactment": (DOCUMENTS, (PLACE,), "?s c:P94i_was_created_by/c:P7_took_place_at ?v"),
    "P46i_1_is_contained_in": (DOCUMENTS, (HOLDING, GOODS, "cidoc:E31_Document"), "?s c:P106i_forms_part_of|c:P128i_is_carried_by/c:P46i_forms_part_of ?v"),
    "P138i_1_has_representation": (DOCUMENTS, ("cidoc:E36_Visual_Item",), "?s c:P138i_has_representation ?v"),
    "P70_11_documents_referenced_person": (DOCUMENTS, P, refers(PERSON)),
    "P70_13_documents_referenced_place": (DOCUMENTS, (PLACE,), refers(PLACE)),
    "P70_14_documents_referenced_object": (DOCUMENTS, (BUILDING, RIGHT), refers(BUILDING, RIGHT)),
    "P70_30_refers_to_described_event": (DOCUMENTS, (EVENT,), refers(EVENT)),
    "P70_15_documents_witness": (WITH_ACT, P, role("witness")),
    "P70_1_indicates_seller": ((SALE,), ACTORS, act("P23_transferred_title_from")),
    "P70_2_documents_buyer": ((SALE,), ACTORS, act("P22_transferred_title_to")),
    "P70_3_documents_transfer_of": ((SALE,), PHYSICAL, act("P24_transferred_title_of")),
    "P70_4_documents_sellers_procurator": ((SALE,), ACTORS, role("sellers_procurator")),
    "P70_5_documents_buyers_procurator": ((SALE,), ACTORS, role("buyers_procurator")),
    "P70_6_documents_sellers_guarantor": ((SALE,), ACTORS, role("sellers_guarantor")),
    "P70_7_documents_buyers_guarantor": ((SALE,), ACTORS, role("buyers_guarantor")),
    "P70_8_documents_broker": (SOME_WITH_ACT, ACTORS, role("broker")),
    "P70_9_documents_payment_provider_for_buyer": ((SALE,), ACTORS, role("buyers_payer")),
    "P70_10_documents_payment_recipient_for_seller": ((SALE,), ACTORS, role("sellers_payee")),
    "P70_12_documents_payment_through_organization": (SOME_WITH_ACT, (GROUP,), role("intermediary")),
    "P70_16_documents_sale_price_amount": ((SALE,), ("amount",), act("P179_had_sales_price/c:P90_has_value")),
    "P70_17_documents_sale_price_currency": ((SALE,), ("cidoc:E98_Currency",), act("P179_had_sales_price/c:P180_has_currency")),
    "P70_18_documents_disputing_party": ((ARBITRATION,), ACTORS, role("disputant")),
    "P70_19_documents_arbitrator": ((ARBITRATION,), ACTORS, role("arbitrator")),
    "P70_20_documents_dispute_subject": ((ARBITRATION,), ANYTHING, ABOUT),
    "P70_21_indicates_conceding_party": ((CESSION,), ACTORS, role("conceder")),
    "P70_22_indicates_receiving_party": ((CESSION, DECLARATION, GIFT, DOWRY), ACTORS, f"{{ {role('receiver', 'P14_carried_out_by|c:P11_had_participant')} }} UNION {{ {act('P22_transferred_title_to')} }}"),
    "P70_23_indicates_object_of_cession": ((CESSION,), (RIGHT, GOODS), act("P16_used_specific_object")),
    "P70_24_indicates_declarant": ((DECLARATION,), ACTORS, act("P14_carried_out_by")),
    "P70_25_indicates_declaration_subject": ((DECLARATION,), ANYTHING, ABOUT),
    "P70_26_indicates_sender": ((LETTER,), ACTORS, act("P14_carried_out_by")),
    "P70_27_has_address_of_origin": ((LETTER,), (PLACE,), act("P7_took_place_at")),
    "P70_28_indicates_recipient": ((LETTER,), ACTORS, role("recipient", "P11_had_participant")),
    "P70_29_indicates_holder_of_item": ((LETTER,), ACTORS, "?s c:P67_refers_to [ c:P2_has_type gmn:role_holder ; c:P14_carried_out_by ?v ]"),
    "P70_31_has_address_of_destination": ((LETTER,), (PLACE,), act("P20_had_specific_purpose/c:P26_moved_to")),
    "P70_32_indicates_donor": ((GIFT, DOWRY), ACTORS, act("P23_transferred_title_from")),
    "P70_33_indicates_object_of_donation": ((GIFT,), PHYSICAL, act("P24_transferred_title_of")),
    "P70_34_indicates_object_of_dowry": ((DOWRY,), PHYSICAL, act("P24_transferred_title_of")),
    "P22_1_has_owner": ((BUILDING, GOODS), ACTORS, "?s c:P24i_changed_ownership_through/c:P22_transferred_title_to ?v"),
    "P53_1_has_occupant": ((BUILDING,), P, "?s c:P156_occupies/c:P74i_is_current_or_former_residence_of ?v"),
    "P122_1_borders_with": ((BUILDING,), (BUILDING,), "?s c:P156_occupies/c:P122_borders_with/^c:P156_occupies ?v"),
    "is_represented_by": (ACTORS, ACTORS, service("procurator")),
    "is_guaranteed_by": (ACTORS, ACTORS, service("guarantor")),
    "has_payment_provided_by": (ACTORS, ACTORS, service("payer")),
    "has_payment_received_by": (ACTORS, ACTORS, service("payee")),
    "indicates_lessor": ((LEASE,), ACTORS, role("lessor")),
    "indicates_lessee": ((LEASE,), ACTORS, role("lessee")),
    "indicates_underwriter": ((INSURANCE,), ACTORS, role("underwriter")),
    "indicates_policyholder": ((INSURANCE,), ACTORS, role("policyholder")),
    "indicates_manumitter": ((MANUMISSION,), ACTORS, role("manumitter")),
    "indicates_freed_person": ((MANUMISSION,), P, role("freed_person", "P11_had_participant")),
    "indicates_recipient_of_service": ((MANUMISSION,), ACTORS, role("recipient_of_service", "P11_had_participant")),
    "indicates_debtor": (("gmn:Debt_Acknowledgement",), ACTORS, role("debtor")),
    "indicates_creditor": (("gmn:Debt_Acknowledgement",), ACTORS, role("creditor", "P11_had_participant")),
    "indicates_principal": (("gmn:Power_of_Attorney",), ACTORS, role("principal")),
    "indicates_appointed_procurator": (("gmn:Power_of_Attorney",), ACTORS, role("appointed_procurator", "P11_had_participant")),
    "indicates_promisor": (("gmn:Promissory_Note",), ACTORS, role("promisor")),
    "indicates_promisee": (("gmn:Promissory_Note",), ACTORS, role("promisee", "P11_had_participant")),
    "indicates_issuer_of_quittance": (("gmn:Quittance",), ACTORS, role("issuer_of_quittance")),
    "indicates_released_party": (("gmn:Quittance",), ACTORS, role("released_party", "P11_had_participant")),
    "indicates_partner": (("gmn:Partnership_Contract",), ACTORS, role("partner")),
    "indicates_testator": ((WILL,), P, role("testator")),
    "indicates_recorder": ((INVENTORY,), ACTORS, role("recorder")),
    "indicates_judge": (("gmn:Judgement",), ACTORS, role("judge")),
    "indicates_litigant": (("gmn:Judgement",), ACTORS, role("litigant", "P11_had_participant")),
    "indicates_deponent": ((TESTIMONY,), ACTORS, role("deponent")),
    "indicates_recipient_of_testimony": ((TESTIMONY,), ACTORS, role("recipient_of_testimony", "P11_had_participant")),
    "indicates_dowry_usufructuary": ((DOWRY,), ACTORS, role("dowry_usufructuary", "P11_had_participant")),
    "indicates_contracting_party": (("gmn:Service_Contract", SALE), ACTORS, role("contracting_party")),
    "indicates_executor": ((WILL, INVENTORY), ACTORS, f"{{ {role('executor')} }} UNION {{ {clause('role_executor')} }}"),
    "indicates_object_of_lease": ((LEASE,), PHYSICAL, clause("clause_object_of_lease")),
    "indicates_object_of_insurance": ((INSURANCE,), PHYSICAL, clause("clause_object_of_insurance")),
    "indicates_heir": ((WILL,), ACTORS, clause("clause_heir")),
    "indicates_legatee": ((WILL,), ACTORS, clause("clause_legatee")),
    "indicates_fiduciary": ((WILL,), ACTORS, clause("clause_fiduciary")),
    "indicates_bequest": ((WILL,), (GOODS, PERSON, RIGHT), clause("clause_bequest")),
    "indicates_inheritance": ((WILL,), (BUILDING, RIGHT), clause("clause_inheritance")),
    "indicates_burial_place": ((WILL,), (PLACE, BUILDING), clause("clause_burial_place")),
    "indicates_owner_of_goods": ((INVENTORY,), ACTORS, clause("clause_owner_of_goods")),
    "indicates_listed_item": ((INVENTORY,), (GOODS, PERSON), clause("clause_listed_item")),
    "indicates_location_of_goods": ((INVENTORY,), (PLACE, BUILDING), clause("clause_location_of_goods")),
    "indicates_subject_of_testimony": ((TESTIMONY,), (PERSON, EVENT), clause("clause_subject_of_testimony")),
    "documents_procurator": (SOME_WITH_ACT, ACTORS, role("procurator")),
    "documents_guarantor": (SOME_WITH_ACT, ACTORS, role("guarantor")),
    "documents_payer": (SOME_WITH_ACT, ACTORS, role("payer")),
    "documents_payee": (SOME_WITH_ACT, ACTORS, role("payee")),
    "documents_participant": (SOME_WITH_ACT, ACTORS, role("participant", "P11_had_participant")),
    "documents_object": (SOME_WITH_ACT, ANYTHING, clause("clause_object")),
    "documents_payment_in_kind": (SOME_WITH_ACT, ("text",), clause("clause_payment_in_kind", "P190_has_symbolic_content")),
    "documents_condition": (SOME_WITH_ACT, ("text",), clause("clause_condition", "P190_has_symbolic_content")),
    "documents_amount": (SOME_WITH_ACT, ("amount",), stated("stated_amount", "P90_has_value")),
    "documents_currency": (SOME_WITH_ACT, ("cidoc:E98_Currency",), stated("stated_amount", "P180_has_currency")),
    "documents_term": (SOME_WITH_ACT, ("years",), stated("stipulated_term", "P91_has_unit gmn:unit_year ; c:P90_has_value")),
    "has_former_family_name": (P, ("text",), named("gmn:former_family_name")),
    "has_albergo": (P, ("text", "gmn:Albergo"), member("Albergo")),
    "has_child": (P, P, "?s c:P152i_is_parent_of ?v"),
    "P2_1_has_type": ((GOODS, LEASE), ("cidoc:E55_Type",), "?s c:P2_has_type ?v FILTER NOT EXISTS { ?s a c:E21_Person }"),
    "P54_1_has_count": ((GOODS,), ("count",), "?s c:P43_has_dimension [ c:P2_has_type gmn:number_of_pieces ; c:P90_has_value ?v ]"),
    "P43_1_has_dimension": ((GOODS,), ("text", "cidoc:E54_Dimension"), "?s c:P43_has_dimension ?d OPTIONAL { ?d c:P3_has_note ?text } BIND (COALESCE(?text, ?d) AS ?v) FILTER NOT EXISTS { ?d c:P2_has_type [] }"),
    "P56_1_has_color": ((GOODS,), ("cidoc:E55_Type",), "?s c:P56_bears_feature [ c:P2_has_type gmn:colouring, ?v ] FILTER (?v != gmn:colouring)"),
    "P27_1_has_origin": ((GOODS,), (PLACE,), "?s c:P25i_moved_by/c:P27_moved_from ?v"),
    "has_monetary_value_lire": ((GOODS,), ("amount",), "?s c:P140i_was_attributed_by/c:P141_assigned [ c:P91_has_unit gmn:unit_lira ; c:P90_has_value ?v ]"),
    "has_monetary_value_soldi": ((GOODS,), ("amount",), "?s c:P140i_was_attributed_by/c:P141_assigned [ c:P91_has_unit gmn:unit_soldo ; c:P90_has_value ?v ]"),
    "has_monetary_value_denari": ((GOODS,), ("amount",), "?s c:P140i_was_attributed_by/c:P141_assigned [ c:P91_has_unit gmn:unit_denaro ; c:P90_has_value ?v ]"),
    "has_monetary_value_currency": ((GOODS,), ("cidoc:E98_Currency",), "?s c:P140i_was_attributed_by/c:P141_assigned/c:P180_has_currency ?v"),
    "has_monetary_value_provenance": ((GOODS,), ("text", PLACE), "?s c:P140i_was_attributed_by/(c:P3_has_note|c:P15_was_influenced_by) ?v"),
}  # fmt: skip

SINGLE = ("P70_16", "P70_17", "P96_1", "P97_1", "documents_currency", "has_monetary")
LITERALS = {
    "text": ['"Luca"', '"Luca"@it', '"Nicolò d’Oria q. Luca"', '"a \\"b\\" \\\\ c\\n<d>"', '" x "@la'],
    "date": ['"1450"^^xsd:gYear', '"1450-02"^^xsd:gYearMonth', '"1450-03-25"^^xsd:date',
             '"1450-03-26"^^xsd:date', '"1449/1451-06"', '"1500-02-29"', '"0950-01-01"^^xsd:date'],
    "amount": ['"450.00"^^xsd:decimal', '"0.5"^^xsd:decimal', '"012"^^xsd:integer'],
    "years": ['"2.5"^^xsd:decimal', '"10"^^xsd:decimal'],
    "count": ['"12"^^xsd:integer'],
    "gender": ["aat:300189559", "aat:300189557", "aat:300417544"],
}  # fmt: skip


def record(kind, number):
    return f":{kind.partition(':')[2]}-{number}"


def typed(records):
    """Turtle that gives each record the class that its id is made from."""
    kinds = {name[1:].rpartition("-")[0]: name for name in records if name[0] == ":"}
    prefix = {kind: "cidoc" if re.match(r"E\d+_\D", kind) else "gmn" for kind in kinds}
    return "".join(
        f"{name} a {prefix[kind]}:{kind} .\n"
        for name in sorted(records)
        if name[0] == ":" and (kind := name[1:].rpartition("-")[0])
    )


def as_turtle(statements):
    records = {node for subject, _, value in statements for node in (subject, value)}
    return typed(records) + "".join(f"{s} gmn:{term} {v} .\n" for s, term, v in statements)


def every_use():
    """Each shortcut, for each class of subject and each kind of value, on a subject of its own."""
    uses = [
        (term, subject, value)
        for term, (subjects, values, _) in VOCABULARY.items()
        for subject in subjects
        for value in values
    ]
    return [
        (
            record(subject, number + 10),
            term,
            LITERALS[value][0] if value in LITERALS else record(value, 0),
        )
        for number, (term, subject, value) in enumerate(uses)
    ]


@st.composite
def statements(draw):
    """A few records of each class, so that they meet in many statements."""
    drawn = {}
    for term in draw(st.lists(st.sampled_from(sorted(VOCABULARY)), min_size=30, max_size=90)):
        subjects, values, _ = VOCABULARY[term]
        subject = record(draw(st.sampled_from(subjects)), draw(st.integers(0, 1)))
        kind = draw(st.sampled_from(values))
        value = draw(st.sampled_from(LITERALS.get(kind) or [record(kind, n) for n in range(4)]))
        if value != subject:
            drawn[subject, term, None if term.startswith(SINGLE) else value] = (
                subject,
                term,
                value,
            )
    return list(drawn.values())
