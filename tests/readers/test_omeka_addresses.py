"""One item has many addresses, and an export may not show all items."""

import pytest
from rdflib import Literal, Namespace, URIRef

from tests.readers.omeka_export import (
    NAME,
    SITE,
    SPOUSE,
    address,
    item,
    link,
    person,
    reference,
    text,
    uri,
)
from tests.readers.test_omeka_privacy import HIDDEN, SECRET, everything_written, luca, shows_secret
from tests.support import CRM, expanded, gmn, report, rule_ids, write

DC = Namespace("http://purl.org/dc/terms/")
OLD = "https://old.example"
STORED = "666" + "a" * 37
SETTINGS = f'[omeka]\nsite = "{SITE}"\naliases = ["{OLD}/"]'


def relating(*values):
    return luca({"dcterms:relation": list(values)})


TARGETS = [
    f"{SITE}/api-local/items/666",
    f"{SITE}/api/items?id=666",
    f"{SITE}/index.php/s/genoa/item/666/",
    f"{SITE}/item/666",
    f"{SITE}/iiif/3/666/manifest",
    f"{SITE}/iiif-presentation/2/item/666/manifest",
    "HTTP://WWW.Archive.Example:80/omeka/admin/item/666",
    "https://viewer.example/?m=https%3A%2F%2Farchive.example%2Fomeka%2Fiiif%2F666%2Fmanifest",
    f"{OLD}/s/genoa/item/666",
    f"{OLD}/files/medium/{STORED}.jpg",
    "http://localhost:8080/api/items/666",
]


@pytest.mark.parametrize("settings", ["", SETTINGS], ids=["unset", "set"])
def test_address_of_a_private_item_as_a_link_or_in_a_text(settings):
    write("gmn.toml", settings)
    picture = {"thumbnail_display_urls": {"large": f"{SITE}/files/large/{STORED}.jpg"}}
    said = [f"{SECRET} (see {target})" for target in TARGETS]
    values = [uri(target, SECRET) for target in TARGETS] + [text(each, "en") for each in said]
    public = luca({"dcterms:relation": values}, title=said[0])
    run = gmn("build", write("items.json", [public, HIDDEN | picture]), "--force")
    assert "some day" in run.out
    assert not shows_secret(run.out + run.err)


def test_another_sites_item_is_kept_once_the_project_has_named_its_own():
    other = "https://other.example/s/genoa/item/666"
    path = write("items.json", [person(7, "Luca", {"dcterms:relation": [uri(other)]}), HIDDEN])
    assert rule_ids("validate", path) == ["omeka-address-withheld"]
    write("gmn.toml", SETTINGS)
    assert list(expanded(path, "--fail-on", "info").objects(None, DC.relation)) == [URIRef(other)]


@pytest.mark.parametrize(
    "target", ["https://www.loc.gov/item/666/", f"{SITE}/s/genoa/item/7", f"{SITE}/s/item/page/666"]
)
def test_addresses_that_give_nothing_away(target):
    path = write("items.json", [person(7, "Luca", {"dcterms:relation": [uri(target)]}), HIDDEN])
    assert list(expanded(path, "--fail-on", "info").objects(None, DC.relation)) == [URIRef(target)]


def test_exports_under_two_names_are_one_site():
    write("gmn.toml", SETTINGS)
    older = write("a.json", [person(7, "Lcua"), person(666, SECRET)])
    older.write_text(older.read_text().replace(SITE, OLD))
    changed = {"o:modified": {"@value": "2026-01-01T00:00:00Z"}}
    newer = write("b.json", [person(7, "Luca", changed), HIDDEN])
    graph = expanded(older, newer)
    names = graph.objects(None, URIRef(f"{CRM}P190_has_symbolic_content"))
    assert (list(names), OLD in graph.serialize()) == ([Literal("Luca")], False)
    assert report("validate", older, newer)["withheld"]["records"] == 1


def test_a_keyed_page_may_link_to_a_private_item_on_another_page():
    spouse = link(666, annotation={"dcterms:source": [text(SECRET)]})
    page = luca({SPOUSE: [spouse], "dcterms:date": [text("1450", public=False)]})
    assert not shows_secret(everything_written(write("items.json", page)))


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("rows", "items"),
    [
        (f"666,Person,{SECRET},,1\n5,Person,Anna,{SITE}/admin/item/666 {SECRET},1", [HIDDEN]),
        ("666,Person,x,,0", [person(666, SECRET), person(5, "Anna", {SPOUSE: [link(666)]})]),
        (f"5,Person,Anna|{SECRET},,1", [item(5, {NAME: [text(SECRET, public=False)]})]),
    ],
    ids=["private in the export", "private in the table", "private value"],
)
def test_a_table_and_an_export_share_their_privacy(rows, items, order):
    table = write("a.csv", f"o:id,o:resource_class,has name,has father,o:is_public\n{rows}")
    written = everything_written(*[table, write("b.json", items)][::order])
    assert ("Anna" in written, shows_secret(written)) == (True, False)


@pytest.mark.parametrize(
    ("owners", "is_tied"), [([], False), ([3], False), ([3, 4], True), ([1], True)]
)
def test_export_that_does_not_say_what_it_saw(owners, is_tied):
    parts = {
        "gmn:P70_1_indicates_seller": [link(7)],
        "gmn:P70_4_documents_sellers_procurator": [link(8)],
    }
    items = [person(7, "Luca"), person(8, "Oberto"), item(9, parts, of="gmn:E31_2_Sales_Contract")]
    items += [item(10 + n, {"o:owner": reference(n, "users")}, public=False) for n in owners]
    graph = expanded(write("items.json", items))
    assert ((None, URIRef(f"{CRM}P17_was_motivated_by"), URIRef(address(7))) in graph) == is_tied


def nested(**town):
    parts = {
        "@type": "foaf:Person",
        "foaf:givenName": [{"@value": "Ada"}],
        "foaf:based_near": [{"@id": address(666), "label": SECRET} | town],
    }
    return text(f"Ada; {SECRET}", type="nesteddatatype#foaf:Person") | {"properties": [parts]}


def test_parts_of_a_nested_value_are_read():
    path = write("items.json", [person(7, "Luca", {"foaf:name": [nested()]}), person(666, "Quay")])
    graph, foaf = expanded(path, "--fail-on", "info"), Namespace("http://xmlns.com/foaf/0.1/")
    [note] = graph.subjects(foaf.givenName, Literal("Ada"))
    assert graph.value(note, foaf.based_near) == URIRef(address(666))


@pytest.mark.parametrize("items", [[relating(nested()), HIDDEN], [relating(nested(is_public=0))]])
def test_nested_value_that_repeats_something_private(items):
    assert not shows_secret(everything_written(write("items.json", items)))


def test_what_another_module_nests_in_a_value_is_reported():
    entered = text("x") | {"extras": [{"depth": 3}]}
    path = write("items.json", person(7, "Luca", {"dcterms:extent": [entered]}))
    assert rule_ids("validate", path) == ["unknown-key"]


@pytest.mark.parametrize("tag", ["medieval latin", "latin", "old french", "Italiano"])
def test_words_are_no_language_tag(tag):
    path = write("items.json", person(7, "Luca", {"dcterms:description": [text("mercator", tag)]}))
    assert rule_ids("validate", path) == ["language-invalid"]
    assert list(expanded(path).objects(None, DC.description)) == [Literal("mercator")]


def test_a_row_with_an_id_of_its_own_beside_omekas():
    rows = f"id,o:id,class,has name,has father\nx,666,Person,{SECRET},\nanna,5,Person,Anna,x"
    written = everything_written(write("a.csv", rows), write("b.json", [HIDDEN]))
    assert ("Anna" in written, shows_secret(written), "/x>" in written) == (True, False, False)
