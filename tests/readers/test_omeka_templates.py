"""Sites whose templates lend other vocabularies' properties a meaning."""

import json
import tomllib
from pathlib import Path

import pytest
from rdflib import RDF, Literal, Namespace, URIRef

from gmn_toolkit.drafting.omeka.template_drafts import draft_templates
from gmn_toolkit.model.ontology import Ontology
from tests import support
from tests.readers.omeka_export import CONTEXT, address, item, link, person, reference, text, uri
from tests.readers.test_omeka_privacy import SECRET, everything_written, shows_secret
from tests.support import ROOT, archive, expanded, gmn, report, rule_ids, write

CRM, GMN = Namespace(support.CRM), Namespace(support.GMN)
EXAMPLE = ROOT / "examples/archive/templates.toml"
PREFIXES = CONTEXT | {
    "schema": "http://schema.org/",
    "old": "http://www.cidoc-crm.org/",
    "skos": "http://www.w3.org/2004/02/skos/core#",
}
FROM = "crm:P23_transferred_title_from"
MAPPING = """
[[template]]
name = "sales  contracts"
class = "Sales Contract"
ignore = ["P105_right_held_by"]
annotations = { agent = "is represented by" }
[template.properties]
P23_transferred_title_from = "indicates seller"
"schema:agent" = "documents procurator"
"http://schema.org/dateCreated" = "has enactment date"
P102_has_title = "has title @la"
P48_has_preferred_identifier = "dcterms:identifier [private]"
P3_has_note = "has editorial note"

[[template]]
name = "Wills"
class = "Will"
properties = { P23_transferred_title_from = "indicates testator" }
"""


def template(number, name):
    return {"o:id": number, "o:label": name, "o:resource_template_property": []}


def export(*items, templates=None):
    templates = templates or [template(1, "Sales Contracts"), template(2, "Wills")]
    download = {"saw_everything": True, "templates": templates}
    return write("items.json", [{"@context": PREFIXES, "o-gmn:download": download}, *items])


def under(number, own, values, **options):
    used = {"o:resource_template": reference(number, "resource_templates")}
    return item(own, used | values, of="crm:E31_Document", **options)


def mapping(content=MAPPING):
    return "--mapping", write("site.toml", content)


def test_items_give_the_same_bytes_as_the_shortcuts_that_they_stand_for():
    sale = {
        FROM: [link(7, annotation={"schema:agent": [link(8)]})],
        "schema:dateCreated": [text("c. 1450")],
        "crm:P102_has_title": [text("Venditio"), text("Vendita", "it")],
        "crm:P105_right_held_by": [text("The archive")],
    }
    same = {
        "gmn:P70_1_indicates_seller": [link(7, annotation={"gmn:is_represented_by": [link(8)]})],
        "gmn:P94i_2_has_enactment_date": [text("c. 1450")],
        "gmn:P102_1_has_title": [text("Venditio", "la"), text("Vendita", "it")],
    }
    people = person(7, "Luca"), person(8, "Oberto")
    will = item(2, {"gmn:indicates_testator": [link(7)]}, of="gmn:Will")
    expected = gmn("build", export(*people, item(1, same, of="gmn:E31_2_Sales_Contract"), will))
    path = export(*people, under(1, 1, sale), under(2, 2, {FROM: [link(7)]}))
    assert gmn("build", path, *mapping()).out == expected.out != ""


def test_a_procurator_whose_side_is_unsaid_acts_for_nobody():
    sale = under(1, 1, {FROM: [link(7)], "schema:agent": [link(8)]})
    graph = expanded(export(person(7, "Luca"), person(8, "Oberto"), sale), *mapping())
    [activity] = graph.subjects(CRM.P14_carried_out_by, URIRef(address(8)))
    assert graph.value(activity, CRM.P17_was_motivated_by) is None
    assert "seller" not in graph.value(activity, CRM.P2_has_type).lower()


@pytest.mark.parametrize(
    "values",
    [
        {"crm:P48_has_preferred_identifier": [text(SECRET), uri(f"see {SECRET}")]},
        {"crm:P3_has_note": [text(SECRET, "?!")]},
        {"crm:P102_has_title": [text("V", annotation={"crm:P3_has_note": [text(SECRET)]})]},
        {"crm:P102_has_title": [text(SECRET, public=False)]},
        {"crm:P105_right_held_by": [text(SECRET)]},
        {"crm:P2_has_type": [text(SECRET)]},
    ],
)
def test_what_is_private_ignored_or_unmapped_is_not_written(values):
    path = export(under(1, 1, values, title=SECRET))
    assert not shows_secret(everything_written(path, flags=mapping()))


def test_a_private_seller_is_not_a_missing_one():
    path = export(person(7, "Luca"), under(1, 1, {FROM: [link(7, public=False)]}))
    assert "sale-no-seller" not in rule_ids("validate", path, *mapping())


def test_an_unmapped_property_that_is_not_borrowed_is_kept_with_a_warning():
    path = export(under(2, 1, {"dcterms:source": [text("f. 3r")]}))
    assert (None, None, Literal("f. 3r")) in expanded(path, *mapping())
    findings = report("expand", path, *mapping())["findings"]
    assert [(f["rule"], f["severity"]) for f in findings] == [
        ("template-property-unmapped", "warning")
    ]


def annotated_sale(annotation):
    sale = under(1, 1, {FROM: [link(7, annotation=annotation)]})
    return export(person(7, "Luca"), person(8, "Oberto"), sale)


def unmapped(*arguments):
    findings = report("expand", *arguments, "--force")["findings"]
    return [f["severity"] for f in findings if f["rule"] == "template-property-unmapped"]


@pytest.mark.parametrize("key", ["schema:sponsor", "schema:dateCreated", "crm:P14_carried_out_by"])
def test_a_borrowed_property_in_an_annotation_needs_a_mapping(key):
    path = annotated_sale({key: [text(SECRET)]})
    assert unmapped(path, *mapping()) == ["violation"]
    assert not shows_secret(everything_written(path, flags=mapping()))
    ignoring = mapping(MAPPING.replace('["P105_right_held_by"]', '"*"'))
    assert (unmapped(path, *ignoring), SECRET in gmn("expand", path, *ignoring).out) == ([], False)


def test_another_property_in_an_annotation_is_kept_and_reported_only_if_lent_a_meaning():
    path = annotated_sale({"dcterms:contributor": [text("Oberto")]})
    assert unmapped(path, *mapping()) == []
    lending = mapping(MAPPING.replace('"schema:agent"', "contributor"))
    assert unmapped(path, *lending) == ["warning"]
    assert "dcterms:contributor" in gmn("expand", path, *lending, "--to", "turtle").out


def test_a_private_annotation_needs_no_mapping_and_changes_no_byte():
    expected = gmn("build", annotated_sale({}), *mapping()).out
    path = annotated_sale({"schema:sponsor": [text(SECRET, public=False)]})
    assert gmn("build", path, *mapping()).out == expected != ""
    assert unmapped(path, *mapping(), "--include-internal") == ["violation"]


def test_example_reads_an_agent_and_a_sponsor_in_an_annotation_as_the_partys():
    remarks = {"schema:agent": [link(8)], "schema:sponsor": [link(9)]}
    sale = under(1, 1, {FROM: [link(6), link(7, annotation=remarks)]})
    people = [person(n, f"Person {n}") for n in range(6, 10)]
    graph = expanded(export(*people, sale), "--mapping", EXAMPLE)
    for number, role in ((8, GMN.role_sellers_procurator), (9, GMN.role_sellers_guarantor)):
        [activity] = graph.subjects(CRM.P14_carried_out_by, URIRef(address(number)))
        assert graph.value(activity, CRM.P2_has_type) == role
        assert graph.value(activity, CRM.P17_was_motivated_by) == URIRef(address(7))


def named(number, name, of, label="is identified by"):
    value = text(name) | {"property_label": label}
    return item(number, {"crm:P1_is_identified_by": [value]}, of=of)


def names_in(graph):
    return sorted(map(str, graph.objects(None, CRM.P190_has_symbolic_content)))


@pytest.mark.parametrize(
    ("of", "spelling"),
    [
        ("crm:E53_Place", "E53_Place"),
        ("crm:E53_Place", "crm:E53_Place"),
        ("crm:E53_Place", f"{CRM}E53_Place"),
        (None, "o:Item"),
    ],
)
def test_items_with_no_template_are_mapped_by_their_class(of, spelling):
    path = export(named(3, "Savona", of))
    entry = f'[[template]]\nfor_class = "{spelling}"\nclass = "Place"\n'
    by_class = mapping(entry + 'properties = { P1_is_identified_by = "has name" }')
    assert names_in(expanded(path, *by_class, "--fail-on", "info")) == ["Savona"]
    assert "template-unmapped" in rule_ids("validate", path, *mapping())


def test_an_entry_for_a_class_does_not_reach_items_that_have_a_template():
    entry = '[[template]]\nfor_class = "E31_Document"\nclass = "Will"'
    assert (None, RDF.type, GMN.Will) not in expanded(export(under(1, 1, {})), *mapping(entry))


def test_draft_maps_items_with_no_template_and_a_partys_agent():
    row = {"vocabulary_namespace_uri": PREFIXES["schema"], "local_name": "agent"}
    seller = {"vocabulary_namespace_uri": str(CRM), "local_name": "P23_transferred_title_from"}
    rows = [row | {"o:alternate_label": "procurator"}, seller | {"o:alternate_label": "seller"}]
    path = export(
        named(3, "Savona", "crm:E53_Place"),
        named(4, "florin", "crm:E98_Currency", label="è identificato da"),
        person(7, "Luca"),
        person(8, "Oberto"),
        under(1, 1, {FROM: [link(7, annotation={"schema:agent": [link(8)]})]}),
        templates=[template(1, "Sales Contracts") | {"o:resource_template_property": rows}],
    )
    assert gmn("init", path).code == 0
    graph = expanded(path, "--mapping", "mapping.toml")
    assert names_in(graph) == ["Luca", "Oberto", "Savona", "florin"]
    assert (None, CRM.P2_has_type, GMN.role_sellers_procurator) in graph


def test_nothing_private_changes_a_byte_of_the_draft_or_of_its_messages():
    telling = text(SECRET) | {"property_label": SECRET}
    keys = {f"schema:{SECRET}": [telling]}
    hidden = {f"schema:{SECRET}": [telling | {"is_public": False}]}
    annotated = [
        link(7, annotation=hidden),
        link(8, public=False, annotation=keys),
        link(666, annotation=keys),
    ]
    private = [
        under(1, 1, hidden | {FROM: [link(7), *annotated]}),
        under(1, 2, keys, public=False),
        under(666, 3, keys, public=False),
        item(4, keys | {"o:item": reference(666, "items")}, kind="media"),
        item(666, keys, of=f"schema:{SECRET}", public=False),
    ]
    written = []
    for items in ([under(1, 1, {FROM: [link(7)]})], private):
        run = gmn("init", export(*items))
        written.append((run.code, run.out, run.err, Path("mapping.toml").read_text("utf-8")))
        for name in ("mapping.toml", "gmn.toml"):
            Path(name).unlink()
    assert written[0] == written[1]


def test_draft_for_a_real_fetch_keeps_names_and_titles_apart_and_publishes_no_secret():
    path = support.reference("omeka/site-export-admin.json")
    run = gmn("init", path)
    draft = Path("mapping.toml").read_text("utf-8")
    sale = entries(draft)["Sales Contracts"]["properties"]
    assert (sale["P1_is_identified_by"], sale["P102_has_title"]) == ("has name", "has title")
    assert "crm-range" not in rule_ids("build", "--force")
    published = Path("published.ttl").read_text("utf-8")
    assert ("Rapallo" in published, "SECRET" in published + draft + run.err) == (True, False)


def test_export_without_names_needs_saved_templates_or_ids():
    page, will = write("pages/items.json", [under(2, 1, {})]), (None, RDF.type, GMN.Will)
    assert gmn("expand", page, *mapping()).code == 1
    assert will in expanded(page, *mapping(MAPPING.replace('name = "Wills"', "id = 2")))
    write("pages/templates.json", [template(2, "Wills")])
    assert will in expanded("pages", *mapping())


@pytest.mark.parametrize(
    ("entry", "says"),
    [
        ('class = "Will"', "needs its name"),
        ('name = "A"\nclass = "Wil"', "template.class"),
        ('name = "A"\nproperties = { a = "indicates seler" }', "indicates seller"),
        ('name = "A"\npropertys = {}', "Did you mean “properties”"),
        ('name = "A"\nproperties = { a = "has name @medieval" }', "language"),
        ('name = "A"\nproperties = { a = "has name" }\nignore = { a = "Unused" }', "both"),
        ('name = "A"\n[[template]]\nname = "a"', "already maps"),
        ('for_class = "A"\n[[template]]\nfor_class = ["B", "A"]', "already maps “A”"),
    ],
)
def test_fault_in_an_entry(entry, says):
    run = gmn("validate", export(), *mapping(f"[[template]]\n{entry}"))
    assert (run.code, "site.toml" in run.err, says in run.err) == (2, True, True), run.err


def real_templates():
    return [json.loads(path.read_bytes()) for path in sorted(archive("templates").glob("*.json"))]


def entries(text):
    return {entry["name"]: entry for entry in tomllib.loads(text)["template"] if "name" in entry}


def test_each_property_of_each_real_template_is_mapped_or_left_out_for_a_reason():
    mapped, templates = entries(EXAMPLE.read_text("utf-8")), real_templates()
    assert sorted(mapped) == sorted(each["o:label"] for each in templates)
    for each in templates:
        entry, rows = mapped[each["o:label"]], each["o:resource_template_property"]
        reasons = entry.get("ignore", {})
        assert all(reasons.values())
        assert sorted([*entry["properties"], *reasons]) == sorted(r["local_name"] for r in rows)
        for row in rows:
            meaning = entry["properties"].get(row["local_name"], "[private]")
            assert not row["o:is_private"] or meaning.endswith(("[private]", "editorial note"))


# What a field links to, by the first of these words that its label has. Else it is a person.
TARGETS = {
    "currency": "crm:E98_Currency",
    "archival item": "crm:E78_Curated_Holding",
    "reference to contract": "crm:E31_Document",
    "reference to document": "crm:E31_Document",
    "representation": "crm:E36_Visual_Item",
    **dict.fromkeys(("place", "location", "site", "loconym"), "crm:E53_Place"),
    **dict.fromkeys(("item", "object"), "crm:E22_Human-Made_Object"),
    **dict.fromkeys(("payment through", "payment from"), "crm:E74_Group"),
    "provenance": "gmn:E74_1_Regional_Provenance",
    "occupation": "gmn:E74_3_Occupational_Group",
}
TEXTS = {"numeric:timestamp": "1450", "numeric:integer": "150", "numeric:duration": "P3Y"}


def filled(number, saved, items):
    """Adds an invented item with a value in every field, and the records that it links to."""
    values, public = {}, []
    for row in saved["o:resource_template_property"]:
        own = 1000 + 100 * number + len(values)
        label = row["o:alternate_label"] or row["label"]
        kind = next((each["name"] for each in row["data_types"][::-1]), "literal")
        if kind.startswith("resource"):
            of = next((c for word, c in TARGETS.items() if word in label), "crm:E21_Person")
            items.append(person(own, f"Record {own}", of=of))
            value = link(own)
        elif kind == "uri":
            value = uri(f"https://example.org/same/{own}")
        else:
            words = (
                "female"
                if "gender" in label
                else f"Luca q. Oberto {''.join(chr(97 + int(n)) for n in str(own)).title()}"
            )
            value = text(TEXTS.get(kind, words), type=kind)
        prefix = next(p for p, a in PREFIXES.items() if a == row["vocabulary_namespace_uri"])
        values[f"{prefix}:{row['local_name']}"] = [value]
        if row["local_name"] not in ("P3_has_note", "P48_has_preferred_identifier", "gender"):
            public.append(value.get("@id") or value["@value"])
    items.append(under(number, number, values))
    return public


def test_an_item_filled_under_each_real_template_builds_to_legal_crm():
    templates = [each | {"o:id": n} for n, each in enumerate(real_templates(), 1)]
    items = []
    public = [value for each in templates for value in filled(each["o:id"], each, items)]
    path = export(*items, templates=templates)
    result = report("build", path, "--mapping", EXAMPLE, "-o", "out.nt", "--force")
    assert [f["message"] for f in result["findings"] if f["severity"] == "violation"] == []
    assert [f["message"] for f in result["findings"] if f["stage"] in ("read", "expand")] == []
    graph = support.parse(path.with_name("out.nt").read_text("utf-8"), "nt")
    written = "\n".join(map(str, graph.objects())) + "\n"
    assert [value for value in public if f"{value}\n" not in written] == []
    assert result["withheld"] == {"records": 0, "values": 21, "links": 0, "notes": 21}


def test_draft_for_the_real_templates_agrees_with_the_example_wherever_it_decides():
    paths = sorted(archive("templates").glob("*.json"))
    drafted, example = (
        entries(draft_templates(paths, Ontology.load())),
        entries(EXAMPLE.read_text("utf-8")),
    )
    assert {name: each["class"] for name, each in drafted.items()} == {
        name: each["class"] for name, each in example.items()
    }
    differing = {
        key
        for name, each in drafted.items()
        for key, meaning in each["properties"].items()
        if meaning != example[name]["properties"][key]
    }
    assert differing == set()


def test_draft_leaves_undecided_what_a_label_does_not_settle():
    labels = {
        "a": "has named seller",
        "b": "has seller's cousin",
        "c d": 'x"\n[[y]]',
        "e": "has buyer",
    }
    rows = [
        {
            "vocabulary_namespace_uri": "http://schema.org/",
            "local_name": name,
            "o:alternate_label": label,
            "o:is_private": name == "e",
        }
        for name, label in labels.items()
    ]
    path = write("t.json", {"o:label": 'Sales "A"', "o:resource_template_property": rows})
    draft = draft_templates([path], Ontology.load())
    properties = {"a": "indicates seller", "e": "documents buyer [private]"}
    assert tomllib.loads(draft) == {
        "template": [
            {
                "name": 'Sales "A"',
                "confirmed": False,
                "class": "Sales Contract",
                "properties": properties,
            }
        ]
    }
    assert "# b = " in draft


def test_no_draft_for_a_site_that_uses_the_shortcuts():
    used = {"o:resource_template": reference(1, "resource_templates")}
    assert draft_templates([export(person(7, "Luca", used))], Ontology.load()) == ""
