"""What a fetch was shown, what it missed, and what a build makes of that."""

import json

import pytest
from rdflib import URIRef

from gmn_toolkit.drafting.omeka.template_drafts import draft_templates
from gmn_toolkit.model.ontology import Ontology
from tests.fetch.mock_omeka import Site
from tests.fetch.test_fetch import EXPORT, fetch, refusal, saved_ids
from tests.readers.omeka_export import NAME, SITE, address, item, link, person, reference, text, uri
from tests.support import CRM, expanded, gmn, write
from tests.support import reference as outside

MOTIVE = URIRef(f"{CRM}P17_was_motivated_by")


def owned(number, user, **options):
    return person(number, f"Person {number}", {"o:owner": reference(user, "users")}, **options)


def head():
    return json.loads(EXPORT.read_bytes())[0]["o-gmn:download"]


def sale(*sellers):
    parts = {
        "gmn:P70_1_indicates_seller": [link(n) for n in sellers],
        "gmn:P70_4_documents_sellers_procurator": [link(4)],
    }
    return item(9, parts, of="gmn:E31_2_Sales_Contract")


@pytest.mark.parametrize(
    ("user", "private_of", "saw_everything"),
    [
        (1, [], True),
        (1, [3], True),
        (2, [1], True),
        (2, [2], True),
        (2, [3, 4], True),
        (2, [3], False),  # It did, but an author's key would have been shown the same.
        (3, [1, 3], False),
        (4, [1, 3], False),
        (4, [], False),
    ],
)
def test_export_records_whether_it_saw_everything(site, key, user, private_of, saw_everything):
    site.key_owner = user
    site.resources["items"] += [owned(10 + n, n, public=False) for n in private_of]
    run = fetch(site)
    assert (run.code, head()["saw_everything"]) == (0, saw_everything)
    assert ("may be partial" in run.err) != saw_everything


def test_any_valid_key_sees_everything_where_all_users_do(site, key):
    site.roles, site.key_owner = {1: "global_admin", 2: "editor"}, 2
    assert (fetch(site).code, head()["saw_everything"]) == (0, True)


@pytest.mark.parametrize("user", [None, 1, 3, 4])
def test_procurator_is_not_given_to_the_only_seller_in_sight(site, user, request):
    if user:
        request.getfixturevalue("key")
        site.key_owner = user
    site.resources["items"][0]["o:is_public"] = False
    site.resources["items"] += [sale(1, 2), owned(10, 3, public=False)]
    fetch(site)
    assert list(expanded(EXPORT).objects(None, MOTIVE)) == []


def test_only_seller_is_the_party_once_nothing_can_be_hidden(site, request):
    site.resources["items"].append(sale(2))
    assert "nothing_private" in fetch(site).err
    assert list(expanded(EXPORT).objects(None, MOTIVE)) == []
    config = write("gmn.toml", "[omeka]\nnothing_private = true")
    assert list(expanded(EXPORT).objects(None, MOTIVE)) == [URIRef(address(2))]
    config.unlink()
    request.getfixturevalue("key")
    fetch(site)
    assert list(expanded(EXPORT).objects(None, MOTIVE)) == [URIRef(address(2))]


def test_address_of_an_item_that_the_fetch_was_not_shown(site):
    items = site.resources["items"]
    items[0]["o:is_public"] = False
    items[1]["dcterms:relation"] = [uri(f"{SITE}/s/genoa/item/{n}", f"Label {n}") for n in (1, 3)]
    fetch(site)
    turtle = write("more.ttl", f":p a cidoc:E21_Person ; dcterms:relation <{address(1)}> .")
    run = gmn("build", EXPORT, turtle, "--to", "ntriples")
    assert [word for word in ("Label 1", "/1>", "Label 3") if word in run.out] == ["Label 3"]
    assert "omeka-address-withheld" in run.err


def test_fetch_over_loopback_is_published_under_the_public_address(site):
    site.uses_request_host = True
    fetch(site)
    assert "omeka-local-address" in gmn("validate", EXPORT).err
    write("gmn.toml", '[omeka]\nsite = "https://genoa.example"')
    run = gmn("build", EXPORT, "--to", "ntriples", "--fail-on", "warning")
    assert (run.code, "127.0.0.1" in run.out) == (0, False)
    assert "<https://genoa.example/api/items/5>" in run.out


def once_on_page_two(site, change):
    waiting = [change]
    site.intercept = lambda _, query: (
        query.get("page") == "2" and waiting and waiting.pop()() and None
    )


@pytest.mark.parametrize("version", ["4.0.4", "4.2.0"])
def test_one_deleted_and_one_made_between_two_pages(site, version):
    site.version, items = version, site.resources["items"]
    once_on_page_two(site, lambda: (items.pop(0), items.append(person(6, "New"))))
    assert "incomplete" in refusal(site)


def test_item_changed_after_its_page_is_fetched_again(site, key):
    changed = {"o:modified": {"@value": "2026-01-01T00:00:00+00:00"}, NAME: [text("Mended")]}
    once_on_page_two(site, lambda: site.resources["items"][0].update(changed))
    assert (fetch(site).code, saved_ids()) == (0, [1, 2, 3, 4, 5])
    assert json.loads(EXPORT.read_bytes())[1][NAME] == changed[NAME]


def test_item_made_after_the_last_page(site):
    items = site.resources["items"]
    site.intercept = lambda path, _: (
        path == "api/media" and len(items) == 5 and items.append(person(6, "Late"))
    )
    assert (fetch(site).code, saved_ids()) == (0, [1, 2, 3, 4, 5, 6])


@pytest.mark.parametrize("version", ["4.0.4", "4.2.0"])
def test_item_made_during_the_fetch_and_made_private_after_its_page(site, key, version):
    site.version, items, new = version, site.resources["items"], person(6, "Arcanum")

    def edit(path, query):
        if query.get("page") == "2" and new not in items:
            items.append(new)
        if path == "api/media":
            new["o:is_public"] = False

    site.intercept = edit
    assert (fetch(site).code, saved_ids()) == (0, [1, 2, 3, 4, 5, 6])
    assert json.loads(EXPORT.read_bytes())[6]["o:is_public"] is False


@pytest.mark.parametrize("moment", range(1, 22))
def test_private_item_with_a_medium_made_at_any_moment_of_the_fetch(site, key, moment):
    scan = {"o:item": reference(6, "items"), NAME: [text("Arcanum")]}

    def make(*_):
        if len(site.requests) == moment:
            site.resources["items"].append(item(6, {}, public=False))
            site.resources["media"].append(item(7, scan, kind="media"))

    site.intercept = make
    assert fetch(site).code == 0
    assert 6 in saved_ids() or 7 not in saved_ids()


def test_link_to_a_medium_that_a_whole_fetch_lacks_is_withheld(site):
    caption = {"dcterms:description": [text("Arcanum")]}
    site.resources["media"] = [item(8, {"o:item": reference(2, "items")}, of=None, kind="media")]
    site.resources["items"][0]["dcterms:relation"] = [
        link(666, kind="media", annotation=caption),
        link(8, kind="media", annotation={"dcterms:source": [link(667, kind="media")]}),
    ]
    fetch(site)
    run = gmn("build", EXPORT, "--to", "ntriples")
    words = ("media/666", "media/667", "Arcanum", "media/8")
    assert [word for word in words if word in run.out + run.err] == ["media/8"]
    assert "omeka-address-withheld" in run.err


def test_site_that_lists_no_ids(site):
    site.lists_ids = False
    run = fetch(site)
    assert (saved_ids(), "only their number was checked" in run.err) == ([1, 2, 3, 4, 5], True)


def real(name):
    return json.loads(outside(f"omeka/{name}.json").read_bytes())


def test_mock_hides_from_a_visitor_what_a_real_site_hides():
    site = Site()
    site.resources["items"] = [real("person-admin"), person(7, "Hidden", public=False)]
    site.resources["item_sets"] = [item(5, {}, kind="item_sets", public=False)]
    assert site.shown_to(None, "items") == [real("person-none")]


@pytest.mark.parametrize("name", ["error-users-wrong-key", "id-list", "page-headers"])
def test_mock_answers_in_the_form_of_a_real_site(name):
    request, head, body = outside(f"omeka/{name}.http").read_text().split("\n\n")
    status, *lines = head.splitlines()
    headers = dict(line.split(": ", 1) for line in lines)
    site = Site()
    site.resources["items"] = [person(n, "Luca") for n in (6, 7, 9, 10, 11, *range(12, 237))]
    answer = site.answer("/omeka" + request.split()[1])
    assert f"HTTP {answer[0]}" == status
    for header in ("Content-Type", "Omeka-S-Version", "Omeka-S-Total-Results"):
        assert str(answer[1].get(header)) == str(headers.get(header))
    assert answer[1].get("Link", "").count("key_credential") == head.count("key_credential")
    mock, expected = json.loads(answer[2]), json.loads(body)
    if name == "page-headers":
        mock, expected = ([each["o:id"] for each in page] for page in (mock, expected))
    assert list(mock) == list(expected)


def test_templates_are_saved_so_that_a_mapping_can_be_drafted_and_applied(site):
    row = {"o:property": reference(30, "properties"), "o:alternate_label": "has named testator"}
    site.resources["resource_templates"] = [
        reference(5, "resource_templates")
        | {
            "o:label": "Wills",
            "o:resource_class": reference(8, "resource_classes"),
            "o:resource_template_property": [row | {"o:data_type": ["resource:item"]}],
        }
    ]
    term = "crm:P23_transferred_title_from"
    site.resources["properties"] = [reference(30, "properties") | {"o:term": term}]
    site.resources["resource_classes"] = [
        reference(8, "resource_classes") | {"o:term": "crm:E31_Document"}
    ]
    used = {"o:resource_template": reference(5, "resource_templates")}
    site.resources["items"].append(item(9, used | {term: [link(1)]}, of="crm:E31_Document"))
    assert "templates: 1" in fetch(site).err
    draft = write("site.toml", draft_templates([EXPORT], Ontology.load()))
    assert 'P23_transferred_title_from = "indicates testator"' in draft.read_text("utf-8")
    assert "#Will>" in gmn("build", EXPORT, "--mapping", draft, "--to", "ntriples").out
