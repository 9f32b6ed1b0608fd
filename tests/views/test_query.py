"""``gmn query``. The expected rows are worked out by hand from the invented data here."""

import csv
import io
import json
import re
import sys
from pathlib import Path
from unittest import mock

import openpyxl
import pytest
import rdflib

import gmn_toolkit
from gmn_toolkit import GmnError
from gmn_toolkit.queries.translation import translate
from gmn_toolkit.rdf.namespaces import PREFIXES
from gmn_toolkit.rdf.sparql_tokens import Scanner
from tests.support import EX, gmn, reference, turtle, write

PEOPLE = """
:luca a cidoc:E21_Person ; gmn:P1_1_has_name "Luca" ;
    gmn:P1_3_has_patrilineal_name "Luca Pinasco q. Antonio" ;
    gmn:P11i_1_earliest_attestation_date "1450-03-15"^^xsd:date ;
    gmn:P11i_2_latest_attestation_date "1449"^^xsd:gYear ;
    cidoc:P70i_is_documented_in :early, :sameYear ; gmn:P11i_3_has_spouse :maria .
:maria a cidoc:E21_Person ; gmn:P1_1_has_name "Maria" ;
    gmn:P1_3_has_patrilineal_name "Maria Doria q. Oberto" ;
    gmn:P11i_1_earliest_attestation_date "1450"^^xsd:gYear ;
    gmn:P11i_2_latest_attestation_date "1450-06"^^xsd:gYearMonth .
:nicola a cidoc:E21_Person ; gmn:P1_1_has_name "Nicola" ;
    gmn:P11i_1_earliest_attestation_date "1439-12"^^xsd:gYearMonth .
:oberto a cidoc:E21_Person ; gmn:P1_1_has_name "Oberto" ;
    gmn:P11i_1_earliest_attestation_date "1460-01-02"^^xsd:date ; gmn:P98i_1_has_birth_date "a. 1402" ;
    gmn:P3_1_has_editorial_note "SECRET" .
:early a gmn:E31_2_Sales_Contract ; gmn:P94i_2_has_enactment_date "1448"^^xsd:gYear ;
    gmn:P70_16_documents_sale_price_amount 450.00 .
:sameYear a gmn:E31_2_Sales_Contract ; gmn:P94i_2_has_enactment_date "1450"^^xsd:gYear ;
    gmn:P70_16_documents_sale_price_amount 99.50 .
"""
PRICE = "?d gmn:P70_16_documents_sale_price_amount ?p"
FIRST = "?s gmn:P11i_1_earliest_attestation_date ?d"


def rows(sparql, data=PEOPLE, **options):
    found = gmn_toolkit.query(write("in.ttl", data), sparql, **options).rows()
    return [" ".join(cell or "-" for cell in row.values()).replace(EX, "") for row in found]


def run(sparql, *arguments, data=PEOPLE):
    return gmn("query", write("in.ttl", data), "--query", write("q.rq", sparql), *arguments)


def test_every_query_of_the_specification():
    pages = sorted((reference("").parent / "spec").glob("*.md"))
    blocks = r'```sparql\n(.*?)```|sh:select """(.*?)"""'
    queries = ["".join(q) for page in pages for q in re.findall(blocks, page.read_text(), re.S)]
    patronymics = ["luca Luca Pinasco q. Antonio", "maria Maria Doria q. Oberto"]
    assert [rows(query, expanded="aat:" in query) for query in queries] == [
        ["luca 1450-03-15 early 1448"],
        [
            *("nicola Nicola 1439-12 -", "maria Maria 1450 1450-06"),
            *("luca Luca 1450-03-15 1449", "oberto Oberto 1460-01-02 -"),
        ],
        ["1439 1", "1450 2", "1460 1"],
        ["luca 1450-03-15"],
        patronymics,
        patronymics[:1],
        patronymics,
        ["luca maria"],
    ]


@pytest.mark.parametrize(
    ("sparql", "expected"),
    [
        (f"SELECT ?p {{ {PRICE} }} ORDER BY ?p", ["99.50", "450.00"]),
        (f"SELECT (STR(?p) AS ?t) {{ {PRICE} FILTER(?p>100&&?p<500) }}", ["450.00"]),
        (f"SELECT (SUM(?p) AS ?all) (MAX(?p) AS ?most) {{ {PRICE} }}", ["549.5 450.00"]),
        (f"SELECT ?x {{ {PRICE} FILTER(?p IN (450, 3)) BIND(?p - 40 - 10 AS ?x) }}", ["400"]),
        (f"ASK {{ {PRICE} FILTER(DATATYPE(?p) = xsd:decimal && isNumeric(?p)) }}", ["true"]),
        ("SELECT ?d { ?d gmn:P70_16_documents_sale_price_amount 450.00 }", ["early"]),
        (f"SELECT ?s {{ {FIRST} FILTER(?d >= 1450 && ?d <= '1450') }}", ["luca", "maria"]),
        (f"SELECT ?s {{ {FIRST} FILTER(?d > '1450-02-01'^^xsd:date) }}", ["luca", "oberto"]),
        (f"SELECT (MIN(?d) AS ?a) (MAX(?d) AS ?b) {{ {FIRST} }}", ["1439-12 1460-01-02"]),
        (f"SELECT (MONTH(?d) AS ?m) {{ {FIRST} }} ORDER BY DESC(?d) LIMIT 3", ["1", "3", "-"]),
        ("SELECT ?d (YEAR(?d) AS ?y) { ?s gmn:P98i_1_has_birth_date ?d FILTER(?d < 1403) }", ["a. 1402 -"]),
        ("SELECT ?d { ?s gmn:P98i_1_has_birth_date ?d FILTER(?d < 1402) }", []),
        ("SELECT * { ?z gmn:P11i_3_has_spouse/gmn:P1_1_has_name ?a }", ["luca Maria"]),
        ("CONSTRUCT { ?b <urn:wife> [] } { ?a gmn:P11i_3_has_spouse ?b }", ["maria urn:wife _:b1"]),
        ("SELECT ?service { VALUES ?service { 'SERVICE <a:b> {}' -5 } } # LOAD", ["-5", "SERVICE <a:b> {}"]),
        ("SELECT ?n { ?s ?p ?n FILTER(CONTAINS(STR(?n), 'SECRET')) }", []),
    ],
)  # fmt: skip
def test_values_come_back_as_entered_and_count_for_what_they_mean(sparql, expected):
    assert rows(sparql) == expected


@pytest.mark.parametrize(
    "sparql",
    [
        "SELECT ?s ?n { ?s a cidoc:E21_Person ; gmn:P1_1_has_name ?n MINUS { ?s gmn:P11i_3_has_spouse [] } }",
        "select distinct ?s where { ?s ?p ?o . filter not exists { ?o ?q ?r } filter regex(?o, '^l', 'i') }",
        "SELECT ?c (COUNT(DISTINCT ?s) AS ?n) { ?s a ?c } GROUP BY ?c HAVING (COUNT(*) > 2)",
        "SELECT ?s ?n { { SELECT ?s (COUNT(*) AS ?n) { ?s cidoc:P70i_is_documented_in ?d } GROUP BY ?s } UNION { ?s ^gmn:P11i_3_has_spouse+ ?o } }",
        "SELECT ?x { ?s gmn:P1_1_has_name ?n BIND(IF(STRLEN(?n) * 2 - 1 > 9, UCASE(?n), CONCAT(?n, '''\n!''')) AS ?x) FILTER(?n NOT IN ('Maria')) }",
        "SELECT (GROUP_CONCAT(DISTINCT LANG(?n); SEPARATOR='|') AS ?l) (MIN(?n) AS ?m) { ?s gmn:P1_1_has_name ?n }",
    ],
)
def test_ordinary_sparql_gives_the_rows_that_rdflib_gives(sparql):
    judged = turtle(PEOPLE).query(sparql, initNs=PREFIXES)
    expected = [" ".join(str(cell or "-") for cell in row).replace(EX, "") for row in judged]
    assert expected
    assert sorted(rows(sparql)) == sorted(expected)


@pytest.mark.parametrize(
    ("sparql", "says"),
    [
        ("SELECT * { SERVICE <urn:x> { ?s ?p ?o } }", "never uses the network"),
        ("SELECT * { ?s ?p ?o FILTER EXISTS { sErViCe SILENT ?s { } } }", "never uses the network"),
        ("SELECT * { FILTER(?a<'>')SERVICE<urn:x>{ } #')\n }", "never uses the network"),
        ("SELECT * { ?s ?p 1SERVICE<urn:x>{ } } ", "never uses the network"),
        ("SELECT * { # a line that ends in CR\rSERVICE <urn:x> { } }", "never uses the network"),
        ("SELECT * { SERVICESILENT <urn:x> { } }", "makes no sense"),
        ("PREFIX : <urn:> SELECT * { SERVICE:x { } }", "prefix SERVICE: is not known"),
        ("SELECT * { \\u0053ERVICE <urn:x> { } }", "no use for"),
        ("SELECT * FROM <urn:x> { ?s ?p ?o }", "one graph"),
        ("LOAD <urn:x>", "changes nothing"),
        ("ASK { } ; DROP ALL", "changes nothing"),
        ("DELETE WHERE { ?s ?p ?o }", "changes nothing"),
    ],
)
def test_what_is_no_plain_query_is_refused_before_any_engine_sees_it(sparql, says):
    with pytest.raises(GmnError, match=says):
        translate(Scanner(sparql, "q.rq", PREFIXES, EX), str)


@pytest.mark.parametrize(
    ("sparql", "says"),
    [
        ("", "there is no query"),
        ("SELECT *\n{ ?s a ?c\n\n ?s ?p ?o }", "q.rq, line 4: this is not SPARQL"),
        ("SELECT * {\n ?s ?p 'open }", "line 2: a quotation mark is not closed"),
        ("SELECT ?s ?p { ?s ?p ?o } GROUP BY ?s", "neither grouped"),
        ("SELECT * { ?s ?p ?o ", "the end of the query stands where “}” should"),
        ("SELECT * { FILTER" + "(" * 3000, "nested too deeply"),
    ],
)
def test_a_faulty_query_is_named(sparql, says):
    result = run(sparql)
    assert (result.code, result.out) == (2, "")
    assert says in result.err


def test_a_term_that_can_match_nothing_is_pointed_out():
    result = run("SELECT * { ?s gmn:P1_1_has_nam ?n ; cidoc:P1_is_identified_by ?a }")
    assert (result.code, result.out) == (0, "s,n,a\r\n")
    assert "Suggested: “gmn:P1_1_has_name”" in result.err
    assert "--expanded" in result.err


NAMES = ["=1+1", '<r>a, "b"</r>', "007", "two\nlines"]
ODD = f":p a cidoc:E21_Person ; gmn:P1_1_has_name {', '.join(map(json.dumps, NAMES))} ; :n 450.00 ."
ALL = "SELECT ?name ?n { ?s gmn:P1_1_has_name ?name ; <https://example.org/n> ?n }"


def test_text_stays_text_in_every_format():
    for name in ("out.csv", "out.xlsx", "out.json") * 2:
        assert run(ALL, "-o", name, data=ODD).code == 0
    in_csv = list(csv.reader(io.StringIO(Path("out.csv").read_bytes().decode(), newline="")))
    assert in_csv == [["name", "n"], *([n.replace("=", "'="), "450.00"] for n in sorted(NAMES))]
    _, *cells = openpyxl.load_workbook("out.xlsx").active.rows
    assert [(a.value, a.data_type, b.value, b.number_format) for a, b in cells] == [
        (name, "s", 450, "0.00") for name in sorted(NAMES)
    ]
    with Path("out.json").open("rb") as stream:
        judged = rdflib.query.Result.parse(stream, format="json")
    assert [str(row.name) for row in judged] == sorted(NAMES)
    assert '"value": "450.00"' in Path("out.json").read_text()


def test_a_signed_number_is_not_taken_for_a_formula():
    printed = run("SELECT ?x { VALUES ?x { +5 -.5 -1e3 '+5+A1' } } ORDER BY isNumeric(?x) ?x").out
    assert printed.split() == ["x", "'+5+A1", "-1e3", "-.5", "+5"]


def test_a_terminal_gets_a_table_that_text_cannot_colour(capsys):
    from gmn_toolkit.cli.commands import app

    write("in.ttl", ':p gmn:P1_1_has_name "[red]a\\u001B[31m" .')
    write("q.rq", "SELECT ?name { ?s ?p ?name }")
    with mock.patch.object(sys.stdout, "isatty", return_value=True), pytest.raises(SystemExit):
        app(["query", "in.ttl", "--query", "q.rq"])
    printed = capsys.readouterr().out
    assert "─" in printed
    assert "[red]a\\x1b[31m" in printed


def test_the_bytes_do_not_depend_on_the_order_of_the_statements():
    lines = turtle(PEOPLE).serialize(format="nt").splitlines()
    sparql = "SELECT ?p (GROUP_CONCAT(STR(?o)) AS ?all) (SAMPLE(?s) AS ?one) { ?s ?p ?o } GROUP BY ?p LIMIT 6"
    written = set()
    for order in (sorted(lines), sorted(lines, reverse=True)):
        run(sparql, "-o", "out.xlsx", data="\n".join(order))
        written.add(Path("out.xlsx").read_bytes())
    assert len(written) == 1


def test_data_is_never_replaced_by_a_result():
    write("people.csv", "id,class\n")
    assert run(ALL, "-o", "people.csv").code == 2
    assert Path("people.csv").read_text() == "id,class\n"


def test_no_rows_are_written_from_input_that_was_not_all_read():
    write("people.csv", "id,class,has name,colour of hat\np,Person,Luca,red\n")
    write("q.rq", "SELECT ?s ?name { ?s gmn:P1_1_has_name ?name }")
    refused = gmn("query", "people.csv", "--query", "q.rq")
    assert (refused.code, refused.out) == (1, "")
    assert "colour of hat" in refused.err
    assert gmn("query", "people.csv", "--query", "q.rq", "--force").out == "s,name\r\np,Luca\r\n"


def test_the_query_may_come_from_standard_input_and_the_inputs_from_gmn_toml():
    write("in.ttl", PEOPLE)
    write("gmn.toml", 'inputs = ["in.ttl"]\n')
    sparql = b"SELECT ?n { ?s gmn:P3_1_has_editorial_note ?n }"
    assert gmn("query", "--query", "-", stdin=sparql).out == "n\r\n"
    assert "SECRET" in gmn("query", "--query", "-", "--include-internal", stdin=sparql).out
