"""Generates plain tables with each mark in docs/tables.md."""

from functools import partial

# A heading, the cells under it that publish a row, and those that withhold it.
SWITCHES = {
    "is-public": ("is public", ["yes", "1", "TRUE"], ["no", "0", "", "ask first"]),
    "omeka-switch": ("o:is_public", ["1"], ["0", ""]),
    "bulk-export": ("o:resource/o:is_public", ["1"], ["0", ""]),
    "question": ("Public?", ["yes"], ["no", ""]),
    "visibility": ("Visibility", ["public"], ["private", "staff"]),
    "closed": ("private", ["", "no", "0"], ["yes", "x", "until 2050"]),
    "is-closed": ("is private", ["", "false"], ["true", "1"]),
    "tick": ("Confidential deed", [""], ["yes", "x"]),
}
CELL_MARKS = ["{} [private]", "{} §private", "[Private] {}", "{} (confidential)"]
HEADING_MARKS = ["{} [private]", "{} §private", "{} (Private)", "{} @private", "{} [riservato]"]


def public_rows(part, hidden_id):
    """Return two persons and a sale, which link to the hidden person in several ways."""
    luca, ada = f"{part.name}/luca", f"{part.name}/ada"
    return [
        {"id": luca, "class": "Person", "has name": part.public_name, "has father": hidden_id},
        {
            "id": part.one_of([ada, ""]),
            "class": "Person",
            "has name": "Ada Sella",
            "has spouse": f"{luca} | {hidden_id}",
            "marriage date": f"1430 | {part.secret.date()}",
            "has editorial note": part.secret.text(),
        },
        {
            "id": part.one_of([f"{part.name}/sale", ""]),
            "class": "Sales Contract",
            "has enactment date": "1440",
            "indicates seller": part.one_of([hidden_id, f"{luca} | {hidden_id}"]),
            "documents buyer": luca,
            "documents witness": hidden_id,
        },
    ]


def hidden_row(part, hidden_id):
    secret = part.secret
    return {
        "id": hidden_id,
        "class": secret.one_of(["Person", "Person", "E74 Group", secret.text()]),
        "has name": secret.text(),
        "has birth date": secret.date(),
        "has occupation": secret.text(),
        "gender": secret.one_of(["male", "female", secret.text()]),
        "has mother": secret.one_of([f"{part.name}/luca", f"{part.name}/ada", secret.id()]),
    }


def switched_row(part, switch):
    heading, public, private = switch
    hidden_id = part.secret.id()
    rows = [row | {heading: part.one_of(public)} for row in public_rows(part, hidden_id)]
    hidden = hidden_row(part, hidden_id) | {heading: part.secret.one_of(private)}
    rows.insert(part.secret.one_of(range(4)), hidden)
    part.add_table(rows)


def marked_cell(part):
    hidden = hidden_row(part, part.secret.id())
    heading = part.one_of(["has name", "has occupation", "has birth date"])
    hidden[heading] = part.one_of(CELL_MARKS).format(hidden[heading])
    part.add_table([*public_rows(part, hidden["id"]), hidden])


def marked_columns(part, mark):
    luca = {"id": part.one_of([part.name, ""]), "class": "Person", "has name": part.public_name}
    hidden = hidden_row(part, "")
    del hidden["id"], hidden["class"]
    part.add_table([luca | {mark.format(heading): cell for heading, cell in hidden.items()}])


def marked_columns_of_sale(part):
    """Expansion combines these with public values: an amount with its currency, and so on."""
    luca, ada, secret = f"{part.name}/luca", f"{part.name}/ada", part.secret
    sale = {
        "class": "Sales Contract",
        "indicates seller": luca,
        "documents buyer [private]": secret.one_of([luca, ada, f"{luca} | {secret.id()}"]),
        "documents transfer of": ada,
        "stated age [private]": secret.one_of(["", "22", secret.text()]),
        "documents sale price amount": part.one_of(["450", "12 lire 10 soldi"]),
        "documents sale price currency [private]": secret.one_of(["", "ducats", "Genoese lira"]),
        "has enactment date [private]": secret.date(),
    }
    persons = [
        {"id": each, "class": "Person", "has name": part.public_name} for each in (luca, ada)
    ]
    part.add_table([*persons, sale])


def marked_ids(part):
    first, second = part.secret.id(), part.secret.id()
    rows = [
        {"id [private]": first, "class": "Person", "has name": part.public_name},
        {"id [private]": second, "class": "Person", "has name": "Ada", "has father": first},
    ]
    part.add_table(rows)
    part.add_table([{"class": "Person", "has name": "Ugo", "has mother": second}], "-links")


def marked_table(part, ending="-more", **mark):
    hidden_id = part.secret.id()
    part.add_table(public_rows(part, hidden_id))
    part.add_table([hidden_row(part, hidden_id)], ending, **mark)


def title_over_columns(part):
    row = {"id": part.name, "class": "Person", "has name": part.public_name}
    row |= {"has occupation": part.secret.text(), "has birth date": part.secret.date()}
    part.add_table([row], titles=[["Person", "", "", "Confidential", ""]])


PLAIN_TABLES = {
    **{f"plain-{name}": partial(switched_row, switch=each) for name, each in SWITCHES.items()},
    **{f"column-{n}": partial(marked_columns, mark=each) for n, each in enumerate(HEADING_MARKS)},
    "cell": marked_cell,
    "sale": marked_columns_of_sale,
    "ids": marked_ids,
    "file-name": partial(marked_table, ending=" (private)"),
    "sheet-name": partial(marked_table, sheet="Restricted"),
    "title": partial(marked_table, titles=[["Persons (do not publish)"]]),
    "group-title": title_over_columns,
}
