from functools import cache

import pytest

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.suggestions import nearest
from gmn_toolkit.rdf.namespaces import GMN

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
    assert nearest(GMN[f"has_{typed}"], ontology().shortcuts) is None
