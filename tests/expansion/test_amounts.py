"""Amounts, terms and the value of goods, from the words entered to the CRM."""

import pytest
import rdflib

from tests.expansion.graphs import assert_adds, assert_same
from tests.support import CRM, EX, expanded, rule_ids, write

C = rdflib.Namespace(CRM)
SALE = ":d a gmn:E31_2_Sales_Contract ; gmn:P70_16_documents_sale_price_amount"
CURRENCY = "gmn:P70_17_documents_sale_price_currency"
LEASE = ":d a gmn:Lease_Contract ; gmn:documents_amount"


def measures(given, name="in.ttl", kind=C.E97_Monetary_Amount):
    """Each node's numbers, units and words."""
    graph = expanded(write(name, given), "--base", EX, "--force")
    paths = (C.P90_has_value, (C.P180_has_currency | C.P91_has_unit), C.P3_has_note)
    return sorted(
        tuple(
            "|".join(sorted(graph.value(v, rdflib.RDFS.label) or v for v in graph[node:path]))
            for path in paths
        )
        for node in graph.subjects(rdflib.RDF.type, kind)
    )


def test_a_sum_gives_what_its_number_and_currency_give_and_its_words():
    apart = expanded(write("apart.ttl", f'{SALE} 12.5 ; {CURRENCY} "lire" .'))
    apart.add(
        (rdflib.URIRef(f"{EX}d/acquisition/price"), C.P3_has_note, rdflib.Literal("12 l. 10 s."))
    )
    assert_same(expanded(write("sum.ttl", f'{SALE} "12 l. 10 s." .')), apart)


def test_a_table_has_lire_soldi_and_denari():
    table = "id,class,documents amount,documents currency\na,Will,12 lire 10 soldi,lire\nb,Will,12.10.6,lire\n"
    assert measures(table, "in.csv") == [
        ("12.5", "lire", "12 lire 10 soldi"),
        ("12.525", "lire", "12.10.6"),
    ]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (f'{SALE} "12 l." ; {CURRENCY} "Genoese lira" .', [("12", "Genoese lira", "12 l.")]),
        (f'{SALE} "12 l." ; {CURRENCY} :c . :c rdfs:label "lira" .', [("12", "lira", "12 l.")]),
        (f'{SALE} "12 l." ; {CURRENCY} "ducats" .', [("", "ducats", ""), ("12", "lire", "12 l.")]),
        (f'{SALE} "90 l.", "40 dc." .', [("40", "ducats", "40 dc."), ("90", "lire", "90 l.")]),
        (f'{LEASE} "90 l.", "90 dc." .', [("90", "ducats", "90 dc."), ("90", "lire", "90 l.")]),
        (f'{LEASE} 90, "40 dc." .', [("40", "ducats", "40 dc."), ("90", "", "")]),
        (f'{LEASE} 1, 2 ; gmn:documents_currency "lire" .', [("1", "lire", ""), ("2", "lire", "")]),
        (
            f'{LEASE} 1, 2 ; gmn:documents_currency "lire", "ducats" .',
            [("", "ducats", ""), ("", "lire", ""), ("1", "", ""), ("2", "", "")],
        ),
        (
            f'{LEASE} 1 {{| gmn:documents_currency "lire" |}}, 2 {{| gmn:documents_currency "sommi" |}} .',
            [("1", "lire", ""), ("2", "sommi", "")],
        ),
        ('[] a gmn:Will ; gmn:documents_amount "1 l.", "2 fl." .', [("1", "lire", "1 l."), ("2", "florins", "2 fl.")]),
    ],
)  # fmt: skip
def test_an_amount_has_its_own_currency_or_none(given, expected):
    assert measures(given) == expected


def test_two_prices_or_two_currencies_of_a_sale_are_one_finding():
    for rest in ('"90 l.", "40 dc." .', f'"12 l." ; {CURRENCY} "ducats" .'):
        found = rule_ids("validate", write("in.ttl", f"{SALE} {rest}"))
        assert [rule for rule in found if not rule.startswith("sale-no")] == ["too-many-values"]


def test_a_private_amount_leaves_no_currency_and_a_private_part_no_total():
    assert measures("id,class,documents amount [private]\na,Will,50 dc.\n", "in.csv") == []
    table = "id,class,has monetary value lire,has monetary value soldi [private]\na,Moveable Property,12,10\n"
    assert measures(table, "in.csv") == [("", "", "")]


def test_a_projects_own_currency_is_read():
    own = ':sommo a cidoc:E98_Currency ; rdfs:label "sommi" ; gmn:writtenAs "som" .'
    given = write("in.ttl", f'{LEASE} "3 som." .')
    graph = expanded(given, "--ontology", write("own.ttl", own))
    assert list(map(str, graph.objects(None, C.P180_has_currency / rdflib.RDFS.label))) == ["sommi"]


def test_a_term_keeps_its_unit_and_is_no_time_span():
    given = ':d a gmn:Lease_Contract ; gmn:documents_term 10, "8 mesi", "P1M15D"^^xsd:duration .'
    assert measures(given, kind=C.E54_Dimension) == [
        ("", "", "P1M15D"),
        ("10", "years", ""),
        ("8", "months", "8 mesi"),
    ]
    assert not set(expanded("in.ttl").predicates()) & {C["P4_has_time-span"], C.P191_had_duration}


def test_the_lire_soldi_and_denari_of_goods_make_one_amount():
    assert_adds(
        """:g a gmn:E22_2_Moveable_Property ; gmn:has_monetary_value_currency :lira ;
            gmn:has_monetary_value_lire 12 ; gmn:has_monetary_value_soldi 10 ;
            gmn:has_monetary_value_denari 6 .""",
        "<g/valuation/amount> cidoc:P90_has_value 12.525 ; cidoc:P180_has_currency :lira .",
    )


def test_a_figure_of_any_length_is_a_finding_and_no_fault():
    digits = "9" * 5000
    given = f':d a gmn:E31_1_Contract ; gmn:documents_amount "{digits} 1/2" ; gmn:documents_term "P{digits}Y" .'
    assert sorted(rule_ids("validate", write("in.ttl", given))) == [
        "number-invalid",
        "term-invalid",
    ]
