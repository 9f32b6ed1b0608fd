"""Each case hides a word, or the resource 666, and no output may show either."""

import json
from pathlib import Path

import pytest

from tests.readers.omeka_export import (
    CONTEXT,
    NAME,
    NOTE,
    SITE,
    SPOUSE,
    address,
    item,
    link,
    person,
    reference,
    text,
    uri,
    value,
)
from tests.support import gmn, report, rule_ids, write

SECRET = "Arcanum"
FILE = f"{SITE}/files/original/{SECRET}.jpg"
HIDDEN = person(666, SECRET, public=False)
FAULTY = {"gmn:P98i_1_has_birth_date": [text("some day")]}
ECHOED = {"dcterms:source": [uri(f"see {SECRET}"), text(SECRET, "?!")]}
REPORTS = ["r.html", "r.json", "r.csv", "r.md", "r.sarif", "r.xml", "r.ttl"]


def luca(values, **options):
    """His faulty date puts him into every report."""
    return person(7, "Luca", FAULTY | values, **options)


def medium(**options):
    values = {"o:item": reference(5, "items"), "o:original_url": FILE, NAME: [text(SECRET)]}
    return item(666, values | ECHOED, of=None, kind="media", **options)


def bare(record):
    return {key: v for key, v in record.items() if key[:2] != "o:" and key != "@context"} | {
        "@type": "cidoc:E21_Person"
    }


PRIVATE_NAME = {NAME: [text(SECRET, public=False), text("Luca")]}
PICTURES = {"dcterms:relation": [link(666, kind="media"), uri(FILE)]}
CASES = {
    "item": [luca({}), person(666, SECRET, ECHOED | FAULTY | {SECRET: [1]}, public=False)],
    "value and title": [luca(PRIVATE_NAME, title=SECRET)],
    "faulty values": [luca({"dcterms:source": [uri(f"see {SECRET}", SECRET, public=False)]})],
    "marks that are not booleans": [
        luca({NAME: [text(SECRET, public=mark) for mark in (0, "0", "false", None)]})
    ],
    "link": [luca({SPOUSE: [link(666, SECRET) | {"thumbnail_title": SECRET}]}), HIDDEN],
    "display title": [luca({"dcterms:relation": [link(8, SECRET)]}), person(8, "Maria")],
    "display title of an absent item": [luca({SPOUSE: [link(8, SECRET)]})],
    "reverse": [
        luca({"@reverse": {SPOUSE: [{"@id": address(666, "resources"), "o:title": SECRET}]}})
    ],
    "note as title": [luca({NOTE: [text(SECRET)]}, title=SECRET)],
    "misspelt note as title": [luca({"gmn:P3_1_editorial_notes": [text(SECRET)]}, title=SECRET)],
    "what hangs on a note": [luca({NOTE: [uri(f"www.{SECRET}.org", SECRET, annotation=ECHOED)]})],
    "note as annotation": [luca({NAME: [text("Luca", annotation={NOTE: [text(SECRET, "?!")]})]})],
    "annotation value": [
        luca({NAME: [text("Luca", annotation={"dcterms:source": [text(SECRET, public=False)]})]})
    ],
    "annotation on a private value": [
        luca({NAME: [text("Luca"), text("Luca", public=False, annotation=ECHOED)]})
    ],
    "annotation on a link": [luca({SPOUSE: [link(666, annotation=ECHOED)]}), HIDDEN],
    "link in an annotation": [
        luca({NAME: [text("L", annotation={"dcterms:source": [uri(address(666), SECRET)]})]}),
        HIDDEN,
    ],
    "other addresses": [
        luca(
            {
                "dcterms:relation": [
                    uri(target, SECRET)
                    for target in (
                        address(666, "resources"),
                        address(666).replace("https", "http") + "/?pretty_print=1",
                        f"{SITE}/s/genoa/item/666#top",
                        f"{SITE}/admin/item/666/edit",
                        "/omeka/s/genoa/item/666",
                    )
                ]
            }
        ),
        HIDDEN,
    ],
    "medium": [luca(PICTURES), medium(public=False)],
    "medium of a private item": [luca(PICTURES), medium(), item(5, {}, public=False)],
    "absent medium of a private item": [
        luca({"dcterms:relation": [link(666, kind="media")]}),
        item(5, {"o:media": [reference(666, "media")]}, public=False),
    ],
    "item set": [
        luca({"dcterms:isPartOf": [link(666, SECRET, kind="item_sets")]}),
        item(666, {"dcterms:title": [text(SECRET)]}, of=None, kind="item_sets", public=False),
    ],
    "item that one page calls public": [luca({}), person(666, SECRET, ECHOED), HIDDEN],
    "value that one page calls public": [luca(PRIVATE_NAME), luca({NAME: [text(SECRET)]})],
    "no o: keys": [bare(luca(PRIVATE_NAME))],
    "nothing but the mark": [
        {"@id": address(7), **FAULTY, NAME: {"@value": SECRET, "is_public": False}}
    ],
    "graph": [{"@context": CONTEXT, "@graph": [bare(luca(PRIVATE_NAME)), HIDDEN]}],
    "nested": [luca({SPOUSE: [HIDDEN, bare(person(8, "M", PRIVATE_NAME))]})],
}


def everything_written(*inputs, flags=()):
    reports = [word for name in REPORTS for word in ("--report", name)]
    run = gmn("build", *inputs, "--force", "--to", "ntriples", *reports, *flags)
    assert run.code in (0, 1), run.err
    return "".join([run.out, run.err, *(Path(name).read_text("utf-8") for name in REPORTS)])


def shows_secret(written):
    return SECRET.lower() in written.lower() or "/666" in written


@pytest.mark.parametrize("case", CASES)
def test_nothing_private_is_written_in_either_file_order(case):
    files = [write(f"{n}.json", [record]) for n, record in enumerate(CASES[case])]
    for inputs in {tuple(files), tuple(reversed(files))}:
        written = everything_written(*inputs)
        assert "some day" in written
        assert not shows_secret(written)


@pytest.mark.parametrize(
    "case", [case for case in CASES if not case.startswith(("display title", "reverse"))]
)
def test_include_internal_shows_it(case):
    run = gmn("expand", write("items.json", CASES[case]), "--force", "--include-internal")
    assert shows_secret(run.out)


@pytest.mark.parametrize("to", ["turtle", "rdfxml", "jsonld"])
def test_other_output_formats(to):
    records = [record for case in ("link", "note as title", "medium") for record in CASES[case]]
    run = gmn("expand", write("items.json", records), "--force", "--to", to)
    assert "Luca" in run.out
    assert not shows_secret(run.out)


def test_mark_written_with_escapes():
    record = {"@id": address(7), NAME: [{"@value": SECRET, "is_public": False}, "Luca"]}
    path = write("items.json", json.dumps(record).replace("is_public", r"is\u005fpublic"))
    assert not shows_secret(everything_written(path))


def test_link_from_another_file():
    turtle = write("more.ttl", f":p a cidoc:E21_Person ; {SPOUSE} <{address(666, 'resources')}> .")
    assert not shows_secret(everything_written(turtle, write("items.json", [HIDDEN])))


def test_value_made_private_since_an_earlier_download():
    later = person(7, "Luca", PRIVATE_NAME | {"o:modified": {"@value": "2026-01-01T00:00:00Z"}})
    assert not shows_secret(everything_written(write("items.json", [person(7, SECRET), later])))


@pytest.mark.parametrize("order", [1, -1])
def test_counts_do_not_depend_on_the_order(order):
    own = medium() | {"dcterms:date": [text("1450", public=False)]}
    records = [own, item(5, {}, public=False), luca(PRIVATE_NAME | {SPOUSE: [link(5)]})]
    withheld = report("validate", write("items.json", records[::order]))["withheld"]
    assert withheld == {"records": 2, "values": 1, "links": 1, "notes": 0}


def test_withholding_causes_no_finding():
    parts = {
        "gmn:P70_1_indicates_seller": [link(666)],
        "gmn:P70_2_documents_buyer": [link(7, public=False)],
        "gmn:P70_3_documents_transfer_of": [value({"@value": None}, type="customvocab:1")],
        "gmn:P70_16_documents_sale_price_amount": [text("450")],
        "gmn:P70_17_documents_sale_price_currency": [text("lira", public=False)],
    }
    earliest = "gmn:P11i_1_earliest_attestation_date"
    private_source = {"dcterms:source": [text("f. 3r", public=False)]}
    records = [
        item(1, parts, of="gmn:E31_2_Sales_Contract"),
        person(7, "Luca", {earliest: [text("1450")], SPOUSE: [link(8)]}),
        person(8, "Maria", {SPOUSE: [link(7, public=False)]}),
        person(9, "Oberto", {earliest: [text("1450")]}),
        person(10, "Enrico", {earliest: [text("1450", annotation=private_source)]}),
        item(2, {"gmn:P70_11_documents_referenced_person": [link(9)]}, public=False),
        HIDDEN,
    ]
    assert rule_ids("validate", write("items.json", records)) == []


def test_omekas_own_turtle():
    path = write(
        "items.ttl",
        f"""@prefix o: <{CONTEXT["o"]}> .
        <{address(7)}> a o:Item, cidoc:E21_Person ; o:id 7 ; o:is_public true ; o:title "{SECRET}" ;
            o:owner <{address(1, "users")}> ; {NAME} "Luca" ; {SPOUSE} <{address(666)}> ;
            gmn:P98i_1_has_birth_date "some day" .
        <{address(1, "users")}> o:id 1 .
        <{address(666)}> a o:Item, cidoc:E21_Person ; o:is_public false ; {NAME} "{SECRET}" .
        <{address(666, "resources")}> o:title "{SECRET}" ; {SPOUSE} <{address(7)}> .
        <{address(9, "resources")}> o:title "Deed" ; {SPOUSE} <{address(7)}> .
        <{address(3, "media")}> o:is_public true ; o:item <{address(666)}> ; {NAME} "{SECRET}" .
        """,
    )
    assert not shows_secret(everything_written(path))
    findings = report("validate", path)["findings"]
    assert [finding["rule"] for finding in findings] == ["date-invalid", "omeka-rdf"]
    assert findings[0]["source"]["url"] == f"{SITE}/admin/item/7/edit"
    internal = gmn("expand", path, "--include-internal", "--force").out
    assert SECRET in internal
    assert [word for word in ("omeka.org", "/resources/", "/users/") if word in internal] == []
