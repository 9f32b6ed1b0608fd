"""One deed entered twice is asked about once. The deeds here are invented."""

import pytest

from tests.support import EX, gmn, report, write

MAPPING = """
[[table]]
file = "sales*.csv"
[table.records.sale]
id = "{id}"
class = "Sales Contract"
"has title" = "{mark}"
"has enactment date" = "{date}"
"indicates seller" = "@seller"
"documents buyer" = "@buyer"
"documents transfer of" = { value = "@sold", "stated age" = "{age}" }
"documents sale price amount" = "{price}"
""" + "".join(
    f'[table.records.{role}]\nclass = "Person"\n"has name" = "{{{role}}}"\n'
    for role in ("seller", "buyer", "sold")
)
DEED = {
    "mark": "Rossi filza 2 fol. 14r",
    "date": "1441-05-03",
    "seller": "Giacomo Pinasco",
    "buyer": "Luca Verrina",
    "sold": "Maria",
    "age": "20",
    "price": "100 lire",
}


def sales(*, tables=2, **changes):
    """Write the deed and a changed copy, and return the arguments that read them."""
    header = ",".join(["id", *DEED]) + "\n"
    one, two = (",".join([n, *d.values()]) + "\n" for n, d in (("a", DEED), ("b", DEED | changes)))
    texts = [one, two] if tables == 2 else [one + two]
    files = [write(f"sales{n}.csv", header + text) for n, text in enumerate(texts)]
    return [*files, "--mapping", write("map.toml", MAPPING), "--base", EX]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"tables": 1},
        {"tables": 1, "date": "1441", "mark": "Rossi filza 2 fol. 14r *"},
        {"seller": "Iacobus de Pinascho"},
        {"mark": ""},
        {"mark": "Sale of Maria"},
        {"price": "110 lire"},
        {"date": "", "price": "", "sold": ""},
    ],
)
def test_a_deed_entered_twice_is_one_question(changes):
    result = report("validate", *sales(**changes))
    assert [pair["records"] for pair in result["duplicate_documents"]] == [[f"{EX}a", f"{EX}b"]]
    assert result["duplicates"] == []


@pytest.mark.parametrize(
    "changes",
    [
        {"sold": "Marta"},
        {"seller": "Oberto Pinasco"},
        {"seller": "Luca Verrina", "buyer": "Giacomo Pinasco"},
        {"date": "1441-05-04"},
        {"mark": "Rossi filza 2 fol. 15r"},
        {"mark": "Rossi filza 2 fol. 14v"},
        {"mark": "", "price": "110 lire"},
        {"tables": 1, "age": "12"},
        {"tables": 1, "price": "80 lire"},
        {"tables": 1, "sold": ""},
    ],
)
def test_other_deeds_and_further_rows_of_one_deed_are_no_duplicates(changes):
    assert report("validate", *sales(**changes))["duplicate_documents"] == []


def joined(*arguments):
    """Return the published sameAs links as sets of the two addresses' first parts."""
    lines = gmn("expand", *arguments, "--to", "ntriples").out.replace(EX, "").splitlines()
    links = [line.split()[::2] for line in lines if "owl#sameAs" in line]
    return {frozenset(end.strip("<>").split("/")[0] for end in link) for link in links}


@pytest.mark.parametrize(
    ("changes", "roles"),
    [
        ({}, ["seller", "buyer", "sold"]),
        ({"seller": "Iacobus de Pinascho"}, ["seller", "buyer", "sold"]),
        ({"age": "12"}, ["seller", "buyer"]),
    ],
)
def test_the_same_deed_has_the_same_parties_where_nothing_tells_them_apart(changes, roles):
    arguments = [write("same.csv", "id,same as\na,b\n"), *sales(**changes)]
    assert joined(*arguments) == {frozenset("ab"), *(frozenset([role]) for role in roles)}
    result = report("validate", *arguments)
    assert result["duplicate_documents"] == result["duplicates"] == []


def test_two_namesakes_in_one_role_are_not_joined():
    data = """:a a gmn:E31_2_Sales_Contract ; gmn:P70_1_indicates_seller :p, :q ;
        <http://www.w3.org/2002/07/owl#sameAs> :b .
    :b a gmn:E31_2_Sales_Contract ; gmn:P70_1_indicates_seller :r ."""
    persons = (f':{n} a cidoc:E21_Person ; gmn:P1_1_has_name "Luca Verrina" .' for n in "pqr")
    assert joined(write("data.ttl", data + "".join(persons))) == {frozenset("ab")}


def test_the_parties_of_different_deeds_are_asked_about():
    result = report("validate", write("no.csv", "id,different from\na,b\n"), *sales())
    assert result["duplicate_documents"] == []
    assert len(result["duplicates"]) == 2


def test_the_page_shows_both_deeds():
    gmn("validate", *sales(price="110 lire"), "--report", page := write("report.html", ""))
    section = page.read_text("utf-8").partition('<section id="documents">')[2]
    for words in ("but the price differs", "100 lire", "110 lire", "seller: Giacomo Pinasco"):
        assert words in section.partition("</section>")[0]
