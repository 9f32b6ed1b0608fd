"""The grammar of names, its table of given names, and the corrections that it suggests."""

from functools import cache

import pytest
import rdflib
from hypothesis import given, settings
from hypothesis import strategies as st
from pyshacl import validate

from gmn_toolkit.history.names.corrections import complete_name, tidy_name
from gmn_toolkit.model.names import NAME, grammar_of
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.terms import text_of
from gmn_toolkit.rdf.turtle import load_turtle
from gmn_toolkit.validation.name_shapes import name_shapes
from tests.support import EX, HEADER, ROOT, report, turtle, write

ontology = cache(Ontology.load)


def grammar():
    return grammar_of(ontology())


@pytest.mark.parametrize(
    ("text", "own", "line", "is_late"),
    [
        ("Luca Doria q. Oberto f. Ugo", "Luca Doria", ["Oberto", "Ugo"], True),
        ("Luca Doria f. Oberto q. Ugo", "Luca Doria", ["Oberto", "Ugo"], False),
        ("Luca Doria, fq.Oberto", "Luca Doria", ["Oberto"], True),
        ("Luca Doria q.m Oberto", "Luca Doria", ["Oberto"], True),
        ("Luca Doria fu Oberto", "Luca Doria", ["Oberto"], True),
        ("Luca Doria del fu Oberto", "Luca Doria", ["Oberto"], True),
        ("Luca Doria figlio di Tarugo", "Luca Doria", ["Tarugo"], False),
        ("Luca Doria di Oberto", "Luca Doria", ["Oberto"], False),
        ("Luca di ser Tarugo", "Luca", ["Tarugo"], False),
        ("D. Lucas filius quondam domini Oberti", "Lucas", ["Oberti"], True),
        ("Luca Doria q. D. Oberto", "Luca Doria", ["Oberto"], True),
        ("Luca Doria olim Oberti", "Luca Doria", ["Oberti"], True),
        ("Luca Doria filius olim Tarugi", "Luca Doria", ["Tarugi"], True),
        ("Luca Pinasco olim Verrina q. Ugo", "Luca Pinasco olim Verrina", ["Ugo"], True),
        ("Luca Pinasco olim Romeo q. Ugo", "Luca Pinasco olim Romeo", ["Ugo"], True),
        ("Luca di Negro q. Giano di", "Luca di Negro", ["Giano"], True),
        ("Luca Di Marco f. Ugo", "Luca Di Marco", ["Ugo"], False),
        ("Luca Doria filius naturalis q. Oberti", "Luca Doria", ["Oberti"], True),
        ("Luca Doria q. nobilis viri Oberti", "Luca Doria", ["Oberti"], True),
        ("— Verrina q. Oberto", "— Verrina", ["Oberto"], True),
        ("Alda Doria f. Ugo et uxor q. Oberti q. Petri", "Alda Doria", ["Ugo"], False),
        ("Alda relicta q. Oberti et filia Ugonis", "Alda", ["Ugonis"], False),
    ],
)
def test_the_line_of_fathers(text, own, line, is_late):
    name = grammar().read(text)
    assert (name.own.text, [each.text for each in name.forefathers]) == (own, line)
    assert name.father.late is is_late


@pytest.mark.parametrize(
    "text",
    [
        "Luca di Negro",
        "Luca Spinola di Lucoli",
        "Luca Pinasco olim Verrina",
        "Luca Pinasco olim Tarugonis q. Ugo",
        "Filippo Quondamatteo",
        "Luca F. Doria",
        "Luca q.",
        "Luca Doria (q. Ugo?)",
        "Luca et Ugo q. Oberti",
        "Luca Doria nepos q. Oberti",
        "Luca Doria filius Catarine",
        "Luca Doria d. Ugo q. Oberto",
        "Alda Pinasco vidua q. Oberti Cavasse",
        "Alda uxor Oberti filii Ugonis",
        "Alda coniux q. Oberti",
        "Marta ancilla q. Oberti",
        "Marta slave of q. Oberto Doria",
        "Luca Doria filius spurius q. Oberti",
        "Luca Doria q. bone memorie Oberti",
    ],
)
def test_no_father_where_none_is_named_or_it_is_in_doubt(text):
    assert grammar().read(text).father is None


def test_titles_former_family_and_husband():
    name = grammar().read("domina Alda Pinasco olim de Verrina relicta q. ser Oberti Cavasse")
    assert (name.own.titles, name.own.given) == (("domina",), ("Alda",))
    assert name.own.family == grammar().read("Ugo Pinaschus").own.family
    assert name.former_family == grammar().read("Ugo Verrina").own.family
    assert (name.husband.text, name.husband.late) == ("Oberti Cavasse", True)


@pytest.mark.parametrize(
    ("text", "names", "has_family"),
    [
        ("Giovanni Battista de Fazio", ("Giovanni", "Battista"), True),
        ("Antonio Martini", ("Antonio",), True),
        ("Pietro Leone", ("Pietro",), True),
        ("—Fieschi", (), True),
        ("Maria —", ("Maria",), False),
        ("an unnamed enslaved woman", (), False),
        ("The heirs of Ugo Doria", (), False),
    ],
)
def test_given_and_family_names(text, names, has_family):
    own = grammar().read(text).own
    assert (own.given, bool(own.family)) == (names, has_family)


@pytest.mark.parametrize(
    "pair",
    [
        *("Giovanni Iohannis", "Giovanni Zoane", "Giacomo Jacobi", "Girolamo Ieronimi"),
        *("Antonio Ant.", "Bartolomeo Bartolmeo", "Luca Luchino", "Tarugo Tarughi"),
    ],
)
def test_forms_of_one_name(pair):
    assert grammar().given.could_be_one(*pair.split())


@pytest.mark.parametrize("pair", ["Ugo Giovanni", "Oberto Alberto", "Marco Martino", "Tarugo Luca"])
def test_different_names(pair):
    assert not grammar().given.could_be_one(*pair.split())


def test_no_form_in_the_table_belongs_to_two_names():
    graph = ontology().graph
    lines = [text_of(line) for word in (NAME.man, NAME.woman) for line in graph.objects_of(word)]
    assert len(lines) > 300
    for line in lines:
        forms = line.replace("/", "").split()
        assert {grammar().given.of(form).root for form in forms} == {forms[0]}


def test_a_project_extends_the_lists():
    data = write(
        "data.ttl",
        """:p a cidoc:E21_Person ; gmn:P1_3_has_patrilineal_name "Luca Doria qu. Vanni",
            "Luca Doria di Vanni" ; gmn:P97_1_has_father :q .
        :q a cidoc:E21_Person ; gmn:P1_1_has_name "Giovanni Doria" .""",
    )
    extension = write(
        "more.ttl",
        f"""@prefix name: <{NAME.address}> .
        name:givenNames name:man "Giovanni Vanni" . name:words name:late "qu." .""",
    )

    def on_names(*flags):
        findings = report("validate", data, *flags)["findings"]
        return [each["rule"] for each in findings if each["rule"].startswith("patronymic")]

    assert on_names() == ["patronymic-no-indicator"] * 2
    assert on_names("--ontology", extension) == []


@pytest.mark.parametrize(
    "text",
    ["Luca/Ugo Doria q. Oberto", "? Doria q. Ugo", "Doria, Luca q. Ugo", "Luca F Doria q. Ugo"],
)
def test_no_tidying_that_could_change_who_is_meant(text):
    assert tidy_name(grammar(), text) == ""


@pytest.mark.parametrize(
    ("text", "record"),
    [
        ("q. Andrea Pinasco", "Andrea Pinasco"),
        ("de Marini q. Ugo", "Luca de Marini"),
        ("uxor q. Oberti", "Alda Doria"),
        ("Luca q. Ugo", "Luca Antonio Doria"),
        ("Luca q. Ugo", "Luca Doria q. Oberto"),
        ("q. Ugo", "an unnamed man"),
    ],
)
def test_no_completing_that_could_change_who_is_meant(text, record):
    assert complete_name(grammar(), text, record) == ""


WORDS = [
    "Luca",
    "Doria",
    "Ugo",
    "Alda",
    "q.",
    "q",
    "q.m",
    "qd",
    "f.",
    "F",
    "fil.",
    "olim",
    "di",
    "del",
    "fu",
    "uxor",
    "et",
    "ser",
    "—",
    ",",
    "(",
    "?",
    "q.Ugo",
]


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(WORDS) | st.text(max_size=3), max_size=8).map(" ".join))
def test_any_text_is_read_and_tidying_keeps_a_sure_line_of_fathers(text):
    name, mended = grammar().read(text), tidy_name(grammar(), text)
    complete_name(grammar(), text, "Luca Doria")
    if mended and name.father and text.isprintable() and "_" not in text:
        line = grammar().read(mended).forefathers
        assert [each[1:] for each in line] == [each[1:] for each in name.forefathers]


def test_stock_pyshacl_finds_the_same_with_the_derived_shapes():
    names = {
        "sound": "Luca Doria q. Iohannis",
        "unlisted": "Luca Doria q. Zoanetus",
        "widow": "Alda Doria vidua q. Ugonis",
        "father": "Luca Doria q. Ugonis",
        "no-indicator": "Luca di Negro",
        "spacing": "Luca Doria q.Giovanni",
        "abbreviation": "Luca Doria q.m Giovanni",
        "start": "luca Doria di Giovanni",
        "no-family-name": "Luca fu Giovanni",
        "characters": "Luca Doria, q. Giovanni",
    }
    data = ':f a cidoc:E21_Person ; gmn:P1_1_has_name "Giovanni Doria" .' + "".join(
        f':{key} a cidoc:E21_Person ; gmn:P1_3_has_patrilineal_name "{name}" ; '
        "gmn:P97_1_has_father :f ."
        for key, name in names.items()
    )
    path = ROOT / "shapes" / "input" / "patronymics.ttl"
    derived = "".join(name_shapes(load_turtle([path]), ontology(), None))
    blank = 'rule:blank-text sh:pattern "^ *$" .'
    shapes = rdflib.Graph().parse(data=HEADER + path.read_text("utf-8") + derived + blank)
    results = validate(turtle(data), shacl_graph=shapes)[1]
    stock = {
        (str(results.value(result, rdflib.SH.focusNode)), shape.fragment.removesuffix(".plain"))
        for result, shape in results.subject_objects(rdflib.SH.sourceShape)
    }
    findings = report("validate", write("data.ttl", data))["findings"]
    own = {(each["focus"], each["rule"]) for each in findings if "patronymic" in each["rule"]}
    assert stock == own == {(EX + key, f"patronymic-{key}") for key in list(names)[3:]}
