"""Generates tables with mappings: each mark with each use that must not lift it."""

import json
import re
from functools import partial

from tests.privacy.plain_tables import CELL_MARKS, HEADING_MARKS, SWITCHES

# What a mapping may do with the marked column. MARKED stands for its heading, FIRST for the first
# letters of that, and CELL for a private cell. One text goes into the table, one into its record.
USES = {
    "unused": ("", ""),
    "ignore-rest": ('ignore = "*"', ""),
    "ignore-pattern": ('ignore = ["FIRST*"]', ""),
    "value": ("", '"has name from source" = "{MARKED}"'),
    "letter": ("", '"has name from source" = "{$A}"'),
    "editorial-note": ("", '"has editorial note" = "Entered as {MARKED}"'),
    "note": ("", '"P3 has note" = "Entered as {MARKED?nothing}"'),
    "unless": ("", '"P3 has note" = { value = "{Name}", unless = "{MARKED}" }'),
    "match": ("", '"P3 has note" = { value = "{MARKED}", match = "(?i)^(zqx[a-d]\\\\w+|y)" }'),
    "split": ("", '"has occupation" = { value = "{MARKED}", split = " " }'),
    "replace": ('replace."MARKED" = { "CELL" = "yes" }', '"P3 has note" = "{MARKED}"'),
    "empty": ('empty = ["CELL"]', '"P3 has note" = "{MARKED}"'),
    "range": ("", '"has death date" = { after = "{Born}", before = "{MARKED}" }'),
    "link": ("", '"has mother" = "{MARKED}"'),
    "annotation": ("", '"has loconym" = { value = "Genoa", "dcterms:source" = "{MARKED}" }'),
    "other-record": (
        'records.wife = { class = "Person", "has name" = "{MARKED}" }',
        '"has spouse" = "@wife"',
    ),
    "other-id": (
        'records.wife = { id = "{MARKED}", class = "Person" }',
        '"has spouse" = "@wife"',
    ),
}


def add_mapping(part, table="", person=""):
    """Map each row to a person. One with no id gets an address from what the row publishes."""
    own_id = part.one_of(['id = "{Person ID}"', '"dcterms:identifier" = "{Person ID}"'])
    part.mapping += f"""
        [[table]]
        file = "{part.name}.*"
        {table}
        [table.records.person]
        {own_id}
        class = "Person"
        "has name" = "{{Name}}"
        "has birth date" = "{{Born}}"
        {person}
    """


def public_row(part):
    return {"Person ID": f"{part.name}-luca", "Name": part.public_name, "Born": "1400"}


def hidden_row(part):
    return {"Person ID": part.secret.id(), "Name": part.secret.text(), "Born": part.secret.date()}


def switch(part):
    """Return the marked column's heading, its cell in a private row, and the table's rows."""
    heading, public, private = part.one_of(list(SWITCHES.values()))
    cell = part.one_of([each for each in private if each])
    rows = [{heading: part.one_of(public)} | public_row(part), {heading: cell} | hidden_row(part)]
    return heading, cell, rows


def cell(part):
    marked = part.one_of(CELL_MARKS).format(part.secret.text())
    return "Alias", marked, [{"Alias": ""} | public_row(part), {"Alias": marked} | hidden_row(part)]


def column(part):
    heading, secret = part.one_of(HEADING_MARKS).format("Alias"), part.secret.text()
    # Whether a private cell is filled is private too.
    other = {heading: part.secret.one_of(["", part.secret.text()]), "Name": "Ada", "Born": "1410"}
    other["Person ID"] = f"{part.name}-ada"
    return heading, secret, [{heading: secret} | public_row(part), other]


def marked_and_used(part, mark, use):
    heading, private_cell, rows = mark(part)
    quoted = json.dumps(private_cell)[1:-1]
    part.add_table(rows)
    names = {"MARKED": heading, "FIRST": heading[:4], "CELL": quoted}
    add_mapping(part, *(re.sub("|".join(names), lambda at: names[at[0]], text) for text in use))


def two_columns_of_marks(part):
    """The headings are no marks, so ``gmn init`` must find both switches by their cells."""
    rows = [
        public_row(part) | {"Status": "open", "Access": "open"},
        hidden_row(part) | {"Status": "internal", "Access": "open"},
        hidden_row(part) | {"Status": "open", "Access": "private"},
    ]
    part.add_table(rows)
    status = '{ value = "{Status}", match = "internal" }'
    access = '{ value = "{Access}", match = "private" }'
    add_mapping(part, person=f"private = [{status}, {access}]")


def no_headings(part):
    """The first row is a private one, which ``gmn init`` must not copy as headings."""
    rows = [
        [part.secret.text(), part.secret.text(), "private"],
        [part.public_name, "Ada", "public"],
    ]
    part.add_file(".csv", "".join(",".join(row) + "\n" for row in rows))
    part.mapping += f"""
        [[table]]
        file = "{part.name}.csv"
        header = 0
        records.person = {{ class = "Person", "has name" = ["{{$A}}", "{{$B}}"] }}
    """


def unpublished_values(part):
    """Later stages withhold these, so the reader must keep them out of the row's address."""
    part.needs_its_mapping()
    part.add_table([{"Name": part.public_name, "Remark": part.secret.text()}])
    part.mapping += f"""
        [[table]]
        file = "{part.name}.*"
        [table.records.person]
        class = "Person"
        "has name" = {{ value = "{{Name}}", "has editorial note" = "{{Remark}}" }}
        "has editorial note" = "{{Remark}}"
        "has name @private" = "{{Remark}}"
    """


def marked_key(part):
    part.needs_its_mapping()
    part.add_table([public_row(part) | {"Wife": part.secret.text(), "Wed": part.secret.date()}])
    wife = 'records.wife = { class = "Person", "has name" = "{Wife}" }'
    add_mapping(
        part, wife, '"has spouse [private]" = { value = "@wife", "marriage date" = "{Wed}" }'
    )


def marked_record(part):
    part.needs_its_mapping()
    part.add_table([public_row(part) | {"Wife": part.secret.text(), "Key": part.secret.id()}])
    key = part.one_of(["id", "dcterms:identifier"])
    wife = f'{{ "{key}" = "{{Key}}", class = "Person", "has name" = "{{Wife}}" }}'
    add_mapping(part, f'records."wife [private]" = {wife}', '"has spouse" = "@wife"')


def mapped_switch(part, key, public, private):
    """The wife has no id and no switch, but only her husband leads to her."""
    part.needs_its_mapping()
    rows = [
        public_row(part) | {"Flag": public, "Wife": "Ada Sella"},
        hidden_row(part) | {"Flag": part.secret.one_of(private), "Wife": part.secret.text()},
    ]
    part.add_table(rows)
    wife = 'records.wife = { class = "Person", "has name" = "{Wife}" }'
    add_mapping(part, wife, f'{key}\n"has spouse" = "@wife"')


MAPPED_TABLES = {
    **{
        f"{mark.__name__}-{name}": partial(marked_and_used, mark=mark, use=use)
        for mark in (switch, cell, column)
        for name, use in USES.items()
    },
    "two-marks": two_columns_of_marks,
    "no-headings": no_headings,
    "unpublished-values": unpublished_values,
    "marked-key": marked_key,
    "marked-record": marked_record,
    "open": partial(mapped_switch, key='"is public" = "{Flag}"', public="1", private=["0", ""]),
    "shut": partial(mapped_switch, key='private = "{Flag}"', public="", private=["x", "yes"]),
    "unreadable": partial(
        mapped_switch,
        key='"is public" = { value = "{Flag}", match = "^(yes|no)$" }',
        public="yes",
        private=["no", "not yet", ""],
    ),
}
