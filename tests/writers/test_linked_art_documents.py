"""Uncertain dates, measures, clauses and withheld values in Linked Art. The data is invented."""

import pytest

from tests.support import EX, GMN, report, write
from tests.writers.test_linked_art import PERSON, assigned, export, having, ids, load, part, texts


@pytest.mark.parametrize(
    ("date", "begin", "end"),
    [
        ("a. 1402", None, "1402-12-31T23:59:59Z"),
        ("p. 1447", "1447-01-01T00:00:00Z", None),
        ("c. 1410", "1400-01-01T00:00:00Z", "1420-12-31T23:59:59Z"),
        ("1410s", "1410-01-01T00:00:00Z", "1419-12-31T23:59:59Z"),
    ],
)
def test_uncertain_dates_keep_their_bounds_and_their_words(date, begin, end):
    span = export(f'{PERSON} gmn:P100i_1_has_death_date "{date}" .')["p"]["died"]["timespan"]
    assert (span.get("begin_of_the_begin"), span.get("end_of_the_end")) == (begin, end)
    assert texts(span)[0] == date


def test_a_lease_with_its_amount_term_condition_and_stated_age():
    records = export(
        PERSON
        + """gmn:P1_1_has_name "Marta" .
        :l a gmn:Lease_Contract ; gmn:indicates_object_of_lease :p ; gmn:documents_term "5" ;
            gmn:documents_amount "12 lire 10 soldi" ; gmn:documents_condition "To be freed" .
        [] rdf:subject :l ; rdf:predicate gmn:indicates_object_of_lease ; rdf:object :p ;
            gmn:stated_age "20" ."""
    )
    measures = {each["type"]: each for each in assigned(records["l"], "refers_to")}
    amount, term = measures["MonetaryAmount"], measures["Dimension"]
    assert (amount["value"], amount["currency"]["_label"]) == (12.5, "lire")
    assert "12 lire 10 soldi" in texts(amount, "referred_to_by")
    assert (term["value"], term["unit"]["id"]) == (5, GMN + "unit_year")
    (stated,) = having(records["p"], "attributed_by", GMN + "statement_of_age")
    assert [(each["value"], each["unit"]) for each in stated["assigned"]] == [(20, term["unit"])]
    assert "born" not in records["p"]
    clauses = [
        records[each["id"].removeprefix(EX)] for each in assigned(records["l"], "conceptual_part")
    ]
    assert [each["_label"].rpartition(": ")[2] for each in clauses] == ["To be freed", "Marta"]
    assert {assigned(each, "conceptually_part_of")[0]["id"] for each in clauses} == {EX + "l"}


SALE = {
    "id": "c",
    "class": "Sales Contract",
    "indicates seller": "s",
    "documents buyer": "b",
    "documents sale price amount": "12 lire",
}


@pytest.mark.parametrize(
    ("on_sale", "on_buyer", "is_x_private", "payers", "payees"),
    [
        ({}, {}, False, ["b"], ["s"]),
        ({"documents payment provider for buyer": "x"}, {}, True, [], ["s"]),
        ({"documents payment provider for buyer [private]": "x"}, {}, False, [], ["s"]),
        ({"documents payment recipient for seller [private]": "x"}, {}, False, ["b"], []),
        ({"documents payer": "x"}, {}, True, [], ["s"]),
        ({}, {"has payment provided by": "x"}, True, [], ["s"]),
    ],
)
def test_no_party_is_said_to_pay_where_a_payer_is_withheld(
    on_sale, on_buyer, is_x_private, payers, payees
):
    rows = {
        "c": SALE | on_sale,
        "s": {"id": "s", "class": "Person"},
        "b": {"id": "b", "class": "Person"} | on_buyer,
        "x": {"id": "x", "class": "Person", "is public": "no" if is_x_private else "yes"},
    }
    for name, row in rows.items():
        write(f"tables/{name}.csv", f"{','.join(row)}\n{','.join(row.values())}\n")
    done = report("expand", "tables", "--base", EX, "--to", "linked-art", "-o", "out")
    assert [each["message"] for each in done["findings"] if each["severity"] == "violation"] == []
    payment = part(load("out")[EX + "c/acquisition"], "Payment")
    assert ids(payment, "paid_from") == [EX + each for each in payers]
    assert ids(payment, "paid_to") == [EX + each for each in payees]
