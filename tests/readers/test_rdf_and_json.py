import gzip
import socket
from pathlib import Path

import pytest
import rdflib

from tests.expansion.graphs import assert_same
from tests.support import CRM, EX, GMN, HEADER, expanded, gmn, report, turtle, write

TEXT = """:p a cidoc:E21_Person ; gmn:P1_1_has_name "Nicolò"@it ; dcterms:extent "1.50"^^xsd:decimal ;
    gmn:P11i_3_has_spouse [ a cidoc:E21_Person ; gmn:P98i_1_has_birth_date "1400"^^xsd:gYear ] ."""
RDF_XML = f'<rdf:RDF xmlns:rdf="{rdflib.RDF}" xmlns:gmn="{GMN}" xmlns:cidoc="{CRM}">'


@pytest.mark.parametrize(
    ("suffix", "syntax"), [("nt", "nt"), ("rdf", "xml"), ("jsonld", "json-ld")]
)
def test_every_syntax_gives_the_same_bytes(suffix, syntax):
    text = turtle(TEXT).serialize(format=syntax)
    expected = gmn("expand", write("in.ttl", TEXT)).out
    assert gmn("expand", write(f"in.{suffix}", text)).out == expected
    assert (
        gmn("expand", write(f"in.{suffix}.gz", gzip.compress(text.encode("utf-16")))).out
        == expected
    )
    assert gmn("expand", "-", stdin=text.encode()).out == expected


def test_a_folder_is_one_dataset_and_blank_nodes_of_two_files_stay_apart():
    for name in ("data/a.ttl", "data/deep/b.ttl", "data/.hidden/c.ttl"):
        write(name, f'_:x a cidoc:E21_Person ; rdfs:label "{name}" .')
    write("data/notes.txt", "not data")
    assert len(set(expanded("data", "data/a.ttl").subjects())) == 2


def test_relative_ids_use_the_base_and_never_the_files_path():
    path = write("in.nt", f"<person/1> a <{CRM}E21_Person> .")
    assert set(map(str, expanded(path, "--base", EX).subjects())) == {f"{EX}person/1"}
    assert set(map(str, expanded(path).subjects())) == {"https://base.invalid/person/1"}


def test_json_as_the_specification_writes_it():
    records = [
        {
            "@id": "person:x",
            "@type": "cidoc:E21_Person",
            "gmn:P97_1_has_father": "y",
            "gmn:P107i_3_has_occupation": "guild:notaries",
            "cidoc:P2_has_type": "aat:300189559",
            "dcterms:extent": 1.5,
        },
        {"@id": "y", "@type": "crm:E21_Person", "cidoc:P3_has_note": "person:x"},
        {"@type": "cidoc:E53_Place", "rdfs:label": "Genoa"},
    ]
    expected = """<person:x> a cidoc:E21_Person ; cidoc:P2_has_type aat:300189559 ; dcterms:extent 1.5 ;
            cidoc:P98i_was_born <person:x/birth> ;
            cidoc:P107i_is_current_or_former_member_of <guild:notaries> .
        <guild:notaries> a gmn:E74_3_Occupational_Group, cidoc:E74_Group .
        <person:x/birth> a cidoc:E67_Birth ; cidoc:P97_from_father :y .
        :y a cidoc:E21_Person ; cidoc:P3_has_note "person:x" .
        <person:x> rdfs:label "Person x"@en . :y rdfs:label "Person y"@en .
        aat:300189559 rdfs:label "male"@en .
        [] a cidoc:E53_Place ; rdfs:label "Genoa" ."""
    assert_same(expanded(write("in.json", records), "--base", EX), turtle(expected))


def test_json_ld_features_and_repeated_keys_lose_nothing():
    text = f"""{{"@context": {{"id": "@id", "label": {{"@id": "rdfs:label", "@container": "@language"}},
        "parts": {{"@id": "dcterms:hasPart", "@container": "@list"}}, "rdfs": "{rdflib.RDFS}"}},
        "@graph": [{{"id": "{EX}p", "label": {{"it": "a", "la": "b"}}, "parts": ["x", "y"],
        "@reverse": {{"dcterms:subject": {{"id": "{EX}d"}}}}, "dcterms:extent": 4.50, "dcterms:extent": 7}}]}}"""
    expected = """:p rdfs:label "a"@it, "b"@la ; dcterms:hasPart ( "x" "y" ) ;
        dcterms:extent "4.50"^^xsd:decimal, 7 . :d dcterms:subject :p ."""
    assert_same(expanded(write("in.json", text)), turtle(expected))


@pytest.mark.parametrize(
    ("name", "text", "line"),
    [
        ("in.ttl", ':p a cidoc:E21_Person ;\n  gmn:P1_1_has_name "x" ;\n\n  gmn:P2_1_gender "?" .', 4),
        ("in.json", '[{},\n{"rdfs:label": "{"},\n{"@type": "cidoc:E21_Person",\n"gmn:P2_1_gender": "?"}]', 3),
        ("in.rdf", f'{RDF_XML}\n<cidoc:E21_Person rdf:about="{EX}p">\n<gmn:P2_1_gender>?</gmn:P2_1_gender>\n</cidoc:E21_Person></rdf:RDF>', 3),
    ],
)  # fmt: skip
def test_a_finding_has_its_line(name, text, line):
    (finding,) = report("validate", write(name, text))["findings"]
    assert finding["source"] == {"file": name, "line": line}


BOMB = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("in.ttl", ":p a :Q .\n:p nope:q :r .", "in.ttl, line 2: The prefix nope:"),
        ("in.ttl", ":p :q " + "<< :a :b " * 500, "deeper than the limit"),
        ("in.json", '[{"a": 1},\n{"a": }]', "in.json, line 2: this is not valid JSON"),
        ("in.json", '[{"a": 1}\n{"a": 1}]', "in.json, line 2: this is not valid JSON: a comma"),
        ("in.json", '[{},\n{"@id": ["a"]}]', "in.json, line 2: this record is not valid JSON-LD"),
        ("in.json", '{"a": "\\ud800"}', "half of a character"),
        ("in.json", "", "the file is empty"),
        ("in.json", '{"a":' * 300 + "1" + "}" * 300, "deeper than the limit"),
        ("in.json", "[" * 100_000, "deeper than the limit"),
        ("in.rdf", f"{RDF_XML}\n<cidoc:E21_Person>\n", "in.rdf, line 3: no element found"),
        (
            "in.rdf",
            f'<!DOCTYPE r [<!ENTITY e SYSTEM "other.txt">]>{RDF_XML}</rdf:RDF>',
            "outside the file",
        ),
        (
            "in.rdf",
            f'<!DOCTYPE r [<!ENTITY e0 "ha">{BOMB}]>{RDF_XML}&e9;</rdf:RDF>',
            "over the limit",
        ),
        ("in.docx", "x", "names no format"),
    ],
    ids=lambda value: value[:20],
)
def test_unreadable_input_is_one_clear_error_and_leaves_the_output_alone(name, text, words):
    earlier = Path("out.nt")
    gmn("expand", write("good.ttl", TEXT), "-o", earlier)
    before = earlier.read_bytes()
    run = gmn("build", write(name, text), "-o", earlier)
    assert (run.code, run.err.count("\n"), earlier.read_bytes()) == (2, 1, before)
    assert words in run.err


def test_a_context_is_never_fetched_or_opened(monkeypatch):
    monkeypatch.delattr(socket, "socket")
    local = write("context.jsonld", {"@context": {"name": f"{GMN}P1_1_has_name"}})
    places = [local.resolve().as_uri(), local.name, {"@import": local.name}]
    path = write(
        "in.json", {"@context": places, "@id": f"{EX}p", "name": "Luca", "rdfs:label": "x"}
    )
    rules = {finding["rule"] for finding in report("expand", path)["findings"]}
    assert rules == {"context-not-read", "unknown-key"}
    assert "Luca" in gmn("expand", path, "--context", local).out


def test_terms_move_to_the_official_namespace_but_records_beside_them_do_not():
    text = f"{HEADER} @prefix gmn: <{EX}> . :p a cidoc:E21_Person ; gmn:P97_1_has_father :f ."
    graph = expanded(write("in.ttl", text.encode()))
    assert set(map(str, graph.objects(None, rdflib.URIRef(f"{CRM}P97_from_father")))) == {f"{EX}f"}


def test_a_table_on_standard_input_is_recognised():
    table = b"id;class;has name\nhttps://example.org/p;Person;Luca\n"
    turtle_text = write("in.ttl", ':p a cidoc:E21_Person ; gmn:P1_1_has_name "Luca" .')
    assert gmn("expand", "-", stdin=table).out == gmn("expand", turtle_text).out != ""


def test_expanding_nothing_does_not_pass():
    assert gmn("expand", write("empty.nt", "")).code == 1


def test_a_cell_that_cannot_be_read_is_not_also_missing():
    table = "id,class,indicates seller\nsale,Sales Contract,#N/A\n"
    rules = {finding["rule"] for finding in report("validate", write("in.csv", table))["findings"]}
    assert "cell-not-read" in rules
    assert "sale-no-seller" not in rules
