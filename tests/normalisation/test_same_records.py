"""Records that are the same count as one, and are still published as they were entered."""

from pathlib import Path

import networkx
import pytest
from rdflib import OWL, URIRef

from tests.readers.omeka_export import address, link, person
from tests.support import EX, expanded, gmn, report, write

BASE = ("--base", EX)
VIAF = "http://viaf.org/viaf/1"
FAMILY = """id,class,has name,gender,has birth date,same as,has spouse,has father
a,Person,Luca Pinasco,male,1400,,c,
b,Person,Lucas de Pinascho,male,,a,d,f
c,Person,Alda,,,,a,
d,Person,Bianca,,,,b,
e,Person,Ugo,,,,,a | b
f,Person,Oberto,,,,,
"""


def findings(table, *flags):
    found = report("validate", write("t.csv", table), *BASE, *flags)["findings"]
    return [
        (
            f["rule"],
            (f["focus"] or "").removeprefix(EX),
            f["source"]["row"],
            f["source"].get("column"),
        )
        for f in found
    ]


def test_merging_gives_no_false_finding():
    assert findings(FAMILY) == []


@pytest.mark.parametrize(("first", "second"), [("", "a"), ("b", ""), (VIAF, VIAF)])
def test_a_rule_sees_both_records_and_names_the_cell_at_fault(first, second):
    table = f"""id,class,has birth date,has death date,same as
        a,Person,,1420,{first}
        b,Person,1450,,{second}"""
    assert findings(table) == [("birth-after-death", "b", 3, "C")]


def test_a_link_to_an_outside_address_leads_to_its_record():
    table = f"id,class,same as,has father\na,Person,{VIAF},\nb,Person,,a | {VIAF}"
    assert findings(table) == []


def test_a_record_that_is_the_same_as_its_father_is_its_own_parent():
    table = "id,class,same as,has father\na,Person,,\nb,Person,a,a"
    assert findings(table) == [("own-parent", "b", 3, "D")]


def test_a_row_with_only_the_link_needs_no_class():
    assert findings("id,class,has name,same as\na,Person,Luca,\nb,,,a") == []


def test_a_rule_of_the_project_sees_one_record():
    shapes = write(
        "own.ttl",
        """@prefix sh: <http://www.w3.org/ns/shacl#> .
        :born a sh:PropertyShape ; sh:targetSubjectsOf gmn:P97_1_has_father ;
            sh:path gmn:P98i_1_has_birth_date ; sh:minCount 1 .""",
    )
    assert [focus for _, focus, *_ in findings(FAMILY, "--shapes", shapes)] == ["e"]


def deeds(second_price):
    return f"""id,class,same as,indicates seller,documents buyer,documents transfer of,\
documents sale price amount
        s,Sales Contract,,a,b,c,100 lire
        t,Sales Contract,s,a,b,c,{second_price}
        a,Person
        b,Person
        c,E22 Human-Made Object"""


def test_each_entry_of_a_deed_may_give_its_price():
    assert findings(deeds("80 florins")) == []
    assert findings(deeds("80 lire | 90 lire")) == [("too-many-values", "t", 3, "G")]


def test_each_price_keeps_its_currency_on_the_site():
    assert (
        gmn("build", write("t.csv", deeds("80 florins")), *BASE, "--to", "html", "-o", "s").code
        == 0
    )
    page = Path("s/s/index.html").read_text("utf-8")
    assert "<dd>100 lire" in page
    assert "<dd>80 florins" in page
    assert " or " not in page


def test_a_remark_on_the_link_is_no_fault():
    data = """:a a cidoc:E21_Person . :b a cidoc:E21_Person ;
        owl:sameAs :a {| dcterms:source "f. 3r" |}, <http://viaf.org/viaf/1> {| rdfs:comment "x" |} ."""
    assert report("validate", write("t.ttl", data))["findings"] == []


def test_both_addresses_are_published_as_they_were_without_the_link():
    joined = expanded(write("t.csv", FAMILY), *BASE)
    apart = expanded(write("u.csv", FAMILY.replace(",a,d,f", ",,d,f")), *BASE)
    assert set(joined) ^ set(apart) == {(URIRef(f"{EX}b"), OWL.sameAs, URIRef(f"{EX}a"))}


def test_the_workbook_builds_to_the_same_statements():
    table = write("t.csv", FAMILY.replace("has father", "different from").replace("a | b", VIAF))
    assert gmn("build", table, *BASE, "-o", "out.xlsx").code == 0
    assert set(expanded("out.xlsx")) == set(expanded(table, *BASE))


def test_the_network_has_one_node_with_all_the_ties():
    assert gmn("network", write("t.csv", FAMILY), *BASE, "-o", "n.graphml").code == 0
    network = networkx.read_graphml("n.graphml").to_undirected()
    assert set(network) == {EX + name for name in "acdef"}
    assert set(network[f"{EX}a"]) == {EX + name for name in "cdef"}


def test_the_site_shows_one_page_at_every_address():
    table = write("t.csv", FAMILY.replace("1400,", "1400,old"))
    assert gmn("build", table, *BASE, "--to", "html", "-o", "s").code == 0
    [page] = {
        Path("s", name, "index.html").read_text().split("-->")[1] for name in ("a", "b", "old")
    }
    assert all(fact in page for fact in ("1400", "Lucas de Pinascho", "Alda", "Bianca", f"{EX}b"))
    assert Path("s/gmn-site/names.js").read_text().count("Luca Pinasco") == 1


def test_the_warning_about_privacy_names_the_row_and_nothing_else():
    table = "id,class,same as,is public\na,Person,,yes\nb,Person,,yes\nc,Person,b,no"
    assert findings(table) == [("record-empty", "a", 2, "B"), ("same-as-private", "", 3, None)]
    assert "same-as-private" not in [rule for rule, *_ in findings(table, "--include-internal")]


@pytest.mark.parametrize("other", [link(2), {"@id": address(2).replace("api/items", "s/g/item")}])
def test_a_private_item_withholds_the_item_that_it_is_the_same_as(other):
    hidden = person(1, "Luca") | {"o:is_public": False, "owl:sameAs": [other]}
    text = expanded(write("t.json", [hidden, person(2, "Luca"), person(3, "Alda")])).serialize()
    assert "Alda" in text
    assert "Luca" not in text
