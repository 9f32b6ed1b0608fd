"""The register of addresses: records with no id keep their addresses from edition to edition."""

import csv
import random
from pathlib import Path

import pytest
from rdflib import OWL, RDFS

from gmn_toolkit.model.address_register import register_text
from gmn_toolkit.model.config import Config
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.options import Options
from gmn_toolkit.readers.all_inputs import read
from gmn_toolkit.readers.options import ReadOptions
from tests.support import EX, ROOT, archive, gmn, parse, rule_ids, write

MAPPING = """
[[table]]
file = "*sales.*"
ignore = ["Notes"]
records.seller = { class = "Person", "has name" = "{Seller}" }
records.buyer = { class = "Person", "has name" = "{Buyer}" }

[table.records.sale]
class = "Sales Contract"
"has title" = "{Title}"
"has enactment date" = "{Date}"
"documents sale price amount" = "{Price} lire"
"indicates seller" = "@seller"
"documents buyer" = "@buyer"
"""
HEADER = "Title,Date,Seller,Buyer,Price,Notes,private"
# Invented.
ROWS = [
    "Deed 1,1450-03-01,Luca Doria,Ugo Spinola,80,wool,",
    "Deed 2,1450-04-02,Marco Cattaneo,Pietro Lomellino,95,silk,",
    "Deed 3,1451-05-03,Antonio Grillo,Nicola Vivaldi,120,salt,",
]


def project(rows, header=HEADER, mapping=MAPPING, name="sales.csv", register="addresses.csv"):
    for old in Path().glob("*sales.*"):
        old.unlink()
    write(name, "\n".join([header, *rows]) + "\n")
    write("mapping.toml", mapping)
    key = f'addresses = "{register}"' if register else ""
    write("gmn.toml", f'inputs = ["*.?sv"]\nmapping = ["mapping.toml"]\nbase = "{EX}"\n{key}')


def publish(*flags):
    """Build, and return the address of each record by its label."""
    result = gmn("build", "-o", "out.ttl", *flags)
    assert result.code == 0, result.err
    labels = parse(Path("out.ttl").read_text("utf-8")).subject_objects(RDFS.label)
    return {
        str(label): str(node) for node, label in labels if node.removeprefix(EX).count("/") == 1
    }


def edited(old, new, rows=ROWS):
    assert any(old in row for row in rows)
    return [row.replace(old, new) for row in rows]


def about_addresses():
    return [rule for rule in rule_ids("validate") if "address" in rule]


def mark_private(address):
    write("marks.csv", f"id,class,is public\n{address},Person,no\n")


@pytest.fixture
def first():
    project(ROWS)
    return publish()


def test_first_build_moves_nothing(first):
    project(ROWS, register=None)
    assert len(first) == 9
    assert publish() == first
    project(edited(",80,", ",85,"), register=None)
    assert publish()["Luca Doria"] != first["Luca Doria"]


def test_corrected_row_keeps_its_addresses_and_is_reported_once(first):
    project(edited("1450-03-01", "1450-03-07", edited(",80,", ",85,"))[::-1])
    assert about_addresses() == ["address-kept"]
    assert publish() == first
    assert about_addresses() == []
    assert publish() == first


def test_moved_columns_another_file_and_a_new_column_move_nothing(first):
    def turned(row):
        return "\t".join(row.split(",")[::-1])

    mapping = MAPPING.replace('ignore = ["Notes"]', "") + 'description = "{Notes}"'
    project([*map(turned, ROWS)], turned(HEADER), mapping, "my-sales.tsv")
    assert about_addresses() == []
    assert publish() == first


def test_respelt_party_stays_and_replaced_party_is_new(first):
    project(edited("Ugo Spinola", "Ugo Fieschi", edited("Luca Doria", "Luca Dorria")))
    assert about_addresses() == ["address-new", "address-kept"]
    second = publish()
    assert (second["Luca Dorria"], second["Deed 1"]) == (first["Luca Doria"], first["Deed 1"])
    assert second["Ugo Fieschi"] not in first.values()


def test_document_with_another_title_stays(first):
    project(edited("Deed 1", "Sale of wool"))
    publish()
    project(edited("Deed 1", "Notary's draft"))
    assert publish()["Notary's draft"] == first["Deed 1"]


def test_two_candidates_both_get_new_addresses(first):
    project([*ROWS[1:], ROWS[0].replace(",80,", ",81,"), ROWS[0].replace(",80,", ",82,")])
    assert about_addresses() == ["address-new"] * 2
    publish()
    assert first["Deed 1"].rpartition("/")[2] not in Path("out.ttl").read_text("utf-8")


def test_deleted_address_goes_to_no_other_row_but_returns_with_its_own(first):
    project(ROWS[1:])
    publish()
    project(edited(",80,", ",85,"))
    assert publish()["Deed 1"] != first["Deed 1"]
    project(ROWS[1:])
    publish()
    project(ROWS)
    assert publish() == first


def test_row_that_takes_a_corrected_rows_old_text_is_new(first):
    corrected = edited("Deed 1,", "Deed 9,")
    project(corrected)
    publish()
    project([*corrected, ROWS[0]])
    third = publish()
    assert third["Deed 9"] == first["Deed 1"] != third["Deed 1"]


def test_register_forgets_a_row_that_turns_private(first):
    registers = []
    for secret in ("Luca Doria", "Someone Else"):
        before = Path("addresses.csv").read_bytes()
        project(edited("Luca Doria", secret, edited("wool,", "wool,yes")))
        publish()
        registers.append(Path("addresses.csv").read_text("utf-8"))
        Path("addresses.csv").write_bytes(before)
    assert registers[0] == registers[1]
    assert "Luca" not in registers[0]
    assert "Marco" in registers[0]


def test_mark_on_a_registered_address_holds_through_corrections(first):
    mark_private(first["Luca Doria"])
    for price in (85, 86, 86):
        project(edited(",80,", f",{price},"))
        assert publish() == {name: a for name, a in first.items() if name != "Luca Doria"}
        assert "Luca" not in Path("addresses.csv").read_text("utf-8")


def test_answers_hold_through_corrections(first):
    pair = f"{first['Luca Doria']},{first['Marco Cattaneo']}"
    write(
        "answers.csv", f"Question,Answer,First address,Second address\nSame person?,same,{pair}\n"
    )
    project(edited(",80,", ",85,"))
    publish()
    same = parse(Path("out.ttl").read_text("utf-8")).subject_objects(OWL.sameAs)
    assert [",".join(each) for each in same] == [pair]


def test_deed_that_is_the_same_as_a_private_one_takes_its_parties_along(first):
    write(
        "marks.csv",
        f"id,class,same as,is public\nsecret,Sales Contract,{first['Deed 1']},no\n",
    )
    project(edited(",80,", ",85,"))
    assert first.keys() - publish().keys() == {"Deed 1", "Luca Doria", "Ugo Spinola"}
    # The register has kept nothing of the corrected row, so it can no longer vouch for it.
    assert "private-address-lost" in about_addresses()


def test_marked_address_whose_row_is_lost_stops_the_build(first):
    mark_private(first["Luca Doria"])
    project([*ROWS[1:], "Deed 7,1460-01-01,Luca Doria,Gino Negro,10,,"])
    assert "private-address-lost" in about_addresses()
    assert gmn("build", "-o", "out.ttl").code == 1


def test_only_public_output_writes_the_register(first):
    before = Path("addresses.csv").read_bytes()
    project(edited(",80,", ",85,"))
    assert publish("--include-internal") == first
    gmn("validate")
    answer = gmn("query", "-q", write("all.rq", "SELECT ?s { ?s ?p ?o }"), "--to", "csv").out
    assert first["Luca Doria"] in answer
    project(edited(",80,", ",-5,"))
    assert gmn("build", "-o", "out.ttl").code == 1
    assert Path("addresses.csv").read_bytes() == before


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda text: "<<<<<<< HEAD\n" + text, "merge conflict"),
        (lambda text: text.replace("format 1", "format 2"), "later release"),
        (lambda text: text[: text.rindex("\n", 0, -1) + 1], "written with 9"),
        (lambda text: text[:-9], "line 11 is damaged"),
        (lambda text: text.replace(",published,", ",kept,", 1), "line 3 is damaged"),
        (lambda text: "", "first line"),
    ],
)
def test_damaged_register_stops_the_run(first, damage, words):
    text = damage(Path("addresses.csv").read_text("utf-8"))
    write("addresses.csv", text)
    result = gmn("build", "sales.csv", "-o", "out.ttl")
    assert (result.code, words in result.err) == (2, True), result.err
    assert Path("addresses.csv").read_text("utf-8") == text


def test_real_sales_keep_their_addresses_through_corrections():
    def addresses(rows):
        """Publish, and return the addresses that each row has, by the row's hidden number."""
        with Path("sales-master.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, [*rows[0]])
            writer.writeheader()
            writer.writerows(rows)
        reading = read(["sales-master.csv"], ReadOptions.of(options, ontology, config))
        write("addresses.csv", register_text(reading.addresses))
        return {
            (rows[reading.source(n).row - 2]["Year"], term.split("/")[-2]): term
            for n, term in enumerate(reading.subjects)
            if term.startswith("<")
        }

    options = Options(base=EX, mapping=[ROOT / "examples/archive/contracts.toml"])
    ontology, config = Ontology.load(), Config(addresses=Path("addresses.csv"))
    with next(archive().rglob("sales-master.csv")).open(encoding="cp1252", newline="") as file:
        rows = [row | {"Year": str(n)} for n, row in enumerate(csv.DictReader(file))]
    chance = random.Random(1)
    chance.shuffle(rows)
    rows, added = rows[20:], rows[:20]
    before = addresses(rows)
    for row in rows[:200]:
        filled = [name for name, cell in row.items() if len(cell) > 1 and name != "Year"]
        for name in chance.sample(filled, chance.randint(1, 2)):
            row[name] = row[name][:-1] + ("1" if row[name][-1].isdigit() else "x")
    rows = rows[:-20] + added
    chance.shuffle(rows)
    after = addresses(rows)

    owners = {address: record for record, address in before.items()}
    assert [record for record, a in after.items() if owners.get(a, record) != record] == []
    staying = before.keys() & after.keys()
    assert sum(before[record] == after[record] for record in staying) >= 0.99 * len(staying) > 3000
