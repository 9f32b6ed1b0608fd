"""Generates Omeka S exports with each kind of private thing in docs/omeka.md."""

import json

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
)

BIRTH = "gmn:P98i_1_has_birth_date"
FATHER = "gmn:P97_1_has_father"
PICTURE = "crm:P138i_has_representation"


def add_export(part, items, site=SITE, saw_everything=True):
    """Add the items as ``gmn fetch`` saves them."""
    download = {"saw_everything": saw_everything, "templates": []}
    export = [{"@context": CONTEXT, "o-gmn:download": download}, *items]
    part.add_file(".json", json.dumps(export).replace(SITE, site))


def public_item(part, values=None, **options):
    return person(part.number, part.public_name, values, **options)


def hidden_item(part, number):
    values = {BIRTH: [text(part.secret.date())], FATHER: [link(part.number, part.public_name)]}
    return person(number, part.secret.text(), values, public=False)


def page_of(part, number):
    """Return one of the addresses that a site has for an item."""
    pages = ["api/items/{}", "s/genoa/item/{}", "admin/item/{}", "iiif-presentation/3/item/{}"]
    return f"{SITE}/{part.one_of(pages).format(number)}"


def linked_item(part):
    secret, number = part.secret, part.secret.number()
    wedding = {"gmn:marriage_date": [text(secret.date())]}
    values = {
        SPOUSE: [link(number, secret.text(), annotation=wedding)],
        "@reverse": {FATHER: [{"@id": address(number), "o:title": secret.text()}]},
    }
    add_export(part, [public_item(part, values), hidden_item(part, number)])


def quoted_address(part):
    number = part.secret.number()
    values = {
        "dcterms:relation": [uri(page_of(part, number), part.secret.text())],
        "dcterms:description": [text(f"See {page_of(part, number)} for {part.secret.text()}")],
    }
    add_export(part, [hidden_item(part, number), public_item(part, values)])


def private_values(part):
    secret = part.secret
    source = {"dcterms:source": [text(secret.text())]}
    name = secret.text()
    values = {
        NAME: [text(name, public=False, annotation=source), text(part.public_name)],
        BIRTH: [text(secret.date(), public=False)],
        FATHER: [link(secret.number(), secret.text(), public=False)],
        "dcterms:relation": [uri(f"https://example.com/{secret.id()}", name, public=False)],
        "dcterms:description": [text(secret.text(), "private")],
        NOTE: [text(secret.text(), f"no language {secret.id()}!")],
    }
    add_export(part, [public_item(part, values, title=name)])


def private_annotations(part):
    secret, number = part.secret, part.secret.number()
    remarks = {
        "dcterms:source": [text(secret.text(), public=False), link(number, secret.text())],
        NOTE: [text(secret.text())],
    }
    # That there is a private remark is private too.
    kept = secret.one_of(list(remarks))
    father = link(part.number + 500, annotation=secret.one_of([None, {kept: remarks[kept]}]))
    values = {NAME: [text(part.public_name, annotation=remarks)], FATHER: [father]}
    items = [public_item(part, values), person(part.number + 500, "Ugo Sella")]
    add_export(part, [*items, hidden_item(part, number)])


def private_media(part):
    """One medium is private itself, and one belongs to a private item."""
    secret = part.secret
    owner, first, second = secret.number(), secret.number(), secret.number()
    file = f"{SITE}/files/original/{secret.id()}.jpg"

    def medium(number, of, public):
        values = {"o:item": reference(of, "items"), "dcterms:title": [text(secret.text())]}
        return item(number, values | {"o:original_url": file}, None, public, kind="media")

    pictures = [
        link(first, secret.text(), "media"),
        link(second, secret.text(), "media"),
        uri(file),
    ]
    items = [public_item(part, {PICTURE: pictures}), hidden_item(part, owner)]
    add_export(part, [*items, medium(first, part.number, False), medium(second, owner, True)])


def unseen_medium(part):
    """A visitor is sent the link to a private item's medium, though not the medium."""
    values = {PICTURE: [link(part.secret.number(), part.secret.text(), "media")]}
    add_export(part, [public_item(part, values)], "https://visited.example", saw_everything=False)


def private_item_set(part):
    number, title = part.secret.number(), part.secret.text()
    values = {
        "o:item_set": [reference(number, "item_sets")],
        "dcterms:isPartOf": [link(number, title, "item_sets")],
    }
    item_set = item(number, {"dcterms:title": [text(title)]}, None, False, title, "item_sets")
    add_export(part, [public_item(part, values), item_set])


def marked_in_template_mapping(part):
    part.needs_its_mapping()
    values = {
        "o:resource_template": reference(part.number, "resource_templates"),
        "dcterms:alternative": [text(part.secret.text())],
    }
    add_export(part, [public_item(part, values)])
    part.mapping += f"""
        [[template]]
        id = {part.number}
        properties = {{ "dcterms:alternative" = "has name [private]" }}
    """


OMEKA_EXPORTS = {
    "item": linked_item,
    "address": quoted_address,
    "values": private_values,
    "annotations": private_annotations,
    "media": private_media,
    "unseen-medium": unseen_medium,
    "item-set": private_item_set,
    "template": marked_in_template_mapping,
}
