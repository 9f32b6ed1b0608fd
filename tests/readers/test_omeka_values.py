"""Every form of value that Omeka S and its data type modules export."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rdflib import RDF, Literal, Namespace, URIRef

from tests import support
from tests.readers.omeka_export import (
    NAME,
    SITE,
    SPOUSE,
    XSD,
    address,
    item,
    link,
    person,
    text,
    uri,
    value,
)
from tests.support import expanded, gmn, report, rule_ids, write

CRM, DC = Namespace(support.CRM), Namespace("http://purl.org/dc/terms/")
EDTF = "http://id.loc.gov/datatypes/edtf/EDTF"
LUCA = URIRef(address(7))
GENOA = "https://www.wikidata.org/wiki/Q1449"


def export(values, *others):
    return write("items.json", [person(7, "Luca", values), *others])


def typed(content, datatype):
    return Literal(content, datatype=datatype, normalize=False)


@pytest.mark.parametrize(
    ("kind", "keys", "expected"),
    [
        ("literal", {"@value": ' a "b"\n'}, Literal(' a "b"\n')),
        ("literal", {"@value": "Ianua", "@language": "la"}, Literal("Ianua", lang="la")),
        ("literal", {"@value": "Genoa", "@language": "en_US"}, Literal("Genoa", lang="en-us")),
        ("literal", {"@value": "Genoa", "@language": "en GB "}, Literal("Genoa", lang="en-gb")),
        ("literal", {"@value": "Genoa", "@language": ""}, Literal("Genoa")),
        ("literal", {"@value": GENOA}, Literal(GENOA)),
        ("uri", {"@id": GENOA}, URIRef(GENOA)),
        ("uri", {"@id": f"{GENOA} "}, URIRef(GENOA)),
        ("uri", {"@id": "urn:isbn:0451450523"}, URIRef("urn:isbn:0451450523")),
        ("customvocab:3", {"@value": "draper"}, Literal("draper")),
        ("customvocab:3", {"@id": GENOA}, URIRef(GENOA)),
        ("customvocab:3", link(8), URIRef(address(8))),
        ("resource:itemset", link(8, kind="item_sets"), URIRef(address(8, "item_sets"))),
        ("resource:media", link(8, kind="media"), URIRef(address(8, "media"))),
        ("resource", {"value_resource_id": 7}, LUCA),
        ("valuesuggest:x", {"@id": GENOA, "@language": "it"}, URIRef(GENOA)),
        ("valuesuggestall:x", {"@value": "Zena", "@language": "lij"}, Literal("Zena", lang="lij")),
        ("numeric:interval", {"@value": "1450/1455-06"}, Literal("1450/1455-06")),
        ("numeric:duration", {"@value": "P3Y", "@type": f"{XSD}duration"}, "duration"),
        ("numeric:integer", {"@value": 12, "@type": f"{XSD}integer"}, "integer"),
        ("numeric:integer", {"@value": "12", "@type": f"{XSD}integer"}, "integer"),
        ("numeric:integer", {"@value": "12.50", "@type": f"{XSD}decimal"}, "decimal"),
        ("numeric:integer", {"@value": 12, "@type": "o-module-numeric-xsd:integer"}, "integer"),
        ("numeric:integer", {"@value": 0}, "integer"),
        ("edtf:date", {"@value": "1450~", "@type": "xsd:string"}, Literal("1450~")),
        ("edtf", {"@value": "145X", "@type": EDTF}, typed("145X", EDTF)),
        ("numeric:timestamp", {"@value": "0950", "@type": f"{XSD}gYear"}, "gYear"),
        ("numeric:timestamp", {"@value": "-0044", "@type": f"{XSD}gYear"}, "gYear"),
        ("numeric:timestamp", {"@value": "1450-03", "@type": f"{XSD}gYearMonth"}, "gYearMonth"),
        ("numeric:timestamp", {"@value": "1450-03-02T10"}, Literal("1450-03-02T10")),
        (
            "numeric:timestamp",
            {"@value": "1450-03-02T10:30:00+01:00", "@type": f"{XSD}dateTime"},
            "dateTime",
        ),
        (
            "numeric:timestamp",
            {"@value": "1450-03-02T10:30+01:00", "@type": f"{XSD}dateTime"},
            Literal("1450-03-02T10:30+01:00"),
        ),
    ],
)
def test_value_form(kind, keys, expected):
    if type(expected) is str:
        expected = typed(str(keys["@value"]), XSD + expected)
    path = export({"dcterms:relation": [value(keys | {"type": kind})]})
    assert list(expanded(path, "--fail-on", "info").objects(LUCA, DC.relation)) == [expected]


@pytest.mark.parametrize(
    ("keys", "begin", "rules"),
    [
        ({"@value": "1450", "@type": f"{XSD}gYear"}, "1450-01-01", []),
        ({"@value": "1450/1455-06"}, "1450-01-01", []),
        ({"@value": "1450-03", "@type": "xsd:string"}, "1450-03-01", []),
        ({"@value": "1450-03-02T10"}, "1450-03-02", ["date-datatype"]),
        (
            {"@value": "1450-03-02T10+01:00", "@type": f"{XSD}dateTime"},
            "1450-03-02",
            ["date-datatype"],
        ),
    ],
)
def test_dates_reach_the_time_span(keys, begin, rules):
    path = export({"gmn:P98i_1_has_birth_date": [value(keys)]})
    assert rule_ids("validate", path) == rules
    assert list(map(str, expanded(path).objects(None, CRM.P82a_begin_of_the_begin))) == [begin]


@pytest.mark.parametrize(
    ("entered", "expected", "rule"),
    [
        (uri("https://x.example/a b"), URIRef("https://x.example/a%20b"), "id-repaired"),
        (uri("www.example.org"), URIRef("https://www.example.org"), "id-repaired"),
        (uri("viaf.org/viaf/1"), URIRef("https://viaf.org/viaf/1"), "id-repaired"),
        (uri("/files/a.jpg"), URIRef("https://archive.example/files/a.jpg"), "id-repaired"),
        (uri("folio.jpg"), Literal("folio.jpg"), "omeka-uri-invalid"),
        (uri("ASG: Notai 12"), Literal("ASG: Notai 12"), "omeka-uri-invalid"),
        (uri("http://x.example:port/"), Literal("http://x.example:port/"), "omeka-uri-invalid"),
        (text("Ianua", "latino (?)"), Literal("Ianua"), "language-invalid"),
    ],
)
def test_malformed_value_is_kept_and_reported(entered, expected, rule):
    path = export({"dcterms:relation": [entered]})
    assert list(expanded(path).objects(LUCA, DC.relation)) == [expected]
    [finding] = report("validate", path)["findings"]
    assert (finding["rule"], finding["record"]) == (rule, "Luca")


def test_words_in_a_uri_field_of_a_link_are_one_finding():
    assert rule_ids("validate", export({SPOUSE: [uri("Maria Doria")]})) == ["link-expected"]


@pytest.mark.parametrize("language_key", ["o:lang", "@language"])
def test_label_is_a_note_on_the_link_and_says_nothing_of_the_target(language_key):
    path = export({"gmn:P1_4_has_loconym": [uri(GENOA, "de Ianua") | {language_key: "la"}]})
    graph = expanded(path)
    [name] = graph.subjects(CRM.P67_refers_to, URIRef(GENOA))
    assert graph.value(name, CRM.P3_has_note) == Literal("de Ianua", lang="la")
    assert set(graph.predicates(URIRef(GENOA))) == {RDF.type}
    assert rule_ids("validate", path) == []


def test_label_of_another_vocabularys_link_is_kept():
    path = export({"dcterms:relation": [uri(GENOA, "see here")]})
    graph = expanded(path)
    [assignment] = graph.subjects(CRM.P3_has_note, Literal("see here"))
    assert graph.value(assignment, CRM.P141_assigned) == URIRef(GENOA)
    assert rule_ids("validate", path) == []


def test_label_that_only_names_the_choice_adds_nothing():
    male = "http://vocab.getty.edu/page/aat/300189559"
    labelled = set(expanded(export({"gmn:P2_1_gender": [uri(male, "Male")]})))
    assert labelled == set(expanded(export({"gmn:P2_1_gender": [text("male")]})))


def test_source_of_a_name_lands_on_the_name():
    sources = {"dcterms:source": [text("f. 3r"), uri(GENOA, "Register")]}
    graph = expanded(export({NAME: [text("Lucas", annotation=sources), text("Luca")]}))
    [name] = graph.subjects(CRM.P190_has_symbolic_content, Literal("Lucas"))
    assert set(graph.subject_objects(DC.source)) == {
        (name, Literal("f. 3r")),
        (name, URIRef(GENOA)),
    }
    assert graph.value(name, CRM.P3_has_note) == Literal(f"Register ({GENOA})")


@pytest.mark.parametrize(
    "spouse",
    [
        link(8, annotation={"gmn:marriage_number_for_subject": [text("2")]}),
        {"@id": address(8), "gmn:marriage_number_for_subject": 2},
    ],
)
def test_marriage_number(spouse):
    graph = expanded(export({SPOUSE: [spouse]}, person(8, "Maria")))
    [assignment] = graph.subjects(CRM.P140_assigned_attribute_to, LUCA)
    assert graph.value(graph.value(assignment, CRM.P141_assigned), CRM.P90_has_value).value == 2


def test_procurator_acts_for_exactly_the_annotated_seller():
    sellers = [link(7), link(8, annotation={"gmn:is_represented_by": [link(9)]})]
    sale = item(1, {"gmn:P70_1_indicates_seller": sellers}, of="gmn:E31_2_Sales_Contract")
    graph = expanded(export({}, person(8, "Maria"), person(9, "Oberto"), sale))
    [activity] = graph.subjects(CRM.P14_carried_out_by, URIRef(address(9)))
    assert list(graph.objects(activity, CRM.P17_was_motivated_by)) == [URIRef(address(8))]


@pytest.mark.parametrize(
    "spouse",
    [
        address(8),
        text(address(8)),
        uri(address(8, "resources")),
        uri(f"{SITE}/s/genoa/item/8"),
        uri(f"{SITE}/admin/item/8/show"),
        {"@id": address(8), "@type": "crm:E21_Person", "rdfs:label": "Maria"},
    ],
)
def test_other_ways_to_link_to_an_item(spouse):
    path = export({SPOUSE: [spouse]}, person(8, "Maria", {SPOUSE: [link(7)]}))
    assert rule_ids("validate", path) == []
    assert URIRef(address(8)) in set(expanded(path).objects(None, CRM.P11_had_participant))


def test_a_page_stays_a_page_where_no_record_is_expected():
    page = f"{SITE}/s/genoa/item/7"
    assert expanded(export({"dcterms:source": [uri(page)]})).value(LUCA, DC.source) == URIRef(page)


def test_key_with_no_meaning_is_reported_once():
    path = export({"has_name": [text("Luca")]}, person(8, "Maria", {"has_name": [text("M")]}))
    [finding] = report("validate", path)["findings"]
    assert (finding["rule"], finding["suggestion"]) == ("unknown-key", NAME)


def test_key_that_a_module_added_is_only_a_warning():
    [finding] = report("validate", export({"view_count": 12}))["findings"]
    assert (finding["rule"], finding["severity"]) == ("unknown-key", "warning")


KEYS = st.sampled_from(
    [
        *("@id", "@type", "@value", "@language", "@annotation", "@reverse", "@graph", "@context"),
        *("is_public", "type", "value_resource_id", "value_resource_name", "o:label", "o:id"),
        *("o:title", "o:item", "o:media", "o:modified", "o:original_url", "x y:z", NAME, SPOUSE),
    ]
)
JUNK = st.recursive(
    st.sampled_from([None, True, False, 3, 1.5, "", " ", "a b", "//[", "_:b", "x:", address(7)]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(KEYS, inner, max_size=4),
    max_leaves=10,
)


@given(st.lists(st.dictionaries(KEYS, JUNK, max_size=5), min_size=10, max_size=10))
def test_damaged_items_never_crash(damage):
    items = [person(n, "Luca", {SPOUSE: [link(8) | keys]}) | keys for n, keys in enumerate(damage)]
    run = gmn("expand", write("items.json", items), "--force", "--to", "ntriples")
    assert run.code in (0, 1) or "items.json" in run.err
    support.parse(run.out, "nt")
