"""Builds invented items in the form in which Omeka S exports them."""

SITE = "https://archive.example/omeka"
XSD = "http://www.w3.org/2001/XMLSchema#"
CONTEXT = {
    "o": "http://omeka.org/s/vocabs/o#",
    "dcterms": "http://purl.org/dc/terms/",
    "gmn": "http://www.genoesemerchantnetworks.com/ontology#",
    "crm": "http://www.cidoc-crm.org/cidoc-crm/",
}
NAME = "gmn:P1_1_has_name"
NOTE = "gmn:P3_1_has_editorial_note"
SPOUSE = "gmn:P11i_3_has_spouse"


def address(number, kind="items"):
    return f"{SITE}/api/{kind}/{number}"


def value(keys, type="literal", public=True, annotation=None):
    head = {"type": type, "property_id": 301, "property_label": "a label", "is_public": public}
    return head | ({"@annotation": annotation} if annotation else {}) | keys


def text(content, language=None, **options):
    return value({"@value": content} | ({"@language": language} if language else {}), **options)


def uri(target, label=None, **options):
    keys = {"@id": target} | ({"o:label": label} if label else {})
    return value(keys, **{"type": "uri"} | options)


def link(number, title="Some title", kind="items", **options):
    keys = {
        "@id": address(number, kind),
        "value_resource_id": number,
        "value_resource_name": kind,
        "url": None,
        "display_title": title,
    }
    return value(keys, **{"type": "resource"} | options)


def reference(number, kind):
    return {"@id": address(number, kind), "o:id": number}


def item(number, values, of="crm:E21_Person", public=True, title=None, kind="items"):
    own = {"items": "o:Item", "media": "o:Media", "item_sets": "o:ItemSet"}[kind]
    return {
        "@context": f"{SITE}/api-context",
        "@id": address(number, kind),
        "@type": [own, of] if of else own,
        "o:id": number,
        "o:is_public": public,
        "o:owner": reference(1, "users"),
        "o:resource_template": None,
        "o:title": title,
        "thumbnail_display_urls": {"large": None, "medium": None, "square": None},
        "o:created": {"@value": "2025-01-02T10:00:00+00:00", "@type": f"{XSD}dateTime"},
        "o:modified": None,
        "o:media": [],
        "o:site": [reference(1, "sites")],
    } | values


def person(number, name, values=None, **options):
    return item(number, {NAME: [text(name)]} | (values or {}), **{"title": name} | options)
