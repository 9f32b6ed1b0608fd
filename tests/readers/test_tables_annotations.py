"""Annotation columns of plain tables, and headings whose label a later term shares."""

import pytest

from tests.support import CRM, EX, gmn, write

LINKS = {"indicates seller": "a", "documents buyer": "b", "documents transfer of": "c"}
SELLER, BUYER, SOLD = LINKS
AGE = "stated age"


def output(path, *flags):
    run = gmn("expand", path, "--base", EX, "--to", "ntriples", *flags)
    assert run.code == 0, run.err
    return run.out


@pytest.mark.parametrize(
    ("columns", "ages"),
    [
        ([SELLER, BUYER, SOLD, AGE], {SOLD: 20}),
        ([SELLER, AGE, BUYER, SOLD], {SELLER: 20}),
        ([SOLD, AGE, SELLER, BUYER, AGE], {SOLD: 20, BUYER: 21}),
        ([AGE, SOLD], {SOLD: 20}),
    ],
)
def test_an_age_belongs_to_the_column_before_it(columns, ages):
    stated = iter(ages.values())
    cells = [f"{LINKS[column]}1" if column in LINKS else str(next(stated)) for column in columns]
    table = f"id,class,{','.join(columns)}\ns,Sales Contract,{','.join(cells)}"
    terms = {
        SELLER: "gmn:P70_1_indicates_seller",
        BUYER: "gmn:P70_2_documents_buyer",
        SOLD: "gmn:P70_3_documents_transfer_of",
    }
    turtle = ":s a gmn:E31_2_Sales_Contract ."
    turtle += "".join(f" :s {terms[c]} :{LINKS[c]}1 ." for c in columns if c in LINKS)
    for column, age in ages.items():
        turtle += f""" [] a gmn:Annotation ; rdf:subject :s ; rdf:predicate {terms[column]} ;
            rdf:object :{LINKS[column]}1 ; gmn:stated_age {age}.0 .""".replace(".0 .", " .")
    expected = output(
        write("t.ttl", turtle.replace("age 20", 'age "20"').replace("age 21", 'age "21"'))
    )
    assert output(write("t.csv", table)) == expected


def test_has_type_is_still_the_crms():
    assert f"<{EX}x> <{CRM}P2_has_type> <{EX}t1>" in output(write("t.csv", "id,has type\nx,t1"))


def test_a_label_that_we_add_yields_to_released_terms_and_to_a_projects_own():
    terms = """
        gmn:has_note a owl:DatatypeProperty ; rdfs:label "has note" .
        :age a owl:DatatypeProperty ; rdfs:label "stated age" .
    """
    table = write("t.csv", "id,has note,stated age\nx,torn,20")
    text = output(table, "--ontology", write("own.ttl", terms))
    assert f'<{EX}x> <{CRM}P3_has_note> "torn"' in text
    assert f'<{EX}x> <{EX}age> "20"' in text
