"""Generates records that one input marks private and another describes or links to."""

from functools import partial

from tests.privacy import mapped_tables, omeka_exports, plain_tables
from tests.privacy.family_trees import PRIVATE_DETAILS, PRIVATE_PERSONS, add_tree
from tests.privacy.outputs import run
from tests.readers.omeka_export import NAME, NOTE, address, link, person, text

_NO_MARK = [[]]


# Each of these marks a record private, and returns the id by which other inputs know it.


def marked_in_table(part, hidden_id=None):
    hidden_id = hidden_id or part.secret.id()
    part.add_table([{"id": hidden_id, "class": "Person", "is public": "no"}], "-marks")
    return hidden_id


def marked_in_mapping(part, hidden_id=None):
    part.needs_its_mapping()
    hidden_id = hidden_id or part.secret.id()
    part.add_table([{"Key": hidden_id, "Shut": "x"}], "-marks")
    part.mapping += f"""
        [[table]]
        file = "{part.name}-marks.*"
        records.person = {{ id = "{{Key}}", class = "Person", private = "{{Shut}}" }}
    """
    return hidden_id


def marked_in_omeka(part, hidden_id=None):
    """A record with an id of its own is tied to the private item by a row with both ids."""
    number = part.secret.number()
    omeka_exports.add_export(part, [omeka_exports.hidden_item(part, number)])
    if hidden_id:
        part.add_table([{"id": hidden_id, "o:id": str(number), "class": "Person"}], "-marks")
    return hidden_id or address(number)


def marked_in_tree(part):
    return add_tree(part, PRIVATE_PERSONS["person"])


# Each of these describes that record and links to it, with no mark.


def used_in_table(part, mark):
    hidden_id = mark(part)
    rows = [*plain_tables.public_rows(part, hidden_id), plain_tables.hidden_row(part, hidden_id)]
    part.add_table(rows, "-rows")


def used_in_mapping(part, mark):
    """The son has no id, so his address is a digest of his row, which names the father."""
    part.needs_its_mapping()
    row = mapped_tables.public_row(part) | {"Father": mark(part)}
    part.add_table([row | {"Father's name": part.secret.text()}], "-rows")
    part.mapping += f"""
        [[table]]
        file = "{part.name}-rows.*"
        ignore = "*"
        records.son = {{ class = "Person", "has name" = "{{Name}}", "has father" = "@father" }}
        records.father = {{ id = "{{Father}}", class = "Person", "has name" = "{{Father's name}}" }}
    """


def leads_to_record_without_id(part, mark):
    part.needs_its_mapping()
    rows = [
        {"Key": part.name, "Source": part.public_name},
        {"Key": mark(part), "Source": part.secret.text()},
    ]
    part.add_table(rows, "-rows")
    part.mapping += f"""
        [[table]]
        file = "{part.name}-rows.*"
        records.person = {{ id = "{{Key}}", class = "Person", "is documented in" = "@source" }}
        records.source = {{ class = "E31 Document", "has title" = "{{Source}}" }}
    """


def used_in_rdf(part, mark):
    hidden, secret = mark(part), part.secret
    remark = f'{{| dcterms:source "{secret.text()}" |}}'
    turtle = f"""
        <{part.name}> a cidoc:E21_Person ; {NAME} "{part.public_name}", "{secret.text()}"@private ;
            gmn:P11i_3_has_spouse <{hidden}> {{| gmn:marriage_date "{secret.date()}" {remark} |}} ;
            dcterms:description "{secret.text()}"@private {{| rdfs:comment "Doubtful" {remark} |}} ;
            {NOTE} "{secret.text()}" ; {NOTE}s "{secret.text()}" .
        <{hidden}> {NAME} "{secret.text()}" ;
            dcterms:source [ rdfs:label "{secret.text()}" {remark} ] .
    """
    part.add_file("-graph.ttl", turtle)
    notes = [secret.text(), {"@value": secret.text(), "@language": "!"}]
    record = {"@type": "cidoc:E21_Person", NAME: "Ugo", NOTE: notes, "gmn:P96_1_has_mother": hidden}
    part.add_file("-plain.json", [record, {"@id": hidden, NAME: secret.text()}])


def used_in_omeka(part, mark):
    secret, number = part.secret, part.secret.number()
    mark(part, address(number))
    son = omeka_exports.public_item(part, {omeka_exports.FATHER: [link(number, secret.text())]})
    omeka_exports.add_export(part, [son, person(number, secret.text())])


def used_in_tree(part, mark, lines):
    if mark is marked_in_mapping:
        part.needs_its_mapping()
    mark(part, add_tree(part, lines, _NO_MARK))


def tree_with_awkward_name(part):
    """A table spells the file's name as it is, where the tree's addresses encode it."""
    name = part.name
    part.name += part.one_of(["-Città", "-Citta\u0300", "-Doria's (1)"])
    marked_in_table(part, add_tree(part, PRIVATE_PERSONS["person"], _NO_MARK))
    part.name = name


def named_by_row_without_id(part, make_secret):
    """The row's address must not depend on a link or a text that is withheld from it."""
    part.needs_its_mapping()
    key, value = make_secret(part)
    part.add_table([{"Name": part.public_name, "Other": value}], "-rows")
    part.mapping += f"""
        [[table]]
        file = "{part.name}-rows.*"
        records.son = {{ class = "Person", "has name" = "{{Name}}", "{key}" = "{{Other}}" }}
    """


# Each of these returns a key of a mapping, and a value for it that other input makes private.


def private_id(part):
    row = {"id [private]": part.secret.id(), "class": "Person", "has name": "Ugo"}
    part.add_table([row], "-marks")
    return "has father", row["id [private]"]


def private_identifier(part):
    row = {"id": part.secret.id(), "dcterms:identifier": part.secret.id(), "is public": "no"}
    part.add_table([row | {"class": "Person"}], "-marks")
    return "has father", row["dcterms:identifier"]


def private_page(part):
    return "has father", marked_in_omeka(part).replace("api/items", "s/genoa/item")


def private_quotation(part):
    return "dcterms:description", f"See {marked_in_omeka(part)} for {part.secret.text()}"


def value_repeated_in_table(part):
    """The table's reader tidies the spaces of a name, and Omeka's does not."""
    secret = part.secret.text() + part.secret.one_of(["", "\u00a0de  Mari"])
    values = {NAME: [text(part.public_name), text(secret, public=False)]}
    omeka_exports.add_export(part, [omeka_exports.public_item(part, values)])
    part.add_table([{"id": address(part.number), "class": "Person", "has name": secret}])


def internal_output_among_the_inputs(part):
    """An earlier run wrote the private values into the folder, where nothing marks them."""
    plain_tables.marked_columns(part, "{} [private]")
    command = "expand data --force --include-internal --to ntriples"
    part.add_file("-earlier.nt", run(part.files, [command]).published[command])


# Each of these joins an unmarked record to a private one by “same as”, and returns its id.


def same_as_chain(part):
    """The chain runs through a link each way, and through an outside address."""
    first, second, third = (part.secret.id() for _ in range(3))
    outside = f"http://viaf.org/viaf/{part.secret.number()}"
    rows = [
        {"id": first, "same as": marked_in_tree(part)},
        {"id": second, "same as": f"{first} | {outside}"},
        {"id": third, "same as": outside},
    ]
    part.add_table([row | {"class": "Person"} for row in rows], "-same")
    return third


def same_as_from_row(part, other=None):
    other = other or part.secret.id()
    row = {"id": part.secret.id(), "class": "Person", "is public": "no", "same as": other}
    part.add_table([row], "-same")
    return other


def same_as_from_cell(part):
    other = part.secret.id()
    row = {"id": other, "class": "Person", "same as [private]": marked_in_table(part)}
    part.add_table([row], "-same")
    return other


def same_as_from_item(part):
    other = f"https://example.org/{part.secret.id()}"
    item = omeka_exports.hidden_item(part, part.secret.number()) | {"owl:sameAs": [text(other)]}
    omeka_exports.add_export(part, [item])
    return other


def same_as_identifier(part):
    other = part.secret.id()
    row = {"id": other, "class": "Person", "same as": private_identifier(part)[1]}
    part.add_table([row], "-same")
    return other


def same_as_without_id(part):
    """The father has no id, and shares the digest in his address with his son."""
    part.needs_its_mapping()
    row = {"Name": part.public_name, "Father": part.secret.text(), "Is": marked_in_table(part)}
    part.add_table([row], "-rows")
    part.mapping += f"""
        [[table]]
        file = "{part.name}-rows.*"
        records.son = {{ class = "Person", "has name" = "{{Name}}", "has father" = "@p" }}
        records.p = {{ class = "Person", "has name" = "{{Father}}", "same as" = "{{Is}}" }}
    """


def _name(function):
    return function.__name__.split("_")[-1]


_MARKS = [marked_in_table, marked_in_mapping, marked_in_omeka]
_SAME_AS = [
    same_as_chain,
    same_as_from_row,
    same_as_from_cell,
    same_as_from_item,
    same_as_identifier,
]
_TREES = PRIVATE_PERSONS | {"source": PRIVATE_DETAILS["source"]}
MIXED_INPUTS = {
    **{
        f"{_name(mark)}-to-{_name(use)}": partial(use, mark=mark)
        for mark in [*_MARKS, marked_in_tree]
        for use in [used_in_table, used_in_mapping, leads_to_record_without_id, used_in_rdf]
    },
    **{
        f"{_name(mark)}-to-omeka": partial(used_in_omeka, mark=mark)
        for mark in [marked_in_table, marked_in_mapping]
    },
    **{
        f"{_name(mark)}-to-tree-{name}": partial(used_in_tree, mark=mark, lines=lines)
        for mark in _MARKS
        for name, lines in _TREES.items()
    },
    **{
        f"digest-of-{_name(each)}": partial(named_by_row_without_id, make_secret=each)
        for each in [private_id, private_identifier, private_page, private_quotation]
    },
    **{
        f"same-{_name(mark)}-to-{_name(use)}": partial(use, mark=mark)
        for mark in _SAME_AS
        for use in [used_in_table, used_in_mapping]
    },
    "same-to-omeka": partial(used_in_omeka, mark=same_as_from_row),
    "same-to-tree": partial(used_in_tree, mark=same_as_from_row, lines=_TREES["person"]),
    "same-minted": same_as_without_id,
    "earlier": internal_output_among_the_inputs,
    "awkward": tree_with_awkward_name,
    "repeated": value_repeated_in_table,
}
