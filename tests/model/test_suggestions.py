import re
from functools import cache

import pytest

from gmn_toolkit.model.crm_variants import CrmTerms, with_other_crm
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.suggestions import nearest
from gmn_toolkit.rdf.namespaces import CRM, GMN
from gmn_toolkit.rdf.terms import local_name

ontology = cache(Ontology.load)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("has_fater", "P97_1_has_father"),
        ("hs_father", "P97_1_has_father"),
        ("hasSpouse", "P11i_3_has_spouse"),
        ("dateOfBirth", "P98i_1_has_birth_date"),
        ("P1_3_has_patronymic_name", "P1_3_has_patrilineal_name"),
        ("P70_2_documents_seller", "P70_1_indicates_seller"),
        ("indicates_buyer", "P70_2_documents_buyer"),
        ("indicates_payee", "documents_payee"),
    ],
)
def test_a_slip_gets_the_term_that_was_meant(typed, meant):
    assert nearest(GMN[typed], ontology().shortcuts) == GMN[meant]


@pytest.mark.parametrize(
    "typed",
    ["brother", "daughter", "godfather", "stepmother", "birth_place", "baptism_date", "date"],
)
def test_another_meaning_gets_no_suggestion(typed):
    term = GMN[f"has_{typed}"]  # The vocabulary may gain this very term one day.
    assert nearest(term, ontology().shortcuts.keys() - {term}) is None


@pytest.mark.parametrize("typed", ["is_father_of", "motherOf", "child_of", "represents"])
def test_no_shortcut_is_suggested_that_turns_the_fact_round(typed):
    assert nearest(GMN[typed], ontology().shortcuts) is None


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("P107_is_member_of", "P107i_is_current_or_former_member_of"),
        ("P107F.is_current_or_former_member_of", "P107i_is_current_or_former_member_of"),
        ("P107i_has_member", "P107_has_current_or_former_member"),
        ("P107i_member", "P107i_is_current_or_former_member_of"),
        ("P46_is_part_of", "P46i_forms_part_of"),
        ("P108_was_produced", "P108i_was_produced_by"),
        ("P11_participated", "P11i_participated_in"),
        ("P127_has_narrow_term", "P127i_has_narrower_term"),
        ("P93_took_out_of", "P93_took_out_of_existence"),
        ("P40_observed", "P40_observed_dimension"),
        ("P14_carried_out", "P14_carried_out_by"),
        ("P1_identified_by", "P1_is_identified_by"),
    ],
)
def test_the_words_choose_between_a_property_and_its_inverse(typed, meant):
    assert nearest(CRM[typed], ontology().properties) == CRM[meant]


def test_each_crm_property_under_the_number_of_its_inverse_gets_itself():
    properties = [each for each in ontology().crm_properties if ontology().inverse(each)]
    assert len(properties) > 250
    for meant in properties:
        number = local_name(ontology().inverse(meant)).partition("_")[0]
        typed = CRM[re.sub("^[^_]+", number, local_name(meant))]
        assert nearest(typed, properties) == meant


def test_a_name_that_contradicts_its_number_is_not_read_by_the_number():
    terms = CrmTerms(with_other_crm(ontology()))
    assert terms.present(CRM.P107_is_in_guild) == CRM.P107_is_in_guild
    assert terms.present(CRM.P107_has_fellow) == CRM.P107_has_current_or_former_member
