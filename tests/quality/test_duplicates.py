from unittest import mock

import pytest

from gmn_toolkit.quality import duplicates
from gmn_toolkit.quality.records import Records
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, GMN, OWL, RDF
from gmn_toolkit.rdf.terms import literal
from tests.reports.outcomes import ontology

PROPERTIES = {
    "name": GMN.P1_1_has_name,
    "source_name": GMN.P1_2_has_name_from_source,
    "line": GMN.P1_3_has_patrilineal_name,
    "born": GMN.P98i_1_has_birth_date,
    "died": GMN.P100i_1_has_death_date,
    "seen": GMN.P11i_1_earliest_attestation_date,
    "father": GMN.P97_1_has_father,
    "mother": GMN.P96_1_has_mother,
    "gender": GMN.P2_1_gender,
    "is_not": OWL.differentFrom,
}


def search(*persons):
    """Each person is called Luca Doria unless another name, or None, is given."""
    graph = Graph([("<p:oberto>", GMN.P1_1_has_name, '"Oberto Doria"')])
    for number, person in enumerate(persons):
        graph.add(f"<p:{number}>", RDF.type, CRM.E21_Person)
        for key, text in ({"name": "Luca Doria"} | person).items():
            if text:
                graph.add(
                    f"<p:{number}>", PROPERTIES[key], text if text[0] == "<" else literal(text)
                )
    return duplicates.possible_duplicates(Records(graph, ontology()))


EXTENDS = "one patronymic extends the other"
ALIKE = [
    ({}, {}, ()),
    ({"name": "Nicolò d'Oria"}, {"name": "NICOLO  D’ORIA"}, ()),
    ({"name": None, "source_name": "Lucas"}, {"name": None, "source_name": "Lucas"}, ()),
    ({}, {"name": None, "line": "Luca Doria q. Oberto"}, ()),
    (
        {"line": "Luca Doria q. Antonio"},
        {"line": "Luca Doria filius quondam Antonii"},
        ("same patronymic",),
    ),
    ({"line": "Luca Doria q.Oberto"}, {"line": "Luca Doria f. Oberto q. Pietro"}, (EXTENDS,)),
    (
        {"name": None, "line": "Luca q. Oberto"},
        {"name": None, "line": "Luca q. Oberto Doria q. Pietro"},
        (EXTENDS,),
    ),
    ({"father": "<p:oberto>"}, {"line": "Luca Doria q. Oberto"}, ()),
    (
        {"father": "<p:f>", "line": "Luca Doria q. Oberto"},
        {"father": "<p:f>", "line": "Luca Doria q. Uberto"},
        ("same father",),
    ),
    ({"born": "1400/1410"}, {"born": "1410-12"}, ("birth dates agree",)),
    ({"died": "1450"}, {"seen": "1450-12-31"}, ()),
    ({"seen": "1450"}, {"seen": "1450-06"}, ("attested at the same time",)),
    ({"born": "banana"}, {"born": "1400"}, ()),
]
UNLIKE = [
    ({}, {"name": "Luca Grillo"}),
    ({"name": "?"}, {"name": "?"}),
    ({"source_name": "Lucas"}, {"name": "Luca Grillo", "source_name": "Lucas"}),
    ({"line": "Luca Doria q. Oberto"}, {"line": "Luca Doria q. Pietro"}),
    ({"line": "Luca Doria q. Oberto q. Ugo"}, {"line": "Luca Doria q. Oberto q. Pietro"}),
    ({"name": None, "line": "Luca q. Ugo Doria"}, {"name": None, "line": "Luca q. Ugo Grillo"}),
    ({"name": "Luca"}, {"name": None, "line": "Luca q. Oberto"}),
    ({"father": "<p:oberto>"}, {"line": "Luca Doria q. Pietro"}),
    ({"father": "<p:f>"}, {"father": "<p:g>"}),
    ({"mother": "<p:m>"}, {"mother": "<p:n>"}),
    ({"gender": "<g:male>"}, {"gender": "<g:female>"}),
    ({"born": "1400"}, {"born": "1401"}),
    ({"died": "1450-03"}, {"died": "1450-04"}),
    ({"died": "1450"}, {"seen": "1451"}),
    ({"born": "1450"}, {"seen": "1449"}),
    ({"born": "1300"}, {"died": "1412"}),
    ({"seen": "1400"}, {"seen": "1452"}),
]


@pytest.mark.parametrize(("one", "other", "evidence"), ALIKE)
def test_namesakes_with_nothing_against_them_are_one_pair(one, other, evidence):
    for order in ((one, other), (other, one)):
        assert search(*order).pairs == [("<p:0>", "<p:1>", evidence)]


@pytest.mark.parametrize(("one", "other"), UNLIKE)
def test_any_conflict_keeps_two_persons_apart(one, other):
    assert search(one, other).pairs == search(other, one).pairs == []


@pytest.mark.parametrize("link", ["father", "mother", "is_not"])
def test_a_link_between_namesakes_shows_that_they_are_two(link):
    assert search({link: "<p:1>"}, {}).pairs == search({}, {link: "<p:0>"}).pairs == []


def test_two_shared_names_make_one_pair():
    person = {"line": "Luchino Doria q. Oberto"}
    assert search(person, person).found == 1


def test_the_best_evidence_comes_first_and_one_name_does_not_crowd_out_another():
    rare, kin = {"name": "Ugo Vento"}, {"name": "Ada Vento", "father": "<p:f>"}
    found = search(rare, rare, kin, kin, *[{}] * 500)
    assert [pair[:2] for pair in found.pairs[:2]] == [("<p:2>", "<p:3>"), ("<p:0>", "<p:1>")]
    assert found.found > len(found.pairs) == 12


def test_five_thousand_namesakes_take_a_few_comparisons_each_and_twins_are_found():
    crowd = [{"father": f"<f:{n}>", "seen": str(1400 + n % 40)} for n in range(5_000)]
    with mock.patch.object(duplicates, "_compatible", wraps=duplicates._compatible) as compared:
        found = search(*crowd, {"father": "<f:17>", "seen": "1431"})
    assert [pair[:2] for pair in found.pairs] == [("<p:17>", "<p:5000>")]
    assert found.common_names == 1
    assert compared.call_count < 6 * 5_000
