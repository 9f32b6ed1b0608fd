"""Declared rules and limits, as a project uses them."""

import re
from pathlib import Path

import pyshacl
import pytest
import rdflib

from gmn_toolkit.model.limits import read_limits
from gmn_toolkit.model.rules import load_shapes
from tests.support import GMN, ROOT, gmn, parse, report, rule_ids, turtle, write

WORDS = """
@prefix rule: <http://www.genoesemerchantnetworks.com/rule#> .
@prefix sh: <http://www.w3.org/ns/shacl#> .
"""
LONG_LIFE = """
:long-life a rule:Rule ; rule:id "long-life" ; sh:message "From {?earlier} to {?later}." ;
    rule:later gmn:P100i_1_has_death_date ; rule:earlier gmn:P98i_1_has_birth_date ;
    rule:byYears %s .
"""
LIFE = ':p a cidoc:E21_Person ; gmn:P98i_1_has_birth_date "%s" ; gmn:P100i_1_has_death_date "%s" .'


def own(text):
    return "--shapes", write("own.ttl", WORDS + text)


def life(born, died):
    return write("data.ttl", LIFE % (born, died))


@pytest.mark.parametrize("engine", ["auto", "pyshacl"])
def test_three_words_make_a_rule(engine):
    flags = *own(LONG_LIFE % 70), "--engine", engine
    assert rule_ids("validate", life("a. 1400", "p. 1470"), *flags) == []
    (finding,) = report("validate", life("a. 1400", "p. 1471"), *flags)["findings"]
    assert (finding["rule"], finding["severity"]) == ("long-life", "violation")
    assert finding["path"] == f"{GMN}P98i_1_has_birth_date"
    assert "From 1400 or earlier to 1471 or later." in finding["message"]


@pytest.mark.parametrize(
    "limit", ["rule:oldest_father", ":long . :long a rule:Limit ; rdf:value 80"]
)
def test_a_projects_rule_can_use_a_shipped_limit_or_its_own(limit):
    flags = own(LONG_LIFE % limit)
    assert rule_ids("validate", life(1400, 1475), *flags) == []
    write("gmn.toml", f"[limits]\n{limit.partition(':')[2].split()[0]} = 74.5")
    assert rule_ids("validate", life("1400-01", "1474-08"), *flags) == ["long-life"]
    assert rule_ids("validate", life("1400-01", "1474-07"), *flags) == []


def test_an_unknown_limit_is_refused_with_the_nearest():
    write("gmn.toml", "[limits]\nlongest_lif = 90")
    run = gmn("validate", life(1400, 1450))
    assert run.code == 2
    assert "There is no limit longest_lif. Did you mean longest_life?" in run.err


def test_gmn_rules_shows_limits_as_they_are_set():
    assert "over 110 years" in gmn("rules", "life-too-long").out
    write("gmn.toml", "[limits]\nlongest_life = 90")
    explained = gmn("rules", "life-too-long").out
    assert "over 90 years" in explained
    assert "110" not in explained
    assert "youngest_parent = 12" in gmn("rules").out
    assert "longest_life = 90" in gmn("rules", "impossible-chain").out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("rule:later rule:death", "it has no rule:earlier"),
        ("rule:later rule:deth ; rule:earlier rule:birth", "rule:deth is not a property"),
        (
            'rule:later rule:death ; rule:earlier rule:birth ; rule:byYears "ten"',
            "neither a number",
        ),
        (
            "rule:later :x ; rule:earlier rule:birth . :x rule:means ( :x rule:death )",
            "made of itself",
        ),
        ("rule:later [ sh:zeroOrMorePath :x ] ; rule:earlier rule:birth", "is not a property"),
        ("rule:later rule:spouse ; rule:earlier rule:birth", "does not lead to a date"),
        ("rule:noCycleOf rule:grandparent", "paths of one step"),
        ("rule:needsOneOf rule:birth", "needs a target"),
    ],
)
def test_a_faulty_declaration_stops_the_run_and_says_why(words, cause):
    run = gmn("validate", life(1400, 1450), *own(f':r a rule:Rule ; sh:message "No." ; {words} .'))
    assert run.code == 2
    assert cause in run.err


def test_the_former_hints_are_ignored_even_where_they_are_wrong():
    flags = own("""
        :dated a rule:Rule, sh:NodeShape ; rule:id "dated" ; sh:message "Dated." ;
            sh:targetSubjectsOf gmn:P98i_1_has_birth_date ;
            rule:onlyIf [ rule:later gmn:P98i_1_has_birth_date ; rule:earlier gmn:P100i_1_has_death_date ] ;
            rule:onlyWithout gmn:P98i_1_has_birth_date ; rule:onlyOnCyclesOf gmn:P97_1_has_father ;
            sh:sparql [ sh:select "SELECT $this WHERE { $this a ?class }" ] .
    """)
    assert rule_ids("validate", life(1400, 1450), *flags) == ["dated"]


@pytest.mark.slow
def test_very_many_ages_give_the_same_findings_on_both_engines():
    deed = (
        ':d{0} a gmn:Manumission_Contract ; gmn:P94i_2_has_enactment_date "{1}" ;'
        " gmn:indicates_freed_person :p . [] rdf:subject :d{0} ; rdf:object :p ;"
        " rdf:predicate gmn:indicates_freed_person ; gmn:stated_age {2} ."
    )
    deeds = [deed.format(n, 1400 + n % 5, 20 + n % 3) for n in range(22)]
    data = write(
        "data.ttl", " ".join([":p a cidoc:E21_Person .", *deeds, deed.format("x", 1440, 9)])
    )
    found = [
        [f for f in report("validate", data, "--engine", e)["findings"] if "age" in f["rule"]]
        for e in ("auto", "pyshacl")
    ]
    assert [finding["value"] for finding in found[0]] == ["9"]
    assert found[0] == found[1]


def test_a_constraint_beside_the_declared_words_is_checked_too():
    flags = own(f"{LONG_LIFE % 70} :long-life sh:class cidoc:E53_Place .")
    assert rule_ids("validate", life(1400, 1450), *flags) == ["long-life"]


@pytest.mark.parametrize(
    ("born", "severities"), [("1400", []), ("../1399", ["Violation"]), ("1389~", ["Warning"])]
)
def test_exported_rules_run_in_stock_pyshacl_with_the_projects_limits(born, severities):
    write("gmn.toml", "[limits]\nlongest_life = 70")
    assert gmn("shapes", "-o", "out", *own(LONG_LIFE % "rule:longest_life")).code == 0
    shapes = parse(Path("out/project.ttl").read_text("utf-8"))
    results = pyshacl.validate(turtle(LIFE % (born, 1470)), shacl_graph=shapes)[1]
    assert [term.fragment for term in results.objects(None, rdflib.SH.resultSeverity)] == severities
    messages = list(map(str, results.objects(None, rdflib.SH.resultMessage)))
    assert messages == [f"From {born} to 1470."] * len(severities)


def test_an_edit_to_exported_words_counts_and_the_old_query_does_not():
    assert gmn("shapes", "-o", "out", *own(LONG_LIFE % 70)).code == 0
    text = Path("out/project.ttl").read_text("utf-8").replace("rule:byYears 70", "rule:byYears 40")
    write("edited.ttl", text.encode())
    for engine in ("auto", "pyshacl"):
        flags = "--shapes", "edited.ttl", "--engine", engine
        assert rule_ids("validate", life(1400, 1450), *flags) == ["long-life"]


def test_the_manual_gives_each_limit_with_its_default():
    cells = re.findall(r"\| (`[^|]+) \| ([0-9., ]+)", (ROOT / "docs/rules.md").read_text("utf-8"))
    documented = {
        name: number
        for names, numbers in cells
        for name, number in zip(
            re.findall("`(.+?)`", names), numbers.strip().split(", "), strict=True
        )
    }
    assert documented == {
        name: each.text for name, each in read_limits(load_shapes("input")).items()
    }


def test_stock_pyshacl_takes_dates_as_they_are_entered():
    read = ["a. 1402", "prima del 1402", "–1402", "1447–", "[1447..]", "ABT 1410", "1410?", "1410s"]
    read += ["between 1400 and 1405", "15th century", "sec. XV", "12 Feb 1430/31", "25/3/1450"]
    refused = ["banana", "banana 1450", "before", "1450-13", "1450-02-30"]
    assert gmn("shapes", "-o", "out").code == 0
    shapes = parse(Path("out/input.ttl").read_text("utf-8"))
    shapes.remove((None, rdflib.SH.sparql, None))
    dates = ", ".join(f'"{text}"' for text in read + refused)
    data = turtle(f":p a cidoc:E21_Person ; gmn:P98i_1_has_birth_date {dates} .")
    results = pyshacl.validate(data, shacl_graph=shapes)[1]
    assert set(map(str, results.objects(None, rdflib.SH.value))) == set(refused)
