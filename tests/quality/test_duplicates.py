"""Possible duplicates and possible fathers. All persons but the archive's are invented."""

from unittest import mock

import pytest

from benchmarks import identity
from gmn_toolkit.model.dataset import Dataset, Origins
from gmn_toolkit.model.same_records import merged
from gmn_toolkit.quality.duplicate_evidence import Evidence
from gmn_toolkit.quality.survey import assess
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, GMN, OWL, RDF
from gmn_toolkit.rdf.terms import literal
from tests.reports.outcomes import ontology
from tests.support import EX, archive, gmn, report, write

PROPERTIES = {
    "name": GMN.P1_1_has_name,
    "source_name": GMN.P1_2_has_name_from_source,
    "line": GMN.P1_3_has_patrilineal_name,
    "former": GMN.has_former_family_name,
    "born": GMN.P98i_1_has_birth_date,
    "died": GMN.P100i_1_has_death_date,
    "seen": GMN.P11i_1_earliest_attestation_date,
    "father": GMN.P97_1_has_father,
    "mother": GMN.P96_1_has_mother,
    "child": GMN.has_child,
    "spouse": GMN.P11i_3_has_spouse,
    "gender": GMN.P2_1_gender,
    "is": OWL.sameAs,
    "is_not": OWL.differentFrom,
}
ROLES = {
    "sells": GMN.P70_1_indicates_seller,
    "buys": GMN.P70_2_documents_buyer,
    "witnesses": GMN.P70_15_documents_witness,
}


def survey(*persons, gaps=()):
    """Each person is called Luca Doria unless another name, or None, is given."""
    graph = Graph()
    for number, person in enumerate(persons):
        record = f"<p:{number}>"
        graph.add(record, RDF.type, CRM.E21_Person)
        for key, text in ({"name": "Luca Doria"} | person).items():
            if key in ROLES:
                graph.update([(text, ROLES[key], record), (text, RDF.type, CRM.E31_Document)])
            elif text:
                graph.add(record, PROPERTIES[key], text if text[0] == "<" else literal(text))
    dataset = Dataset(graph, Origins([], [], [], [], [], []), gaps=set(gaps))
    return assess(merged(dataset, ontology()), ontology())


def search(*persons):
    return survey(*persons).duplicates.pairs


OBERTO = {"name": "Oberto Doria"}
ADA = {"name": "Ada Vento", "spouse": "<p:2>"}
EXTENDS = "one patronymic extends the other"
AT_ONE_TIME = "lived at the same time"
ALIKE = [
    ({}, {}, ()),
    ({"name": "Nicolò d'Oria"}, {"name": "NICOLO  D’ORIA"}, ()),
    ({"name": "Giacomo Pinasco"}, {"name": "Iacobus de Pinascho"}, ()),
    ({"name": "Ugo Squarciafico"}, {"name": "ser Ugo Squarcifico"}, ()),
    ({"name": "Luca Pinasco olim Verrina"}, {"name": "Luca Verrina"}, ()),
    ({"former": "Verrina"}, {"name": "Luca Verrina"}, ()),
    ({}, {"name": None, "source_name": "Lucas Doria"}, ()),
    ({}, {"name": None, "line": "Luca Doria q. Oberto"}, ()),
    (
        {"line": "Luca Doria q. Giovanni"},
        {"line": "Luca Doria filius quondam Iohannis"},
        ("same patronymic",),
    ),
    ({"line": "Luca Doria q.Oberto"}, {"line": "Luca Doria f. Oberto q. Pietro"}, (EXTENDS,)),
    (
        {"name": None, "line": "Luca q. Oberto"},
        {"name": None, "line": "Luca q. Oberto q. Pietro"},
        (EXTENDS,),
    ),
    (
        {"father": "<p:2>"},
        {"line": "Luca Doria q. Oberto"},
        ("the patronymic of one fits the father of the other",),
    ),
    (
        {"father": "<p:2>"},
        {"mother": "<p:3>"},
        ("the mother of one is the wife of the other's father",),
    ),
    (
        {"father": "<p:f>", "line": "Luca Doria q. Oberto"},
        {"father": "<p:f>", "line": "Luca Doria q. Ugo"},
        ("same father",),
    ),
    ({"name": "Marta", "spouse": "<p:s>"}, {"name": "Martha", "spouse": "<p:s>"}, ("same spouse",)),
    ({"child": "<p:c>"}, {"child": "<p:c>"}, ("same child",)),
    ({"witnesses": "<d:1>"}, {"witnesses": "<d:1>"}, ("named in the same document",)),
    ({"born": "1410"}, {"born": "1410"}, ("same date of birth", AT_ONE_TIME)),
    ({"born": "1400/1410"}, {"born": "1410-12"}, (AT_ONE_TIME,)),
    ({"born": "1410~"}, {"born": "1415"}, (AT_ONE_TIME,)),
    ({"died": "1450"}, {"seen": "1450-12-31"}, (AT_ONE_TIME,)),
    ({"died": "1447/.."}, {"died": "../1460"}, (AT_ONE_TIME,)),
    ({"born": "banana"}, {"born": "1400"}, ()),
]
UNLIKE = [
    ({}, {"name": "Luca Grillo"}),
    ({}, {"name": "Luchino Doria"}),
    ({"name": "Antonio Doria"}, {"name": "Antonia Doria"}),
    ({"name": "Luca Grimaldi Cebà"}, {"name": "Luca Grimaldi Oliva"}),
    *[
        ({"name": name, "seen": "1450"},) * 2
        for name in ("?", "Marta", "Maria —", "— de Marini", "an unnamed woman", "Unknown Doria")
    ],
    *[
        ({"name": name, "seen": "1450"},) * 2
        for name in ("N. N.", "no name", "Name not given", "a Tartar girl", "A Tartar girl")
    ],
    *[({"name": name, "seen": "1450"},) * 2 for name in ("Enslaved Woman", "Caterina tartara")],
    ({"name": "Marta", "witnesses": "<d:1>"},) * 2,
    ({"source_name": "Lucas Doria"}, {"name": "Luca Grillo", "source_name": "Lucas Doria"}),
    ({"line": "Luca Doria q. Oberto"}, {"line": "Luca Doria q. Pietro"}),
    ({"line": "Luca Doria q. Oberto q. Ugo"}, {"line": "Luca Doria q. Oberto q. Pietro"}),
    ({"name": None, "line": "Luca q. Ugo Doria"}, {"name": None, "line": "Luca q. Ugo Grillo"}),
    ({"name": "Luca"}, {"name": None, "line": "Luca q. Oberto"}),
    ({"father": "<p:2>"}, {"line": "Luca Doria q. Pietro"}),
    ({"father": "<p:f>"}, {"father": "<p:g>"}),
    ({"mother": "<p:m>"}, {"mother": "<p:n>"}),
    ({"gender": "<g:male>"}, {"gender": "<g:female>"}),
    ({"sells": "<d:1>"}, {"buys": "<d:1>"}),
    ({"spouse": "<p:3>"}, {"mother": "<p:3>"}),
    ({"born": "1400"}, {"born": "1401"}),
    ({"born": "1400~"}, {"born": "1412"}),
    ({"died": "1450-03"}, {"died": "1450-04"}),
    ({"died": "../1450"}, {"seen": "1451"}),
    ({"born": "1450/.."}, {"seen": "1449"}),
    ({"born": "../1300"}, {"died": "1412/.."}),
    ({"seen": "1400"}, {"seen": "1452"}),
]


@pytest.mark.parametrize(("one", "other", "reasons"), ALIKE)
def test_namesakes_with_nothing_against_them_are_one_pair(one, other, reasons):
    for order in ((one, other), (other, one)):
        (pair,) = search(*order, OBERTO, ADA)
        assert (*pair[:2], pair.reasons[1:]) == ("<p:0>", "<p:1>", reasons)


@pytest.mark.parametrize(("one", "other"), UNLIKE)
def test_a_conflict_or_too_poor_a_name_keeps_two_persons_apart(one, other):
    assert search(one, other, OBERTO, ADA) == search(other, one, OBERTO, ADA) == []


@pytest.mark.parametrize("link", ["father", "mother", "child", "spouse", "is_not"])
def test_a_link_between_namesakes_shows_that_they_are_two(link):
    assert search({link: "<p:1>"}, {}) == search({}, {link: "<p:0>"}) == []


@pytest.mark.parametrize("link", ["father", "mother"])
def test_an_ancestor_is_never_paired_however_far_back(link):
    between = [{"name": None, link: f"<p:{n}>"} for n in range(30)]
    assert search({}, *between, {link: "<p:30>"}) == []


def test_sons_are_paired_once_their_fathers_are_declared_one():
    sons = [{"father": "<p:2>"}, {"father": "<p:3>"}]
    assert [pair[:2] for pair in search(*sons, OBERTO, OBERTO)] == [("<p:2>", "<p:3>")]
    settled = search(*sons, OBERTO, OBERTO | {"is": "<p:2>"})
    assert [pair[:2] for pair in settled] == [("<p:0>", "<p:1>")]


def test_kin_lend_their_dates():
    def with_sons_born(first, second):
        sons = [
            {"name": None, "father": f"<p:{n}>", "born": y} for n, y in enumerate((first, second))
        ]
        return search({}, {}, *sons)

    assert with_sons_born("1400", "1405")[0].reasons[1:] == (AT_ONE_TIME,)
    assert with_sons_born("1300", "1500") == []


def test_two_shared_names_make_one_pair():
    person = {"line": "Luchino Doria q. Oberto"}
    assert len(search(person, person)) == 1


def test_kin_come_first_a_rare_name_next_and_a_common_one_not_at_all():
    rare, kin = {"name": "Ugo Vento"}, {"name": "Ada Vento", "father": "<p:f>"}
    assert search(rare, rare, kin, kin, *[{}] * 500) == [
        ("<p:2>", "<p:3>", ("same name, which nobody else bears", "same father")),
        ("<p:0>", "<p:1>", ("same name, which nobody else bears",)),
    ]


def test_five_thousand_namesakes_take_a_few_comparisons_each_and_twins_are_found():
    crowd = [{"father": f"<f:{n}>", "line": "Luca Doria q. Ugo"} for n in range(5_000)]
    with mock.patch.object(Evidence, "allows", autospec=True, side_effect=Evidence.allows) as spy:
        found = search(*crowd, {"father": "<f:17>"})
    assert [pair[:2] for pair in found] == [("<p:17>", "<p:5000>")]
    assert spy.call_count < 6 * 5_000


SON = {"line": "Luca Doria q. Iohannis q. Ugonis", "born": "1420"}


def fathers(*men, son=SON, gaps=()):
    men = [{"name": "Giovanni Doria"} | man for man in men]
    questions = survey(son, *men, gaps=gaps).fathers.questions
    return [father.record for each in questions if each.record == "<p:0>" for father in each[2]]


def test_the_likeliest_father_comes_first():
    assert fathers({}, {"born": "1385", "line": "Giovanni Doria q. Ugo"}) == ["<p:2>", "<p:1>"]


@pytest.mark.parametrize(
    "man",
    [
        {"name": "Giovanni Grillo"},
        {"name": "Giovanna Doria"},
        {"line": "Giovanni Doria q. Pietro"},
        {"born": "1415"},
        {"born": "../1300"},
        {"died": "../1410"},
        {"father": "<p:0>"},
    ],
)
def test_a_man_who_cannot_be_the_father_is_not_listed(man):
    assert fathers(man) == []


def test_nothing_is_asked_where_the_father_is_linked_withheld_or_not_named():
    assert fathers({}, son=SON | {"father": "<p:f>"}) == []
    assert fathers({}, gaps=[("<p:0>", GMN.P97_1_has_father)]) == []
    assert fathers({}, son={"line": "Alda Doria vidua q. Iohannis"}) == []


def test_both_lists_are_in_the_reports_and_not_in_the_data():
    data = write(
        "people.csv",
        "id,class,has name\na,Person,Luca Doria q. Ugo\nb,Person,Lucas Doria\nc,Person,Ugo Doria\n",
    )
    done = report("build", data, "--base", EX, "-o", "out.nt", "--report", "r.html")
    assert done["duplicates"] == [
        {
            "records": [EX + "a", EX + "b"],
            "reasons": ["same name in another form, which nobody else bears"],
        }
    ]
    (question,) = done["possible_fathers"]
    assert (question["record"], question["candidates"][0]["record"]) == (EX + "a", EX + "c")
    assert "Who is Ugo?" in data.with_name("r.html").read_text("utf-8")
    assert "father" not in gmn("expand", data, "--base", EX).out


def test_the_real_genealogy_has_few_pairs_and_most_split_persons_are_found():
    dataset, vocabulary = identity.genealogy(archive("tables"))
    assert len(assess(dataset, vocabulary).duplicates.pairs) < 60
    assert identity.found_again(dataset, vocabulary, seed=1) >= 80
