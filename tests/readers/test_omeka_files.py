"""Items, pages, folders and contexts."""

import gzip
import json

import pytest
from rdflib import RDF, Literal, Namespace, URIRef

from tests import support
from tests.readers.omeka_export import (
    CONTEXT,
    NAME,
    SITE,
    SPOUSE,
    address,
    item,
    link,
    person,
    reference,
    text,
)
from tests.support import ROOT, expanded, gmn, report, rule_ids, write

CRM = Namespace(support.CRM)
SCHEMA = {"@context": CONTEXT | {"sdo": "https://schema.org/"}}
LUCA = person(7, "Luca", {"sdo:award": [text("knight")]})
AWARD = (URIRef(address(7)), URIRef("https://schema.org/award"), Literal("knight"))


def names(*arguments):
    return sorted(map(str, expanded(*arguments).objects(None, CRM.P190_has_symbolic_content)))


def test_the_example_builds_with_no_findings():
    result = report("build", ROOT / "examples/omeka-export.json", "-o", "out.ttl")
    assert result["findings"] == []
    assert result["withheld"] == {"records": 1, "values": 1, "links": 1, "notes": 1}


def test_export_gives_the_same_bytes_as_turtle_and_no_bookkeeping():
    extras = {
        "o:item_set": [reference(2, "item_sets")],
        "o-module-mapping:feature": [reference(1, "mapping_features")],
        "@reverse": {"dcterms:subject": [{"@id": address(9, "resources"), "o:title": "Deed"}]},
    }
    html = {"o:item": reference(7, "items"), "data": {"html": "x"}, "o-cnt:chars": "x"}
    items = [
        person(7, "Luca", extras),
        item(8, html | {"@reverse": []}, of="o-cnt:ContentAsText", kind="media"),
    ]
    turtle = write("same.ttl", f'<{address(7)}> a cidoc:E21_Person ; {NAME} "Luca" .')
    assert gmn("build", write("items.json", items)).out == gmn("build", turtle).out != ""


@pytest.mark.parametrize(
    "shape",
    [
        lambda luca: luca,
        lambda luca: [[luca], []],
        lambda luca: {"@graph": [luca]},
        lambda luca: luca | {"@context": CONTEXT},
        lambda luca: {key: v for key, v in luca.items() if key != "@id"},
    ],
)
def test_ways_to_hold_an_item(shape):
    path = write("items.json", shape(person(7, "Luca")))
    assert (URIRef(address(7)), RDF.type, CRM.E21_Person) in expanded(path, "--fail-on", "info")


def test_other_json_beside_items_is_still_json_ld():
    maria = {"@id": "https://example.org/m", "@type": "cidoc:E21_Person", "called": "Maria"}
    graph = {"@context": {"called": NAME}, "@graph": [person(7, "Luca"), maria]}
    assert names(write("mixed.json", graph)) == ["Luca", "Maria"]


def test_gzip_and_standard_input():
    content = json.dumps([person(7, "Nicolò")], ensure_ascii=False).encode("utf-16")
    assert "Nicolò" in gmn("build", "-", stdin=gzip.compress(content)).out


def test_finding_names_the_title_and_the_edit_page():
    values = {"dcterms:alternative": [text("The draper")], "gmn:P98i_1_has_birth_date": [text("x")]}
    path = write("items.json", [person(6, "Maria"), person(7, "Luca", values, title="The draper")])
    [finding] = report("validate", path)["findings"]
    lines = path.read_text().splitlines()
    line = lines.index(f'  "@id": "{address(7)}",') - 1
    assert finding["record"] == "The draper"
    assert finding["source"] == {
        "file": "items.json",
        "line": line,
        "url": f"{SITE}/admin/item/7/edit",
    }


@pytest.mark.parametrize(
    ("id", "url"),
    [
        (address(7, "item_sets"), f"{SITE}/admin/item-set/7/edit"),
        (address(7, "media"), f"{SITE}/admin/media/7/edit"),
        ("javascript://x/api/items/7", None),
    ],
)
def test_edit_pages(id, url):
    path = write("items.json", person(7, "Luca", {"@id": id, SPOUSE: [text("Maria")]}))
    [finding] = report("validate", path)["findings"]
    assert finding["source"].get("url") == url


def test_unknown_prefix_says_once_how_to_supply_the_context():
    path = write("items.json", [LUCA, person(8, "Maria", {"sdo:award": [text("none")]})])
    [finding] = report("validate", path)["findings"]
    assert finding["rule"] == "unknown-prefix"
    assert "--context FILE" in finding["message"]
    assert f"{SITE}/api-context" in finding["message"]
    assert AWARD in expanded(path, "--context", write("c.json", SCHEMA), "--fail-on", "info")


def test_prefix_that_can_be_no_address_is_a_violation():
    path = write("items.json", person(7, "Luca", {"my_terms:x": [text("y")]}))
    [finding] = report("validate", path)["findings"]
    assert (finding["rule"], finding["severity"]) == ("unknown-prefix", "violation")


@pytest.mark.parametrize("name", ["api-context", "a.json", "z.jsonld", "z/context.json"])
def test_saved_context_among_the_pages(name):
    write("pages/page1.json", [LUCA])
    write("pages/page2.json", [])
    write(f"pages/{name}", SCHEMA)
    assert AWARD in expanded("pages", "--fail-on", "info")


def test_each_sites_pages_use_their_own_context():
    for folder in "ab":
        write(f"sites/{folder}/z.json", {"@context": {"sdo": f"https://{folder}.example/"}})
        write(f"sites/{folder}/page.json", [LUCA | {"@id": f"https://{folder}.example/7"}])
    assert set(expanded("sites").subject_predicates(Literal("knight"))) == {
        (URIRef(f"https://{host}.example/7"), URIRef(f"https://{host}.example/award"))
        for host in "ab"
    }


@pytest.mark.parametrize(
    ("namespace", "rules"),
    [(support.GMN.rstrip("#"), []), ("https://old.example/terms", ["other-namespace"])],
)
def test_namespaces_as_administrators_type_them(namespace, rules):
    context = {"@context": CONTEXT | {"gmn": namespace, "crm": support.CRM.rstrip("/")}}
    path = write("items.json", [context, person(7, "Luca")])
    assert rule_ids("validate", path) == rules
    assert names(path) == ["Luca"]


def test_same_item_on_two_pages_is_one_record():
    spouse = link(8, annotation={"gmn:marriage_number_for_subject": [text("none")]})
    luca = person(7, "Luca", {SPOUSE: [spouse], "dcterms:date": [text("x", public=False)]})
    write("pages/1.json", [luca, person(8, "Maria", {SPOUSE: [link(7)]})])
    once = report("validate", "pages")
    write("pages/2.json", json.dumps([luca]))
    twice = report("validate", "pages")
    assert len(once["findings"]) == 1
    assert twice | {"inputs": None} == once | {"inputs": None}


@pytest.mark.parametrize("order", [1, -1])
def test_the_copy_changed_last_counts(order):
    new = person(7, "Luca", {"o:modified": {"@value": "2025-01-02T09:30:00-01:00"}})
    path = write("items.json", [person(7, "Lcua"), new][::order])
    later = write("later.json", {"@id": address(8), "@type": "cidoc:E21_Person", SPOUSE: "p9"})
    assert names(path) == ["Luca"]
    findings = report("validate", path, later, "--base", f"{SITE}/")["findings"]
    assert {f["rule"]: f["source"]["file"] for f in findings} == {
        "omeka-older-copy": "items.json",
        "link-undescribed": "later.json",
    }


@pytest.mark.parametrize("name", ["page.json", "page.ttl", "page.rdf"])
def test_empty_and_error_pages_in_any_format(name):
    write("pages/items.json", [person(7, "Luca")])
    write(f"pages/{name}", b"[]\n")
    assert names("pages") == ["Luca"]
    write(f"pages/{name}", b'{"errors": {"error": "Permission denied."}}')
    run = gmn("validate", "pages")
    assert run.code == 2
    assert f"pages/{name}, line 1: this is an error page of Omeka" in run.err
    assert "Permission denied" in run.err


def test_runaway_nesting_is_refused():
    inner = {"@id": address(8)}
    for _ in range(150):
        inner = {"@id": address(8), SPOUSE: [inner]}
    run = gmn("validate", write("deep.json", json.dumps(person(7, "Luca", {SPOUSE: [inner]}))))
    assert (run.code, "nesting" in run.err) == (2, True)
