"""``gmn query`` against SPARQL 1.1. Each expected value is worked out from the standard."""

import pytest

from tests.views.test_query import rows

DATA = """
:a a cidoc:E21_Person ; :n "9"^^xsd:int ; :price 0.00 ; :debt -5.50, +5 ; :in :b .
:b a cidoc:E21_Person ; :n "10"^^xsd:int ; :price 1200.00 .
:c a cidoc:E21_Person .
"""


def answer(sparql):
    return rows(f"PREFIX : <https://example.org/> {sparql}", DATA)


@pytest.mark.parametrize(
    "ascending",
    [
        ['"9"^^xsd:int', '"10"^^xsd:int'],
        ['"-10"^^xsd:negativeInteger', '"9"^^xsd:unsignedByte', "9.50", '"10"^^xsd:long', "1.1e1"],
        ['"-INF"^^xsd:double', "-5", "+3", "007", '"INF"^^xsd:float'],
        ['"false"^^xsd:boolean', '"1"^^xsd:boolean'],
        ['"1450-01-02T01:00:00+05:00"^^xsd:dateTime', '"1450-01-01T22:00:00Z"^^xsd:dateTime'],
        ['"1450-01-01T10:00:00Z"^^xsd:dateTime', '"1450-01-01T10:00:00.5Z"^^xsd:dateTime'],
        ['"-0100"^^xsd:gYear', '"-0044"^^xsd:gYear', '"1450-03"^^xsd:gYearMonth'],
        ["<urn:z>", '"B"', '"a"', '"a b"', '"é"'],
    ],
)
def test_min_and_max_are_the_ends_of_order_by(ascending):
    texts = [each.split("^^")[0].strip('"<>') for each in ascending]
    values = f"{{ VALUES ?x {{ {' '.join(reversed(ascending))} }} }}"
    assert answer(f"SELECT ?x {values} ORDER BY ?x") == texts
    assert answer(f"SELECT ?x {values} ORDER BY DESC(?x)") == texts[::-1]
    assert answer(f"SELECT (MIN(?x) AS ?a) (MAX(?x) AS ?b) {values}") == [f"{texts[0]} {texts[-1]}"]


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("IF(1200.00, 'y', 'n')", "y"),
        ("IF(0.00, 'y', 'n')", "n"),
        ("IF('0'^^xsd:boolean, 'y', 'n')", "n"),
        ("IF(COALESCE(?none, '1'^^xsd:int), 1.50, 2)", "1.50"),
        ("IF(?none, 'y', 'n')", "-"),
        ("!0.0 && 1.0", "true"),
        ("COALESCE(1 / 0, 2.50) * 2", "5"),
        ("SUBSTR('Genoa', 02, '3'^^xsd:int)", "eno"),
        ("STR(+5)", "+5"),
        ("STR(-5.50)", "-5.50"),
        ("7 -2 -1", "4"),
        ("7+2*-3", "1"),
        ("- -5 - +.5", "4.5"),
        ("8 / 2 / 2", "2"),
        ("1<+2", "true"),
        ("-5.0 IN (1, -5)", "true"),
        ("STR(STRDT('4.50', xsd:decimal))", "4.50"),
        ("STRDT('4.50', xsd:decimal) + 1", "5.5"),
        ("DATATYPE(STRDT('9', xsd:int)) = xsd:int", "true"),
        ("STRDT('a'@la, xsd:string)", "-"),
        ("sameTerm(1.0, 1.00)", "false"),
        ("xsd:integer(4.50)", "4"),
    ],
)
def test_an_expression(expression, expected):
    assert answer(f"SELECT ({expression} AS ?x) {{}}") == [expected]


@pytest.mark.parametrize(
    ("sparql", "expected"),
    [
        ("BASE <urn:x:/a/> SELECT (IRI('odo') AS ?i) (URI('../b') AS ?j) {}", ["urn:x:/a/odo urn:x:/b"]),
        ("SELECT ?x { VALUES ?x { +5 -.5 +1e0 } } ORDER BY ?x", ["-.5", "+1e0", "+5"]),
        ("SELECT ?s { ?s :debt +5, -5.50 }", ["a"]),
        ("SELECT ?o { :a :in+ ?o }", ["b"]),
        ("SELECT ?s { ?s :price ?p } GROUP BY ?s HAVING (MAX(?p))", ["b"]),
        ("SELECT ?p { ?s :price ?p } GROUP BY ?p HAVING (?p)", ["1200.00"]),
        ("SELECT (SUM(?n) AS ?a) (AVG(?n) AS ?b) (MAX(?n) + 1 AS ?c) { ?s :n ?n }", ["19 9.5 11"]),
        ("SELECT (MAX(?n) AS ?m) { ?s a cidoc:E21_Person OPTIONAL { ?s :n ?n } }", ["10"]),
        ("SELECT (MAX(?n) AS ?m) (COUNT(?n) AS ?c) { :c :n ?n }", ["- 0"]),
        ("SELECT (isBlank(MIN(?x)) AS ?b) { { BIND(BNODE() AS ?x) } UNION { BIND(:a AS ?x) } }", ["true"]),
        ("SELECT (GROUP_CONCAT(?p) AS ?all) { :b :price ?p }", ["1200.00"]),
        ("SELECT (LANG(GROUP_CONCAT(?x)) = '' AS ?plain) { VALUES ?x { 'a'@la } }", ["true"]),
        ("SELECT ?y { VALUES (?x ?y) { (1.0 2) (1.00 1) (1 3) } } ORDER BY ?x ?y", ["1", "2", "3"]),
    ],
)  # fmt: skip
def test_a_query(sparql, expected):
    assert answer(sparql) == expected
