"""Whatever a fast engine is given, it does as pySHACL does; and the rest goes to pySHACL."""

import contextlib
import json
import random
import re

import pyoxigraph
import pytest

from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import SH, XSD
from gmn_toolkit.rdf.terms import literal
from gmn_toolkit.rdf.turtle import parse_turtle
from gmn_toolkit.validation.data_graph import Data
from gmn_toolkit.validation.engine_equivalence.proofs import UnprovenError
from gmn_toolkit.validation.engine_equivalence.regular_expressions import (
    check_replacement,
    pattern_risks,
)
from gmn_toolkit.validation.engine_equivalence.risky_values import ALPHABET, risky_values
from gmn_toolkit.validation.engines import slow_shapes, start_shapes
from gmn_toolkit.validation.prefilter import Prefilter
from gmn_toolkit.validation.pyshacl_faults import known_faults
from gmn_toolkit.validation.shapes import Shapes
from tests.support import EX, HEADER
from tests.validation.generated import Generator


def graph(text):
    return Graph(parse_turtle(f"{HEADER} @prefix sh: <{SH.address}> . {text}", "test"))


def sparql(query):
    prefixes = f"PREFIX : <{EX}> PREFIX xsd: <{XSD.address}> "
    return f"sh:sparql [ sh:select {json.dumps(prefixes + query)} ]"


def on_both_engines(shapes, text):
    data = Data(graph(text), Graph())
    fast, slow = (set(start_shapes(shapes, shapes.roots, data, e)()) for e in ("auto", "pyshacl"))
    assert fast == slow
    return slow


def compare_generated(seeds, constraint):
    """How many of the shapes ran on a fast engine and found something."""
    telling = 0
    for seed in seeds:
        made = Generator(random.Random(seed))
        text = f":S {made.target()} ; {constraint(made)} ."
        shapes = Shapes(graph(text), "project")
        if not slow_shapes(shapes):
            print(seed, text, data := made.data())
            telling += bool(on_both_engines(shapes, data))
    return telling


def test_generated_shapes():
    assert compare_generated(range(400), Generator.shape) > 120


def test_generated_shapes_with_no_node_cleared_beforehand(monkeypatch):
    monkeypatch.setattr(Prefilter, "_failing", lambda self, shape, nodes, surely: set(nodes))
    assert compare_generated(range(400, 600), Generator.shape) > 60


def test_generated_shapes_on_many_nodes_that_are_nearly_alike():
    """Each copy of the data has its own nodes and a few changed values, so that groups form."""
    telling = 0
    for seed in range(600, 750):
        made = Generator(random.Random(seed))
        shapes = Shapes(graph(f":S {made.target()} ; {made.shape()} ."), "project")
        if not slow_shapes(shapes):
            data = made.data()
            copies = [
                re.sub(r":[a-dxy]\b", rf"\g<0>{suffix}", data).replace('"ab"', text)
                for suffix, text in [("", '"ab"'), ("1", '"ab"'), ("2", '"ba"'), ("ii", '"i 1"')]
            ]
            telling += bool(on_both_engines(shapes, "\n".join(copies)))
    assert telling > 40


@pytest.mark.parametrize("message", ["", 'sh:message "{?value}", "{?other} and {$this}" ;'])
def test_a_query_on_pyshacl_gives_back_values_with_backslashes(message):
    query = sparql("SELECT $this ?value ?other { $this :t ?value ; :u ?other }")
    shapes = Shapes(graph(f":S sh:targetNode :a ; {message} {query} ."), "project")
    [found] = on_both_engines(shapes, r':a :t "c:\\old" ; :u "\\9" .')
    assert (found.value, dict(found.bindings)["other"]) == (literal(r"c:\old"), literal(r"\9"))


def test_generated_queries():
    assert compare_generated(range(120), lambda made: sparql(made.query())) > 8


def test_generated_expressions():
    assert compare_generated(range(60), lambda made: sparql(made.expression_query())) > 20


def test_generated_patterns():
    chance, accepted = random.Random(12), 0
    for _ in range(4000):
        pattern = "".join(
            chance.choices(r"aab-^$.*+?|()[[]]{1,}\\dsSn&~: ", k=chance.randint(1, 7))
        )
        text = "".join(chance.choices("aab1-[]&~: \r", k=chance.randint(0, 5)))
        with contextlib.suppress(UnprovenError):
            pattern_risks(pattern)
            given = f"{literal(text)}, {literal(pattern)}"
            assert rust(f"REGEX({given})") == str(bool(re.search(pattern, text))).lower(), given
            check_replacement(pattern, "<>")
            assert rust(f"REPLACE({given}, '<>')") == re.sub(pattern, "<>", text), given
            accepted += 1
    assert accepted > 300


DATA = """:a a :B ; :p :b ; :t "ab\\n" ; :n 0 ; :d "1450"^^xsd:gYear, "-0044-03-15"^^xsd:date .
    :b a :B ; :t "İ" ; :n 1.50 . :B rdfs:subClassOf :A ."""
COMPONENT = """. :Kind rdfs:subClassOf sh:ConstraintComponent . :C a :Kind ; sh:parameter [ sh:path :never ] ;
    sh:validator [ a sh:SPARQLAskValidator ; sh:ask "ASK { FILTER (!isIRI($value)) }" ]"""


@pytest.mark.parametrize(
    ("constraint", "is_fast", "count"),
    [
        ("sh:path :p ; sh:minCount 1", True, 1),
        ('sh:path :t ; sh:pattern "^ab$"', True, 1),
        ('sh:path :t ; sh:pattern "^i" ; sh:flags "i"', True, 1),
        ('sh:path :t ; sh:pattern "a b" ; sh:flags "x"', False, 2),
        ('sh:path :t ; sh:pattern "^[[:alpha:]]"', True, 2),
        (r'sh:path :t ; sh:pattern "^[^[\\]]*$"', True, 0),
        ("sh:path :d ; sh:datatype xsd:date", True, 2),
        ("sh:path :n ; sh:minInclusive 1", False, 1),
        ("sh:closed true ; sh:ignoredProperties ( rdf:type :d :t :n )", True, 1),
        ("sh:path :p ; sh:closed true ; sh:ignoredProperties ( rdf:type :t )", False, 1),
        ("sh:path [ sh:zeroOrMorePath :p ] ; sh:maxCount 1", False, 1),
        (f":never true {COMPONENT}", False, 2),
        (f"sh:path :p ; sh:minCount 1 {COMPONENT}", True, 1),
        (sparql("SELECT $this { $this :p ?x . ?x a/rdfs:subClassOf* :A }"), True, 1),
        (sparql("SELECT $this { $this :p [ a :B ] }"), True, 1),
        (sparql("SELECT $this { $this ?p ?x FILTER CONTAINS(STR(?x), '1.50') }"), True, 1),
        (sparql("SELECT $this ?value { $this :d ?value FILTER (?value < '1400') }"), True, 2),
        (sparql("SELECT $this { $this :n ?n FILTER (?n > 1) }"), True, 1),
        (sparql("SELECT $this { $this :t ?t FILTER REGEX(?t, 'b$') }"), True, 1),
        (sparql("SELECT $this { $this :t ?t OPTIONAL { $this :p ?x } FILTER (!BOUND(?x)) }"), True, 1),
        (sparql("SELECT $this { $this :d ?d } GROUP BY $this HAVING (COUNT(?d) > 1)"), True, 1),
        (sparql("SELECT $this { FILTER NOT EXISTS { $this :p ?x } }"), False, 1),
        (sparql("SELECT $this { ?y :p ?z OPTIONAL { $this :p ?x } FILTER (!BOUND(?x)) }"), False, 1),
        (sparql("SELECT $this { $this :t ?t } LIMIT 1"), False, 2),
        (sparql("SELECT $this ?value { $this :p* ?value }"), False, 3),
        (f"sh:path :t ; {sparql('SELECT $this ?value { $this $PATH ?value }')}", False, 2),
    ],
)  # fmt: skip
def test_a_weak_spot(constraint, is_fast, count):
    shapes = Shapes(graph(f":S sh:targetClass :A ; {constraint} ."), "input")
    assert (not slow_shapes(shapes)) == is_fast
    assert len(on_both_engines(shapes, DATA)) == count


def test_a_shape_that_is_a_class_through_a_subclass():
    text = ":Meta rdfs:subClassOf rdfs:Class . :A a :Meta ; sh:property [ sh:path :p ; sh:minCount 1 ] ."
    assert [each.focus for each in on_both_engines(Shapes(graph(text), "project"), DATA)] == [
        f"<{EX}b>"
    ]


def rust(expression):
    [row] = pyoxigraph.Store().query(f"SELECT ({expression} AS ?result) {{}}")
    return row[0].value


def test_the_dialects_agree_on_all_characters_but_the_odd_ones():
    everything = "".join(map(chr, range(0xD800)))
    letters = "".join(re.findall(f"[{ALPHABET}]", everything))
    text = literal(letters)
    for pattern in (r"\w", r"\d", *(f"(?i)[{span}]" for span in re.findall(".-.|.", ALPHABET))):
        assert rust(f"REPLACE({text}, {literal(pattern)}, '')") == re.sub(pattern, "", letters)
    assert (rust(f"LCASE({text})"), rust(f"UCASE({text})")) == (letters.lower(), letters.upper())
    assert not risky_values("rare character", [literal(letters.lower())])
    spaces = rust(rf"REPLACE({literal(everything)}, '\\S', '')")
    differing = set(map(literal, set(spaces) ^ set(re.findall(r"\s", everything))))
    assert risky_values("separator", differing) == differing


@pytest.mark.parametrize(
    ("constraint", "cause"),
    [
        ('sh:pattern "a b" ; sh:flags "ix"', "the flag x is ignored"),
        ('sh:pattern "[[:alpha:]]"', "a class inside a class"),
        ("sh:path :p ; sh:lessThan :q", "any order"),
        ('sh:maxInclusive "1500"^^xsd:gYear', "a year cannot be compared with a day"),
        ("sh:path [ sh:inversePath ( :p :q ) ]", "not taken in reverse"),
        (sparql("SELECT $this { $this :d ?d FILTER (?d < '1400') }"), "any order"),
        (sparql("SELECT $this { $this :d ?d BIND (REPLACE(?d, 'a', '', 'i') AS ?e) }"), "flag i"),
        (sparql("SELECT $this (:d AS ?path) { $this :d ?d } GROUP BY $this"), "no HAVING"),
        ('sh:pattern "[a-z]" ; sh:flags "i" ; sh:minInclusive 1', None),
        (sparql("SELECT $this { $this :d ?d FILTER (STR(?d) < '1400' && ?d > 5) }"), None),
        (sparql("SELECT $this { $this :d ?d BIND (STR(?d) AS ?s) FILTER (?s < '1400') }"), None),
    ],
)
def test_where_pyshacl_is_known_to_be_wrong(constraint, cause):
    found = [text for _, _, text in known_faults(graph(f":S {constraint} ."))]
    assert [cause in text for text in found] == ([True] if cause else [])
